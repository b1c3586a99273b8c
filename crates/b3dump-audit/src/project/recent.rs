//! The files that scenes needed last. Neighbours in a tree share most of their textures.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use b3dump_core::scene::{SceneFile, SharedBytes};
use b3dump_core::{Limits, memory};
use b3dump_io::{Folders, IoMode, Loaded, Obstacle};
use foldhash::HashMap;

/// Bytes that are kept for later scenes.
const KEPT_BYTES: usize = 128 << 20;
/// What a mapped file counts as at least, since each keeps one of the process's few handles.
const LEAST_COST_OF_MAPPING: usize = KEPT_BYTES / 64;

/// Threads that want the same file wait for the one that reads it.
type Slot = Arc<OnceLock<Option<SharedBytes>>>;

#[derive(Default)]
pub(super) struct RecentFiles(Mutex<Kept>);

#[derive(Default)]
struct Kept {
    by_absolute_path: HashMap<PathBuf, Slot>,
    /// Each file with its cost, the oldest first.
    order: VecDeque<(PathBuf, usize)>,
    cost: usize,
}

impl RecentFiles {
    /// The regular file or the member of an archive at `path`, if all of it can be read.
    pub(super) fn get(
        &self,
        folders: &Folders,
        path: &Path,
        mode: IoMode,
        limits: &Limits,
    ) -> Option<SceneFile> {
        let path = folders.absolute(path);
        let slot = self.kept().slot(&path);
        let bytes = slot.get_or_init(|| {
            let bytes = read(folders, &path, mode, limits);
            let mut cost = bytes.as_ref().map_or(0, |bytes| bytes.len());
            if mode != IoMode::Read {
                cost = cost.max(LEAST_COST_OF_MAPPING);
            }
            self.kept().count(&path, cost);
            bytes
        });
        Some(SceneFile::new(path, bytes.clone()?))
    }

    fn kept(&self) -> MutexGuard<'_, Kept> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Kept {
    fn slot(&mut self, path: &Path) -> Slot {
        Arc::clone(self.by_absolute_path.entry(path.to_owned()).or_default())
    }

    /// Notes that `path` was read, and forgets older files to make room for it.
    fn count(&mut self, path: &Path, cost: usize) {
        self.cost += cost;
        while self.cost > KEPT_BYTES
            && let Some((oldest, cost)) = self.order.pop_front()
        {
            self.by_absolute_path.remove(&oldest);
            self.cost -= cost;
        }
        self.order.push_back((path.to_owned(), cost));
    }
}

fn read(folders: &Folders, path: &Path, mode: IoMode, limits: &Limits) -> Option<SharedBytes> {
    let input = folders.input(path);
    let mut size = input.memory();
    // An archive has put its members under the limits already.
    if input.member().is_none() {
        let metadata = std::fs::metadata(path).ok()?;
        let mut largest = limits.unpacked_size;
        if mode == IoMode::Read {
            largest = largest.min(Limits::FLAT_FILE as u64);
        }
        if !metadata.is_file() || metadata.len() > largest {
            return None;
        }
        size = usize::try_from(metadata.len()).ok()?;
    }
    let loaded = input.load(mode);
    if matches!(loaded, Err(Obstacle::TooLarge(_))) {
        // The scene must not go on as if the file were missing.
        memory::claim(size, "a file that the scene needs");
    }
    let loaded = loaded.ok()?;
    let is_whole = loaded.damage().is_none() && !loaded.has_changed();
    is_whole.then(|| SharedBytes::new(Whole(loaded)))
}

struct Whole(Loaded);

impl AsRef<[u8]> for Whole {
    fn as_ref(&self) -> &[u8] {
        self.0.bytes()
    }
}
