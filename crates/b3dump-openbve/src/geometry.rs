//! The mesh as triangles.

use b3dump_core::units::shortened;
use b3dump_core::{Axes, Geometry, Surface, Viewpoint};

use crate::Object;

pub(crate) fn of(object: &Object<'_>) -> Geometry {
    let (mesh, budget) = (
        object.mesh(),
        object.limits.geometry_budget(object.stored.len()),
    );
    Geometry::build(
        Axes::LeftHandedYUp,
        Viewpoint::Outside,
        budget,
        |geometry| {
            // The file's v goes down.
            let vertices = mesh.vertices().iter().map(|vertex| {
                (
                    vertex.position.map(|axis| axis as f32),
                    [vertex.uv[0], 1.0 - vertex.uv[1]],
                )
            });
            geometry.add_vertices(vertices)?;
            for (index, section) in mesh.sections().iter().enumerate() {
                let texture = shortened(
                    section
                        .material
                        .daytime_texture
                        .as_deref()
                        .unwrap_or_default(),
                    100,
                );
                for alike in mesh
                    .faces()
                    .get(section.faces.clone())
                    .unwrap_or_default()
                    .chunk_by(|a, b| a.color == b.color)
                {
                    let [red, green, blue, _] = alike.first().map_or([0; 4], |face| face.color);
                    let colour = [red, green, blue].map(|channel| f32::from(channel) / 255.0);
                    geometry.begin(Surface::new(
                        format_args!("section{index}"),
                        &texture,
                        colour,
                    ))?;
                    for face in alike {
                        let Some((first, rest)) = mesh
                            .corners
                            .get(face.corners.clone())
                            .and_then(<[_]>::split_first)
                        else {
                            continue;
                        };
                        for [second, third] in rest.array_windows() {
                            geometry.add_triangle(
                                0,
                                [first, third, second].map(|corner| corner.vertex as u32),
                            )?;
                        }
                    }
                }
            }
            Ok(())
        },
    )
}
