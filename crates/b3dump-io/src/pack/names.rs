//! Which names the files of a pack may have.

use std::io;

use foldhash::HashSet;

/// An engine cuts a longer name off when it lists a pk3.
const LONGEST_NAME_IN_GAME: usize = 255;

/// The names that are taken.
#[derive(Debug)]
pub(super) struct Names {
    files: HashSet<String>,
    folders: HashSet<String>,
    /// An engine doesn't tell capitals from small letters in a pk3.
    is_for_game: bool,
}

impl Names {
    pub(super) fn new(is_for_game: bool) -> Self {
        Self {
            files: HashSet::default(),
            folders: HashSet::default(),
            is_for_game,
        }
    }

    /// Takes `name`, if it stays inside the pack and is free.
    pub(super) fn claim(&mut self, name: &str) -> io::Result<()> {
        let refusal = |cause: &str| {
            let message = format!("the name {name:?} {cause}");
            io::Error::new(io::ErrorKind::InvalidInput, message)
        };
        if let Some(fault) = fault_of(name) {
            return Err(refusal(fault));
        }
        let mut key = name.to_owned();
        if self.is_for_game {
            if name.len() > LONGEST_NAME_IN_GAME {
                return Err(refusal("is longer than an engine reads"));
            }
            key.make_ascii_lowercase();
        }
        if self.files.contains(&key) || self.folders.contains(&key) {
            return Err(refusal("is in the pack already"));
        }
        let folders = folders_of(&key);
        if folders.iter().any(|folder| self.files.contains(folder)) {
            return Err(refusal("has a file of the pack as its folder"));
        }
        self.folders.extend(folders);
        self.files.insert(key);
        Ok(())
    }
}

/// `a/b` and `a` for `a/b/c`.
fn folders_of(name: &str) -> Vec<String> {
    let mut folders = Vec::new();
    let mut rest = name;
    while let Some((folder, _)) = rest.rsplit_once('/') {
        folders.push(folder.to_owned());
        rest = folder;
    }
    folders
}

/// Why `name` is not a plain path downwards, on this system or on another.
fn fault_of(name: &str) -> Option<&'static str> {
    if name.contains('\\') {
        return Some("has a backslash");
    }
    if name.contains('\0') {
        return Some("has a null character");
    }
    for part in name.split('/') {
        if part == ".." || starts_with_drive(part) || name.starts_with('/') {
            return Some("leads out of the pack");
        }
        if part.is_empty() || part == "." {
            return Some("has an empty part");
        }
    }
    // On Windows, what follows a colon names a hidden stream of another file.
    if cfg!(windows) && name.contains(':') {
        return Some("has a colon");
    }
    None
}

fn starts_with_drive(part: &str) -> bool {
    matches!(part.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic())
}
