//! The triangles of one instance, from the scene onto the canvas.

use b3dump_core::scene::Shown;
use b3dump_core::{Budget, LimitExceeded};
use glam::{Vec3A, Vec4};

use super::camera::Camera;
use super::canvas::Canvas;
use super::clip::{Corner, Frustum};
use super::instances::corners;
use super::outline::Outline;
use super::paint::{Paint, Varying};
use super::raster::Triangle;

/// The steps that cutting a triangle takes.
const CLIPPING_COST: usize = 32;
/// A normal that lies along its face or points behind it is not used. Some exporters give all the
/// vertices the same one.
const LEAST_AGREEMENT: f32 = 0.05;

pub(super) struct Assembly<'work, 'images> {
    camera: &'work Camera,
    frustum: Frustum,
    paint: Paint<'images>,
    canvas: &'work mut Canvas<'images>,
    budget: &'work mut Budget,
}

impl<'work, 'images> Assembly<'work, 'images> {
    pub(super) fn new(
        camera: &'work Camera,
        paint: Paint<'images>,
        canvas: &'work mut Canvas<'images>,
        budget: &'work mut Budget,
    ) -> Self {
        Self {
            camera,
            frustum: Frustum::new(camera.side),
            paint,
            canvas,
            budget,
        }
    }

    pub(super) fn add(&mut self, shown: &Shown<'_>) -> Result<(), LimitExceeded> {
        for vertices in shown.triangles() {
            let Some(corners) = corners(shown, vertices) else {
                continue;
            };
            let in_view = corners.map(|corner| self.camera.view(corner));
            let projected = in_view.map(|corner| self.camera.project(corner));
            let [first, second, third] = projected.map(|corner| self.frustum.outside(corner));
            if first & second & third != 0 {
                continue;
            }
            if first | second | third != 0 {
                self.add_clipped(projected, self.varyings(shown, vertices, in_view))?;
            } else if let Some(outline) = Outline::new(projected, self.paint.is_two_sided) {
                // Most triangles of a dense mesh have no outline, and never get this far.
                self.add_whole(outline, self.varyings(shown, vertices, in_view))?;
            }
        }
        Ok(())
    }

    fn varyings(&self, shown: &Shown<'_>, vertices: [u32; 3], in_view: [Vec3A; 3]) -> [Varying; 3] {
        let primitive = shown.primitive;
        let [first, second, third] = in_view;
        let flat_normal = (second - first).cross(third - first).normalize_or_zero();
        vertices.map(|vertex| {
            let vertex = vertex as usize;
            let [u, v] = primitive.uvs.get(vertex).copied().unwrap_or_default();
            let [light_u, light_v] = primitive
                .lightmap_uvs
                .get(vertex)
                .copied()
                .unwrap_or_default();
            let mut color = Vec4::from(self.paint.color);
            if let Some(own) = primitive.colors.get(vertex) {
                color *= Vec4::from(*own);
            }
            let mut normal = flat_normal;
            if let Some(own) = shown.normals.get(vertex) {
                let own = self.camera.rotation * Vec3A::from(*own);
                if own.dot(flat_normal) > LEAST_AGREEMENT {
                    normal = own;
                }
            }
            Varying {
                uvs: Vec4::new(u, v, light_u, light_v),
                color,
                normal,
            }
        })
    }

    fn add_clipped(
        &mut self,
        projected: [Vec4; 3],
        varyings: [Varying; 3],
    ) -> Result<(), LimitExceeded> {
        self.budget.spend(CLIPPING_COST)?;
        let corner = |projected, varying| Corner { projected, varying };
        let [a, b, c] = projected;
        let [at_a, at_b, at_c] = varyings;
        let polygon = self
            .frustum
            .clip([corner(a, at_a), corner(b, at_b), corner(c, at_c)]);
        let Some((first, rest)) = polygon.split_first() else {
            return Ok(());
        };
        for [second, third] in rest.array_windows() {
            let fan = [first, second, third];
            if let Some(outline) = Outline::new(fan.map(|it| it.projected), self.paint.is_two_sided)
            {
                self.add_whole(outline, fan.map(|it| it.varying))?;
            }
        }
        Ok(())
    }

    fn add_whole(
        &mut self,
        outline: Outline,
        mut varyings: [Varying; 3],
    ) -> Result<(), LimitExceeded> {
        let cost = outline.cost(self.camera.side);
        if outline.shows_back() {
            for varying in &mut varyings {
                varying.normal = -varying.normal;
            }
        }
        self.canvas.add(Triangle {
            outline,
            varyings,
            paint: self.paint,
        });
        // Paying afterwards leaves a picture, however small the budget is.
        self.budget.spend(cost)
    }
}
