//! The pack of any project opens whole after a move, with each path leading to the same picture.
#![cfg(target_os = "linux")]

use std::collections::BTreeSet;

use b3dump_testdata::media::png;

use crate::packing::blend;
use crate::sandbox::{NOTHING, Sandbox};

const PROJECTS: u64 = 40;
const BLENDS: usize = 4;
const IMAGES: usize = 8;
const IMAGES_PER_BLEND: usize = 3;
/// The main file is in the first.
const FOLDERS: [&str; 8] = [
    "w/p/shots",
    "w/p",
    "w/p/tex",
    "w/p/shots/tex",
    "w/p/_outside/tex",
    "w/tex",
    "far/tex",
    "far/away/Tex",
];
const IMAGE_NAMES: [&str; 3] = ["a.png", "A.png", "b.png"];

/// A linear congruential generator, with Knuth's constants.
struct Dice(u64);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005);
        self.0 = self.0.wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % count
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }
}

/// One of the ways in which the file `user` may name `target`.
fn spelling(sandbox: &Sandbox, dice: &mut Dice, user: &str, target: &str) -> String {
    let mut own: Vec<_> = user.split('/').collect();
    own.pop();
    let names: Vec<_> = target.split('/').collect();
    let pairs = own.iter().zip(&names);
    let shared = pairs.take_while(|(own, other)| own == other).count();
    let relative = "../".repeat(own.len() - shared) + &names[shared..].join("/");
    dice.pick(&[
        format!("//{relative}"),
        format!("//{}", relative.replace('/', "\\")),
        format!("//{}", relative.replace("tex/", "TEX/")),
        format!("//{}{target}", "../".repeat(own.len())),
        format!("Z:\\{}", target.replace('/', "\\")),
        sandbox.absolute(target),
    ])
}

/// Writes a chain of libraries with pictures that all differ, and gives the main file.
fn generate(sandbox: &Sandbox, dice: &mut Dice) -> String {
    let mut images = Vec::new();
    for width in 1..=IMAGES as u32 {
        let image = format!("{}/{}", dice.pick(&FOLDERS), dice.pick(&IMAGE_NAMES));
        sandbox.write(&image, png(width, 1));
        images.push(image);
    }
    let mut blends = vec![format!("{}/main.blend", FOLDERS[0])];
    for number in 1..BLENDS {
        blends.push(format!("{}/lib{number}.blend", dice.pick(&FOLDERS)));
    }
    for (number, file) in blends.iter().enumerate() {
        let mut paths = Vec::new();
        for _ in 0..IMAGES_PER_BLEND {
            let image = dice.pick(&images);
            paths.push(spelling(sandbox, dice, file, &image));
        }
        let mut libraries = Vec::new();
        for library in &blends[number + 1..] {
            libraries.push(spelling(sandbox, dice, file, library));
        }
        let paths: Vec<_> = paths.iter().map(String::as_str).collect();
        let libraries: Vec<_> = libraries.iter().map(String::as_str).collect();
        sandbox.write(file, blend(&paths, &libraries));
    }
    blends.remove(0)
}

/// The bytes of each picture that a .blend names itself, with the name of that .blend.
fn pictures(sandbox: &Sandbox, arguments: &str) -> BTreeSet<(String, Vec<u8>)> {
    let mut pictures = BTreeSet::new();
    for record in sandbox.run(&format!("deps --json {arguments}")).records() {
        let dependency = &record["dependency"];
        if dependency["kind"] == "image" && dependency["via"].is_null() {
            let user = record["path"].as_str().unwrap().rsplit('/').next().unwrap();
            let file = dependency["resolved"][0].as_str().unwrap();
            pictures.insert((user.to_owned(), sandbox.read(file)));
        }
    }
    pictures
}

#[test]
fn the_pack_of_a_generated_project_opens_whole_after_a_move() {
    for seed in 0..PROJECTS {
        let mut dice = Dice(seed);
        let sandbox = Sandbox::new();
        let main = generate(&sandbox, &mut dice);
        let map = format!("--map-path Z:={}", sandbox.absolute(""));
        let before = pictures(&sandbox, &format!(". {map}"));
        let root = dice.pick(&["--no-config", "--root=w/p"]);
        let arguments = format!("{main} {root} {map}");

        let moved = sandbox.into_pack(&arguments);
        assert_eq!(moved.audit("pack"), NOTHING, "seed {seed}");
        assert_eq!(pictures(&moved, "pack"), before, "seed {seed}");
        let names = moved.files_under("pack");
        let different: BTreeSet<_> = before.iter().map(|(_, bytes)| bytes).collect();
        assert_eq!(names.len(), BLENDS + different.len(), "seed {seed}");
        let lower: BTreeSet<_> = names.iter().map(|name| name.to_lowercase()).collect();
        assert_eq!(lower.len(), names.len(), "seed {seed}");
    }
}

#[test]
fn the_same_inputs_give_the_same_bytes_from_any_folder() {
    let sandbox = Sandbox::new();
    generate(&sandbox, &mut Dice(PROJECTS));
    let script = "set -e; map=--map-path=Z:=$PWD
        b3dump pack w/p w/p/shots/main.blend $map -j 1 -o one.zip
        cd w/p/shots
        b3dump pack main.blend .. --root .. $map -j 3 -o ../../../two.zip";
    sandbox.shell(script).exits_with(0);
    assert_eq!(sandbox.read("one.zip"), sandbox.read("two.zip"));
}
