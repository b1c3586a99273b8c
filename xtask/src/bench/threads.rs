//! What a second thread gains.
//!
//! A shared host often holds one core back. So a loop that splits perfectly is timed beside each
//! audit, to show what the machine had to give at that moment.

use std::hint::black_box;
use std::path::Path;
use std::time::Instant;

use b3dump_testdata::{bsp, studio};

use super::inputs::{Inputs, fill_once};
use super::measure::{Job, Timed, milliseconds_since, time_in_turns};
use crate::shell::{self, Result};

/// Arithmetic that splits perfectly.
struct Loop {
    steps: u64,
    threads: u64,
}

impl Timed for Loop {
    fn time(&self) -> Option<f64> {
        let steps_each = self.steps / self.threads;
        let start = Instant::now();
        std::thread::scope(|scope| {
            for _ in 1..self.threads {
                scope.spawn(|| spin(steps_each));
            }
            spin(steps_each);
        });
        Some(milliseconds_since(start))
    }
}

/// Keeps one core busy, without touching memory that another needs.
fn spin(steps: u64) {
    let mut mixed = 1_u64;
    for step in 0..steps {
        mixed = black_box(mixed.wrapping_mul(31) ^ step);
    }
}

/// How many steps of the loop take one thread about as long as `job` takes.
fn steps_as_long_as(job: &Job) -> Option<u64> {
    let trial = Loop {
        steps: 50_000_000,
        threads: 1,
    };
    let scale = job.time()? / trial.time()?;
    Some((trial.steps as f64 * scale) as u64)
}

/// Times an audit on one thread and on two. Returns its line of the table, unless it fails.
fn row(name: &str, binary: &Path, input: &Path, runs: usize) -> Option<String> {
    let audit_alone = Job::audit(binary, input).with("-j1");
    let audit_split = Job::audit(binary, input).with("-j2");
    let steps = steps_as_long_as(&audit_alone)?;
    let loop_alone = Loop { steps, threads: 1 };
    let loop_split = Loop { steps, threads: 2 };
    let jobs: [&dyn Timed; 4] = [&audit_alone, &audit_split, &loop_alone, &loop_split];
    let [Some(alone), Some(split), Some(loop_alone), Some(loop_split)] =
        time_in_turns(jobs.map(Some), runs)
    else {
        return None;
    };

    let gain = alone.median / split.median;
    let loop_gain = loop_alone.median / loop_split.median;
    let fastest_gain = alone.fastest / split.fastest;
    Some(format!(
        "| {name} | {gain:.2} | {loop_gain:.2} | {fastest_gain:.2} |"
    ))
}

pub fn run(binary: &Path, work: &Path, inputs: &Inputs, runs: usize) -> Result {
    let huge_map = fill_once(work.join("huge-map"), |folder| {
        shell::write(&folder.join("a.bsp"), bsp::sized(1_200_000))
    })?;
    let huge_scene = fill_once(work.join("huge-3ds"), |folder| {
        shell::write(&folder.join("a.3ds"), studio::sized(200_000))
    })?;
    let rows = [
        ("maps", &inputs.maps),
        ("maps in pk3", &inputs.game),
        ("3DS", &inputs.studio),
        ("Blitz3D", &inputs.blitz3d),
        ("openBVE", &inputs.openbve),
        ("big .blend", &inputs.big),
        ("big zstd .blend", &inputs.big_zstd),
        ("one huge map", &huge_map),
        ("one huge 3DS", &huge_scene),
    ];
    println!();
    println!("| threads | gain | a loop's gain | gain of the fastest runs |");
    println!("|---|--:|--:|--:|");
    for (name, input) in rows {
        let Some(line) = row(name, binary, input, runs) else {
            return Err(format!("b3dump failed on {name}").into());
        };
        println!("{line}");
    }
    Ok(())
}
