//! b3dump beside the least that reading a file can cost, and beside other readers.

use std::path::Path;

use super::inputs::{Inputs, files};
use super::measure::{Job, race};
use super::pairs::PAIRS;
use super::{cold, peers};
use crate::shell::{self, Result};

/// A program that b3dump is timed against.
struct Rival {
    name: &'static str,
    /// `None` if it isn't installed.
    job: Option<Job>,
}

/// One line of the table.
struct Row {
    name: String,
    own: Job,
    /// A program that only reads the bytes, or only unpacks them.
    floor: Option<Rival>,
    /// Another reader of the format.
    peer: Option<Rival>,
}

impl Row {
    fn new(name: &str, own: Job) -> Self {
        Self {
            name: name.into(),
            own,
            floor: None,
            peer: None,
        }
    }

    /// An audit of `input`, with `cat` as its floor.
    fn audit(name: &'static str, binary: &Path, input: &Path) -> Self {
        Self::new(name, Job::audit(binary, input)).floor("cat", cat(input))
    }

    fn floor(mut self, name: &'static str, job: Job) -> Self {
        let job = Some(job);
        self.floor = Some(Rival { name, job });
        self
    }

    fn peer(mut self, name: &'static str, job: Option<Job>) -> Self {
        self.peer = Some(Rival { name, job });
        self
    }

    /// Times the programs, and prints the line.
    fn run(&self, runs: usize) -> Result {
        let name = &self.name;
        let jobs = [Some(&self.own), job_of(&self.floor), job_of(&self.peer)];
        let [Some(time), floor_time, peer_time] = race(jobs, runs) else {
            return Err(format!("b3dump failed on {name}").into());
        };

        let floor = time_cell(&self.floor, floor_time);
        let to_floor = match floor_time {
            Some(floor_time) => format!("{:.2}", time / floor_time),
            None => String::new(),
        };
        let peer = time_cell(&self.peer, peer_time);
        let to_peer = match peer_time {
            Some(peer_time) => format!("{:.1}", peer_time / time),
            None => String::new(),
        };
        let memory = self.own.peak_memory();
        let cold = self.cold_cell(runs);
        println!(
            "| {name} | {time:.1} ms | {floor} | {to_floor} | {peer} | {to_peer} | {memory} | {cold} |"
        );
        Ok(())
    }

    /// b3dump and the floor, each with the row's files on the disk alone.
    fn cold_cell(&self, runs: usize) -> String {
        let jobs = [Some(&self.own), job_of(&self.floor)];
        match cold::race(jobs, &self.own.paths, runs) {
            [None, _] => "absent".into(),
            [Some(time), None] => format!("{time:.0} ms"),
            [Some(time), Some(floor_time)] => {
                let ratio = time / floor_time;
                format!("{time:.0} ms ÷ {floor_time:.0} ms = {ratio:.2}")
            }
        }
    }
}

fn cat(input: &Path) -> Job {
    Job::new("cat", "", files(input))
}

fn job_of(rival: &Option<Rival>) -> Option<&Job> {
    rival.as_ref()?.job.as_ref()
}

fn time_cell(rival: &Option<Rival>, time: Option<f64>) -> String {
    let Some(Rival { name, .. }) = rival else {
        return String::new();
    };
    match time {
        Some(time) => format!("{name} {time:.0} ms"),
        None => format!("{name}: absent"),
    }
}

fn rows(binary: &Path, work: &Path, inputs: &Inputs) -> Vec<Row> {
    let Inputs {
        big,
        big_zstd,
        small,
        game,
        maps,
        studio,
        blitz3d,
        openbve,
    } = inputs;
    let info = Job::new(binary, "info", [big]);
    let get = Job::new(binary, "get SC.r.xsch", [big]);
    let tree = Job::new(binary, "tree --all", [big]);
    let overview = Job::new(binary, "", [small]);
    let lib3ds = peers::c_library(work, "lib3ds", "-l3ds", studio);
    let assimp = peers::c_library(work, "assimp", "-lassimp", blitz3d);
    vec![
        Row::audit("big .blend", binary, big).peer("bat list", peers::bat(big)),
        Row::new("big .blend, info", info).floor("cat", cat(big)),
        Row::new("big .blend, get", get).floor("cat", cat(big)),
        Row::new("big .blend, tree --all", tree).floor("cat", cat(big)),
        Row::new("big zstd .blend", Job::audit(binary, big_zstd))
            .floor("zstd -t", Job::new("zstd", "-tq", [big_zstd]))
            .peer("bat list", peers::bat(big_zstd)),
        Row::audit("maps", binary, maps).peer("bsp crate", peers::bsp_crate(work, maps)),
        Row::new("maps in pk3", Job::audit(binary, game)).floor("unzip -tq", peers::unzip(game)),
        Row::audit("3DS", binary, studio).peer("lib3ds", lib3ds),
        Row::audit("Blitz3D", binary, blitz3d).peer("libassimp", assimp),
        Row::audit("openBVE", binary, openbve),
        Row::new("small .blend, overview", overview).peer("bat list", peers::bat(small)),
        export_row("small .blend, export", binary, work, small),
        export_row("big .blend, export", binary, work, big),
        preview_row("textured .blend, preview", binary, work),
    ]
}

/// A picture of a textured scene, beside f3d's picture of our export of it.
fn preview_row(name: &'static str, binary: &Path, work: &Path) -> Row {
    const SIDE: &str = "512";
    let scene = b3dump_testdata::path("showroom/globe.blend");
    let own = Job::new(binary, "preview -o", [&work.join("own.png"), &scene]);

    let exported = work.join("globe.glb");
    let mut export = shell::command(binary, "export --force -o");
    let has_export = shell::works(export.arg(&exported).arg(&scene));
    let f3d = has_export.then(|| peers::f3d_draw(&exported, &work.join("f3d.png"), SIDE));
    Row::new(name, own.with("--size").with(SIDE)).peer("f3d", f3d)
}

/// An export of `scene`, beside a copy of it and Blender's exporter.
fn export_row(name: &'static str, binary: &Path, work: &Path, scene: &Path) -> Row {
    let own = Job::new(binary, "export --force -o", [&work.join("own.glb"), scene]);
    // A copy that shares the file's blocks would write nothing.
    let copy = Job::new("cp", "--reflink=never", [scene, &work.join("copy.blend")]);
    let blender = peers::blender_export(scene, &work.join("blender.glb"));
    Row::new(name, own)
        .floor("cp", copy)
        .peer("Blender", Some(blender))
}

/// Prints the rows whose names hold `filter`.
pub fn run(binary: &Path, work: &Path, inputs: &Inputs, filter: &str, runs: usize) -> Result {
    println!(
        "| input | b3dump | floor | b3dump ÷ floor | peer | peer ÷ b3dump | peak memory | cold: b3dump ÷ floor |"
    );
    println!("|---|--:|---|--:|---|--:|--:|--:|");
    for row in rows(binary, work, inputs) {
        if row.name.contains(filter) {
            row.run(runs)?;
        }
    }
    Ok(())
}

/// Goes on with the rows of `diff`, each beside `cat` of both its files.
pub fn run_diffs(
    binary: &Path,
    work: &Path,
    scenes: Option<&Path>,
    filter: &str,
    runs: usize,
) -> Result {
    for pair in PAIRS.iter().filter(|pair| pair.name.contains(filter)) {
        let (name, files) = match scenes.and_then(|scenes| pair.real(scenes)) {
            Some(files) => (pair.name.to_owned(), files),
            None => (format!("{} (built)", pair.name), pair.built(work)?),
        };
        let row = Row::new(&name, Job::new(binary, "diff", &files));
        row.floor("cat", Job::new("cat", "", &files)).run(runs)?;
    }
    Ok(())
}
