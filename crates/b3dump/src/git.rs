//! The arguments that git gives an external diff.
//!
//! ```text
//! NAME                                                                    a path that is not merged
//! NAME OLD OLD-HASH OLD-MODE NEW NEW-HASH NEW-MODE                        a change
//! NAME OLD OLD-HASH OLD-MODE NEW NEW-HASH NEW-MODE NEW-NAME [HEADERS]     a rename or a copy
//! ```

use std::env;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

/// What git names for the side on which a file doesn't exist, on every system.
const NO_FILE: &str = "/dev/null";
/// The hash and the mode of that side.
const NO_VALUE: &str = ".";
const MODE_DIGITS: usize = 6;
/// The modes of a symbolic link and of a submodule. Git hands over a line of text for each.
const LINK_MODE: &str = "120000";
const SUBMODULE_MODE: &str = "160000";
/// How many arguments a change may have.
const ARGUMENT_COUNTS: [usize; 3] = [7, 8, 9];
/// Git sets this for an external diff.
const SET_BY_GIT: &str = "GIT_DIFF_PATH_COUNTER";

/// What git says of a path that has changed.
pub(crate) struct Pair<'words> {
    pub(crate) name: &'words Path,
    pub(crate) new_name: Option<&'words Path>,
    /// `None` for a new file.
    pub(crate) old: Option<Side<'words>>,
    /// `None` for a deleted file.
    pub(crate) new: Option<Side<'words>>,
    /// Lines such as `rename from a.blend`.
    pub(crate) headers: Vec<String>,
}

/// A file before or after the change.
pub(crate) struct Side<'words> {
    /// Where its content is.
    pub(crate) file: PathBuf,
    pub(crate) mode: &'words OsStr,
}

impl<'words> Pair<'words> {
    pub(crate) fn parse(words: &'words [PathBuf]) -> Option<Self> {
        let [name, old, _old_hash, old_mode, new, rest @ ..] = words else {
            return None;
        };
        let mut rest = rest.iter();
        let _new_hash = rest.next();
        let new_mode = rest.next().unwrap_or(old_mode);
        let new_name = rest.next().map(PathBuf::as_path);

        let mut headers = Vec::new();
        if let Some(text) = rest.next() {
            for line in text.to_string_lossy().lines() {
                // The hashes tell a reader nothing.
                if !line.starts_with("index ") {
                    headers.push(line.to_owned());
                }
            }
        }
        Some(Self {
            name,
            new_name,
            old: Side::new(old, old_mode),
            new: Side::new(new, new_mode),
            headers,
        })
    }
}

impl<'words> Side<'words> {
    fn new(file: &Path, mode: &'words Path) -> Option<Self> {
        if file == Path::new(NO_FILE) {
            return None;
        }
        Some(Self {
            // A file of the working tree may be called `-`, which is not standard input here.
            file: Path::new(".").join(file),
            mode: mode.as_os_str(),
        })
    }

    /// Whether it only names something else, as a symbolic link or a submodule does.
    pub(crate) fn is_link(&self) -> bool {
        self.mode == LINK_MODE || self.mode == SUBMODULE_MODE
    }
}

/// Puts `--` before git's arguments in a command line of `diff --git`.
///
/// Git appends them as they are, so a file that is called `-x` or `--help` would pass for a flag.
pub(crate) fn end_options(words: &mut Vec<OsString>) {
    let Some(start) = start_of_arguments(words) else {
        return;
    };
    let configured = words.get(..start).unwrap_or_default();
    let has = |wanted: &str| configured.iter().any(|word| word == wanted);
    if has("diff") && has("--git") && !has("--") {
        words.insert(start, "--".into());
    }
}

/// They are counted from the end, as any number of flags may come before them.
fn start_of_arguments(words: &[OsString]) -> Option<usize> {
    for count in ARGUMENT_COUNTS {
        if let Some(start) = words.len().checked_sub(count)
            && let Some([_, _, _, old_mode, _, _, new_mode, ..]) = words.get(start..)
            && is_mode(old_mode)
            && is_mode(new_mode)
        {
            return Some(start);
        }
    }
    // One word alone is a name only if git wrote it. A person means `--help` as a flag.
    env::var_os(SET_BY_GIT)?;
    words.len().checked_sub(1)
}

fn is_mode(word: &OsStr) -> bool {
    let digits = word.as_encoded_bytes();
    word == NO_VALUE || (digits.len() == MODE_DIGITS && digits.iter().all(u8::is_ascii_digit))
}
