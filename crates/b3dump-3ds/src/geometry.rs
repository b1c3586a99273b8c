//! The meshes as triangles in world space.

use b3dump_core::scalar::{Vec3, floats};
use b3dump_core::{Axes, Geometry, LimitExceeded, Surface, Viewpoint};
use foldhash::HashMap;
use glam::{Affine3A, Quat};

use crate::kinds::id;
use crate::records::Rotation;
use crate::{KeyframerNode, Mesh, Scene, hierarchy};

type Colours<'data> = HashMap<&'data [u8], [f32; 3]>;

/// Vertices are stored where they stand. Only a mesh that several nodes show is placed by the keyframer.
pub(crate) fn of(scene: &Scene<'_>) -> Geometry {
    let colours: Colours<'_> = scene
        .materials()
        .filter_map(|material| Some((material.name, material.diffuse()?)))
        .collect();
    let mut placements = placements(&scene.nodes());
    let mut namesakes = HashMap::<_, usize>::default();
    scene
        .objects()
        .for_each(|object| *namesakes.entry(object.name).or_default() += 1);
    placements.retain(|name, placements| placements.len() > 1 && namesakes.get(name) == Some(&1));

    let budget = scene
        .options
        .limits
        .geometry_budget(scene.source.bytes().len());
    Geometry::build(
        Axes::RightHandedZUp,
        Viewpoint::Outside,
        budget,
        |geometry| {
            scene.meshes().try_for_each(|mesh| {
                let groups = faces_by_material(&mesh);
                let mut add = |transform| add(scene, geometry, &mesh, &groups, &colours, transform);
                match placements.get(mesh.name).zip(to_local(&mesh)) {
                    Some((placements, to_local)) => placements
                        .iter()
                        .try_for_each(|placement| add(*placement * to_local)),
                    None => add(Affine3A::IDENTITY),
                }
            })
        },
    )
}

fn vector(stored: &Vec3) -> glam::Vec3 {
    floats(stored).into()
}

/// A mirrored frame has its X axis flipped once more, as the nodes' own scales expect.
fn to_local(mesh: &Mesh<'_>) -> Option<Affine3A> {
    let Some(matrix) = mesh.matrix else {
        return Some(Affine3A::IDENTITY);
    };
    let [x, y, z, origin] = [
        &matrix.x_axis,
        &matrix.y_axis,
        &matrix.z_axis,
        &matrix.origin,
    ]
    .map(|axis| vector(axis).into());
    let frame = Affine3A::from_cols(x, y, z, origin);
    let flip = Affine3A::from_scale(glam::Vec3::new(
        frame.matrix3.determinant().signum(),
        1.0,
        1.0,
    ));
    Some(flip * frame.inverse()).filter(Affine3A::is_finite)
}

/// For each object, where its nodes put it at their first keys.
fn placements<'data>(nodes: &[KeyframerNode<'data>]) -> HashMap<&'data [u8], Vec<Affine3A>> {
    let (mut placements, mut ancestors) = (HashMap::<_, Vec<_>>::default(), Vec::new());
    for (node, depth) in hierarchy::depth_first(nodes)
        .into_iter()
        .filter_map(|(position, depth)| Some((nodes.get(position)?, depth)))
    {
        let first_key = |id| node.chunk.child(id)?.track()?.keys().next();
        let point = |id| first_key(id)?.value().map(vector);
        let rotation = first_key(id::ROTATION_TRACK).and_then(|key| key.value::<Rotation>());
        let rotation = rotation.and_then(|turn| {
            Some(Quat::from_axis_angle(
                vector(&turn.axis).try_normalize()?,
                -turn.angle.get(),
            ))
        });
        let local = Affine3A::from_scale_rotation_translation(
            point(id::SCALE_TRACK).unwrap_or(glam::Vec3::ONE),
            rotation.unwrap_or_default(),
            point(id::POSITION_TRACK).unwrap_or_default(),
        );
        ancestors.truncate(depth);
        let world = ancestors
            .last()
            .map_or(local, |parent: &Affine3A| *parent * local);
        ancestors.push(world);
        if node.chunk.id() == id::OBJECT_NODE {
            let pivot = node
                .chunk
                .child(id::PIVOT)
                .and_then(|pivot| pivot.record())
                .map(vector)
                .unwrap_or_default();
            placements
                .entry(node.object)
                .or_default()
                .push(world * Affine3A::from_translation(-pivot));
        }
    }
    placements
}

/// The corners of the faces under each material's name. A face in two groups has the later one.
fn faces_by_material<'data>(mesh: &Mesh<'data>) -> Vec<(&'data [u8], Vec<[u16; 3]>)> {
    let mut groups = vec![(&[][..], Vec::new())];
    let mut group_of_face = vec![0; mesh.faces.len()];
    for group in mesh.material_faces() {
        for face in group.faces {
            group_of_face
                .get_mut(usize::from(face.get()))
                .into_iter()
                .for_each(|slot| *slot = groups.len());
        }
        groups.push((group.material, Vec::new()));
    }
    for (face, group) in mesh.faces.iter().zip(group_of_face) {
        let is_sound = face
            .corners()
            .iter()
            .all(|corner| usize::from(*corner) < mesh.vertices.len());
        groups
            .get_mut(group)
            .into_iter()
            .for_each(|(_, faces)| faces.extend(is_sound.then(|| face.corners())));
    }
    groups
}

fn add(
    scene: &Scene<'_>,
    geometry: &mut Geometry,
    mesh: &Mesh<'_>,
    groups: &[(&[u8], Vec<[u16; 3]>)],
    colours: &Colours<'_>,
    transform: Affine3A,
) -> Result<(), LimitExceeded> {
    let uvs = mesh
        .uvs
        .iter()
        .map(floats)
        .chain(std::iter::repeat([0.0; 2]));
    let positions = mesh
        .vertices
        .iter()
        .map(|vertex| transform.transform_point3(vector(vertex)).into());
    let first = geometry.add_vertices(positions.zip(uvs))?;
    let is_mirrored = transform.matrix3.determinant() < 0.0;
    for (material, faces) in groups {
        let colour = colours.get(material).copied().unwrap_or(Surface::PLAIN);
        geometry.begin(Surface::new(
            scene.source.quoted(mesh.name),
            scene.source.quoted(material),
            colour,
        ))?;
        for [a, b, c] in faces {
            geometry.add_triangle(
                first,
                if is_mirrored { [a, c, b] } else { [a, b, c] }.map(|corner| u32::from(*corner)),
            )?;
        }
    }
    Ok(())
}
