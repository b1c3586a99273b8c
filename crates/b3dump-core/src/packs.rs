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
    /// Whether it sorts packs by their names in lower case, which puts `_` before the letters. The
    /// last pack wins.
    pub sorts_in_lower_case: bool,
    /// Which script wins when several define one name.
    pub winning_script: WinningScript,
    /// The file in which a pack names the packs that it needs, if the game mounts only those.
    pub list_of_needs: Option<&'static str>,
    /// The name of the pack that such a game mounts before any map's.
    pub main_pack: Option<&'static str>,
}

/// Which of the scripts that define one name a game goes by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WinningScript {
    /// The last that it lists. It lists the winning pack first, so here the weakest pack wins.
    LastListed,
    /// The one whose file name sorts first.
    FirstByName,
    /// It can't be told. The script of the winning pack stands for them all.
    Unknown,
}

impl Packs {
    /// What the engines of the Quake 3 family have in common.
    pub const PK3: Self = Self {
        archives: &["pk3"],
        folders: &["pk3dir"],
        refuses_zip64: false,
        methods: None,
        sorts_in_lower_case: false,
        winning_script: WinningScript::LastListed,
        list_of_needs: None,
        main_pack: None,
    };
}
