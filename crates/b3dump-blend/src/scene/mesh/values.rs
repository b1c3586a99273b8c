//! The values that a layer gives the elements that were kept.

use super::Reader;
use super::faults::DAMAGED_MESH;
use super::layers::{Domain, Layer};
use super::topology::Selection;
use crate::data::Column;
use crate::scene::polygons::{Polygons, item};

impl Selection {
    /// One value for each kept element, or none without a column.
    pub(super) fn read<const N: usize, T: Copy + Default>(
        &self,
        column: Option<Column<'_>>,
        reader: &Reader<'_>,
        convert: impl Fn([u32; N]) -> T,
    ) -> Vec<T> {
        match column {
            Some(column) => self.complete(column.values(self.stored, convert), reader),
            None => Vec::new(),
        }
    }

    /// Like [`Self::pick`], for values of which some may be missing.
    pub(super) fn complete<T: Copy + Default>(
        &self,
        mut stored: Vec<T>,
        reader: &Reader<'_>,
    ) -> Vec<T> {
        if stored.len() < self.stored {
            reader.faults.add(DAMAGED_MESH);
            stored.resize(self.stored, T::default());
        }
        self.pick(stored)
    }
}

impl Reader<'_> {
    /// The value of each corner, from `column`, which has the elements of `domain`.
    pub(super) fn corner_values<const N: usize, T: Copy + Default>(
        &self,
        polygons: &Polygons,
        domain: Domain,
        column: Column<'_>,
        convert: impl Fn([u32; N]) -> T,
    ) -> Vec<T> {
        let column = Some(column);
        match domain {
            Domain::Corner | Domain::Quad => self.kept.corners.read(column, self, convert),
            Domain::Vertex => {
                let values = Selection::all(polygons.positions.len()).read(column, self, convert);
                let vertices = polygons.corner_vertices.iter();
                vertices.map(|&at| item(&values, at as usize)).collect()
            }
            Domain::Face => {
                let values = self.kept.faces.read(column, self, convert);
                let mut spread = Vec::with_capacity(polygons.corner_vertices.len());
                for (face, value) in polygons.faces().zip(values) {
                    spread.resize(face.end, value);
                }
                spread
            }
            Domain::Edge => Vec::new(),
        }
    }
}

/// Of some layers of one kind, the one that renders: the first of them tells which.
pub(super) fn rendered<'layers, 'a>(
    mut layers: impl Iterator<Item = &'layers Layer<'a>> + Clone,
) -> Option<&'layers Layer<'a>> {
    let first = layers.clone().next()?;
    let index = first.header.and_then(|header| {
        // Before 2.44 there was one choice, for editing and for rendering.
        header.int("active_rnd").or_else(|| header.int("active"))
    });
    let index = usize::try_from(index.unwrap_or(0)).unwrap_or(0);
    layers.nth(index).or(Some(first))
}

/// The layer with the first of `names` that one has.
pub(super) fn first_named<'layers, 'a>(
    layers: impl Iterator<Item = &'layers Layer<'a>> + Clone,
    names: [Option<&str>; 2],
) -> Option<&'layers Layer<'a>> {
    let mut names = names.into_iter().flatten();
    names.find_map(|name| layers.clone().find(|layer| layer.name == name))
}

/// Empties a list in which all have the default.
pub(super) fn unless_default<T: Copy + Default + PartialEq>(values: Vec<T>) -> Vec<T> {
    if values.iter().all(|value| *value == T::default()) {
        return Vec::new();
    }
    values
}

/// A float, or 0 for one that is NaN or infinite.
#[inline]
pub(super) fn finite(bits: u32) -> f32 {
    let number = f32::from_bits(bits);
    if number.is_finite() { number } else { 0.0 }
}
