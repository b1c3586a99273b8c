//! What a name in a map leads to, for whoever packs the map.

use std::path::PathBuf;

use b3dump_core::Dependency;

use crate::resolve::found::Shader;

/// One thing that a name leads to.
pub(crate) struct Part {
    pub(crate) content: Content,
    pub(crate) standing: Standing,
}

pub(crate) enum Content {
    File(GameFile),
    Shader(Shader),
    /// A script that must keep its name, as that decides between it and the base game.
    WholeScript {
        file: GameFile,
        /// What the base game's maps then load through it.
        needs: Vec<Dependency>,
    },
}

pub(crate) struct GameFile {
    /// As the engine asks for it, which is the spelling that it finds in a folder too.
    pub(crate) name: String,
    pub(crate) path: PathBuf,
}

/// Who has a part, and whether the engine uses it. What it loads in turn is looked up in any case.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Standing {
    /// It is used, and the base game lacks it.
    Sent,
    /// It is used, and the base game has the same.
    Provided,
    /// It is the map's own, and loses to the base game's.
    Beaten,
    /// It is the base game's, and loses here. It may win where the packs have other names.
    Replaced,
}

impl Standing {
    pub(super) fn of_used(is_provided: bool) -> Self {
        if is_provided {
            Self::Provided
        } else {
            Self::Sent
        }
    }
}

impl Part {
    pub(crate) fn is_used(&self) -> bool {
        let is_script = matches!(self.content, Content::WholeScript { .. });
        !is_script && matches!(self.standing, Standing::Sent | Standing::Provided)
    }

    pub(crate) fn is_in_base_game(&self) -> bool {
        matches!(self.standing, Standing::Provided | Standing::Replaced)
    }
}
