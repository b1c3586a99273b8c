//! A folder for unfinished output, which goes when it is dropped or the program is interrupted.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

#[cfg(unix)]
use crate::signals::interrupt;

/// Every scratch folder. The lock is held while the names in one change.
static FOLDERS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn lock() -> MutexGuard<'static, Vec<PathBuf>> {
    FOLDERS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The lock is never given back, so that nothing is made in the moment that the program has left.
#[cfg(unix)]
fn remove_all() {
    let folders = lock();
    for folder in folders.iter() {
        let _ = fs::remove_dir_all(folder);
    }
    std::mem::forget(folders);
}

#[derive(Debug)]
pub(crate) struct ScratchFolder {
    path: PathBuf,
}

impl ScratchFolder {
    pub(crate) fn create_in(parent: &Path) -> io::Result<Self> {
        #[cfg(unix)]
        interrupt::clean_up_with(remove_all);
        let mut folders = lock();
        let mut builder = tempfile::Builder::new();
        builder.prefix(".b3dump-").disable_cleanup(true);
        let made = builder.make_in(parent, |path| fs::create_dir(path))?;
        let path = made.path().to_owned();
        folders.push(path.clone());
        Ok(Self { path })
    }

    /// Calls `change` with the folder's path. An interrupt waits until it is done.
    pub(crate) fn change<T>(
        &self,
        change: &mut dyn FnMut(&Path) -> io::Result<T>,
    ) -> io::Result<T> {
        let _folders = lock();
        change(&self.path)
    }
}

impl Drop for ScratchFolder {
    fn drop(&mut self) {
        let mut folders = lock();
        let _ = fs::remove_dir_all(&self.path);
        folders.retain(|folder| *folder != self.path);
    }
}
