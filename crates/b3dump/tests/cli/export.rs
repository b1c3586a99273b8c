//! `export`, and the textures of an OBJ.

use b3dump_testdata::media;
use b3dump_testdata::pack::{Method, zip};
use gltf::Gltf;
use serde_json::{Value, json};

use crate::repository;
use crate::sandbox::{Sandbox, text_at};

const CUBE: &str = "CreateMeshBuilder\nCube,1,1,1\n";

/// An openBVE object of one triangle with the texture at `path`.
fn painted(path: &str) -> String {
    format!(
        "CreateMeshBuilder\nAddVertex,0,0,0\nAddVertex,0,1,0\nAddVertex,1,0,0\nAddFace,0,1,2\n\
         LoadTexture,{path}\nSetTextureCoordinates,1,0,1\n"
    )
}

fn read_glb(sandbox: &Sandbox, name: &str) -> Gltf {
    Gltf::from_slice(&sandbox.read(name)).unwrap()
}

fn triangle_count(file: &Gltf) -> usize {
    let meshes = file.nodes().filter_map(|node| node.mesh());
    let primitives = meshes.flat_map(|mesh| mesh.primitives());
    let corners = primitives.map(|primitive| primitive.indices().unwrap().count());
    corners.sum::<usize>() / 3
}

#[test]
fn each_format_gives_a_glb_with_the_triangles_that_its_record_counts() {
    let sandbox = Sandbox::with_assets(&["scene.blend", "hut.b3d"]);
    for name in [
        "scene.blend",
        "crates.3ds",
        "arm.b3d",
        "hut.b3d",
        "baseq3/maps/room.bsp",
    ] {
        let run = sandbox.run(&format!("export assets/{name} -o a.glb --force --json"));
        run.exits_with(0);
        let record = run.first_record();
        assert_eq!(record["output"], "a.glb");
        let triangles = triangle_count(&read_glb(&sandbox, "a.glb"));
        assert!(triangles > 0, "{name}");
        assert_eq!(record["counts"]["triangles"], triangles, "{name}");
    }
}

#[test]
fn every_record_fits_the_schema() {
    let sandbox = Sandbox::with_assets(&["scene.blend", "shot.blend", "hut.b3d"]);
    sandbox.write("assets/text.3ds", "no model");
    sandbox.write("out/hut.glb", "mine");
    let open = repository::read("docs/export.schema.json");
    let closed = open.replace(
        "\"additionalProperties\": true",
        "\"additionalProperties\": false",
    );
    let schema: Value = serde_json::from_str(&closed).unwrap();
    let validator = jsonschema::validator_for(&schema).unwrap();
    let records = sandbox
        .run("export assets -o out --json --max-triangles 20")
        .records();
    for key in [
        "output",
        "error",
        "reason",
        "cut_short",
        "textures_left_out",
    ] {
        assert!(
            records.iter().any(|record| record.get(key).is_some()),
            "{key}"
        );
    }
    for record in records {
        assert!(validator.is_valid(&record), "{record}");
    }
}

#[test]
fn a_file_that_shows_nothing_has_a_record_and_an_empty_glb() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "CreateMeshBuilder\nAddVertex,0,0,0\n");
    let run = sandbox.run("export a.csv -o a.glb --json");
    run.exits_with(0);
    assert_eq!(run.first_record()["counts"]["triangles"], 0);
    assert_eq!(run.first_record()["unevaluated"], json!([]));
    assert_eq!(triangle_count(&read_glb(&sandbox, "a.glb")), 0);
}

#[test]
fn a_directory_mirrors_the_tree_and_keeps_like_names_apart() {
    let sandbox = Sandbox::new();
    sandbox.write("in/a.csv", CUBE);
    sandbox.write("in/A.3ds", b3dump_testdata::read("crates.3ds"));
    sandbox.write("in/deep/b.csv", CUBE);
    sandbox.write("in/prices.csv", "item,price\nnail,3\n");
    let member = ("../../c.csv", CUBE.as_bytes().to_vec());
    sandbox.write("in/pak.pk3", zip(&[member], Method::Stored));

    let run = sandbox.run("export in -o out --json");
    let wanted = [
        "out/A.3ds.glb",
        "out/a.csv.glb",
        "out/deep/b.glb",
        "out/pak/_/_/c.glb",
    ];
    assert_eq!(run.column("output"), wanted);
    assert_eq!(sandbox.list(""), ["in", "out"]);
    assert_eq!(sandbox.run("export in -o out --json --force -j 1"), run);

    let run = sandbox.run("export in/a.csv in/deep/b.csv -o two --to obj");
    assert_eq!(
        run.out,
        "two/a.obj: 12 triangles\ntwo/deep/b.obj: 12 triangles\n"
    );
    sandbox
        .run("export in/pak.pk3 -o lone/")
        .says(0, "lone/_/_/c.glb");
}

#[test]
fn an_output_that_fits_neither_format_nor_the_inputs_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", CUBE);
    sandbox.write("b.csv", CUBE);
    for (line, words) in [
        ("a.csv -o a.gltf", "name a .glb or .obj file"),
        ("a.csv -o b.csv --force", "name a .glb or .obj file"),
        ("a.csv -o -", "name a .glb or .obj file"),
        ("a.csv b.csv -o a.glb", "can't hold 2 files"),
        ("a.csv -o a.glb --to obj", "doesn't fit"),
        ("a.csv -o no/a.glb", "make its folder first"),
        ("c.csv -o a.glb", "c.csv"),
    ] {
        sandbox.run(&format!("export {line}")).says(2, words);
        assert_eq!(sandbox.list(""), ["a.csv", "b.csv"], "{line}");
    }
}

#[test]
fn only_force_overwrites_and_never_an_input() {
    let sandbox = Sandbox::new();
    sandbox.write("in/a.csv", CUBE);
    sandbox.write("in/b.csv", CUBE);
    sandbox.write("out/a.glb", "mine");
    sandbox.run("export in -o out").says(2, "--force");
    assert_eq!(sandbox.read_text("out/a.glb"), "mine");
    assert_eq!(triangle_count(&read_glb(&sandbox, "out/b.glb")), 12);
    sandbox.run("export in -o out --force").exits_with(0);
    assert_eq!(
        sandbox.read("out/a.glb").len(),
        sandbox.read("out/b.glb").len()
    );

    sandbox.write("a.mtl", "mine");
    sandbox
        .run("export in/a.csv -o a.obj")
        .says(2, "a.mtl is there already");
    assert!(!sandbox.path("a.obj").exists());

    let model = b3dump_testdata::read("crates.3ds");
    sandbox.write("odd.glb", &model);
    sandbox
        .run("export odd.glb -o ./odd.glb --force")
        .says(2, "is an input");
    assert_eq!(sandbox.read("odd.glb"), model);

    sandbox.write("p.csv", painted("p_textures/wood.png"));
    sandbox.touch(&["p_textures/wood.png"]);
    for line in [
        "export p.csv -o p.obj --force",
        "extract p.csv -o . --force",
    ] {
        sandbox.run(line).says(2, "is a texture of the input");
    }
}

#[cfg(unix)]
#[test]
fn no_link_in_the_directory_is_followed() {
    let sandbox = Sandbox::new();
    sandbox.write("in/deep/a.csv", CUBE);
    sandbox
        .shell("mkdir out away; ln -s ../away out/deep; b3dump export in -o out --force")
        .says(2, "is a link");
    assert!(sandbox.list("away").is_empty());
}

#[test]
fn a_damaged_file_gives_what_could_be_read() {
    let sandbox = Sandbox::new();
    let whole = b3dump_testdata::read("crates.3ds");
    sandbox.write("cut.3ds", &whole[..whole.len() - 9]);
    let run = sandbox.run("export cut.3ds -o a.glb --json");
    run.says(1, "cut.3ds: damaged at offset");
    assert_eq!(run.first_record()["status"], "damaged");
    assert!(triangle_count(&read_glb(&sandbox, "a.glb")) > 0);
}

#[test]
fn a_limit_names_its_flag_and_has_a_key() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", painted("wood.tga") + CUBE);
    sandbox.write("wood.tga", media::tga(4, 4));
    let line = "export a.csv -o a.glb --force";
    sandbox.run(line).exits_with(0);
    for key in ["max-triangles", "max-pixels"] {
        let refusal = format!("(--{key} raises it)");
        sandbox.run(&format!("{line} --{key} 5")).says(1, &refusal);
        sandbox.write("b3dump.toml", format!("limits.{key} = 5"));
        sandbox.run(line).says(1, &refusal);
        sandbox.write("b3dump.toml", "");
    }
}

#[test]
fn an_objs_images_resolve_from_its_folder() {
    let sandbox = Sandbox::new();
    sandbox.write("in/my #1.csv", painted("old wood.tga"));
    sandbox.write("in/old wood.tga", media::tga(4, 4));
    sandbox.run("export in -o a --to obj").exits_with(0);
    let mut extract = sandbox.command("extract -o b");
    assert!(
        extract
            .arg("in/my #1.csv")
            .output()
            .unwrap()
            .status
            .success()
    );

    for folder in ["a", "b"] {
        let named = |file: &str, keyword: &str| {
            let text = sandbox.read_text(&format!("{folder}/{file}"));
            let name = text.lines().find_map(|line| line.strip_prefix(keyword));
            name.unwrap().to_owned()
        };
        let image = named(&named("my #1.obj", "mtllib "), "map_Kd ");
        assert_eq!(image, "my__1_textures/old_wood.png");
        assert!(
            sandbox
                .read(&format!("{folder}/{image}"))
                .starts_with(b"\x89PNG")
        );
    }
}

#[test]
fn a_texture_that_is_missing_or_no_image_is_named_and_not_copied() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", painted("diary.png") + &painted("gone.png"));
    sandbox.write("diary.png", "Dear diary");
    let run = sandbox.run("export a.csv -o a.glb --json");
    run.says(0, "1 texture left out (gone.png): not found");
    let left_out = &run.first_record()["textures_left_out"];
    assert_eq!(text_at(&left_out[0], "texture"), "diary.png");
    assert!(!String::from_utf8_lossy(&sandbox.read("a.glb")).contains("Dear"));

    sandbox.run("export a.csv -o a.obj").exits_with(0);
    assert_eq!(
        sandbox.list(""),
        ["a.csv", "a.glb", "a.mtl", "a.obj", "diary.png"]
    );
}

#[test]
fn what_is_not_evaluated_takes_one_line() {
    // The mesh of this file's one object is in a library.
    let sandbox = Sandbox::with(&["shot.blend"]);
    let run = sandbox.run("export shot.blend -o a.glb --json");
    run.says(0, "shot.blend: not evaluated: missing-library");
    assert_eq!(
        run.first_record()["unevaluated"][0]["feature"],
        "missing-library"
    );

    sandbox.write("props.blend", b3dump_testdata::read("props.blend"));
    let run = sandbox.run("export shot.blend -o b.glb");
    assert!(!run.err.contains("not evaluated"), "{run:?}");
    assert!(triangle_count(&read_glb(&sandbox, "b.glb")) > 0);
}

#[test]
fn extract_gives_a_blends_geometry() {
    let sandbox = Sandbox::with(&["scene.blend"]);
    sandbox
        .run("extract scene.blend -o out")
        .says(0, "out/scene.obj");
    let obj = sandbox.read_text("out/scene.obj");
    assert!(obj.contains("\no Cube\n") && obj.contains("\nvn "));
}
