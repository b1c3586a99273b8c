//! The pictures that the HTML report holds. `with_tools` looks at them in a browser.

use b3dump_core::{Image, Limits};
use b3dump_media::pixels;
use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::Value;

use crate::sandbox::Sandbox;

const CUBE: &str = "CreateMeshBuilder\nCube,1,1,1\n";
const TEXTURED_SQUARE: &str = "CreateMeshBuilder
AddVertex,-1,1,0\nAddVertex,1,1,0\nAddVertex,1,-1,0\nAddVertex,-1,-1,0\nAddFace2,0,1,2,3
LoadTexture,green.png
SetTextureCoordinates,0,0,0\nSetTextureCoordinates,1,1,0
SetTextureCoordinates,2,1,1\nSetTextureCoordinates,3,0,1";

/// What `out.html` has in its `<script>` element with this ID.
fn stored(sandbox: &Sandbox, id: &str) -> String {
    let page = sandbox.read_text("out.html");
    let (_, rest) = page.split_once(&format!(r#"id="{id}">"#)).unwrap();
    rest.split_once("</script>").unwrap().0.to_owned()
}

fn index(sandbox: &Sandbox) -> Value {
    serde_json::from_str(&stored(sandbox, "pictures-data")).unwrap()
}

fn first_picture(sandbox: &Sandbox) -> Image {
    let jpeg = BASE64_STANDARD.decode(stored(sandbox, "picture-0"));
    pixels::decode(&jpeg.unwrap(), Limits::default().image_pixels).unwrap()
}

fn is_green_in_the_middle(image: &Image) -> bool {
    let middle = image.height / 2 * image.width + image.width / 2;
    let [red, green, blue, _] = image.rgba.as_chunks::<4>().0[middle];
    green > 120 && red < green / 2 && blue < green / 2
}

#[test]
fn a_picture_has_the_textures_that_the_audit_finds() {
    let green = Image {
        width: 4,
        height: 4,
        rgba: [0, 255, 0, 255].repeat(16),
    };
    let mut png = Vec::new();
    pixels::write_png(&mut png, &green).unwrap();
    let sandbox = Sandbox::new();
    sandbox.write("shared/green.png", png);
    sandbox.write("sign.csv", TEXTURED_SQUARE);

    sandbox.run("audit sign.csv --html out.html");
    assert!(!is_green_in_the_middle(&first_picture(&sandbox)));
    let shortfalls = index(&sandbox)["shortfalls"]["0"].to_string();
    assert!(shortfalls.contains("green.png"), "{shortfalls}");

    let run = sandbox.run("audit sign.csv --html out.html --search-path shared");
    assert!(is_green_in_the_middle(&first_picture(&sandbox)), "{run:?}");
}

#[test]
fn files_that_look_the_same_share_a_picture_and_one_without_says_why() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", CUBE);
    sandbox.write("b.csv", CUBE);
    sandbox.write("c.csv", "CreateMeshBuilder\nAddVertex,0,0,0\n");
    sandbox.run("audit . --html out.html");

    let index = index(&sandbox);
    assert_eq!(index["stored"].to_string(), r#"{"0":0,"1":0}"#);
    assert_eq!(index["failures"]["2"], "it has no faces to draw");
    assert_eq!(index["notes"].to_string(), "[]");
    assert_eq!(first_picture(&sandbox).width, 384);
}

#[test]
fn a_limit_on_pictures_keeps_the_worst_files_and_is_told() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", CUBE);
    sandbox.write("b.csv", format!("{CUBE}LoadTexture,gone.png"));
    sandbox.write("saved.jsonl", sandbox.run("audit . --json").out);
    sandbox
        .run("report saved.jsonl --html out.html --pictures 1 --picture-size 64")
        .exits_with(1);

    let index = index(&sandbox);
    assert_eq!(index["stored"].to_string(), r#"{"1":0}"#);
    assert_eq!(
        index["notes"][0],
        "Pictures are capped at 1 file, the worst findings first; `--pictures N` changes that."
    );
    assert_eq!(first_picture(&sandbox).width, 64);

    sandbox.run("audit . --pictures 1").says(2, "--html");
}
