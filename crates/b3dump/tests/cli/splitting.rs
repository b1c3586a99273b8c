//! The manual's recipe for Slurm comes to the result of one run.

use b3dump_testdata::{media, read};

use crate::repository;
use crate::sandbox::Sandbox;

/// Stands in for `sbatch`: it runs the tasks of a job at once, one after the other.
const SBATCH: &str = r#"sbatch() {
    last=0
    for word; do
        case $word in
            --array=0-*) last=${word##*-} ;;
            --output=*) output=${word#*=} ;;
        esac
    done
    for task in $(seq 0 $last); do
        SLURM_ARRAY_TASK_ID=$task sh -c "$word" > "$output"
    done
}
"#;

const CONFIG: &str = "fail-on = 'error'\n[budget]\ntexture-size = 16\n";
const TRAIN: &str = "BVE2000000\n#CAR\n40\n1\n";
const ROUTE: &str = "With Structure\n.Rail(0) rail.csv\n.FreeObj(0) gone.csv\nWith Track\n0\n";

fn object(texture: &str) -> String {
    format!("CreateMeshBuilder\nCube,1,1,1\nLoadTexture,{texture}\n")
}

/// Fewer files than the recipe has parts, so each is alone in its part and most parts are empty.
fn project() -> Sandbox {
    let sandbox = Sandbox::new();
    let write = |name: &str, bytes: &[u8]| sandbox.write(&format!("assets/{name}"), bytes);
    write("b3dump.toml", CONFIG.as_bytes());

    // Two shots share a library and a texture, and a third has a library that is cut short.
    for name in ["a.blend", "line\nbreak.blend", "far/c.blend"] {
        write(name, &read("shot.blend"));
    }
    write("props.blend", &read("props.blend"));
    write("far/props.blend", &read("props.blend")[..500]);
    write("textures/felt.png", &media::png(64, 64));

    // A map finds its files in a pack that another part has.
    for name in ["baseq3/pak0.pk3", "baseq3/maps/room.bsp"] {
        write(name, &read(name));
    }

    let unknown_commands: String = (0..30).map(|line| format!("Bogus{line},1\n")).collect();
    let texts = [
        ("train/train.dat", TRAIN.into()),
        ("train/extensions.cfg", "[Car0]\nObject = car.csv\n".into()),
        ("train/car.csv", object("gone.png") + &unknown_commands),
        ("train/spare.csv", object("empty.png")),
        ("train/empty.png", String::new()),
        ("train/without_bounds.csv", "CreateMeshBuilder\n".into()),
        ("Railway/Route/up.csv", ROUTE.into()),
        ("Railway/Route/down.csv", ROUTE.into()),
        ("Railway/Object/rail.csv", object("image.3ds")),
    ];
    for (name, text) in texts {
        write(name, text.as_bytes());
    }
    // This is an input that fails, and also a texture that is over its budget.
    write("Railway/Object/image.3ds", &media::png(64, 64));
    sandbox
}

#[test]
fn the_slurm_recipe_gives_the_result_of_one_run() {
    let sandbox = project();
    let recipe = repository::recipe("auditing.md", "sh", "sbatch");
    let split = sandbox.shell(&format!("{SBATCH}{recipe}"));
    let whole = sandbox.run("audit assets");
    whole.says(1, "Never loaded");
    whole.says(1, "`image.3ds` is 64 × 64 pixels");
    assert_eq!(sandbox.read_text("report.txt"), whole.out, "{split:?}");
    assert_eq!(split.code, whole.code);

    let both = |flags: &str| {
        let whole = sandbox.shell(&format!("b3dump audit assets {flags}"));
        let report = format!("b3dump report --root assets results/*.jsonl {flags}");
        assert_eq!(sandbox.shell(&report), whole, "{flags}");
        whole
    };
    both("--json --all").says(1, r#""bounds":null"#);
    both("--loaded-only").exits_with(1);
    // The config file's `fail-on` lets the warnings pass.
    both("--select missing-file").says(0, "gone.png");
    both("--sarif out.sarif > /dev/null; cat out.sarif").says(0, "Bogus29");
    both("--write-baseline known.json; cat known.json").says(0, "over-budget");
    both("--baseline known.json --fail-on note").says(0, "The baseline accepts");
}

#[test]
fn the_slurm_recipe_does_not_pass_if_a_task_never_ran() {
    let sandbox = Sandbox::with_assets(&[]);
    let recipe = repository::recipe("auditing.md", "sh", "sbatch");
    let only_first_task = recipe.replace("--array=0-99", "--array=0-0");
    let split = sandbox.shell(&format!("{SBATCH}{only_first_task}"));
    split.says(2, "results/01.jsonl");
}

#[test]
fn the_list_of_the_work_names_what_it_passes_over_if_all_is_asked_for() {
    let sandbox = Sandbox::new();
    sandbox.write("assets/people.csv", "name\nx");
    assert_eq!(sandbox.run("files assets").err, "");
    let run = sandbox.run("files --all assets");
    run.says(0, "passed over assets/people.csv");
    assert_eq!(run.out, "");
}
