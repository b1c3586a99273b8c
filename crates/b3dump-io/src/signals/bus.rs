//! SIGBUS, which a read raises when a file was cut under its mapping.

use std::sync::OnceLock;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use libc::{c_int, c_void, siginfo_t};

use super::{current_action, die_of, set_action};

/// Mappings that can be open at once. Further files are read.
const SLOT_COUNT: usize = 1024;

#[derive(Debug)]
struct Slot {
    /// Odd while the slot guards a mapping. It lets the handler tell that `start` and `end` belong together.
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

/// The handler that was there before, and the size of a page.
static BEFORE: OnceLock<(libc::sigaction, usize)> = OnceLock::new();

/// While it lives, a fault within its bytes turns them to zeros.
#[derive(Debug)]
pub(crate) struct Guard(&'static Slot);

impl Guard {
    pub(crate) fn over(mapped: &[u8]) -> Option<Self> {
        static IS_INSTALLED: OnceLock<bool> = OnceLock::new();
        IS_INSTALLED
            .get_or_init(|| install().is_some())
            .then_some(())?;
        let slot = SLOTS
            .iter()
            .find(|slot| !slot.is_taken.swap(true, SeqCst))?;
        slot.was_hit.store(false, SeqCst);
        slot.start.store(mapped.as_ptr_range().start.addr(), SeqCst);
        slot.end.store(mapped.as_ptr_range().end.addr(), SeqCst);
        slot.generation.fetch_add(1, SeqCst);
        Some(Self(slot))
    }

    pub(crate) fn was_hit(&self) -> bool {
        self.0.was_hit.load(SeqCst)
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        self.0.generation.fetch_add(1, SeqCst);
        self.0.is_taken.store(false, SeqCst);
    }
}

fn install() -> Option<()> {
    // SAFETY: `sysconf` only reads a setting.
    let page = usize::try_from(unsafe { libc::sysconf(libc::_SC_PAGESIZE) }).ok()?;
    BEFORE.set((current_action(libc::SIGBUS)?, page)).ok()?;
    let handler: extern "C" fn(c_int, *mut siginfo_t, *mut c_void) = handle;
    // SAFETY: `handle` has the form that SA_SIGINFO asks for, and uses only atomics and system calls.
    unsafe {
        set_action(
            libc::SIGBUS,
            handler as usize,
            libc::SA_SIGINFO | libc::SA_ONSTACK,
        )
    }
    .then_some(())
}

/// The slot whose mapping holds `address`, and where that mapping ends.
fn slot_of(address: usize) -> Option<(&'static Slot, usize)> {
    SLOTS.iter().find_map(|slot| {
        let generation = slot.generation.load(SeqCst);
        let range = slot.start.load(SeqCst)..slot.end.load(SeqCst);
        let is_steady = generation % 2 == 1 && slot.generation.load(SeqCst) == generation;
        (is_steady && range.contains(&address)).then_some((slot, range.end))
    })
}

extern "C" fn handle(signal: c_int, info: *mut siginfo_t, context: *mut c_void) {
    let Some((before, page)) = BEFORE.get() else {
        return die_of(signal);
    };
    // SAFETY: the kernel passes a valid `siginfo_t`.
    let address = unsafe { (*info).si_addr() };
    if let Some((slot, end)) = slot_of(address.addr()) {
        slot.was_hit.store(true, SeqCst);
        let from = address.map_addr(|address| address - address % page);
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_FIXED;
        // SAFETY: these pages belong to a mapping that the faulting thread borrows, so it can't go away meanwhile.
        if unsafe { libc::mmap(from, end - from.addr(), libc::PROT_READ, flags, -1, 0) }
            != libc::MAP_FAILED
        {
            return;
        }
    }
    match before.sa_sigaction {
        libc::SIG_DFL | libc::SIG_IGN => die_of(signal),
        // SAFETY: it was installed as a handler, in the form that its flags say.
        handler => unsafe {
            if before.sa_flags & libc::SA_SIGINFO != 0 {
                std::mem::transmute::<usize, extern "C" fn(c_int, *mut siginfo_t, *mut c_void)>(
                    handler,
                )(signal, info, context);
            } else {
                std::mem::transmute::<usize, extern "C" fn(c_int)>(handler)(signal);
            }
        },
    }
}
