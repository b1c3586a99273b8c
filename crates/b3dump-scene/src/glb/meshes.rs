//! Meshes.

use b3dump_core::scene::{Mesh, Primitive};

use super::buffer::{Buffer, Element, Piece};
use super::json;
use super::materials::Materials;
use super::skins;
use crate::numbers::{all_finite, all_fractions, all_unit, finite_or_zero, whole_triangles};

/// The greatest short restarts a strip, so it can't be an index.
const MOST_VERTICES_FOR_SHORTS: usize = u16::MAX as usize;

/// Which primitives of a mesh a node shows. In glTF either all of them have joints, or none.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Part {
    /// All of them, without joints.
    Whole,
    /// Those that a skin of so many joints moves.
    Skinned { joint_count: usize },
    /// Those that no skin moves.
    Rigid,
}

impl Part {
    fn has(self, primitive: &Primitive) -> bool {
        match self {
            Self::Whole => true,
            Self::Skinned { .. } => !primitive.influences.is_empty(),
            Self::Rigid => primitive.influences.is_empty(),
        }
    }
}

/// Gives nothing if the part has no triangle, as glTF has no empty meshes.
pub(super) fn mesh<'scene>(
    mesh: &'scene Mesh,
    part: Part,
    materials: &mut Materials<'scene>,
    buffer: &mut Buffer<'scene>,
) -> Option<json::Mesh<'scene>> {
    let mut primitives = Vec::new();
    for primitive in mesh.primitives.iter().filter(|each| part.has(each)) {
        let Some(indices) = indices(primitive, buffer) else {
            continue;
        };
        let mut attributes = attributes(primitive, materials, buffer);
        if let Part::Skinned { joint_count } = part {
            skins::add_influences(primitive, joint_count, &mut attributes, buffer);
        }
        primitives.push(json::Primitive {
            attributes,
            indices,
            material: primitive.material.and_then(|at| materials.index_of(at)),
            targets: targets(primitive, mesh.morph_targets.len(), buffer),
        });
    }
    if primitives.is_empty() {
        return None;
    }
    let mut weights = Vec::new();
    let mut target_names = Vec::new();
    for target in &mesh.morph_targets {
        weights.push(finite_or_zero(target.weight));
        target_names.push(target.name.as_str());
    }
    Some(json::Mesh {
        name: &mesh.name,
        primitives,
        extras: (!weights.is_empty()).then_some(json::MeshExtras { target_names }),
        weights,
    })
}

fn indices<'scene>(primitive: &'scene Primitive, buffer: &mut Buffer<'scene>) -> Option<usize> {
    let vertices = primitive.positions.len();
    let corners = whole_triangles(&primitive.triangles, vertices);
    if corners.is_empty() {
        return None;
    }
    let piece = if vertices <= MOST_VERTICES_FOR_SHORTS {
        Piece::Shorts(corners)
    } else {
        Piece::Ints(corners)
    };
    Some(buffer.add(piece, Element::INDEX))
}

fn attributes<'scene>(
    primitive: &'scene Primitive,
    materials: &Materials<'scene>,
    buffer: &mut Buffer<'scene>,
) -> json::Attributes {
    let vertices = primitive.positions.len();
    let positions = Piece::Floats(all_finite(primitive.positions.as_flattened()));
    let mut attributes = with_positions(positions, buffer);
    let mut add = |name, piece, element: Element| {
        attributes.add(name, buffer.add(piece, element.of_vertex()));
    };
    if primitive.normals.len() == vertices {
        let normals = all_unit(&primitive.normals);
        add("NORMAL", Piece::Floats(normals), Element::VEC3);
    }
    let has_texture = primitive
        .material
        .is_some_and(|at| materials.has_texture(at));
    let mut uv_sets = vec![("TEXCOORD_0", &primitive.uvs)];
    if primitive
        .material
        .is_some_and(|at| materials.has_second_uvs(at))
    {
        let is_same = primitive.mesh_uvs.is_empty();
        let own = if is_same {
            &primitive.uvs
        } else {
            &primitive.mesh_uvs
        };
        uv_sets = vec![("TEXCOORD_0", own), ("TEXCOORD_1", &primitive.uvs)];
    }
    let is_needed = has_texture || uv_sets.len() > 1;
    for (name, uvs) in uv_sets {
        if uvs.len() == vertices {
            add(
                name,
                Piece::Floats(all_finite(uvs.as_flattened())),
                Element::VEC2,
            );
        } else if is_needed {
            // glTF allows no texture without coordinates. Programs show the texture's corner then.
            add(name, Piece::Zeros(vertices * 2), Element::VEC2);
        }
    }
    if primitive.colors.len() == vertices {
        let colors = all_fractions(primitive.colors.as_flattened());
        add("COLOR_0", Piece::Floats(colors), Element::VEC4);
    }
    attributes
}

/// Every primitive of a mesh must have all its `count` morph targets.
fn targets<'scene>(
    primitive: &'scene Primitive,
    count: usize,
    buffer: &mut Buffer<'scene>,
) -> Vec<json::Attributes> {
    let vertices = primitive.positions.len();
    let mut targets = Vec::with_capacity(count);
    for target in 0..count {
        let offsets = match primitive.morph_offsets.get(target) {
            Some(offsets) if offsets.len() == vertices => {
                Piece::Floats(all_finite(offsets.as_flattened()))
            }
            _ => Piece::Zeros(vertices * 3),
        };
        targets.push(with_positions(offsets, buffer));
    }
    targets
}

fn with_positions<'scene>(piece: Piece<'scene>, buffer: &mut Buffer<'scene>) -> json::Attributes {
    let mut attributes = json::Attributes::default();
    let accessor = buffer.add_with_bounds::<3>(piece, Element::VEC3.of_vertex());
    attributes.add("POSITION", accessor);
    attributes
}
