//! Telling an object from the route files and spreadsheets that share its extension.

use b3dump_core::{Detection, Options, Unsupported};

use crate::commands::{self, Action, Definition};
use crate::dialect::Dialect;
use crate::text;

/// This many bytes nearly always hold a command that settles it.
const FIRST_LOOK: usize = 512;
/// An object has a command long before this many bytes.
const LONGEST_LOOK: usize = 1 << 20;
const ENCRYPTED_MAGIC: &[u8] = b"NTLUSDRM";
/// How the tables of BVE 5 start.
const BVE5_HEADER: &str = "bvets ";
/// Enough for that header in any encoding, with a byte order mark.
const BVE5_HEADER_ROOM: usize = 32;
/// How the lines of a route file start.
const ROUTE_WORDS: [&str; 7] = [
    "with ",
    "route.",
    "track.",
    "options.",
    "structure.",
    "train.",
    "$include",
];
/// The word by which openBVE itself knows an object, even in a comment.
const SECTION_WORD: &[u8] = b"meshbuilder";
/// All that a blank line may hold. DOS editors end a file with 0x1A.
const BLANK_BYTES: &[u8] = b", \t\x1A";

/// What the lines of a text look like.
#[derive(Default)]
struct Evidence {
    /// The dialect of the first line that only an object would have.
    certain: Option<Dialect>,
    /// Lines that start with a command which is also an ordinary word, such as `Color`.
    likely_lines: usize,
    /// Lines that are no command, no comment and not blank.
    other_lines: usize,
    has_route_word: bool,
    has_header_in_comment: bool,
    is_binary: bool,
}

pub(crate) fn detect(bytes: &[u8], options: &Options<'_>) -> Detection {
    if let Some(encrypted) = encrypted(bytes) {
        return Detection::Other(encrypted);
    }
    let evidence = Evidence::of_file(bytes, options);
    if evidence.certain.is_some() {
        return Detection::Yes;
    }
    if evidence.is_binary {
        return Detection::No;
    }

    let is_mostly_commands = evidence.likely_lines > evidence.other_lines;
    let Some(extension) = Dialect::of_extension(&options.extension()) else {
        return if is_mostly_commands {
            Detection::Yes
        } else {
            Detection::No
        };
    };
    if evidence.has_route_word {
        return other("an openBVE route file");
    }
    // A spreadsheet may have a row that looks like a command, but it is never named .b3d.
    if is_mostly_commands || (extension == Dialect::B3d && evidence.likely_lines > 0) {
        return Detection::Yes;
    }
    if evidence.other_lines == 0 {
        // Routes use an empty file as an invisible object.
        return if evidence.has_header_in_comment {
            Detection::Yes
        } else {
            Detection::Blank
        };
    }
    if is_bve5_table(bytes) {
        return other("a table of BVE 5");
    }
    match extension {
        Dialect::Csv => other("a spreadsheet or some other text"),
        Dialect::B3d => Detection::No,
    }
}

/// The extension picks the dialect. Without one, the commands do.
pub(crate) fn dialect(bytes: &[u8], options: &Options<'_>) -> Dialect {
    if let Some(dialect) = Dialect::of_extension(&options.extension()) {
        return dialect;
    }
    let evidence = Evidence::of_file(bytes, options);
    evidence.certain.unwrap_or(Dialect::B3d)
}

/// The error for an encrypted add-on, if `bytes` are one.
pub(crate) fn encrypted(bytes: &[u8]) -> Option<Unsupported> {
    if !bytes.starts_with(ENCRYPTED_MAGIC) {
        return None;
    }
    Some(Unsupported::new(
        "an encrypted add-on, which openBVE refuses too",
    ))
}

fn other(what: &str) -> Detection {
    Detection::Other(Unsupported::new(format!("{what}, not an openBVE object")))
}

fn is_bve5_table(bytes: &[u8]) -> bool {
    let start = bytes.get(..BVE5_HEADER_ROOM).unwrap_or(bytes);
    starts_with(&text::searchable(start, None), BVE5_HEADER)
}

impl Evidence {
    fn of_file(bytes: &[u8], options: &Options<'_>) -> Self {
        // A short look first spares decoding a UTF-16 file twice.
        let evidence = Self::of_start(bytes, FIRST_LOOK, options);
        if evidence.certain.is_some() {
            return evidence;
        }
        Self::of_start(bytes, LONGEST_LOOK, options)
    }

    /// Reads the lines in the first `length` bytes, until one of them settles it.
    fn of_start(bytes: &[u8], length: usize, options: &Options<'_>) -> Self {
        let start = bytes.get(..length).unwrap_or(bytes);
        let text = text::searchable(start, options.encoding);
        let mut evidence = Self::default();
        for line in text.split(|byte| matches!(byte, b'\n' | b'\r')) {
            evidence.add_line(line.trim_ascii());
            if evidence.certain.is_some() || evidence.is_binary {
                break;
            }
        }
        evidence
    }

    fn add_line(&mut self, line: &[u8]) {
        // A zero within a comment is only padding.
        let code_length = memchr::memchr(b';', line).unwrap_or(line.len());
        let (code, _) = line.split_at(code_length);
        if code.contains(&0) {
            self.is_binary = true;
            return;
        }

        // An object that a spreadsheet spoilt with quotes, tabs or semicolons is still an object.
        let unquoted = line.strip_prefix(b"\"").unwrap_or(line);
        let mut words = unquoted.split(|byte| b",; \t\"".contains(byte));
        let name = words.next().unwrap_or_default();
        if let Some(found) = commands::find(name, Dialect::B3d) {
            // Neither a CSV name such as `AddVertex` nor `MeshBuilder` is an ordinary word.
            if found.is_foreign {
                self.certain = Some(Dialect::Csv);
                return;
            }
            if found.definition.action == Action::Section {
                self.certain = Some(Dialect::B3d);
                return;
            }
            let argument = words.find(|word| !word.is_empty()).unwrap_or_default();
            if is_used_as_command(found.definition, argument, line.len() > name.len()) {
                self.likely_lines += 1;
                return;
            }
        }

        if code.iter().all(|byte| BLANK_BYTES.contains(byte)) {
            let mut words = line.windows(SECTION_WORD.len());
            self.has_header_in_comment |= words.any(|word| word.eq_ignore_ascii_case(SECTION_WORD));
        } else {
            self.other_lines += 1;
            self.has_route_word |= ROUTE_WORDS.iter().any(|word| starts_with(line, word));
        }
    }
}

/// Whether what follows the name of `command` could be its arguments.
fn is_used_as_command(command: &Definition, argument: &[u8], line_goes_on: bool) -> bool {
    let is_number = matches!(argument, [b'0'..=b'9' | b'-' | b'+' | b'.', ..]);
    is_number || (line_goes_on && !command.takes_numbers())
}

/// Whether `text` starts with `prefix`, in any letter case.
fn starts_with(text: &[u8], prefix: &str) -> bool {
    text.get(..prefix.len())
        .is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
}
