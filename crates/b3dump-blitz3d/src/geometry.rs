//! The meshes at rest, as triangles in world space.

use b3dump_core::scalar::floats;
use b3dump_core::{Axes, Geometry, LimitExceeded, Source, Surface, Viewpoint};
use glam::{Affine3A, Quat, Vec4};

use crate::brushes::Brush;
use crate::chunk::Content;
use crate::file::Model;
use crate::records::{NO_BRUSH, Transform, Triangle};
use crate::vertices::{Vertex, Vertices};

/// A node that the walk is within.
#[derive(Clone, Copy)]
struct OpenNode<'data> {
    /// The depth of its chunk.
    depth: usize,
    name: &'data [u8],
    /// From the node's own space to the world.
    to_world: Affine3A,
}

/// Stands in for the parent of chunks that are within no node.
const NO_NODE: OpenNode<'static> = OpenNode {
    depth: 0,
    name: b"",
    to_world: Affine3A::IDENTITY,
};

pub(crate) fn of(model: &Model<'_>) -> Geometry {
    let file_size = model.source.bytes().len();
    let budget = model.options.limits.geometry_budget(file_size);
    Geometry::build(
        Axes::LeftHandedYUp,
        Viewpoint::Outside,
        budget,
        |geometry| add_meshes(geometry, model),
    )
}

fn add_meshes(geometry: &mut Geometry, model: &Model<'_>) -> Result<(), LimitExceeded> {
    let brushes: Vec<Brush<'_>> = model.brushes().collect();
    let mut open_nodes: Vec<OpenNode<'_>> = Vec::new();
    // These two describe the mesh that was read last.
    let mut first_vertex = 0;
    let mut mesh_brush = NO_BRUSH;

    for chunk in model.chunks() {
        let Some(content) = chunk.content() else {
            continue;
        };
        // Nodes as deep as this chunk, or deeper, have ended.
        let still_open = open_nodes.partition_point(|node| node.depth < chunk.depth());
        open_nodes.truncate(still_open);
        let parent = open_nodes.last().copied().unwrap_or(NO_NODE);

        match content {
            Content::Node { name, transform } => open_nodes.push(OpenNode {
                depth: chunk.depth(),
                name,
                to_world: parent.to_world * matrix(transform),
            }),
            Content::Mesh { brush_id } => {
                first_vertex = geometry.positions.len() as u32;
                mesh_brush = brush_id.get();
            }
            Content::Vertices(vertices) => add_vertices(geometry, vertices, parent.to_world)?,
            Content::Triangles {
                brush_id,
                triangles,
            } => {
                // Triangles without a brush of their own have that of their mesh.
                let own_brush = brush_at(&brushes, brush_id.get());
                let brush = own_brush.or(brush_at(&brushes, mesh_brush));
                geometry.begin(surface(model.source, parent.name, brush))?;
                add_triangles(geometry, triangles, first_vertex)?;
            }
            _ => {}
        }
    }
    Ok(())
}

fn add_vertices(
    geometry: &mut Geometry,
    vertices: Vertices<'_>,
    to_world: Affine3A,
) -> Result<(), LimitExceeded> {
    let placed = vertices.iter().map(|vertex| {
        let position = to_world.transform_point3(floats(vertex.position).into());
        (position.into(), uv(&vertex))
    });
    geometry.add_vertices(placed)?;
    Ok(())
}

fn add_triangles(
    geometry: &mut Geometry,
    triangles: &[Triangle],
    first_vertex: u32,
) -> Result<(), LimitExceeded> {
    for triangle in triangles {
        // A negative index becomes a huge one, and the triangle is left out.
        let [a, b, c] = triangle.vertex_id.map(|id| id.get().cast_unsigned());
        // The file's front faces are clockwise, and a `Geometry`'s are counter-clockwise.
        geometry.add_triangle(first_vertex, [a, c, b])?;
    }
    Ok(())
}

fn brush_at<'data>(brushes: &[Brush<'data>], id: i32) -> Option<Brush<'data>> {
    let index = usize::try_from(id).ok()?;
    brushes.get(index).copied()
}

fn surface(source: Source<'_>, node_name: &[u8], brush: Option<Brush<'_>>) -> Surface {
    let object = source.quoted(node_name);
    let Some(Brush { name, settings, .. }) = brush else {
        return Surface::new(object, "", Surface::PLAIN);
    };
    let colour = floats(&[settings.red, settings.green, settings.blue]);
    Surface::new(object, source.quoted(name), colour)
}

/// The transform from a node's own space to its parent's.
fn matrix(transform: &Transform) -> Affine3A {
    let [w, x, y, z] = floats(&transform.rotation);
    // Blitz3D's quaternions turn the opposite way to glam's, and negating w reverses a turn.
    let rotation = match Vec4::new(x, y, z, -w).try_normalize() {
        Some(unit) => Quat::from_vec4(unit),
        None => Quat::IDENTITY,
    };
    let scale = floats(&transform.scale).into();
    let position = floats(&transform.position).into();
    Affine3A::from_scale_rotation_translation(scale, rotation, position)
}

/// The first two texture coordinates of a vertex, or zeros if it has fewer.
fn uv(vertex: &Vertex<'_>) -> [f32; 2] {
    match vertex.tex_coords {
        // The file's v goes down, and a `Geometry`'s goes up.
        [u, v, ..] => [u.get(), 1.0 - v.get()],
        _ => [0.0; 2],
    }
}
