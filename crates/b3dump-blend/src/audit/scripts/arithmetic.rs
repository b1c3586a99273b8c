//! Telling a driver that only calculates from one that can do anything.
//!
//! Blender has a small evaluator of its own, and hands whatever that refuses to Python. This
//! recognises the same language. Nothing is evaluated, so precedence doesn't matter:
//!
//! ```text
//! expression = condition { "if" condition "else" condition }
//! condition  = { "not" } chain { ("and" | "or") { "not" } chain }
//! chain      = operand { operator operand }
//! operand    = { "+" | "-" } (number | name | function arguments | "(" expression ")")
//! ```
//!
//! Common drivers such as `frame % 24` need Python only for an operator or a function. The grammar
//! has no string, attribute, subscript or keyword argument, and only the functions listed here can
//! be called, so those drivers can't reach other code either.

use std::borrow::Cow;

use super::tokens::{self, Token};

const KEYWORDS: [&str; 5] = ["and", "or", "not", "if", "else"];
const CONSTANTS: [&str; 3] = ["pi", "True", "False"];
const OPERATORS: [&str; 10] = ["+", "-", "*", "/", "==", "!=", "<", "<=", ">", ">="];

const PYTHON_CONSTANTS: [&str; 3] = ["e", "tau", "inf"];
const PYTHON_OPERATORS: [&str; 3] = ["%", "//", "**"];
const PYTHON_FUNCTIONS: [&str; 18] = [
    "acosh",
    "asinh",
    "atanh",
    "bool",
    "copysign",
    "cosh",
    "erf",
    "erfc",
    "expm1",
    "float",
    "hypot",
    "log10",
    "log1p",
    "log2",
    "remainder",
    "sinh",
    "sum",
    "tanh",
];

/// Blender keeps 255 bytes of an expression, in which parentheses can't nest deeper.
const DEEPEST: usize = 128;

/// What evaluates an expression, from the most confined to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Language {
    /// Blender's own evaluator.
    Arithmetic,
    /// Python, with nothing but numbers, variables, operators and mathematical functions.
    Calculation,
    /// Python that may do anything.
    Python,
}

/// Each method gives `None` where the grammar doesn't fit.
struct Parser<'text> {
    token: Token<'text>,
    rest: &'text str,
    variables: &'text [Cow<'text, str>],
    depth: usize,
    needs_python: bool,
}

impl Language {
    /// The language of the expression of a driver that has these `variables`.
    pub(super) fn of(expression: &str, variables: &[Cow<'_, str>]) -> Self {
        let (token, rest) = tokens::split_first(expression);
        let mut parser = Parser {
            token,
            rest,
            variables,
            depth: 0,
            needs_python: false,
        };
        if parser.expression().is_none() || parser.token != Token::End {
            Self::Python
        } else if parser.needs_python {
            Self::Calculation
        } else {
            Self::Arithmetic
        }
    }
}

/// Whether Blender's evaluator takes so many arguments for a function, if it knows the function.
fn takes_arguments(function: &str, count: usize) -> Option<bool> {
    Some(match function {
        "abs" | "fabs" | "floor" | "ceil" | "trunc" | "round" | "int" => count == 1,
        "sin" | "cos" | "tan" | "asin" | "acos" | "atan" => count == 1,
        "radians" | "degrees" | "exp" | "sqrt" => count == 1,
        "atan2" | "pow" | "fmod" => count == 2,
        "lerp" | "smoothstep" => count == 3,
        "log" => count == 1 || count == 2,
        "clamp" => count == 1 || count == 3,
        "min" | "max" => true,
        _ => return None,
    })
}

impl Parser<'_> {
    fn advance(&mut self) {
        (self.token, self.rest) = tokens::split_first(self.rest);
    }

    /// Moves past `token` if it is next.
    fn accept(&mut self, token: Token<'_>) -> bool {
        let is_next = self.token == token;
        if is_next {
            self.advance();
        }
        is_next
    }

    fn require(&mut self, token: Token<'_>) -> Option<()> {
        self.accept(token).then_some(())
    }

    fn expression(&mut self) -> Option<()> {
        if self.depth > DEEPEST {
            return None;
        }
        self.depth += 1;
        self.condition()?;
        while self.accept(Token::Word("if")) {
            self.condition()?;
            self.require(Token::Word("else"))?;
            self.condition()?;
        }
        self.depth -= 1;
        Some(())
    }

    fn condition(&mut self) -> Option<()> {
        loop {
            while self.accept(Token::Word("not")) {}
            self.chain()?;
            if !self.accept(Token::Word("and")) && !self.accept(Token::Word("or")) {
                return Some(());
            }
        }
    }

    fn chain(&mut self) -> Option<()> {
        loop {
            self.operand()?;
            match self.token {
                Token::Sign(sign) if OPERATORS.contains(&sign) => {}
                Token::Sign(sign) if PYTHON_OPERATORS.contains(&sign) => self.needs_python = true,
                _ => return Some(()),
            }
            self.advance();
        }
    }

    fn operand(&mut self) -> Option<()> {
        while self.accept(Token::Sign("+")) || self.accept(Token::Sign("-")) {}
        let token = self.token;
        self.advance();
        match token {
            Token::Number => Some(()),
            Token::Word(name) if !KEYWORDS.contains(&name) => self.after_name(name),
            Token::Sign("(") => {
                self.expression()?;
                self.require(Token::Sign(")"))
            }
            _ => None,
        }
    }

    /// A variable hides a function of the same name.
    fn after_name(&mut self, name: &str) -> Option<()> {
        let is_variable = name == "frame" || self.variables.iter().any(|known| known == name);
        if is_variable || CONSTANTS.contains(&name) {
            return Some(());
        }
        if PYTHON_CONSTANTS.contains(&name) {
            self.needs_python = true;
            return Some(());
        }
        let count = self.arguments()?;
        match takes_arguments(name, count) {
            Some(fits) => self.needs_python |= !fits,
            None if PYTHON_FUNCTIONS.contains(&name) => self.needs_python = true,
            None => return None,
        }
        Some(())
    }

    /// Gives their number, which is at least one.
    fn arguments(&mut self) -> Option<usize> {
        self.require(Token::Sign("("))?;
        let mut count = 1;
        self.expression()?;
        while self.accept(Token::Sign(",")) {
            count += 1;
            self.expression()?;
        }
        self.require(Token::Sign(")"))?;
        Some(count)
    }
}

#[cfg(test)]
mod tests {
    use super::Language;

    fn assert_all(language: Language, expressions: &[&str]) {
        let variables = ["a".into(), "var".into(), "tan".into()];
        for expression in expressions {
            let found = Language::of(expression, &variables);
            assert_eq!(found, language, "{expression}");
        }
    }

    #[test]
    fn what_blenders_evaluator_takes_is_arithmetic() {
        let expressions = [
            "frame * 2",
            "-var/.5 + 1e-3 - +00 * 01.",
            "max(0, sin (a), pi) + log(a, 2) + clamp(a) + tan",
            "1if 0 < a <= 2 and not not (var) else 0 if True else 2",
        ];
        assert_all(Language::Arithmetic, &expressions);
    }

    #[test]
    fn more_operators_and_functions_need_python_but_only_calculate() {
        let expressions = ["frame % 24", "a ** -2 // e", "hypot(a, 1)", "round(a, 2)"];
        assert_all(Language::Calculation, &expressions);
    }

    #[test]
    fn everything_else_may_do_anything() {
        let expressions = [
            "__import__('os').system('x')",
            "max(a, a, key=exec)",
            "max(*a)",
            "max(a, **a)",
            "eval (a)",
            "(sin)(a)",
            "tan(a)",
            "unknown",
            "self",
            "1..real",
            "a[0]",
            "(sin:=a)",
            "ｅｘｅｃ(a)",
            "1 + not a",
            "a if a",
            "010",
            "1e",
            " ",
        ];
        assert_all(Language::Python, &expressions);
    }

    #[test]
    fn nesting_is_followed_only_as_deep_as_blender_can_store_it() {
        let nested = |depth| format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
        assert_all(Language::Arithmetic, &[&nested(127)]);
        assert_all(Language::Python, &[&nested(100_000)]);
    }
}
