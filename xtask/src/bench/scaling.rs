//! Whether ten times the input costs ten times the time.

use std::path::Path;

use b3dump_testdata::{blend, blitz3d, bsp, openbve, studio};

use super::inputs::{files, once};
use super::{audit, race};
use crate::shell::{self, Result};

type Fill = fn(&Path, usize) -> Result;

/// Each name with the smaller count, and what makes an input of a count.
const INPUTS: [(&str, usize, Fill); 6] = [
    ("blend", 30_000, |folder, count| {
        shell::write(&folder.join("a.blend"), blend::sized(count))
    }),
    ("3ds", 20_000, |folder, count| {
        shell::write(&folder.join("a.3ds"), studio::sized(count))
    }),
    ("blitz3d", 30_000, |folder, count| {
        shell::write(&folder.join("a.b3d"), blitz3d::sized(count))
    }),
    ("bsp", 60_000, |folder, count| {
        shell::write(&folder.join("a.bsp"), bsp::sized(count))
    }),
    ("openbve", 10_000, |folder, count| {
        shell::write(&folder.join("a.csv"), openbve::sized(count, 0))
    }),
    ("files", 20_000, |folder, count| {
        (0..count).try_for_each(|index| {
            shell::write(
                &folder.join(format!("{index}.csv")),
                openbve::sized(1, index),
            )
        })
    }),
];

pub fn run(binary: &Path, work: &Path, runs: usize) -> Result {
    println!(
        "\n| scaling | size | time | ten times the size | ratio | peak memory |\n|---|--:|--:|--:|--:|--:|"
    );
    for (name, count, fill) in INPUTS {
        let [small, large] = [count, 10 * count].map(|count| {
            once(work.join(format!("scaling-{name}-{count}")), |folder| {
                fill(folder, count)
            })
        });
        let (small, large) = (small?, large?);
        let [Some(time), Some(longer)] = race(
            [Some(audit(binary, &small)), Some(audit(binary, &large))],
            runs,
        ) else {
            return Err(format!("b3dump failed on {name}").into());
        };
        let size = files(&small)
            .iter()
            .filter_map(|file| file.metadata().ok())
            .map(|file| file.len())
            .sum::<u64>() as f64
            / 1e6;
        println!(
            "| {name} | {size:.1} MB | {time:.1} ms | {longer:.1} ms | {:.1} | {} |",
            longer / time,
            audit(binary, &large).peak_memory()
        );
    }
    Ok(())
}
