//! Whether ten times the input costs ten times the time.

use std::path::{Path, PathBuf};

use b3dump_testdata::{blend, blitz3d, bsp, openbve, studio};

use super::inputs::{files, fill_once};
use super::measure::{Job, race};
use crate::shell::{self, Result};

/// An input that can be made in any size.
struct Scalable {
    name: &'static str,
    /// How many meshes, faces or files the smaller input has.
    count: usize,
    /// Writes an input of a count into a folder.
    fill: fn(&Path, usize) -> Result,
}

const INPUTS: [Scalable; 6] = [
    Scalable {
        name: "blend",
        count: 30_000,
        fill: |folder, count| shell::write(&folder.join("a.blend"), blend::sized(count)),
    },
    Scalable {
        name: "3ds",
        count: 20_000,
        fill: |folder, count| shell::write(&folder.join("a.3ds"), studio::sized(count)),
    },
    Scalable {
        name: "blitz3d",
        count: 30_000,
        fill: |folder, count| shell::write(&folder.join("a.b3d"), blitz3d::sized(count)),
    },
    Scalable {
        name: "bsp",
        count: 60_000,
        fill: |folder, count| shell::write(&folder.join("a.bsp"), bsp::sized(count)),
    },
    Scalable {
        name: "openbve",
        count: 10_000,
        fill: |folder, count| shell::write(&folder.join("a.csv"), openbve::sized(count, 0)),
    },
    Scalable {
        name: "files",
        count: 20_000,
        fill: write_small_objects,
    },
];

impl Scalable {
    /// The folder with this input at `factor` times its count.
    fn prepare(&self, work: &Path, factor: usize) -> Result<PathBuf> {
        let count = factor * self.count;
        let folder = work.join(format!("scaling-{}-{count}", self.name));
        fill_once(folder, |folder| (self.fill)(folder, count))
    }
}

fn write_small_objects(folder: &Path, count: usize) -> Result {
    for index in 0..count {
        let object = openbve::sized(1, index);
        shell::write(&folder.join(format!("{index}.csv")), object)?;
    }
    Ok(())
}

fn megabytes_in(folder: &Path) -> Result<f64> {
    let mut bytes = 0;
    for file in files(folder) {
        bytes += file.metadata()?.len();
    }
    Ok(bytes as f64 / 1e6)
}

pub fn run(binary: &Path, work: &Path, runs: usize) -> Result {
    println!();
    println!("| scaling | size | time | ten times the size | ratio | peak memory |");
    println!("|---|--:|--:|--:|--:|--:|");
    for input in INPUTS {
        let name = input.name;
        let small_folder = input.prepare(work, 1)?;
        let large_folder = input.prepare(work, 10)?;
        let small = Job::audit(binary, &small_folder);
        let large = Job::audit(binary, &large_folder);
        large.warm_up();
        let [Some(time), Some(longer)] = race([Some(&small), Some(&large)], runs) else {
            return Err(format!("b3dump failed on {name}").into());
        };
        let size = megabytes_in(&small_folder)?;
        let ratio = longer / time;
        let memory = large.peak_memory();
        println!(
            "| {name} | {size:.1} MB | {time:.1} ms | {longer:.1} ms | {ratio:.1} | {memory} |"
        );
    }
    Ok(())
}
