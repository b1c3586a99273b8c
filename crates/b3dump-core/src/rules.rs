//! The rules that more than one format has. A format's own are declared beside its checks.

crate::rules! {
    /// Every rule of this module.
    pub ALL;

    TRUNCATED = "truncated", Error, damage {
        what: "The file ends before its own lengths say that it should.",
        why: "What came after the cut is lost. An interrupted copy or save and a full disk are the usual causes.",
        fix: "Copy or download it again, or restore a backup.",
    }
    BAD_LENGTH = "bad-length", Error, damage {
        what: "A length or count is negative, too small for what it holds, or runs past its container.",
        why: "A reader loses its place: it refuses the file or takes other data for the content.",
        fix: "Export the file again. A name that was edited in a hex or text editor is a common cause.",
    }
    BROKEN_STREAM = "broken-stream", Error, damage {
        what: "Compressed data can't be unpacked, or doesn't match its checksum.",
        why: "Everything after the fault is lost or wrong.",
        fix: "Copy or download it again, or restore a backup.",
    }
    LIMIT_EXCEEDED = "limit-exceeded", Error, damage {
        what: "Reading the file would cost far more time or memory than a real file of its size does.",
        why: "Such a file is usually made to hang or crash a reader. What lies past the limit was not read.",
        fix: "If you trust the file, raise the limit with the flag that the message names.",
    }
    INDEX_OUT_OF_RANGE = "index-out-of-range", Error {
        what: "An index or a range refers to something that the file doesn't have.",
        why: "The owning program refuses the file, drops the item or reads out of bounds.",
        fix: "Export or compile the file again. In a text object, correct the index: the first vertex is 0.",
    }
    CYCLE = "cycle", Error {
        what: "A node of a hierarchy is its own ancestor.",
        why: "A program that walks the hierarchy never finishes.",
        fix: "Export or compile the file again.",
    }
    INVALID_VALUE = "invalid-value", Error {
        what: "A field has a value that the format doesn't allow.",
        why: "The owning program refuses the file or misreads what follows.",
        fix: "Export or compile the file again, with a tool that is meant for this format and version.",
    }
    NON_FINITE = "non-finite", Warning {
        what: "A position, a texture coordinate, a plane or a key is NaN or infinite.",
        why: "The value spreads to bounds, culling and collision, and faces that use it vanish or stretch.",
        fix: "Find the degenerate geometry or the zero scale in the source, and export again.",
    }
    COUNT_MISMATCH = "count-mismatch", Warning {
        what: "Two counts that should agree don't.",
        why: "The file loads, but the owning program drops or misassigns the data that doesn't fit.",
        fix: "Export or compile the file again.",
    }
    DANGLING_REFERENCE = "dangling-reference", Warning {
        what: "A name or an id refers to something that is not in the file.",
        why: "The file loads, but with a default in place of what was meant.",
        fix: "Restore what was deleted or renamed, and export again.",
    }
    MISSING_LINKED_DATA = "missing-linked-data", Warning {
        what: "A file links a data-block that its library no longer holds.",
        why: "Blender puts an empty placeholder in its place.",
        fix: "Restore its name in the library, or link the new one.",
    }
    TRAILING_BYTES = "trailing-bytes", Note {
        what: "Bytes follow the end of the content.",
        why: "Readers ignore them. They may be a stray newline, or data that someone appended.",
        fix: "Look at them with `b3dump at`; saving the file again removes them.",
    }
    DEGENERATE_FACE = "degenerate-face", Note {
        what: "A face uses one vertex twice, or has no area.",
        why: "It draws nothing, and it can spoil computed normals.",
        fix: "Remove the face, or correct its indices.",
    }
    NO_GEOMETRY = "no-geometry", Note {
        what: "A file, a mesh or a section has no faces.",
        why: "Nothing of it is drawn. openBVE discards the vertices of such a section.",
        fix: "Add the faces, or remove what is empty.",
    }
}
