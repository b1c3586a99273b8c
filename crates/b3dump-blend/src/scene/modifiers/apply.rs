//! Taking a mesh through its modifiers.
//!
//! Blender blends the shape keys first, and its modifiers decide by what they then see: what to
//! merge, where to cut. So the vertices are moved to where they are shown, the keys' offsets go
//! along as data, and the move is taken back at the end.

use b3dump_core::Arrange;
use glam::Vec3;

use super::budget::Budget;
use super::run::Run;
use super::stack::Stack;
use crate::scene::armature::Binding;
use crate::scene::polygons::{Polygons, ShapeKey};
use crate::scene::subdivision::TooMany;

/// A mesh after its modifiers.
pub(in crate::scene) struct Evaluated {
    pub(in crate::scene) polygons: Polygons,
    /// If an armature stayed a skin.
    pub(in crate::scene) binding: Option<Binding>,
    /// What was left out, such as `modifier:bevel`.
    pub(in crate::scene) unevaluated: Vec<String>,
}

impl Stack {
    /// Fails before it makes a mesh of more than `most_triangles`.
    pub(in crate::scene) fn apply(
        &self,
        mut mesh: Polygons,
        most_triangles: usize,
    ) -> Result<Evaluated, TooMany> {
        let mut run = Run {
            budget: Budget::new(most_triangles),
            unevaluated: self.unevaluated.clone(),
        };
        let mut binding = None;
        if !self.steps.is_empty() {
            let values = show_shape_keys(&mut mesh);
            match self.skin() {
                Some(skin) => (mesh, binding) = run.with_skin(skin, mesh)?,
                None => mesh = run.all(&self.steps, mesh)?,
            }
            restore_shape_keys(&mut mesh, &values);
        }
        if zero_what_overflowed(&mut mesh) {
            run.unevaluated.push("modifier:overflow".into());
        }
        run.unevaluated.arrange();
        run.unevaluated.dedup();
        Ok(Evaluated {
            polygons: mesh,
            binding,
            unevaluated: run.unevaluated,
        })
    }
}

/// Moves the vertices by the keys, and sets those to zero. Gives the values that they had.
fn show_shape_keys(mesh: &mut Polygons) -> Vec<f32> {
    let mut values = Vec::new();
    for key in &mut mesh.shape_keys {
        shift(&mut mesh.positions, key, key.value);
        values.push(std::mem::take(&mut key.value));
    }
    values
}

fn restore_shape_keys(mesh: &mut Polygons, values: &[f32]) {
    for (key, &value) in mesh.shape_keys.iter_mut().zip(values) {
        shift(&mut mesh.positions, key, -value);
        key.value = value;
    }
}

fn shift(positions: &mut [Vec3], key: &ShapeKey, value: f32) {
    if value == 0.0 {
        return;
    }
    for (position, offset) in positions.iter_mut().zip(&key.offsets) {
        *position += value * offset;
    }
}

/// An array that doubles in size with each copy soon outgrows a float. Gives whether anything did.
fn zero_what_overflowed(mesh: &mut Polygons) -> bool {
    let mut overflowed = false;
    let offsets = mesh.shape_keys.iter_mut().flat_map(|key| &mut key.offsets);
    for vector in mesh.positions.iter_mut().chain(offsets) {
        if !vector.is_finite() {
            *vector = Vec3::ZERO;
            overflowed = true;
        }
    }
    for uv in mesh.uvs.iter_mut().filter(|uv| !uv.is_finite()) {
        *uv = glam::Vec2::ZERO;
        overflowed = true;
    }
    overflowed
}
