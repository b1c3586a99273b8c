//! The commands that move what was made so far.

use glam::{DAffine3, DMat3, DVec3};

use super::arguments::Defaults;
use super::pending::Change;
use super::state::{Call, Evaluator};
use crate::commands::Scope;
use crate::number::Width;
use crate::releases::{LONG_SHEAR_VECTORS, OMITTED_FACTOR};
use crate::rules::BAD_ARGUMENT;

/// How many arguments a vector takes.
const AXES: usize = 3;
/// A factor that is no number flattens the object, although a written 0 is refused.
const FACTOR_DEFAULTS: Defaults = Defaults {
    omitted: 1.0,
    invalid: 0.0,
};
/// How far from 1 a length may be and still pass for it. People write 0.707 for the root of a half.
const UNIT_TOLERANCE: f64 = 1e-3;

impl Evaluator<'_> {
    pub(super) fn translate(&mut self, call: Call<'_>, scope: Scope) {
        let offset = DVec3::from(self.numbers(call, 0));
        let change = Change {
            points: Some(DAffine3::from_translation(offset)),
            ..Change::default()
        };
        self.change(scope, &change);
    }

    pub(super) fn scale(&mut self, call: Call<'_>, scope: Scope) {
        let x = self.scale_factor(call, 0);
        let y = self.scale_factor(call, 1);
        let z = self.scale_factor(call, 2);
        if (0..AXES).any(|index| call.omits(index)) {
            self.report_difference(&OMITTED_FACTOR, call);
        }
        let factors = DVec3::new(x, y, z);
        // A normal stays square to its face only if it is scaled the opposite way.
        self.change(scope, &stretch(factors, factors.recip()));
    }

    fn scale_factor(&mut self, call: Call<'_>, index: usize) -> f64 {
        let factor = self.float(call, index, Width::Double, FACTOR_DEFAULTS);
        let is_written_zero =
            factor == 0.0 && self.written_number(call, index, Width::Double).is_some();
        if !is_written_zero {
            return factor;
        }
        let name = call.name_of(index);
        let message = format_args!("{name} is 0, which no factor may be; 1 is used");
        self.report_argument(&BAD_ARGUMENT, call, index, message);
        1.0
    }

    pub(super) fn rotate(&mut self, call: Call<'_>, scope: Scope) {
        let [x, y, z, degrees] = self.numbers(call, 0);
        // In `Rotate 0, 90, 0` the angle is probably in the wrong place.
        if let Some(index) = [x, y, z].iter().position(|part| part.abs() > 1.0) {
            let name = call.name_of(index);
            let message = format_args!(
                "the axis has {name} beyond ±1, and is used so; the angle is the fourth argument"
            );
            self.report_argument(&BAD_ARGUMENT, call, index, message);
        }
        // Without an axis, openBVE turns about X.
        let axis = DVec3::new(x, y, z).normalize_or(DVec3::X);
        let rotation = DMat3::from_axis_angle(axis, degrees.to_radians());
        self.change(scope, &linear(rotation, rotation));
    }

    /// Each point slides `along` one vector, by `ratio` times how far it lies `across` the other.
    pub(super) fn shear(&mut self, call: Call<'_>, scope: Scope) {
        let across = DVec3::from(self.numbers(call, 0));
        let along = DVec3::from(self.numbers(call, AXES));
        let ratio = self.float(call, 2 * AXES, Width::Double, Defaults::ZERO);
        let has_effect = across != DVec3::ZERO && along != DVec3::ZERO && ratio != 0.0;
        let lengths_matter = (across.length() * along.length() - 1.0).abs() > UNIT_TOLERANCE;
        if has_effect && lengths_matter {
            self.report_difference(&LONG_SHEAR_VECTORS, call);
        }
        let across = across.normalize_or_zero();
        let along = along.normalize_or_zero();
        let slide = ratio * along;
        let sliding = DMat3::from_cols(slide * across.x, slide * across.y, slide * across.z);
        let points = DMat3::IDENTITY + sliding;
        let normals = DMat3::IDENTITY - sliding.transpose();
        self.change(scope, &linear(points, normals));
    }

    pub(super) fn mirror(&mut self, call: Call<'_>, scope: Scope) {
        let point_signs = self.mirror_signs(call, 0);
        // Normals go with the points, unless they have flags of their own.
        let normal_signs = if call.arguments.len() > AXES {
            self.mirror_signs(call, AXES)
        } else {
            point_signs
        };
        self.change(scope, &stretch(point_signs, normal_signs));
    }

    /// -1 for each axis whose flag is not zero, and 1 for the others.
    fn mirror_signs(&mut self, call: Call<'_>, first: usize) -> DVec3 {
        let flags = self.numbers(call, first);
        DVec3::from(flags.map(|flag| if flag == 0.0 { 1.0 } else { -1.0 }))
    }
}

/// A change that leaves the origin where it is.
fn linear(points: DMat3, normals: DMat3) -> Change {
    Change {
        points: Some(DAffine3::from_mat3(points)),
        normals: Some(normals),
        ..Change::default()
    }
}

/// A change by a factor for each axis.
fn stretch(points: DVec3, normals: DVec3) -> Change {
    Change {
        // An odd number of negative factors turns the faces inside out, which this undoes.
        reverses_faces: points.element_product() < 0.0,
        ..linear(DMat3::from_diagonal(points), DMat3::from_diagonal(normals))
    }
}
