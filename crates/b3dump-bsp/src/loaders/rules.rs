//! What goes wrong when an engine opens a file that a map needs.

b3dump_core::rules! {
    pub(crate) RULES;

    FATAL_IMAGE = "fatal-image", Error {
        what: "A map uses an image that the engine's loader gives up on.",
        why: "Every client is dropped while the map loads.",
        fix: "Save it as a 24-bit or 32-bit TGA without a colour map, with sides that are powers of two.",
    }
    UNLOADABLE_ASSET = "unloadable-asset", Warning {
        what: "A map uses an image, a sound or a model of a kind that the engine can't load.",
        why: "The map runs, with the default texture, in silence or without the model.",
        fix: "Convert the file; the message says what is wrong with it.",
    }
    UPSIDE_DOWN_IMAGE = "upside-down-image", Note {
        what: "A TGA image stores its top row first.",
        why: "The engine ignores that flag, and draws the image upside down.",
        fix: "Save it with its origin at the bottom left.",
    }
    UNUSABLE_BOT_MAP = "unusable-bot-map", Warning {
        what: "A map's `.aas` file is from another compile of the map, or is no bot map.",
        why: "The engine refuses it, so the map has no bots.",
        fix: "Run `bspc` on the map again.",
    }
}
