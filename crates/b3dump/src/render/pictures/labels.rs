//! The words under the pictures of a contact sheet.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use b3dump_core::Image;
use b3dump_io::paths;
use foldhash::HashMap;
use noto_sans_mono_bitmap::{
    FontWeight, RasterHeight, RasterizedChar, get_raster, get_raster_width,
};

use super::paste::{Rgb, blend};

const FONT_SIZE: RasterHeight = RasterHeight::Size16;
pub(super) const LINE_HEIGHT: usize = FONT_SIZE.val();
pub(super) const LETTER_WIDTH: usize = get_raster_width(FontWeight::Regular, FONT_SIZE);
/// Stands for letters that there is no room for.
const GAP: &str = "..";

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Label {
    pub(super) name: String,
    /// Below the folder that all the files share.
    pub(super) folder: String,
    /// The picture's place on the sheet, from 1, if the name had to start with it.
    pub(super) number: Option<usize>,
}

/// A label for each file, with lines of at most `room` letters. No two are the same.
pub(super) fn labels(files: &[&Path], room: usize) -> Vec<Label> {
    let mut shared = files.first().map(PathBuf::from).unwrap_or_default();
    for file in files {
        while !folder_of(file).starts_with(&shared) && shared.pop() {}
    }

    let mut labels = Vec::new();
    let mut uses: HashMap<Label, usize> = HashMap::default();
    for file in files {
        let folder = folder_of(file);
        let folder = folder.strip_prefix(&shared).unwrap_or(folder);
        let label = Label {
            name: shortened(&name_of(file), room),
            folder: shortened(&spelt(folder), room),
            number: None,
        };
        *uses.entry(label.clone()).or_default() += 1;
        labels.push(label);
    }

    for (index, (label, file)) in labels.iter_mut().zip(files).enumerate() {
        if uses.get(label) != Some(&1) {
            let start = format!("#{} ", index + 1);
            let name = shortened(&name_of(file), room.saturating_sub(start.len()));
            label.name = start + &name;
            label.number = Some(index + 1);
        }
    }
    labels
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

fn name_of(file: &Path) -> String {
    spelt(file.file_name().map_or(file, Path::new))
}

fn glyph(letter: char) -> Option<RasterizedChar> {
    get_raster(letter, FontWeight::Regular, FONT_SIZE)
}

/// A path in the font's letters. Any other is given by its code, as in `<99c5>`, and so is a byte
/// that is no text.
fn spelt(path: &Path) -> String {
    let mut text = String::new();
    for chunk in paths::bytes(path).utf8_chunks() {
        for letter in chunk.valid().chars() {
            if !letter.is_control() && glyph(letter).is_some() {
                text.push(letter);
            } else {
                _ = write!(text, "<{:x}>", u32::from(letter));
            }
        }
        for byte in chunk.invalid() {
            _ = write!(text, "<{byte:x}>");
        }
    }
    text
}

/// `text` without its middle if it is too long. More of the end stays, where names tend to differ.
fn shortened(text: &str, room: usize) -> String {
    let length = text.chars().count();
    if length <= room {
        return text.to_owned();
    }
    let kept = room.saturating_sub(GAP.len());
    let at_start = kept / 3;
    let start: String = text.chars().take(at_start).collect();
    let end: String = text.chars().skip(length - (kept - at_start)).collect();
    format!("{start}{GAP}{end}")
}

/// Writes a line whose middle is at the column `middle`.
pub(super) fn write_line(image: &mut Image, text: &str, middle: usize, top: usize, color: Rgb) {
    let mut left = middle.saturating_sub(text.chars().count() * LETTER_WIDTH / 2);
    for glyph in text.chars().filter_map(glyph) {
        for (y, row) in glyph.rows().enumerate() {
            for (x, opacity) in row.iter().enumerate() {
                blend(image, left + x, top + y, color, *opacity);
            }
        }
        left += LETTER_WIDTH;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(files: &[&str], room: usize) -> Vec<String> {
        let files: Vec<_> = files.iter().map(Path::new).collect();
        let labels = labels(&files, room).into_iter();
        labels
            .map(|label| format!("{}|{}", label.name, label.folder))
            .collect()
    }

    #[test]
    fn a_label_leaves_out_the_folder_that_all_share() {
        assert_eq!(lines(&["art/a.b3d"], 20), ["a.b3d|"]);
        assert_eq!(
            lines(&["art/a.b3d", "art/old/a.b3d"], 20),
            ["a.b3d|", "a.b3d|old"]
        );
    }

    #[test]
    fn names_that_differ_only_in_what_is_cut_get_numbers() {
        assert_eq!(
            lines(&["a.csv", "rail_1_left_end.csv", "rail_2_left_end.csv"], 14),
            ["a.csv|", "#2 rai..nd.csv|", "#3 rai..nd.csv|"]
        );
    }

    #[test]
    fn what_the_font_lacks_is_given_by_its_code() {
        assert_eq!(spelt(Path::new("Tür\n駅.csv")), "Tür<a><99c5>.csv");
        #[cfg(unix)]
        assert_eq!(spelt(&paths::from_bytes(b"a\xff.csv")), "a<ff>.csv");
    }
}
