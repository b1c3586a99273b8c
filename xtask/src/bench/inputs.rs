//! The files that are timed: copies of real ones where they are given, and built ones otherwise.

use std::fs;
use std::path::{Path, PathBuf};

use b3dump_io::{Archive, paths};
use b3dump_testdata::{blend, blitz3d, bsp, openbve, pack, studio};

use crate::shell::{self, Result};

const MB: usize = 1_000_000;
const FILES_PER_FOLDER: usize = 100;

/// As much as Blender puts in one zstd frame.
const FRAME_SIZE: usize = 1 << 20;

#[derive(clap::Args)]
pub struct RealFiles {
    /// A folder with big.blend, big_zstd.blend and the pairs to diff, as Blender saved them;
    /// without it, built ones stand in
    #[arg(long, value_name = "DIR")]
    pub scenes: Option<PathBuf>,
    /// A folder of real files to make copies of; without it, built ones stand in
    #[arg(long, value_name = "DIR")]
    corpus: Option<PathBuf>,
    /// A Quake 3 game folder, such as OpenArena's baseoa; without it, a built one stands in
    #[arg(long, value_name = "DIR")]
    game: Option<PathBuf>,
}

/// Three `.blend` files, and five folders.
pub struct Inputs {
    pub big: PathBuf,
    pub big_zstd: PathBuf,
    pub small: PathBuf,
    /// pk3 archives.
    pub game: PathBuf,
    /// The maps of those archives, unpacked.
    pub maps: PathBuf,
    pub studio: PathBuf,
    pub blitz3d: PathBuf,
    pub openbve: PathBuf,
}

/// Makes in `work` whatever inputs an earlier run has not.
pub fn prepare(real: &RealFiles, work: &Path) -> Result<Inputs> {
    let scenes = match &real.scenes {
        Some(scenes) => scenes.clone(),
        None => fill_once(work.join("scenes-built"), build_scenes)?,
    };
    let game = match &real.game {
        Some(game) => game.clone(),
        None => fill_once(work.join("game-built"), build_game)?,
    };
    let maps = folder_for(work, "maps", real.game.is_some());
    let maps = fill_once(maps, |folder| unpack_maps(&game, folder))?;
    let corpus = real.corpus.as_deref();
    Ok(Inputs {
        big: scenes.join("big.blend"),
        big_zstd: scenes.join("big_zstd.blend"),
        small: SMALL_SCENE.prepare(corpus, work)?.join("0/0.blend"),
        game,
        maps,
        studio: STUDIO.prepare(corpus, work)?,
        blitz3d: BLITZ3D.prepare(corpus, work)?,
        openbve: OPENBVE.prepare(corpus, work)?,
    })
}

/// Every file at or under `path`, sorted.
pub fn files(path: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(path) else {
        return vec![path.to_owned()];
    };
    let mut all = Vec::new();
    for entry in entries.flatten() {
        all.extend(files(&entry.path()));
    }
    all.sort();
    all
}

/// `folder`, which `fill` makes unless an earlier run has.
pub fn fill_once(folder: PathBuf, fill: impl FnOnce(&Path) -> Result) -> Result<PathBuf> {
    if !folder.exists() {
        // A run that is interrupted must not leave a folder that looks complete.
        let partial = folder.with_extension("partial");
        fill(&partial)?;
        fs::rename(partial, &folder)?;
    }
    Ok(folder)
}

/// Real and built inputs are kept apart, so that one never stands in for the other.
fn folder_for(work: &Path, name: &str, is_real: bool) -> PathBuf {
    let origin = if is_real { "real" } else { "built" };
    work.join(format!("{name}-{origin}"))
}

fn build_scenes(folder: &Path) -> Result {
    let scene = blend::sized(250_000);
    let packed = pack::zstd(&scene, FRAME_SIZE, true);
    shell::write(&folder.join("big_zstd.blend"), packed)?;
    shell::write(&folder.join("big.blend"), scene)
}

fn build_game(folder: &Path) -> Result {
    const ARCHIVES: usize = 10;
    let mut members = bsp::game_files();
    for name in ["maps/a.bsp", "maps/b.bsp", "maps/c.bsp"] {
        members.push((name, bsp::sized(12_000)));
    }
    let archive = pack::zip(&members, pack::Method::Deflated);
    for index in 0..ARCHIVES {
        shell::write(&folder.join(format!("pak{index}.pk3")), &archive)?;
    }
    Ok(())
}

fn unpack_maps(game: &Path, folder: &Path) -> Result {
    for path in files(game) {
        if !paths::has_extension(&path, "pk3") {
            continue;
        }
        let bytes = fs::read(&path)?;
        let Some(archive) = Archive::list(&bytes, &Default::default()) else {
            continue;
        };
        let stem = path.file_stem().unwrap_or_default().display();
        for (index, member) in archive.members.iter().enumerate() {
            if member.name().ends_with(b".bsp") {
                let unpacked = folder.join(format!("{stem}-{index}.bsp"));
                member.read(&bytes, |map, _| shell::write(&unpacked, map))??;
            }
        }
    }
    Ok(())
}

/// A file to make copies of.
struct Sample {
    extension: String,
    bytes: Vec<u8>,
}

/// When there are enough copies.
#[derive(Clone, Copy)]
enum Amount {
    Files(usize),
    Bytes(usize),
}

/// A folder full of copies of one kind of file.
struct Copies {
    name: &'static str,
    amount: Amount,
    /// Whether a file of the corpus is of this kind.
    takes: fn(&Sample) -> bool,
    /// The smallest of those are left out until the rest average this many bytes.
    least_average: usize,
    /// Makes the file that stands in when there is no corpus.
    build: fn() -> Vec<u8>,
    built_extension: &'static str,
}

const SMALL_SCENE: Copies = Copies {
    name: "small",
    amount: Amount::Files(1),
    takes: is_small_scene,
    least_average: 0,
    build: || blend::sized(1200),
    built_extension: "blend",
};

const STUDIO: Copies = Copies {
    name: "3ds",
    amount: Amount::Bytes(55 * MB),
    takes: |sample| sample.extension == "3ds",
    least_average: 0,
    build: || studio::sized(150),
    built_extension: "3ds",
};

const BLITZ3D: Copies = Copies {
    name: "blitz3d",
    amount: Amount::Bytes(80 * MB),
    takes: |sample| sample.bytes.starts_with(b"BB3D"),
    least_average: 0,
    build: || blitz3d::sized(400),
    built_extension: "b3d",
};

/// As many objects as a few real trains have, and as large.
const OPENBVE: Copies = Copies {
    name: "train-objects",
    amount: Amount::Files(1950),
    takes: is_text_object,
    least_average: 10_000,
    build: || openbve::sized(34, 0).into(),
    built_extension: "csv",
};

/// An uncompressed `.blend` of half a megabyte.
fn is_small_scene(sample: &Sample) -> bool {
    const TOLERANCE: usize = 1000;
    sample.extension == "blend"
        && sample.bytes.starts_with(b"BLENDER")
        && sample.bytes.len().abs_diff(MB / 2) < TOLERANCE
}

fn is_text_object(sample: &Sample) -> bool {
    const COMMAND: &[u8] = b"MeshBuilder";
    let mut words = sample.bytes.windows(COMMAND.len());
    matches!(&*sample.extension, "csv" | "b3d") && words.any(|word| word == COMMAND)
}

/// Leaves out the smallest `samples` until the rest average `least` bytes, or none is left.
fn raise_average(samples: &mut Vec<Sample>, least: usize) {
    let size = |sample: &Sample| sample.bytes.len();
    while samples.iter().map(size).sum::<usize>() < least * samples.len() {
        let smallest = samples.iter().map(size).min();
        samples.retain(|sample| Some(size(sample)) != smallest);
    }
}

impl Copies {
    /// The folder, filled.
    fn prepare(&self, corpus: Option<&Path>, work: &Path) -> Result<PathBuf> {
        let folder = folder_for(work, self.name, corpus.is_some());
        fill_once(folder, |folder| self.write(folder, &self.samples(corpus)?))
    }

    fn samples(&self, corpus: Option<&Path>) -> Result<Vec<Sample>> {
        let Some(corpus) = corpus else {
            let built = Sample {
                extension: self.built_extension.into(),
                bytes: (self.build)(),
            };
            return Ok(vec![built]);
        };
        let mut samples = Vec::new();
        for path in files(corpus) {
            if let Some(sample) = read_sample(&path)
                && (self.takes)(&sample)
            {
                samples.push(sample);
            }
        }
        raise_average(&mut samples, self.least_average);
        if samples.is_empty() {
            let extension = self.built_extension;
            let corpus = corpus.display();
            return Err(format!("{corpus} has no .{extension} files of the size wanted").into());
        }
        Ok(samples)
    }

    /// Writes the samples in turn until there are enough.
    fn write(&self, folder: &Path, samples: &[Sample]) -> Result {
        let mut written = 0;
        for (index, sample) in samples.iter().cycle().enumerate() {
            let is_enough = match self.amount {
                Amount::Files(count) => index >= count,
                Amount::Bytes(size) => written >= size,
            };
            if is_enough {
                break;
            }
            let name = format!("{}/{index}.{}", index / FILES_PER_FOLDER, sample.extension);
            shell::write(&folder.join(name), &sample.bytes)?;
            written += sample.bytes.len();
        }
        Ok(())
    }
}

fn read_sample(path: &Path) -> Option<Sample> {
    Some(Sample {
        extension: path.extension()?.to_str()?.to_lowercase(),
        bytes: fs::read(path).ok()?,
    })
}
