//! Telling a route from an object, a spreadsheet, and a part that a route includes.

use b3dump_core::{Detection, Options, Unsupported};

use super::commands;
use super::expressions::Syntax;
use super::statement::Scope;
use crate::text;

/// The word by which openBVE knows an object, and the number of lines that it looks for it in.
const OBJECT_WORD: &str = "meshbuilder";
const OBJECT_LINES: usize = 30;
/// Most objects have that word within this many bytes.
const FIRST_LOOK: usize = 512;
/// The track starts long before this many bytes.
const LONGEST_LOOK: usize = 4 << 20;
/// A route shows what it is within this many expressions.
const MOST_STRAY_EXPRESSIONS: usize = 1000;

/// What the expressions of a text look like.
#[derive(Default)]
struct Evidence {
    has_header: bool,
    has_structures: bool,
    has_track: bool,
    /// Whether a file is included before the track starts.
    has_early_include: bool,
    /// Expressions that are none of these, nor a directive.
    others: usize,
}

pub(super) fn detect(bytes: &[u8], options: &Options<'_>) -> Detection {
    let Some(syntax) = Syntax::of_extension(&options.extension()) else {
        return Detection::No;
    };
    let start = |length| text::searchable(bytes.get(..length).unwrap_or(bytes), options.encoding);
    if syntax == Syntax::Csv && is_object(&start(FIRST_LOOK)) {
        return Detection::No;
    }
    let text = start(LONGEST_LOOK);
    if syntax == Syntax::Csv && is_object(&text) {
        return Detection::No;
    }

    let evidence = Evidence::of(&text, syntax);
    if evidence.is_route() {
        Detection::Yes
    } else if evidence.is_part() {
        Detection::Other(Unsupported::new(
            "a part of an openBVE route, which is read with the route that includes it",
        ))
    } else {
        Detection::No
    }
}

fn is_object(text: &[u8]) -> bool {
    let mut lines = text.split(|byte| *byte == b'\n').take(OBJECT_LINES);
    lines.any(|line| {
        let mut words = line.windows(OBJECT_WORD.len());
        words.any(|word| word.eq_ignore_ascii_case(OBJECT_WORD.as_bytes()))
    })
}

impl Evidence {
    /// Reads until it is settled.
    fn of(text: &[u8], syntax: Syntax) -> Self {
        let mut evidence = Self::default();
        let mut scope = Scope::default();
        for line in text.split(|byte| matches!(byte, b'\n' | b'\r')) {
            for expression in syntax.expressions(&String::from_utf8_lossy(line)) {
                evidence.add(expression, &mut scope, syntax);
            }
            let is_stray = !evidence.is_part() && evidence.others > MOST_STRAY_EXPRESSIONS;
            if is_stray || (evidence.has_track && evidence.is_route()) {
                break;
            }
        }
        evidence
    }

    fn add(&mut self, expression: &str, scope: &mut Scope, syntax: Syntax) {
        let Some(statement) = scope.read(expression, syntax) else {
            self.has_track |= scope.namespace == "track";
            return;
        };
        let command = statement.command.as_str();
        // The heading of a spreadsheet's column may be `route.id`, but has no argument.
        let has_argument = statement.argument(0).is_some();
        if command.ends_with("$include") {
            self.has_early_include |= !self.has_track;
        } else if command.starts_with("track.") && has_argument {
            self.has_track = true;
        } else if commands::is_header(command) && has_argument {
            self.has_header = true;
        } else if !commands::file_arguments(command).is_empty() && has_argument {
            self.has_structures |= command.contains('.');
        } else if !expression.starts_with('$') {
            self.others += 1;
        }
    }

    /// A route has a track and what comes before one, or includes what it lacks of those.
    fn is_route(&self) -> bool {
        if self.has_track {
            return self.has_header || self.has_structures || self.has_early_include;
        }
        let has_only_directives = !self.has_structures && self.others == 0;
        self.has_early_include && (self.has_header || has_only_directives)
    }

    fn is_part(&self) -> bool {
        self.has_header || self.has_structures || self.has_track || self.has_early_include
    }
}
