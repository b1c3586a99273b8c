//! Following the libraries of many inputs, where only some of what they need is wanted.
//!
//! [`Resolver::follow_libraries`](super::Resolver::follow_libraries) goes down all libraries of one
//! input. For every file of a long chain, that takes quadratic time. These remember what earlier
//! inputs have led to.

mod ask;
mod once;
mod shortcuts;

pub use once::FollowOnce;
pub use shortcuts::FollowFiltered;
