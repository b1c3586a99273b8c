//! Telling a driver that only calculates from one that can do anything.

const FUNCTIONS: &str = "abs acos acosh asin asinh atan atan2 atanh bool ceil clamp copysign cos cosh degrees \
    erf erfc exp expm1 fabs float floor fmod hypot int lerp log log10 log1p log2 max min pow radians round \
    sin sinh smoothstep sqrt sum tan tanh trunc";
/// Words after which a parenthesis only groups.
const OPERATORS: [&str; 5] = ["and", "or", "not", "if", "else"];
const STATEMENTS: [&str; 5] = ["lambda", "for", "import", "yield", "await"];

/// Whether `expression` has only numbers, variables, operators and calls of mathematical functions.
///
/// Whatever could reach other code is out: strings, attributes, subscripts, assignments and other calls.
pub(super) fn is_arithmetic(expression: &str) -> bool {
    let mut rest = expression.trim();
    let mut may_open = true;
    while let Some(first) = rest.chars().next() {
        let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
        let length = match first {
            '0'..='9' | '.'
                if rest
                    .strip_prefix('.')
                    .unwrap_or(rest)
                    .starts_with(|next: char| next.is_ascii_digit()) =>
            {
                rest.find(|letter: char| !letter.is_ascii_digit() && letter != '.')
            }
            _ if is_word(first) => rest.find(|letter| !is_word(letter)),
            _ => Some(first.len_utf8()),
        };
        let (token, after) = rest.split_at(length.unwrap_or(rest.len()));
        may_open = match token {
            "(" if may_open => true,
            ")" => false,
            "+" | "-" | "*" | "/" | "%" | "<" | ">" | "=" | "!" | "," | "&" | "|" | "^" | "~" => {
                true
            }
            _ if token.contains("__") || STATEMENTS.contains(&token) => return false,
            _ if is_word(first) || (token.len() > 1 && token.matches('.').count() == 1) => {
                if token.matches('.').count() > 1 {
                    return false;
                }
                OPERATORS.contains(&token) || FUNCTIONS.split(' ').any(|function| function == token)
            }
            _ => return false,
        };
        rest = after.trim_start();
    }
    true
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
