//! Which code runs, and when.

use b3dump_blend::{BlendFormat, Format, Options};
use b3dump_testdata::blend::Value::{Int, Text};
use b3dump_testdata::blend::{Builder, Layout};
use b3dump_testdata::probe::Probe;

const BLEND: Probe = Probe(&BlendFormat, "a.blend");

const STRUCTS: &str = "
FileGlobal: int fileflags
RenderData: int mode, ListBase layers
FreestyleModuleConfig: FreestyleModuleConfig *next, Text *script, short is_displayed
FreestyleConfig: ListBase modules, int mode
ViewLayer: ViewLayer *next, short flag, FreestyleConfig freestyle_config
SceneRenderLayer: SceneRenderLayer *next, int layflag, FreestyleConfig freestyleConfig
Scene: ID id, void *adt, RenderData r, ListBase view_layers
DriverVar: DriverVar *next, char name[16]
ChannelDriver: ListBase variables, char expression[64], int type
ScriptLink: ID **scripts, short totscript
Object: ID id, ScriptLink scriptlink
bPythonConstraint: Text *text
bPythonCont: Text *text, char module[16], int mode
NodeShaderScript: int mode, char filepath[16], char *bytecode
";

const NO_RULES: [&str; 0] = [];
const TEXT: i64 = 201;
const R_EDGE_FRS: i64 = 1 << 25;
const G_FILE_AUTOPLAY: i64 = 1 << 2;

fn file_of(version: u32) -> Builder {
    Builder::new(
        Layout {
            version,
            ..Layout::LITTLE_64
        },
        STRUCTS,
    )
}

fn add_object(file: &mut Builder) -> &mut Builder {
    file.block("OB", "Object", 100, &[("id.name", Text("OBHat"))])
}

fn add_text(file: &mut Builder) -> &mut Builder {
    file.text(TEXT, "style.py", 0, &["import os"])
}

/// A scene that renders with the text as a Freestyle module.
fn add_scene(file: &mut Builder) -> &mut Builder {
    let scene = [
        ("id.name", Text("SCShot")),
        ("r.mode", Int(R_EDGE_FRS)),
        ("view_layers.first", Int(10)),
    ];
    file.block("SC", "Scene", 101, &scene);
    let layer = [
        ("flag", Int(0b101)),
        ("freestyle_config.mode", Int(1)),
        ("freestyle_config.modules.first", Int(11)),
    ];
    file.block("DATA", "ViewLayer", 10, &layer);
    add_module(file)
}

fn add_module(file: &mut Builder) -> &mut Builder {
    let module = [("script", Int(TEXT)), ("is_displayed", Int(1))];
    file.block("DATA", "FreestyleModuleConfig", 11, &module)
}

#[test]
fn a_freestyle_module_is_reported_in_its_scene_wherever_its_text_is() {
    let text_last = add_text(add_scene(&mut file_of(304))).finish();
    let text_first = add_scene(add_text(&mut file_of(304))).finish();
    let linked = add_scene(&mut file_of(304))
        .library(200, "//lib.blend", &["TXstyle.py"])
        .finish();
    for (file, code) in [
        (text_last, "`import os`"),
        (text_first, "`import os`"),
        (linked, "its code is in a library"),
    ] {
        let expected = [("autorun-script", file.offset("11.script"))];
        assert_eq!(BLEND.findings(&file.bytes), expected);
        let start = "text `style.py`, a Freestyle module of SC[Shot], runs at render, even with auto-run off";
        assert_eq!(BLEND.messages(&file.bytes), format!("{start}: {code}"));
    }
}

#[test]
fn a_text_is_found_in_another_threads_part_of_the_file() {
    let mut file = file_of(304);
    add_scene(&mut file);
    let filler = vec![0; 1 << 19];
    for _ in 0..100 {
        add_object(&mut file).raw("DATA", 10, &filler);
    }
    assert_eq!(
        BLEND.rules(add_text(&mut file).finish().bytes),
        ["autorun-script"]
    );
}

#[test]
fn a_freestyle_module_is_silent_if_any_switch_is_off() {
    let file = add_text(add_scene(&mut file_of(304))).finish();
    for switched_off in [
        file.with("101.r.mode", 0_i32),
        file.with("10.flag", 0b100_i16),
        file.with("10.flag", 0b001_i16),
        file.with("10.freestyle_config.mode", 2_i32),
        file.with("11.is_displayed", 0_i16),
        file.with("11.script", 999_u64),
    ] {
        assert_eq!(BLEND.rules(switched_off), NO_RULES);
    }
}

#[test]
fn a_render_layer_of_2_7_has_freestyle_modules_too() {
    const SCE_LAY_FRS: i64 = 1 << 6;
    const SCE_LAY_DISABLE: i64 = 1 << 17;
    let rules = |flags| {
        let mut file = file_of(279);
        file.block(
            "SC",
            "Scene",
            101,
            &[("r.mode", Int(R_EDGE_FRS)), ("r.layers.first", Int(10))],
        );
        let layer = [
            ("layflag", Int(flags)),
            ("freestyleConfig.mode", Int(1)),
            ("freestyleConfig.modules.first", Int(11)),
        ];
        file.block("DATA", "SceneRenderLayer", 10, &layer);
        BLEND.rules(add_text(add_module(&mut file)).finish().bytes)
    };
    assert_eq!(rules(SCE_LAY_FRS), ["autorun-script"]);
    assert_eq!(rules(SCE_LAY_FRS | SCE_LAY_DISABLE), NO_RULES);
}

#[test]
fn the_subject_of_a_module_changes_with_its_code() {
    let subject = |code| {
        let file = add_scene(&mut file_of(304))
            .text(TEXT, "style.py", 0, &[code])
            .finish();
        BLEND.report(file.bytes).findings.as_slice()[0]
            .subject
            .clone()
            .unwrap()
    };
    // SHA-256 of `abc` starts so.
    assert_eq!(subject("abc"), "style.py ba7816bf8f01cfea414140de5dae2223");
    assert_ne!(subject("abd"), subject("abc"));
}

/// The rules for an object with a driver of `expression` for each of the `variables`.
fn driver_rules(expression: &str, variables: &[&str]) -> Vec<&'static str> {
    let mut file = file_of(304);
    add_object(&mut file);
    for (address, name) in (10..).step_by(2).zip(variables) {
        let driver = [
            ("type", Int(1)),
            ("expression", Text(expression)),
            ("variables.first", Int(address + 1)),
        ];
        file.block("DATA", "ChannelDriver", address as u64, &driver);
        file.block(
            "DATA",
            "DriverVar",
            address as u64 + 1,
            &[("name", Text(name))],
        );
    }
    BLEND.rules(file.finish().bytes)
}

#[test]
fn a_driver_is_judged_with_its_own_variables() {
    assert_eq!(driver_rules("max(a, 2)", &["a"]), NO_RULES);
    assert_eq!(driver_rules("a % 2", &["a"]), ["confined-script"]);
    assert_eq!(
        driver_rules("max(a, a, key=exec)", &["a"]),
        ["autorun-script"]
    );
    assert_eq!(driver_rules("a", &["a", "b"]), ["autorun-script"]);
}

#[test]
fn script_links_and_constraints_run_only_before_2_50() {
    let bytes = |version| {
        let mut file = file_of(version);
        let object = [
            ("scriptlink.scripts", Int(10)),
            ("scriptlink.totscript", Int(1)),
        ];
        file.block("OB", "Object", 100, &object);
        file.raw("DATA", 10, &TEXT.to_le_bytes());
        file.block("DATA", "bPythonConstraint", 11, &[("text", Int(TEXT))]);
        add_text(&mut file).finish().bytes
    };
    assert_eq!(BLEND.rules(bytes(249)), ["autorun-script"; 2]);
    assert_eq!(BLEND.rules(bytes(250)), NO_RULES);

    let mut options = Options::default();
    options.blender_version = Some(405);
    let in_newer_project = BlendFormat.inspect(&bytes(249), &options).unwrap();
    assert!(in_newer_project.findings.as_slice().is_empty());
}

#[test]
fn game_logic_is_reported_only_if_the_game_starts_by_itself() {
    let rules = |version, flags| {
        let mut file = file_of(version);
        file.block("GLOB", "FileGlobal", 3, &[("fileflags", Int(flags))]);
        add_object(&mut file).block("DATA", "bPythonCont", 10, &[("text", Int(TEXT))]);
        file.block(
            "DATA",
            "bPythonCont",
            11,
            &[("mode", Int(1)), ("module", Text("ai.think"))],
        );
        BLEND.rules(add_text(&mut file).finish().bytes)
    };
    assert_eq!(rules(279, G_FILE_AUTOPLAY), ["autorun-script"; 2]);
    assert_eq!(rules(279, 0), NO_RULES);
    assert_eq!(rules(280, G_FILE_AUTOPLAY), NO_RULES);
}

#[test]
fn a_script_node_is_a_note_once_it_has_a_shader() {
    let mut file = file_of(304);
    add_object(&mut file).block("DATA", "NodeShaderScript", 10, &[("bytecode", Int(11))]);
    let file = file.raw("DATA", 11, b"00\0").finish();
    assert_eq!(BLEND.rules(&file.bytes), ["confined-script"]);
    assert_eq!(BLEND.rules(file.with("10.bytecode", 0_u64)), NO_RULES);
}

#[test]
fn animation_can_turn_a_view_layer_on() {
    let mut file = file_of(304);
    let scene = [
        ("adt", Int(12)),
        ("r.mode", Int(R_EDGE_FRS)),
        ("view_layers.first", Int(10)),
    ];
    file.block("SC", "Scene", 101, &scene);
    file.block(
        "DATA",
        "ViewLayer",
        10,
        &[("freestyle_config.modules.first", Int(11))],
    );
    let file = add_text(add_module(&mut file)).finish();
    assert_eq!(BLEND.rules(&file.bytes), ["autorun-script"]);
    assert_eq!(BLEND.rules(file.with("101.adt", 0_u64)), NO_RULES);
}
