//! Telling the Quake 3 family from the many other formats called BSP.

use b3dump_core::{Meaning, Unsupported};

use crate::flags;

/// A member of the Quake 3 family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Variant {
    /// IBSP 46: Quake 3, OpenArena and their kin.
    Ibsp46,
    /// IBSP 47: Return to Castle Wolfenstein, Enemy Territory, Quake Live.
    Ibsp47,
    /// RBSP 1: Jedi Outcast, Jedi Academy, Soldier of Fortune 2.
    Rbsp,
    /// FBSP 1: Warsow, Warfork.
    Fbsp,
}

/// A magic, the version if only one is meant, and the game. The first that fits counts.
const OTHER_FAMILIES: &[(&[u8; 4], Option<i32>, &str)] = &[
    (b"IBSP", Some(38), "Quake 2"),
    (b"IBSP", Some(41), "Daikatana"),
    (b"IBSP", Some(58), "Call of Duty"),
    (b"IBSP", Some(59), "Call of Duty"),
    (b"IBSP", Some(4), "Call of Duty 2"),
    (b"IBSP", Some(22), "Call of Duty 4"),
    (b"IBSP", Some(666), "Dark Salvation"),
    (b"QBSP", None, "extended Quake 2"),
    (b"VBSP", None, "Source"),
    (b"PSBV", None, "big-endian Source"),
    (b"rBSP", None, "Titanfall or Apex Legends"),
    (b"PSBr", None, "big-endian Titanfall"),
    (b"FAKK", Some(19), "Elite Force 2 demo"),
    (b"FAKK", None, "Heavy Metal: F.A.K.K. 2"),
    (b"EF2!", None, "Elite Force 2"),
    (b"EALA", None, "Medal of Honor"),
    (b"2015", Some(18), "Medal of Honor"),
    (b"2015", Some(19), "Medal of Honor"),
];

impl Variant {
    /// `Err(None)` if nothing is known of the bytes. Only `is_named_bsp` vouches for a map without a magic.
    pub(crate) fn identify(bytes: &[u8], is_named_bsp: bool) -> Result<Self, Option<Unsupported>> {
        let (magic, rest) = bytes.split_first_chunk::<4>().ok_or(None)?;
        let version = rest.first_chunk().copied().map(i32::from_le_bytes);
        let other = |what: &str| Err(Some(Unsupported::new(format!("{what}: not supported"))));
        let stamp = || format!("{} {}", magic.escape_ascii(), version.unwrap_or_default());
        match (magic, version) {
            // Without a version the file is cut, and reads as the likeliest one.
            (b"IBSP", Some(46) | None) => return Ok(Self::Ibsp46),
            (b"IBSP", Some(47)) => return Ok(Self::Ibsp47),
            (b"RBSP", Some(1) | None) => return Ok(Self::Rbsp),
            (b"FBSP", Some(1) | None) => return Ok(Self::Fbsp),
            _ => {}
        }
        let fits = |(known, only, _): &&(&[u8; 4], Option<i32>, &str)| {
            *known == magic && (only.is_none() || *only == version)
        };
        match (OTHER_FAMILIES.iter().find(fits), magic) {
            (Some((.., game)), _) => other(&format!("{game} map ({})", stamp())),
            (_, b"IBSP" | b"RBSP" | b"FBSP") => {
                other(&format!("map of an unknown version ({})", stamp()))
            }
            (_, b"BSP2" | b"2PSB" | b" 46Q") => {
                other(&format!("extended Quake 1 map ({})", magic.escape_ascii()))
            }
            _ if !is_named_bsp => Err(None),
            (_, [29, 0, 0, 0]) => other("Quake 1 or Hexen II map (version 29)"),
            (_, [30, 0, 0, 0]) => other("GoldSrc (Half-Life) map (version 30)"),
            (_, [42, 0, 0, 0]) => other("Nightfire map (version 42)"),
            (_, [0x28, 0xB5, 0x2F, 0xFD]) => other("zstd-wrapped map, as Cocaine Diesel has them"),
            _ => Err(None),
        }
    }

    /// The first four bytes of the file.
    pub const fn magic(self) -> &'static str {
        match self {
            Self::Ibsp46 | Self::Ibsp47 => "IBSP",
            Self::Rbsp => "RBSP",
            Self::Fbsp => "FBSP",
        }
    }

    /// The number that follows the magic.
    pub const fn version(self) -> i32 {
        match self {
            Self::Ibsp46 => 46,
            Self::Ibsp47 => 47,
            Self::Rbsp | Self::Fbsp => 1,
        }
    }

    /// Pixels along a side of a lightmap.
    pub const fn lightmap_side(self) -> usize {
        if matches!(self, Self::Fbsp) { 512 } else { 128 }
    }

    pub(crate) const fn game(self) -> &'static str {
        match self {
            Self::Ibsp46 => "Quake 3",
            Self::Ibsp47 => "Wolfenstein or Quake Live",
            Self::Rbsp => "Jedi Knight",
            Self::Fbsp => "Qfusion",
        }
    }

    pub(crate) const fn has_raven_records(self) -> bool {
        matches!(self, Self::Rbsp | Self::Fbsp)
    }

    /// The names of surface flags and of contents.
    pub(crate) const fn flag_names(self) -> [&'static Meaning; 2] {
        match self {
            Self::Rbsp => [&flags::RAVEN_SURFACE, &flags::RAVEN_CONTENTS],
            _ => [&flags::SURFACE, &flags::CONTENTS],
        }
    }
}
