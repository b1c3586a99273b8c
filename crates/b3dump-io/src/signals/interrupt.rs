//! Removing half-written output when the user or the system ends the program.

use std::ffi::CString;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::ptr;
use std::sync::Once;
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::SeqCst;

use libc::{c_char, c_int};

use super::action::{current_action, die_of, set_action};

/// Files that can be looked after at once. An interrupt leaves any further ones behind.
const SLOT_COUNT: usize = 8;

/// The files to remove, as C strings. Whoever swaps a path out of its slot owns it.
static PATHS: [AtomicPtr<c_char>; SLOT_COUNT] =
    [const { AtomicPtr::new(ptr::null_mut()) }; SLOT_COUNT];

/// While it lives, a signal that ends the program removes a file first.
#[derive(Debug)]
pub(crate) struct Removal {
    slot: &'static AtomicPtr<c_char>,
}

impl Removal {
    /// `None` if every slot is taken.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        static INSTALL: Once = Once::new();
        INSTALL.call_once(install);

        let path = CString::new(path.as_os_str().as_bytes()).ok()?.into_raw();
        for slot in &PATHS {
            let claim = slot.compare_exchange(ptr::null_mut(), path, SeqCst, SeqCst);
            if claim.is_ok() {
                return Some(Self { slot });
            }
        }
        // SAFETY: it came from `into_raw`, and went into no slot.
        drop(unsafe { CString::from_raw(path) });
        None
    }
}

impl Drop for Removal {
    fn drop(&mut self) {
        let path = self.slot.swap(ptr::null_mut(), SeqCst);
        if !path.is_null() {
            // SAFETY: it came from `into_raw`, and the swap made it ours.
            drop(unsafe { CString::from_raw(path) });
        }
    }
}

fn install() {
    let handler: extern "C" fn(c_int) = handle;
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
        if has_default_action(signal) {
            // SAFETY: `handle` is a plain handler that uses only atomics and system calls.
            unsafe { set_action(signal, handler as usize, 0) };
        }
    }
    // Ignoring SIGXFSZ turns a write past the limit on file size into an error, after which the
    // file is removed as after any other.
    if has_default_action(libc::SIGXFSZ) {
        // SAFETY: ignoring a signal needs no handler.
        unsafe { set_action(libc::SIGXFSZ, libc::SIG_IGN, 0) };
    }
}

/// A signal that the program handles or ignores, as SIGHUP under `nohup`, is to be left alone.
fn has_default_action(signal: c_int) -> bool {
    current_action(signal).is_some_and(|action| action.sa_sigaction == libc::SIG_DFL)
}

extern "C" fn handle(signal: c_int) {
    for slot in &PATHS {
        let path = slot.swap(ptr::null_mut(), SeqCst);
        if !path.is_null() {
            // SAFETY: it is a C string, and the swap keeps anyone from freeing it.
            unsafe { libc::unlink(path) };
        }
    }
    die_of(signal);
}
