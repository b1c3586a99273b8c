//! Pictures and movies: images with their tiles and views, movie clips, and sequencer strips.

use b3dump_core::DependencyKind::{Image, Movie};
use b3dump_core::PathShape;

use super::collector::{Collector, Usage, is_packed};
use super::storage::Note;
use crate::data::image::{
    IMA_SRC_CHECK, IMA_SRC_FILE, IMA_SRC_MOVIE, IMA_SRC_SEQUENCE, IMA_SRC_TILED, source, tile_name,
};
use crate::data::{Instance, base_name};

/// In `Image.flag`: the image has several views, as for stereo.
const IMA_USE_VIEWS: i64 = 1 << 14;

pub(super) const MCLIP_SRC_SEQUENCE: i64 = 1;

const STRIP_TYPE_IMAGE: i64 = 0;
const STRIP_TYPE_MOVIE: i64 = 3;

pub(super) fn image(image: Instance<'_>, collector: &mut Collector<'_>) {
    if is_packed(image) {
        return;
    }
    let usage = match source(image) {
        IMA_SRC_CHECK | IMA_SRC_FILE => Usage::file(Image),
        IMA_SRC_SEQUENCE => Usage::sequence(Image),
        IMA_SRC_MOVIE => Usage::file(Movie),
        IMA_SRC_TILED => tiled(image, collector),
        // A generated image or a viewer may still have a path, which is never read.
        _ => return,
    };
    collector.add_field(image, "name", usage);

    if collector.memory.is_over_limit() || !image.has_bits("flag", IMA_USE_VIEWS) {
        return;
    }
    for view in image.list("views") {
        collector.add_field(view, "filepath", Usage::optional_file(Image));
        if !collector.count_item() {
            return;
        }
    }
}

fn tiled(image: Instance<'_>, collector: &mut Collector<'_>) -> Usage {
    let path = image.short_text("name").unwrap_or_default();
    let pattern = base_name(&path);
    let mut names = Vec::new();
    for tile in image.list("tiles") {
        if let Some(number) = tile.int("tile_number")
            && let Some(name) = tile_name(pattern, number)
        {
            collector.memory.add(name.len());
            if collector.memory.is_over_limit() {
                break;
            }
            names.push(name);
        }
    }
    let mut usage = Usage::file(Image);
    if !names.is_empty() {
        usage.shape = PathShape::Tiles(names);
    }
    usage
}

pub(super) fn movie_clip(clip: Instance<'_>) -> Option<Usage> {
    match clip.int("source") {
        Some(MCLIP_SRC_SEQUENCE) => Some(Usage::sequence(Image)),
        _ => Some(Usage::file(Movie)),
    }
}

/// A strip keeps its folder once, and a file name in each element.
pub(super) fn strip(strip: Instance<'_>, collector: &mut Collector<'_>) {
    let (kind, most_elements) = match strip.int("type") {
        Some(STRIP_TYPE_IMAGE) => (Image, usize::MAX),
        Some(STRIP_TYPE_MOVIE) => (Movie, 1),
        // A sound strip only repeats the path of its `bSound`.
        _ => return collector.storage.note_sound_strip(strip, collector.memory),
    };
    let folder = strip.short_text("strip.dir").unwrap_or_default();
    let needs_separator = !folder.is_empty() && !folder.ends_with(['/', '\\']);
    let separator = if needs_separator { "/" } else { "" };
    for element in strip.array("strip.stripdata").take(most_elements) {
        if let Some(name) = element.short_text("name") {
            let path = format!("{folder}{separator}{name}");
            let place = element.span_of("name");
            collector.add(Usage::file(kind).of_path(path, place));
            if strip.text("strip.dir").is_some() {
                let folder = strip.span_of("strip.dir");
                collector.note(place, Note::InStrip { folder });
            }
        }
        if !collector.count_item() {
            return;
        }
    }
}
