//! The pack of any project opens whole after a move, with each path leading to the same picture.
#![cfg(target_os = "linux")]

use std::collections::BTreeSet;

use b3dump_testdata::bsp::{Room, Variant, game_files};
use b3dump_testdata::media::{named, png};
use b3dump_testdata::pack::{Method, zip};

use crate::packing::blend;
use crate::packing_formats::{blitz_model, object, studio_model};
use crate::sandbox::{NOTHING, Sandbox};

const PROJECTS: u64 = 40;
/// For each of the other formats.
const SMALL_PROJECTS: u64 = 12;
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

/// The way from the folder of the file `user` to `target`.
fn way(user: &str, target: &str) -> String {
    let mut own: Vec<_> = user.split('/').collect();
    own.pop();
    let names: Vec<_> = target.split('/').collect();
    let pairs = own.iter().zip(&names);
    let shared = pairs.take_while(|(own, other)| own == other).count();
    "../".repeat(own.len() - shared) + &names[shared..].join("/")
}

/// One of the ways in which the .blend `user` may name `target`.
fn spelling(sandbox: &Sandbox, dice: &mut Dice, user: &str, target: &str) -> String {
    let relative = way(user, target);
    dice.pick(&[
        format!("//{relative}"),
        format!("//{}", relative.replace('/', "\\")),
        format!("//{}", relative.replace("tex/", "TEX/")),
        format!("//{}{target}", "../".repeat(user.matches('/').count())),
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

/// The bytes of each picture that a file names itself, with the name of that file.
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
fn the_pack_of_generated_models_and_a_train_has_no_new_finding() {
    for seed in 0..SMALL_PROJECTS {
        let mut dice = Dice(seed);
        let sandbox = Sandbox::new();
        // The car may lie anywhere, but the models are where the walk finds them.
        let car = format!("{}/car.csv", dice.pick(&FOLDERS));
        let users = ["w/p/tree.b3d", "w/p/shots/box.3ds", &car];
        let mut paths = Vec::new();
        for (width, user) in (1..).zip(users) {
            let image = format!("{}/{width}.png", dice.pick(&FOLDERS));
            sandbox.write(&image, png(width, 1));
            paths.push(way(user, &image).replace('/', dice.pick(&["/", "\\"])));
        }
        sandbox.write(users[0], blitz_model(&[&paths[0]]));
        sandbox.write(users[1], studio_model(&paths[1]));
        sandbox.write(&car, object(&paths[2]));
        let states = way("w/p/train/car.animated", &car);
        sandbox.write(
            "w/p/train/car.animated",
            format!("[Object]\nStates = {states}"),
        );
        sandbox.write("w/p/train/extensions.cfg", "[Car0]\nObject = car.animated");
        sandbox.write("w/p/train/train.dat", "OPENBVE");
        let before = pictures(&sandbox, ".");
        assert_eq!(before.len(), users.len(), "seed {seed}");
        let known = rules(&sandbox.audit("."));

        let root = dice.pick(&["--no-config", "--root=w/p"]);
        let moved = sandbox.into_pack(&format!("w/p {root}"));
        assert_eq!(pictures(&moved, "pack"), before, "seed {seed}");
        let findings = moved.audit("pack");
        assert!(
            rules(&findings).is_subset(&known),
            "seed {seed}: {findings:?}"
        );
    }
}

/// The rules of some findings, without their files.
fn rules(findings: &[String]) -> BTreeSet<String> {
    let rules = findings
        .iter()
        .map(|found| found.rsplit(' ').next().unwrap());
    rules.map(str::to_owned).collect()
}

#[test]
fn the_pack_of_a_map_in_a_generated_game_audits_clean() {
    const ARCHIVES: [&str; 2] = ["game/pak0.pk3", "game/z.pk3"];
    for seed in 0..SMALL_PROJECTS {
        let mut dice = Dice(seed);
        let sandbox = Sandbox::new();
        let mut files = game_files();
        files.push(("maps/room.bsp", Room::new(Variant::Ibsp46).build().bytes));
        let needed = files.len();
        files.push(("textures/room/spare.png", named("spare.png")));

        // Each file is loose, or in one of the archives.
        let mut members = ARCHIVES.map(|_| Vec::new());
        for (name, bytes) in files {
            match members.get_mut(dice.below(ARCHIVES.len() + 1)) {
                Some(archive) => archive.push((name, bytes)),
                None => sandbox.write(&format!("game/{name}"), bytes),
            }
        }
        for (archive, members) in ARCHIVES.into_iter().zip(members) {
            sandbox.write(archive, zip(&members, Method::Deflated));
        }

        let moved = sandbox.into_pack("game");
        assert_eq!(moved.audit("--alone pack"), NOTHING, "seed {seed}");
        assert_eq!(moved.files_under("pack").len(), needed, "seed {seed}");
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
