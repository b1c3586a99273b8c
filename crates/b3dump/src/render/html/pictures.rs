//! The pictures of an audit's page: drawn in parallel, and written as they come.
//!
//! Each is a JPEG in base64, in an element of its own that a browser doesn't decode until the
//! script shows it. The index that follows them is the `PictureIndex` of `script/pictures.js`.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use b3dump_audit::{Admission, Places, Record, SceneFinder, Status, in_order, registry};
use b3dump_core::units::counted;
use b3dump_core::{Arrange, Severity};
use b3dump_io::paths;
use b3dump_media::pixels::write_small_jpeg;
use base64::prelude::{BASE64_STANDARD, Engine};
use foldhash::HashMap;
use serde::Serialize;
use sha2::{Digest, Sha256};

use super::picture_flags::PictureFlags;
use crate::batch::without_panic;
use crate::context::Context;
use crate::picture::Painter;
use crate::progress::{advance, progress_bar};
use crate::render::json;
use crate::terminal::escaped;

pub(crate) struct Pictures {
    flags: PictureFlags,
    /// Where textures and libraries are looked for.
    places: Places,
    candidates: Vec<Candidate>,
}

/// A file that may have a picture.
struct Candidate {
    /// Its errors, warnings and notes, by which the page sorts at first.
    tallies: [usize; 3],
    /// Its place among the page's files.
    asset: usize,
    path: PathBuf,
}

struct Drawn {
    jpeg: Vec<u8>,
    /// What the picture lacks.
    shortfalls: Vec<String>,
}

#[derive(Default, Serialize)]
struct Index {
    /// From an asset to the number of its picture.
    stored: BTreeMap<usize, usize>,
    /// Why an asset could not be drawn.
    failures: BTreeMap<usize, String>,
    /// What an asset's picture lacks.
    shortfalls: BTreeMap<usize, Vec<String>>,
    /// How the pictures were limited.
    notes: Vec<String>,
    /// The number of each picture by its hash. Files that look the same share one.
    #[serde(skip)]
    numbers: HashMap<[u8; 32], usize>,
}

impl Pictures {
    pub(crate) fn new(flags: PictureFlags, places: Places) -> Self {
        Self {
            flags,
            places,
            candidates: Vec::new(),
        }
    }

    pub(super) fn add(&mut self, asset: usize, record: &Record) {
        let was_read = matches!(record.status, Status::Ok | Status::Damaged);
        let format = record.format.as_deref().and_then(registry::format);
        // Standard input can't be read a second time.
        if !was_read || format.is_none() || record.path == "-" {
            return;
        }
        let count = |severity| {
            let findings = record.findings().iter();
            findings
                .filter(|finding| finding.severity == severity)
                .count()
        };
        self.candidates.push(Candidate {
            tallies: [Severity::Error, Severity::Warning, Severity::Note].map(count),
            asset,
            path: record.exact_path(),
        });
    }

    /// Draws the pictures, and writes them and their index.
    pub(super) fn write(&self, out: &mut (impl Write + Send), context: &Context) -> io::Result<()> {
        let mut index = Index::default();
        let chosen = self.choose(&mut index);
        let side = self.flags.side(chosen.len());
        index.notes.extend(self.flags.note_on_side(chosen.len()));

        let examiner = context.without_checks();
        let finder = SceneFinder::new(&context.folders, &examiner, self.places.clone());
        let painter = Painter::new(side, context.limits());
        let bar = progress_bar(chosen.len());
        let run = in_order(
            &chosen,
            out,
            |file, admission, _| {
                let drawn = draw(context, &finder, &painter, &file.path, admission);
                (file.asset, drawn)
            },
            |(asset, drawn), out| {
                if let Some(bar) = &bar {
                    advance(bar);
                }
                index.store(out, asset, drawn)
            },
        );
        if let Some(bar) = bar {
            bar.finish_and_clear();
        }
        run?;

        out.write_all(br#"<script type="application/json" id="pictures-data">"#)?;
        json::for_page(out, &index)?;
        out.write_all(b"</script>")
    }

    /// The files to draw. `index` is told of those that are left out.
    fn choose(&self, index: &mut Index) -> Vec<&Candidate> {
        let mut chosen = Vec::new();
        for candidate in &self.candidates {
            if is_safe_to_open(&candidate.path) {
                chosen.push(candidate);
            }
        }
        let absent = self.candidates.len() - chosen.len();
        if absent > 0 {
            index.notes.push(format!(
                "{} could not be found to be drawn; make the page in the folder where the audit ran.",
                counted(absent, "files")
            ));
        }

        if chosen.len() > self.flags.most() {
            chosen.arrange_by_key(|candidate| Reverse(candidate.tallies));
            chosen.truncate(self.flags.most());
            // Neighbours in a folder share textures, which are then still at hand.
            chosen.arrange_by_key(|candidate| candidate.asset);
            index.notes.push(self.flags.note_on_number());
        }
        chosen
    }
}

impl Index {
    fn store(
        &mut self,
        out: &mut impl Write,
        asset: usize,
        drawn: Result<Drawn, String>,
    ) -> io::Result<()> {
        let drawn = match drawn {
            Ok(drawn) => drawn,
            Err(reason) => {
                self.failures.insert(asset, escaped(&reason).to_string());
                return Ok(());
            }
        };
        if !drawn.shortfalls.is_empty() {
            self.shortfalls.insert(asset, drawn.shortfalls);
        }

        let next = self.numbers.len();
        let hash = Sha256::digest(&drawn.jpeg).into();
        let number = *self.numbers.entry(hash).or_insert(next);
        self.stored.insert(asset, number);
        if number == next {
            let text = BASE64_STANDARD.encode(&drawn.jpeg);
            writeln!(
                out,
                r#"<script type="text/plain" id="picture-{number}">{text}</script>"#
            )?;
        }
        Ok(())
    }
}

/// The file's picture, or why it has none.
fn draw(
    context: &Context,
    finder: &SceneFinder<'_>,
    painter: &Painter,
    path: &Path,
    admission: &Admission<'_>,
) -> Result<Drawn, String> {
    let input = context.folders.input(path);
    let examined = finder.open(&input, admission, |document, _, files| {
        painter.read(document, files)
    });
    let examined = examined.ok_or("it could not be read again")?;
    let subject = examined.result.map_err(|failure| failure.reason)?.value;
    let painted = without_panic(|| Ok(painter.paint(&subject)));
    let painted = painted.map_err(|stop| stop.to_string())?;
    let preview = painted.map_err(|none| none.reason)?;

    let mut jpeg = Vec::new();
    write_small_jpeg(&mut jpeg, &preview.image).map_err(|error| error.to_string())?;
    let mut shortfalls = Vec::new();
    if preview.is_thumbnail {
        shortfalls.push("there is nothing to draw, so it is the file's thumbnail".to_owned());
    }
    for shortfall in subject.shortfalls(Some(&preview), context.look) {
        shortfalls.push(escaped(&shortfall.text).to_string());
    }
    Ok(Drawn { jpeg, shortfalls })
}

/// A saved audit can name anything, so only regular files on this machine are opened.
fn is_safe_to_open(path: &Path) -> bool {
    let is_on_network = matches!(paths::bytes(path), [b'/' | b'\\', b'/' | b'\\', ..]);
    !is_on_network && (path.is_file() || paths::split_member(path).is_some())
}
