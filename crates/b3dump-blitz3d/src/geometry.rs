//! The meshes at rest, as triangles in world space.

use b3dump_core::scalar::floats;
use b3dump_core::{Axes, Geometry, Surface, Viewpoint};
use glam::{Affine3A, Quat, Vec4};

use crate::records::Transform;
use crate::{Content, Model, Vertex};

pub(crate) fn of(model: &Model<'_>) -> Geometry {
    let (source, brushes) = (model.source, model.brushes().collect::<Vec<_>>());
    let budget = model.options.limits.geometry_budget(source.bytes().len());
    Geometry::build(
        Axes::LeftHandedYUp,
        Viewpoint::Outside,
        budget,
        |geometry| {
            let mut nodes: Vec<(usize, &[u8], Affine3A)> = Vec::new();
            let (mut first, mut mesh_brush) = (0, -1);
            for (depth, content) in model
                .chunks()
                .filter_map(|chunk| Some((chunk.depth(), chunk.content()?)))
            {
                nodes.truncate(nodes.partition_point(|(above, ..)| *above < depth));
                let (_, name, world) = nodes.last().copied().unwrap_or_default();
                match content {
                    Content::Node { name, transform } => {
                        nodes.push((depth, name, world * matrix(transform)))
                    }
                    Content::Mesh { brush_id } => {
                        (first, mesh_brush) = (geometry.positions.len() as u32, brush_id.get())
                    }
                    Content::Vertices(vertices) => {
                        let place = |vertex: Vertex<'_>| {
                            (
                                world
                                    .transform_point3(floats(vertex.position).into())
                                    .into(),
                                uv(&vertex),
                            )
                        };
                        geometry.add_vertices(vertices.iter().map(place))?;
                    }
                    Content::Triangles {
                        brush_id,
                        triangles,
                    } => {
                        let brush = [brush_id.get(), mesh_brush]
                            .into_iter()
                            .find_map(|id| brushes.get(usize::try_from(id).ok()?));
                        let colour = brush.map_or(Surface::PLAIN, |brush| {
                            floats(&[
                                brush.settings.red,
                                brush.settings.green,
                                brush.settings.blue,
                            ])
                        });
                        geometry.begin(Surface::new(
                            source.quoted(name),
                            source.quoted(brush.map_or(&[], |brush| brush.name)),
                            colour,
                        ))?;
                        for triangle in triangles {
                            let [a, b, c] = triangle.vertex_id.map(|id| id.get().cast_unsigned());
                            geometry.add_triangle(first, [a, c, b])?;
                        }
                    }
                    _ => {}
                }
            }
            Ok(())
        },
    )
}

/// Blitz3D's quaternions turn the other way than is usual.
fn matrix(transform: &Transform) -> Affine3A {
    let [w, x, y, z] = floats(&transform.rotation);
    let rotation = Vec4::new(x, y, z, -w)
        .try_normalize()
        .map(Quat::from_vec4)
        .unwrap_or_default();
    Affine3A::from_scale_rotation_translation(
        floats(&transform.scale).into(),
        rotation,
        floats(&transform.position).into(),
    )
}

/// The file's v goes down.
fn uv(vertex: &Vertex<'_>) -> [f32; 2] {
    vertex
        .tex_coords
        .first_chunk()
        .map(floats)
        .map_or([0.0; 2], |[u, v]| [u, 1.0 - v])
}
