//! The releases of openBVE, and the ways of writing an object that they disagree about.
//!
//! 1.14 has a new parser. Players have both, so with no release named a finding says which one it
//! holds for. With one named, the finding has the severity of what that release does.

use b3dump_core::rules::INDEX_OUT_OF_RANGE;
use b3dump_core::{Options, Program, Rule};

use crate::rules::{
    BAD_ARGUMENT, CODE_PAGE_PATH, COMMA_AFTER_COMMAND, GUESSED_ENCODING, ILLEGAL_PATH, LOST_OBJECT,
    MISSING_SECTION, NEEDS_NEWER_RELEASE, NOT_A_COMMENT, OTHER_DIALECT, RELEASES_DIFFER,
    SKIPPED_COMMAND, STRAY_TEXT,
};

// Nothing in an add-on tells which release it is for, so neither has marks.
static OPENBVE_1_13: Program = Program::new("openbve-1.13", "openBVE 1.13", &[]);
static OPENBVE_1_14: Program = Program::new("openbve-1.14", "openBVE 1.14", &[]);

/// The release that an object is judged by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Release {
    /// None was named.
    Either,
    V1_13,
    V1_14,
}

impl Release {
    pub(crate) fn of(options: &Options<'_>) -> Self {
        match options.program {
            Some(program) if program.name == OPENBVE_1_13.name => Self::V1_13,
            Some(program) if program.name == OPENBVE_1_14.name => Self::V1_14,
            _ => Self::Either,
        }
    }

    pub(crate) fn program(self) -> Option<&'static Program> {
        match self {
            Self::Either => None,
            Self::V1_13 => Some(&OPENBVE_1_13),
            Self::V1_14 => Some(&OPENBVE_1_14),
        }
    }
}

pub(crate) fn programs() -> Vec<&'static Program> {
    vec![&OPENBVE_1_13, &OPENBVE_1_14]
}

/// A rule and its message, or `None` if there is nothing to report.
type Verdict = Option<(&'static Rule, &'static str)>;

/// What is reported about one way of writing, for each choice of release.
pub(crate) struct Difference {
    either: Verdict,
    in_1_13: Verdict,
    in_1_14: Verdict,
}

impl Difference {
    pub(crate) const fn verdict(&self, release: Release) -> Verdict {
        match release {
            Release::Either => self.either,
            Release::V1_13 => self.in_1_13,
            Release::V1_14 => self.in_1_14,
        }
    }

    /// A fault to 1.13 alone.
    const fn only_1_13(rule: &'static Rule, message: &'static str) -> Self {
        Self {
            either: Some((rule, message)),
            in_1_13: Some((rule, message)),
            in_1_14: None,
        }
    }

    /// Something that 1.13 fails on. That is an error only to those who name 1.13.
    const fn breaks_1_13(error: &'static Rule, message: &'static str) -> Self {
        Self {
            either: Some((&NEEDS_NEWER_RELEASE, message)),
            ..Self::only_1_13(error, message)
        }
    }

    /// A fault to 1.14 alone. `mild` is the rule when no release is named.
    const fn only_1_14(mild: &'static Rule, rule: &'static Rule, message: &'static str) -> Self {
        Self {
            either: Some((mild, message)),
            in_1_13: None,
            in_1_14: Some((rule, message)),
        }
    }

    /// Both releases take it, but make different things of it.
    const fn harmless(message: &'static str) -> Self {
        Self {
            either: Some((&RELEASES_DIFFER, message)),
            in_1_13: None,
            in_1_14: None,
        }
    }
}

// Lines. A message that starts with a verb follows the words that it is about.

pub(crate) static REMARK: Difference = Difference::only_1_13(
    &STRAY_TEXT,
    "is not a command, and openBVE 1.13 logs an error; put a `;` before a comment",
);
pub(crate) static FOREIGN_NAME: Difference =
    Difference::only_1_13(&OTHER_DIALECT, "(openBVE 1.13 logs a warning)");
pub(crate) static TAB_AFTER_NAME: Difference = Difference::breaks_1_13(
    &SKIPPED_COMMAND,
    "is skipped by openBVE 1.13 unless a plain space follows it",
);
pub(crate) static BLANK_FIRST_ARGUMENT: Difference = Difference::only_1_13(
    &COMMA_AFTER_COMMAND,
    "loses its arguments in openBVE 1.13, as the first is blank; write it out",
);
pub(crate) static SECOND_OBJECT: Difference = Difference::only_1_13(
    &NEEDS_NEWER_RELEASE,
    "a second object starts beside the first; openBVE 1.13 reads it only with its BVE hacks on",
);
pub(crate) static UNMARKED_UTF_16: Difference = Difference::only_1_14(
    &RELEASES_DIFFER,
    &LOST_OBJECT,
    "openBVE 1.14 finds no command in UTF-16 without a byte order mark; save it with one",
);

// Comments.

const NO_COMMENT_TO_1_14: &str = "this is no comment to openBVE 1.14; use `;`";

pub(crate) static IDLE_SLASHES: Difference = Difference::harmless(NO_COMMENT_TO_1_14);
pub(crate) static HIDING_SLASHES: Difference =
    Difference::only_1_14(&RELEASES_DIFFER, &NOT_A_COMMENT, NO_COMMENT_TO_1_14);
pub(crate) static IDLE_INLINE_BLOCK: Difference = Difference::breaks_1_13(
    &LOST_OBJECT,
    "openBVE 1.13 loses the object unless `*/` ends a later line than `/*`; use `;`",
);
pub(crate) static HIDING_INLINE_BLOCK: Difference = Difference {
    in_1_14: Some((&NOT_A_COMMENT, NO_COMMENT_TO_1_14)),
    ..IDLE_INLINE_BLOCK
};

// Vertices and faces.

pub(crate) static VERTEX_AFTER_TEXTURE: Difference = Difference::only_1_13(
    &MISSING_SECTION,
    "the vertex comes after its section's texture was loaded (openBVE 1.13 logs a warning)",
);
pub(crate) static LARGE_INDEX: Difference = Difference::only_1_13(
    &INDEX_OUT_OF_RANGE,
    "is above 65535, the largest index that openBVE 1.13 takes; the face is dropped",
);
pub(crate) static NO_NORMAL_AFTER_SHAPE: Difference = Difference::breaks_1_13(
    &LOST_OBJECT,
    "openBVE 1.13 fails on a face whose vertex follows a Cube or Cylinder; start a new section",
);
pub(crate) static WRONG_NORMAL_AFTER_SHAPE: Difference = Difference::only_1_13(
    &NEEDS_NEWER_RELEASE,
    "openBVE 1.13 gives a vertex that follows a Cube or Cylinder the wrong normal; \
     start a new section",
);

// Shapes and transforms.

pub(crate) static BARE_CUBE: Difference = Difference {
    either: Some((
        &RELEASES_DIFFER,
        "a Cube without arguments has no size in openBVE 1.13, and 1.14 makes none",
    )),
    in_1_13: None,
    in_1_14: Some((&BAD_ARGUMENT, "without arguments, no Cube is made")),
};
pub(crate) static OMITTED_CUBE_SIZE: Difference = Difference {
    either: Some((
        &RELEASES_DIFFER,
        "an omitted size equals the first in openBVE 1.13, but is 0 in 1.14",
    )),
    in_1_13: None,
    in_1_14: Some((&BAD_ARGUMENT, "an omitted size is 0, so the Cube is flat")),
};
pub(crate) static BARE_CYLINDER: Difference = Difference::harmless(
    "a Cylinder without arguments has no radius in openBVE 1.13, and 1.14 makes none",
);
pub(crate) static OMITTED_RADIUS: Difference =
    Difference::harmless("an omitted radius is 0 in openBVE 1.13, but 1 in 1.14");
pub(crate) static FRACTION_OF_A_SIDE: Difference =
    Difference::harmless("n is rounded up in openBVE 1.13, but down in 1.14");
pub(crate) static OMITTED_FACTOR: Difference = Difference {
    either: Some((
        &RELEASES_DIFFER,
        "an omitted factor is 1 in openBVE 1.13, but an error in 1.14",
    )),
    in_1_13: None,
    in_1_14: Some((&BAD_ARGUMENT, "no factor may be omitted; 1 is used")),
};
pub(crate) static LONG_SHEAR_VECTORS: Difference =
    Difference::harmless("openBVE 1.13 makes these vectors of length 1, but 1.14 doesn't");

// Materials.

pub(crate) static COLOR_BEFORE_FACES: Difference = Difference::harmless(
    "the faces that follow in this section get this colour only in openBVE 1.14",
);
pub(crate) static BARE_TRANSPARENT: Difference =
    Difference::only_1_13(&BAD_ARGUMENT, "no colour is given; openBVE 1.13 uses black");
pub(crate) static BARE_TEXT: Difference = Difference::breaks_1_13(
    &LOST_OBJECT,
    "without an argument here, openBVE 1.13 loses the object; give one",
);

// The paths of textures.

pub(crate) static REFUSED_PATH: Difference = Difference {
    either: Some((
        &ILLEGAL_PATH,
        "so openBVE 1.13 doesn't load it, and 1.14 loses the whole object",
    )),
    in_1_13: Some((&ILLEGAL_PATH, "so openBVE doesn't load it")),
    in_1_14: Some((&LOST_OBJECT, "so openBVE loses the whole object")),
};
pub(crate) static PATH_CHOICES: Difference =
    Difference::only_1_13(&ILLEGAL_PATH, "has `??`, so openBVE 1.13 doesn't load it");
pub(crate) static DOT_FOR_NO_TEXTURE: Difference = Difference::only_1_14(
    &ILLEGAL_PATH,
    &LOST_OBJECT,
    "names no file, so openBVE 1.14 loses the whole object; remove it",
);
pub(crate) static UNMARKED_UTF_8_PATH: Difference = Difference::only_1_13(
    &GUESSED_ENCODING,
    "but no byte order mark says so, and openBVE 1.13 may guess otherwise",
);
const ONLY_UTF_8: &str = "but openBVE 1.14 reads it as UTF-8, and doesn't find the texture";

pub(crate) static PATH_IN_CODE_PAGE: Difference = Difference {
    in_1_13: UNMARKED_UTF_8_PATH.in_1_13,
    ..Difference::only_1_14(&GUESSED_ENCODING, &CODE_PAGE_PATH, ONLY_UTF_8)
};
