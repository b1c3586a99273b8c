//! Each command of `docs/recipes.md` does what the page says.

use std::collections::HashMap;

use b3dump_testdata::read;

use crate::repository;
use crate::sandbox::{NOTHING, Sandbox};

const MOVED: &str = "OB[Cube].loc[0]: 0 → 2.5\n";
const NO_GIT_CONFIG: &str = "export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1";

/// The commands under each heading of the page.
fn recipes() -> HashMap<String, Vec<String>> {
    let mut recipes = HashMap::new();
    for section in repository::read("docs/recipes.md").split("\n## ").skip(1) {
        let (heading, text) = section.split_once('\n').unwrap();
        let mut commands = Vec::new();
        for block in text.split("```").skip(1).step_by(2) {
            let lines = block.strip_prefix("sh\n").unwrap().lines();
            commands.extend(lines.map(str::to_owned));
        }
        recipes.insert(heading.to_owned(), commands);
    }
    recipes
}

/// Runs one recipe, and returns what each of its commands printed.
fn follow(heading: &str, project: &Sandbox) -> Vec<String> {
    let mut printed = Vec::new();
    for command in &recipes()[heading] {
        let run = project.shell(&format!("{NO_GIT_CONFIG}\n{command}"));
        run.exits_with(i32::from(command.contains("# exits with 1")));
        printed.push(run.out);
    }
    printed
}

fn project() -> Sandbox {
    let project = Sandbox::new();
    for name in ["scene.blend", "shot.blend", "props.blend"] {
        project.write(&format!("assets/{name}"), read(name));
    }
    for name in [
        "barrel.blend",
        "globe.blend",
        "textures/planks.png",
        "textures/world.png",
    ] {
        project.write(&format!("assets/{name}"), read(&format!("showroom/{name}")));
    }
    let planks = project.read("assets/textures/planks.png");
    project.write("assets/textures/felt.png", planks);
    project
}

#[test]
fn each_recipe_has_a_test_here() {
    let tests = include_str!("recipes.rs");
    for heading in recipes().keys() {
        let call = format!("follow({heading:?}");
        assert!(tests.contains(&call), "nothing runs {heading:?}");
    }
}

#[test]
fn a_gated_repository_fails_only_on_a_new_finding() {
    let project = project();
    let printed = follow("Gate a repository", &project);
    assert!(printed[1].contains("The baseline accepts 1 finding"));
    assert!(project.read_text("report.html").contains("globe.blend"));
    assert!(project.read_text("b3dump.sarif").contains("\"2.1.0\""));

    std::fs::remove_file(project.path("assets/textures/world.png")).unwrap();
    let gate = &recipes()["Gate a repository"][1];
    project.shell(gate).says(1, "world.png` is missing");
}

#[test]
fn a_pk3_passes_only_with_all_that_the_base_game_lacks() {
    let project = Sandbox::new();
    project.write("mymod/maps/room.bsp", read("baseq3/maps/room.bsp"));
    project.write("mymod/pak0.pk3", read("baseq3/pak0.pk3"));
    project.touch(&["baseq3/textures/base/wall.jpg"]);
    let printed = follow("Check a pk3 before release", &project);
    assert!(printed[1].contains("Passed: no findings in 1 file"));

    let map_alone = [("maps/room.bsp", read("baseq3/maps/room.bsp"))];
    let stored = b3dump_testdata::pack::Method::Stored;
    project.write("room.pk3", b3dump_testdata::pack::zip(&map_alone, stored));
    let check = &recipes()["Check a pk3 before release"][1];
    project.shell(check).says(1, "textures/room/floor");
}

#[test]
fn the_heavy_files_come_first() {
    let printed = follow("Find the heavy files", &project());
    assert!(printed[0].starts_with("assets/globe.blend"));
    assert!(printed[1].starts_with("assets/globe.blend"));
    assert!(printed[2].contains("world.png"));
    assert!(printed[3].contains("felt.png\n  assets/textures/planks.png"));
}

#[test]
fn a_mesh_comes_out_in_each_form() {
    let project = project();
    let printed = follow("Get a mesh out", &project);
    assert_eq!(printed[0], "barrel.glb: 926 triangles\n");
    let obj = project.read_text("converted/barrel.obj");
    assert_eq!(obj.matches("\nf ").count(), 926);
    assert!(printed[2].contains("[7] = [-1, -1, -1]"), "{}", printed[2]);
    let script = project.read_text("parts/texts/setup.py");
    assert!(script.starts_with("import os"));
}

#[test]
fn a_change_is_shown_against_a_backup_and_by_git() {
    let project = project();
    let staged = project.shell(&format!("{NO_GIT_CONFIG}; git init -q && git add assets"));
    staged.exits_with(0);
    project.write("assets/scene.blend1", read("scene.blend"));
    project.write("assets/scene.blend", read("edits/moved.blend"));

    let printed = follow("Review a change", &project);
    assert_eq!(printed[0], MOVED);
    assert!(printed[3].ends_with(MOVED), "{}", printed[3]);
}

#[test]
fn a_shot_that_is_sent_lacks_nothing() {
    let project = project();
    let printed = follow("Send a shot", &project);
    assert!(printed[0].contains("Would write: 3 files"));

    std::fs::remove_dir_all(project.path("assets")).unwrap();
    assert_eq!(project.audit("shot.zip --ignore autorun-script"), NOTHING);
    let needed = project.run("deps shot.zip!/shot.blend");
    needed.says(0, "shot.zip!/textures/felt.png");
}

#[test]
fn a_cut_file_keeps_its_objects() {
    let project = project();
    let whole = b3dump::open(project.path("assets/scene.blend")).unwrap();
    let sdna = whole.get("DNA1").unwrap()[0].node.span();
    project.write("assets/cut.blend", &whole.bytes()[..sdna.offset + 100]);

    let printed = follow("Rescue a file", &project);
    assert!(printed[1].contains("3 objects"), "{}", printed[1]);
    assert_eq!(project.audit("rescued.blend"), NOTHING);
}
