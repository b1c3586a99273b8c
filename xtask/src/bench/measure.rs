//! Timing processes.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

/// A program that has run this long in all is not run again.
const PATIENCE_MS: f64 = 8000.0;

/// Something to time.
pub trait Timed {
    /// The milliseconds of one run, or `None` if it fails.
    fn time(&self) -> Option<f64>;
}

pub fn milliseconds_since(start: Instant) -> f64 {
    start.elapsed().as_secs_f64() * 1000.0
}

/// A command line that can be run many times.
#[derive(Debug)]
pub struct Job {
    program: OsString,
    arguments: Vec<OsString>,
    /// The files and folders among the arguments.
    pub paths: Vec<PathBuf>,
}

impl Timed for Job {
    fn time(&self) -> Option<f64> {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments);
        command.stdout(Stdio::null()).stderr(Stdio::null());
        let start = Instant::now();
        let status = command.status().ok()?;
        match status.code() {
            // Exit status 1 only means that something was found.
            Some(0 | 1) => Some(milliseconds_since(start)),
            _ => None,
        }
    }
}

impl Job {
    /// `program` with the words of `words`, and then `paths` as they are.
    pub fn new(
        program: impl AsRef<OsStr>,
        words: &str,
        paths: impl IntoIterator<Item = impl AsRef<OsStr>>,
    ) -> Self {
        let mut arguments: Vec<_> = words.split_whitespace().map(OsString::from).collect();
        let paths: Vec<_> = paths.into_iter().map(|path| PathBuf::from(&path)).collect();
        arguments.extend(paths.iter().map(OsString::from));
        Self {
            program: program.as_ref().to_owned(),
            arguments,
            paths,
        }
    }

    pub fn audit(binary: &Path, input: &Path) -> Self {
        Self::new(binary, "audit --json --no-config", [input])
    }

    /// The same job with one more argument.
    pub fn with(mut self, word: impl Into<OsString>) -> Self {
        self.arguments.push(word.into());
        self
    }

    /// The largest resident size, as a table shows it. It counts the pages of mapped files, which
    /// the system can drop.
    pub fn peak_memory(&self) -> String {
        match self.ask_gnu_time("%M") {
            Some(kibibytes) => format!("{:.0} MB", kibibytes * 1024.0 / 1e6),
            None => "absent".into(),
        }
    }

    /// Runs it until it finds its input in the cache.
    ///
    /// One run is not enough for a great many files on a system that drops idle pages, as many
    /// virtual machines do: some pages go while the others are being read.
    pub fn warm_up(&self) {
        const MOST_RUNS: usize = 6;
        /// Blocks of 512 bytes that take no time worth speaking of.
        const FEW_BLOCKS: f64 = 256.0;
        for _ in 0..MOST_RUNS {
            let blocks_read = self.ask_gnu_time("%I");
            if blocks_read.is_none_or(|blocks| blocks <= FEW_BLOCKS) {
                return;
            }
        }
    }

    /// One `figure` of a run. GNU time's answer follows the program's own complaints.
    fn ask_gnu_time(&self, figure: &str) -> Option<f64> {
        let mut time = Command::new("time");
        time.args(["-f", figure]);
        time.arg(&self.program).args(&self.arguments);
        let output = time.stdout(Stdio::null()).output().ok()?;
        let complaints = String::from_utf8_lossy(&output.stderr);
        complaints.lines().last()?.parse().ok()
    }
}

/// How long the runs of one job took, in milliseconds.
#[derive(Clone, Copy)]
pub struct Timing {
    pub fastest: f64,
    pub median: f64,
}

impl Timing {
    fn of(mut times: Vec<f64>) -> Option<Self> {
        times.sort_by(f64::total_cmp);
        Some(Self {
            fastest: *times.first()?,
            median: times[times.len() / 2],
        })
    }
}

/// The median time of each job that is there and works.
pub fn race<const N: usize>(jobs: [Option<&Job>; N], runs: usize) -> [Option<f64>; N] {
    let jobs = jobs.map(|job| Some(job? as &dyn Timed));
    time_in_turns(jobs, runs).map(|timing| Some(timing?.median))
}

/// Times each job `runs` times. They take turns, so that a busy moment hits all alike.
pub fn time_in_turns<const N: usize>(
    mut jobs: [Option<&dyn Timed>; N],
    runs: usize,
) -> [Option<Timing>; N] {
    // The first run warms the cache, and counts only if it is so long that the cache can't matter.
    // A job that fails it drops out.
    let mut all_times = [const { Vec::new() }; N];
    for (slot, times) in jobs.iter_mut().zip(&mut all_times) {
        match slot.and_then(Timed::time) {
            None => *slot = None,
            Some(time) if time >= PATIENCE_MS => times.push(time),
            Some(_) => {}
        }
    }

    for _ in 0..runs {
        for (job, times) in jobs.iter().zip(&mut all_times) {
            let spent: f64 = times.iter().sum();
            if let Some(job) = job
                && spent < PATIENCE_MS
            {
                times.extend(job.time());
            }
        }
    }
    all_times.map(Timing::of)
}
