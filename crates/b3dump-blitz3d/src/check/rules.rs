//! The rules that only this format has.

b3dump_core::rules! {
    pub(crate) RULES;

    FUTURE_VERSION = "future-version", Warning {
        what: "A Blitz3D model has a later minor version than 0.01, the only one described.",
        why: "The description calls it compatible and most loaders read it, but Blitz3D itself refuses it.",
        fix: "Export it as version 1.",
    }
    SEVERAL_ROOTS = "several-roots", Warning {
        what: "A Blitz3D model has more than one node directly under BB3D.",
        why: "Blitz3D keeps only the last, while other loaders keep them all.",
        fix: "Parent the objects to one empty node and export again.",
    }
    KEY_ORDER = "key-order", Note {
        what: "Animation keys are out of order, repeated, or before frame 1.",
        why: "Luanti moves a key before frame 1 and logs an error, and loaders differ on unsorted keys.",
        fix: "Start the animation at frame 1, and bake it again.",
    }
    TOO_MANY_WEIGHTS = "too-many-weights", Note {
        what: "More than four bones move one vertex.",
        why: "Loaders keep four, and not the same four, so the skin bends differently in each.",
        fix: "Limit the weights to four a vertex before exporting.",
    }
}
