//! Where an image gets its pixels.

use super::instance::Instance;

/// An `Image.source` that is not worked out yet.
pub(crate) const IMA_SRC_CHECK: i64 = 0;
pub(crate) const IMA_SRC_FILE: i64 = 1;
pub(crate) const IMA_SRC_SEQUENCE: i64 = 2;
pub(crate) const IMA_SRC_MOVIE: i64 = 3;
pub(crate) const IMA_SRC_GENERATED: i64 = 4;
pub(crate) const IMA_SRC_VIEWER: i64 = 5;
pub(crate) const IMA_SRC_TILED: i64 = 6;

/// UDIM tiles are numbered from 1001, in rows of ten.
const FIRST_TILE: i64 = 1001;
const TILES_IN_ROW: i64 = 10;
const MOST_TILES: i64 = 1000;
const TILE_DIGITS: usize = 4;

/// One of the `IMA_SRC` values. Up to 2.41 there is no such field, and every image is a file.
pub(crate) fn source(image: Instance<'_>) -> i64 {
    image.int("source").unwrap_or(IMA_SRC_FILE)
}

/// The file name of one UDIM tile.
pub(crate) fn tile_name(pattern: &str, number: i64) -> Option<String> {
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
