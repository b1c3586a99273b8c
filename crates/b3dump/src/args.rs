//! The command line. Each subcommand's own arguments are declared beside it.

use std::env;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use b3dump_audit::Config;
use b3dump_core::spelling;
use clap::error::ErrorKind;
use clap::{ArgMatches, ColorChoice, CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::commands::{
    at, audit, completions, deps, diff, export, extract, files, get, info, overview, pack, preview,
    report, rescue, rules, sdna, tree,
};
use crate::context::Context;
use crate::flags::Global;
use crate::git;
use crate::inputs::Paths;
use crate::outcome::{Outcome, Stop, complain};

/// What the subcommands call the argument that names their inputs.
const INPUT_ARGUMENTS: [&str; 3] = ["paths", "file", "files"];

/// Look inside 3D asset files, and audit directories of them
///
/// Reads Blender .blend, Autodesk .3ds, Quake 3 .bsp (also in .pk3), Blitz3D .b3d, and openBVE
/// .b3d and .csv. Without a command, it prints an overview of each file.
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
    command: Option<Command>,
    #[command(flatten)]
    overview: overview::Arguments,
    #[command(flatten)]
    global: Global,
    /// The first path that the subcommand is given.
    #[arg(skip)]
    first_input: Option<PathBuf>,
}

#[derive(Debug, Subcommand)]
enum Command {
    Info(info::Arguments),
    Tree(tree::Arguments),
    Get(get::Arguments),
    Sdna(sdna::Arguments),
    At(at::Arguments),
    Diff(diff::Arguments),
    Export(export::Arguments),
    Extract(extract::Arguments),
    Preview(preview::Arguments),
    Rescue(rescue::Arguments),
    Audit(audit::Arguments),
    Deps(deps::Arguments),
    Pack(pack::Arguments),
    Files(files::Arguments),
    Report(report::Arguments),
    Rules(rules::Arguments),
    Completions(completions::Arguments),
    #[command(hide = true)]
    ManPages(completions::ManPages),
}

impl Cli {
    pub(crate) fn from_process() -> Outcome<Self> {
        // Setting up the parser is a good part of the time of a small file's overview, so it is
        // left out if no word can be a command or a flag.
        let words: Vec<_> = env::args_os().skip(1).collect();
        if !words.is_empty() && words.iter().all(|word| is_surely_a_path(word)) {
            return Ok(Self::of_paths(words));
        }
        Self::with_subcommands()
    }

    fn of_paths(words: Vec<OsString>) -> Self {
        let paths = Paths {
            named: words.into_iter().map(PathBuf::from).collect(),
            ..Paths::default()
        };
        Self {
            command: None,
            overview: overview::Arguments { paths },
            global: Global::default(),
            first_input: None,
        }
    }

    fn with_subcommands() -> Outcome<Self> {
        let error = match Self::try_with_subcommands() {
            Ok(cli) => return Ok(cli),
            Err(error) => error,
        };
        // The flags of a mistyped command are unknown too, but the command is the real mistake.
        if error.kind() == ErrorKind::UnknownArgument
            && let Some(first) = env::args_os().nth(1)
        {
            refuse_mistyped_command(first.as_ref())?;
        }
        error.exit()
    }

    fn try_with_subcommands() -> Result<Self, clap::Error> {
        let mut words: Vec<_> = env::args_os().collect();
        git::end_options(&mut words);
        let command = Self::command().color(color_of_help());
        let mut matches = command.try_get_matches_from(words)?;
        let first_input = first_input(&matches);
        Ok(Self {
            first_input,
            ..Self::from_arg_matches_mut(&mut matches)?
        })
    }

    pub(crate) fn run(self) -> Outcome {
        let context = Context::new(&self.global)?;
        let paths = &self.overview.paths;
        let Some(command) = self.command else {
            if let Some(first) = paths.named.first() {
                refuse_mistyped_command(first)?;
            }
            let config = nearest_limits(paths.named.first());
            return self.overview.run(&context.with_config(config.as_ref()));
        };
        if paths.is_used() {
            return Err(Stop::new(
                "write the command first, then its paths and options",
            ));
        }
        if command.needs_only_limits() {
            let config = nearest_limits(self.first_input.as_ref());
            return command.run(&context.with_config(config.as_ref()));
        }
        command.run(&context)
    }
}

impl Command {
    /// The others read the whole config file themselves, or no asset.
    const fn needs_only_limits(&self) -> bool {
        matches!(
            self,
            Self::Info(_)
                | Self::Tree(_)
                | Self::Get(_)
                | Self::Sdna(_)
                | Self::At(_)
                | Self::Diff(_)
                | Self::Extract(_)
                | Self::Rescue(_)
        )
    }

    fn run(self, context: &Context) -> Outcome {
        match self {
            Self::Info(arguments) => arguments.run(context),
            Self::Tree(arguments) => arguments.run(context),
            Self::Get(arguments) => arguments.run(context),
            Self::Sdna(arguments) => arguments.run(context),
            Self::At(arguments) => arguments.run(context),
            Self::Diff(arguments) => arguments.run(context),
            Self::Export(arguments) => arguments.run(context),
            Self::Extract(arguments) => arguments.run(context),
            Self::Preview(arguments) => arguments.run(context),
            Self::Rescue(arguments) => arguments.run(context),
            Self::Audit(arguments) => arguments.run(context),
            Self::Deps(arguments) => arguments.run(context),
            Self::Pack(arguments) => arguments.run(context),
            Self::Files(arguments) => arguments.run(context),
            Self::Report(arguments) => arguments.run(context),
            Self::Rules(arguments) => arguments.run(context),
            Self::Completions(arguments) => arguments.run(context, Cli::command()),
            Self::ManPages(arguments) => arguments.run(Cli::command()),
        }
    }
}

fn first_input(matches: &ArgMatches) -> Option<PathBuf> {
    let (_, arguments) = matches.subcommand()?;
    for name in INPUT_ARGUMENTS {
        if let Ok(Some(mut values)) = arguments.try_get_raw(name) {
            return values.next().map(PathBuf::from);
        }
    }
    None
}

/// The limits of the config file at or above `input`. One that is broken must not keep anybody from
/// looking into a file, so it only gets a complaint.
fn nearest_limits(input: Option<&PathBuf>) -> Option<Config> {
    let folder = match input {
        Some(folder) if folder.is_dir() => folder,
        Some(file) => file.parent().unwrap_or(file),
        None => Path::new(""),
    };
    match Config::load_limits(&Config::find(folder)?) {
        Ok(config) => Some(config),
        Err(error) => {
            complain(format_args!(
                "{error} (going on without this file's limits)"
            ));
            None
        }
    }
}

/// No command has a dot in its name.
fn is_surely_a_path(word: &OsStr) -> bool {
    let word = word.as_encoded_bytes();
    word.contains(&b'.') && !word.starts_with(b"-")
}

/// Help is printed while the flags are parsed, so `--color` is looked for before.
fn color_of_help() -> ColorChoice {
    let mut is_value = false;
    for word in env::args_os() {
        let Some(word) = word.to_str() else { continue };
        // The value may be the next word, or follow an equals sign.
        for part in word.splitn(2, '=') {
            if is_value {
                return part.parse().unwrap_or_default();
            }
            is_value = part == "--color";
        }
    }
    ColorChoice::default()
}

/// What other tools call an audit.
const WORDS_FOR_AUDIT: [&str; 6] = ["check", "lint", "scan", "test", "validate", "verify"];

/// A first path that isn't there may be a command that was mistyped.
fn refuse_mistyped_command(path: &Path) -> Outcome<()> {
    let Some(word) = path.to_str() else {
        return Ok(());
    };
    if word.contains(['.', '/']) || word.starts_with('-') || path.exists() {
        return Ok(());
    }
    let cli = Cli::command();
    let names = cli
        .get_subcommands()
        .filter(|command| !command.is_hide_set())
        .map(clap::Command::get_name);
    let synonym = WORDS_FOR_AUDIT.contains(&word).then_some("audit");
    match synonym.or_else(|| spelling::nearest(word, names)) {
        Some(name) if name != word => Err(Stop::new(format_args!(
            "`{word}` is neither a file nor a command; did you mean `b3dump {name}`?"
        ))),
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::{Cli, Parser};

    #[test]
    fn paths_alone_give_what_the_parser_would() {
        let parsed = Cli::parse_from(["b3dump", "a.blend", "b.3ds"]);
        let direct = Cli::of_paths(vec!["a.blend".into(), "b.3ds".into()]);
        assert_eq!(format!("{direct:?}"), format!("{parsed:?}"));
    }
}
