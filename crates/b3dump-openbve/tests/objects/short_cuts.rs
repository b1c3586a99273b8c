//! The quick ways to read an object come to the same as the full ones.

use b3dump_openbve::{Format, OpenBveFormat, Options};
use b3dump_testdata::openbve::{EVERY_COMMAND, sized};

use crate::read::read;

const ENDINGS: [&str; 12] = [
    "", ",", " , ,", ";1;2", ",1", ", 1,2", ",1,2,3", ",,1", ".", ".5.", "e1", " 1",
];
const ARGUMENTS: [&str; 10] = [
    "0,1,2",
    " 3 ,\t2, 1,0",
    "0,2,1,3",
    "0,1,1",
    "4,1,2",
    "1,-0,-.5",
    "1,0.123456789012345678,99999999999999999999",
    "1,-,2",
    "0,1",
    ",1,2",
];

#[test]
fn a_plain_line_means_what_the_parser_makes_of_it() {
    let square = "Vertex 0.0,0,0\nVertex 1,0,0\nVertex 1,1,0\nVertex 0,1,0\n";
    for command in ["Vertex ", "vertex\t", "Face ", " FACE2 ", "Coordinates "] {
        for before in ["", "Load a.png\n", "LightMap a.png\n", "Cube 1\n", "/*\n"] {
            for arguments in ARGUMENTS {
                for ending in ENDINGS {
                    let line = format!("{command}{arguments}{ending}");
                    // A form feed is white space to the parser, but no plain line has one.
                    let [plain, parsed] = [" ", "\x0C"].map(|space| {
                        let text = format!("[MeshBuilder]\n{square}{before}{space}{line}\r\nx\n");
                        let read = read("a.b3d", text);
                        format!("{:?} {:?}", read.mesh, read.findings)
                    });
                    assert_eq!(plain, parsed, "{before}{line}");
                }
            }
        }
    }
}

#[test]
fn so_does_a_plain_colour() {
    let triangle = "[MeshBuilder]\nVertex 0.0,0,0\nVertex 1,0,0\nVertex 1,1,0\nFace 0,1,2\n";
    let colors = ["0,0,255", "1, 2 ,3", "1,2", "1,2,3,4", "1,256,3", "1,-2,3"];
    for command in ["Transparent ", "emissivecolor "] {
        for before in ["", triangle, &triangle.repeat(2)] {
            for arguments in colors {
                for ending in ENDINGS {
                    let line = format!("{command}{arguments}{ending}");
                    let [plain, parsed] = [" ", "\x0C"].map(|space| {
                        let read = read("a.b3d", format!("{before}{space}{line}\nFace 2,1,0\n"));
                        format!("{:?} {:?}", read.mesh, read.findings)
                    });
                    assert_eq!(plain, parsed, "{before}{line}");
                }
            }
        }
    }
}

#[test]
fn the_report_alone_is_that_of_the_open_object() {
    for (name, text) in [("a.b3d", EVERY_COMMAND), ("a.csv", &sized(7, 0))] {
        let options = Options::for_file(name);
        let alone = OpenBveFormat.inspect(text.as_bytes(), &options).unwrap();
        let open = OpenBveFormat.open(text.as_bytes(), &options).unwrap();
        assert_eq!(format!("{alone:?}"), format!("{:?}", open.report()));
    }
}
