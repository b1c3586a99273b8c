//! `cargo xtask bench`: whole processes, timed in turn with a warm cache.

mod inputs;
mod measure;
mod peers;
mod scaling;
mod threads;

use std::path::{Path, PathBuf};

use inputs::Inputs;
use measure::{Job, race};

use crate::shell::{self, Result};

#[derive(clap::Args)]
pub struct Arguments {
    /// Only the rows whose names hold this
    filter: Option<String>,
    /// A folder with big.blend and big_zstd.blend, as Blender saved them; without it, built ones stand in
    #[arg(long, value_name = "DIR")]
    scenes: Option<PathBuf>,
    /// A folder of real files to make copies of; without it, built ones stand in
    #[arg(long, value_name = "DIR")]
    corpus: Option<PathBuf>,
    /// A Quake 3 game folder, such as OpenArena's baseoa; without it, a built one stands in
    #[arg(long, value_name = "DIR")]
    game: Option<PathBuf>,
    /// Time this b3dump, and don't build one
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
    /// Timed runs of each program. The median is reported
    #[arg(long, default_value_t = 15)]
    runs: usize,
}

/// One line of the table.
struct Row {
    name: &'static str,
    own: Job,
    floor: Option<(&'static str, Job)>,
    /// The peer's job is `None` if it isn't installed.
    peer: Option<(&'static str, Option<Job>)>,
}

fn audit(binary: &Path, input: &Path) -> Job {
    Job::new(binary, "audit --json --no-config", [input])
}

impl Arguments {
    fn wants(&self, name: &str) -> bool {
        self.filter
            .as_ref()
            .is_none_or(|filter| name.contains(filter.as_str()))
    }

    fn rows(binary: &Path, work: &Path, inputs: &Inputs) -> Vec<Row> {
        let cat = |folder: &Path| Some(("cat", Job::new("cat", "", inputs::files(folder))));
        let bat = |file: &Path| Some(("bat list", peers::bat(file)));
        let plain = |name, own| Row {
            name,
            own,
            floor: cat(&inputs.big),
            peer: None,
        };
        let folder = |name, folder: &Path, peer| Row {
            name,
            own: audit(binary, folder),
            floor: cat(folder),
            peer,
        };
        vec![
            Row {
                peer: bat(&inputs.big),
                ..plain("big .blend", audit(binary, &inputs.big))
            },
            plain("big .blend, info", Job::new(binary, "info", [&inputs.big])),
            plain(
                "big .blend, get",
                Job::new(binary, "get SC.r.xsch", [&inputs.big]),
            ),
            Row {
                name: "big zstd .blend",
                own: audit(binary, &inputs.big_zstd),
                floor: Some(("zstd -t", Job::new("zstd", "-tq", [&inputs.big_zstd]))),
                peer: bat(&inputs.big_zstd),
            },
            folder(
                "maps",
                &inputs.maps,
                Some(("bsp crate", peers::bsp_crate(work, &inputs.maps))),
            ),
            Row {
                name: "maps in pk3",
                own: audit(binary, &inputs.game),
                floor: Some(("unzip -tq", peers::unzip(&inputs.game))),
                peer: None,
            },
            folder(
                "3DS",
                &inputs.studio,
                Some((
                    "lib3ds",
                    peers::in_c(work, "lib3ds", "-l3ds", &inputs.studio),
                )),
            ),
            folder(
                "Blitz3D",
                &inputs.blitz3d,
                Some((
                    "libassimp",
                    peers::in_c(work, "assimp", "-lassimp", &inputs.blitz3d),
                )),
            ),
            folder("openBVE", &inputs.openbve, None),
            Row {
                name: "small .blend, overview",
                own: Job::new(binary, "", [&inputs.small]),
                floor: None,
                peer: bat(&inputs.small),
            },
        ]
    }

    pub fn run(self) -> Result {
        let (binary, work) = (
            self.binary.clone().map_or_else(shell::release_binary, Ok)?,
            shell::target().join("bench"),
        );
        let inputs = inputs::prepare(&self, &work)?;
        println!(
            "| input | b3dump | floor | b3dump ÷ floor | peer | peer ÷ b3dump | peak memory |\n|---|--:|---|--:|---|--:|--:|"
        );
        for Row {
            name,
            own,
            floor,
            peer,
        } in Self::rows(&binary, &work, &inputs)
            .into_iter()
            .filter(|row| self.wants(row.name))
        {
            let (floor_name, floor) = floor.unzip();
            let (peer_name, peer) = peer.unzip();
            let [Some(time), floor, peer] =
                race([Some(own.clone()), floor, peer.flatten()], self.runs)
            else {
                return Err(format!("b3dump failed on {name}").into());
            };
            let named = |name: Option<&str>, time: Option<f64>| match (name, time) {
                (Some(name), Some(time)) => format!("{name} {time:.0} ms"),
                (name, _) => name
                    .map(|name| format!("{name}: absent"))
                    .unwrap_or_default(),
            };
            let (to_floor, to_peer) = (
                floor.map(|floor| format!("{:.2}", time / floor)),
                peer.map(|peer| format!("{:.1}", peer / time)),
            );
            println!(
                "| {name} | {time:.1} ms | {} | {} | {} | {} | {} |",
                named(floor_name, floor),
                to_floor.unwrap_or_default(),
                named(peer_name, peer),
                to_peer.unwrap_or_default(),
                own.peak_memory(),
            );
        }
        if self.wants("threads") {
            threads::run(&binary, &work, &inputs, self.runs)?;
        }
        if self.wants("scaling") {
            scaling::run(&binary, &work, self.runs)
        } else {
            Ok(())
        }
    }
}
