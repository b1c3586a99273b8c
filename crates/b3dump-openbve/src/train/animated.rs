//! `.animated` objects, which put other objects together and move them.

use b3dump_core::{Detection, Options, Report};

use super::{config, sections};
use crate::references::Collector;
use crate::{detect, text};

pub(super) const EXTENSION: &str = "animated";
/// The comments before the first section are shorter than this.
const LONGEST_LOOK: usize = 4096;

pub(super) fn detect(bytes: &[u8], options: &Options<'_>) -> Detection {
    let start = bytes.get(..LONGEST_LOOK).unwrap_or(bytes);
    let start = text::searchable(start, options.encoding);
    // Every text is asked, so this is the vectorised search.
    let has = |byte| memchr::memchr(byte, &start).is_some();
    if has(0) {
        return Detection::No;
    }
    if has(b'[') && starts_as_animated(&String::from_utf8_lossy(&start)) {
        return Detection::Yes;
    }
    // openBVE takes any text of this name. A misnamed mesh and a pointer to a file that was not
    // downloaded are left to those who can say so.
    let is_by_name = options.extension() == EXTENSION
        && !start.starts_with(b"version ")
        && detect::encrypted(bytes).is_none()
        && detect::detect(bytes, options) != Detection::Yes;
    if is_by_name {
        Detection::Yes
    } else {
        Detection::No
    }
}

fn starts_as_animated(text: &str) -> bool {
    let mut lines = config::lines(text).map(str::to_ascii_lowercase);
    let first = lines.next().and_then(|line| config::header(&line));
    // Other programs' settings have these headers too, so what follows must fit.
    match first.as_deref() {
        Some("object") => lines.any(|line| line.starts_with("states")),
        Some("include") => lines.any(|line| names_object(&line)),
        _ => false,
    }
}

fn names_object(line: &str) -> bool {
    let endings = [".b3d", ".csv", ".x", ".obj", ".animated"];
    endings.iter().any(|ending| line.ends_with(ending))
}

pub(super) fn read(bytes: &[u8], options: &Options<'_>) -> Report {
    let description = "openBVE animated object (.animated)";
    Collector::run(description, bytes, options, |text, collector| {
        config::collect(text, sections::ANIMATED, collector);
    })
}
