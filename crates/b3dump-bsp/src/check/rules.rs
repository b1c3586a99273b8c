//! The rules that only maps can break.

b3dump_core::rules! {
    pub(crate) RULES;

    ENTITY_SYNTAX = "entity-syntax", Error {
        what: "A map's entity text is malformed, or doesn't start with `worldspawn`.",
        why: "The engine refuses the map. A quote inside a value is the usual cause, as there are \
              no escapes.",
        fix: "Correct the entity in the editor and compile again; `q3map2 -onlyents` is enough.",
    }
    UNTERMINATED_ENTITIES = "unterminated-entities", Warning {
        what: "A map's entity text has no closing NUL.",
        why: "The engine reads on into whatever follows it in memory.",
        fix: "Compile the map again, or use an entity editor that writes the NUL.",
    }
    OVERLAPPING_LUMPS = "overlapping-lumps", Warning {
        what: "Two lumps of a map share bytes, or one lies in the header.",
        why: "No compiler writes that, so one of them is probably being read from the wrong place.",
        fix: "Compile the map again.",
    }
    REFUSED_VERSION = "refused-version", Error {
        what: "A map has a magic or a version that its engine doesn't load.",
        why: "The engine refuses the map.",
        fix: "Compile the map for this game, or name the right engine with `--program`.",
    }
    ENGINE_LIMIT = "engine-limit", Warning {
        what: "A map loads, but has more of something than the stock engine has room for.",
        why: "A polygon gets the default shader, or parts of the map are hidden wrongly. Some \
              ports have higher limits.",
        fix: "Split or simplify what the message names, or ignore this rule if your engine allows \
              more.",
    }
    ENGINE_OVERFLOW = "engine-overflow", Error {
        what: "A map has so many models, sounds, entities, keys or vertices that it can't run.",
        why: "The server stops, or each client is dropped. Some ports have higher limits.",
        fix: "Split or simplify what the message names, or ignore this rule if your engine allows \
              more.",
    }
    SKIPPED_FACE = "skipped-face", Warning {
        what: "A face is of a type that the engine leaves out, such as foliage.",
        why: "The map loads, but the face is not drawn.",
        fix: "Compile the map for this game.",
    }
    MISSING_BRUSH_MODEL = "missing-brush-model", Error {
        what: "A door, another mover or a trigger has no brush model.",
        why: "The server stops when the game spawns it.",
        fix: "Give the entity a brush in the editor, or delete it.",
    }
    NO_SPAWN_POINT = "no-spawn-point", Error {
        what: "A map has no place for its players or spectators to start, in any game type.",
        why: "The server stops when one joins.",
        fix: "Add an `info_player_deathmatch`.",
    }
    SILENT_SPEAKER = "silent-speaker", Error {
        what: "A `target_speaker` has no `noise` key.",
        why: "Quake 3's game code aborts the map when it spawns such an entity.",
        fix: "Give it a sound, or delete it.",
    }
    UNFINISHED_MAP = "unfinished-map", Note {
        what: "A map has no visibility data, no light, or no place for a player to start.",
        why: "It runs slowly, looks flat or can't be joined. A test compile is often shipped by \
              mistake.",
        fix: "Run the compiler's vis and light stages, and add an `info_player_deathmatch`.",
    }
    EXTERNAL_LIGHTMAPS = "external-lightmaps", Note {
        what: "A map's lightmaps are image files beside it.",
        why: "The map is unlit wherever those images are not shipped with it.",
        fix: "Ship `maps/NAME/lm_*` with the map, or compile without `-external`.",
    }
    UNKNOWN_TARGET = "unknown-target", Note {
        what: "An entity's `target` is the `targetname` of no entity.",
        why: "The trigger, teleporter or jump pad does nothing.",
        fix: "Correct the name, or delete the key.",
    }
    UNUSED_MODEL = "unused-model", Note {
        what: "No entity uses one of a map's models.",
        why: "Its faces and brushes take up space and never appear.",
        fix: "Compile the map again from its source.",
    }
}
