//! From the scene onto the canvas.
//!
//! In view space the subject is a ball of radius 1 around the origin, with x to the right, y up and
//! z towards the viewer. On the canvas x goes right and y down, in pixels.

use glam::{Mat3A, Mat4, Vec3A, Vec4};

use super::direction::Direction;
use super::extent::Extent;
use super::instances::{Instances, corners, is_two_sided};
use super::subject::Subject;

/// The share of the picture that the subject fills.
const FILL: f32 = 0.92;
/// How far away a camera with perspective is, in view space.
const DISTANCE: f32 = 4.0;
/// How far behind the subject a camera without perspective sees.
const STRAIGHT_DEPTH: f32 = 8.0;

pub(super) struct Camera {
    /// Pixels along a side of the canvas.
    pub(super) side: usize,
    /// From the scene's axes to those of view space.
    pub(super) rotation: Mat3A,
    centre: Vec3A,
    to_view: Mat3A,
    projection: Mat4,
}

impl Camera {
    pub(super) fn framing(
        instances: &Instances<'_>,
        subject: &Subject,
        direction: Direction,
        side: usize,
    ) -> Self {
        let rotation = direction.rotation() * subject.upright;
        let radius = subject.extent.size().as_dvec3().length() / 2.0;
        let mut projection = Mat4::IDENTITY;
        if direction.has_perspective {
            projection.z_axis = Vec4::new(0.0, 0.0, 0.0, -1.0 / DISTANCE);
        } else {
            projection.z_axis = Vec4::new(0.0, 0.0, 1.0 / STRAIGHT_DEPTH, 0.0);
        }
        projection.w_axis = Vec4::new(0.0, 0.0, 1.0, 1.0);

        let mut camera = Self {
            side,
            rotation,
            centre: subject.upright.transpose() * subject.extent.middle(),
            to_view: rotation * radius.recip() as f32,
            projection,
        };
        camera.zoom_to(&camera.outline(instances, subject));
        camera
    }

    /// The box around the faces of the subject as they are projected. Backs count only if there is
    /// nothing else.
    fn outline(&self, instances: &Instances<'_>, subject: &Subject) -> Extent {
        let mut fronts = Extent::EMPTY;
        let mut backs = Extent::EMPTY;
        let mut part = 0;
        instances.for_each(|shown| {
            let is_ground = subject.is_ground(part);
            part += 1;
            if is_ground {
                return;
            }
            let is_two_sided = is_two_sided(shown);
            for triangle in shown.triangles() {
                let Some(corners) = corners(shown, triangle) else {
                    continue;
                };
                if !subject.region.contains_all(corners) {
                    continue;
                }
                let [a, b, c] = corners;
                let [a, b, c] = [self.flattened(a), self.flattened(b), self.flattened(c)];
                let signed_area = (b - a).truncate().perp_dot((c - a).truncate());
                let around = Extent::of_triangle([a, b, c]);
                if signed_area > 0.0 || (signed_area < 0.0 && is_two_sided) {
                    fronts.join(&around);
                } else {
                    backs.join(&around);
                }
            }
        });
        if fronts.is_empty() { backs } else { fronts }
    }

    #[inline]
    fn flattened(&self, point: Vec3A) -> Vec3A {
        let projected = self.project(self.view(point));
        Vec3A::from_vec4(projected / projected.w)
    }

    fn zoom_to(&mut self, outline: &Extent) {
        let side = self.side as f32;
        let size = outline.size();
        let middle = outline.middle();
        let zoom = FILL * side / size.x.max(size.y);
        let onto_canvas = Mat4::from_cols(
            Vec4::X * zoom,
            Vec4::Y * -zoom,
            Vec4::Z,
            Vec4::new(
                side / 2.0 - zoom * middle.x,
                side / 2.0 + zoom * middle.y,
                0.0,
                1.0,
            ),
        );
        self.projection = onto_canvas * self.projection;
    }

    /// A point of the scene in view space.
    #[inline]
    pub(super) fn view(&self, point: Vec3A) -> Vec3A {
        self.to_view * (point - self.centre)
    }

    /// Divided by its w, this is x and y on the canvas and the nearness, which is above 0.
    #[inline]
    pub(super) fn project(&self, in_view: Vec3A) -> Vec4 {
        self.projection * in_view.extend(1.0)
    }
}
