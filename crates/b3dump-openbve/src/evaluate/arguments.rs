//! Reading a command's arguments, with a finding for each that is amiss.

use std::fmt::{self, Display};

use b3dump_core::rules::NON_FINITE;
use b3dump_core::{Rule, Value};

use super::{Call, Evaluator};
use crate::check::{
    BAD_ARGUMENT, BAD_NUMBER, RELEASES_DIFFER, SURPLUS_ARGUMENTS, SUSPICIOUS_NUMBER,
};
use crate::commands::Action;
use crate::number::{Reading, Width, loose, plain_decimal, plain_integer, rounded};
use crate::text::Token;

/// Coordinates takes two more once a light map is loaded.
const PLAIN_COORDINATES: usize = 3;

/// An argument as it was given.
#[derive(Clone, Copy)]
pub(super) enum Given<T> {
    Omitted,
    Invalid,
    Value(T),
}

impl Call<'_> {
    #[inline]
    pub(super) fn argument(&self, index: usize) -> Option<Token> {
        self.arguments
            .get(index)
            .copied()
            .filter(|token| !token.is_empty())
    }

    pub(super) fn name_of(&self, index: usize) -> &'static str {
        self.definition
            .arguments
            .get(index)
            .map_or("the index", |(name, _)| name)
    }
}

impl<'text> Evaluator<'_, 'text> {
    /// Reports an argument, or the command's name if there is none at `index`.
    #[cold]
    pub(super) fn fault(
        &mut self,
        rule: &'static Rule,
        call: Call<'text>,
        index: usize,
        message: impl Display,
    ) {
        self.out.report(
            rule,
            call.statement,
            call.arguments
                .get(index)
                .copied()
                .unwrap_or(call.statement.name),
            message,
        );
    }

    pub(super) fn differs(&mut self, call: Call<'text>, message: impl Display) {
        self.out.report(
            &RELEASES_DIFFER,
            call.statement,
            call.statement.name,
            message,
        );
    }

    #[inline]
    pub(super) fn count_arguments(&mut self, call: Call<'text>) {
        let most = match call.definition.action {
            Action::Face { .. } => return,
            Action::Coordinates if self.section.made.material.light_map.is_none() => {
                PLAIN_COORDINATES
            }
            _ => call.definition.arguments.len(),
        };
        if let Some(surplus @ [.., last]) = call.arguments.get(most..) {
            let first = surplus
                .iter()
                .find(|token| !token.is_empty())
                .unwrap_or(last);
            let (name, given) = (call.definition.name(self.dialect), call.arguments.len());
            let most = fmt::from_fn(|f| {
                if most == 0 {
                    f.write_str("none")
                } else {
                    most.fmt(f)
                }
            });
            let message = format_args!(
                "`{name}` takes {most} of these {given} arguments; the rest are ignored"
            );
            self.out
                .report(&SURPLUS_ARGUMENTS, call.statement, first.to(*last), message);
        }
    }

    #[inline]
    fn read(&mut self, call: Call<'text>, index: usize, width: Width) -> Given<f64> {
        let Some(token) = call.argument(index) else {
            return Given::Omitted;
        };
        let Some((value, reading)) = loose(token.of(self.text), width) else {
            return Given::Invalid;
        };
        if reading != Reading::Whole || !value.is_finite() {
            self.untidy(call, index, token, value, reading);
        }
        Given::Value(value)
    }

    #[cold]
    fn untidy(
        &mut self,
        call: Call<'text>,
        index: usize,
        token: Token,
        value: f64,
        reading: Reading,
    ) {
        let (name, text, shown) = (
            call.name_of(index),
            token.of(self.text),
            self.out.quoted(token),
        );
        if !value.is_finite() {
            return self.fault(
                &NON_FINITE,
                call,
                index,
                format_args!("{name} is `{shown}`"),
            );
        }
        let numbers = text
            .split_whitespace()
            .filter(|word| word.contains(|digit: char| digit.is_ascii_digit()))
            .count();
        let hint = match reading {
            _ if numbers > 1 => "; spaces don't separate numbers, commas do",
            // `- 0.5` is what it looks like.
            Reading::Joined => return,
            _ if text.matches('.').count() > 1
                || text
                    .trim_start_matches('-')
                    .trim_end_matches('-')
                    .contains('-') =>
            {
                "; probably a comma was lost"
            }
            _ => "; the rest is ignored",
        };
        let value = Value::Double(value);
        self.fault(
            &SUSPICIOUS_NUMBER,
            call,
            index,
            format_args!("`{shown}` puts {name} at {value}{hint}"),
        );
    }

    #[cold]
    pub(super) fn not_a_number(&mut self, call: Call<'text>, index: usize, outcome: impl Display) {
        let token = call.argument(index).unwrap_or_default();
        let hint = match token.of(self.text).chars().next() {
            Some('\u{2212}' | '\u{2013}' | '\u{2014}' | '\u{FF0D}') => " (write the minus as `-`)",
            Some('\u{FF10}'..='\u{FF19}') => " (its digits are full-width)",
            Some('"') => " (openBVE knows no quotes)",
            Some('0'..='9') => " that fits",
            _ => "",
        };
        let (name, shown) = (call.name_of(index), self.out.quoted(token));
        self.fault(
            &BAD_NUMBER,
            call,
            index,
            format_args!("{name} is `{shown}`, not a number{hint}; {outcome}"),
        );
    }

    /// The number at `index`; `omitted` or `invalid` if it is that.
    #[inline(always)]
    pub(super) fn float(
        &mut self,
        call: Call<'text>,
        index: usize,
        width: Width,
        defaults: [f64; 2],
    ) -> f64 {
        let plain = call
            .arguments
            .get(index)
            .and_then(|token| plain_decimal(token.bytes(self.text)));
        plain.unwrap_or_else(|| self.any_float(call, index, width, defaults))
    }

    #[inline(never)]
    fn any_float(
        &mut self,
        call: Call<'text>,
        index: usize,
        width: Width,
        [omitted, invalid]: [f64; 2],
    ) -> f64 {
        match self.read(call, index, width) {
            Given::Value(value) => value,
            Given::Omitted => omitted,
            Given::Invalid => {
                self.not_a_number(call, index, format_args!("{invalid} is used"));
                invalid
            }
        }
    }

    /// `N` numbers from `first` on, each 0 by default.
    #[inline]
    pub(super) fn numbers<const N: usize>(&mut self, call: Call<'text>, first: usize) -> [f64; N] {
        let mut numbers = [0.0; N];
        for (index, number) in (first..).zip(&mut numbers) {
            *number = self.float(call, index, Width::Double, [0.0; 2]);
        }
        numbers
    }

    #[inline(always)]
    pub(super) fn given_integer(&mut self, call: Call<'text>, index: usize) -> Given<i32> {
        let plain = call
            .arguments
            .get(index)
            .and_then(|token| plain_integer(token.bytes(self.text)));
        plain.map_or_else(|| self.any_integer(call, index), Given::Value)
    }

    #[inline(never)]
    fn any_integer(&mut self, call: Call<'text>, index: usize) -> Given<i32> {
        let value = match self.read(call, index, Width::Integer) {
            Given::Value(value) => value,
            Given::Omitted => return Given::Omitted,
            Given::Invalid => return Given::Invalid,
        };
        let Some(whole) = rounded(value) else {
            return Given::Invalid;
        };
        let is_index = index == 0 && call.definition.action == Action::Coordinates
            || call.definition.arguments.is_empty();
        if is_index && f64::from(whole) != value {
            self.fault(
                &SUSPICIOUS_NUMBER,
                call,
                index,
                format_args!(
                    "the index {value} is rounded to {whole}; was the point meant as a comma?"
                ),
            );
        }
        Given::Value(whole)
    }

    #[inline]
    pub(super) fn integer(&mut self, call: Call<'text>, index: usize, default: i32) -> i32 {
        match self.given_integer(call, index) {
            Given::Value(value) => value,
            Given::Omitted => default,
            Given::Invalid => {
                self.not_a_number(call, index, format_args!("{default} is used"));
                default
            }
        }
    }

    /// What the word at `index` stands for, if it is one of `choices`.
    pub(super) fn word<T: Copy>(
        &mut self,
        call: Call<'text>,
        index: usize,
        choices: &[(&str, T)],
    ) -> Option<T> {
        let token = call.argument(index)?;
        let chosen = choices
            .iter()
            .find(|(word, _)| word.eq_ignore_ascii_case(token.of(self.text)));
        if chosen.is_none() {
            let (name, shown) = (call.name_of(index), self.out.quoted(token));
            let words = choices
                .iter()
                .map(|(word, _)| *word)
                .collect::<Vec<_>>()
                .join(", ");
            self.fault(
                &BAD_ARGUMENT,
                call,
                index,
                format_args!(
                    "{name} is `{shown}`, but must be one of {words}; the default is used"
                ),
            );
        }
        chosen.map(|(_, value)| *value)
    }

    pub(super) fn switch(&mut self, call: Call<'text>) -> bool {
        self.word(call, 0, &[("true", true), ("false", false)])
            .unwrap_or(false)
    }
}
