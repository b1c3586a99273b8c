//! Taking an expression apart into a command and its arguments.

use super::directives::UNKNOWN;
use super::expressions::{Parentheses, Syntax, split_at_closing};

/// The namespaces that openBVE lets a space follow, as in `Structure. Rail`.
const SPACED_NAMESPACES: [&str; 3] = ["structure.", "texture.", "train."];

/// A command with its arguments.
pub(super) struct Statement<'text> {
    /// In lower case, with its namespace and suffixes, but without indices and `.load`: such as
    /// `train.timetable.day`.
    pub(super) command: String,
    arguments: &'text str,
    syntax: Syntax,
}

impl<'text> Statement<'text> {
    /// The argument at `index`, unless it is blank.
    pub(super) fn argument(&self, index: usize) -> Option<&'text str> {
        let separators: &[char] = match self.syntax {
            Syntax::Csv => &[';'],
            Syntax::Rw => &[';', ','],
        };
        let argument = self.arguments.split(separators).nth(index)?.trim();
        (!argument.is_empty()).then_some(argument)
    }
}

/// The `With` block or `[section]` that commands are in.
#[derive(Clone, Default)]
pub(super) struct Scope {
    /// In lower case.
    pub(super) namespace: String,
    /// In a section, a command needs no dot before it.
    is_section: bool,
}

impl Scope {
    /// The statement that `expression` is, unless it opens another scope.
    pub(super) fn read<'text>(
        &mut self,
        expression: &'text str,
        syntax: Syntax,
    ) -> Option<Statement<'text>> {
        let bracketed = expression.strip_prefix('[');
        if let Some(section) = bracketed.and_then(|rest| rest.strip_suffix(']')) {
            self.open(section, true);
            return None;
        }

        let mut parentheses = Parentheses::default();
        let is_equals = |character| parentheses.is_outside(character) && character == '=';
        let is_keyed = self.is_section && syntax == Syntax::Rw;
        let (name, arguments) = match is_keyed.then(|| expression.split_once(is_equals)).flatten() {
            Some((key, value)) => (split_command(key).0, without_parentheses(value)),
            None => split_command(expression),
        };
        if name == "with" {
            self.open(arguments.split(';').next().unwrap_or_default(), false);
            return None;
        }
        Some(Statement {
            command: self.qualify(name),
            arguments,
            syntax,
        })
    }

    fn open(&mut self, name: &str, is_section: bool) {
        /// No namespace is longer, and each command gets a copy.
        const LONGEST_NAME: usize = 32;
        let name: String = name.trim().chars().take(LONGEST_NAME).collect();
        self.is_section = is_section;
        self.namespace = match name.to_ascii_lowercase().as_str() {
            "object" if is_section => "structure".to_owned(),
            "railway" if is_section => "track".to_owned(),
            other => other.to_owned(),
        };
    }

    fn qualify(&self, name: String) -> String {
        let namespace = &self.namespace;
        let is_numbered_signal = self.is_section && namespace == "signal" && is_indices(&name);
        let mut command = if is_numbered_signal {
            namespace.clone()
        } else if name.starts_with('.') {
            format!("{namespace}{name}")
        } else if self.is_section {
            format!("{namespace}.{name}")
        } else {
            name
        };
        for filler in [".load", ".void"] {
            if command.ends_with(filler) {
                command.truncate(command.len() - filler.len());
            }
        }
        command
    }
}

/// The name with its suffixes in lower case, and the arguments, of `Name(indices).Suffix arguments`.
fn split_command(expression: &str) -> (String, &str) {
    let (word, mut rest) = split_word(expression);
    let mut name = word.to_ascii_lowercase();
    if SPACED_NAMESPACES.contains(&name.as_str()) {
        let (word, after) = split_word(rest);
        name.push_str(&word.to_ascii_lowercase());
        rest = after;
    }
    if let Some((indices, after)) = rest.strip_prefix('(').and_then(split_at_closing)
        && is_indices(indices)
        // `.Marker($Sub(0))` has an argument, and no index.
        && !(after.is_empty() && indices.contains(UNKNOWN))
    {
        rest = after;
        let suffix = after.strip_prefix('.').unwrap_or_default();
        if suffix.starts_with(char::is_alphabetic) {
            let (suffixes, after) = split_word(after);
            name.push_str(&suffixes.to_ascii_lowercase());
            rest = after;
        }
    }
    (name, without_parentheses(rest))
}

/// Splits before the first `(` or at the first white space.
fn split_word(text: &str) -> (&str, &str) {
    let end = text.find(|character: char| character == '(' || character.is_whitespace());
    let (word, rest) = text.split_at(end.unwrap_or(text.len()));
    (word, rest.trim_start())
}

fn is_indices(text: &str) -> bool {
    text.chars().all(|character| {
        matches!(
            character,
            '0'..='9' | ';' | ' ' | '\t' | '-' | '.' | UNKNOWN
        )
    })
}

fn without_parentheses(arguments: &str) -> &str {
    let arguments = arguments.trim();
    let Some(inner) = arguments.strip_prefix('(') else {
        return arguments;
    };
    // openBVE forgives a closing parenthesis too few or too many.
    split_at_closing(inner).map_or(inner, |(enclosed, _)| enclosed)
}
