//! The small pictures on an audit's page.

use std::cmp::Reverse;
use std::io;
use std::path::{Path, PathBuf};

use b3dump_audit::{Admission, Record, Status, in_order};
use b3dump_core::Severity;
use b3dump_io::paths;
use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Map, Value};

use crate::context::Context;
use crate::picture;

const MOST_PREVIEWS: usize = 300;
const PREVIEW_SIDE: usize = 160;

#[derive(Default)]
pub(super) struct Previews {
    candidates: Vec<Candidate>,
}

/// A file that may have a picture.
struct Candidate {
    worst_finding: Option<Severity>,
    /// Its place among the page's files.
    index: usize,
    path: PathBuf,
}

impl Previews {
    pub(super) fn add(&mut self, index: usize, record: &Record) {
        // Standard input can't be read a second time.
        let was_read = matches!(record.status, Status::Ok | Status::Damaged);
        if !was_read || record.path == "-" {
            return;
        }
        let severities = record.findings().iter().map(|finding| finding.severity);
        self.candidates.push(Candidate {
            worst_finding: severities.max(),
            index,
            path: record.exact_path(),
        });
    }

    /// How many files are drawn, if that is not all of them.
    pub(super) fn cap(&self) -> Option<usize> {
        (self.candidates.len() > MOST_PREVIEWS).then_some(MOST_PREVIEWS)
    }

    /// Draws the files with the worst findings. Each PNG is in base64, under its file's index.
    pub(super) fn draw(self, context: &Context) -> io::Result<Map<String, Value>> {
        let mut chosen = self.candidates;
        chosen.sort_by_key(|candidate| Reverse(candidate.worst_finding));
        chosen.truncate(MOST_PREVIEWS);

        let mut pictures = Map::new();
        in_order(
            &chosen,
            &mut io::sink(),
            |file, admission, _| (file.index, encoded_png(context, &file.path, admission)),
            |(index, png), _| {
                if let Some(png) = png {
                    pictures.insert(index.to_string(), png.into());
                }
                Ok(())
            },
        )?;
        Ok(pictures)
    }
}

/// A file that can't be drawn has no picture. Its findings say what is wrong with it.
fn encoded_png(context: &Context, path: &Path, admission: &Admission<'_>) -> Option<String> {
    if !is_safe_to_open(path) {
        return None;
    }
    let input = context.folders.input(path);
    let examiner = context.without_checks();
    let examined = examiner.open(&input, admission, |document, _| {
        picture::of(document, PREVIEW_SIDE, context.limits())
    })?;
    let reading = examined.result.ok()?;
    let preview = reading.value.ok()?;

    let mut png = Vec::new();
    picture::write_png(&mut png, &preview.image).ok()?;
    Some(BASE64_STANDARD.encode(png))
}

/// A saved audit can name anything, so only regular files on this machine are opened.
fn is_safe_to_open(path: &Path) -> bool {
    let is_on_network = matches!(paths::bytes(path), [b'/' | b'\\', b'/' | b'\\', ..]);
    !is_on_network && (path.is_file() || paths::split_member(path).is_some())
}
