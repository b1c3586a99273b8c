//! Whether ten times the input costs ten times the time.

use std::fs;
use std::path::{Path, PathBuf};

use b3dump_testdata::blend::multiplied;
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

/// A command that is timed besides the audit. `IN` is the input's folder, and `OUT` a scratch one.
struct Command {
    name: &'static str,
    words: &'static str,
    input: &'static Scalable,
}

const TILES: Scalable = Scalable {
    name: "tiles",
    count: 3_000,
    fill: |folder, count| {
        let whole = multiplied::tiles(count);
        shell::write(&folder.join("cut.part"), &whole[..whole.len() / 2])?;
        shell::write(&folder.join("more.part"), multiplied::tiles(count + 1))?;
        shell::write(&folder.join("a.blend"), whole)
    },
};

const ARRAY: Scalable = Scalable {
    name: "array",
    count: 100_000,
    fill: |folder, count| shell::write(&folder.join("a.blend"), multiplied::arrayed(count as i64)),
};

const OBJECTS: Scalable = Scalable {
    name: "objects",
    count: 1_000,
    fill: write_small_objects,
};

const COMMANDS: [Command; 10] = [
    command("export", "export IN/a.blend -o OUT/a.glb --force", &TILES),
    command(
        "export, modifier",
        "export IN/a.blend -o OUT/a.glb --force",
        &ARRAY,
    ),
    command("export, files", "export IN -o OUT/ --force", &OBJECTS),
    command("preview", "preview IN/a.blend -o OUT/a.png", &TILES),
    command("info --scene", "info --scene IN/a.blend", &TILES),
    command("diff", "diff IN/a.blend IN/more.part", &TILES),
    command(
        "rescue",
        "rescue IN/cut.part --sdna-from IN/a.blend -o OUT/a.blend --force",
        &TILES,
    ),
    command(
        "pack",
        "pack IN -o OUT/a.zip --force --allow-missing",
        &OBJECTS,
    ),
    command("deps --duplicates", "deps --duplicates IN", &OBJECTS),
    command("audit --html", "audit IN --html OUT/a.html", &OBJECTS),
];

const fn command(name: &'static str, words: &'static str, input: &'static Scalable) -> Command {
    Command { name, words, input }
}

impl Command {
    fn job(&self, binary: &Path, input: &Path, output: &Path) -> Job {
        let mut arguments = Vec::new();
        for word in self.words.split(' ') {
            arguments.push(match word.split_once('/').unwrap_or((word, "")) {
                ("IN", name) => input.join(name),
                ("OUT", name) => output.join(name),
                _ => word.into(),
            });
        }
        Job::new(binary, "", arguments)
    }
}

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
    for input in &INPUTS {
        let job = |folder: &Path| Job::audit(binary, folder);
        print_row(input.name, input, &job, work, runs)?;
    }
    let output = work.join("scaling-output");
    fs::create_dir_all(&output)?;
    for command in COMMANDS {
        let job = |folder: &Path| command.job(binary, folder, &output);
        print_row(command.name, command.input, &job, work, runs)?;
    }
    Ok(fs::remove_dir_all(output)?)
}

fn print_row(
    name: &str,
    input: &Scalable,
    job: &dyn Fn(&Path) -> Job,
    work: &Path,
    runs: usize,
) -> Result {
    let small_folder = input.prepare(work, 1)?;
    let small = job(&small_folder);
    let large = job(&input.prepare(work, 10)?);
    large.warm_up();
    let [Some(time), Some(longer)] = race([Some(&small), Some(&large)], runs) else {
        return Err(format!("b3dump failed on {name}").into());
    };
    let size = megabytes_in(&small_folder)?;
    let ratio = longer / time;
    let memory = large.peak_memory();
    println!("| {name} | {size:.1} MB | {time:.1} ms | {longer:.1} ms | {ratio:.1} | {memory} |");
    Ok(())
}
