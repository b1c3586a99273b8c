//! The tokens of a driver's expression, as Blender's own evaluator reads them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'text> {
    Number,
    /// A name or a keyword.
    Word(&'text str),
    /// An operator, a parenthesis or a comma.
    Sign(&'text str),
    /// Anything else, such as a quote, a dot or a letter outside ASCII.
    Foreign,
    End,
}

/// Each comes before any that it starts with.
const SIGNS: [&str; 16] = [
    "==", "!=", "<=", ">=", "**", "//", "<", ">", "+", "-", "*", "/", "%", "(", ")", ",",
];
/// What C takes for white space.
const SPACES: [char; 6] = [' ', '\t', '\n', '\r', '\x0b', '\x0c'];

/// The first token of `text`, and what follows it.
pub(super) fn split_first(text: &str) -> (Token<'_>, &str) {
    let text = text.trim_start_matches(SPACES);
    match text.as_bytes() {
        [] => (Token::End, text),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => match after_number(text) {
            Some(rest) => (Token::Number, rest),
            None => (Token::Foreign, text),
        },
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
            let length = text.find(|letter| !is_word_letter(letter));
            let (word, rest) = text.split_at(length.unwrap_or(text.len()));
            (Token::Word(word), rest)
        }
        _ => split_sign(text),
    }
}

fn is_word_letter(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

fn split_sign(text: &str) -> (Token<'_>, &str) {
    for sign in SIGNS {
        if let Some(rest) = text.strip_prefix(sign) {
            return (Token::Sign(sign), rest);
        }
    }
    (Token::Foreign, text)
}

/// What follows the number that `text` starts with, unless that is malformed.
fn after_number(text: &str) -> Option<&str> {
    let mut rest = after_digits(text);
    if !rest.starts_with(['.', 'e', 'E']) {
        // In C, `010` would be octal. Python allows zeros in front only of other zeros.
        let is_octal = text.starts_with('0') && text.trim_start_matches('0') != rest;
        return (!is_octal).then_some(rest);
    }
    if let Some(fraction) = rest.strip_prefix('.') {
        rest = after_digits(fraction);
    }
    let Some(exponent) = rest.strip_prefix(['e', 'E']) else {
        return Some(rest);
    };
    let digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    let rest = after_digits(digits);
    (rest.len() < digits.len()).then_some(rest)
}

fn after_digits(text: &str) -> &str {
    text.trim_start_matches(|letter: char| letter.is_ascii_digit())
}
