//! Numbers made fit for a file. A list is copied only if something in it has to change.

use std::borrow::Cow;

use b3dump_core::memory;
use glam::{DVec4, Vec3};

/// How far the square of a normal's length may be from 1.
const UNIT_TOLERANCE: f32 = 5e-4;
pub(crate) const NO_ROTATION: [f32; 4] = [0.0, 0.0, 0.0, 1.0];

/// Neither JSON nor OBJ has a way to spell NaN or infinity.
pub(crate) fn finite_or_zero(number: f32) -> f32 {
    if number.is_finite() { number } else { 0.0 }
}

/// The nearest number from 0 to 1.
pub(crate) fn fraction(number: f32) -> f32 {
    finite_or_zero(number.clamp(0.0, 1.0))
}

pub(crate) fn unit_quaternion(rotation: [f32; 4]) -> [f32; 4] {
    match DVec4::from(rotation.map(f64::from)).try_normalize() {
        Some(unit) => unit.as_vec4().into(),
        None => NO_ROTATION,
    }
}

pub(crate) fn all_finite(numbers: &[f32]) -> Cow<'_, [f32]> {
    if holds_for_all(numbers, |number| number.is_finite()) {
        return Cow::Borrowed(numbers);
    }
    numbers.iter().copied().map(finite_or_zero).collect()
}

pub(crate) fn all_fractions(numbers: &[f32]) -> Cow<'_, [f32]> {
    if holds_for_all(numbers, |number| (0.0..=1.0).contains(number)) {
        return Cow::Borrowed(numbers);
    }
    numbers.iter().copied().map(fraction).collect()
}

pub(crate) fn all_unit(normals: &[[f32; 3]]) -> Cow<'_, [f32]> {
    let is_unit = |[x, y, z]: &[f32; 3]| (x * x + y * y + z * z - 1.0).abs() <= UNIT_TOLERANCE;
    if holds_for_all(normals, is_unit) {
        return Cow::Borrowed(normals.as_flattened());
    }
    let mut numbers = memory::with_capacity(normals.len() * 3, "normals");
    for normal in normals {
        let unit = Vec3::from(*normal).as_dvec3().try_normalize();
        numbers.extend(unit.map_or(Vec3::Y, |unit| unit.as_vec3()).to_array());
    }
    Cow::Owned(numbers)
}

/// The corners of those triangles whose three vertices exist.
pub(crate) fn whole_triangles(triangles: &[[u32; 3]], vertices: usize) -> Cow<'_, [u32]> {
    let vertices = u32::try_from(vertices).unwrap_or(u32::MAX);
    let exists = |corner: &u32| *corner < vertices;
    if holds_for_all(triangles.as_flattened(), exists) {
        return Cow::Borrowed(triangles.as_flattened());
    }
    let whole = triangles
        .iter()
        .filter(|corners| corners.iter().all(exists));
    whole.flatten().copied().collect()
}

/// Like [`Iterator::all`], but without an early exit, so that it is vectorised.
fn holds_for_all<T>(items: &[T], holds: impl Fn(&T) -> bool) -> bool {
    let mut all = true;
    for item in items {
        all &= holds(item);
    }
    all
}
