//! Custom properties.

use b3dump_testdata::blend::Value::{self, Floats, Int, Text};
use b3dump_testdata::blend::{Builder, Layout};

use super::{BLEND, changes};

const STRUCTS: &str = "
ID: void *next, void *prev, Library *lib, char name[24], IDProperty *properties, IDProperty *system_properties
IDPropertyData: void *pointer, ListBase group, int val, int val2
IDProperty: IDProperty *next, char type, char subtype, short flag, char name[8], IDPropertyData data, int len, IDPropertyUIDataInt *ui_data
IDPropertyUIDataInt: int max, IDPropertyUIDataEnumItem *enum_items
IDPropertyUIDataEnumItem: char identifier[8], int value";

const STRING: i64 = 0;
const INT: i64 = 1;
const FLOAT: i64 = 2;
const ARRAY: i64 = 5;
const GROUP: i64 = 6;
const ID: i64 = 7;
const DOUBLE: i64 = 8;
const LIST: i64 = 9;
const BOOL: i64 = 10;

fn property(file: &mut Builder, address: u64, name: &str, kind: i64, more: &[(&str, Value<'_>)]) {
    let fields = [&[("name", Text(name)), ("type", Int(kind))], more].concat();
    file.block("DATA", "IDProperty", address, &fields);
}

/// An object whose first property is at 3. Its first system property is at 21.
fn object(layout: Layout, add: impl FnOnce(&mut Builder)) -> Vec<u8> {
    let mut file = Builder::new(layout, STRUCTS);
    let id = [
        ("id.name", Text("OBa")),
        ("id.properties", Int(2)),
        ("id.system_properties", Int(20)),
    ];
    file.block("OB", "Object", 1, &id);
    property(&mut file, 2, "", GROUP, &[("data.group.first", Int(3))]);
    property(&mut file, 20, "", GROUP, &[("data.group.first", Int(21))]);
    add(&mut file);
    file.finish().bytes
}

fn with_number(layout: Layout, kind: i64, value: Value<'_>) -> Vec<u8> {
    object(layout, |file| {
        property(file, 3, "p", kind, &[("data.val", value)])
    })
}

#[test]
fn a_number_has_its_own_type() {
    for layout in Layout::ALL {
        let get = |kind, value| BLEND.get(with_number(layout, kind, value), "OB.properties[p]");
        assert_eq!(get(INT, Int(-3)), "-3");
        assert_eq!(get(FLOAT, Floats(&[2.5])), "2.5");
        assert_eq!(get(BOOL, Int(1)), "true");
    }
}

#[test]
fn a_double_lies_across_two_ints() {
    let bits = 3.7_f64.to_bits();
    let low = Int((bits & u64::from(u32::MAX)) as i64);
    let high = Int((bits >> 32) as i64);
    for (layout, first, second) in [(Layout::LARGE, low, high), (Layout::BIG_32, high, low)] {
        let halves = [("data.val", first), ("data.val2", second)];
        let file = object(layout, |file| property(file, 3, "p", DOUBLE, &halves));
        assert_eq!(BLEND.get(file, "OB.properties[p]"), "3.7");
    }
}

#[test]
fn strings_arrays_groups_lists_and_ids_are_opened() {
    let file = object(Layout::LARGE, |file| {
        property(
            file,
            3,
            "s",
            STRING,
            &[("next", Int(4)), ("data.pointer", Int(10))],
        );
        file.raw("DATA", 10, b"crate\0");
        let array = [
            ("next", Int(5)),
            ("subtype", Int(FLOAT)),
            ("len", Int(2)),
            ("data.pointer", Int(11)),
        ];
        property(file, 4, "a", ARRAY, &array);
        let floats = file.floats(&[1.0, 0.25, 9.0]);
        file.raw("DATA", 11, &floats);
        property(
            file,
            5,
            "l",
            LIST,
            &[("next", Int(6)), ("len", Int(1)), ("data.pointer", Int(12))],
        );
        property(file, 12, "", GROUP, &[("data.group.first", Int(13))]);
        property(file, 13, "n", INT, &[("data.val", Int(7))]);
        property(file, 6, "id", ID, &[("data.pointer", Int(1))]);
    });
    assert_eq!(BLEND.get(&file, "OB.properties[s]"), "crate");
    assert_eq!(BLEND.get(&file, "OB.properties[a][1]"), "0.25");
    assert_eq!(BLEND.get(&file, "OB.properties[l][0][n]"), "7");
    assert_eq!(BLEND.get(&file, "OB.properties[id].id.name"), "OBa");
}

#[test]
fn a_new_value_or_type_is_one_change() {
    let old = with_number(Layout::LARGE, INT, Int(3));
    for new in [
        with_number(Layout::LARGE, INT, Int(4)),
        with_number(Layout::LARGE, FLOAT, Floats(&[3.0])),
    ] {
        assert_eq!(changes(&old, &new), ["OB[a].properties[p]"]);
    }
}

#[test]
fn settings_are_compared_and_name_an_enum() {
    let with_max = |max| {
        object(Layout::LARGE, |file| {
            property(
                file,
                3,
                "p",
                INT,
                &[("data.val", Int(2)), ("ui_data", Int(4))],
            );
            file.block(
                "DATA",
                "IDPropertyUIDataInt",
                4,
                &[("max", Int(max)), ("enum_items", Int(5))],
            );
            file.block(
                "DATA",
                "IDPropertyUIDataEnumItem",
                5,
                &[("identifier", Text("OAK")), ("value", Int(2))],
            );
        })
    };
    assert_eq!(BLEND.get(with_max(5), "OB.properties[p]"), "OAK");
    assert_eq!(
        changes(&with_max(5), &with_max(6)),
        ["OB[a].property_settings.p.max"]
    );
}

#[test]
fn system_properties_join_the_others_unless_their_name_is_taken() {
    let file = object(Layout::LARGE, |file| {
        property(file, 3, "p", INT, &[("data.val", Int(1))]);
        property(
            file,
            21,
            "p",
            INT,
            &[("data.val", Int(2)), ("next", Int(22))],
        );
        property(file, 22, "addon", INT, &[("data.val", Int(3))]);
    });
    assert_eq!(BLEND.get(&file, "OB.properties"), "1 3");
    assert_eq!(BLEND.get(&file, "OB.shadowed_properties[p]"), "2");
}

#[test]
fn a_group_that_holds_itself_is_compared_to_its_end() {
    let with_flag = |flag| {
        object(Layout::LARGE, |file| {
            property(
                file,
                3,
                "g",
                GROUP,
                &[("data.group.first", Int(3)), ("flag", Int(flag))],
            );
        })
    };
    assert!(changes(&with_flag(0), &with_flag(1)).contains(&"OB[a].property_settings.g".into()));
}
