//! What can be wrong between a file and the files that it needs.

b3dump_core::rules! {
    pub(crate) RULES;

    MISSING_FILE = "missing-file", Warning {
        what: "A texture, a library, a sound or another file that an asset needs is not where its program looks.",
        why: "The asset loads, but pink, untextured, silent or without the linked data.",
        fix: "Put the file back or correct the path. If it lives elsewhere, use `--search-path` or `--map-path`.",
    }
    UNUSABLE_FILE = "unusable-file", Warning {
        what: "A file that an asset needs can't be read, or is not what it is needed as: it is empty, cut short, a Git LFS pointer or a web page.",
        why: "The asset loads as if the file were missing.",
        fix: "Get the real file, with `git lfs pull` or another download, or give permission to read it.",
    }
    WORKING_DIRECTORY_PATH = "working-directory-path", Note {
        what: "A relative path counts from the folder that the program was started in, and not from the file's.",
        why: "The file is found or not, depending on how the program is started.",
        fix: "In Blender, start the path with `//`.",
    }
    BROKEN_MEMBER = "broken-member", Error {
        what: "A file that a map needs is in a pack, but doesn't unpack, fails its checksum, or is packed in a way that the engine lacks.",
        why: "The engine loads wrong bytes or none, and may drop every client.",
        fix: "Make the pack again from the original files, with deflate.",
    }
    CASE_MISMATCH = "case-mismatch", Note {
        what: "A file is there, but its name or its folder's has other capitals than the stored path.",
        why: "Windows and macOS find it. On Linux, only programs that search without case do.",
        fix: "Rename the file, or correct the path.",
    }
    ABSOLUTE_PATH = "absolute-path", Note {
        what: "A path starts at a drive, a root or a network share.",
        why: "It works only on machines that are laid out like its author's, and it gives that layout away.",
        fix: "Make it relative (in Blender: File, External Data, Make Paths Relative), or use `--map-path`.",
    }
    OUTSIDE_TREE = "outside-tree", Note {
        what: "A relative path leads out of the audited tree.",
        why: "A copy or a checkout of the tree lacks the file.",
        fix: "Move the file into the tree, or name a larger tree with `--root`.",
    }
    LIBRARY_CYCLE = "library-cycle", Warning {
        what: "Data that a file links from a library uses data that is linked from the file again.",
        why: "Blender drops what would be linked back, and neither file can be moved or packed alone.",
        fix: "Move what they share into a third file, or make it local in one of them.",
    }
}
