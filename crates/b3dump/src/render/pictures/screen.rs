//! A picture in a terminal.

use std::env;
use std::io::{self, Write};

use anstyle::{Reset, RgbColor};
use b3dump_core::Image;
use base64::prelude::{BASE64_STANDARD, Engine};
use terminal_size::{Height, Width, terminal_size_of};

use super::paste::pixel;
use crate::picture::write_png_quickly;

const USUAL_COLUMNS: u16 = 80;
const USUAL_ROWS: u16 = 24;
/// For the command, the file's name and the next prompt.
const SPARE_ROWS: usize = 3;
const PIXELS_IN_A_ROW: usize = 2;
/// The most base64 that one of kitty's commands may carry.
const KITTY_CHUNK: usize = 4096;

/// How a terminal is told of pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Protocol {
    /// Two pixels a character, as its colour and its background.
    HalfBlocks,
    Kitty,
    Iterm,
}

impl Protocol {
    pub(crate) fn of_this_terminal() -> Self {
        let variable = |name| env::var(name).unwrap_or_default();
        let terminal = variable("TERM");
        // A multiplexer inherits the variables of the terminal around it, but passes no images on.
        let is_multiplexed = terminal.starts_with("screen") || !variable("TMUX").is_empty();
        if is_multiplexed {
            Self::HalfBlocks
        } else if matches!(terminal.as_str(), "xterm-kitty" | "xterm-ghostty") {
            Self::Kitty
        } else if matches!(variable("TERM_PROGRAM").as_str(), "iTerm.app" | "WezTerm") {
            Self::Iterm
        } else {
            Self::HalfBlocks
        }
    }

    /// Ends with a new line. `image` must be opaque.
    pub(crate) fn show(self, out: &mut impl Write, image: &Image) -> io::Result<()> {
        match self {
            Self::HalfBlocks => half_blocks(out, image),
            Self::Kitty => kitty(out, &png_of(image)?),
            Self::Iterm => iterm(out, &png_of(image)?),
        }
    }
}

/// The side of a picture in half blocks: `wanted` if lines are that long, or what fills the window.
pub(crate) fn side_in_blocks(wanted: Option<usize>) -> usize {
    let usual = (Width(USUAL_COLUMNS), Height(USUAL_ROWS));
    let (Width(columns), Height(rows)) = terminal_size_of(io::stdout()).unwrap_or(usual);
    let filling = usize::from(rows).saturating_sub(SPARE_ROWS).max(1) * PIXELS_IN_A_ROW;
    wanted.unwrap_or(filling).min(columns.into())
}

fn half_blocks(out: &mut impl Write, image: &Image) -> io::Result<()> {
    let color_at = |x, y| {
        let [red, green, blue, _] = pixel(image, x, y);
        RgbColor(red, green, blue)
    };
    for y in (0..image.height).step_by(PIXELS_IN_A_ROW) {
        let mut last_style = None;
        for x in 0..image.width {
            let style = if y + 1 < image.height {
                color_at(x, y).on(color_at(x, y + 1))
            } else {
                color_at(x, y).on_default()
            };
            if last_style.replace(style) != Some(style) {
                write!(out, "{style}")?;
            }
            write!(out, "▀")?;
        }
        writeln!(out, "{Reset}")?;
    }
    Ok(())
}

fn png_of(image: &Image) -> io::Result<Vec<u8>> {
    let mut png = Vec::new();
    write_png_quickly(&mut png, image)?;
    Ok(png)
}

fn kitty(out: &mut impl Write, png: &[u8]) -> io::Result<()> {
    // Transmit a PNG and show it, and send no answer, which would land at the prompt.
    let mut keys = "a=T,f=100,q=2,";
    let text = BASE64_STANDARD.encode(png);
    let mut chunks = text.as_bytes().chunks(KITTY_CHUNK).peekable();
    while let Some(chunk) = chunks.next() {
        let has_more = u8::from(chunks.peek().is_some());
        write!(out, "\x1b_G{keys}m={has_more};")?;
        out.write_all(chunk)?;
        write!(out, "\x1b\\")?;
        keys = "";
    }
    writeln!(out)
}

fn iterm(out: &mut impl Write, png: &[u8]) -> io::Result<()> {
    let size = png.len();
    let text = BASE64_STANDARD.encode(png);
    writeln!(out, "\x1b]1337;File=inline=1;size={size}:{text}\x07")
}
