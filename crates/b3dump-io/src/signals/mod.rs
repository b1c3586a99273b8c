//! Unix signal handlers.
//!
//! A handler can run in the middle of anything, even of taking a lock or of allocating. So these
//! use nothing but atomics and system calls, and keep their state in arrays of a fixed size.

mod action;
pub(crate) mod bus;
pub(crate) mod interrupt;
