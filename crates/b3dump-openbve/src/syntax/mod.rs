//! The text as statements with their arguments.
//!
//! `delimiters` finds the commas and the ends of lines, `parser` cuts each line into cells and
//! comments there, and `builder` makes statements of the cells.

mod builder;
mod delimiters;
mod parser;
mod statement;

pub(crate) use parser::parse;
pub(crate) use statement::{Kind, Quirk, Statement, Syntax};
