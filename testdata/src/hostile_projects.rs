//! Like [`hostile`](crate::hostile), for what is reached only by following a file or showing it.

use std::io::Write;

use flate2::Compression;
use flate2::write::DeflateEncoder;

use crate::blend::multiplied;
use crate::bsp::{self, Room, Variant};
use crate::fixture::Fixture;
use crate::media;

/// So many that a cost of their square, or a stack frame for each, would show.
const MANY: usize = 100_000;
/// What is said of a project that is read to its end, and is in order.
const PASSED: &str = "Passed";

/// Some files that ask for too much together.
#[derive(Clone, Debug)]
pub struct Project {
    /// Each with its path. The first leads to the others.
    pub files: Vec<(String, Vec<u8>)>,
    /// Words that some command must answer it with.
    pub answer: &'static str,
}

impl Project {
    fn new(path: &str, bytes: impl Into<Vec<u8>>, answer: &'static str) -> Self {
        let files = Vec::new();
        Self { files, answer }.with(path, bytes)
    }

    fn with(mut self, path: &str, bytes: impl Into<Vec<u8>>) -> Self {
        self.files.push((path.to_owned(), bytes.into()));
        self
    }
}

/// All of them.
pub fn all() -> Vec<Project> {
    [scenes(), images(), maps(), routes(), trains(), objects()].concat()
}

fn scenes() -> Vec<Project> {
    const MEMORY: &str = "memory limit";
    vec![
        Project::new("levels.blend", multiplied::subdivided(30), "scene limit"),
        // These are within the limits, so only the cap on memory stops them.
        Project::new("smooth.blend", multiplied::subdivided(11), MEMORY),
        Project::new("array.blend", multiplied::arrayed(16_000_000), MEMORY),
        Project::new("instances.blend", multiplied::instanced(6, 100), "limit"),
    ]
}

fn images() -> Vec<Project> {
    const PNG_SIZE_OFFSET: usize = 16;
    const RLE_TRUE_COLOR: u8 = 10;
    let textured = |name: &str, image: Vec<u8>, answer| {
        let object = format!("Cube 1,1,1\nLoad {name}\nTransparent 0,0,0\n");
        Project::new("textured.b3d", object, answer).with(name, image)
    };
    let huge_size = [60_000_u32; 2].map(u32::to_be_bytes).concat();
    let mut claims_much = media::png(1, 1);
    claims_much[PNG_SIZE_OFFSET..][..huge_size.len()].copy_from_slice(&huge_size);
    let one_colour = media::tga_of(RLE_TRUE_COLOR, 24, 8192, 8192);
    let only_comments = [&b"\xFF\xD8"[..], &b"\xFF\xFE\0\x02".repeat(MANY)].concat();
    vec![
        textured("a.png", claims_much, "image limit"),
        textured("a.tga", one_colour, "memory limit"),
        textured("a.jpg", only_comments, "1 texture left out"),
    ]
}

fn maps() -> Vec<Project> {
    const MD3_SURFACE_COUNT: usize = 84;
    const MD3_NEXT_SURFACE: usize = 108 + 104;
    let room = || Room::new(Variant::Ibsp46).unlit();
    let map = |room: &Room, answer| Project::new("maps/a.bsp", room.build().bytes, answer);

    let braces = format!("textures/room/arch\n{}", "{ ".repeat(MANY));
    let stages = "{\nmap stage.tga\n}\n".repeat(MANY / 10);
    let stages = format!("textures/room/arch\n{{\n{stages}}}\n");
    let bots = format!("{{ map a bots \"{}\" }}", "x ".repeat(MANY));

    // Its one surface is also the next, two billion times over.
    let mut model = bsp::md3("models/skin");
    model[MD3_SURFACE_COUNT..][..4].copy_from_slice(&i32::MAX.to_le_bytes());
    model[MD3_NEXT_SURFACE..][..4].fill(0);
    let mut with_model = room();
    let entities = r#"{ "classname" "worldspawn" } { "classname" "func_static" "model" "*1" "model2" "a.md3" }"#;
    with_model.set("entities", entities);
    vec![
        map(&room(), "a.shader").with("scripts/a.shader", braces),
        map(&room(), "stage.tga").with("scripts/a.shader", stages),
        map(&room(), "music/theme").with("scripts/a.arena", bots),
        map(&with_model, "models/skin").with("a.md3", model),
    ]
}

fn routes() -> Vec<Project> {
    const TOO_MUCH: &str = "includes and variables make over";
    let route = |rest: &str, answer| {
        let text = format!("With Structure\n.Rail(0) a.b3d\nWith Track\n0,.Rail 1\n{rest}");
        Project::new("route.csv", text, answer)
    };
    let including = |levels: usize, times: usize, answer| {
        let mut project = route("$Include(0.txt)\n", answer);
        for level in 0..levels {
            let include = format!("$Include({}.txt)\n", level + 1);
            project = project.with(&format!("{level}.txt"), include.repeat(times));
        }
        project
    };
    let doubling = "$Sub(0)=xx\n".to_owned() + &"$Sub(0)=$Sub(0)$Sub(0)\n".repeat(60);
    let nested = "$Chr(".repeat(MANY) + "65" + &")".repeat(MANY);
    vec![
        including(40, 2, TOO_MUCH),
        including(100, 1, "includes nest over"),
        route("$Include(route.csv)\n", "includes itself"),
        route(&doubling, TOO_MUCH),
        route(&nested, TOO_MUCH),
    ]
}

fn trains() -> Vec<Project> {
    let train = |answer| Project::new("train.dat", "OPENBVE", answer);
    let cars = |cars: &str| format!("<openBVE><Train>{cars}</Train></openBVE>");
    let deep = cars(&("<Car>".repeat(MANY) + "a.xml" + &"</Car>".repeat(MANY)));

    let mut entities = "<!DOCTYPE a [<!ENTITY e0 \"xx\">".to_owned();
    for level in 0..12 {
        let tenfold = format!("&e{level};").repeat(10);
        entities += &format!("<!ENTITY e{} \"{tenfold}\">", level + 1);
    }
    entities += &format!("]>{}", cars("<Car>&e12;</Car>"));
    vec![
        train("`a.xml` is missing").with("train.xml", deep),
        train("malformed-xml").with("train.xml", entities),
        train("a.b3d").with("extensions.cfg", "[Car2000000000]\nObject = a.b3d"),
    ]
}

fn objects() -> Vec<Project> {
    let showing = |name: &str, object: Vec<u8>, answer| {
        let animated = format!("[Object]\nStates = {name}");
        Project::new("a.animated", animated, answer).with(name, object)
    };
    let frames = "Frame{".repeat(MANY);
    let deep = format!("xof 0303txt 0032\n{frames}TextureFilename{{\"a.png\";}}");
    let libraries = "mtllib a.mtl\n".repeat(MANY / 10);
    let options = format!("map_Kd {}a.png", "-o ".repeat(MANY));
    vec![
        Project::new("a.animated", "[Include]\na.animated\n".repeat(999), PASSED),
        showing("a.x", deep.into(), "`a.png` is missing"),
        showing("a.x", b"b.x".to_vec(), PASSED).with("b.x", "a.x"),
        showing("a.x", mszip_bomb(), "limit-exceeded"),
        showing("a.obj", libraries.into(), "`a.png` is missing").with("a.mtl", options),
    ]
}

/// A packed DirectX object of more than a gigabyte of blanks.
fn mszip_bomb() -> Vec<u8> {
    const BLOCK_SIZE: u16 = 1 << 15;
    const BLOCK_COUNT: usize = 40_000;
    let mut encoder = DeflateEncoder::new(b"CK".to_vec(), Compression::default());
    encoder.write_all(&[b' '; BLOCK_SIZE as usize]).unwrap();
    let packed = encoder.finish().unwrap();
    let block = Fixture::of([BLOCK_SIZE, packed.len() as u16]).put(packed);
    let header = Fixture::of(b"xof 0303tzip0032").put(0_u32);
    [header.bytes, block.bytes.repeat(BLOCK_COUNT)].concat()
}
