//! `preview` of a tree, into a directory or onto a sheet.

use b3dump_testdata::media::png;
use b3dump_testdata::pack::{Method, zip};

use crate::picture::{Picture, cube, is_blue, is_green, is_red};
use crate::sandbox::Sandbox;

/// Three cubes, one of them in an archive, an object without faces, and a spreadsheet.
fn art() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("art/a.csv", cube("255,0,0"));
    sandbox.write("art/empty.csv", "CreateMeshBuilder\nAddVertex,0,0,0");
    sandbox.write("art/old/a.csv", cube("0,255,0"));
    let members = [("b.csv", cube("0,0,255").into_bytes())];
    sandbox.write("art/pak.pk3", zip(&members, Method::Deflated));
    sandbox.write("art/prices.csv", "apples,3\npears,4\n");
    sandbox
}

#[test]
fn a_tree_is_mirrored_and_a_file_that_fails_stops_no_other() {
    let sandbox = art();
    sandbox
        .run("preview art -o out --size 32")
        .says(0, "empty.csv: it has no faces to draw");
    assert_eq!(sandbox.list("out"), ["a.png", "old", "pak"]);
    assert!(is_red(Picture::read(&sandbox, "out/a.png").middle()));
    assert!(is_green(Picture::read(&sandbox, "out/old/a.png").middle()));
    assert!(is_blue(Picture::read(&sandbox, "out/pak/b.png").middle()));

    sandbox.write("art/0.blend", "BLENDER");
    let run = sandbox.run("preview art -o small --size 32 --to jpg --json");
    run.says(1, "0.blend");
    assert_eq!(
        run.column("written"),
        ["small/a.jpg", "small/old/a.jpg", "small/pak/b.jpg"]
    );
    assert!(is_blue(Picture::read(&sandbox, "small/pak/b.jpg").middle()));
    sandbox.run("preview art -o all.png").says(2, "add --sheet");
    sandbox.write("words.pk3", zip(&[("a.txt", Vec::new())], Method::Stored));
    sandbox
        .run("preview words.pk3 -o a.png")
        .says(2, "holds no asset");
}

#[test]
fn force_replaces_older_pictures_but_never_a_texture() {
    let sandbox = art();
    sandbox.write("art/z.csv", cube("9,9,9") + "LoadTexture,a.png");
    sandbox.write("art/a.png", png(2, 2));
    sandbox.write("art/old/a.png", "older");
    sandbox
        .run("preview art -o art --size 32")
        .says(2, "--force overwrites it");
    assert_eq!(sandbox.read_text("art/old/a.png"), "older");

    sandbox
        .run("preview art -o art --size 32 --force")
        .says(2, "art/a.png is an input");
    assert!(is_green(Picture::read(&sandbox, "art/old/a.png").middle()));
    sandbox
        .run("preview art --sheet -o art/a.png")
        .says(2, "never writes to one");
    assert_eq!(sandbox.read("art/a.png"), png(2, 2));
}

#[test]
fn a_sheet_has_each_file_in_order_over_its_label() {
    const STEP: usize = 104;
    let sandbox = art();
    sandbox
        .run("preview art --sheet --size 100 -o sheet.png")
        .says(0, "sheet.png: 3 pictures");
    let sheet = Picture::read(&sandbox, "sheet.png");
    assert_eq!([sheet.width, sheet.height], [4 * STEP + 4, 144]);
    assert!(is_red(sheet.at(54, 54)));
    assert!(is_green(sheet.at(2 * STEP + 54, 54)));
    assert!(is_blue(sheet.at(3 * STEP + 54, 54)));

    // Which pixels of a line of a label are letters.
    let letters = |cell: usize, line: usize| {
        let mut lit = Vec::new();
        for row in 108 + line * 16..124 + line * 16 {
            for column in 0..STEP {
                if sheet.at(cell * STEP + column, row)[0] > 100 {
                    lit.push([column, row]);
                }
            }
        }
        lit
    };
    assert_eq!(letters(0, 0), letters(2, 0), "both are a.csv");
    assert_ne!(letters(0, 0), letters(3, 0));
    assert!(
        letters(0, 1).is_empty() && !letters(2, 1).is_empty(),
        "one is in a folder"
    );
    assert!(
        !letters(1, 0).is_empty(),
        "a file without a picture is named too"
    );
}

#[test]
fn a_full_sheet_says_what_it_lacks() {
    let sandbox = Sandbox::new();
    sandbox.write("art/0.csv", cube("255,0,0"));
    for number in 1..=4860 {
        sandbox.write(&format!("art/{number:04}x.csv"), "");
    }
    sandbox
        .run("preview art --sheet -o sheet.png")
        .says(1, "lacks 1 file from art/4860x.csv on");
    let sheet = Picture::read(&sandbox, "sheet.png");
    assert_eq!(sheet.width, 104);
    assert!(is_red(sheet.at(52, 52)));
}
