//! The files that are timed: copies of real ones where they are given, and built ones otherwise.

use std::fs;
use std::path::{Path, PathBuf};

use b3dump_io::{Archive, paths};
use b3dump_testdata::{blend, blitz3d, bsp, openbve, pack, studio};

use super::Arguments;
use crate::shell::{self, Result};

const MB: usize = 1_000_000;

pub struct Inputs {
    pub big: PathBuf,
    pub big_zstd: PathBuf,
    pub small: PathBuf,
    pub game: PathBuf,
    pub maps: PathBuf,
    pub studio: PathBuf,
    pub blitz3d: PathBuf,
    pub openbve: PathBuf,
}

/// Every file at or under `path`, sorted.
pub fn files(path: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(path) else {
        return vec![path.to_owned()];
    };
    let mut all: Vec<_> = entries
        .flatten()
        .flat_map(|entry| files(&entry.path()))
        .collect();
    all.sort();
    all
}

/// `folder`, which `fill` makes unless an earlier run has.
pub fn once(folder: PathBuf, fill: impl FnOnce(&Path) -> Result) -> Result<PathBuf> {
    if !folder.exists() {
        let partial = folder.with_extension("partial");
        fill(&partial)?;
        fs::rename(partial, &folder)?;
    }
    Ok(folder)
}

/// Copies of `samples` in turn, a hundred to a folder, until there are `count` or they add up to `size`.
fn copies(folder: &Path, samples: &[(String, Vec<u8>)], count: usize, size: usize) -> Result {
    let mut written = 0;
    for (index, (extension, bytes)) in samples.iter().cycle().take(count).enumerate() {
        shell::write(
            &folder.join(format!("{}/{index}.{extension}", index / 100)),
            bytes,
        )?;
        written += bytes.len();
        if written >= size {
            break;
        }
    }
    Ok(())
}

/// The files of `corpus` that `is_sample` takes, or `built` if there is no corpus.
fn samples(
    corpus: Option<&Path>,
    is_sample: impl Fn(&str, &[u8]) -> bool,
    built: (&str, Vec<u8>),
) -> Result<Vec<(String, Vec<u8>)>> {
    let Some(corpus) = corpus else {
        return Ok(vec![(built.0.into(), built.1)]);
    };
    let read = files(corpus).into_iter().filter_map(|path| {
        Some((
            path.extension()?.to_str()?.to_lowercase(),
            fs::read(&path).ok()?,
        ))
    });
    let samples: Vec<_> = read
        .filter(|(extension, bytes)| is_sample(extension, bytes))
        .collect();
    if samples.is_empty() {
        Err(format!("{} has no .{} files", corpus.display(), built.0).into())
    } else {
        Ok(samples)
    }
}

fn unpack_maps(game: &Path, folder: &Path) -> Result {
    for path in files(game)
        .iter()
        .filter(|path| paths::has_extension(path, "pk3"))
    {
        let bytes = fs::read(path)?;
        let members = Archive::list(&bytes, &Default::default())
            .map(|archive| archive.members)
            .unwrap_or_default();
        for (index, member) in members
            .iter()
            .enumerate()
            .filter(|(_, member)| member.name().ends_with(b".bsp"))
        {
            let name = format!(
                "{}-{index}.bsp",
                path.file_stem().unwrap_or_default().display()
            );
            member.read(&bytes, |map, _| shell::write(&folder.join(name), map))??;
        }
    }
    Ok(())
}

pub fn prepare(arguments: &Arguments, work: &Path) -> Result<Inputs> {
    let corpus = arguments.corpus.as_deref();
    let place = |name: &str, is_real: bool| {
        work.join(format!("{name}-{}", if is_real { "real" } else { "built" }))
    };
    let given_or = |given: &Option<PathBuf>, name, fill: fn(&Path) -> Result| {
        given
            .clone()
            .map_or_else(|| once(place(name, false), fill), Ok)
    };
    let scenes = given_or(&arguments.scenes, "scenes", |folder| {
        let scene = blend::sized(250_000);
        shell::write(
            &folder.join("big_zstd.blend"),
            pack::zstd(&scene, 1 << 20, true),
        )?;
        shell::write(&folder.join("big.blend"), scene)
    })?;
    let game = given_or(&arguments.game, "game", |folder| {
        let maps =
            ["maps/a.bsp", "maps/b.bsp", "maps/c.bsp"].map(|name| (name, bsp::sized(12_000)));
        let archive = pack::zip(
            &[bsp::game_files(), maps.into()].concat(),
            pack::Method::Deflated,
        );
        (0..10)
            .try_for_each(|index| shell::write(&folder.join(format!("pak{index}.pk3")), &archive))
    })?;
    let copied = |name,
                  is_sample: fn(&str, &[u8]) -> bool,
                  built: fn() -> (&'static str, Vec<u8>),
                  count,
                  size| {
        once(place(name, corpus.is_some()), |folder| {
            copies(folder, &samples(corpus, is_sample, built())?, count, size)
        })
    };
    // Real objects of 400 bytes and up average the 6 kB that the row is meant to have.
    let is_object = |extension: &str, bytes: &[u8]| {
        extension == "csv"
            && bytes.len() >= 700
            && bytes.windows(11).any(|word| word == b"MeshBuilder")
    };
    let is_small = |extension: &str, bytes: &[u8]| {
        extension == "blend" && bytes.starts_with(b"BLENDER") && bytes.len().abs_diff(MB / 2) < 1000
    };
    Ok(Inputs {
        big: scenes.join("big.blend"),
        big_zstd: scenes.join("big_zstd.blend"),
        small: copied("small", is_small, || ("blend", blend::sized(1200)), 1, 0)?.join("0/0.blend"),
        maps: once(place("maps", arguments.game.is_some()), |folder| {
            unpack_maps(&game, folder)
        })?,
        game,
        studio: copied(
            "3ds",
            |extension, _| extension == "3ds",
            || ("3ds", studio::sized(150)),
            usize::MAX,
            55 * MB,
        )?,
        blitz3d: copied(
            "blitz3d",
            |_, bytes| bytes.starts_with(b"BB3D"),
            || ("b3d", blitz3d::sized(400)),
            usize::MAX,
            80 * MB,
        )?,
        openbve: copied(
            "openbve",
            is_object,
            || ("csv", openbve::sized(20, 0).into()),
            5000,
            usize::MAX,
        )?,
    })
}
