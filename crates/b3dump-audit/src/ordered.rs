//! Working on many files at once, with output in the order of one thread.
//!
//! Every thread takes the next job from one counter, and prints into a buffer of its own. The
//! first job whose output is still due has the *turn*. A job that finishes before its turn leaves
//! its text in a backlog, and its thread goes on. The job that has the turn writes its own text,
//! then that of the finished jobs right behind it, and passes the turn on.
//!
//! Memory stays bounded, even behind one slow file, because a job waits in three cases: the backlog
//! is full, its own text outgrows its buffer, or it needs more memory to unpack than is left.
//! Every such wait ends when the job gets the turn. So one job can always go on, and the run can't
//! deadlock.

use std::collections::BTreeMap;
use std::fmt;
use std::io::{self, Write};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Barrier, Mutex, MutexGuard, PoisonError};

use crate::admission::Admission;
use crate::progress::Progress;

/// A file that prints more than this waits for its turn, and then streams.
const LARGEST_SPOOL: usize = 1 << 20;
/// About how much finished work may wait behind a slow file.
const LARGEST_BACKLOG: usize = 16 << 20;
/// How many bytes a waiting result counts as, besides its text.
const RESULT_COST: usize = 1024;
/// Enough for the deepest nesting that the limits allow.
const STACK_SIZE: usize = 4 << 20;
const ONE_THREAD_PER_CORE: usize = 0;

/// Sets how many threads do the work; 0 is one for each core. Only the first call counts.
pub fn use_threads(count: usize) -> io::Result<()> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(count)
        .stack_size(STACK_SIZE)
        .build_global()
        .map_err(io::Error::other)
}

/// Runs `work` on each of `jobs` on all threads. In the order of the jobs, what each printed goes
/// to `out`, and then what it returned goes to `finish`. The first error of either ends the run.
pub fn in_order<'jobs, J: Sync, T: Send, W: Write + Send>(
    jobs: &'jobs [J],
    out: &mut W,
    work: impl Fn(&'jobs J, &Admission<'_>, &mut Spool<'_>) -> T + Sync,
    finish: impl FnMut(T, &mut W) -> io::Result<()> + Send,
) -> io::Result<()> {
    let progress = Progress::default();
    let run = Run {
        progress: &progress,
        next_job: AtomicUsize::new(0),
        output: Mutex::new(Output {
            progress: &progress,
            out,
            finish,
            backlog: BTreeMap::new(),
            error: None,
        }),
    };

    if jobs.len() <= 1 {
        run.take_jobs(jobs, &work);
    } else {
        // This fails if the number of threads was set before, and then that number counts.
        _ = use_threads(ONE_THREAD_PER_CORE);
        // No job starts until every thread is here. Otherwise a thread could enter its loop while
        // it is in the middle of a part of some file, and then wait for that very file.
        let all_started = Barrier::new(rayon::current_num_threads());
        rayon::broadcast(|_| {
            all_started.wait();
            run.take_jobs(jobs, &work);
        });
    }

    match run.output().error.take() {
        Some(error) => Err(error),
        None => Ok(()),
    }
}

/// Where one job prints. A write fails once the run's output has failed.
pub struct Spool<'run> {
    text: &'run mut Vec<u8>,
    /// Waits for the job's turn, and then writes straight to the output.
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

/// One call of [`in_order`], as all its threads see it.
struct Run<'run, W, T, F> {
    progress: &'run Progress,
    next_job: AtomicUsize,
    output: Mutex<Output<'run, W, T, F>>,
}

impl<'run, W: Write, T, F: FnMut(T, &mut W) -> io::Result<()>> Run<'run, W, T, F> {
    fn output(&self) -> MutexGuard<'_, Output<'run, W, T, F>> {
        // The panic that poisoned the lock reaches the caller anyway.
        self.output.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The loop of one thread.
    fn take_jobs<'jobs, J>(
        &self,
        jobs: &'jobs [J],
        work: &impl Fn(&'jobs J, &Admission<'_>, &mut Spool<'_>) -> T,
    ) {
        let progress = self.progress;
        let _guard = StopOnPanic(progress);
        let mut text = Vec::new();
        loop {
            let index = self.next_job.fetch_add(1, SeqCst);
            let Some(job) = jobs.get(index) else {
                return;
            };
            progress.wait(index, || progress.backlog.load(SeqCst) <= LARGEST_BACKLOG);
            if progress.has_stopped() {
                return;
            }

            text.clear();
            let mut spool = Spool {
                text: &mut text,
                stream: &|bytes| self.stream(index, bytes),
            };
            let admission = Admission::for_job(progress, index);
            let result = work(job, &admission, &mut spool);
            // Writing may block on a slow pipe, so give the memory back first.
            drop(admission);
            self.output().deliver(index, &text, result);
        }
    }

    /// Writes part of the text of a job that is still running.
    fn stream(&self, job: usize, bytes: &[u8]) -> io::Result<()> {
        self.progress.wait_for_turn(job);
        self.output().write(bytes);
        if self.progress.has_stopped() {
            // The real error is kept for the caller. This one only makes the job give up.
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        Ok(())
    }
}

/// What a job printed and returned before its turn came.
struct Finished<T> {
    text: Vec<u8>,
    result: T,
}

/// The end of the run that only one thread may use at a time.
struct Output<'run, W, T, F> {
    progress: &'run Progress,
    out: &'run mut W,
    finish: F,
    backlog: BTreeMap<usize, Finished<T>>,
    /// The first error. Nothing is written after it.
    error: Option<io::Error>,
}

impl<W: Write, T, F: FnMut(T, &mut W) -> io::Result<()>> Output<'_, W, T, F> {
    /// Takes over a finished job, and writes everything that is now due.
    fn deliver(&mut self, job: usize, text: &[u8], result: T) {
        let progress = self.progress;
        if !progress.is_turn_of(job) {
            progress.backlog.fetch_add(backlog_cost(text), SeqCst);
            let text = text.to_vec();
            self.backlog.insert(job, Finished { text, result });
            return;
        }
        self.emit(text, result);

        let mut next = job + 1;
        while let Some(Finished { text, result }) = self.backlog.remove(&next) {
            progress.backlog.fetch_sub(backlog_cost(&text), SeqCst);
            self.emit(&text, result);
            next += 1;
        }
        progress.turn.store(next, SeqCst);
    }

    fn emit(&mut self, text: &[u8], result: T) {
        self.write(text);
        if self.error.is_none()
            && let Err(error) = (self.finish)(result, self.out)
        {
            self.fail(error);
        }
    }

    fn write(&mut self, text: &[u8]) {
        if self.error.is_none()
            && let Err(error) = self.out.write_all(text)
        {
            self.fail(error);
        }
    }

    fn fail(&mut self, error: io::Error) {
        self.error = Some(error);
        self.progress.stop();
    }
}

fn backlog_cost(text: &[u8]) -> usize {
    text.len() + RESULT_COST
}

/// Keeps the other threads from waiting for a job that panicked.
struct StopOnPanic<'run>(&'run Progress);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.stop();
        }
    }
}
