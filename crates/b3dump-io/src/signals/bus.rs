//! SIGBUS, which a read raises when a file was cut under its mapping.
//!
//! Each mapping notes its addresses in a slot. When a fault lies within one, the handler maps zeros
//! over the rest of that mapping and returns, so that the read is tried again and succeeds. Any
//! other fault goes to the handler that was there before.

use std::mem;
use std::sync::OnceLock;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use libc::{c_int, c_void, siginfo_t};

use super::action::{current_action, die_of, set_action};

/// Mappings that can be open at once. Further files are read.
const SLOT_COUNT: usize = 1024;

type PlainHandler = extern "C" fn(c_int);
/// The form of a handler that is installed with `SA_SIGINFO`.
type InfoHandler = extern "C" fn(c_int, *mut siginfo_t, *mut c_void);

/// The addresses of one mapping.
#[derive(Debug)]
struct Slot {
    /// Counts up when the slot starts or stops guarding, so it is odd while it guards. If it is the
    /// same before and after `start` and `end` are read, those two belong together.
    generation: AtomicUsize,
    is_taken: AtomicBool,
    start: AtomicUsize,
    end: AtomicUsize,
    was_hit: AtomicBool,
}

static SLOTS: [Slot; SLOT_COUNT] = [const {
    Slot {
        generation: AtomicUsize::new(0),
        is_taken: AtomicBool::new(false),
        start: AtomicUsize::new(0),
        end: AtomicUsize::new(0),
        was_hit: AtomicBool::new(false),
    }
}; SLOT_COUNT];

impl Slot {
    /// Where its mapping ends, if it guards one that holds `address`.
    fn end_if_holding(&self, address: usize) -> Option<usize> {
        let generation = self.generation.load(SeqCst);
        let range = self.start.load(SeqCst)..self.end.load(SeqCst);
        let is_guarding = generation % 2 == 1;
        let is_unchanged = self.generation.load(SeqCst) == generation;
        (is_guarding && is_unchanged && range.contains(&address)).then_some(range.end)
    }
}

/// What the handler needs, found out before it is installed.
struct Setup {
    previous_action: libc::sigaction,
    page_size: usize,
}

static SETUP: OnceLock<Setup> = OnceLock::new();

/// While it lives, a fault within its bytes turns them to zeros.
#[derive(Debug)]
pub(crate) struct Guard {
    slot: &'static Slot,
}

impl Guard {
    /// `None` if the handler can't be installed or every slot is taken.
    pub(crate) fn over(mapped: &[u8]) -> Option<Self> {
        static IS_INSTALLED: OnceLock<bool> = OnceLock::new();
        if !IS_INSTALLED.get_or_init(install) {
            return None;
        }
        let slot = SLOTS
            .iter()
            .find(|slot| !slot.is_taken.swap(true, SeqCst))?;
        let addresses = mapped.as_ptr_range();
        slot.was_hit.store(false, SeqCst);
        slot.start.store(addresses.start.addr(), SeqCst);
        slot.end.store(addresses.end.addr(), SeqCst);
        // This comes last, so that the handler never believes a half-filled slot.
        slot.generation.fetch_add(1, SeqCst);
        Some(Self { slot })
    }

    pub(crate) fn was_hit(&self) -> bool {
        self.slot.was_hit.load(SeqCst)
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        self.slot.generation.fetch_add(1, SeqCst);
        self.slot.is_taken.store(false, SeqCst);
    }
}

/// Whether all of `bytes` lies within one guarded mapping.
pub(crate) fn is_guarded(bytes: &[u8]) -> bool {
    let addresses = bytes.as_ptr_range();
    let mut ends = SLOTS
        .iter()
        .filter_map(|slot| slot.end_if_holding(addresses.start.addr()));
    ends.any(|end| addresses.end.addr() <= end)
}

/// Returns whether the handler is in place.
fn install() -> bool {
    // SAFETY: `sysconf` only reads a setting.
    let page_size = unsafe { libc::sysconf(libc::_SC_PAGESIZE) };
    let Ok(page_size) = usize::try_from(page_size) else {
        return false;
    };
    let Some(previous_action) = current_action(libc::SIGBUS) else {
        return false;
    };
    let setup = Setup {
        previous_action,
        page_size,
    };
    if SETUP.set(setup).is_err() {
        return false;
    }
    let handler: InfoHandler = handle;
    // Rust's own handler, which this one may call, expects the spare stack to report an overflow.
    let flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
    // SAFETY: `handle` has the form that SA_SIGINFO asks for, and uses only atomics and system
    // calls.
    unsafe { set_action(libc::SIGBUS, handler as usize, flags) }
}

extern "C" fn handle(signal: c_int, info: *mut siginfo_t, context: *mut c_void) {
    let Some(setup) = SETUP.get() else {
        die_of(signal);
        return;
    };
    // SAFETY: the kernel passes a valid `siginfo_t`.
    let address = unsafe { (*info).si_addr() };
    // SAFETY: this thread has just faulted at that address.
    if unsafe { replace_with_zeros(address, setup.page_size) } {
        return;
    }
    let previous = &setup.previous_action;
    let takes_info = previous.sa_flags & libc::SA_SIGINFO != 0;
    match previous.sa_sigaction {
        // Ignoring a fault would only repeat it for ever.
        libc::SIG_DFL | libc::SIG_IGN => die_of(signal),
        handler if takes_info => {
            // SAFETY: it was installed as a handler, and its flags say that it has this form.
            let handler = unsafe { mem::transmute::<usize, InfoHandler>(handler) };
            handler(signal, info, context);
        }
        handler => {
            // SAFETY: it was installed as a handler, and its flags say that it has this form.
            let handler = unsafe { mem::transmute::<usize, PlainHandler>(handler) };
            handler(signal);
        }
    }
}

/// Maps zeros from the page of `address` to the end of the guarded mapping that holds it. Returns
/// whether there is such a mapping, and that worked.
///
/// # Safety
///
/// The calling thread faulted at `address`, and has not gone on since.
unsafe fn replace_with_zeros(address: *mut c_void, page_size: usize) -> bool {
    const NO_FILE: c_int = -1;

    for slot in &SLOTS {
        let Some(end) = slot.end_if_holding(address.addr()) else {
            continue;
        };
        slot.was_hit.store(true, SeqCst);
        let page = address.with_addr(address.addr() - address.addr() % page_size);
        let length = end - page.addr();
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_FIXED;
        // SAFETY: these pages belong to a mapping that the faulting thread borrows, so it can't go
        // away meanwhile.
        let mapped = unsafe { libc::mmap(page, length, libc::PROT_READ, flags, NO_FILE, 0) };
        return mapped != libc::MAP_FAILED;
    }
    false
}
