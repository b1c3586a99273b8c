//! The bytes as each file of a game that a map leads to: a shader script, a model and an arena.

use std::sync::LazyLock;

use b3dump_bsp::{Arenas, BspFormat, Extras, ShaderFormat, parse_shader_script};
use b3dump_core::{Definition, Format, GameLookup, Lookup, Options, Program, Span};
use b3dump_testdata::bsp::{ENTITIES, Room, Variant};

use super::scenes::Surroundings;
use crate::invariants::{Effort, check_file, check_scene_data, tight_options, with_some_program};

/// A room with a door that has a model.
static MAP: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let door = r#"{ "classname" "func_static" "model" "*1" "model2" "a.md3" }"#;
    let mut room = Room::new(Variant::Ibsp46).unlit();
    room.set("entities", format!("{ENTITIES} {door}").as_str());
    room.build().bytes
});

/// The reader of models and the judges of images and sounds are private, but a map hands them out
/// with each file that it needs.
pub(super) static LOOKUPS: LazyLock<Vec<GameLookup>> = LazyLock::new(|| {
    let report = BspFormat.inspect(&MAP, &Options::default());
    let mut lookups = Vec::new();
    for needed in report.expect("a map").dependencies {
        if let Lookup::Game(lookup) = needed.lookup {
            lookups.push(lookup);
        }
    }
    lookups
});

pub(crate) fn run(bytes: &[u8]) {
    let engines = ShaderFormat.programs();
    let options = with_some_program(tight_options("scripts/a.shader"), &engines, bytes);
    check_file(&ShaderFormat, bytes, &options, Effort::SHALLOW);
    check_places(bytes);
    check_cut_out(bytes, &engines);

    // Every surface of the room is drawn with the first shader.
    let map = BspFormat.open(&MAP, &options.renamed("maps/room.bsp"));
    let files = Surroundings {
        library: &[],
        shader: bytes,
    };
    let scene = map.expect("a map").scene(&files);
    check_scene_data(&scene.expect("a map has a scene"), &options.limits);
}

/// All that is found in the bytes lies within them.
fn check_places(bytes: &[u8]) {
    let read_model = LOOKUPS.iter().find_map(|lookup| lookup.needs);
    let mut needs = read_model.expect("the map needs a model")(bytes);

    let arenas = Arenas::parse(bytes);
    let mut places = [arenas.maps, arenas.entries].concat();
    places.extend(arenas.stray_word);

    for definition in parse_shader_script(bytes) {
        places.push(definition.span);
        places.extend(definition.findings.iter().map(|finding| finding.span));
        needs.extend(definition.needs);
    }
    places.extend(needs.iter().map(|needed| needed.span));
    for place in places {
        assert!(Span::new(0, bytes.len()).covers(place), "{place:?}");
    }
}

/// `pack` copies the shaders that a map uses to a new script. There they must mean the same.
fn check_cut_out(bytes: &[u8], engines: &[&Program]) {
    const MOST_SHADERS: usize = 3;
    let meaning = |shader: &Definition| {
        let paths = shader.needs.iter().map(|needed| needed.path.clone());
        (shader.name.clone(), paths.collect::<Vec<_>>())
    };
    let meanings = |script: &[u8]| Vec::from_iter(loaded_shaders(script).iter().map(meaning));
    for shader in loaded_shaders(bytes).iter().take(MOST_SHADERS) {
        let alone = shader.span.slice(bytes);
        assert_eq!(meanings(alone), [meaning(shader)]);
        // Only a shader that can be followed by itself shares a script with others.
        let twice = [alone, alone].join(&b"\n\n"[..]);
        if loaded_shaders(&twice).len() == 2 {
            let shared = [&twice, &b"\n"[..]].concat();
            assert_eq!(meanings(&shared), [meaning(shader), meaning(shader)]);
        }

        for extras in engines.iter().filter_map(|engine| Extras::of(engine)) {
            for table in extras.of_definition(bytes, shader.span) {
                assert!(Span::new(0, bytes.len()).covers(table), "{table:?}");
            }
        }
    }
}

fn loaded_shaders(script: &[u8]) -> Vec<Definition> {
    let mut shaders = parse_shader_script(script);
    shaders.retain(|shader| !shader.is_refused);
    shaders
}
