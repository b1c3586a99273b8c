//! Today's names, flags, and paths.

use b3dump_testdata::blend::Value::{self, Floats, Int, Text};
use b3dump_testdata::blend::{Builder, Layout};

use super::{BLEND, changes};

const STRUCTS: &str = "
Object: ID id, float size[3], short type, short restrictflag, int flag
Base: Base *next, Base *prev, Object *object, int flag
RenderData: char pic[160], char stamp_udata[160]
Scene: ID id, ListBase base, RenderData r";

type Fields<'test> = &'test [(&'test str, Value<'test>)];

fn scene(scene: Fields<'_>, base: Fields<'_>, object: Fields<'_>) -> Vec<u8> {
    let mut file = Builder::new(Layout::LARGE, STRUCTS);
    file.block(
        "SC",
        "Scene",
        1,
        &[&[("id.name", Text("SCs")), ("base.first", Int(2))], scene].concat(),
    );
    file.block("DATA", "Base", 2, &[&[("object", Int(3))], base].concat());
    file.block(
        "OB",
        "Object",
        3,
        &[&[("id.name", Text("OBa"))], object].concat(),
    );
    file.finish().bytes
}

#[test]
fn a_field_answers_to_its_stored_and_its_current_name() {
    let file = scene(&[], &[], &[("size", Floats(&[1.0, 2.0, 3.0]))]);
    assert_eq!(BLEND.get(&file, "OB.scale"), "1 2 3");
    assert_eq!(BLEND.get(&file, "OB.size"), "1 2 3");
}

#[test]
fn flags_and_enums_have_names() {
    let file = scene(&[], &[], &[("type", Int(11)), ("restrictflag", Int(5))]);
    assert_eq!(BLEND.get(&file, "OB.type"), "11 (camera)");
    assert_eq!(
        BLEND.get(&file, "OB.restrictflag"),
        "5 (hide_viewport | hide_render)"
    );
}

#[test]
fn hiding_is_a_change_and_selecting_is_none() {
    let plain = scene(&[], &[], &[]);
    let selected = scene(&[], &[("flag", Int(1))], &[("flag", Int(1))]);
    let hidden = scene(&[], &[("flag", Int(257))], &[]);
    assert_eq!(changes(&plain, &selected), [""; 0]);
    assert_eq!(changes(&plain, &hidden), ["SC[s].base[a].flag"]);
    assert_eq!(BLEND.get(&hidden, "SC.base.flag"), "257 (hidden)");
}

#[test]
fn separators_are_alike_only_in_a_path() {
    let with = |text| {
        scene(
            &[("r.pic", Text(text)), ("r.stamp_udata", Text(text))],
            &[],
            &[],
        )
    };
    assert_eq!(
        changes(&with("yes/no"), &with("yes\\no")),
        ["SC[s].r.stamp_udata"]
    );
}
