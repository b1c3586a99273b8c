//! Framing and lighting some geometry.

use b3dump_core::{Budget, Geometry, Image, LimitExceeded, Viewpoint};
use glam::{DMat3, DVec3, Vec3};

use super::canvas::Canvas;

/// The share of the picture that the asset fills.
const FILL: f64 = 0.92;
const YAW_DEGREES: f64 = -35.0;
const PITCH_DEGREES: f64 = 22.0;
/// Towards the light, as the camera sees it: from above its left shoulder.
const LIGHT: DVec3 = DVec3::new(-0.35, 0.6, 0.72);
/// Black would hide the shape.
const DARKEST_COLOR: f32 = 0.45;

/// A dark colour gets enough grey to stand out from the background.
fn visible(color: [f32; 3]) -> Vec3 {
    let color = Vec3::from(color.map(|channel| {
        if channel.is_nan() {
            0.0
        } else {
            channel.clamp(0.0, 1.0)
        }
    }));
    color + (DARKEST_COLOR - color.max_element()).max(0.0)
}

/// An orthographic view, or nothing if there is nothing to see.
pub(super) fn draw(
    geometry: &Geometry,
    side: usize,
    mut budget: Budget,
) -> Option<(Image, Option<LimitExceeded>)> {
    let is_plan = geometry.viewpoint == Viewpoint::Above;
    let camera = match is_plan {
        true => DMat3::from_rotation_x(90_f64.to_radians()),
        false => {
            DMat3::from_rotation_x(PITCH_DEGREES.to_radians())
                * DMat3::from_rotation_y(YAW_DEGREES.to_radians())
        }
    };
    let triangles = || {
        let surfaces = geometry
            .surfaces
            .iter()
            .filter(|surface| !surface.is_backdrop);
        surfaces
            .flat_map(|surface| {
                surface
                    .triangles
                    .iter()
                    .map(|triangle| (surface.color, *triangle))
            })
            .filter_map(|(color, triangle)| {
                let corners @ [a, b, c] = geometry
                    .corners(triangle)
                    .map(|corner| camera * Vec3::from(corner).as_dvec3());
                let normal = (b - a).cross(c - a).try_normalize()?;
                // From above, what faces down is a ceiling. From outside, both sides of a face count.
                (!is_plan || normal.z > 0.0).then_some((color, corners, normal * normal.z.signum()))
            })
    };
    let corners = triangles().flat_map(|(_, corners, _)| corners);
    let (low, high) = corners
        .map(|corner| (corner, corner))
        .reduce(|(low, high), (corner, _)| (low.min(corner), high.max(corner)))?;

    let mut canvas = Canvas::new(side);
    let (middle, extent) = (low.midpoint(high), high - low);
    let span = canvas.side() as f64;
    let scale = FILL * span / extent.x.max(extent.y).max(f64::MIN_POSITIVE);
    let place = |corner: DVec3| {
        ((corner - middle) * DVec3::new(scale, -scale, scale) + span / 2.0).as_vec3()
    };
    let drawn = triangles().try_for_each(|(color, corners, normal)| {
        let light = (0.35 + 0.65 * normal.dot(LIGHT).max(0.0)) as f32;
        let color = visible(color) * light;
        canvas.fill(corners.map(place), color, &mut budget)
    });
    Some((canvas.develop(is_plan), drawn.err()))
}
