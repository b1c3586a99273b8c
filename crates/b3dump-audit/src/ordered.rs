//! Working on many files at once, with output in the order of one thread.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::fmt;
use std::io::{self, Write};
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Barrier, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// A file that prints more than this waits for its turn, and then streams.
const LARGEST_SPOOL: usize = 1 << 20;
/// About how much finished work may wait behind a slow file.
const LARGEST_BACKLOG: usize = 16 << 20;
/// What a waiting result counts as, besides its text.
const RESULT_COST: usize = 1024;
/// Memory that files other than the one whose turn it is may take for unpacking, together.
const SHARED_MEMORY: usize = 256 << 20;
/// Enough for the deepest nesting that the limits allow.
const STACK_SIZE: usize = 4 << 20;
const NAP: Duration = Duration::from_micros(200);

/// Sets how many threads do the work; 0 is one for each core. Only the first call counts.
pub fn use_threads(count: usize) -> io::Result<()> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(count)
        .stack_size(STACK_SIZE)
        .build_global()
        .map_err(io::Error::other)
}

#[derive(Debug, Default)]
struct Progress {
    /// The job whose output is due.
    turn: AtomicUsize,
    backlog: AtomicUsize,
    memory: AtomicUsize,
    has_stopped: AtomicBool,
}

impl Progress {
    /// Waits until it is the turn of `job` or `is_ready` says so, and meanwhile helps with the parts of other files.
    fn wait(&self, job: usize, mut is_ready: impl FnMut() -> bool) {
        while !is_ready() && self.turn.load(SeqCst) != job && !self.has_stopped.load(SeqCst) {
            if rayon::yield_now() != Some(rayon::Yield::Executed) {
                std::thread::sleep(NAP);
            }
        }
    }
}

/// One job's claim on the memory that all jobs share. It ends with the job.
#[derive(Debug)]
pub struct Admission<'run> {
    place: Option<(&'run Progress, usize)>,
    reserved: Cell<usize>,
}

impl Admission<'_> {
    /// For a job that runs alone.
    pub fn unlimited() -> Self {
        Self {
            place: None,
            reserved: Cell::new(0),
        }
    }

    /// Waits until `bytes` more fit. The job whose turn it is never waits.
    pub fn reserve(&self, bytes: usize) {
        let (Some((progress, job)), bytes @ 1..) = (self.place, bytes.min(SHARED_MEMORY + 1))
        else {
            return;
        };
        let mut has_taken = false;
        progress.wait(job, || {
            has_taken = progress
                .memory
                .try_update(SeqCst, SeqCst, |used| {
                    Some(used + bytes).filter(|sum| *sum <= SHARED_MEMORY)
                })
                .is_ok();
            has_taken
        });
        if !has_taken {
            progress.memory.fetch_add(bytes, SeqCst);
        }
        self.reserved.set(self.reserved.get() + bytes);
    }
}

impl Drop for Admission<'_> {
    fn drop(&mut self) {
        if let (Some((progress, _)), reserved @ 1..) = (self.place, self.reserved.get()) {
            progress.memory.fetch_sub(reserved, SeqCst);
        }
    }
}

/// Where one job prints. A write fails once the run's output has failed.
pub struct Spool<'run> {
    text: &'run mut Vec<u8>,
    stream: &'run dyn Fn(&[u8]) -> io::Result<()>,
}

impl fmt::Debug for Spool<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Spool").finish_non_exhaustive()
    }
}

impl Write for Spool<'_> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.text.len() + bytes.len() <= LARGEST_SPOOL {
            self.text.extend_from_slice(bytes);
        } else {
            (self.stream)(self.text)?;
            self.text.clear();
            (self.stream)(bytes)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct Output<'run, W, T, F> {
    out: &'run mut W,
    finish: F,
    waiting: BTreeMap<usize, (Vec<u8>, T)>,
    error: Option<io::Error>,
}

impl<W: Write, T, F: FnMut(T, &mut W) -> io::Result<()>> Output<'_, W, T, F> {
    fn attempt(&mut self, progress: &Progress, action: impl FnOnce(&mut Self) -> io::Result<()>) {
        if self.error.is_none()
            && let Err(error) = action(self)
        {
            self.error = Some(error);
            progress.has_stopped.store(true, SeqCst);
        }
    }

    fn emit(&mut self, progress: &Progress, text: &[u8], result: T) {
        self.attempt(progress, |output| {
            output
                .out
                .write_all(text)
                .and_then(|()| (output.finish)(result, output.out))
        });
    }

    fn deliver(&mut self, progress: &Progress, job: usize, text: &[u8], result: T) {
        if progress.turn.load(SeqCst) != job {
            progress.backlog.fetch_add(text.len() + RESULT_COST, SeqCst);
            self.waiting.insert(job, (text.to_vec(), result));
            return;
        }
        self.emit(progress, text, result);
        let mut next = job + 1;
        while let Some((text, result)) = self.waiting.remove(&next) {
            progress.backlog.fetch_sub(text.len() + RESULT_COST, SeqCst);
            self.emit(progress, &text, result);
            next += 1;
        }
        progress.turn.store(next, SeqCst);
    }
}

/// Keeps the other threads from waiting for a job that panicked.
struct StopOnPanic<'run>(&'run Progress);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.has_stopped.store(true, SeqCst);
        }
    }
}

/// Runs `work` on each of `jobs` on all threads. In the order of the jobs, what each printed goes to `out`, and
/// then what it returned goes to `finish`. The first error of either ends the run.
pub fn in_order<'jobs, J: Sync, T: Send, W: Write + Send>(
    jobs: &'jobs [J],
    out: &mut W,
    work: impl Fn(&'jobs J, &Admission<'_>, &mut Spool<'_>) -> T + Sync,
    finish: impl FnMut(T, &mut W) -> io::Result<()> + Send,
) -> io::Result<()> {
    fn locked<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
        shared.lock().unwrap_or_else(PoisonError::into_inner)
    }
    let (progress, next) = (&Progress::default(), AtomicUsize::new(0));
    let output = Mutex::new(Output {
        out,
        finish,
        waiting: BTreeMap::new(),
        error: None,
    });
    let take_jobs = || {
        let (_stop, mut text) = (StopOnPanic(progress), Vec::new());
        while let index = next.fetch_add(1, SeqCst)
            && let Some(job) = jobs.get(index)
        {
            progress.wait(index, || progress.backlog.load(SeqCst) <= LARGEST_BACKLOG);
            if progress.has_stopped.load(SeqCst) {
                break;
            }
            let stream = |bytes: &[u8]| {
                progress.wait(index, || false);
                locked(&output).attempt(progress, |output| output.out.write_all(bytes));
                if progress.has_stopped.load(SeqCst) {
                    Err(io::ErrorKind::BrokenPipe.into())
                } else {
                    Ok(())
                }
            };
            text.clear();
            let admission = Admission {
                place: Some((progress, index)),
                reserved: Cell::new(0),
            };
            let result = work(
                job,
                &admission,
                &mut Spool {
                    text: &mut text,
                    stream: &stream,
                },
            );
            drop(admission);
            locked(&output).deliver(progress, index, &text, result);
        }
    };
    if jobs.len() <= 1 {
        take_jobs();
    } else {
        // It fails if the number was set before, and then that counts.
        _ = use_threads(0);
        // A thread that began its loop while helping with part of a file could wait for that very file.
        let all_started = Barrier::new(rayon::current_num_threads());
        rayon::broadcast(|_| {
            all_started.wait();
            take_jobs();
        });
    }
    output
        .into_inner()
        .unwrap_or_else(PoisonError::into_inner)
        .error
        .map_or(Ok(()), Err)
}
