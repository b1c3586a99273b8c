//! Block codes, and what the IDs among them are.

use std::borrow::Cow;
use std::fmt;

use super::endian::Endian;

/// The code of a block, such as `OB` or `DATA`, whatever the file's byte order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code([u8; 4]);

/// Each ID code with the plural of what it holds, sorted for a binary search.
const ID_KINDS: &[(&str, &str)] = &[
    ("AC", "actions"),
    ("AR", "armatures"),
    ("BR", "brushes"),
    ("CA", "cameras"),
    ("CF", "cache files"),
    ("CU", "curves"),
    ("CV", "hair curves"),
    ("GD", "annotations"),
    ("GP", "grease pencils"),
    ("GR", "collections"),
    ("IM", "images"),
    ("IP", "ipo curves"),
    ("KE", "shape keys"),
    ("LA", "lights"),
    ("LI", "libraries"),
    ("LP", "light probes"),
    ("LS", "line styles"),
    ("LT", "lattices"),
    ("MA", "materials"),
    ("MB", "metaballs"),
    ("MC", "movie clips"),
    ("ME", "meshes"),
    ("MS", "masks"),
    ("NT", "node trees"),
    ("OB", "objects"),
    ("PA", "particle settings"),
    ("PC", "paint curves"),
    ("PL", "palettes"),
    ("PT", "point clouds"),
    ("SC", "scenes"),
    ("SK", "speakers"),
    ("SN", "screens"),
    ("SO", "sounds"),
    ("SR", "screens"),
    ("TE", "textures"),
    ("TX", "texts"),
    ("VF", "fonts"),
    ("VO", "volumes"),
    ("WM", "window managers"),
    ("WO", "worlds"),
    ("WS", "workspaces"),
];

impl Code {
    pub(crate) const DATA: Self = Self(*b"DATA");
    pub(crate) const DNA1: Self = Self(*b"DNA1");
    pub(crate) const ENDB: Self = Self(*b"ENDB");
    pub(crate) const GLOB: Self = Self(*b"GLOB");
    pub(crate) const REND: Self = Self(*b"REND");
    pub(crate) const TEST: Self = Self(*b"TEST");
    pub(crate) const COLLECTION: Self = Self(*b"GR\0\0");
    pub(crate) const LIBRARY: Self = Self(*b"LI\0\0");
    pub(crate) const MESH: Self = Self(*b"ME\0\0");
    pub(crate) const OBJECT: Self = Self(*b"OB\0\0");
    pub(crate) const PLACEHOLDER: Self = Self(*b"ID\0\0");
    pub(crate) const SCENE: Self = Self(*b"SC\0\0");
    pub(crate) const SHAPE_KEYS: Self = Self(*b"KE\0\0");

    /// The letters in the code of an ID. Its name starts with as many.
    pub(crate) const ID_LETTERS: usize = 2;

    /// Big-endian files put the two letters of an ID code last.
    #[inline]
    pub(crate) const fn from_stored(stored: [u8; 4]) -> Self {
        match stored {
            [0, 0, first, second] => Self([first, second, 0, 0]),
            _ => Self(stored),
        }
    }

    /// As a file of that byte order has it.
    pub(crate) const fn stored(self, endian: Endian) -> [u8; 4] {
        match (self.0, endian) {
            ([first, second, 0, 0], Endian::Big) => [0, 0, first, second],
            _ => self.0,
        }
    }

    /// Whether it is the two-letter code of an ID.
    pub const fn is_id(self) -> bool {
        matches!(self.0, [_, _, 0, 0])
    }

    /// Whether such a block belongs to the one before it.
    #[inline]
    pub(crate) fn continues_group(self) -> bool {
        self == Self::DATA || self == Self::PLACEHOLDER
    }

    /// Whether Blender could have written it.
    pub(crate) fn is_plausible(self) -> bool {
        self.letters()
            .iter()
            .all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit())
    }

    pub(crate) const fn is_zero(self) -> bool {
        matches!(self.0, [0, 0, 0, 0])
    }

    /// Whether it holds the state of the interface and its tools, and not the user's work.
    pub(crate) fn is_interface(self) -> bool {
        matches!(
            &self.0,
            b"SN\0\0" | b"SR\0\0" | b"WM\0\0" | b"WS\0\0" | b"BR\0\0" | b"USER"
        )
    }

    /// The code without the zeros that pad that of an ID.
    fn letters(&self) -> &[u8] {
        match &self.0 {
            [letters @ .., 0, 0] => letters,
            letters => letters,
        }
    }

    /// Its row in [`ID_KINDS`].
    fn known_id(self) -> Option<(&'static str, &'static str)> {
        if !self.is_id() {
            return None;
        }
        let row = ID_KINDS.binary_search_by_key(&self.letters(), |(code, _)| code.as_bytes());
        ID_KINDS.get(row.ok()?).copied()
    }

    /// What IDs of this code are, in the plural.
    pub(crate) fn kind(self) -> Option<&'static str> {
        let (_, kind) = self.known_id()?;
        Some(kind)
    }

    /// The common codes take no allocation, as every node of a block is named by one.
    pub(crate) fn text(self) -> Cow<'static, str> {
        match self.known_id() {
            Some((code, _)) => Cow::Borrowed(code),
            None if self == Self::DATA => Cow::Borrowed("DATA"),
            None => self.letters().iter().copied().map(char::from).collect(),
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text())
    }
}

impl PartialEq<&str> for Code {
    #[inline]
    fn eq(&self, other: &&str) -> bool {
        let letters = self.0.into_iter().take_while(|byte| *byte != 0);
        letters.eq(other.bytes())
    }
}
