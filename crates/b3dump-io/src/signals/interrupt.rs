//! Removing half-written output when the user or the system ends the program, or it aborts, as
//! it does when a small allocation fails.

use std::ffi::CString;
use std::io::{self, Read};
use std::os::fd::IntoRawFd;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::Once;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicI32, AtomicPtr};
use std::{hint, ptr, thread};

use libc::{c_char, c_int, c_uint};

use super::action::{current_action, die_of, set_action};

/// Files that can be looked after at once, which is two for each of the most threads there can be.
const SLOT_COUNT: usize = 2048;
/// Kept for the thread that cleans up, which may have to work when there is no other memory.
const CLEANER_MEMORY: usize = 1 << 20;
/// How long an abort waits for that thread. It may be waiting for a lock that the aborting one has.
const SECONDS_TO_CLEAN_UP: c_uint = 10;

/// The files to remove, as C strings. Whoever swaps a path out of its slot owns it.
static PATHS: [AtomicPtr<c_char>; SLOT_COUNT] =
    [const { AtomicPtr::new(ptr::null_mut()) }; SLOT_COUNT];

const NO_PIPE: c_int = -1;

/// Where the handler writes a signal's number for the thread of [`clean_up_with`].
static CLEANER_PIPE: AtomicI32 = AtomicI32::new(NO_PIPE);

static INSTALL: Once = Once::new();

/// From now on, a signal that ends the program has `clean_up` run first. Only the first call counts.
///
/// A handler can't list a folder or take a lock, so a thread waits to do that for it.
pub(crate) fn clean_up_with(clean_up: fn()) {
    static START: Once = Once::new();
    START.call_once(|| {
        let Ok((mut reader, writer)) = io::pipe() else {
            return;
        };
        // If even this is refused, the thread has to do without.
        let mut spare = Vec::<u8>::new();
        _ = spare.try_reserve_exact(CLEANER_MEMORY);
        let spare = hint::black_box(spare);
        let cleaner = thread::Builder::new().spawn(move || {
            let mut signal = [0];
            if reader.read_exact(&mut signal).is_ok() {
                drop(spare);
                clean_up();
                remove_files_and_die(u8::from_ne_bytes(signal).into());
            }
        });
        if cleaner.is_ok() {
            CLEANER_PIPE.store(writer.into_raw_fd(), SeqCst);
        }
    });
    INSTALL.call_once(install);
}

/// While it lives, a signal that ends the program removes a file first.
#[derive(Debug)]
pub(crate) struct Removal {
    slot: &'static AtomicPtr<c_char>,
}

impl Removal {
    /// `None` if every slot is taken.
    pub(crate) fn of(path: &Path) -> Option<Self> {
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
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGABRT] {
        if has_default_action(signal) {
            // SAFETY: `handle` is a plain handler that uses only atomics and system calls.
            unsafe { set_action(signal, handler as usize, libc::SA_RESTART) };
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
    let pipe = CLEANER_PIPE.load(SeqCst);
    let number = signal as u8;
    // SAFETY: the pipe is never closed, and `number` is the one byte that is written.
    if pipe != NO_PIPE && unsafe { libc::write(pipe, ptr::from_ref(&number).cast(), 1) } == 1 {
        if signal != libc::SIGABRT {
            return;
        }
        // An abort goes on as soon as its handler returns.
        // SAFETY: `sleep` is safe in a signal.
        unsafe { libc::sleep(SECONDS_TO_CLEAN_UP) };
    }
    remove_files_and_die(signal);
}

fn remove_files_and_die(signal: c_int) {
    for slot in &PATHS {
        let path = slot.swap(ptr::null_mut(), SeqCst);
        if !path.is_null() {
            // SAFETY: it is a C string, and the swap keeps anyone from freeing it.
            unsafe { libc::unlink(path) };
        }
    }
    die_of(signal);
}
