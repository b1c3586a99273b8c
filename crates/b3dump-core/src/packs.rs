//! How a game makes one file system of its archives and folders.

/// A game's rules for packs.
#[derive(Debug)]
#[non_exhaustive]
pub struct Packs {
    /// The extensions of the archives that it mounts, in lower case.
    pub archives: &'static [&'static str],
    /// The extensions of the folders that it mounts as if they were archives.
    pub folders: &'static [&'static str],
    /// Whether it is known not to read zip64.
    pub refuses_zip64: bool,
    /// The numbers of the zip methods that it can unpack, if they are known.
    pub methods: Option<&'static [u16]>,
}

impl Packs {
    /// What the engines of the Quake 3 family have in common.
    pub const PK3: Self = Self {
        archives: &["pk3"],
        folders: &["pk3dir"],
        refuses_zip64: false,
        methods: None,
    };
}
