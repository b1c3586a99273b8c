//! The text as statements with their arguments.
//!
//! `delimiters` finds the commas and the ends of lines, `parser` cuts each line into cells and
//! comments there, and `builder` makes statements of the cells. `plain` is a short cut past
//! all three, for the commonest lines.

mod builder;
mod delimiters;
mod parser;
mod plain;
mod statement;

pub(crate) use parser::{Parser, parse};
pub(crate) use plain::Plain;
pub(crate) use statement::{Kind, Quirk, Statement, Syntax};
