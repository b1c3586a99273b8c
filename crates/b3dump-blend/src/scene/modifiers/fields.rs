//! The settings of a modifier. One that an older Blender lacked, or that is no number, is zero.

use glam::{Mat4, Vec2, Vec3};

use crate::data::Instance;

pub(super) fn number(modifier: Instance<'_>, field: &str) -> f32 {
    let [number] = numbers(modifier, field);
    number
}

pub(super) fn pair(modifier: Instance<'_>, field: &str) -> Vec2 {
    Vec2::from(numbers(modifier, field))
}

pub(super) fn vector(modifier: Instance<'_>, field: &str) -> Vec3 {
    Vec3::from(numbers(modifier, field))
}

pub(super) fn matrix(holder: Instance<'_>, field: &str) -> Mat4 {
    Mat4::from_cols_array(&numbers(holder, field))
}

fn numbers<const N: usize>(modifier: Instance<'_>, field: &str) -> [f32; N] {
    let mut numbers = [0.0; N];
    for (number, stored) in numbers.iter_mut().zip(modifier.floats(field)) {
        if (stored as f32).is_finite() {
            *number = stored as f32;
        }
    }
    numbers
}

pub(super) fn name(modifier: Instance<'_>, field: &str) -> String {
    modifier.short_text(field).unwrap_or_default().into_owned()
}
