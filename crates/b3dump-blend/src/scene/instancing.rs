//! What an object shows besides itself: a collection, or its children on its vertices or faces.

use glam::{Mat3, Mat4, Vec3};

use super::ids::Id;
use super::omissions::{OB_EMPTY, OB_MESH};
use super::placement::{face_rotation, parent_of, stored_matrix};
use super::polygons::Polygons;

// Bits of `Object.transflag`.
const ON_FRAMES: i64 = 1 << 3;
const ON_VERTICES: i64 = 1 << 4;
const ALONG_NORMALS: i64 = 1 << 5;
const COLLECTION: i64 = 1 << 8;
const ON_FACES: i64 = 1 << 9;
const SIZED_BY_FACES: i64 = 1 << 10;
const ON_PARTICLES: i64 = 1 << 11;

/// `Object.duplicator_visibility_flag`: the instancer itself is shown in the viewport.
const SHOWS_INSTANCER: i64 = 1;

const FIRST_WITHOUT_FRAME_INSTANCES: u32 = 280;

#[derive(Clone, Copy)]
pub(super) enum Instancing<'a> {
    None,
    Collection(Id<'a>),
    /// Of its children and theirs, at each [`Spot`].
    OnMesh,
    /// A kind that is not evaluated, as it is named to the user.
    Other(&'static str),
}

/// A vertex or a face that gets an instance.
pub(super) struct Spot {
    /// In the space of the mesh.
    location: Vec3,
    /// How a face turns and scales what is on it.
    shape: Option<Mat3>,
}

impl<'a> Instancing<'a> {
    pub(super) fn of(object: Id<'a>) -> Self {
        let flags = object.data.int("transflag").unwrap_or(0);
        let has = |bits| flags & bits != 0;
        let kind = object.data.int("type").unwrap_or(OB_EMPTY);
        if has(ON_FRAMES) && object.version() < FIRST_WITHOUT_FRAME_INSTANCES {
            Self::Other("instances:frames")
        } else if has(ON_PARTICLES) {
            // The particle system's modifier names it.
            Self::None
        } else if kind == OB_EMPTY {
            let collection = has(COLLECTION).then(|| object.follow(object.data, "dup_group"));
            collection.flatten().map_or(Self::None, Self::Collection)
        } else if kind == OB_MESH && has(ON_VERTICES | ON_FACES) {
            Self::OnMesh
        } else if has(ON_VERTICES) && object.data.short_text("data.family").is_some() {
            Self::Other("instances:verts")
        } else {
            Self::None
        }
    }
}

/// Whether an object's own faces are shown. Those of an instancer or an emitter can be turned off.
pub(super) fn shows_itself(object: Id<'_>) -> bool {
    let any = ON_VERTICES | ON_FACES | ON_PARTICLES;
    let instances =
        object.data.has_bits("transflag", any) || object.data.has_pointer("particlesystem.first");
    let flags = object.data.int("duplicator_visibility_flag");
    !instances || flags.is_none_or(|flags| flags & SHOWS_INSTANCER != 0)
}

/// Whether its parent instances it. Within an instanced collection it is then shown only so.
pub(super) fn is_instanced_by_parent(object: Id<'_>) -> bool {
    let parent = parent_of(object);
    parent.is_some_and(|parent| parent.data.has_bits("transflag", ON_VERTICES | ON_FACES))
}

/// Whether the instances should also be turned along the normals of vertices, which we don't do.
pub(super) fn turns_along_normals(instancer: Id<'_>) -> bool {
    let has = |bits| instancer.data.has_bits("transflag", bits);
    has(ON_VERTICES) && has(ALONG_NORMALS)
}

/// Where the instances go, on the evaluated mesh of `instancer`.
pub(super) fn spots(instancer: Id<'_>, mesh: &Polygons) -> Vec<Spot> {
    let mut positions = mesh.positions.clone();
    for key in &mesh.shape_keys {
        for (position, offset) in positions.iter_mut().zip(&key.offsets) {
            *position += key.value * offset;
        }
    }
    if instancer.data.has_bits("transflag", ON_VERTICES) {
        let on_vertex = |location| Spot {
            location,
            shape: None,
        };
        return positions.into_iter().map(on_vertex).collect();
    }

    let factor = instancer.data.float("dupfacesca").unwrap_or(1.0) as f32;
    let factor = instancer
        .data
        .has_bits("transflag", SIZED_BY_FACES)
        .then_some(factor);
    let mut spots = Vec::new();
    for face in mesh.faces() {
        let vertices = mesh.corner_vertices.get(face).unwrap_or_default().iter();
        let corners = vertices.filter_map(|vertex| positions.get(*vertex as usize).copied());
        spots.extend(on_face(&corners.collect::<Vec<_>>(), factor));
    }
    spots
}

/// With a `factor`, the instance grows with the face.
fn on_face(corners: &[Vec3], factor: Option<f32>) -> Option<Spot> {
    let [first, second] = *corners.first_chunk()?;
    let mut twice_area = Vec3::ZERO;
    for [from, to] in corners.array_windows() {
        twice_area += (from - first).cross(to - first);
    }
    let scale = factor.map_or(1.0, |factor| factor * (twice_area.length() / 2.0).sqrt());
    Some(Spot {
        location: corners.iter().sum::<Vec3>() / corners.len() as f32,
        shape: Some(face_rotation(twice_area, second - first) * scale),
    })
}

impl Spot {
    /// The world matrix of the instance of `child`, given those of the two objects.
    pub(super) fn world(&self, instancer_world: Mat4, child: Id<'_>, child_world: Mat4) -> Mat4 {
        let offset = Mat4::from_translation(instancer_world.transform_vector3(self.location));
        let Some(shape) = self.shape else {
            return offset * child_world;
        };
        let inverse = stored_matrix(child.data, "parentinv").unwrap_or(Mat4::IDENTITY);
        offset * child_world * Mat4::from_mat3(Mat3::from_mat4(inverse) * shape)
    }
}
