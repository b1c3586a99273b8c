//! A mesh's shape keys.
//!
//! Each key stores a position for every vertex. Relative keys add their difference from another
//! key to the basis, and become morph targets. Absolute keys are stations on a time line, and a
//! pinned key is shown alone: these only move the vertices.

use foldhash::HashMap;
use glam::Vec3;

use super::faults::{DAMAGED_SHAPE_KEY, Faults};
use super::spline::{self, Station};
use super::topology::{all_finite, vector};
use crate::data::{Column, Instance};
use crate::scene::ids::Id;
use crate::scene::polygons::{Polygons, ShapeKey};

/// In `Key.type`.
const KEY_RELATIVE: i64 = 1;
/// In `KeyBlock.flag`.
const KEYBLOCK_MUTE: i64 = 1;
/// `Key.ctime` counts in hundredths of `KeyBlock.pos`.
const TIME_SCALE: f32 = 100.0;

/// The `Key` of a mesh.
pub(super) struct Keys<'a> {
    /// Where the settings are. That of an override has its own, but no positions.
    key: Instance<'a>,
    blocks: Vec<Block<'a>>,
}

/// One `KeyBlock`.
struct Block<'a> {
    settings: Instance<'a>,
    stored: Instance<'a>,
}

/// The positions of each block that has a whole set.
struct Shapes(Vec<Option<Vec<Vec3>>>);

impl<'a> Keys<'a> {
    /// `source` is `mesh`, or the mesh that it overrides.
    pub(super) fn new(mesh: Id<'a>, source: Id<'a>) -> Option<Self> {
        let stored = source.follow(source.data, "key")?.data;
        let key = mesh.follow(mesh.data, "key").map_or(stored, |key| key.data);
        let mut overrides = HashMap::default();
        if mesh.key() != source.key() {
            overrides.extend(key.list("block").map(|own| (own.short_text("name"), own)));
        }
        let mut blocks = Vec::new();
        for stored in stored.list("block") {
            let own = overrides.get(&stored.short_text("name"));
            let settings = own.copied().unwrap_or(stored);
            blocks.push(Block { settings, stored });
        }
        Some(Self { key, blocks })
    }

    /// Whether a vertex group limits any key.
    pub(super) fn use_groups(&self) -> bool {
        let has_group = |block: &Block<'_>| block.settings.short_text("vgroup").is_some();
        self.blocks.iter().any(has_group)
    }

    pub(super) fn apply(&self, polygons: &mut Polygons, pinned: Option<usize>, faults: &Faults) {
        let shapes = self.shapes(polygons.positions.len(), faults);
        let Some(basis) = shapes.get(0) else { return };
        polygons.positions = basis.to_vec();

        if let Some(pinned) = pinned {
            if let Some(block) = self.blocks.get(pinned)
                && !block.is_muted()
                && let Some(shape) = shapes.get(pinned)
            {
                let mut key = block.shape_key(shape, basis, polygons);
                key.value = 1.0;
                polygons.shape_keys = vec![key];
                polygons.bake_shape_keys();
            }
        } else if self.key.int("type") == Some(KEY_RELATIVE) {
            polygons.shape_keys = self.relative_keys(&shapes, polygons);
        } else {
            polygons.shape_keys = self.absolute_keys(&shapes, basis);
            polygons.bake_shape_keys();
        }
    }

    fn shapes(&self, vertex_count: usize, faults: &Faults) -> Shapes {
        // Blocks that all point at one array could otherwise multiply it.
        let first = self.blocks.first();
        let mut bytes_left = first.map_or(0, |block| block.stored.scope.span().length);
        let mut shapes = Vec::new();
        for block in &self.blocks {
            let mut shape = None;
            if let Some(left) = bytes_left.checked_sub(vertex_count * size_of::<Vec3>()) {
                bytes_left = left;
                shape = block.positions(vertex_count);
            }
            if shape.is_none() && vertex_count > 0 {
                faults.add(DAMAGED_SHAPE_KEY);
            }
            shapes.push(shape);
        }
        Shapes(shapes)
    }

    fn relative_keys(&self, shapes: &Shapes, polygons: &Polygons) -> Vec<ShapeKey> {
        let mut keys = Vec::new();
        for (index, block) in self.blocks.iter().enumerate().skip(1) {
            let relative = block.settings.int("relative").unwrap_or(0);
            if let Some(shape) = shapes.get(index)
                && let Ok(relative) = usize::try_from(relative)
                && let Some(from) = shapes.get(relative)
            {
                let mut key = block.shape_key(shape, from, polygons);
                // Keys had no names before 2.40.
                if key.name.is_empty() {
                    key.name = format!("Key {index}");
                }
                keys.push(key);
            }
        }
        keys
    }

    /// The keys round the current time, each with its share of the blend.
    fn absolute_keys(&self, shapes: &Shapes, basis: &[Vec3]) -> Vec<ShapeKey> {
        let station = |block: &Block<'_>| Station {
            time: number(block.settings, "pos"),
            curve: block.settings.int("type").unwrap_or(0),
        };
        let stations: Vec<Station> = self.blocks.iter().map(station).collect();
        let time = number(self.key, "ctime") / TIME_SCALE;
        let mut keys = Vec::new();
        for (index, value) in spline::blend(&stations, time) {
            if let Some(shape) = shapes.get(index) {
                keys.push(ShapeKey {
                    name: String::new(),
                    value,
                    offsets: offsets(shape, basis),
                });
            }
        }
        keys
    }
}

impl Shapes {
    fn get(&self, index: usize) -> Option<&[Vec3]> {
        self.0.get(index)?.as_deref()
    }
}

impl Block<'_> {
    fn is_muted(&self) -> bool {
        self.settings.has_bits("flag", KEYBLOCK_MUTE)
    }

    fn positions(&self, vertex_count: usize) -> Option<Vec<Vec3>> {
        if self.stored.int("totelem")? != vertex_count as i64 {
            return None;
        }
        let column = Column::of_numbers::<f32, 3>(self.stored.own_block("data")?);
        let positions = column.values(vertex_count, vector);
        (positions.len() == vertex_count && all_finite(&positions)).then_some(positions)
    }

    /// The slider's range only limits what can be typed: Blender shows the value that is stored.
    fn shape_key(&self, shape: &[Vec3], from: &[Vec3], polygons: &Polygons) -> ShapeKey {
        let mut key = ShapeKey {
            name: self.settings.short_text("name").unwrap_or_default().into(),
            value: number(self.settings, "curval"),
            offsets: offsets(shape, from),
        };
        if self.is_muted() {
            key.value = 0.0;
        }
        if let Some(name) = self.settings.short_text("vgroup")
            && let Some(group) = polygons.group_names.iter().position(|known| *known == name)
        {
            for (offset, weights) in key.offsets.iter_mut().zip(&polygons.vertex_weights) {
                let entry = weights.iter().find(|entry| entry.group as usize == group);
                *offset = finite_or_zero(*offset * entry.map_or(0.0, |entry| entry.weight));
            }
        }
        key
    }
}

fn offsets(shape: &[Vec3], from: &[Vec3]) -> Vec<Vec3> {
    let pairs = shape.iter().zip(from);
    pairs.map(|(to, from)| finite_or_zero(to - from)).collect()
}

fn finite_or_zero(vector: Vec3) -> Vec3 {
    if vector.is_finite() {
        vector
    } else {
        Vec3::ZERO
    }
}

/// A finite float, or 0.
fn number(holder: Instance<'_>, field: &str) -> f32 {
    let number = holder.float(field).unwrap_or(0.0) as f32;
    if number.is_finite() { number } else { 0.0 }
}
