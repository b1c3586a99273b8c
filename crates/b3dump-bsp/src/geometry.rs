//! What a map draws, as triangles in world space.

use b3dump_core::scalar::floats;
use b3dump_core::{Axes, Geometry, LimitExceeded, Surface, Viewpoint};
use foldhash::HashMap;
use glam::Vec3;

use crate::entities::model_number;
use crate::file::{at, run};
use crate::records::{Face, Texture};
use crate::{Map, flags};

const PATCH_STEPS: usize = 4;

pub(crate) fn of(map: &Map<'_>) -> Geometry {
    let origins: HashMap<usize, [f32; 3]> = map
        .entities()
        .filter_map(|entity| {
            Some((
                model_number(entity.get("model")?)?,
                entity.vector("origin")?,
            ))
        })
        .collect();
    let (faces, budget) = (
        map.faces(),
        map.options.limits.geometry_budget(map.source.bytes().len()),
    );
    Geometry::build(Axes::RightHandedZUp, Viewpoint::Above, budget, |geometry| {
        for (number, model) in map.models().iter().enumerate() {
            let owned = run(model.face, model.n_faces, faces.len()).unwrap_or_default();
            geometry.spend(owned.len())?;
            let mut owned: Vec<Face> = owned.filter_map(|index| faces.get(index)).collect();
            owned.sort_by_key(|face| face.texture);
            let object = if number == 0 {
                "world".to_owned()
            } else {
                format!("model{number}")
            };
            let origin = origins.get(&number).copied().unwrap_or_default().into();
            for alike in owned.chunk_by(|a, b| a.texture == b.texture) {
                let texture = alike
                    .first()
                    .and_then(|face| at(map.textures(), face.texture));
                if !texture.is_some_and(|texture| map.has_flag(texture, "nodraw")) {
                    geometry.begin(surface(map, &object, texture))?;
                    alike
                        .iter()
                        .try_for_each(|face| add_face(geometry, map, face, origin))?;
                }
            }
        }
        Ok(())
    })
}

fn add_face(
    geometry: &mut Geometry,
    map: &Map<'_>,
    face: &Face,
    origin: Vec3,
) -> Result<(), LimitExceeded> {
    let (mesh, vertices) = (map.triangulate(face, PATCH_STEPS), map.vertices());
    // Corners that are out of range cost time too.
    let corners = run(face.meshvert, face.n_meshverts, map.mesh_verts().len()).unwrap_or_default();
    geometry.spend((corners.len() / 3).saturating_sub(mesh.triangles.len()))?;
    let is_foliage = face.kind == flags::FOLIAGE;
    let stored = run(face.vertex, face.n_vertexes, vertices.len())
        .filter(|_| is_foliage)
        .unwrap_or_default();
    geometry.spend(stored.len())?;
    let instances = stored
        .skip(mesh.vertices.len())
        .filter_map(|index| Some(floats(&vertices.get(index)?.position)));
    for instance in instances.chain((!is_foliage).then_some([0.0; 3])) {
        let first = geometry.add_vertices(mesh.vertices.iter().map(|vertex| {
            let [u, v] = floats(&vertex.texcoord[0]);
            (
                (origin + Vec3::from(instance) + Vec3::from(floats(&vertex.position))).into(),
                [u, 1.0 - v],
            )
        }))?;
        mesh.triangles
            .iter()
            .try_for_each(|&[a, b, c]| geometry.add_triangle(first, [a, c, b]))?;
    }
    Ok(())
}

fn surface(map: &Map<'_>, object: &str, texture: Option<&Texture>) -> Surface {
    let name = texture.map_or(&[][..], |texture| texture.name.bytes());
    let is = |flag| texture.is_some_and(|texture| map.has_flag(texture, flag));
    let liquids = [
        ("lava", [0.95, 0.4, 0.1]),
        ("slime", [0.45, 0.75, 0.2]),
        ("water", [0.3, 0.55, 0.85]),
    ];
    let colour = liquids
        .into_iter()
        .find(|(flag, _)| is(flag))
        .map_or_else(|| tint(name), |(_, colour)| colour);
    let mut surface = Surface::new(object, map.source.text(name), colour);
    surface.is_backdrop = is("sky") || is("fog");
    surface
}

/// A map has no colours of its own, so each texture name gets a muted one.
fn tint(name: &[u8]) -> [f32; 3] {
    let hash = name.iter().fold(0_u32, |hash, byte| {
        (hash ^ u32::from(*byte)).wrapping_mul(0x9E37_79B1)
    });
    let [grey, red, green, blue] = hash.to_be_bytes().map(|byte| f32::from(byte) / 255.0);
    [red, green, blue].map(|channel| 0.55 + 0.25 * grey + 0.15 * channel)
}
