//! Asking and setting what a signal does.

use std::{mem, ptr};

use libc::{c_int, sighandler_t};

/// What happens on `signal` now.
pub(super) fn current_action(signal: c_int) -> Option<libc::sigaction> {
    // SAFETY: all zeros is a valid `sigaction`, and without a new action the call only fills in
    // the old one.
    unsafe {
        let mut action = mem::zeroed();
        let status = libc::sigaction(signal, ptr::null(), &mut action);
        (status == 0).then_some(action)
    }
}

/// Returns whether the system took the new action.
///
/// # Safety
///
/// `handler` is `SIG_DFL`, `SIG_IGN`, or a function that is safe in a signal and has the form that
/// `flags` say.
pub(super) unsafe fn set_action(signal: c_int, handler: sighandler_t, flags: c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and the caller answers for the handler.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        action.sa_sigaction = handler;
        action.sa_flags = flags;
        libc::sigaction(signal, &action, ptr::null_mut()) == 0
    }
}

/// Lets `signal` end the process, as it would have without a handler.
pub(super) fn die_of(signal: c_int) {
    // SAFETY: the default action needs no handler, and both calls are safe in a signal.
    unsafe {
        set_action(signal, libc::SIG_DFL, 0);
        libc::raise(signal);
    }
}
