//! The rules that only text objects have.

b3dump_core::rules! {
    pub(crate) RULES;

    UNKNOWN_COMMAND = "unknown-command", Error {
        what: "A line of a text object looks like a command, but openBVE knows none of that name.",
        why: "The line is skipped. If it was a vertex, every later index of its section is off by one.",
        fix: "Correct the name, or what separates it from its arguments.",
    }
    STRAY_TEXT = "stray-text", Warning {
        what: "A line of a text object is neither a command nor a comment.",
        why: "openBVE skips it. 1.13 logs an error too, as a rule.",
        fix: "Put a `;` before it, or delete it.",
    }
    COMMA_AFTER_COMMAND = "comma-after-command", Error {
        what: "A command in a .b3d object is followed by a comma, as in a .csv.",
        why: "openBVE 1.13 runs it with no arguments, and 1.14 skips it.",
        fix: "Put a space there, or rename the file to .csv if all its lines are like that.",
    }
    BAD_NUMBER = "bad-number", Error {
        what: "An argument that must be a number doesn't start with one.",
        why: "openBVE reports an error, and uses a default or drops the face.",
        fix: "Write the number with ASCII digits, `-` and `.`.",
    }
    BAD_FACE = "bad-face", Error {
        what: "A face has fewer than three indices, or a blank one.",
        why: "openBVE drops the face.",
        fix: "List three or more vertices of the section.",
    }
    SPREADSHEET_EXPORT = "spreadsheet-export", Error {
        what: "A spreadsheet saved the object with semicolons, tabs, quotes or decimal commas.",
        why: "openBVE knows no quoting and takes `;` for the start of a comment, so the arguments are lost.",
        fix: "Save it with commas between cells, a point in numbers, and no quotes.",
    }
    SUSPICIOUS_NUMBER = "suspicious-number", Warning {
        what: "openBVE reads a number without a word, but probably not as it was meant.",
        why: "It takes out spaces, ignores whatever follows a number, and rounds an index.",
        fix: "Put back the lost comma, or remove what doesn't belong.",
    }
    BAD_ARGUMENT = "bad-argument", Warning {
        what: "An argument is outside its range, or is none of the words that the command takes.",
        why: "openBVE reports it, and goes on with the value that the message names.",
        fix: "Write the value that you meant.",
    }
    SURPLUS_ARGUMENTS = "surplus-arguments", Warning {
        what: "A command has more arguments than it takes.",
        why: "The rest are ignored. A decimal comma or a lost `;` is the usual cause.",
        fix: "Remove them, or put a `;` before them.",
    }
    OTHER_DIALECT = "other-dialect", Warning {
        what: "A command has its .csv name in a .b3d, or its .b3d name in a .csv.",
        why: "openBVE runs it. 1.13 logs a warning too.",
        fix: "Use the name that the message gives.",
    }
    MISSING_SECTION = "missing-section", Warning {
        what: "A vertex comes before any section header, or after its section's texture was loaded.",
        why: "If a header was forgotten, the faces that follow use the wrong vertices and texture.",
        fix: "Start a new section with `[MeshBuilder]` or `CreateMeshBuilder`.",
    }
    ILLEGAL_PATH = "illegal-path", Warning {
        what: "A path has a drive letter or a character that file names can't have, or ends in dots.",
        why: "openBVE 1.13 draws the faces untextured, and 1.14 loses the whole object.",
        fix: "Use a path relative to the object, without `:*?\"<>|`.",
    }
    NEEDS_NEWER_RELEASE = "needs-newer-release", Warning {
        what: "openBVE 1.13 drops or fails on something that an object plainly means.",
        why: "b3dump reads it as it was meant, but players with that release lose the line or the object.",
        fix: "Write it in the plain way that the message names.",
    }
    LOST_OBJECT = "lost-object", Error {
        what: "The release of openBVE that was named fails on a line of an object.",
        why: "Nothing of the object is drawn.",
        fix: "Change the line as the message says.",
    }
    SKIPPED_COMMAND = "skipped-command", Error {
        what: "The release of openBVE that was named doesn't recognise a command as it is written.",
        why: "The line is skipped. If it was a vertex, every later index of its section is off by one.",
        fix: "Put a plain space after the command's name.",
    }
    NOT_A_COMMENT = "not-a-comment", Warning {
        what: "Text after `//` or `/*` is read as commands or arguments by openBVE 1.14.",
        why: "What was meant to be hidden is drawn, or spoils the command on its line.",
        fix: "Comment with `;`, on each line.",
    }
    CODE_PAGE_PATH = "code-page-path", Warning {
        what: "A texture's name is not ASCII, and the object is saved in a code page such as Shift_JIS.",
        why: "openBVE 1.14 reads the name as UTF-8, doesn't find the file, and draws the faces untextured.",
        fix: "Save the object as UTF-8 with a byte order mark.",
    }
    TEXT_AFTER_NUMBER = "text-after-number", Note {
        what: "Letters follow a number, as in `1.5m`.",
        why: "openBVE reads the number and ignores them. Lengths are in metres, whatever unit is written.",
        fix: "Remove them, or put a `;` before a remark.",
    }
    RELEASES_DIFFER = "releases-differ", Note {
        what: "openBVE 1.13 and 1.14 make different things of a line.",
        why: "The object looks different to players, depending on their release. b3dump follows 1.13.",
        fix: "Spell out every argument, set colours after the faces, and comment with `;`.",
    }
    CONCAVE_FACE = "concave-face", Note {
        what: "A face is not convex, or its outline crosses itself.",
        why: "openBVE draws a face as a fan from its first corner, which can cover the wrong area.",
        fix: "Split it into convex faces, or put its indices in order.",
    }
    GUESSED_ENCODING = "guessed-encoding", Note {
        what: "A texture's name is not ASCII, and no byte order mark says how it is encoded.",
        why: "openBVE 1.13 guesses, and if it guesses wrong it doesn't find the file.",
        fix: "Save the object as UTF-8 with a byte order mark.",
    }
}
