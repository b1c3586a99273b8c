//! The shaders that an MD3 model names. Nothing else of a model is read.
//!
//! The header leads to a chain of surfaces, and each surface to its shaders. An offset counts from
//! the start of the header or the surface that holds it.

use b3dump_core::scalar::I32;
use b3dump_core::{FixedName, Reader};

const MAGIC: &[u8] = b"IDP3";

// The engine's limits.
const MOST_SURFACES: usize = 32;
const MOST_SHADERS: usize = 256;

// Where the header keeps its fields.
const SURFACE_COUNT: usize = 84;
const FIRST_SURFACE: usize = 100;

// Where a surface keeps its fields.
const SHADER_COUNT: usize = 76;
const FIRST_SHADER: usize = 92;
const NEXT_SURFACE: usize = 104;

/// A name, then an index that the engine fills in.
const SHADER_SIZE: usize = 68;

/// The names of the shaders of all surfaces, without the empty ones.
pub(super) fn skin_names(model: &[u8]) -> Vec<&[u8]> {
    let mut names = Vec::new();
    if !model.starts_with(MAGIC) {
        return names;
    }
    let mut next = follow(model, FIRST_SURFACE);
    for _ in 0..count(model, SURFACE_COUNT, MOST_SURFACES) {
        let Some(surface) = next else { break };
        names.extend(shader_names(surface).map(FixedName::bytes));
        next = follow(surface, NEXT_SURFACE);
    }
    names.retain(|name| !name.is_empty());
    names
}

fn shader_names(surface: &[u8]) -> impl Iterator<Item = &FixedName<64>> {
    let shaders = follow(surface, FIRST_SHADER).unwrap_or_default();
    shaders
        .chunks_exact(SHADER_SIZE)
        .take(count(surface, SHADER_COUNT, MOST_SHADERS))
        .filter_map(|shader| Reader::new(shader).read())
}

/// The number at `field`, unless it is negative or the file ends before it.
fn number(bytes: &[u8], field: usize) -> Option<usize> {
    let stored = Reader::new(bytes.get(field..)?).read::<I32>()?;
    usize::try_from(stored.get()).ok()
}

fn count(bytes: &[u8], field: usize, most: usize) -> usize {
    number(bytes, field).unwrap_or(0).min(most)
}

/// The bytes from where the offset at `field` points.
fn follow(bytes: &[u8], field: usize) -> Option<&[u8]> {
    bytes.get(number(bytes, field)?..)
}
