//! The names of flag bits and of other coded values.

use b3dump_core::Meaning;

// The types of face.
pub(crate) const POLYGON: i32 = 1;
pub(crate) const PATCH: i32 = 2;
pub(crate) const MESH: i32 = 3;
pub(crate) const FLARE: i32 = 4;
pub(crate) const FOLIAGE: i32 = 5;

pub(crate) static FACE_TYPE: Meaning = Meaning::Choice(&[
    (POLYGON, "polygon"),
    (PATCH, "patch"),
    (MESH, "mesh"),
    (FLARE, "flare"),
    (FOLIAGE, "foliage"),
]);

/// In place of an index, where a record refers to nothing.
pub(crate) const NO_INDEX: i32 = -1;

/// In place of a light style, in a slot that a Raven record doesn't use.
pub(crate) const UNUSED_STYLE: u8 = 255;

// What a face has in place of a lightmap, by the engine's names.
pub(crate) const LIGHTMAP_NONE: i32 = -1;
const LIGHTMAP_WHITEIMAGE: i32 = -2;
pub(crate) const LIGHTMAP_BY_VERTEX: i32 = -3;
pub(crate) const LIGHTMAP_2D: i32 = -4;

pub(crate) static LIGHTMAP_INDEX: Meaning = Meaning::Choice(&[
    (LIGHTMAP_NONE, "none"),
    (LIGHTMAP_WHITEIMAGE, "white"),
    (LIGHTMAP_BY_VERTEX, "vertex-lit"),
    (LIGHTMAP_2D, "2D"),
]);

pub(crate) static SURFACE: Meaning = Meaning::Flags(&[
    (0x1, "nodamage"),
    (0x2, "slick"),
    (0x4, "sky"),
    (0x8, "ladder"),
    (0x10, "noimpact"),
    (0x20, "nomarks"),
    (0x40, "flesh"),
    (0x80, "nodraw"),
    (0x100, "hint"),
    (0x200, "skip"),
    (0x400, "nolightmap"),
    (0x800, "pointlight"),
    (0x1000, "metalsteps"),
    (0x2000, "nosteps"),
    (0x4000, "nonsolid"),
    (0x8000, "lightfilter"),
    (0x1_0000, "alphashadow"),
    (0x2_0000, "nodlight"),
    (0x4_0000, "dust"),
]);

pub(crate) static CONTENTS: Meaning = Meaning::Flags(&[
    (0x1, "solid"),
    (0x8, "lava"),
    (0x10, "slime"),
    (0x20, "water"),
    (0x40, "fog"),
    (0x80, "notteam1"),
    (0x100, "notteam2"),
    (0x200, "nobotclip"),
    (0x8000, "areaportal"),
    (0x1_0000, "playerclip"),
    (0x2_0000, "monsterclip"),
    (0x4_0000, "teleporter"),
    (0x8_0000, "jumppad"),
    (0x10_0000, "clusterportal"),
    (0x20_0000, "donotenter"),
    (0x40_0000, "botclip"),
    (0x80_0000, "mover"),
    (0x100_0000, "origin"),
    (0x200_0000, "body"),
    (0x400_0000, "corpse"),
    (0x800_0000, "detail"),
    (0x1000_0000, "structural"),
    (0x2000_0000, "translucent"),
    (0x4000_0000, "trigger"),
    (0x8000_0000, "nodrop"),
]);

pub(crate) static WOLFENSTEIN_SURFACE: Meaning = Meaning::Flags(&[
    (0x1, "nodamage"),
    (0x2, "slick"),
    (0x4, "sky"),
    (0x8, "ladder"),
    (0x10, "noimpact"),
    (0x20, "nomarks"),
    (0x40, "splash"),
    (0x80, "nodraw"),
    (0x100, "hint"),
    (0x200, "skip"),
    (0x400, "nolightmap"),
    (0x800, "pointlight"),
    (0x1000, "metalsteps"),
    (0x2000, "nosteps"),
    (0x4000, "nonsolid"),
    (0x8000, "lightfilter"),
    (0x1_0000, "alphashadow"),
    (0x2_0000, "nodlight"),
    (0x4_0000, "woodsteps"),
    (0x8_0000, "grasssteps"),
    (0x10_0000, "gravelsteps"),
    (0x20_0000, "glass"),
    (0x40_0000, "snowsteps"),
    (0x80_0000, "roofsteps"),
    (0x100_0000, "rubble"),
    (0x200_0000, "carpetsteps"),
    (0x400_0000, "monsterslick"),
    (0x800_0000, "monsterslickwest"),
    (0x1000_0000, "monsterslicknorth"),
    (0x2000_0000, "monsterslickeast"),
    (0x4000_0000, "monsterslicksouth"),
    (0x8000_0000, "landmine"),
]);

pub(crate) static WOLFENSTEIN_CONTENTS: Meaning = Meaning::Flags(&[
    (0x1, "solid"),
    (0x4, "lightgrid"),
    (0x8, "lava"),
    (0x10, "slime"),
    (0x20, "water"),
    (0x40, "fog"),
    (0x80, "missileclip"),
    (0x100, "item"),
    (0x4000, "mover"),
    (0x8000, "areaportal"),
    (0x1_0000, "playerclip"),
    (0x2_0000, "monsterclip"),
    (0x4_0000, "teleporter"),
    (0x8_0000, "jumppad"),
    (0x10_0000, "clusterportal"),
    (0x20_0000, "donotenter"),
    (0x40_0000, "donotenterlarge"),
    (0x100_0000, "origin"),
    (0x200_0000, "body"),
    (0x400_0000, "corpse"),
    (0x800_0000, "detail"),
    (0x1000_0000, "structural"),
    (0x2000_0000, "translucent"),
    (0x4000_0000, "trigger"),
    (0x8000_0000, "nodrop"),
]);

pub(crate) static RAVEN_SURFACE: Meaning = Meaning::Flags(&[
    (0x2000, "sky"),
    (0x4000, "slick"),
    (0x8000, "metalsteps"),
    (0x1_0000, "forcefield"),
    (0x4_0000, "nodamage"),
    (0x8_0000, "noimpact"),
    (0x10_0000, "nomarks"),
    (0x20_0000, "nodraw"),
    (0x40_0000, "nosteps"),
    (0x80_0000, "nodlight"),
    (0x100_0000, "nomiscents"),
]);

pub(crate) static RAVEN_CONTENTS: Meaning = Meaning::Flags(&[
    (0x1, "solid"),
    (0x2, "lava"),
    (0x4, "water"),
    (0x8, "fog"),
    (0x10, "playerclip"),
    (0x20, "monsterclip"),
    (0x40, "botclip"),
    (0x80, "shotclip"),
    (0x100, "body"),
    (0x200, "corpse"),
    (0x400, "trigger"),
    (0x800, "nodrop"),
    (0x1000, "terrain"),
    (0x2000, "ladder"),
    (0x4000, "abseil"),
    (0x8000, "opaque"),
    (0x1_0000, "outside"),
    (0x2_0000, "slime"),
    (0x4_0000, "lightsaber"),
    (0x8_0000, "teleporter"),
    (0x10_0000, "item"),
    (0x800_0000, "detail"),
    (0x8000_0000, "translucent"),
]);

/// Whose names the bits of a texture's surface flags and contents have.
#[derive(Clone, Copy, Debug)]
pub(crate) enum FlagNames {
    Quake,
    Wolfenstein,
    Raven,
}

impl FlagNames {
    pub(crate) fn surface(self) -> &'static Meaning {
        match self {
            Self::Quake => &SURFACE,
            Self::Wolfenstein => &WOLFENSTEIN_SURFACE,
            Self::Raven => &RAVEN_SURFACE,
        }
    }

    pub(crate) fn contents(self) -> &'static Meaning {
        match self {
            Self::Quake => &CONTENTS,
            Self::Wolfenstein => &WOLFENSTEIN_CONTENTS,
            Self::Raven => &RAVEN_CONTENTS,
        }
    }
}

/// Whether `bits` has the flag of that name.
pub(crate) fn is_set(meaning: &Meaning, bits: u32, flag: &str) -> bool {
    let Meaning::Flags(names) = meaning else {
        return false;
    };
    names
        .iter()
        .any(|(bit, name)| bits & bit != 0 && *name == flag)
}
