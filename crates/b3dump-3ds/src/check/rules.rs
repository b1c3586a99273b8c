//! The rules that only this format has.

b3dump_core::rules! {
    pub(crate) RULES;

    SPARE_BYTES = "spare-bytes", Warning {
        what: "A 3DS file has bytes that belong to no chunk: padding in a parent, or something after the root.",
        why: "Some readers take them for a chunk of length zero, and then stop or loop.",
        fix: "Export the file again with another exporter.",
    }
    WRAPPED_COUNT = "wrapped-count", Error {
        what: "A 3DS mesh has more than 65,535 vertices or faces, so its 16-bit count has wrapped.",
        why: "Readers see only the remainder, and take the rest for garbage chunks.",
        fix: "Split the mesh into smaller objects and export again.",
    }
    LONG_NAME = "long-name", Note {
        what: "An object, a material or a texture of a 3DS file has a name of more than 63 bytes.",
        why: "lib3ds, which many programs read these files with, refuses the whole file.",
        fix: "Shorten the name and export again.",
    }
    DUPLICATE_NAME = "duplicate-name", Note {
        what: "Two objects or two materials of a 3DS file have the same name.",
        why: "Nodes and faces refer to them by name, so readers differ in which one they pick.",
        fix: "Rename one. Many exporters cut object names to 10 bytes, so they must differ early.",
    }
}
