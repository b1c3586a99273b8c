//! One run of libFuzzer.

use std::fmt;
use std::fs::{self, File};
use std::time::Instant;

use super::targets::{self, Target};
use crate::shell::{self, Result};

const FLAGS: [&str; 4] = [
    "-timeout=5",
    "-rss_limit_mb=1024",
    "-malloc_limit_mb=256",
    "-print_final_stats=1",
];

/// Weighing inputs and counting the turns of loops would take longer than a lean target does.
const LEAN_FLAGS: [&str; 2] = ["-entropic=0", "-use_counters=0"];
/// Inputs that run quickly get more turns.
const THOROUGH_FLAGS: [&str; 1] = ["-entropic_scale_per_exec_time=1"];

/// The line of the log that has the number of executions.
const EXECUTIONS_LINE: &str = "stat::number_of_executed_units:";

/// Bytes by which an input may be longer than the longest seed.
const LEAN_ROOM: usize = 128;
const THOROUGH_ROOM: usize = 4096;

/// The run ends at whichever comes first.
#[derive(Clone, Copy)]
pub struct Length {
    pub seconds: Option<u64>,
    pub executions: Option<u64>,
}

/// A run in which nothing broke. It is shown as three cells of a table.
#[derive(Clone, Copy)]
pub struct Outcome {
    seconds: f64,
    executions: u64,
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let minutes = self.seconds / 60.0;
        let executions = grouped(self.executions);
        let rate = grouped((self.executions as f64 / self.seconds) as u64);
        write!(f, "{minutes:.1} | {executions} | {rate}")
    }
}

fn grouped(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

pub fn fuzz(target: &Target, length: Length) -> Result<Outcome> {
    let crashes = shell::root().join("crates/b3dump-fuzz/crashes");
    let crashes = crashes.join(&target.name);
    fs::create_dir_all(&crashes)?;
    let logs = targets::folder().join("logs");
    fs::create_dir_all(&logs)?;
    let log = logs.join(format!("{}.log", target.name));

    let mut fuzz = target.command(&targets::folder());
    fuzz.arg(target.corpus()).args(FLAGS);
    let room = if target.is_lean() {
        fuzz.args(LEAN_FLAGS);
        LEAN_ROOM
    } else {
        fuzz.args(THOROUGH_FLAGS);
        THOROUGH_ROOM
    };
    fuzz.arg(format!("-max_len={}", target.longest_seed + room));
    fuzz.arg(format!("-artifact_prefix={}/", crashes.display()));
    if let Some(seconds) = length.seconds {
        fuzz.arg(format!("-max_total_time={seconds}"));
    }
    if let Some(executions) = length.executions {
        fuzz.arg(format!("-runs={executions}"));
    }

    let start = Instant::now();
    shell::run(fuzz.stderr(File::create(&log)?))?;
    let seconds = start.elapsed().as_secs_f64();

    let log = fs::read(log)?;
    let log = String::from_utf8_lossy(&log);
    let mut lines = log.lines();
    let executions = lines.find_map(|line| line.strip_prefix(EXECUTIONS_LINE));
    Ok(Outcome {
        seconds,
        executions: executions.ok_or("the log has no count")?.trim().parse()?,
    })
}
