//! The members of the Quake 3 family, and what differs between them.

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

impl Variant {
    /// The member that `bytes` start like, if any.
    pub(crate) fn identify(bytes: &[u8]) -> Option<Self> {
        let (magic, rest) = bytes.split_first_chunk::<4>()?;
        let version = rest.first_chunk().copied().map(i32::from_le_bytes);
        // A file that ends before its version is taken for the likeliest one, and reported as cut.
        match (magic, version) {
            (b"IBSP", Some(46) | None) => Some(Self::Ibsp46),
            (b"IBSP", Some(47)) => Some(Self::Ibsp47),
            (b"RBSP", Some(1) | None) => Some(Self::Rbsp),
            (b"FBSP", Some(1) | None) => Some(Self::Fbsp),
            _ => None,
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

    /// Whether sides, vertices, faces and light volumes have the wider form that Raven gave them.
    pub(crate) const fn has_raven_records(self) -> bool {
        matches!(self, Self::Rbsp | Self::Fbsp)
    }
}
