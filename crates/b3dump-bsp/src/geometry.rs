//! What a map draws, as triangles in world space.

use b3dump_core::scalar::floats;
use b3dump_core::{Axes, Geometry, LimitExceeded, Surface, Viewpoint};
use foldhash::HashMap;
use glam::Vec3;

use crate::entities::model_number;
use crate::file::Map;
use crate::flags::FOLIAGE;
use crate::records::{Face, Model, Texture};
use crate::stored::{at, run, run_of, vector};
use crate::triangles::FaceMesh;

/// Quads along each piece of a patch.
const PATCH_STEPS: usize = 4;

const LAVA_COLOUR: [f32; 3] = [0.95, 0.4, 0.1];
const SLIME_COLOUR: [f32; 3] = [0.45, 0.75, 0.2];
const WATER_COLOUR: [f32; 3] = [0.3, 0.55, 0.85];

pub(crate) fn of(map: &Map<'_>) -> Geometry {
    let budget = map.options.limits.geometry_budget(map.source.bytes().len());
    Geometry::build(Axes::RightHandedZUp, Viewpoint::Above, budget, |geometry| {
        add_models(geometry, map)
    })
}

fn add_models(geometry: &mut Geometry, map: &Map<'_>) -> Result<(), LimitExceeded> {
    let origins = model_origins(map);
    for (number, model) in map.models().iter().enumerate() {
        let name = match number {
            0 => "world".to_owned(),
            _ => format!("model{number}"),
        };
        let origin = origins.get(&number).copied().unwrap_or(Vec3::ZERO);
        add_model(geometry, map, model, &name, origin)?;
    }
    Ok(())
}

/// A model that turns, such as a fan, is stored around (0, 0, 0). Its entity says where it stands.
fn model_origins(map: &Map<'_>) -> HashMap<usize, Vec3> {
    let mut origins = HashMap::default();
    for entity in map.entities() {
        if let Some(number) = entity.get("model").and_then(model_number)
            && let Some(origin) = entity.vector("origin")
        {
            origins.insert(number, Vec3::from(origin));
        }
    }
    origins
}

/// Adds one surface for each texture that the model's faces have.
fn add_model(
    geometry: &mut Geometry,
    map: &Map<'_>,
    model: &Model,
    name: &str,
    origin: Vec3,
) -> Result<(), LimitExceeded> {
    let all_faces = map.faces();
    let indices = run(model.face, model.n_faces, all_faces.len()).unwrap_or_default();
    geometry.spend(indices.len())?;
    let mut faces: Vec<Face> = indices.filter_map(|index| all_faces.get(index)).collect();
    faces.sort_by_key(|face| face.texture);

    for group in faces.chunk_by(|a, b| a.texture == b.texture) {
        let Some(first) = group.first() else { continue };
        let texture = at(map.textures(), first.texture);
        if has_flag(map, texture, "nodraw") {
            continue;
        }
        geometry.begin(surface(map, name, texture))?;
        for face in group {
            add_face(geometry, map, face, origin)?;
        }
    }
    Ok(())
}

fn add_face(
    geometry: &mut Geometry,
    map: &Map<'_>,
    face: &Face,
    origin: Vec3,
) -> Result<(), LimitExceeded> {
    let mesh = map.triangulate(face, PATCH_STEPS);
    // Triangles that were left out for a bad corner cost time too.
    let corners = run_of(map.mesh_verts(), face.meshvert, face.n_meshverts).unwrap_or_default();
    let left_out = (corners.len() / 3).saturating_sub(mesh.triangles.len());
    geometry.spend(left_out)?;
    if face.kind != FOLIAGE {
        return add_mesh(geometry, &mesh, origin, Vec3::ZERO);
    }

    // Foliage stores its mesh once, then one more vertex for each place where it stands.
    let vertices = map.vertices();
    let indices = run(face.vertex, face.n_vertexes, vertices.len()).unwrap_or_default();
    geometry.spend(indices.len())?;
    for index in indices.skip(mesh.vertices.len()) {
        if let Some(instance) = vertices.get(index) {
            add_mesh(geometry, &mesh, origin, vector(&instance.position))?;
        }
    }
    Ok(())
}

/// Adds `mesh`, moved by `offset` within a model that stands at `origin`.
fn add_mesh(
    geometry: &mut Geometry,
    mesh: &FaceMesh,
    origin: Vec3,
    offset: Vec3,
) -> Result<(), LimitExceeded> {
    let vertices = mesh.vertices.iter().map(|vertex| {
        let position = origin + offset + vector(&vertex.position);
        let [u, v] = floats(&vertex.texcoord[0]);
        // A map's `v` runs down the image, and a `Geometry`'s runs up.
        (position.into(), [u, 1.0 - v])
    });
    let first = geometry.add_vertices(vertices)?;
    for &[a, b, c] in &mesh.triangles {
        // A map's front faces are clockwise, and a `Geometry`'s are not.
        geometry.add_triangle(first, [a, c, b])?;
    }
    Ok(())
}

/// A face whose texture index is out of range has no texture, and so no flags.
fn has_flag(map: &Map<'_>, texture: Option<&Texture>, flag: &str) -> bool {
    texture.is_some_and(|texture| map.has_flag(texture, flag))
}

fn surface(map: &Map<'_>, object: &str, texture: Option<&Texture>) -> Surface {
    let name = match texture {
        Some(texture) => texture.name.bytes(),
        None => b"",
    };
    let colour = if has_flag(map, texture, "lava") {
        LAVA_COLOUR
    } else if has_flag(map, texture, "slime") {
        SLIME_COLOUR
    } else if has_flag(map, texture, "water") {
        WATER_COLOUR
    } else {
        tint(name)
    };
    let mut surface = Surface::new(object, map.source.text(name), colour);
    surface.is_backdrop = has_flag(map, texture, "sky") || has_flag(map, texture, "fog");
    surface
}

/// A map has no colours of its own, so each texture name gets a muted one from its hash.
fn tint(name: &[u8]) -> [f32; 3] {
    /// A prime near 2³² over the golden ratio, which spreads similar names far apart.
    const MULTIPLIER: u32 = 0x9E37_79B1;
    const DARKEST: f32 = 0.55;
    const GREY_RANGE: f32 = 0.25;
    const HUE_RANGE: f32 = 0.15;

    let mut hash = 0_u32;
    for byte in name {
        hash = (hash ^ u32::from(*byte)).wrapping_mul(MULTIPLIER);
    }
    let [grey, hue @ ..] = hash.to_be_bytes();
    let brightness = DARKEST + GREY_RANGE * fraction(grey);
    hue.map(|channel| brightness + HUE_RANGE * fraction(channel))
}

fn fraction(byte: u8) -> f32 {
    f32::from(byte) / f32::from(u8::MAX)
}
