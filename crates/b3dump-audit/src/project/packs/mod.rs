//! What is wrong with a pack itself.
//!
//! `mounting` has what keeps the engine from a pack's files. A pack that the user names also gets
//! notes, from `arenas` and `unused`. `checks` calls them all.

mod arenas;
mod checks;
mod conventions;
mod mounting;
mod pack;
mod unused;

pub(super) use checks::PackChecks;
