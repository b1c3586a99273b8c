//! Splitting the lines of a route into expressions.

/// The two ways to write a route. An included file is written like its route.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Syntax {
    /// Commas separate expressions.
    Csv,
    /// The syntax of BVE 1 and 2, in which `@` does.
    Rw,
}

impl Syntax {
    pub(super) fn of_extension(extension: &str) -> Option<Self> {
        match extension {
            "csv" => Some(Self::Csv),
            "rw" => Some(Self::Rw),
            _ => None,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Csv => "csv",
            Self::Rw => "rw",
        }
    }

    /// Whether `line`, at the top of a route, is prose. An `.rw` file starts with its description.
    pub(super) fn is_description(self, line: &str) -> bool {
        let is_section = line.starts_with('[') && line.contains(']');
        self == Self::Rw && !is_section && !line.starts_with('$')
    }

    /// The expressions of `line`, trimmed, without comments and blank ones.
    pub(super) fn expressions(self, line: &str) -> impl Iterator<Item = &str> {
        let code = match self {
            Self::Csv => line,
            Self::Rw => before_rw_comment(line),
        };
        let mut parentheses = Parentheses::default();
        let is_separator = move |character| match self {
            Self::Csv => parentheses.is_outside(character) && character == ',',
            Self::Rw => character == '@',
        };
        // In a .csv, a comment ends at the next comma, like any other expression.
        code.split(is_separator)
            .map(str::trim)
            .filter(|expression| !expression.is_empty() && !expression.starts_with(';'))
    }
}

/// The lines of `text`, whichever of the three line endings it has.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().flat_map(|line| line.split('\r'))
}

/// Follows the nesting of a text, one character at a time.
#[derive(Default)]
pub(super) struct Parentheses {
    depth: usize,
}

impl Parentheses {
    /// Takes the next character, and tells whether all parentheses are closed after it.
    pub(super) fn is_outside(&mut self, character: char) -> bool {
        match character {
            '(' => self.depth += 1,
            ')' => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        self.depth == 0
    }
}

/// Splits `text`, which follows a `(`, at the `)` that closes it.
pub(super) fn split_at_closing(text: &str) -> Option<(&str, &str)> {
    let mut parentheses = Parentheses { depth: 1 };
    text.split_once(|character| parentheses.is_outside(character))
}

/// A `;` starts a comment, unless it is in parentheses or after a `=`.
fn before_rw_comment(line: &str) -> &str {
    let mut parentheses = Parentheses::default();
    let first =
        line.find(|character| parentheses.is_outside(character) && matches!(character, ';' | '='));
    match first.map(|offset| line.split_at(offset)) {
        Some((code, rest)) if rest.starts_with(';') => code,
        _ => line,
    }
}
