//! Habits of spreadsheets that change what many lines mean.
//!
//! An object that is edited in a spreadsheet may be saved with semicolons, tabs, quotes or
//! decimal commas. One finding that names the habit helps more than an error on every line.

use b3dump_core::units::counted;

use crate::commands::{self, Action, Definition};
use crate::diagnostics::Diagnostics;
use crate::dialect::Dialect;
use crate::number::plain_integer;
use crate::rules::{SPREADSHEET_EXPORT, SUSPICIOUS_NUMBER};
use crate::syntax::{Kind, Statement, Syntax};

/// Fewer lines than this are slips of the hand, and each gets its own finding.
const WIDESPREAD: usize = 3;
/// The most arguments that can stand before the first semicolon of a row. In a .b3d the first
/// argument shares the name's cell, and a decimal comma makes two of it.
const MOST_BEFORE_SEMICOLON: usize = 2;
/// How many arguments a position takes, and a normal too.
const AXES: usize = 3;
/// The least whole number that is taken for the digits after a decimal comma, as in `0,5`.
const LEAST_FRACTION: i32 = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Habit {
    Semicolons,
    Tabs,
    QuotedCommas,
    Quotes,
}

/// A statement that shows a habit.
struct Symptom<'syntax> {
    statement: &'syntax Statement,
    habit: Habit,
}

impl Habit {
    const fn cause(self) -> &'static str {
        match self {
            Self::Semicolons => {
                "semicolons separate the cells, which makes every argument a comment"
            }
            Self::Tabs => "tabs separate the cells, where openBVE needs commas",
            Self::QuotedCommas => {
                "numbers have decimal commas, in quotes, and openBVE knows neither"
            }
            Self::Quotes => "cells are in quotes, which openBVE takes for part of the text",
        }
    }
}

impl Symptom<'_> {
    /// Whether only a spreadsheet would write this. People put a path in quotes by hand too.
    fn points_to_spreadsheet(&self) -> bool {
        let command = self.statement.definition();
        self.habit != Habit::Quotes || command.is_none_or(Definition::takes_numbers)
    }
}

/// Tells whether [`check`] could find anything, to one who sees each line only once.
#[derive(Default)]
pub(crate) struct Suspicion {
    has_habit: bool,
    has_split_number: bool,
    has_decimal_point: bool,
}

impl Suspicion {
    #[inline]
    pub(crate) fn add(&mut self, text: &str, syntax: &Syntax, statement: &Statement) {
        if let Some(habit) = habit_of(text, syntax, statement) {
            self.has_habit |= Symptom { statement, habit }.points_to_spreadsheet();
        }
        if statement.does(Action::Vertex) && !self.has_decimal_point {
            self.has_decimal_point = syntax.extent(statement).of(text).contains('.');
            self.has_split_number |= has_split_number(text, syntax, statement);
        }
    }

    /// Whether it still needs to see the lines with vertices.
    pub(crate) fn watches_vertices(&self) -> bool {
        !self.has_decimal_point
    }

    pub(crate) fn is_raised(&self) -> bool {
        self.has_habit || (self.has_split_number && !self.has_decimal_point)
    }
}

/// Reports the file's habit, if it has one, and silences the other findings on the lines that show
/// it. If most lines do, all other checks are turned off.
pub(crate) fn check(diagnostics: &mut Diagnostics<'_>, syntax: &Syntax) {
    let text = &*diagnostics.text.decoded;
    if may_have_habit(text)
        && let Some(first) = symptoms(text, syntax).find(Symptom::points_to_spreadsheet)
    {
        report_if_widespread(diagnostics, syntax, &first);
    } else {
        check_bare_decimal_commas(diagnostics, syntax);
    }
}

/// A quick search that clears most files: for a quote, or a tab or semicolon right after a word.
fn may_have_habit(text: &str) -> bool {
    let bytes = text.as_bytes();
    for at in memchr::memchr3_iter(b'"', b'\t', b';', bytes) {
        let follows_word = at > 0 && bytes.get(at - 1).is_some_and(u8::is_ascii_alphanumeric);
        if follows_word || bytes.get(at) == Some(&b'"') {
            return true;
        }
    }
    false
}

fn report_if_widespread(diagnostics: &mut Diagnostics<'_>, syntax: &Syntax, first: &Symptom<'_>) {
    let mut lines: Vec<u32> = symptoms(&diagnostics.text.decoded, syntax)
        .map(|symptom| symptom.statement.line)
        .collect();
    let commands = syntax.statements.iter().filter_map(Statement::definition);
    let with_numbers = commands.filter(|command| command.takes_numbers()).count();
    let is_on_most_lines = 2 * lines.len() > with_numbers;
    // A few semicolons are more likely to start real comments.
    let is_widespread = lines.len() >= WIDESPREAD && first.habit != Habit::Semicolons;
    if !is_on_most_lines && !is_widespread {
        return;
    }

    let cause = first.habit.cause();
    let count = counted(lines.len(), "lines");
    let message = format_args!("saved by a spreadsheet: {cause} ({count})");
    let extent = syntax.extent(first.statement);
    diagnostics.report(&SPREADSHEET_EXPORT, first.statement, extent, message);
    lines.sort_unstable();
    diagnostics.explained_lines = lines;
    diagnostics.is_on = !is_on_most_lines;
}

fn symptoms<'syntax>(
    text: &str,
    syntax: &'syntax Syntax,
) -> impl Iterator<Item = Symptom<'syntax>> {
    syntax.statements.iter().filter_map(move |statement| {
        let habit = habit_of(text, syntax, statement)?;
        Some(Symptom { statement, habit })
    })
}

#[inline]
fn habit_of(text: &str, syntax: &Syntax, statement: &Statement) -> Option<Habit> {
    match statement.kind {
        // A label may say anything.
        Kind::Command { definition, .. } if definition.action == Action::Text => None,
        Kind::Command { definition, .. } => habit_of_command(text, syntax, statement, definition),
        Kind::Unknown => habit_of_unknown(statement.name.of(text)),
        Kind::Skipped | Kind::Comment => None,
    }
}

#[inline]
fn habit_of_command(
    text: &str,
    syntax: &Syntax,
    statement: &Statement,
    command: &Definition,
) -> Option<Habit> {
    let arguments = syntax.arguments(statement);
    for argument in arguments {
        if argument.byte_at_start(text) != Some(b'"') {
            continue;
        }
        // `"0,5"` is split at its comma, so its first half lacks the closing quote.
        if command.takes_numbers() && !argument.of(text).ends_with('"') {
            return Some(Habit::QuotedCommas);
        }
        return Some(Habit::Quotes);
    }

    let rest = text.get(syntax.extent(statement).end as usize..)?;
    let comment = rest.strip_prefix(';')?;
    if holds_arguments(comment, command, arguments.len()) {
        return Some(Habit::Semicolons);
    }
    None
}

/// Whether the comment that follows `command` and its `given` arguments looks like more of them.
/// `comment` starts after the `;`, and runs on to the end of the file.
fn holds_arguments(comment: &str, command: &Definition, given: usize) -> bool {
    if given > MOST_BEFORE_SEMICOLON {
        return false;
    }
    let Some(first) = comment.trim_start_matches([' ', ';']).chars().next() else {
        return false;
    };
    let is_value = matches!(first, '0'..='9' | '-' | '.' | '"');
    if given == 0 {
        return !command.takes_nothing() && (is_value || first.is_alphabetic());
    }
    if !is_value || !command.takes_numbers() {
        return false;
    }
    // `Translate 1;2 m to the right` is a real comment. A row of cells has another semicolon.
    let next_separator = comment.bytes().find(|byte| b";\r\n".contains(byte));
    next_separator == Some(b';')
}

/// A command's name is not recognised if it is in quotes, or if tabs join it to its arguments.
fn habit_of_unknown(name: &str) -> Option<Habit> {
    if let Some(quoted) = name.strip_prefix('"') {
        let word = quoted.split(['"', ' ']).next()?;
        return is_command(word).then_some(Habit::Quotes);
    }
    let (word, _) = name.split_once('\t')?;
    is_command(word).then_some(Habit::Tabs)
}

fn is_command(word: &str) -> bool {
    commands::find(word.as_bytes(), Dialect::Csv).is_some()
}

/// Without quotes, `0,5` is two arguments. That shows in vertices with too many whole numbers, in a
/// file where no vertex has a decimal point.
fn check_bare_decimal_commas(diagnostics: &mut Diagnostics<'_>, syntax: &Syntax) {
    let text = &*diagnostics.text.decoded;
    let mut first = None;
    let mut count = 0;
    for statement in &syntax.statements {
        if !statement.does(Action::Vertex) {
            continue;
        }
        if syntax.extent(statement).of(text).contains('.') {
            return;
        }
        if has_split_number(text, syntax, statement) {
            first.get_or_insert(statement);
            count += 1;
        }
    }
    if let Some(first) = first {
        let lines = counted(count, "lines");
        let message = format_args!(
            "these look like decimal commas, which split each number in two ({lines}); write `0.5`"
        );
        diagnostics.report(&SUSPICIOUS_NUMBER, first, syntax.extent(first), message);
    }
}

fn has_split_number(text: &str, syntax: &Syntax, vertex: &Statement) -> bool {
    let arguments = syntax.arguments(vertex);
    if arguments.len() <= AXES {
        return false;
    }
    // Six arguments may be a position of any size with a normal, so only the normal can tell.
    let first_suspect = if arguments.len() == 2 * AXES { AXES } else { 1 };
    let mut suspects = arguments.iter().skip(first_suspect);
    suspects.any(|argument| matches!(plain_integer(argument.bytes(text)), Some(LEAST_FRACTION..)))
}
