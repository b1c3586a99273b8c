//! What is written as glTF reads back as the scene.

use std::collections::BTreeSet;
use std::io::ErrorKind;

use b3dump_core::scene::{
    Alpha, Channel, Clip, Interpolation, Keys, MorphTarget, TextureSource, Wrap,
};
use b3dump_scene::glb;
use b3dump_scene::images::Images;
use glam::{Vec3, Vec4};
use gltf::accessor::DataType;
use gltf::animation::util::ReadOutputs;
use gltf::material::AlphaMode;
use gltf::texture::WrappingMode;
use gltf::{Gltf, Primitive};

use crate::read_back::{bytes_of, exported, first_primitive, placed, triangles};
use crate::scenes::{Dice, empty, row, showing, textured, triangle};

const SEEDS: u64 = 300;

#[test]
fn any_scene_reads_back_with_its_triangles() {
    let mut compared = 0;
    for seed in 0..SEEDS {
        let scene = Dice::new(seed, false).scene();
        let mut read = triangles(&exported(&scene));
        for shown in scene.shown() {
            for corners in &shown.primitive.triangles {
                let wanted = corners.map(|corner| Vec3::from(shown.positions[corner as usize]));
                let is_same =
                    |other: &[Vec3; 3]| (0..3).all(|at| other[at].distance(wanted[at]) < 2e-3);
                let found = read.iter().position(is_same);
                read.swap_remove(found.unwrap_or_else(|| panic!("seed {seed}: {wanted:?}")));
                compared += 1;
            }
        }
        assert!(read.is_empty(), "seed {seed}");
    }
    assert!(compared > 1000);
}

#[test]
fn a_broken_scene_still_keeps_the_rules_of_gltf() {
    for seed in 0..SEEDS {
        let file = exported(&Dice::new(seed, true).scene());
        let placed = placed(&file);
        assert_eq!(placed.len(), file.nodes().len());
        for skin in file.skins() {
            let joints: BTreeSet<_> = skin.joints().map(|joint| joint.index()).collect();
            assert_eq!(joints.len(), skin.joints().count());
            let tops: BTreeSet<_> = joints.iter().map(|joint| placed[joint].1).collect();
            assert_eq!(tops.len(), 1, "seed {seed}");
        }
        for primitive in file.meshes().flat_map(|mesh| mesh.primitives()) {
            check_vertices(&file, &primitive);
            check_weights(&file, &primitive);
        }
        for channel in file.animations().flat_map(|clip| clip.channels()) {
            let reader = channel.reader(|_| file.blob.as_deref());
            let times: Vec<_> = reader.read_inputs().unwrap().collect();
            assert!(times[0] >= 0.0 && times.is_sorted_by(|a, b| a < b));
            if let Some(ReadOutputs::Rotations(keys)) = reader.read_outputs() {
                assert!(keys.into_f32().all(|key| Vec4::from(key).is_normalized()));
            }
        }
    }
}

fn check_vertices(file: &Gltf, primitive: &Primitive<'_>) {
    let reader = primitive.reader(|_| file.blob.as_deref());
    let points: Vec<_> = reader.read_positions().unwrap().map(Vec3::from).collect();
    assert!(points.iter().all(|point| point.is_finite()));
    let least = points.iter().copied().reduce(Vec3::min).unwrap();
    let greatest = points.iter().copied().reduce(Vec3::max).unwrap();
    assert_eq!(Vec3::from(primitive.bounding_box().min), least);
    assert_eq!(Vec3::from(primitive.bounding_box().max), greatest);

    for (_, accessor) in primitive.attributes() {
        assert_eq!(accessor.count(), points.len());
    }
    let mut indices = reader.read_indices().unwrap().into_u32();
    assert!(indices.all(|index| (index as usize) < points.len()));
    let mut normals = reader.read_normals().into_iter().flatten();
    assert!(normals.all(|normal| (Vec3::from(normal).length() - 1.0).abs() < 1e-3));
}

fn check_weights(file: &Gltf, primitive: &Primitive<'_>) {
    let reader = primitive.reader(|_| file.blob.as_deref());
    let mut vertices: Vec<Vec<(u16, f32)>> = Vec::new();
    for set in (0..).take_while(|set| reader.read_joints(*set).is_some()) {
        let joints = reader.read_joints(set).unwrap().into_u16();
        let weights = reader.read_weights(set).unwrap().into_f32();
        vertices.resize(weights.len(), Vec::new());
        for (vertex, (joints, weights)) in vertices.iter_mut().zip(joints.zip(weights)) {
            vertex.extend(joints.into_iter().zip(weights).filter(|used| used.1 != 0.0));
        }
    }
    for shares in vertices {
        let joints: BTreeSet<_> = shares.iter().map(|share| share.0).collect();
        assert_eq!(joints.len(), shares.len());
        let total: f32 = shares.iter().map(|share| share.1.abs()).sum();
        assert!((total - 1.0).abs() < 1e-6, "{shares:?}");
    }
}

#[test]
fn what_is_empty_is_left_out() {
    let file = exported(&empty());
    assert_eq!(file.nodes().len(), 0);
    assert!(file.blob.is_none());

    let mut primitive = triangle();
    primitive.triangles.clear();
    let file = exported(&showing(primitive));
    assert_eq!(file.meshes().len(), 0);
    assert_eq!(file.nodes().next().unwrap().name(), Some("Sail"));
}

#[test]
fn instances_share_a_mesh_that_keeps_its_names() {
    let mut scene = showing(triangle());
    scene.nodes.push(scene.nodes[0].clone());
    scene.meshes[0].morph_targets = vec![MorphTarget::new("Billow", 0.25)];
    let file = exported(&scene);
    assert_eq!(triangles(&file).len(), 2);
    let [mesh] = &file.meshes().collect::<Vec<_>>()[..] else {
        panic!("not one mesh");
    };
    assert_eq!(mesh.name(), Some("Cloth"));
    assert_eq!(mesh.weights(), Some(&[0.25][..]));
    let text = String::from_utf8_lossy(&bytes_of(&scene)).into_owned();
    assert!(text.contains(r#""extras":{"targetNames":["Billow"]}"#));
}

#[test]
fn the_index_that_restarts_a_strip_is_never_written() {
    for (vertices, data_type) in [(65_535, DataType::U16), (65_536, DataType::U32)] {
        let mut primitive = triangle();
        primitive.positions.resize(vertices, [7.0; 3]);
        primitive.triangles = vec![[0, 1, vertices as u32 - 1]];
        let file = exported(&showing(primitive));
        let indices = first_primitive(&file).indices().unwrap();
        assert_eq!(indices.data_type(), data_type);
        assert_eq!(triangles(&file)[0][2], Vec3::splat(7.0));
    }
}

#[test]
fn a_material_keeps_its_look_and_its_texture_gets_coordinates() {
    let mut scene = textured(TextureSource::Pixels(row(&[[1, 2, 3, 4]])));
    scene.materials[0].alpha = Alpha::Cutout(0.25);
    scene.materials[0].is_two_sided = true;
    scene.materials[0].is_unlit = true;
    scene.textures[0].wrap = [Wrap::Clamp, Wrap::Mirror];
    let file = exported(&scene);
    assert_eq!(
        file.extensions_used().collect::<Vec<_>>(),
        ["KHR_materials_unlit"]
    );
    assert_eq!(file.extensions_required().len(), 0);

    let primitive = first_primitive(&file);
    assert!(primitive.get(&gltf::Semantic::TexCoords(0)).is_some());
    let material = primitive.material();
    assert_eq!(material.name(), Some("Paint"));
    assert_eq!(material.alpha_mode(), AlphaMode::Mask);
    assert_eq!(material.alpha_cutoff(), Some(0.25));
    assert!(material.double_sided());
    let surface = material.pbr_metallic_roughness();
    assert_eq!(surface.metallic_factor(), 0.0);
    assert_eq!(surface.base_color_factor(), [1.0; 4]);
    let sampler = surface.base_color_texture().unwrap().texture().sampler();
    assert_eq!(sampler.wrap_s(), WrappingMode::ClampToEdge);
    assert_eq!(sampler.wrap_t(), WrappingMode::MirroredRepeat);
}

#[test]
fn a_missing_texture_leaves_the_colour() {
    let file = exported(&textured(TextureSource::Missing));
    let surface = first_primitive(&file).material().pbr_metallic_roughness();
    assert!(surface.base_color_texture().is_none());
    assert_eq!(surface.base_color_factor(), [0.5, 0.25, 0.0, 1.0]);
}

#[test]
fn a_clip_keeps_its_keys() {
    let mut scene = showing(triangle());
    let moves = vec![[0.0; 3], [1.0, 2.0, 3.0]];
    let mut channel = Channel::new(0, vec![0.0, 0.5], Keys::Translation(moves.clone()));
    channel.interpolation = Interpolation::Step;
    scene.clips.push(Clip::new("Hoist", vec![channel]));
    let file = exported(&scene);

    let clip = file.animations().next().unwrap();
    assert_eq!(clip.name(), Some("Hoist"));
    let channel = clip.channels().next().unwrap();
    assert_eq!(channel.target().node().name(), Some("Sail"));
    let interpolation = channel.sampler().interpolation();
    assert_eq!(interpolation, gltf::animation::Interpolation::Step);
    let reader = channel.reader(|_| file.blob.as_deref());
    assert_eq!(
        reader.read_inputs().unwrap().collect::<Vec<_>>(),
        [0.0, 0.5]
    );
    let Some(ReadOutputs::Translations(read)) = reader.read_outputs() else {
        panic!("no translations");
    };
    assert_eq!(read.collect::<Vec<_>>(), moves);
}

#[test]
fn over_four_gibibytes_is_refused_before_anything_is_written() {
    let mut primitive = triangle();
    primitive.positions.resize(100_000, [0.0; 3]);
    let mut scene = showing(primitive);
    scene.meshes[0].morph_targets = vec![MorphTarget::new("", 0.0); 3600];
    let mut bytes = Vec::new();
    let error = glb::write(&mut bytes, &scene, &Images::default()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::FileTooLarge);
    assert!(error.to_string().contains("4 GiB"));
    assert!(bytes.is_empty());
}

#[test]
fn a_texture_with_uvs_of_its_own_gets_the_second_set() {
    let mut scene = textured(TextureSource::Pixels(row(&[[255; 4]])));
    let primitive = &mut scene.meshes[0].primitives[0];
    primitive.uvs = vec![[2.0, 3.0]; 3];
    primitive.mesh_uvs = vec![[0.5, 0.5]; 3];
    let file = exported(&scene);
    let primitive = first_primitive(&file);
    let material = primitive.material().pbr_metallic_roughness();
    assert_eq!(material.base_color_texture().unwrap().tex_coord(), 1);
    let reader = primitive.reader(|_| file.blob.as_deref());
    let first = |set| reader.read_tex_coords(set).unwrap().into_f32().next();
    assert_eq!([first(0), first(1)], [Some([0.5, 0.5]), Some([2.0, 3.0])]);
}
