//! Telling a driver that only calculates from one that can do anything.
//!
//! Python is not parsed. To reach other code, an expression needs a string, an attribute, a
//! subscript, an assignment or a call. The first four each need a character that is not allowed
//! here. A call is a `(` after a value, so the token before each `(` decides.

const FUNCTIONS: &str = "abs acos acosh asin asinh atan atan2 atanh bool ceil clamp copysign cos \
    cosh degrees erf erfc exp expm1 fabs float floor fmod hypot int lerp log log10 log1p log2 max \
    min pow radians round sin sinh smoothstep sqrt sum tan tanh trunc";
/// Words after which a parenthesis only groups.
const OPERATORS: [&str; 5] = ["and", "or", "not", "if", "else"];
const STATEMENTS: [&str; 5] = ["lambda", "for", "import", "yield", "await"];

/// Whether `expression` has only numbers, variables, operators and calls of mathematical functions.
pub(super) fn is_arithmetic(expression: &str) -> bool {
    let mut rest = expression.trim();
    // Whether a `(` here would group, or call a mathematical function.
    let mut may_open = true;
    while !rest.is_empty() {
        let (token, after) = rest.split_at(token_length(rest));
        may_open = match token {
            "(" if may_open => true,
            ")" => false,
            "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "~" => true,
            "<" | ">" | "=" | "!" | "," => true,
            _ if is_harmless_word_or_number(token) => {
                OPERATORS.contains(&token) || FUNCTIONS.split(' ').any(|known| known == token)
            }
            _ => return false,
        };
        rest = after.trim_start();
    }
    true
}

/// The length of the number, the word or the single sign that `text` starts with.
fn token_length(text: &str) -> usize {
    let end = if starts_with_number(text) {
        text.find(|letter: char| !letter.is_ascii_digit() && letter != '.')
    } else if text.starts_with(is_word_letter) {
        text.find(|letter| !is_word_letter(letter))
    } else {
        text.chars().next().map(char::len_utf8)
    };
    end.unwrap_or(text.len())
}

fn starts_with_number(text: &str) -> bool {
    let digits = text.strip_prefix('.').unwrap_or(text);
    digits.starts_with(|first: char| first.is_ascii_digit())
}

fn is_word_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn is_harmless_word_or_number(token: &str) -> bool {
    if starts_with_number(token) {
        // A second dot takes an attribute of the number, as in `1..real`.
        return token.matches('.').count() <= 1;
    }
    // Names such as `__import__` lead into the interpreter.
    token.starts_with(is_word_letter) && !token.contains("__") && !STATEMENTS.contains(&token)
}

#[cfg(test)]
mod tests {
    use super::is_arithmetic;

    #[test]
    fn calculations_pass() {
        for harmless in [
            "frame * 2",
            "-var/.5 + 1e-3",
            "max(0, sin (a) ** 2.)",
            "1 if (a >= b) and not (c) else 0",
            "größe%3",
        ] {
            assert!(is_arithmetic(harmless), "{harmless}");
        }
    }

    #[test]
    fn whatever_can_reach_other_code_does_not() {
        let reaching = [
            "__import__('os').system('x')",
            "exec(chr(1))",
            "eval (x)",
            "(exec)(x)",
            "bpy.data",
            "1..real",
            "x[0]",
            "(sin:=exec)",
            "(lambda: 1)",
            "ｅｘｅｃ(x)",
            "1if(x)else(exec)(y)",
        ];
        for expression in reaching {
            assert!(!is_arithmetic(expression), "{expression}");
        }
    }
}
