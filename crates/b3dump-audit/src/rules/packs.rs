//! What can be wrong with a pack itself.

b3dump_core::rules! {
    pub(crate) RULES;

    PACK_NEEDS_ZIP64 = "pack-needs-zip64", Error {
        what: "A pack that holds a map, or a file that a map uses, is written as zip64, and the engine reads only plain zip.",
        why: "The engine finds nothing in the pack, or can't open those members.",
        fix: "Unpack it, and pack it again without zip64, as `zip -r` does.",
    }
    MAP_PACKING_METHOD = "map-packing-method", Error {
        what: "A map in a pack is compressed in a way that the engine lacks, such as LZMA or bzip2.",
        why: "The engine lists the map, and fails to load it.",
        fix: "Pack it again with deflate.",
    }
    MAP_OUTSIDE_MAPS = "map-outside-maps", Error {
        what: "A map in a pack is not under `maps/`.",
        why: "The engine starts maps only from there. If the whole folder was zipped, it finds none of the other files either.",
        fix: "Zip what is in the folder, and not the folder, so that `maps` is at the top of the pack.",
    }
    ARENA_WRONG_MAP = "arena-wrong-map", Note {
        what: "An `.arena` file names a map that the game lacks, or another pack's map while one of its own has no entry.",
        why: "The menus offer a map that doesn't start, or leave out the pack's own. It usually comes of renaming a map.",
        fix: "Set `map` to the name of the .bsp file, without `maps/` and `.bsp`.",
    }
    ARENA_SYNTAX = "arena-syntax", Note {
        what: "An `.arena` file has something other than `{` where an entry should start.",
        why: "The game stops reading there, so the menus lack the maps that follow.",
        fix: "Put each entry between `{` and `}`, with white space around them.",
    }
    UNUSED_IN_PACK = "unused-in-pack", Note {
        what: "A pack that was named holds images, sounds, models or movies that none of its maps loads.",
        why: "Players download them with the map.",
        fix: "Look them over before a release. Another pack, a mod or your editor may still need them.",
    }
}
