//! The pairs of `.blend` files that `diff` is timed on.

use std::path::{Path, PathBuf};

use b3dump_testdata::blend::{crowd, weighted};

use super::inputs::fill_once;
use crate::shell::{self, Result};

const OBJECTS: usize = 14_000;
const VERTICES: usize = 2_000_000;
const ADDRESS: i64 = 1 << 20;
const OTHER_ADDRESS: i64 = 1 << 30;

/// Two files to compare.
pub struct Pair {
    /// That of its row in the table.
    pub name: &'static str,
    /// The old one and the new one, in the folder of scenes.
    file_names: [&'static str; 2],
    /// Makes the files that stand in when those are not there.
    build: fn() -> [Vec<u8>; 2],
}

pub const PAIRS: [Pair; 3] = [
    Pair {
        name: "diff, one object moved",
        file_names: ["big.blend", "moved.blend"],
        build: || [0.0, 2.5].map(|x| crowd(OBJECTS, ADDRESS, x)),
    },
    Pair {
        name: "diff, saved again by 3.4",
        file_names: ["big34.blend", "resaved34.blend"],
        build: || [ADDRESS, OTHER_ADDRESS].map(|address| crowd(OBJECTS, address, 0.0)),
    },
    Pair {
        name: "diff, one weight changed",
        file_names: ["terrain.blend", "weighted.blend"],
        build: || [1.0, 0.5].map(|weight| weighted(VERTICES, weight)),
    },
];

impl Pair {
    /// The two files in `scenes`, if both are there.
    pub fn real(&self, scenes: &Path) -> Option<[PathBuf; 2]> {
        let files = self.file_names.map(|name| scenes.join(name));
        files.iter().all(|file| file.exists()).then_some(files)
    }

    /// The two that stand in, which are made in `work` unless an earlier run has.
    pub fn built(&self, work: &Path) -> Result<[PathBuf; 2]> {
        let [_, new_name] = self.file_names;
        let stem = new_name.trim_end_matches(".blend");
        let folder = fill_once(work.join(format!("{stem}-built")), |folder| {
            for (name, bytes) in self.file_names.into_iter().zip((self.build)()) {
                shell::write(&folder.join(name), bytes)?;
            }
            Ok(())
        })?;
        Ok(self.file_names.map(|name| folder.join(name)))
    }
}
