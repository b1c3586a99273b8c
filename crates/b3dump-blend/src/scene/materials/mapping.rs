//! Which of a mesh's UVs lay an image on it, and how they are moved first.

use glam::{Affine2, Affine3A, EulerRot, Quat, Vec2, Vec3};

use super::kinds::{ATTRIBUTE, INTERNAL_GEOMETRY, MAPPING, TEXTURE_COORDINATE, UV_MAP, VALUE};
use super::look::{LayerName, Mapping};
use super::nodes::{Node, Socket, Source, Walk, named};
use crate::data::Instance;
use crate::scene::placement::vector;

// The types of a Mapping node.
const POINT: i64 = 0;
const TEXTURE: i64 = 1;

/// A value of `Tex.extend`.
const TEX_REPEAT: i64 = 3;

/// That of an image node. Coordinates that are no UVs leave it with the mesh's own.
pub(super) fn of_node<'a>(walk: &mut Walk<'_, 'a>, node: Node<'a>) -> Mapping<'a> {
    let Some((uv_map, matrix)) = coordinates(walk, node) else {
        return Mapping::PLAIN;
    };
    let x = Vec3::from(matrix.x_axis).truncate();
    let y = Vec3::from(matrix.y_axis).truncate();
    let motion = Affine2::from_cols(x, y, Vec3::from(matrix.translation).truncate());
    Mapping { uv_map, motion }
}

/// That of a slot up to 2.79. It scales round the middle of the image, after the texture's repeats.
pub(super) fn of_slot<'a>(slot: Instance<'a>, texture: Instance<'_>) -> Mapping<'a> {
    let size = vector(slot, "size").unwrap_or(Vec3::ONE).truncate();
    let offset = vector(slot, "ofs").unwrap_or(Vec3::ZERO).truncate();
    let mut repeats = Vec2::ONE;
    if texture.int("extend") == Some(TEX_REPEAT) {
        let count = |field| texture.int(field).unwrap_or(1).max(1) as f32;
        repeats = Vec2::new(count("xrepeat"), count("yrepeat"));
    }
    let shift = offset + (Vec2::ONE - size) / 2.0;
    Mapping {
        uv_map: Some(LayerName::new(slot, "uvname")),
        motion: Affine2::from_scale_angle_translation(size * repeats, 0.0, shift),
    }
}

/// The UV map that reaches a node's vector, and what is done to it on the way.
fn coordinates<'a>(
    walk: &mut Walk<'_, 'a>,
    node: Node<'a>,
) -> Option<(Option<LayerName<'a>>, Affine3A)> {
    let input = named(&walk.inputs(node), &["Vector"])?;
    let Source::Output(output) = walk.source(input)? else {
        return None;
    };
    let source = output.node;
    let from = |field| Some((Some(LayerName::new(source.data, field)), Affine3A::IDENTITY));
    match source.kind() {
        TEXTURE_COORDINATE if output.name() == "UV" => Some((None, Affine3A::IDENTITY)),
        INTERNAL_GEOMETRY if output.name() == "UV" => from("storage.uvname"),
        UV_MAP => from("storage.uv_map"),
        ATTRIBUTE => from("storage.name"),
        MAPPING => {
            let (uv_map, earlier) = coordinates(walk, source)?;
            Some((uv_map, matrix_of(walk, source)? * earlier))
        }
        _ => None,
    }
}

/// Up to 2.80 a Mapping node has its settings in itself, and later as inputs.
fn matrix_of<'a>(walk: &mut Walk<'_, 'a>, node: Node<'a>) -> Option<Affine3A> {
    let inputs = walk.inputs(node);
    let mut setting = |name, old_field| match named(&inputs, &[name]) {
        Some(input) => constant(walk, input),
        None => Some(vector(node.data, old_field).unwrap_or(Vec3::ZERO)),
    };
    let location = setting("Location", "storage.loc")?;
    let angles = setting("Rotation", "storage.rot")?;
    let scale = setting("Scale", "storage.size")?;
    let turn = Quat::from_euler(EulerRot::ZYX, angles.z, angles.y, angles.x);

    let kind = node.data.int("storage.type").or(node.data.int("custom1"));
    Some(match kind.unwrap_or(POINT) {
        POINT => Affine3A::from_scale_rotation_translation(scale, turn, location),
        TEXTURE => {
            let shrink = Vec3::select(scale.cmpeq(Vec3::ZERO), Vec3::ZERO, scale.recip());
            Affine3A::from_scale(shrink)
                * Affine3A::from_quat(turn.inverse())
                * Affine3A::from_translation(-location)
        }
        _ => Affine3A::from_scale_rotation_translation(scale, turn, Vec3::ZERO),
    })
}

fn constant<'a>(walk: &mut Walk<'_, 'a>, input: Socket<'a>) -> Option<Vec3> {
    match walk.source(input)? {
        Source::Set(socket) => socket.vector().or(socket.value()),
        Source::Output(output) if output.node.kind() == VALUE => output.value(),
        Source::Output(_) => None,
    }
}
