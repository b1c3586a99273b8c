//! What a second thread gains, beside what the machine gives it: a shared host often holds one core back.

use std::hint::black_box;
use std::path::Path;
use std::time::Instant;

use b3dump_testdata::{bsp, studio};

use super::audit;
use super::inputs::{Inputs, once};
use super::measure::{Timed, median, sorted_times};
use crate::shell::{self, Result};

/// Arithmetic that splits perfectly.
struct Loop {
    steps: u64,
    threads: u64,
}

impl Timed for Loop {
    fn time(&self) -> Option<f64> {
        let (start, steps) = (Instant::now(), self.steps / self.threads);
        let work = move || {
            (0..steps).fold(1_u64, |mixed, step| {
                black_box(mixed.wrapping_mul(31) ^ step)
            })
        };
        std::thread::scope(|scope| {
            (1..self.threads).for_each(|_| drop(scope.spawn(work)));
            work()
        });
        Some(start.elapsed().as_secs_f64() * 1000.0)
    }
}

pub fn run(binary: &Path, work: &Path, inputs: &Inputs, runs: usize) -> Result {
    const PROBE: Loop = Loop {
        steps: 50_000_000,
        threads: 1,
    };
    let map = once(work.join("huge-map"), |folder| {
        shell::write(&folder.join("a.bsp"), bsp::sized(1_200_000))
    })?;
    let scene = once(work.join("huge-3ds"), |folder| {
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
        ("one huge map", &map),
        ("one huge 3DS", &scene),
    ];
    println!(
        "\n| threads | -j 1 | -j 2 | gain | a loop's gain | gain of the fastest runs |\n|---|--:|--:|--:|--:|--:|"
    );
    for (name, input) in rows {
        let [one, two] = ["-j1", "-j2"].map(|jobs| audit(binary, input).with(jobs));
        let failed = || format!("b3dump failed on {name}");
        let steps = (PROBE.steps as f64 * one.time().ok_or_else(failed)?
            / PROBE.time().unwrap_or(1.0)) as u64;
        let [alone, split] = [1, 2].map(|threads| Loop { steps, threads });
        let [Some(one), Some(two), Some(alone), Some(split)] =
            sorted_times([Some(&one), Some(&two), Some(&alone), Some(&split)], runs)
        else {
            return Err(failed().into());
        };
        let (fastest, [one, two, alone, split]) = (
            one[0] / two[0],
            [one, two, alone, split].map(|times| median(&times)),
        );
        println!(
            "| {name} | {one:.1} ms | {two:.1} ms | {:.2} | {:.2} | {fastest:.2} |",
            one / two,
            alone / split
        );
    }
    Ok(())
}
