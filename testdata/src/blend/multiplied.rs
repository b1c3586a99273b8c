//! Scenes that show one square many times over.

use super::builder::Value::{Floats, Int};
use super::layout::Layout;
use super::stage::{Field, Stage};

const MODIFIERS: &str = "
ModifierData: ModifierData *next, ModifierData *prev, int type, int mode
SubsurfModifierData: ModifierData modifier, int levels, int renderLevels
ArrayModifierData: ModifierData modifier, float scale[3], int count, int offset_type, int fit_type
";

// Addresses.
const MODIFIER: u64 = 1;
const SQUARE: u64 = 100;
const TILE: u64 = 101;
const FIRST_COLLECTION: u64 = 200;
const FIRST_OBJECT: u64 = 1000;

/// `count` objects in rows, each with a mesh of its own.
pub fn tiles(count: usize) -> Vec<u8> {
    const ROW_LENGTH: u64 = 200;
    let objects: Vec<_> = (FIRST_OBJECT..).step_by(2).take(count).collect();
    let mut stage = Stage::new(Layout::LITTLE_64, "");
    stage.scene(&objects, &[]);
    for object in objects {
        let name = format!("Tile{object}");
        let place = [object % ROW_LENGTH, object / ROW_LENGTH, 0].map(|it| it as f32);
        stage.mesh_object(object, &name, object + 1, &[("loc", Floats(&place))]);
        stage.square(object + 1, &name);
    }
    stage.bytes()
}

/// A square that becomes 4 to the power of `levels` squares.
pub fn subdivided(levels: i64) -> Vec<u8> {
    const SUBSURF: i64 = 1;
    let settings = [("levels", Int(levels)), ("renderLevels", Int(levels))];
    modified("SubsurfModifierData", SUBSURF, &settings)
}

/// A square that becomes `count` squares in a row.
pub fn arrayed(count: i64) -> Vec<u8> {
    const ARRAY: i64 = 12;
    const RELATIVE_OFFSET: i64 = 2;
    let settings = [
        ("count", Int(count)),
        ("offset_type", Int(RELATIVE_OFFSET)),
        ("scale", Floats(&[1.0, 0.0, 0.0])),
    ];
    modified("ArrayModifierData", ARRAY, &settings)
}

fn modified(struct_name: &str, kind: i64, settings: &[Field<'_>]) -> Vec<u8> {
    const SHOWN_AND_RENDERED: i64 = 3;
    let mut fields = settings.to_vec();
    fields.push(("modifier.type", Int(kind)));
    fields.push(("modifier.mode", Int(SHOWN_AND_RENDERED)));

    let mut stage = Stage::new(Layout::LITTLE_64, MODIFIERS);
    stage.scene(&[TILE], &[]).square(SQUARE, "Square");
    let stack = ("modifiers.first", Int(MODIFIER as i64));
    stage.mesh_object(TILE, "Tile", SQUARE, &[stack]);
    stage.file.block("DATA", struct_name, MODIFIER, &fields);
    stage.bytes()
}

/// Collections that each instance the next `width` times. The last holds the square.
pub fn instanced(levels: u64, width: u64) -> Vec<u8> {
    const INSTANCES_COLLECTION: i64 = 1 << 8;
    let mut stage = Stage::new(Layout::LITTLE_64, "");
    stage.scene(&[], &[(FIRST_COLLECTION, 0)]);
    let mut addresses = FIRST_OBJECT..;
    let last = FIRST_COLLECTION + levels;
    for collection in FIRST_COLLECTION..last {
        let empties: Vec<_> = addresses.by_ref().take(width as usize).collect();
        stage.collection(collection, "Level", &[], &empties, &[]);
        let instancing = [
            ("transflag", Int(INSTANCES_COLLECTION)),
            ("dup_group", Int(collection as i64 + 1)),
        ];
        for empty in empties {
            stage.object(empty, "", &instancing);
        }
    }
    stage.collection(last, "Last", &[], &[TILE], &[]);
    stage.mesh_object(TILE, "Tile", SQUARE, &[]);
    stage.square(SQUARE, "Square").bytes()
}
