//! How many pictures a page has, and how large they are.

use b3dump_core::units::counted;
use clap::{Args, value_parser};

/// The page has to stay small enough to open and to send.
const USUAL_MOST: usize = 20_000;
/// Pixels on a side, for up to so many pictures.
const SIDES: [(usize, usize); 2] = [(1_000, FULL_SIDE), (4_000, 256)];
const FULL_SIDE: usize = 384;
/// For any more. It is about the width of a card.
const LEAST_SIDE: usize = 192;

#[derive(Args, Clone, Copy, Debug)]
pub(crate) struct PictureFlags {
    /// Draw at most this many files for the page, the worst findings first [default: 20000]
    #[arg(long, value_name = "N", requires = "html")]
    pictures: Option<usize>,
    /// The side of the page's pictures [default: 384, and less for over 1000 files]
    #[arg(long, value_name = "PIXELS", requires = "html")]
    #[arg(value_parser = value_parser!(u16).range(32..=1024))]
    picture_size: Option<u16>,
}

impl PictureFlags {
    pub(super) fn most(self) -> usize {
        self.pictures.unwrap_or(USUAL_MOST)
    }

    /// The pixels on a side, in a page with `count` pictures.
    pub(super) fn side(self, count: usize) -> usize {
        if let Some(side) = self.picture_size {
            return side.into();
        }
        for (most, side) in SIDES {
            if count <= most {
                return side;
            }
        }
        LEAST_SIDE
    }

    /// What the page says if its pictures were made smaller unasked.
    pub(super) fn note_on_side(self, count: usize) -> Option<String> {
        let side = self.side(count);
        if self.picture_size.is_some() || side == FULL_SIDE {
            return None;
        }
        Some(format!(
            "Pictures are {side} pixels wide to keep the page small; \
             `--picture-size PIXELS` changes that."
        ))
    }

    /// What the page says if there are more files than pictures.
    pub(super) fn note_on_number(self) -> String {
        let limit = match self.most() {
            0 => "No pictures were drawn".to_owned(),
            most => format!(
                "Pictures are capped at {}, the worst findings first",
                counted(most, "files")
            ),
        };
        format!("{limit}; `--pictures N` changes that.")
    }
}
