//! Unix signal handlers. They use nothing but atomics and system calls.

pub(crate) mod bus;
pub(crate) mod interrupt;

use std::{mem, ptr};

/// What happens on `signal` now.
fn current_action(signal: libc::c_int) -> Option<libc::sigaction> {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only fills in the old one.
    unsafe {
        let mut action = mem::zeroed();
        (libc::sigaction(signal, ptr::null(), &mut action) == 0).then_some(action)
    }
}

/// # Safety
///
/// `handler` is `SIG_DFL`, `SIG_IGN`, or a function that is safe in a signal and has the form that `flags` say.
unsafe fn set_action(signal: libc::c_int, handler: libc::sighandler_t, flags: libc::c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and the caller vouches for the handler.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        (action.sa_sigaction, action.sa_flags) = (handler, flags);
        libc::sigaction(signal, &action, ptr::null_mut()) == 0
    }
}

/// Lets `signal` end the process, as it would have without a handler.
fn die_of(signal: libc::c_int) {
    // SAFETY: the default action needs no handler, and both calls are safe in a signal.
    unsafe {
        set_action(signal, libc::SIG_DFL, 0);
        libc::raise(signal);
    }
}
