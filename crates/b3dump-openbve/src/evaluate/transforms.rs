//! The commands that move what was made so far.

use b3dump_core::LimitExceeded;
use glam::{DMat3, DVec3};

use super::{Call, Evaluator};
use crate::check::BAD_ARGUMENT;
use crate::commands::Scope;
use crate::number::{Width, loose};

/// Turning a normal takes about this many steps.
const NORMAL_COST: usize = 4;

impl<'text> Evaluator<'_, 'text> {
    /// Where the vertices, the faces and the corners that `scope` covers start.
    pub(super) fn starts(&self, scope: Scope) -> [usize; 3] {
        match scope {
            Scope::Section => [
                self.section.made.vertices.start,
                self.section.made.faces.start,
                self.section.first_corner,
            ],
            Scope::All => [0; 3],
        }
    }

    #[inline]
    fn move_vertices(
        &mut self,
        scope: Scope,
        place: impl Fn(DVec3) -> DVec3,
    ) -> Result<(), LimitExceeded> {
        let [first, ..] = self.starts(scope);
        self.work.spend(self.mesh.vertices.len() - first)?;
        self.mesh
            .vertices
            .iter_mut()
            .skip(first)
            .for_each(|vertex| vertex.position = place(vertex.position.into()).into());
        Ok(())
    }

    #[inline]
    fn transform(
        &mut self,
        scope: Scope,
        place: impl Fn(DVec3) -> DVec3,
        turn: impl Fn(DVec3) -> DVec3,
        reverses_faces: bool,
    ) -> Result<(), LimitExceeded> {
        let [_, first_face, first_corner] = self.starts(scope);
        self.work
            .spend(NORMAL_COST * (self.mesh.corners.len() - first_corner))?;
        self.move_vertices(scope, place)?;
        for corner in self
            .mesh
            .corners
            .iter_mut()
            .skip(first_corner)
            .filter(|corner| corner.normal != [0.0; 3])
        {
            corner.normal = turn(corner.normal.into()).into();
        }
        if reverses_faces {
            for face in self.mesh.faces.iter().skip(first_face) {
                self.mesh
                    .corners
                    .get_mut(face.corners.clone())
                    .unwrap_or_default()
                    .reverse();
            }
        }
        Ok(())
    }

    pub(super) fn translate(
        &mut self,
        call: Call<'text>,
        scope: Scope,
    ) -> Result<(), LimitExceeded> {
        let offset = DVec3::from(self.numbers(call, 0));
        self.move_vertices(scope, |point| point + offset)
    }

    pub(super) fn scale(&mut self, call: Call<'text>, scope: Scope) -> Result<(), LimitExceeded> {
        let factors = DVec3::from([0, 1, 2].map(|index| {
            let factor = self.float(call, index, Width::Double, [1.0, 0.0]);
            let is_written = || {
                call.argument(index)
                    .is_some_and(|token| loose(token.of(self.text), Width::Double).is_some())
            };
            if factor != 0.0 || !is_written() {
                return factor;
            }
            self.fault(
                &BAD_ARGUMENT,
                call,
                index,
                format_args!(
                    "{} is 0, which no factor may be; 1 is used",
                    call.name_of(index)
                ),
            );
            1.0
        }));
        if (0..3).any(|index| call.argument(index).is_none()) {
            self.differs(
                call,
                "an omitted factor is 1 in openBVE 1.13, but an error in 1.14",
            );
        }
        let turn = |normal: DVec3| (normal / factors).normalize_or_zero();
        self.transform(
            scope,
            |point| point * factors,
            turn,
            factors.element_product() < 0.0,
        )
    }

    pub(super) fn rotate(&mut self, call: Call<'text>, scope: Scope) -> Result<(), LimitExceeded> {
        let [x, y, z, degrees] = self.numbers(call, 0);
        if let Some(index) = [x, y, z].iter().position(|part| part.abs() > 1.0) {
            let message = format_args!(
                "the axis has {} beyond ±1, and is used so; the angle is the fourth argument",
                call.name_of(index)
            );
            self.fault(&BAD_ARGUMENT, call, index, message);
        }
        let turn = DMat3::from_axis_angle(
            DVec3::new(x, y, z).normalize_or(DVec3::X),
            degrees.to_radians(),
        );
        self.transform(scope, |point| turn * point, |normal| turn * normal, false)
    }

    pub(super) fn shear(&mut self, call: Call<'text>, scope: Scope) -> Result<(), LimitExceeded> {
        let written = [0, 3].map(|first| DVec3::from(self.numbers(call, first)));
        let [ratio] = self.numbers(call, 6);
        if (written[0].length() * written[1].length() - 1.0).abs() > 1e-3
            && !written.contains(&DVec3::ZERO)
            && ratio != 0.0
        {
            self.differs(
                call,
                "openBVE 1.13 makes these vectors of length 1, but 1.14 doesn't",
            );
        }
        let [across, along] = written.map(DVec3::normalize_or_zero);
        let turn =
            |normal: DVec3| (normal - ratio * along.dot(normal) * across).normalize_or_zero();
        self.transform(
            scope,
            |point| point + ratio * across.dot(point) * along,
            turn,
            false,
        )
    }

    pub(super) fn mirror(&mut self, call: Call<'text>, scope: Scope) -> Result<(), LimitExceeded> {
        let mut signs = |first| {
            DVec3::from(
                self.numbers(call, first)
                    .map(|flag| if flag == 0.0 { 1.0 } else { -1.0 }),
            )
        };
        let places = signs(0);
        let normals = if call.arguments.len() > 3 {
            signs(3)
        } else {
            places
        };
        self.transform(
            scope,
            |point| point * places,
            |normal| normal * normals,
            places.element_product() < 0.0,
        )
    }
}
