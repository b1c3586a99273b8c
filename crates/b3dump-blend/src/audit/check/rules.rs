//! The rules that the checks of this format report under.

b3dump_core::rules! {
    pub(crate) RULES;

    INVALID_SDNA = "invalid-sdna", Error, damage {
        what: "A .blend file's struct catalog is missing, doesn't parse, or contradicts itself.",
        why: "No block can be decoded without it, so Blender refuses the file.",
        fix: "Restore a backup: Blender keeps the previous save as .blend1.",
    }
    DUPLICATE_ADDRESS = "duplicate-address", Error {
        what: "Two DATA blocks of one ID have the same address.",
        why: "Blender keeps the last, so pointers to the first lead to the wrong data.",
        fix: "Open the file, check that ID, and save again, or restore a backup.",
    }
    STRUCT_SIZE_MISMATCH = "struct-size-mismatch", Warning {
        what: "The fields of a struct in the SDNA don't add up to its size.",
        why: "Blender writes no hidden padding, so fields after the fault are read from the wrong place.",
        fix: "Save the file again with an official build of Blender.",
    }
    LIST_LOOP = "list-loop", Warning {
        what: "A linked list leads back to one of its own items.",
        why: "A program that walks the list never finishes.",
        fix: "Append the intact data into a new file, or restore a backup.",
    }
    TOO_NEW = "too-new", Warning {
        what: "The file needs a newer Blender than the one that the project sets.",
        why: "The project's Blender refuses it, or loses data when it opens it.",
        fix: "Save it with a version in between, or raise `blender-version`.",
    }
    NEWER_VERSION = "newer-version", Note {
        what: "The file was saved by a newer Blender than the project's, which can still open it.",
        why: "Whatever uses newer features is dropped when the project's Blender saves it.",
        fix: "Work in the project's version, or raise `blender-version`.",
    }
    BIG_ENDIAN = "big-endian", Note {
        what: "The file is big-endian, as PowerPC Macs and SGI machines wrote.",
        why: "Blender 5.0 and later refuse it.",
        fix: "Open it in Blender 4.5 or earlier and save it again.",
    }
}
