//! The payloads of fixed size, as they are on disk.
//!
//! [`Chunk::record`](crate::Chunk::record) views a chunk's payload as one of them.

use b3dump_core::Meaning::{self, Choice, Flags};
use b3dump_core::scalar::{F32, I16, I32, U16, U32, Vec3};
use b3dump_core::{FixedName, record};

const FACE_FLAGS: Meaning = Flags(&[
    (1, "AC visible"),
    (2, "BC visible"),
    (4, "AB visible"),
    (8, "U wrap"),
    (0x10, "V wrap"),
]);
const MAPPINGS: Meaning = Choice(&[(0, "planar"), (1, "cylinder"), (2, "sphere")]);
const TRACK_FLAGS: Meaning = Flags(&[
    (1, "repeat"),
    (2, "loop"),
    (8, "lock X"),
    (0x10, "lock Y"),
    (0x20, "lock Z"),
    (0x100, "unlink X"),
    (0x200, "unlink Y"),
    (0x400, "unlink Z"),
]);
/// The optional floats of a key, in the order that they are stored.
pub(crate) const SPLINE_FIELDS: &[(u32, &str)] = &[
    (1, "tension"),
    (2, "continuity"),
    (4, "bias"),
    (8, "ease_to"),
    (0x10, "ease_from"),
];
/// The bits of a key's mask that [`SPLINE_FIELDS`] names.
pub(crate) const SPLINE_BITS: u16 = 0x1F;
const KEY_MASK: Meaning = Flags(SPLINE_FIELDS);
// Bits of a map's tiling.
pub(crate) const MIRROR: u32 = 2;
pub(crate) const NO_TILE: u32 = 0x10;
pub(crate) const TILING: Meaning = Flags(&[
    (1, "decal"),
    (MIRROR, "mirror"),
    (8, "negate"),
    (NO_TILE, "no tile"),
    (0x20, "summed area"),
    (0x40, "alpha source"),
    (0x80, "tint"),
    (0x100, "ignore alpha"),
    (0x200, "RGB tint"),
]);
pub(crate) const SHADING: Meaning = Choice(&[
    (0, "wire"),
    (1, "flat"),
    (2, "Gouraud"),
    (3, "Phong"),
    (4, "metal"),
]);

record! {
    /// What every chunk starts with.
    pub(crate) struct ChunkHeader(6) {
        /// The kind of chunk.
        id: U16,
        /// Its length, with this header.
        length: U32,
    }

    /// A triangle, counter-clockwise seen from the front.
    pub struct Face(8) {
        /// The first vertex.
        a: U16,
        /// The second vertex.
        b: U16,
        /// The third vertex.
        c: U16,
        /// Which edges the editor draws, and where the mapping wraps.
        flags: U16 => FACE_FLAGS,
    }

    /// The frame that a mesh was made in. Its vertices have it applied already.
    pub struct Matrix(48) {
        /// The local X axis.
        x_axis: Vec3,
        /// The local Y axis.
        y_axis: Vec3,
        /// The local Z axis.
        z_axis: Vec3,
        /// The local origin.
        origin: Vec3,
    }

    /// How the editor projected a mesh's texture coordinates.
    pub(crate) struct MappingGizmo(86) {
        /// The shape of the projection.
        kind as "type": U16 => MAPPINGS,
        /// Repeats along U and V.
        tiling: [F32; 2],
        /// The centre.
        position: Vec3,
        /// The overall size.
        scale: F32,
        /// The orientation.
        matrix: Matrix,
        /// The width and height of a plane.
        size: [F32; 2],
        /// The height of a cylinder.
        height: F32,
    }

    /// A light. Its colour and any cone are chunks after this.
    pub struct Light(12) {
        /// Where it is.
        position: Vec3,
    }

    /// The cone of a spot light.
    pub struct Spot(20) {
        /// Where it points.
        target: Vec3,
        /// The angle of full brightness, in degrees.
        hotspot: F32,
        /// The angle where the light ends, in degrees.
        falloff: F32,
    }

    /// A spot light's own shadow settings.
    pub struct LocalShadow(10) {
        /// The offset against self-shadowing.
        bias: F32,
        /// The softness.
        filter: F32,
        /// The side of the shadow map.
        size: I16,
    }

    /// A camera.
    pub struct Camera(32) {
        /// Where it is.
        position: Vec3,
        /// Where it looks.
        target: Vec3,
        /// The bank angle, in degrees.
        roll: F32,
        /// The focal length, in millimetres.
        lens: F32,
    }

    /// The distances between which a camera's atmosphere acts.
    pub struct CameraRange(8) {
        /// The start.
        near: F32,
        /// The end.
        far: F32,
    }

    /// A background of three colours, which are chunks after this.
    pub struct Gradient(4) {
        /// The height of the middle colour, from 0 to 1.
        midpoint: F32,
    }

    /// Fog that thickens with distance.
    pub struct Fog(16) {
        /// Where it starts.
        near: F32,
        /// How thick it is there.
        near_density: F32,
        /// Where it is at its full.
        far: F32,
        /// How thick it is there.
        far_density: F32,
    }

    /// Darkening with distance.
    pub struct DistanceCue(16) {
        /// Where it starts.
        near: F32,
        /// How dark it is there.
        near_dimming: F32,
        /// Where it is at its full.
        far: F32,
        /// How dark it is there.
        far_dimming: F32,
    }

    /// Fog between two heights.
    pub struct LayerFog(16) {
        /// The bottom.
        low: F32,
        /// The top.
        high: F32,
        /// How thick it is.
        density: F32,
        /// Which side fades.
        flags: U32,
    }

    /// A view along an axis.
    pub(crate) struct View(16) {
        /// The centre.
        target: Vec3,
        /// How much it shows.
        width: F32,
    }

    /// A view from any direction.
    pub(crate) struct UserView(28) {
        /// The centre.
        target: Vec3,
        /// How much it shows.
        width: F32,
        /// The horizontal, vertical and bank angles.
        angles: Vec3,
    }

    /// How the editor's window is split.
    pub(crate) struct ViewportLayout(14) {
        /// The arrangement.
        style: I16,
        /// The viewport in use.
        active: I16,
        /// Not documented.
        unknown_1: I16,
        /// Whether one viewport fills the window.
        swap: I16,
        /// Not documented.
        unknown_2: I16,
        /// The arrangement to go back to.
        swap_prior: I16,
        /// The viewport that fills the window.
        swap_view: I16,
    }

    /// A rectangle of the editor's window.
    pub(crate) struct Area(8) {
        /// The left edge.
        x: U16,
        /// The top edge.
        y: U16,
        /// The width.
        w: U16,
        /// The height.
        h: U16,
    }

    /// One viewport of the editor.
    pub(crate) struct Viewport(49) {
        /// Display switches.
        flags: U16,
        /// The axes that moves are held to.
        axis_lock: U16,
        /// Where it is in the window.
        area: Area,
        /// What it looks along.
        kind as "type": U16,
        /// The magnification.
        zoom: F32,
        /// The point in its middle.
        centre: Vec3,
        /// The horizontal and vertical angles.
        angles: [F32; 2],
        /// The camera that it looks through.
        camera: FixedName<11>,
    }

    /// A reflection map that the renderer makes.
    pub(crate) struct AutomaticReflection(12) {
        /// Not used.
        shade: u8,
        /// The level of anti-aliasing.
        anti_alias: u8,
        /// Switches.
        flags: U16,
        /// The side of the map.
        size: U32,
        /// Frames between updates.
        frame_step: U32,
    }

    /// The frames that the keyframer plays.
    pub struct Segment(8) {
        /// The first.
        start: I32,
        /// The last.
        end: I32,
    }

    /// What follows the name in a node's header.
    pub struct NodeLink(6) {
        /// Switches.
        flags_1: U16,
        /// More switches.
        flags_2: U16,
        /// The id of the parent node, or `0xFFFF`.
        parent_id: U16,
    }

    /// The box of a dummy.
    pub struct BoundingBox(24) {
        /// The least x, y and z.
        min: Vec3,
        /// The greatest x, y and z.
        max: Vec3,
    }

    /// What a track starts with.
    pub struct TrackHeader(14) {
        /// Looping and locked axes.
        flags: U16 => TRACK_FLAGS,
        /// Not used.
        unused: [U32; 2],
        /// How many keys follow.
        key_count: U32,
    }

    /// What a key starts with.
    pub struct KeyHeader(6) {
        /// When it is.
        frame: I32,
        /// Which spline parameters follow.
        mask: U16 => KEY_MASK,
    }

    /// The value of a rotation key: a turn from the key before.
    pub struct Rotation(16) {
        /// Radians, clockwise.
        angle: F32,
        /// What it turns about.
        axis: Vec3,
    }
}

pub(crate) const HEADER_SIZE: usize = size_of::<ChunkHeader>();

impl ChunkHeader {
    /// The length that the chunk claims to have, with this header.
    #[inline]
    pub(crate) fn declared_length(&self) -> usize {
        self.length.get() as usize
    }
}

impl Face {
    /// The three vertex indices.
    #[inline]
    pub fn corners(&self) -> [u16; 3] {
        [self.a.get(), self.b.get(), self.c.get()]
    }

    /// Whether two of its corners are the same vertex, so that it has no area.
    pub(crate) fn is_degenerate(&self) -> bool {
        self.a == self.b || self.b == self.c || self.a == self.c
    }
}
