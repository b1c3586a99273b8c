//! The meshes as triangles in world space.

use std::iter;

use b3dump_core::scalar::floats;
use b3dump_core::{Axes, Geometry, LimitExceeded, Source, Surface, Viewpoint};
use foldhash::{HashMap, HashMapExt};
use glam::Affine3A;

use crate::file::Scene;
use crate::mesh::Mesh;
use crate::placement;

/// The diffuse colour of each material, by name.
type Colours<'data> = HashMap<&'data [u8], [f32; 3]>;

/// The faces of a mesh that have one material.
struct FaceGroup<'data> {
    material: &'data [u8],
    colour: [f32; 3],
    triangles: Vec<[u16; 3]>,
}

pub(crate) fn of(scene: &Scene<'_>) -> Geometry {
    let file_size = scene.source.bytes().len();
    let budget = scene.options.limits.geometry_budget(file_size);
    Geometry::build(
        Axes::RightHandedZUp,
        Viewpoint::Outside,
        budget,
        |geometry| add_meshes(geometry, scene),
    )
}

fn add_meshes(geometry: &mut Geometry, scene: &Scene<'_>) -> Result<(), LimitExceeded> {
    let colours = colours(scene);
    let instances = placement::of_instances(scene);
    for mesh in scene.meshes() {
        let groups = face_groups(&mesh, &colours);
        if let Some(places) = instances.get(mesh.name)
            && let Some(world_to_local) = placement::world_to_local(&mesh)
        {
            for place in places {
                let transform = *place * world_to_local;
                add_instance(geometry, scene.source, &mesh, &groups, transform)?;
            }
        } else {
            // The vertices are stored where they stand.
            add_instance(geometry, scene.source, &mesh, &groups, Affine3A::IDENTITY)?;
        }
    }
    Ok(())
}

fn colours<'data>(scene: &Scene<'data>) -> Colours<'data> {
    let mut colours = Colours::new();
    for material in scene.materials() {
        if let Some(colour) = material.diffuse() {
            colours.insert(material.name, colour);
        }
    }
    colours
}

impl<'data> FaceGroup<'data> {
    fn new(material: &'data [u8], colours: &Colours<'_>) -> Self {
        Self {
            material,
            colour: colours.get(material).copied().unwrap_or(Surface::PLAIN),
            triangles: Vec::new(),
        }
    }
}

/// Sorts the faces by material, and leaves out those with a vertex that the mesh doesn't have.
fn face_groups<'data>(mesh: &Mesh<'data>, colours: &Colours<'_>) -> Vec<FaceGroup<'data>> {
    // Every face starts in group 0, which has no material.
    let mut groups = vec![FaceGroup::new(b"", colours)];
    let mut group_of_face = vec![0; mesh.faces.len()];
    for listed in mesh.material_faces() {
        for face in listed.faces {
            // A face that two materials list gets the later one.
            if let Some(group) = group_of_face.get_mut(usize::from(face.get())) {
                *group = groups.len();
            }
        }
        groups.push(FaceGroup::new(listed.material, colours));
    }

    let vertex_count = mesh.vertices.len();
    for (face, group) in mesh.faces.iter().zip(group_of_face) {
        let corners = face.corners();
        let is_valid = corners
            .iter()
            .all(|&corner| usize::from(corner) < vertex_count);
        if is_valid && let Some(group) = groups.get_mut(group) {
            group.triangles.push(corners);
        }
    }
    groups
}

/// Adds one copy of `mesh`, moved by `transform`.
fn add_instance(
    geometry: &mut Geometry,
    source: Source<'_>,
    mesh: &Mesh<'_>,
    groups: &[FaceGroup<'_>],
    transform: Affine3A,
) -> Result<(), LimitExceeded> {
    let stored = mesh.vertices.iter().map(floats);
    let positions = stored.map(|point| transform.transform_point3(point.into()).into());
    // A mesh may have fewer UVs than vertices, or none.
    let uvs = mesh.uvs.iter().map(floats).chain(iter::repeat([0.0; 2]));
    let first_vertex = geometry.add_vertices(positions.zip(uvs))?;

    let is_mirrored = transform.matrix3.determinant() < 0.0;
    for group in groups {
        let object = source.quoted(mesh.name);
        let material = source.quoted(group.material);
        geometry.begin(Surface::new(object, material, group.colour))?;
        for &[a, b, c] in &group.triangles {
            // Mirroring turns a face inside out, and swapping two corners turns it back.
            let corners = if is_mirrored { [a, c, b] } else { [a, b, c] };
            geometry.add_triangle(first_vertex, corners.map(u32::from))?;
        }
    }
    Ok(())
}
