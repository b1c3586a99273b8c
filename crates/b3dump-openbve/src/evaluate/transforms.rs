//! The commands that move what was made so far.

use b3dump_core::LimitExceeded;
use glam::{DMat3, DVec3};

use super::arguments::Defaults;
use super::state::{Call, Evaluator};
use crate::commands::Scope;
use crate::mesh::NO_NORMAL;
use crate::number::Width;
use crate::releases::{LONG_SHEAR_VECTORS, OMITTED_FACTOR};
use crate::rules::BAD_ARGUMENT;

/// Turning a normal takes about this many steps of the work budget.
const NORMAL_COST: usize = 4;
/// How many arguments a vector takes.
const AXES: usize = 3;
/// A factor that is no number flattens the object, although a written 0 is refused.
const FACTOR_DEFAULTS: Defaults = Defaults {
    omitted: 1.0,
    invalid: 0.0,
};
/// How far from 1 a length may be and still pass for it. People write 0.707 for the root of a half.
const UNIT_TOLERANCE: f64 = 1e-3;

impl<'text> Evaluator<'_, 'text> {
    pub(super) fn translate(
        &mut self,
        call: Call<'text>,
        scope: Scope,
    ) -> Result<(), LimitExceeded> {
        let offset = DVec3::from(self.numbers(call, 0));
        self.move_vertices(scope, |point| point + offset)
    }

    pub(super) fn scale(&mut self, call: Call<'text>, scope: Scope) -> Result<(), LimitExceeded> {
        let x = self.scale_factor(call, 0);
        let y = self.scale_factor(call, 1);
        let z = self.scale_factor(call, 2);
        if (0..AXES).any(|index| call.omits(index)) {
            self.report_difference(&OMITTED_FACTOR, call);
        }
        let factors = DVec3::new(x, y, z);
        // A normal stays square to its face only if it is scaled the opposite way.
        self.transform(
            scope,
            |point| point * factors,
            |normal| (normal / factors).normalize_or_zero(),
        )?;
        self.reverse_faces_if_mirrored(scope, factors);
        Ok(())
    }

    fn scale_factor(&mut self, call: Call<'text>, index: usize) -> f64 {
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

    pub(super) fn rotate(&mut self, call: Call<'text>, scope: Scope) -> Result<(), LimitExceeded> {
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
        self.transform(scope, |point| rotation * point, |normal| rotation * normal)
    }

    /// Each point slides `along` one vector, by `ratio` times how far it lies `across` the other.
    pub(super) fn shear(&mut self, call: Call<'text>, scope: Scope) -> Result<(), LimitExceeded> {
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
        self.transform(
            scope,
            |point| point + ratio * across.dot(point) * along,
            |normal| (normal - ratio * along.dot(normal) * across).normalize_or_zero(),
        )
    }

    pub(super) fn mirror(&mut self, call: Call<'text>, scope: Scope) -> Result<(), LimitExceeded> {
        let point_signs = self.mirror_signs(call, 0);
        // Normals go with the points, unless they have flags of their own.
        let normal_signs = if call.arguments.len() > AXES {
            self.mirror_signs(call, AXES)
        } else {
            point_signs
        };
        self.transform(
            scope,
            |point| point * point_signs,
            |normal| normal * normal_signs,
        )?;
        self.reverse_faces_if_mirrored(scope, point_signs);
        Ok(())
    }

    /// -1 for each axis whose flag is not zero, and 1 for the others.
    fn mirror_signs(&mut self, call: Call<'text>, first: usize) -> DVec3 {
        let flags = self.numbers(call, first);
        DVec3::from(flags.map(|flag| if flag == 0.0 { 1.0 } else { -1.0 }))
    }

    /// Moves the vertices and turns the normals. If the budget doesn't allow both, neither is done.
    #[inline]
    fn transform(
        &mut self,
        scope: Scope,
        move_point: impl Fn(DVec3) -> DVec3,
        turn_normal: impl Fn(DVec3) -> DVec3,
    ) -> Result<(), LimitExceeded> {
        let first = self.start_of(scope).corner;
        let count = self.mesh.corners.len() - first;
        self.work.spend(NORMAL_COST * count)?;
        self.move_vertices(scope, move_point)?;
        for corner in self.mesh.corners.get_mut(first..).unwrap_or_default() {
            if corner.normal != NO_NORMAL {
                corner.normal = turn_normal(corner.normal.into()).into();
            }
        }
        Ok(())
    }

    #[inline]
    fn move_vertices(
        &mut self,
        scope: Scope,
        move_point: impl Fn(DVec3) -> DVec3,
    ) -> Result<(), LimitExceeded> {
        let first = self.start_of(scope).vertex;
        let vertices = self.mesh.vertices.get_mut(first..).unwrap_or_default();
        self.work.spend(vertices.len())?;
        for vertex in vertices {
            vertex.position = move_point(vertex.position.into()).into();
        }
        Ok(())
    }

    /// An odd number of negative `factors` turns the faces inside out, which this undoes.
    fn reverse_faces_if_mirrored(&mut self, scope: Scope, factors: DVec3) {
        if factors.element_product() < 0.0 {
            let first = self.start_of(scope).face;
            for face in self.mesh.faces.iter().skip(first) {
                if let Some(corners) = self.mesh.corners.get_mut(face.corners.clone()) {
                    corners.reverse();
                }
            }
        }
    }
}
