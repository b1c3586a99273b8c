//! The mesh as triangles.

use b3dump_core::units::shortened;
use b3dump_core::{Axes, Geometry, LimitExceeded, Surface, Viewpoint};

use crate::file::Object;
use crate::mesh::{Corner, Face, Mesh, MeshSection};

/// Characters of a texture's path that a surface keeps.
const LONGEST_PATH: usize = 100;

pub(crate) fn of(object: &Object<'_>) -> Geometry {
    let budget = object.limits.geometry_budget(object.stored.len());
    Geometry::build(
        Axes::LeftHandedYUp,
        Viewpoint::Outside,
        budget,
        |geometry| add_mesh(geometry, object.mesh()),
    )
}

fn add_mesh(geometry: &mut Geometry, mesh: &Mesh) -> Result<(), LimitExceeded> {
    geometry.add_vertices(mesh.vertices().iter().map(|vertex| {
        let position = vertex.position.map(|axis| axis as f32);
        // The file's v goes down, and the geometry's goes up.
        let [u, v] = vertex.uv;
        (position, [u, 1.0 - v])
    }))?;
    for (index, section) in mesh.sections().iter().enumerate() {
        add_section(geometry, mesh, index, section)?;
    }
    Ok(())
}

fn add_section(
    geometry: &mut Geometry,
    mesh: &Mesh,
    index: usize,
    section: &MeshSection,
) -> Result<(), LimitExceeded> {
    let path = section.material.daytime_texture.as_deref();
    let texture = shortened(path.unwrap_or_default(), LONGEST_PATH);
    // A surface has one colour, but the faces of a section need not.
    let runs = mesh
        .faces_of(section)
        .chunk_by(|face, next| face.color == next.color);
    for faces in runs {
        let colour = faces.first().map(colour_of).unwrap_or_default();
        geometry.begin(Surface::new(
            format_args!("section{index}"),
            &texture,
            colour,
        ))?;
        for face in faces {
            add_fan(geometry, mesh.corners_as_given(face))?;
        }
    }
    Ok(())
}

/// Red, green and blue, from 0 to 1.
fn colour_of(face: &Face) -> [f32; 3] {
    let [red, green, blue, _] = face.color;
    [red, green, blue].map(|channel| f32::from(channel) / f32::from(u8::MAX))
}

/// Adds a face as openBVE draws it: as a fan from its first corner.
fn add_fan(geometry: &mut Geometry, corners: &[Corner]) -> Result<(), LimitExceeded> {
    let Some((first, rest)) = corners.split_first() else {
        return Ok(());
    };
    for [second, third] in rest.array_windows() {
        // Front faces are clockwise in the file, and counter-clockwise in the geometry.
        let triangle = [first, third, second].map(|corner| corner.vertex as u32);
        geometry.add_triangle(0, triangle)?;
    }
    Ok(())
}
