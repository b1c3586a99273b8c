//! What can keep a file from being read, whatever its format.

b3dump_core::rules! {
    pub(crate) RULES;

    UNREADABLE = "unreadable", Error {
        what: "A file or a folder can't be opened.",
        why: "Nothing is known about it, and the programs that need it may fail in the same way.",
        fix: "Check its permissions, and that it is a regular file or a link to one.",
    }
    SYMLINK_LOOP = "symlink-loop", Warning {
        what: "A symbolic link leads to itself, or to a folder that it is in.",
        why: "Tools that follow links copy or search the tree without end.",
        fix: "Remove the link, or exclude it.",
    }
    CHANGED_WHILE_READ = "changed-while-read", Error {
        what: "A file was cut or written to while b3dump was reading it.",
        why: "What was read may be a mix of old and new, so the results were dropped.",
        fix: "Audit it again when nobody is saving it.",
    }
    INTERNAL_ERROR = "internal-error", Error {
        what: "b3dump failed on a file.",
        why: "That is a bug in b3dump. Nothing is known about the file; the others were still read.",
        fix: "Report it, with the file if you can share it.",
    }
    UNSUPPORTED_FORMAT = "unsupported-format", Warning {
        what: "A file is of a format or a version that b3dump recognises but doesn't read.",
        why: "It may be valid, but it was not checked.",
        fix: "Exclude it, or ignore this rule, if it belongs there.",
    }
    NOT_AN_ASSET = "not-an-asset", Error {
        what: "A file has an asset's extension, but its content is something else.",
        why: "No program can open it as what its name says. A failed download is the usual cause.",
        fix: "Get the real file, or rename this one.",
    }
    RESOURCE_FORK = "resource-fork", Note {
        what: "A file is the `._` companion that macOS writes beside an asset on other file systems and in archives.",
        why: "It holds only the Finder's data, but tools that go by extension take it for a broken asset.",
        fix: "Delete it, as `dot_clean` does.",
    }
    EMPTY_FILE = "empty-file", Error {
        what: "An asset has no bytes at all.",
        why: "A save or a copy failed before it wrote anything.",
        fix: "Restore a backup. Blender keeps the save before as `.blend1`.",
    }
    LFS_POINTER = "lfs-pointer", Error {
        what: "A file is the small text that Git LFS keeps in place of an asset.",
        why: "The asset itself was never downloaded.",
        fix: "Run `git lfs install` and `git lfs pull`.",
    }
    MANGLED_LINE_ENDINGS = "mangled-line-endings", Error, damage {
        what: "A binary file went through a conversion of line endings.",
        why: "Bytes were added or removed all through it, so every offset after the first is wrong.",
        fix: "Restore the original, and mark the extension `binary` in `.gitattributes`.",
    }
    WRONG_EXTENSION = "wrong-extension", Warning {
        what: "A file is an asset of one format, with the extension of another.",
        why: "Most programs pick their importer by extension, and refuse it.",
        fix: "Rename it.",
    }
}
