//! Routes (`.csv` and `.rw`), which are read only for the files that they name.

mod commands;
mod dependencies;
mod detect;
mod directives;
mod expressions;
mod format;
mod railway;
mod reader;
mod rules;
mod shipped;
mod statement;

pub use format::RouteFormat;
