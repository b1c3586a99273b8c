//! The UV Project modifier.

use glam::{Mat4, Vec2, Vec3};

use crate::data::Instance;
use crate::scene::ids::Id;
use crate::scene::modifiers::copies::inverse_of;
use crate::scene::modifiers::fields;
use crate::scene::normals::face_normals;
use crate::scene::polygons::Polygons;

const MOST_PROJECTORS: usize = 10;
// Values of `Camera.type` and `Camera.sensor_fit`.
const ORTHOGRAPHIC: i64 = 1;
const PANORAMIC: i64 = 2;
const FIT_WIDTH: i64 = 1;
const FIT_HEIGHT: i64 = 2;
/// The width of every camera's sensor before it could be set, in millimetres.
const OLD_SENSOR: f64 = 32.0;

#[derive(Clone, Debug, PartialEq)]
pub(in crate::scene::modifiers) struct Project {
    projectors: Vec<Projector>,
}

#[derive(Clone, Debug, PartialEq)]
struct Projector {
    from_mesh: Mat4,
    /// Its Z axis in the world. Blender compares that with normals in the mesh's own space.
    facing: Vec3,
    has_perspective: bool,
    /// From a place in its view to a UV.
    scale: Vec2,
    offset: Vec2,
}

impl Project {
    /// None if it projects from a panoramic camera.
    pub(in crate::scene::modifiers) fn read<'a>(
        object: Id<'a>,
        modifier: Instance<'a>,
        world_of: &mut dyn FnMut(Id<'a>) -> Mat4,
    ) -> Option<Self> {
        let header = modifier.scope.header;
        let count = usize::try_from(modifier.int("num_projectors").unwrap_or(0)).unwrap_or(0);
        let stored = modifier.scope.slice(modifier.span_of("projectors"));
        let mut projectors = Vec::new();
        for pointer in stored
            .chunks_exact(header.pointer_size)
            .take(count.min(MOST_PROJECTORS))
        {
            let Some(other) = object
                .at(header.endian.unsigned(pointer))
                .filter(|id| id.is("Object"))
            else {
                continue;
            };
            let world = world_of(other);
            let mut projector = Projector {
                from_mesh: inverse_of(world) * world_of(object),
                facing: world.z_axis.truncate(),
                has_perspective: false,
                scale: Vec2::splat(0.5),
                offset: Vec2::splat(0.5),
            };
            if let Some(camera) = other
                .follow(other.data, "data")
                .filter(|id| id.is("Camera"))
            {
                if camera.data.int("type") == Some(PANORAMIC) {
                    return None;
                }
                projector.look_through(camera.data, modifier);
            }
            projectors.push(projector);
        }
        Some(Self { projectors })
    }

    /// Each face gets the projector that it faces most.
    pub(in crate::scene::modifiers) fn apply(&self, mesh: &mut Polygons) {
        let mut uvs = Vec::with_capacity(mesh.corner_vertices.len());
        for (face, normal) in mesh.faces().zip(face_normals(mesh)) {
            let away = |projector: &Projector| -projector.facing.dot(normal);
            let Some(projector) = self
                .projectors
                .iter()
                .min_by(|a, b| away(a).total_cmp(&away(b)))
            else {
                return;
            };
            uvs.extend(face.map(|corner| projector.uv(mesh.corner_position(corner))));
        }
        mesh.uvs = uvs;
    }
}

impl Projector {
    fn look_through(&mut self, camera: Instance<'_>, modifier: Instance<'_>) {
        let or_one = |field: &str| match fields::number(modifier, field) {
            0.0 => 1.0,
            number => number,
        };
        let height = or_one("aspecty") / or_one("aspectx");
        let fit = camera.int("sensor_fit");
        let fits_height = fit == Some(FIT_HEIGHT) || (fit != Some(FIT_WIDTH) && height > 1.0);
        // The side of the picture that the sensor spans, in widths and in heights.
        let span = if fits_height {
            Vec2::new(height, 1.0)
        } else {
            Vec2::new(1.0, 1.0 / height)
        };

        self.has_perspective = camera.int("type") != Some(ORTHOGRAPHIC);
        let view = if self.has_perspective {
            let side = if fit == Some(FIT_HEIGHT) {
                "sensor_y"
            } else {
                "sensor_x"
            };
            camera.float(side).unwrap_or(OLD_SENSOR) as f32 / fields::number(camera, "lens")
        } else {
            fields::number(camera, "ortho_scale")
        };
        let shift = Vec2::new(
            fields::number(camera, "shiftx"),
            fields::number(camera, "shifty"),
        );
        self.scale = span / (view * Vec2::new(or_one("scalex"), or_one("scaley")));
        self.offset = 0.5 - shift * span;
    }

    fn uv(&self, position: Vec3) -> Vec2 {
        let seen = self.from_mesh.transform_point3(position);
        let depth = if self.has_perspective {
            seen.z.abs().max(f32::EPSILON)
        } else {
            1.0
        };
        seen.truncate() / depth * self.scale + self.offset
    }
}
