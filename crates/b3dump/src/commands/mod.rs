//! One file for each subcommand. `judge` and `tally` are what `audit` and `report` share.

pub(crate) mod at;
pub(crate) mod audit;
pub(crate) mod completions;
pub(crate) mod deps;
pub(crate) mod diff;
pub(crate) mod export;
pub(crate) mod extract;
pub(crate) mod files;
pub(crate) mod get;
pub(crate) mod info;
mod judge;
pub(crate) mod overview;
pub(crate) mod pack;
pub(crate) mod preview;
pub(crate) mod report;
pub(crate) mod rescue;
pub(crate) mod rules;
pub(crate) mod sdna;
mod tally;
pub(crate) mod tree;
