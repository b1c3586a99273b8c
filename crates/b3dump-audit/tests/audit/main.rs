//! Tests of the public API. The command's own tests cover whole audits.
#![cfg(test)]

mod failures;
mod rules;
mod runs;
mod scenes;
mod unused;
