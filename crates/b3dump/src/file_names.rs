//! Names that come from a file, made fit to write files under.

use b3dump_core::units::is_unprintable;
use foldhash::HashMap;

/// Bytes of a name, which leaves room for a number within what file systems take.
const LONGEST_NAME: usize = 200;
/// What Windows allows in no name.
const RESERVED_CHARACTERS: &str = "<>:\"|?*";
/// Windows takes these for devices, whatever the extension. The last two come with a digit.
const WINDOWS_DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];

/// The last part of a name from a file, with nothing in it that any system gives a meaning.
pub(crate) fn safe_name(name: &str) -> String {
    let last_part = name.rsplit(['/', '\\']).find(|part| !part.is_empty());
    let plain = end_of(last_part.unwrap_or_default()).replace(is_reserved, "_");
    // Windows drops these from the end of a name. This also leaves nothing of `..`.
    let plain = plain.trim_end_matches(['.', ' ']);

    let is_hidden_or_a_flag = plain.starts_with(['.', '-']);
    if plain.is_empty() || is_hidden_or_a_flag || is_windows_device(plain) {
        format!("_{plain}")
    } else {
        plain.to_owned()
    }
}

/// A long name loses its start, so that it keeps its extension.
fn end_of(name: &str) -> &str {
    let start = name.ceil_char_boundary(name.len().saturating_sub(LONGEST_NAME));
    name.get(start..).unwrap_or_default()
}

fn is_reserved(character: char) -> bool {
    is_unprintable(character) || RESERVED_CHARACTERS.contains(character)
}

fn is_windows_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default();
    let stem = stem.trim_end_matches(|character: char| character.is_ascii_digit());
    WINDOWS_DEVICES
        .iter()
        .any(|device| stem.eq_ignore_ascii_case(device))
}

/// Keeps the files of one run from taking each other's names.
#[derive(Default)]
pub(crate) struct TakenNames {
    /// How often each path was wanted, in lower case for the file systems that ignore it.
    uses: HashMap<String, usize>,
}

impl TakenNames {
    pub(crate) fn is_empty(&self) -> bool {
        self.uses.is_empty()
    }

    /// A safe name that nothing else in `folder` has: `wood.png`, then `wood-2.png`.
    pub(crate) fn take(&mut self, folder: &str, wanted: &str) -> String {
        let mut name = safe_name(wanted);
        // The name with a number may be taken too.
        loop {
            let path = format!("{folder}/{name}").to_lowercase();
            let uses = self.uses.entry(path).or_default();
            *uses += 1;
            if *uses == 1 {
                return name;
            }
            name = match name.rsplit_once('.') {
                Some((stem, extension)) => format!("{stem}-{uses}.{extension}"),
                None => format!("{name}-{uses}"),
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_from_a_file_is_one_plain_part() {
        let cases = [
            ("../../etc/passwd", "passwd"),
            ("C:\\a\\b.png", "b.png"),
            ("..", "_"),
            ("", "_"),
            ("//", "_"),
            (".bashrc", "_.bashrc"),
            ("NUL.txt", "_NUL.txt"),
            ("com1", "_com1"),
            ("a:b\x1b.py ", "a_b_.py"),
            ("-rf", "_-rf"),
        ];
        for (name, safe) in cases {
            assert_eq!(safe_name(name), safe, "{name:?}");
        }
        let long = format!("{}.png", "ü".repeat(500));
        assert_eq!(safe_name(&long).len(), 200);
    }
}
