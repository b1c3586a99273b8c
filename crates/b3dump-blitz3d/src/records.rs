//! The pieces of fixed size, as they are on disk.

use b3dump_core::Meaning::{self, Choice, Flags};
use b3dump_core::scalar::{F32, I32, Vec3};
use b3dump_core::{FixedName, record};

// Bits of a texture's flags.
pub(crate) const ALPHA_TEXTURE: u32 = 2;
pub(crate) const MASKED: u32 = 4;
pub(crate) const CLAMP_U: u32 = 16;
pub(crate) const CLAMP_V: u32 = 32;
pub(crate) const SPHERE_MAP: u32 = 64;
pub(crate) const CUBE_MAP: u32 = 128;
pub(crate) const SECOND_UV_SET: u32 = 65536;
const TEXTURE_FLAGS: Meaning = Flags(&[
    (1, "colour"),
    (ALPHA_TEXTURE, "alpha"),
    (MASKED, "masked"),
    (8, "mipmapped"),
    (CLAMP_U, "clamp U"),
    (CLAMP_V, "clamp V"),
    (SPHERE_MAP, "sphere map"),
    (CUBE_MAP, "cube map"),
    (256, "video memory"),
    (512, "high colour"),
    (SECOND_UV_SET, "second UV set"),
]);

// Ways for a texture or a brush to blend.
pub(crate) const BLEND_REPLACE: i32 = 0;
pub(crate) const BLEND_ADD: i32 = 3;
pub(crate) const BLEND_DOT3: i32 = 4;
const BLEND: Meaning = Choice(&[
    (BLEND_REPLACE, "replace"),
    (1, "alpha"),
    (2, "multiply"),
    (BLEND_ADD, "add"),
    (BLEND_DOT3, "dot3"),
    (5, "multiply x2"),
]);

// Bits of a brush's effects.
pub(crate) const FULL_BRIGHT: u32 = 1;
pub(crate) const VERTEX_COLOURS: u32 = 2;
pub(crate) const FLAT_SHADED: u32 = 4;
pub(crate) const TWO_SIDED: u32 = 16;
pub(crate) const VERTEX_ALPHA: u32 = 32;
const EFFECTS: Meaning = Flags(&[
    (FULL_BRIGHT, "full-bright"),
    (VERTEX_COLOURS, "vertex colours"),
    (FLAT_SHADED, "flat shaded"),
    (8, "no fog"),
    (TWO_SIDED, "two-sided"),
    (VERTEX_ALPHA, "force vertex alpha"),
    (0x2000, "alpha test"),
    (0x4000, "conditional light"),
    (0x8000, "emissive"),
]);

// The bits of a VRTS chunk's flags.
pub(crate) const HAS_NORMALS: u32 = 1;
pub(crate) const HAS_COLOURS: u32 = 2;
const VERTEX_FLAGS: Meaning = Flags(&[(HAS_NORMALS, "normals"), (HAS_COLOURS, "colours")]);

// The bits of a KEYS chunk's flags.
pub(crate) const HAS_POSITION: u32 = 1;
pub(crate) const HAS_SCALE: u32 = 2;
pub(crate) const HAS_ROTATION: u32 = 4;
pub(crate) const KEY_FLAGS: Meaning = Flags(&[
    (HAS_POSITION, "position"),
    (HAS_SCALE, "scale"),
    (HAS_ROTATION, "rotation"),
]);

/// The brush id of a mesh or of triangles that have no brush.
pub(crate) const NO_BRUSH: i32 = -1;

/// Whether the bit `flag` is set in `flags`.
#[inline]
pub(crate) fn has_flag(flags: &I32, flag: u32) -> bool {
    flags.get().cast_unsigned() & flag != 0
}

record! {
    /// What every chunk starts with.
    pub(crate) struct ChunkHeader(8) {
        /// The kind of chunk.
        tag: FixedName<4>,
        /// Its length, without this header.
        length: I32,
    }

    /// What follows a texture's file name.
    pub struct TextureSettings(28) {
        /// How it is loaded.
        flags: I32 => TEXTURE_FLAGS,
        /// How it combines with the layer below.
        blend: I32 => BLEND,
        /// The offset along U.
        x_pos: F32,
        /// The offset along V.
        y_pos: F32,
        /// The scale along U.
        x_scale: F32,
        /// The scale along V.
        y_scale: F32,
        /// The turn, in radians.
        rotation: F32,
    }

    /// What follows a brush's name.
    pub struct BrushSettings(28) {
        /// Red, from 0 to 1.
        red: F32,
        /// Green, from 0 to 1.
        green: F32,
        /// Blue, from 0 to 1.
        blue: F32,
        /// Opacity, from 0 to 1.
        alpha: F32,
        /// The strength of highlights.
        shininess: F32,
        /// How it combines with what is behind.
        blend: I32 => BLEND,
        /// Rendering switches.
        fx: I32 => EFFECTS,
    }

    /// Where a node is within its parent.
    pub struct Transform(40) {
        /// The offset.
        position: Vec3,
        /// The scale along each axis.
        scale: Vec3,
        /// A quaternion, w first.
        rotation: [F32; 4],
    }

    /// What each vertex of a VRTS chunk holds besides its position.
    pub struct VertexLayout(12) {
        /// Whether there are normals and colours.
        flags: I32 => VERTEX_FLAGS,
        /// How many sets of texture coordinates there are.
        tex_coord_sets: I32,
        /// How many numbers each set has.
        tex_coord_set_size: I32,
    }

    /// A triangle, clockwise seen from the front.
    pub struct Triangle(12) {
        /// Indices into the vertices of its mesh.
        vertex_id: [I32; 3],
    }

    /// How much a bone moves one vertex.
    pub struct Weight(8) {
        /// An index into the vertices of the nearest mesh above the bone.
        vertex_id: I32,
        /// The share, from 0 to 1.
        weight: F32,
    }

    /// An animation of a node and all below it.
    pub struct Animation(12) {
        /// Not used.
        flags: I32,
        /// How long it is.
        frames: I32,
        /// Frames in a second.
        fps: F32,
    }

    /// What follows the name of a clip.
    pub struct Clip(12) {
        /// Where it starts.
        first_frame: I32,
        /// Where it ends.
        last_frame: I32,
        /// Not documented.
        unused: I32,
    }
}
