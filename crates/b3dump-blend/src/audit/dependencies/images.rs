//! Pictures and movies: images with their tiles and views, movie clips, and sequencer strips.

use b3dump_core::DependencyKind::{Image, Movie};
use b3dump_core::PathShape;

use super::collector::{Collector, Usage, is_packed};
use crate::data::{Instance, base_name};

/// An `Image.source` that is not worked out yet.
const IMA_SRC_CHECK: i64 = 0;
const IMA_SRC_FILE: i64 = 1;
pub(super) const IMA_SRC_SEQUENCE: i64 = 2;
const IMA_SRC_MOVIE: i64 = 3;
const IMA_SRC_TILED: i64 = 6;
/// In `Image.flag`: the image has several views, as for stereo.
const IMA_USE_VIEWS: i64 = 1 << 14;

pub(super) const MCLIP_SRC_SEQUENCE: i64 = 1;

const STRIP_TYPE_IMAGE: i64 = 0;
const STRIP_TYPE_MOVIE: i64 = 3;

/// UDIM tiles are numbered from 1001, in rows of ten.
const FIRST_TILE: i64 = 1001;
const TILES_IN_ROW: i64 = 10;
const MOST_TILES: i64 = 1000;
const TILE_DIGITS: usize = 4;

pub(super) fn image(image: Instance<'_>, collector: &mut Collector<'_>) {
    if is_packed(image) {
        return;
    }
    // Up to 2.41 there is no `source`, and every image is a file.
    let usage = match image.int("source").unwrap_or(IMA_SRC_FILE) {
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

/// The file name of one UDIM tile.
fn tile_name(pattern: &str, number: i64) -> Option<String> {
    if !(FIRST_TILE..FIRST_TILE + MOST_TILES).contains(&number) {
        return None;
    }
    if pattern.contains("<UVTILE>") {
        let index = number - FIRST_TILE;
        let column = index % TILES_IN_ROW + 1;
        let row = index / TILES_IN_ROW + 1;
        return Some(pattern.replacen("<UVTILE>", &format!("u{column}_v{row}"), 1));
    }
    if pattern.contains("<UDIM>") {
        return Some(pattern.replacen("<UDIM>", &number.to_string(), 1));
    }
    // Before Blender 3.1 there is no token, and the stored name is that of one of the tiles.
    let mut digit_runs = pattern.rsplit(|letter: char| !letter.is_ascii_digit());
    let stored = digit_runs.find(|digits| looks_like_tile_number(digits))?;
    let (before, after) = pattern.rsplit_once(stored)?;
    Some(format!("{before}{number}{after}"))
}

fn looks_like_tile_number(digits: &str) -> bool {
    digits.len() == TILE_DIGITS && digits.starts_with(['1', '2'])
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
        _ => return,
    };
    let folder = strip.short_text("strip.dir").unwrap_or_default();
    let needs_separator = !folder.is_empty() && !folder.ends_with(['/', '\\']);
    let separator = if needs_separator { "/" } else { "" };
    for element in strip.array("strip.stripdata").take(most_elements) {
        if let Some(name) = element.short_text("name") {
            let path = format!("{folder}{separator}{name}");
            collector.add(Usage::file(kind).of_path(path, element.span_of("name")));
        }
        if !collector.count_item() {
            return;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::tile_name;

    #[test]
    fn tiles_are_named_by_token_or_by_the_stored_tile() {
        assert_eq!(tile_name("a.<UDIM>.png", 1012).unwrap(), "a.1012.png");
        assert_eq!(tile_name("a.<UVTILE>.png", 1012).unwrap(), "a.u2_v2.png");
        assert_eq!(tile_name("v2_4k.1001.png", 1002).unwrap(), "v2_4k.1002.png");
        assert_eq!(tile_name("plain.png", 1001), None);
    }
}
