//! The options that every command takes.

use b3dump_audit::{ChosenLimits, parse_amount as amount, registry};
use b3dump_core::{Encoding, Format, LimitSettings};
use b3dump_io::IoMode;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ColorChoice, ValueEnum};

const MOST_THREADS: i64 = 1024;

/// A refusal names the flag that raises its limit.
pub(crate) const LIMIT_FLAGS: LimitSettings = {
    let mut flags = LimitSettings::NONE;
    flags.unpacked_size = Some("--max-unpacked");
    flags.unpack_ratio = Some("--max-ratio");
    flags.piped_size = Some("--max-piped");
    flags.archive_members = Some("--max-members");
    flags.work = Some("--max-work");
    flags.generated_vertices = Some("--max-vertices");
    flags.geometry = Some("--max-geometry");
    flags.scene_triangles = Some("--max-triangles");
    flags.image_pixels = Some("--max-pixels");
    flags.text_size = Some("--max-text");
    flags
};

#[derive(Debug, Default, Args)]
#[command(next_help_heading = "Common options")]
pub(crate) struct Global {
    /// Print JSON Lines
    #[arg(long, global = true)]
    pub(crate) json: bool,
    /// Fold nothing and cut nothing short
    #[arg(long, global = true)]
    pub(crate) all: bool,
    /// Threads to use [default: one for each core]
    #[arg(short = 'j', long = "jobs", value_name = "N", global = true)]
    #[arg(value_parser = thread_count())]
    pub(crate) jobs: Option<u16>,
    /// When to use colour; NO_COLOR is honoured
    #[arg(long, value_name = "WHEN", global = true, default_value_t)]
    pub(crate) color: ColorChoice,
    /// Take every input for this format, whatever its content
    #[arg(long, value_name = "NAME", global = true, value_parser = format_names())]
    format: Option<String>,
    /// The encoding of text objects and of names that aren't UTF-8, such as shift_jis or cp1251
    #[arg(long, value_name = "NAME", global = true, value_parser = encoding)]
    pub(crate) encoding: Option<Encoding>,
    /// Whether files are mapped or read; auto maps where that is quicker
    #[arg(long, value_name = "HOW", global = true, default_value = "auto")]
    pub(crate) io: Io,
    #[command(flatten)]
    pub(crate) limits: LimitFlags,
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub(crate) enum Io {
    #[default]
    Auto,
    Mmap,
    Read,
}

#[derive(Debug, Default, Args)]
#[command(next_help_heading = "Limits (K, M and G multiply by 1,024)")]
pub(crate) struct LimitFlags {
    /// Bytes that one gzip, zstd or zip stream may unpack to
    #[arg(long, value_name = "BYTES", global = true, hide_short_help = true, value_parser = amount)]
    max_unpacked: Option<usize>,
    /// Times its packed size that a stream may unpack to
    #[arg(long, value_name = "N", global = true, hide_short_help = true, value_parser = amount)]
    max_ratio: Option<usize>,
    /// Bytes to read from standard input or a pipe
    #[arg(long, value_name = "BYTES", global = true, hide_short_help = true, value_parser = amount)]
    max_piped: Option<usize>,
    /// Members of one archive
    #[arg(long, value_name = "N", global = true, hide_short_help = true, value_parser = amount)]
    max_members: Option<usize>,
    /// Steps on one file, besides those that its size allows
    #[arg(long, value_name = "N", global = true, hide_short_help = true, value_parser = amount)]
    max_work: Option<usize>,
    /// Vertices that the Cube and Cylinder commands of one object may make
    #[arg(long, value_name = "N", global = true, hide_short_help = true, value_parser = amount)]
    max_vertices: Option<usize>,
    /// Vertices and triangles of an extracted OBJ (and of a preview, if lowered), besides those that the file's size allows
    #[arg(long, value_name = "N", global = true, hide_short_help = true, value_parser = amount)]
    max_geometry: Option<usize>,
    /// Triangles that a scene may show, with its instances and modifiers
    #[arg(long, value_name = "N", global = true, hide_short_help = true, value_parser = amount)]
    max_triangles: Option<usize>,
    /// Pixels of an image that is decoded
    #[arg(long, value_name = "N", global = true, hide_short_help = true, value_parser = amount)]
    max_pixels: Option<usize>,
    /// Bytes of a text object, a route, a train's file or a shader script, up to 1G
    #[arg(long, value_name = "BYTES", global = true, hide_short_help = true, value_parser = amount)]
    max_text: Option<usize>,
}

impl Global {
    pub(crate) fn format(&self) -> Option<&'static dyn Format> {
        self.format.as_deref().and_then(registry::format)
    }
}

impl From<Io> for IoMode {
    fn from(io: Io) -> Self {
        match io {
            Io::Auto => Self::Auto,
            Io::Mmap => Self::Mmap,
            Io::Read => Self::Read,
        }
    }
}

impl LimitFlags {
    pub(crate) fn chosen(&self) -> ChosenLimits {
        let mut chosen = ChosenLimits::default();
        chosen.unpacked_size = self.max_unpacked;
        chosen.unpack_ratio = self.max_ratio;
        chosen.piped_size = self.max_piped;
        chosen.archive_members = self.max_members;
        chosen.work = self.max_work;
        chosen.generated_vertices = self.max_vertices;
        chosen.geometry = self.max_geometry;
        chosen.scene_triangles = self.max_triangles;
        chosen.image_pixels = self.max_pixels;
        chosen.text_size = self.max_text;
        chosen
    }
}

fn thread_count() -> impl TypedValueParser<Value = u16> {
    clap::value_parser!(u16).range(..=MOST_THREADS)
}

fn format_names() -> impl TypedValueParser<Value = String> {
    PossibleValuesParser::new(registry::FORMATS.iter().map(|format| format.name()))
}

fn encoding(label: &str) -> Result<Encoding, &'static str> {
    Encoding::from_label(label)
        .ok_or("use a name such as utf-8, utf-16le, shift_jis, gbk, big5, euc-kr or cp1252")
}
