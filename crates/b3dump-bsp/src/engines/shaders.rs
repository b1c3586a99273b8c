//! How it reads shader scripts.

use super::keywords::{self, Keywords};

#[derive(Debug)]
pub(crate) struct ShaderRules {
    pub(crate) folder: &'static str,
    pub(crate) syntax: Syntax,
    pub(crate) on_bad_braces: BadBraces,
    /// The keywords outside a stage. The first table that has one counts.
    pub(crate) shader_keywords: &'static [Keywords],
    pub(crate) stage_keywords: &'static [Keywords],
    /// `None` if the engine passes over what it doesn't know.
    pub(crate) strictness: Option<Strictness>,
    /// The images of any later stage are not loaded.
    pub(crate) most_stages: usize,
    /// Nor are any later frames of an animation.
    pub(crate) most_frames: usize,
    /// The name of an image that the engine makes itself starts with one of these.
    pub(crate) made_images: &'static [u8],
    pub(crate) sky: Sky,
}

/// How text is split into words.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Syntax {
    /// Whether comments go first, so that one may start in the middle of a word.
    pub(crate) strips_comments: bool,
    /// Whether a brace is a word even without space around it.
    pub(crate) splits_braces: bool,
    /// Whether `#` starts a comment.
    pub(crate) has_hash_comments: bool,
    /// Whether `table NAME { ... }` may stand between shaders.
    pub(crate) has_tables: bool,
}

/// What follows from a script that is not a list of `NAME { ... }`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BadBraces {
    DropScript,
    /// The same, but the braces are counted before comments are stripped.
    DropScriptAsStored,
    /// Stages don't nest, and a name without a brace ends the script.
    DropRest,
    ReadOn,
}

/// What an engine holds a shader to, if it gives up on the first word that it doesn't know.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Strictness {
    /// What `map` takes in place of a file.
    pub(crate) built_ins: &'static [&'static str],
    /// Whether the tables have every value that a keyword takes.
    pub(crate) knows_values: bool,
}

/// Which sides of a sky's outer box must be there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sky {
    /// All of them. An inner box is loaded too, but never drawn.
    AllSides,
    /// All of them, under any of several names.
    AnyNaming,
    /// The first, as a missing side repeats the one before it.
    FirstSide,
    /// The box may be stored in other ways.
    Unknown,
}

const PLAIN: Syntax = Syntax {
    strips_comments: false,
    splits_braces: false,
    has_hash_comments: false,
    has_tables: false,
};
const STRIPPED: Syntax = Syntax {
    strips_comments: true,
    ..PLAIN
};

/// With the keywords of its default renderer, `opengl2`.
pub(super) static IOQUAKE3: ShaderRules = ShaderRules {
    folder: "scripts",
    syntax: STRIPPED,
    on_bad_braces: BadBraces::DropScriptAsStored,
    shader_keywords: &[keywords::QUAKE3_SHADER, keywords::OPENGL2_SHADER],
    stage_keywords: &[keywords::QUAKE3_STAGE, keywords::OPENGL2_STAGE],
    strictness: Some(Strictness {
        built_ins: &["$lightmap", "$whiteimage", "$deluxemap"],
        knows_values: true,
    }),
    most_stages: 8,
    most_frames: 8,
    made_images: b"*",
    sky: Sky::AllSides,
};

pub(super) static DARKPLACES: ShaderRules = ShaderRules {
    syntax: Syntax {
        splits_braces: true,
        ..PLAIN
    },
    on_bad_braces: BadBraces::DropRest,
    shader_keywords: &[keywords::DARKPLACES_SHADER, keywords::QUAKE3_SHADER],
    stage_keywords: &[keywords::DARKPLACES_STAGE, keywords::QUAKE3_STAGE],
    most_stages: 8,
    most_frames: 64,
    sky: Sky::AnyNaming,
    ..TOLERANT
};

pub(super) static DAEMON: ShaderRules = ShaderRules {
    syntax: Syntax {
        splits_braces: true,
        has_tables: true,
        ..STRIPPED
    },
    on_bad_braces: BadBraces::DropScript,
    shader_keywords: &[keywords::DAEMON_SHADER, keywords::QUAKE3_SHADER],
    stage_keywords: &[keywords::DAEMON_STAGE, keywords::QUAKE3_STAGE],
    most_frames: 32,
    made_images: b"*$_",
    ..TOLERANT
};

pub(super) static ETLEGACY: ShaderRules = ShaderRules {
    folder: "scripts",
    syntax: PLAIN,
    on_bad_braces: BadBraces::ReadOn,
    shader_keywords: &[keywords::QUAKE3_SHADER, keywords::ETLEGACY_SHADER],
    stage_keywords: &[keywords::QUAKE3_STAGE, keywords::ETLEGACY_STAGE],
    strictness: Some(Strictness {
        built_ins: &["$lightmap", "$whiteimage", "$dlight"],
        knows_values: false,
    }),
    most_stages: 8,
    most_frames: 16,
    made_images: b"*",
    sky: Sky::AllSides,
};

pub(super) static OPENJK: ShaderRules = ShaderRules {
    folder: "shaders",
    syntax: Syntax {
        has_hash_comments: true,
        ..STRIPPED
    },
    on_bad_braces: BadBraces::DropScriptAsStored,
    shader_keywords: &[keywords::QUAKE3_SHADER, keywords::OPENJK_SHADER],
    stage_keywords: &[keywords::QUAKE3_STAGE, keywords::OPENJK_STAGE],
    strictness: Some(Strictness {
        built_ins: &["$lightmap", "$whiteimage"],
        knows_values: false,
    }),
    most_stages: 8,
    most_frames: 32,
    made_images: b"*",
    sky: Sky::FirstSide,
};

pub(super) static QFUSION: ShaderRules = ShaderRules {
    shader_keywords: &[keywords::QUAKE3_SHADER],
    stage_keywords: &[keywords::QFUSION_STAGE, keywords::QUAKE3_STAGE],
    ..TOLERANT
};

/// No engine's rules. They find the files that a shader names after the engine has given up on it.
pub(crate) const TOLERANT: ShaderRules = ShaderRules {
    folder: "scripts",
    syntax: PLAIN,
    on_bad_braces: BadBraces::ReadOn,
    shader_keywords: &[keywords::QUAKE3_SHADER, keywords::DAEMON_SHADER],
    stage_keywords: &[
        keywords::QUAKE3_STAGE,
        keywords::DAEMON_STAGE,
        keywords::OPENJK_STAGE,
    ],
    strictness: None,
    most_stages: usize::MAX,
    most_frames: 8,
    made_images: b"*$",
    sky: Sky::Unknown,
};
