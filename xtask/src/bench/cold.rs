//! Timing with files that are not in the page cache.

use std::path::PathBuf;
use std::process::Command;

use super::inputs::files;
use super::measure::{Job, Timed, time_in_turns};

/// A cold run is slow, and the disk decides most of it.
const MOST_RUNS: usize = 3;

/// A job whose files are dropped from the cache before each run.
struct Cold<'row> {
    job: &'row Job,
    files: &'row [PathBuf],
}

impl Timed for Cold<'_> {
    fn time(&self) -> Option<f64> {
        drop_pages(self.files)?;
        // Dropping is only advice: tmpfs ignores it, and a page that a process has mapped stays.
        if cached_pages(self.files)? > 0 {
            return None;
        }
        self.job.time()
    }
}

/// The median time of each job, if the files in and under `paths` can be made cold.
pub fn race(jobs: [Option<&Job>; 2], paths: &[PathBuf], runs: usize) -> [Option<f64>; 2] {
    let files: Vec<_> = paths.iter().flat_map(|path| files(path)).collect();
    let files = files.as_slice();
    let jobs = jobs.map(|job| Some(Cold { job: job?, files }));
    let jobs = jobs.each_ref().map(|job| Some(job.as_ref()? as &dyn Timed));
    time_in_turns(jobs, runs.min(MOST_RUNS)).map(|timing| Some(timing?.median))
}

#[cfg(target_os = "linux")]
fn drop_pages(files: &[PathBuf]) -> Option<()> {
    use rustix::fs::{Advice, fadvise, sync};

    // A page that is not yet written out would stay. A sync of each file would take seconds.
    sync();
    for path in files {
        let file = std::fs::File::open(path).ok()?;
        fadvise(&file, 0, None, Advice::DontNeed).ok()?;
    }
    Some(())
}

#[cfg(not(target_os = "linux"))]
fn drop_pages(_: &[PathBuf]) -> Option<()> {
    None
}

/// Asks util-linux's `fincore`.
fn cached_pages(files: &[PathBuf]) -> Option<u64> {
    let mut fincore = Command::new("fincore");
    fincore.args(["--noheadings", "--output", "PAGES", "--"]);
    let output = fincore.args(files).output().ok()?;
    if !output.status.success() {
        return None;
    }
    let mut pages = 0;
    for count in String::from_utf8_lossy(&output.stdout).split_whitespace() {
        pages += count.parse::<u64>().ok()?;
    }
    Some(pages)
}
