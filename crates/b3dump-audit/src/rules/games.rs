//! What can be wrong between the packs of a game.

b3dump_core::rules! {
    pub(crate) RULES;

    REPLACED_MAP = "replaced-map", Warning {
        what: "Two packs have different maps of one name, and they are not a game's own numbered packs.",
        why: "The engine loads only one. Nobody who has both packs can play the other.",
        fix: "Remove the older pack, or give each release of the map a name of its own.",
    }
    REPLACED_ASSET = "replaced-asset", Warning {
        what: "A map's pack brings a texture, a shader, a model or a sound, but the engine takes a different one from another pack.",
        why: "The map does not look or sound as it was made.",
        fix: "Keep the map's assets and scripts under names of their own, or remove the other pack.",
    }
    PACK_CONFLICT = "pack-conflict", Note {
        what: "A pack replaces a texture, a shader, a model or a sound of another pack with a different one, and a map uses it.",
        why: "Installing the pack changes every map that uses the name.",
        fix: "Give the changed asset a name of its own.",
    }
    MISSING_PACK = "missing-pack", Warning {
        what: "A pack's `DEPS` names a pack that is neither beside it nor on the search path.",
        why: "Daemon does not start the map without it.",
        fix: "Install the pack, name its folder with `--search-path`, or correct `DEPS`.",
    }
}
