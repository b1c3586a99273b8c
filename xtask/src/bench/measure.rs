//! Timing processes.

use std::ffi::{OsStr, OsString};
use std::process::{Command, Stdio};
use std::time::Instant;

/// A program that has run this long in all is not run again.
const PATIENCE_MS: f64 = 8000.0;

/// Something to time, in milliseconds. One that fails gives `None`.
pub trait Timed {
    fn time(&self) -> Option<f64>;
}

#[derive(Clone, Debug)]
pub struct Job(Vec<OsString>);

impl Timed for Job {
    /// Exit status 1 counts as success, as it only means that something was found.
    fn time(&self) -> Option<f64> {
        let mut command = Command::new(&self.0[0]);
        command
            .args(&self.0[1..])
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let start = Instant::now();
        matches!(command.status().ok()?.code(), Some(0 | 1))
            .then(|| start.elapsed().as_secs_f64() * 1000.0)
    }
}

impl Job {
    pub fn new(
        program: impl AsRef<OsStr>,
        words: &str,
        paths: impl IntoIterator<Item = impl AsRef<OsStr>>,
    ) -> Self {
        let words = [program.as_ref()]
            .into_iter()
            .chain(words.split_whitespace().map(OsStr::new))
            .map(OsString::from);
        Self(
            words
                .chain(paths.into_iter().map(|path| path.as_ref().into()))
                .collect(),
        )
    }

    pub fn with(&self, word: &str) -> Self {
        Self([&self.0[..], &[word.into()]].concat())
    }

    /// The largest resident size, by GNU time. It counts the pages of mapped files, which the system can drop.
    pub fn peak_memory(&self) -> String {
        let output = Command::new("time")
            .args(["-f", "%M"])
            .args(&self.0)
            .stdout(Stdio::null())
            .output()
            .ok();
        let kilobytes = output.and_then(|output| {
            String::from_utf8_lossy(&output.stderr)
                .lines()
                .last()?
                .parse::<f64>()
                .ok()
        });
        kilobytes.map_or("absent".into(), |kilobytes| {
            format!("{:.0} MB", kilobytes * 1.024 / 1000.0)
        })
    }
}

/// The median time of each job that works.
pub fn race<const N: usize>(jobs: [Option<Job>; N], runs: usize) -> [Option<f64>; N] {
    let jobs = jobs
        .each_ref()
        .map(|job| job.as_ref().map(|job| job as &dyn Timed));
    sorted_times(jobs, runs).map(|times| times.map(|times| median(&times)))
}

pub fn median(sorted: &[f64]) -> f64 {
    sorted[sorted.len() / 2]
}

/// The jobs take turns, so that a busy moment hits all alike.
pub fn sorted_times<const N: usize>(
    jobs: [Option<&dyn Timed>; N],
    runs: usize,
) -> [Option<Vec<f64>>; N] {
    let mut racers = jobs.map(|job| {
        job.filter(|job| job.time().is_some())
            .map(|job| (job, Vec::new()))
    });
    for _ in 0..runs {
        for (job, times) in racers
            .iter_mut()
            .flatten()
            .filter(|(_, times)| times.iter().sum::<f64>() < PATIENCE_MS)
        {
            times.extend(job.time());
        }
    }
    racers.map(|racer| {
        let (_, mut times) = racer?;
        times.sort_by(f64::total_cmp);
        Some(times).filter(|times| !times.is_empty())
    })
}
