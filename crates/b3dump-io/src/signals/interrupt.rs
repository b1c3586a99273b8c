//! Removing half-written output when the user or the system ends the program.

use std::ffi::CString;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::ptr;
use std::sync::Once;
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::SeqCst;

use libc::{c_char, c_int};

use super::{current_action, die_of, set_action};

/// Whoever swaps a path out owns it.
static PATHS: [AtomicPtr<c_char>; 8] = [const { AtomicPtr::new(ptr::null_mut()) }; 8];

/// While it lives, a signal that ends the program removes a file first.
#[derive(Debug)]
pub(crate) struct Removal(&'static AtomicPtr<c_char>);

impl Removal {
    pub(crate) fn of(path: &Path) -> Option<Self> {
        static INSTALL: Once = Once::new();
        INSTALL.call_once(install);
        let path = CString::new(path.as_os_str().as_bytes()).ok()?.into_raw();
        let slot = PATHS.iter().find(|slot| {
            slot.compare_exchange(ptr::null_mut(), path, SeqCst, SeqCst)
                .is_ok()
        });
        if slot.is_none() {
            // SAFETY: it came from `into_raw`, and went into no slot.
            drop(unsafe { CString::from_raw(path) });
        }
        slot.map(Self)
    }
}

impl Drop for Removal {
    fn drop(&mut self) {
        let path = self.0.swap(ptr::null_mut(), SeqCst);
        if !path.is_null() {
            // SAFETY: it came from `into_raw`, and the swap made it ours.
            drop(unsafe { CString::from_raw(path) });
        }
    }
}

fn install() {
    let handler: extern "C" fn(c_int) = handle;
    // Ignoring SIGXFSZ turns a write past the limit on file size into an error, which cleans up as any other.
    let wanted =
        [libc::SIGINT, libc::SIGTERM, libc::SIGHUP].map(|signal| (signal, handler as usize));
    for (signal, action) in wanted.into_iter().chain([(libc::SIGXFSZ, libc::SIG_IGN)]) {
        if current_action(signal).is_some_and(|current| current.sa_sigaction == libc::SIG_DFL) {
            // SAFETY: `handle` is a plain handler that uses only atomics and system calls.
            unsafe { set_action(signal, action, 0) };
        }
    }
}

extern "C" fn handle(signal: c_int) {
    for path in PATHS
        .iter()
        .map(|slot| slot.swap(ptr::null_mut(), SeqCst))
        .filter(|path| !path.is_null())
    {
        // SAFETY: it is a C string, and the swap keeps anyone from freeing it.
        unsafe { libc::unlink(path) };
    }
    die_of(signal);
}
