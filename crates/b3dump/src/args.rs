//! The command line. Each subcommand's own arguments are declared beside it.

use std::ffi::OsString;
use std::path::Path;

use b3dump_audit::registry;
use b3dump_core::{Encoding, Format};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Args, ColorChoice, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};

use crate::commands::{
    at, audit, completions, deps, diff, extract, files, get, info, overview, preview, report,
    rules, sdna, tree,
};
use crate::outcome::{Outcome, Stop};
use b3dump_core::spelling::nearest;

/// Look inside 3D asset files, and audit directories of them
///
/// Reads Blender .blend, Autodesk .3ds, Quake 3 .bsp (also in .pk3), Blitz3D .b3d, and openBVE .b3d and .csv.
/// Without a command, it prints an overview of each file.
#[derive(Debug, Parser)]
#[command(
    name = "b3dump",
    version,
    max_term_width = 110,
    arg_required_else_help = true
)]
#[command(override_usage = "b3dump [OPTIONS] <PATH>...\n       b3dump <COMMAND> [OPTIONS] ...")]
#[command(after_help = "Examples:
  b3dump scene.blend                  what is in this file?
  b3dump get SC.r.xsch shots/         one value from every file
  b3dump audit assets/                what is broken, missing or unsafe?
  b3dump ./audit                      a file that is called like a command

Exit status: 0 all is well, 1 something was found, 2 wrong usage or a bad path.")]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Option<Command>,
    #[command(flatten)]
    pub(crate) overview: overview::Arguments,
    #[command(flatten)]
    pub(crate) global: Global,
}

/// The command line when it has nothing but paths.
#[derive(Parser)]
struct OnlyPaths {
    #[command(flatten)]
    overview: overview::Arguments,
    #[command(flatten)]
    global: Global,
}

impl Cli {
    /// Setting up the subcommands is a tenth of a small file's overview, so it is left out if no word can be one.
    pub(crate) fn from_process() -> Outcome<Self> {
        let is_path = |word: OsString| {
            let word = word.as_encoded_bytes();
            word.contains(&b'.') && !word.starts_with(b"-")
        };
        let mut words = std::env::args_os().skip(1);
        if words.len() == 0 || !words.all(is_path) {
            return Self::with_subcommands();
        }
        let OnlyPaths { overview, global } = OnlyPaths::parse();
        Ok(Self {
            command: None,
            overview,
            global,
        })
    }

    fn with_subcommands() -> Outcome<Self> {
        let parsed = Self::command().color(color_of_help()).try_get_matches();
        parsed
            .and_then(|mut matches| Self::from_arg_matches_mut(&mut matches))
            .or_else(|error| {
                // The flags of a mistyped command are unknown too, but the command is the news.
                if error.kind() == ErrorKind::UnknownArgument {
                    std::env::args_os()
                        .skip(1)
                        .take(1)
                        .try_for_each(|first| refuse_mistyped_command(first.as_ref()))?;
                }
                error.exit()
            })
    }
}

/// Help is printed while the flags are parsed, so `--color` is looked for before.
fn color_of_help() -> ColorChoice {
    let words: Vec<_> = std::env::args_os()
        .filter_map(|word| word.into_string().ok())
        .collect();
    let mut parts = words
        .iter()
        .flat_map(|word| word.splitn(2, '='))
        .skip_while(|part| *part != "--color");
    parts
        .nth(1)
        .and_then(|when| when.parse().ok())
        .unwrap_or_default()
}

/// A first path that isn't there may be a command that was mistyped.
pub(crate) fn refuse_mistyped_command(path: &Path) -> Outcome<()> {
    let is_word =
        |word: &&str| !word.contains(['.', '/']) && !word.starts_with('-') && !path.exists();
    let Some(word) = path.to_str().filter(is_word) else {
        return Ok(());
    };
    let cli = Cli::command();
    let names = cli
        .get_subcommands()
        .filter(|command| !command.is_hide_set())
        .map(clap::Command::get_name);
    match nearest(word, names).filter(|name| *name != word) {
        Some(name) => Err(Stop::new(format_args!(
            "`{word}` is neither a file nor a command; did you mean `b3dump {name}`?"
        ))),
        None => Ok(()),
    }
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    Info(info::Arguments),
    Tree(tree::Arguments),
    Get(get::Arguments),
    Sdna(sdna::Arguments),
    At(at::Arguments),
    Diff(diff::Arguments),
    Extract(extract::Arguments),
    Preview(preview::Arguments),
    Audit(audit::Arguments),
    Deps(deps::Arguments),
    Files(files::Arguments),
    Report(report::Arguments),
    Rules(rules::Arguments),
    Completions(completions::Arguments),
    #[command(hide = true)]
    ManPages(completions::ManPages),
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Common options")]
pub(crate) struct Global {
    /// Print JSON Lines
    #[arg(long, global = true)]
    pub(crate) json: bool,
    /// Fold nothing and cut nothing short
    #[arg(long, global = true)]
    pub(crate) all: bool,
    /// Threads to use [default: one for each core]
    #[arg(short = 'j', long = "jobs", value_name = "N", global = true, value_parser = clap::value_parser!(u16).range(..=1024))]
    pub(crate) jobs: Option<u16>,
    /// When to use colour; NO_COLOR is honoured
    #[arg(long, value_name = "WHEN", global = true, default_value_t)]
    pub(crate) color: ColorChoice,
    /// Take every input for this format, whatever its content
    #[arg(long, value_name = "NAME", global = true, value_parser = format_names())]
    pub(crate) format: Option<String>,
    /// The encoding of text objects and of names that aren't UTF-8, such as shift_jis or cp1251
    #[arg(long, value_name = "NAME", global = true, value_parser = encoding)]
    pub(crate) encoding: Option<Encoding>,
    /// Whether files are mapped or read; auto maps where that is quicker
    #[arg(long, value_name = "HOW", global = true, default_value = "auto")]
    pub(crate) io: Io,
    #[command(flatten)]
    pub(crate) limits: LimitFlags,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum Io {
    Auto,
    Mmap,
    Read,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Limits (K, M and G multiply by 1,024)")]
pub(crate) struct LimitFlags {
    /// Bytes that one gzip, zstd or zip stream may unpack to
    #[arg(long, value_name = "BYTES", global = true, hide_short_help = true, value_parser = amount)]
    pub(crate) max_unpacked: Option<usize>,
    /// Times its packed size that a stream may unpack to
    #[arg(long, value_name = "N", global = true, hide_short_help = true, value_parser = amount)]
    pub(crate) max_ratio: Option<usize>,
    /// Members of one archive
    #[arg(long, value_name = "N", global = true, hide_short_help = true, value_parser = amount)]
    pub(crate) max_members: Option<usize>,
    /// Steps on one file, besides those that its size allows
    #[arg(long, value_name = "N", global = true, hide_short_help = true, value_parser = amount)]
    pub(crate) max_work: Option<usize>,
    /// Vertices that the Cube and Cylinder commands of one object may make
    #[arg(long, value_name = "N", global = true, hide_short_help = true, value_parser = amount)]
    pub(crate) max_vertices: Option<usize>,
    /// Vertices and triangles of a preview or an OBJ, besides those that the file's size allows
    #[arg(long, value_name = "N", global = true, hide_short_help = true, value_parser = amount)]
    pub(crate) max_geometry: Option<usize>,
}

impl Global {
    pub(crate) fn format(&self) -> Option<&'static dyn Format> {
        self.format.as_deref().and_then(registry::format)
    }
}

fn format_names() -> impl TypedValueParser<Value = String> {
    PossibleValuesParser::new(registry::FORMATS.iter().map(|format| format.name()))
}

fn encoding(label: &str) -> Result<Encoding, &'static str> {
    Encoding::from_label(label)
        .ok_or("use a name such as utf-8, utf-16le, shift_jis, gbk, big5, euc-kr or cp1252")
}

fn amount(text: &str) -> Result<usize, &'static str> {
    let upper = text.to_ascii_uppercase().replace([',', '_'], "");
    let upper = upper.trim_end_matches("IB").trim_end_matches('B');
    let scaled = [("K", 10), ("M", 20), ("G", 30), ("", 0)]
        .into_iter()
        .find_map(|(unit, shift)| {
            Some(
                upper
                    .strip_suffix(unit)?
                    .parse::<usize>()
                    .ok()?
                    .saturating_mul(1 << shift),
            )
        });
    scaled.ok_or("write a whole number, such as 5000, 64M or 2G")
}
