//! The files of routes and trains, alone and among others.

use b3dump_core::{Lookup, Neighbours};

use super::split_in_two;
use crate::invariants::{Effort, check_file, tight_options};
use crate::kinds::{self, RAILWAY};

/// A folder in which about half of all paths lead to a file, and all files have one text.
struct Folder<'input> {
    text: &'input [u8],
}

impl Neighbours for Folder<'_> {
    fn read(&self, path: &str) -> Option<Vec<u8>> {
        self.has_file(path).then(|| self.text.to_vec())
    }

    fn has_file(&self, path: &str) -> bool {
        // Numbered files are looked for until they end, so they must end.
        let digits = path.bytes().filter(u8::is_ascii_digit).count();
        digits <= 1 && path.len() % 2 == self.text.len() % 2
    }

    fn has_folder(&self, path: &str) -> bool {
        !self.has_file(path)
    }

    fn folders_above(&self) -> Vec<String> {
        vec!["Route".to_owned(), "Railway".to_owned()]
    }
}

/// What follows a divider is the text of the files around, such as those that a route includes.
pub(crate) fn run(input: &[u8]) {
    let Some(((name, format), both)) = kinds::pick(&RAILWAY, input) else {
        return;
    };
    let (bytes, text) = split_in_two(both).unwrap_or((both, &[]));
    let options = tight_options(name);
    check_file(format, bytes, &options, Effort::QUICK);

    let report = format.inspect_among(bytes, &options, &Folder { text });
    for dependency in report.expect("any text is read").dependencies {
        let holder = match &dependency.lookup {
            Lookup::Path(lookup) if lookup.named_in.is_some() => text,
            _ => bytes,
        };
        for place in dependency.places() {
            assert!(place.end() <= holder.len(), "{dependency:?}");
        }
    }
}
