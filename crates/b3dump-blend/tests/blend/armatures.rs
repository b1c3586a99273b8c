//! The armature modifier. The figures are those that Blender 5.0 gives for the same rigs.

use b3dump_blend::BlendFormat;
use b3dump_core::Scene;
use b3dump_core::scene::NoFiles;
use b3dump_testdata::blend::Value::{Floats, Int, Text};
use b3dump_testdata::blend::{Field, Layout, Stage};
use b3dump_testdata::probe::Probe;

const STRUCTS: &str = "
ModifierData: ModifierData *next, ModifierData *prev, int type, int mode
ArmatureModifierData: ModifierData modifier, Object *object, int deformflag, char defgrp_name[12]
SubsurfModifierData: ModifierData modifier, int levels, int quality
MaskModifierData: ModifierData modifier, char vgroup[12]
Bone: Bone *next, Bone *prev, ListBase childbase, char name[12], int flag, int segments, float arm_mat[4][4], float length, float rad_head, float rad_tail, float dist, float weight, float ease1, float ease2
bArmature: ID id, ListBase bonebase, int flag, int deformflag
bPoseChannel: bPoseChannel *next, bPoseChannel *prev, char name[12], float loc[3], float pose_mat[4][4]
bPose: ListBase chanbase
bDeformGroup: bDeformGroup *next, bDeformGroup *prev, char name[16]
MDeformWeight: int def_nr, float weight
MDeformVert: MDeformWeight *dw, int totweight, int flag
Object: bPose *pose, ListBase defbase
Mesh: MDeformVert *dvert
";

const REST: [[f32; 3]; 4] = [
    [0.5, 0.5, 0.0],
    [0.5, 1.0, 0.0],
    [0.5, 1.5, 0.5],
    [0.0, 2.0, 1.0],
];
const POSED: [[f32; 3]; 4] = [REST[0], [0.25, 1.25, 0.0], [-0.5, 1.5, 0.5], REST[3]];
/// The lower bone, at rest and turned a quarter round Z.
const STRAIGHT: [f32; 16] = [
    1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 0., 0., 1., 0., 1.,
];
const BENT: [f32; 16] = [
    0., 1., 0., 0., -1., 0., 0., 0., 0., 0., 1., 0., 0., 1., 0., 1.,
];

/// The lower bone, moved up by a half.
const LIFTED: [f32; 16] = [
    1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 0., 0., 1., 0.5, 1.,
];

const GROUPS: i64 = 1;
const ENVELOPES: i64 = 2;
const KEEPS_VOLUME: i64 = 4;
const CONNECTED: i64 = 1 << 4;
const DOES_NOT_DEFORM: i64 = 1 << 12;

const RIG: u64 = 100;
const ARMATURE: u64 = 101;
const MESH: u64 = 102;

/// An arm of two bones along Y, bent at the elbow. Each list overrides fields of one struct.
#[derive(Default)]
struct Arm<'a> {
    modifier: &'a [Field<'a>],
    armature: &'a [Field<'a>],
    both_bones: &'a [Field<'a>],
    lower_bone: &'a [Field<'a>],
    lower_channel: &'a [Field<'a>],
    has_second_sleeve: bool,
    is_one_quad: bool,
    is_subdivided: bool,
    is_masked: bool,
}

impl Arm<'_> {
    fn scene(&self) -> Scene {
        let mut stage = Stage::new(Layout::LITTLE_64, STRUCTS);
        let shown = [RIG, 110, 111];
        stage.scene(&shown[..2 + usize::from(self.has_second_sleeve)], &[]);
        self.add_rig(&mut stage);
        self.add_sleeve(&mut stage, 110, "Sleeve");
        self.add_sleeve(&mut stage, 111, "Second");
        add_mesh(&mut stage, self.is_one_quad);
        let bytes = stage.bytes();
        let document = Probe(&BlendFormat, "a.blend").open(&bytes);
        document.scene(&NoFiles).unwrap()
    }

    fn add_rig(&self, stage: &mut Stage) {
        let object = [
            ("type", Int(25)),
            ("data", Int(ARMATURE as i64)),
            ("pose", Int(1)),
        ];
        stage.object(RIG, "Rig", &object);
        stage
            .file
            .block("DATA", "bPose", 1, &[("chanbase.first", Int(2))]);
        let upper = vec![
            ("name", Text("upper")),
            ("pose_mat", Floats(&Stage::IDENTITY)),
        ];
        let lower = [("name", Text("lower")), ("pose_mat", Floats(&BENT))];
        let lower = [&lower, self.lower_channel].concat();
        stage.list("bPoseChannel", 2, vec![upper, lower]);

        let armature = [("id.name", Text("ARArm")), ("bonebase.first", Int(1))];
        let armature = [&armature, self.armature].concat();
        stage.file.block("AR", "bArmature", ARMATURE, &armature);
        let ones = ["length", "dist", "weight", "ease1", "ease2"].map(|it| (it, Floats(&[1.0])));
        let radii = ["rad_head", "rad_tail"].map(|it| (it, Floats(&[0.25])));
        let usual = [&ones[..], &radii, self.both_bones].concat();
        let upper = [
            ("name", Text("upper")),
            ("arm_mat", Floats(&Stage::IDENTITY)),
            ("childbase.first", Int(2)),
        ];
        let lower = [
            ("name", Text("lower")),
            ("arm_mat", Floats(&STRAIGHT)),
            ("flag", Int(CONNECTED)),
        ];
        let upper = [&usual[..], &upper].concat();
        let lower = [&usual[..], &lower, self.lower_bone].concat();
        stage.file.block("DATA", "Bone", 1, &upper);
        stage.file.block("DATA", "Bone", 2, &lower);
    }

    fn add_sleeve(&self, stage: &mut Stage, address: u64, name: &str) {
        let lists = [("modifiers.first", Int(1)), ("defbase.first", Int(2))];
        stage.mesh_object(address, name, MESH, &lists);
        let modifier = [
            ("modifier.type", Int(8)),
            ("modifier.mode", Int(1)),
            ("object", Int(RIG as i64)),
            ("deformflag", Int(GROUPS)),
            ("modifier.next", Int(9)),
        ];
        let subdivision = [
            ("modifier.type", Int(1)),
            ("modifier.mode", Int(self.is_subdivided.into())),
            ("levels", Int(1)),
            ("quality", Int(3)),
            ("modifier.next", Int(10)),
        ];
        let mask = [
            ("modifier.type", Int(27)),
            ("modifier.mode", Int(self.is_masked.into())),
            ("vgroup", Text("lower")),
        ];
        stage.file.block("DATA", "MaskModifierData", 10, &mask);
        stage
            .file
            .block("DATA", "SubsurfModifierData", 9, &subdivision);
        let modifier = [&modifier, self.modifier].concat();
        stage
            .file
            .block("DATA", "ArmatureModifierData", 1, &modifier);
        let groups = ["upper", "lower", "mask"].map(|name| vec![("name", Text(name))]);
        stage.list("bDeformGroup", 2, groups.into());
    }
}

/// The second vertex has two weights that add up to a half, and the last has none.
fn add_mesh(stage: &mut Stage, is_one_quad: bool) {
    let faces: &[&[i64]] = if is_one_quad {
        &[&[0, 1, 2, 3]]
    } else {
        &[&[0, 1, 2], &[0, 2, 3]]
    };
    stage.mesh(MESH, "Sleeve", &[("dvert", Int(10))], &REST, faces);
    let vertex = |first, count| [("dw", Int(first)), ("totweight", Int(count))];
    let vertices = [&vertex(11, 1)[..], &vertex(12, 2), &vertex(13, 2), &[]];
    stage.file.array("DATA", "MDeformVert", 10, &vertices);
    let weight = |group, weight| [("def_nr", Int(group)), ("weight", Floats(weight))];
    let file = &mut stage.file;
    file.array("DATA", "MDeformWeight", 11, &[&weight(0, &[1.0])]);
    file.array(
        "DATA",
        "MDeformWeight",
        12,
        &[&weight(0, &[0.25]), &weight(1, &[0.25])],
    );
    file.array(
        "DATA",
        "MDeformWeight",
        13,
        &[&weight(1, &[1.0]), &weight(2, &[0.5])],
    );
}

/// The points are in Blender's axes.
#[track_caller]
fn assert_shows(scene: &Scene, points: &[[f32; 3]], is_skin: bool) {
    assert_eq!(scene.unevaluated, []);
    assert_eq!(scene.skins.len(), usize::from(is_skin));
    for shown in scene.shown() {
        for &[x, y, z] in points {
            let is_near =
                |at: &[f32; 3]| at.iter().zip([x, z, -y]).all(|(a, b)| (a - b).abs() < 2e-4);
            let all = &shown.positions;
            assert!(all.iter().any(is_near), "no ({x}, {y}, {z}) in {all:?}");
        }
    }
    assert!(scene.triangle_count() > 0);
}

fn with_flags(flags: i64) -> Scene {
    let modifier = &[("deformflag", Int(flags))];
    Arm {
        modifier,
        ..Arm::default()
    }
    .scene()
}

#[test]
fn a_pose_is_a_skin_with_the_bones_under_their_armature() {
    let scene = Arm::default().scene();
    assert_shows(&scene, &POSED, true);
    let mut joints = Vec::new();
    for joint in &scene.skins[0].joints {
        let node = &scene.nodes[joint.node];
        joints.push((&*node.name, &*scene.nodes[node.parent.unwrap()].name));
    }
    assert_eq!(
        joints,
        [
            ("upper", "Rig"),
            ("lower", "upper"),
            ("neutral_bone", "Rig")
        ]
    );
    for vertex in &scene.meshes[0].primitives[0].influences[0] {
        assert_eq!(vertex.weights.iter().sum::<f32>(), 1.0);
    }
}

#[test]
fn meshes_share_their_armatures_bones() {
    let scene = Arm {
        has_second_sleeve: true,
        ..Arm::default()
    }
    .scene();
    assert_shows(&scene, &POSED, true);
    assert_eq!(scene.triangle_count(), 4);
    assert_eq!(
        scene.nodes.iter().filter(|it| it.name == "lower").count(),
        1
    );
}

#[test]
fn the_rest_position_ignores_the_pose() {
    let armature = &[("flag", Int(1))];
    assert_shows(
        &Arm {
            armature,
            ..Arm::default()
        }
        .scene(),
        &REST,
        true,
    );
}

#[test]
fn a_bone_that_does_not_deform_moves_nothing() {
    let lower_bone = &[("flag", Int(DOES_NOT_DEFORM))];
    assert_shows(
        &Arm {
            lower_bone,
            ..Arm::default()
        }
        .scene(),
        &REST,
        true,
    );
}

#[test]
fn envelopes_and_a_mask_fit_in_a_skin() {
    let held = [
        [0.5, 0.9576, 0.0],
        POSED[1],
        [-0.0604, 1.5, 0.5],
        [-1.0, 1.0, 1.0],
    ];
    assert_shows(&with_flags(ENVELOPES), &held, true);
    let modifier = &[("defgrp_name", Text("mask"))];
    let masked = [REST[0], REST[1], [0.0, 1.5, 0.5], REST[3]];
    assert_shows(
        &Arm {
            modifier,
            ..Arm::default()
        }
        .scene(),
        &masked,
        true,
    );
}

#[test]
fn a_connected_bones_envelope_starts_as_its_parents_ends() {
    let arm = Arm {
        modifier: &[("deformflag", Int(ENVELOPES))],
        both_bones: &[("rad_head", Floats(&[0.1])), ("rad_tail", Floats(&[0.4]))],
        lower_bone: &[("rad_tail", Floats(&[0.2]))],
        ..Arm::default()
    };
    assert_shows(&arm.scene(), &[POSED[1], [-0.0159, 1.5, 0.5]], true);
}

#[test]
fn preserved_volume_is_baked() {
    let round = [POSED[0], [0.3536, 1.3536, 0.0], POSED[2], POSED[3]];
    assert_shows(&with_flags(GROUPS | KEEPS_VOLUME), &round, false);
}

#[test]
fn a_face_is_cut_as_the_pose_folds_it() {
    let arm = Arm {
        is_one_quad: true,
        ..Arm::default()
    };
    let scene = arm.scene();
    assert_shows(&scene, &POSED, true);
    assert_eq!(
        scene.meshes[0].primitives[0].triangles,
        [[0, 1, 3], [1, 2, 3]]
    );
}

#[test]
fn a_subdivided_pose_is_still_a_skin() {
    let arm = Arm {
        is_subdivided: true,
        lower_channel: &[("pose_mat", Floats(&LIFTED))],
        ..Arm::default()
    };
    let smoothed = [
        [0.4167, 0.8333, 0.2083],
        [0.5, 1.0, 0.332],
        [0.2604, 1.7083, 0.9635],
        [0.3264, 1.3472, 0.6675],
    ];
    assert_shows(&arm.scene(), &smoothed, true);
}

#[test]
fn a_subdivided_pose_is_baked_if_it_would_spoil_the_rest_shape() {
    let arm = Arm {
        is_subdivided: true,
        ..Arm::default()
    };
    let smoothed = [[0.375, 0.875, 0.1667], [-0.224, 1.7135, 0.7188]];
    assert_shows(&arm.scene(), &smoothed, false);
}

#[test]
fn bendy_bones_are_baked() {
    let both_bones = &[("segments", Int(4))];
    let bent = [
        [0.5782, 0.4179, 0.0],
        [0.3536, 1.3536, 0.0],
        [-0.5821, 1.5782, 0.5],
        REST[3],
    ];
    assert_shows(
        &Arm {
            both_bones,
            ..Arm::default()
        }
        .scene(),
        &bent,
        false,
    );
}

#[test]
fn at_rest_neither_needs_baking() {
    let arm = Arm {
        modifier: &[("deformflag", Int(GROUPS | KEEPS_VOLUME))],
        both_bones: &[("segments", Int(4))],
        lower_channel: &[("pose_mat", Floats(&STRAIGHT))],
        ..Arm::default()
    };
    assert_shows(&arm.scene(), &REST, true);
}

#[test]
fn a_pose_that_was_never_worked_out_is_named() {
    let lower_channel = &[("pose_mat", Floats(&[0.0; 16])), ("loc", Floats(&[1.0]))];
    let scene = Arm {
        lower_channel,
        ..Arm::default()
    }
    .scene();
    let features: Vec<_> = scene.unevaluated.iter().map(|it| &*it.feature).collect();
    assert_eq!(features, ["modifier:armature"]);
    assert_eq!(scene.triangle_count(), 2);
}

#[test]
fn a_bone_that_is_its_own_child_is_read_once() {
    let lower_bone = &[("childbase.first", Int(1))];
    assert_shows(
        &Arm {
            lower_bone,
            ..Arm::default()
        }
        .scene(),
        &POSED,
        true,
    );
}

#[test]
fn a_mask_keeps_the_faces_that_are_wholly_in_its_group() {
    let arm = Arm {
        is_subdivided: true,
        is_masked: true,
        lower_channel: &[("pose_mat", Floats(&LIFTED))],
        ..Arm::default()
    };
    let scene = arm.scene();
    assert_shows(&scene, &[[0.5, 1.0, 0.332]], true);
    assert_eq!(scene.triangle_count(), 6);
}
