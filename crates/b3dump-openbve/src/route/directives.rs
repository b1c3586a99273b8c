//! The directives that start with `$`: what they put in an expression, and which parts of a route
//! they switch off.

use std::collections::HashMap;

use super::expressions::split_at_closing;
use crate::number::{self, Width};

/// Stands in an expression for text that is only known when the route is loaded.
pub(super) const UNKNOWN: char = '\u{FFFF}';

/// What is left of an expression once its directives have run.
pub(super) enum Expanded {
    Nothing,
    Command(String),
    /// The arguments of an `$Include`.
    Include(String),
}

/// Whether a stretch of a route is loaded.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Taken {
    Never,
    Sometimes,
    Always,
}

/// An open `$If`.
struct Condition {
    /// The branch that is being read.
    current: Taken,
    /// Whether one of its branches so far is taken.
    any: Taken,
}

/// The value of a `$Sub`.
struct Variable {
    text: String,
    /// The innermost chance that it was set in. Once that has ended, it may or may not be set.
    chance: Option<usize>,
}

/// The state of the preprocessor.
#[derive(Default)]
pub(super) struct Directives {
    variables: HashMap<i32, Variable>,
    conditions: Vec<Condition>,
    /// The open stretches that are loaded only sometimes, by their rising numbers.
    chances: Vec<usize>,
    chances_so_far: usize,
}

impl Directives {
    /// Whether what is being read is in a branch that is never taken.
    pub(super) fn is_skipping(&self) -> bool {
        let innermost = self.conditions.last();
        innermost.is_some_and(|condition| condition.current == Taken::Never)
    }

    /// Whether what is being read depends on no condition and no chance.
    pub(super) fn is_unconditional(&self) -> bool {
        self.conditions.is_empty() && self.chances.is_empty()
    }

    /// Starts a stretch that is loaded only sometimes.
    pub(super) fn begin_chance(&mut self) {
        self.chances_so_far += 1;
        self.chances.push(self.chances_so_far);
    }

    pub(super) fn end_chance(&mut self) {
        self.chances.pop();
    }

    /// For after a file that could not be read, and may have set any variable.
    pub(super) fn forget_variables(&mut self) {
        self.variables = HashMap::new();
    }

    /// Runs the directives of `expression`. Gives `None` if that handles more bytes than `budget`
    /// has left.
    pub(super) fn expand(&mut self, expression: &str, budget: &mut usize) -> Option<Expanded> {
        let mut text = expression.to_owned();
        let mut searched_from = text.len();
        // From right to left, so that a directive's arguments are ready before it runs.
        while let Some(dollar) = text.get(..searched_from).and_then(|left| left.rfind('$')) {
            *budget = budget.checked_sub(text.len())?;
            searched_from = dollar;
            let (before, directive) = text.split_at(dollar);
            let Some((name, arguments, after)) = split_directive(directive) else {
                continue;
            };
            let is_first = before.is_empty();
            let replacement = match name.as_str() {
                "$if" if is_first => return Some(self.open_condition(arguments)),
                "$elseif" if is_first => return Some(self.next_branch(truth(arguments))),
                "$else" => return Some(self.next_branch(Taken::Always)),
                "$endif" => return Some(self.close_condition()),
                _ if self.is_skipping() && after.trim_start().starts_with('=') => continue,
                "$include" if is_first => return Some(Expanded::Include(arguments.to_owned())),
                "$chr" | "$chrascii" => format!("{}{after}", character(arguments)),
                "$rnd" => random(arguments) + after,
                "$sub" => self.substitute(arguments, after),
                _ => continue,
            };
            text = format!("{before}{replacement}");
        }
        Some(Expanded::Command(text))
    }

    /// Reads or sets a variable. Gives what replaces the `$Sub` and all that is `after` it.
    fn substitute(&mut self, index: &str, after: &str) -> String {
        let index = integer(index);
        let Some(assigned) = after.trim_start().strip_prefix('=') else {
            return match index.and_then(|index| self.value(index)) {
                Some(value) => format!("{value}{after}"),
                None => format!("{UNKNOWN}{after}"),
            };
        };
        // Within the arguments of something else, the value ends where they do.
        let value = split_at_closing(assigned).map_or(assigned, |(value, _)| value);
        match index {
            Some(index) => {
                let text = value.trim().to_owned();
                let chance = self.chances.last().copied();
                self.variables.insert(index, Variable { text, chance });
            }
            None => self.forget_variables(),
        }
        assigned.split_at(value.len()).1.to_owned()
    }

    fn value(&self, index: i32) -> Option<&str> {
        let variable = self.variables.get(&index)?;
        match variable.chance {
            Some(chance) if self.chances.binary_search(&chance).is_err() => None,
            _ => Some(&variable.text),
        }
    }

    fn open_condition(&mut self, argument: &str) -> Expanded {
        // Within a branch that is never taken, no branch is.
        let any = if self.is_skipping() {
            Taken::Always
        } else {
            Taken::Never
        };
        let current = Taken::Never;
        self.conditions.push(Condition { current, any });
        self.next_branch(truth(argument))
    }

    fn next_branch(&mut self, truth: Taken) -> Expanded {
        let Some(any) = self.conditions.last().map(|condition| condition.any) else {
            return Expanded::Nothing;
        };
        self.close_condition();
        let current = match any {
            Taken::Never => truth,
            Taken::Sometimes => truth.min(Taken::Sometimes),
            Taken::Always => Taken::Never,
        };
        if current == Taken::Sometimes {
            self.begin_chance();
        }
        let any = any.max(truth);
        self.conditions.push(Condition { current, any });
        Expanded::Nothing
    }

    fn close_condition(&mut self) -> Expanded {
        if let Some(condition) = self.conditions.pop()
            && condition.current == Taken::Sometimes
        {
            self.end_chance();
        }
        Expanded::Nothing
    }
}

/// The name in lower case, the arguments and the rest of a text that starts with `$`.
fn split_directive(text: &str) -> Option<(String, &str, &str)> {
    let (name, rest) = text.split_once('(')?;
    let (arguments, after) = split_at_closing(rest)?;
    let name = name.trim_end().to_ascii_lowercase();
    Some((name, arguments.trim(), after))
}

fn truth(condition: &str) -> Taken {
    match condition.parse::<f64>() {
        Ok(0.0) => Taken::Never,
        Ok(_) => Taken::Always,
        Err(_) => Taken::Sometimes,
    }
}

fn integer(text: &str) -> Option<i32> {
    if text.contains(UNKNOWN) {
        return None;
    }
    number::rounded(number::loose(text.trim(), Width::Integer)?.value)
}

fn character(code: &str) -> char {
    let code = integer(code).and_then(|code| u32::try_from(code).ok());
    code.and_then(char::from_u32).unwrap_or(UNKNOWN)
}

/// A random number is known only if its range holds no other.
fn random(range: &str) -> String {
    let (first, last) = range.split_once(';').unwrap_or((range, range));
    match integer(first) {
        Some(only) if integer(last) == Some(only) => only.to_string(),
        _ => UNKNOWN.to_string(),
    }
}
