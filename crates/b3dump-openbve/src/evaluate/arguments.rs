//! Reading a command's arguments, with a finding for each that is wrong.
//!
//! Each kind of number has a quick way for plain digits, which is inlined into the commands, and a
//! full way for all else, which is kept out of them.

use std::fmt::{self, Display};

use b3dump_core::rules::NON_FINITE;
use b3dump_core::{Rule, Value};

use super::state::{Call, Evaluator};
use crate::commands::Action;
use crate::number::{Loose, Reading, Width, loose, plain_decimal, plain_integer, rounded};
use crate::rules::{
    BAD_ARGUMENT, BAD_NUMBER, SURPLUS_ARGUMENTS, SUSPICIOUS_NUMBER, TEXT_AFTER_NUMBER,
};
use crate::token::Token;

/// The arguments that Coordinates takes in a section without a light map: the vertex, x and y.
pub(super) const PLAIN_COORDINATES: usize = 3;

/// An argument as it was given.
#[derive(Clone, Copy)]
pub(super) enum Given<T> {
    Omitted,
    Invalid,
    Value(T),
}

/// What openBVE uses in place of a number. For some commands, the two cases differ.
#[derive(Clone, Copy)]
pub(super) struct Defaults {
    pub(super) omitted: f64,
    pub(super) invalid: f64,
}

impl Defaults {
    pub(super) const ZERO: Self = Self {
        omitted: 0.0,
        invalid: 0.0,
    };
}

impl Evaluator<'_> {
    /// Reports the arguments that the command has no use for.
    #[inline]
    pub(super) fn check_argument_count(&mut self, call: Call<'_>) {
        let most = match call.definition.action {
            Action::Face { .. } => return,
            Action::Coordinates if self.section.material.light_map.is_none() => PLAIN_COORDINATES,
            _ => call.definition.parameters.len(),
        };
        let Some(surplus @ [.., last]) = call.arguments.get(most..) else {
            return;
        };
        let first = surplus.iter().find(|token| !token.is_empty());
        let extent = first.unwrap_or(last).to(*last);
        let name = call.definition.name(self.dialect);
        let given = call.arguments.len();
        let most = number_or_none(most);
        let message =
            format_args!("`{name}` takes {most} of these {given} arguments; the rest are ignored");
        self.diagnostics
            .report(&SURPLUS_ARGUMENTS, call.statement, extent, message);
    }

    /// `N` numbers from `first` on, each 0 by default.
    #[inline]
    pub(super) fn numbers<const N: usize>(&mut self, call: Call<'_>, first: usize) -> [f64; N] {
        let mut numbers = [0.0; N];
        for (offset, number) in numbers.iter_mut().enumerate() {
            *number = self.float(call, first + offset, Width::Double, Defaults::ZERO);
        }
        numbers
    }

    /// The number at `index`, or one of `defaults`.
    #[inline(always)]
    pub(super) fn float(
        &mut self,
        call: Call<'_>,
        index: usize,
        width: Width,
        defaults: Defaults,
    ) -> f64 {
        if let Some(token) = call.arguments.get(index)
            && let Some(value) = plain_decimal(token.bytes(self.text))
        {
            return value;
        }
        self.any_float(call, index, width, defaults)
    }

    #[inline(never)]
    fn any_float(&mut self, call: Call<'_>, index: usize, width: Width, defaults: Defaults) -> f64 {
        match self.any_number(call, index, width) {
            Given::Value(value) => value,
            Given::Omitted => defaults.omitted,
            Given::Invalid => {
                let used = defaults.invalid;
                self.report_bad_number(call, index, format_args!("{used} is used"));
                used
            }
        }
    }

    /// The integer at `index`, or `default`.
    #[inline]
    pub(super) fn integer(&mut self, call: Call<'_>, index: usize, default: i32) -> i32 {
        match self.given_integer(call, index) {
            Given::Value(value) => value,
            Given::Omitted => default,
            Given::Invalid => {
                self.report_bad_number(call, index, format_args!("{default} is used"));
                default
            }
        }
    }

    /// The integer at `index`. An invalid one is left to the caller to report.
    #[inline(always)]
    pub(super) fn given_integer(&mut self, call: Call<'_>, index: usize) -> Given<i32> {
        if let Some(token) = call.arguments.get(index)
            && let Some(value) = plain_integer(token.bytes(self.text))
        {
            return Given::Value(value);
        }
        self.any_integer(call, index)
    }

    #[inline(never)]
    fn any_integer(&mut self, call: Call<'_>, index: usize) -> Given<i32> {
        // openBVE reads an integer as a float, and rounds it.
        let value = match self.any_number(call, index, Width::Integer) {
            Given::Value(value) => value,
            Given::Omitted => return Given::Omitted,
            Given::Invalid => return Given::Invalid,
        };
        let Some(whole) = rounded(value) else {
            return Given::Invalid;
        };
        // A colour with a fraction does no harm, but `Face 0,1.2` has lost a corner.
        let names_vertex = match call.definition.action {
            Action::Face { .. } => true,
            Action::Coordinates => index == 0,
            _ => false,
        };
        if names_vertex && f64::from(whole) != value {
            let message = format_args!(
                "the index {value} is rounded to {whole}; was the point meant as a comma?"
            );
            self.report_argument(&SUSPICIOUS_NUMBER, call, index, message);
        }
        Given::Value(whole)
    }

    #[inline]
    fn any_number(&mut self, call: Call<'_>, index: usize, width: Width) -> Given<f64> {
        let Some(token) = call.argument(index) else {
            return Given::Omitted;
        };
        let Some(number) = loose(token.of(self.text), width) else {
            return Given::Invalid;
        };
        if number.reading != Reading::Whole || !number.value.is_finite() {
            self.report_odd_number(call, index, token, number);
        }
        Given::Value(number.value)
    }

    /// The number at `index` as it is written, with no default and no finding.
    pub(super) fn written_number(&self, call: Call<'_>, index: usize, width: Width) -> Option<f64> {
        let text = call.argument(index)?.of(self.text);
        Some(loose(text, width)?.value)
    }

    /// What the word at `index` stands for, if it is one of `choices`.
    pub(super) fn word<T: Copy>(
        &mut self,
        call: Call<'_>,
        index: usize,
        choices: &[(&str, T)],
    ) -> Option<T> {
        let token = call.argument(index)?;
        for (word, meaning) in choices {
            if word.eq_ignore_ascii_case(token.of(self.text)) {
                return Some(*meaning);
            }
        }
        let name = call.name_of(index);
        let shown = self.diagnostics.quoted(token);
        let words: Vec<&str> = choices.iter().map(|(word, _)| *word).collect();
        let words = words.join(", ");
        let message =
            format_args!("{name} is `{shown}`, but must be one of {words}; the default is used");
        self.report_argument(&BAD_ARGUMENT, call, index, message);
        None
    }

    /// The only argument of a command that turns something on or off.
    pub(super) fn switch(&mut self, call: Call<'_>) -> bool {
        let choices = [("true", true), ("false", false)];
        self.word(call, 0, &choices).unwrap_or(false)
    }

    /// Reports an argument that is no number. `outcome` says what openBVE does then.
    #[cold]
    pub(super) fn report_bad_number(
        &mut self,
        call: Call<'_>,
        index: usize,
        outcome: impl Display,
    ) {
        let token = call.argument(index).unwrap_or_default();
        let name = call.name_of(index);
        let shown = self.diagnostics.quoted(token);
        let hint = bad_number_hint(token.of(self.text));
        let message = format_args!("{name} is `{shown}`, not a number{hint}; {outcome}");
        self.report_argument(&BAD_NUMBER, call, index, message);
    }

    /// Reports a number that openBVE takes in silence, though it is hardly what was meant.
    #[cold]
    fn report_odd_number(&mut self, call: Call<'_>, index: usize, token: Token, number: Loose) {
        let name = call.name_of(index);
        let shown = self.diagnostics.quoted(token);
        if !number.value.is_finite() {
            let message = format_args!("{name} is `{shown}`");
            self.report_argument(&NON_FINITE, call, index, message);
        } else if let Some((rule, hint)) = number_fault(token.of(self.text)) {
            let value = Value::Double(number.value);
            let message = format_args!("`{shown}` puts {name} at {value}; {hint}");
            self.report_argument(rule, call, index, message);
        }
    }
}

fn number_or_none(count: usize) -> impl Display {
    fmt::from_fn(move |formatter| match count {
        0 => formatter.write_str("none"),
        _ => count.fmt(formatter),
    })
}

/// Words to follow "not a number", for a `text` that looks like one.
fn bad_number_hint(text: &str) -> &'static str {
    match text.chars().next() {
        // The minus sign, the en dash, the em dash and the full-width hyphen.
        Some('\u{2212}' | '\u{2013}' | '\u{2014}' | '\u{FF0D}') => " (write the minus as `-`)",
        Some('０'..='９') => " (its digits are full-width)",
        Some('"') => " (openBVE knows no quotes)",
        // Digits fail only by being too large for an integer.
        Some('0'..='9') => " that fits",
        _ => "",
    }
}

/// The likely mistake in `text`, or `None` if it is read as it was meant.
fn number_fault(text: &str) -> Option<(&'static Rule, &'static str)> {
    const IGNORED: &str = "the rest is ignored";
    let words = text.split_whitespace();
    if words.filter(|word| has_digit(word)).count() > 1 {
        return Some((
            &SUSPICIOUS_NUMBER,
            "spaces don't separate numbers, commas do",
        ));
    }

    let digits = text.trim_end_matches(|character: char| !character.is_numeric());
    let loses_digits = loose(digits, Width::Double).is_none_or(|read| read.reading == Reading::Cut);
    if loses_digits {
        // `2.0.80` and `1-2` are two numbers that ran together.
        let has_two_points = digits.matches('.').count() > 1;
        let has_inner_minus = digits.trim_start_matches('-').contains('-');
        if has_two_points || has_inner_minus {
            return Some((&SUSPICIOUS_NUMBER, "probably a comma was lost"));
        }
        return Some((&SUSPICIOUS_NUMBER, IGNORED));
    }

    // `- 0.5` and `0.105-----` are what they look like.
    let rest = text.get(digits.len()..).unwrap_or_default();
    if !rest.contains(char::is_alphabetic) {
        return None;
    }
    // In `1O`, a letter was typed for a digit.
    if rest.chars().all(|character| "OoIl.".contains(character)) {
        return Some((&SUSPICIOUS_NUMBER, IGNORED));
    }
    Some((&TEXT_AFTER_NUMBER, IGNORED))
}

fn has_digit(word: &str) -> bool {
    word.bytes().any(|byte| byte.is_ascii_digit())
}
