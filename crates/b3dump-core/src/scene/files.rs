//! How a scene gets its libraries, textures and shaders, since a format opens nothing itself.

use std::fmt;
use std::ops::Deref;
use std::path::PathBuf;
use std::sync::Arc;

use crate::dependency::Dependency;

/// Finds what a scene needs, where the owning program would.
pub trait SceneFiles: Sync {
    /// The file that `needed` leads to. `named_by` is the file that holds the path, such as a
    /// library, if that is not the document itself.
    fn read(&self, needed: &Dependency, named_by: Option<&SceneFile>) -> Option<SceneFile>;

    /// The text that a game's scripts define `needed` with, from its name to its end.
    fn definition(&self, _needed: &Dependency) -> Option<Vec<u8>> {
        None
    }

    /// A hint that much of `bytes` has been used for the last time, so that pages which are mapped
    /// from a file can be given back. The bytes must stay as they are.
    fn release(&self, _bytes: &[u8]) {}
}

/// Finds nothing, for a scene of only what the file itself holds.
#[derive(Clone, Copy, Debug)]
pub struct NoFiles;

impl SceneFiles for NoFiles {
    fn read(&self, _: &Dependency, _: Option<&SceneFile>) -> Option<SceneFile> {
        None
    }
}

/// A file that was found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SceneFile {
    /// Where it is. One file has one path, however it was reached.
    pub path: PathBuf,
    /// What it holds.
    pub bytes: SharedBytes,
}

impl SceneFile {
    /// The file at `path`.
    pub fn new(path: impl Into<PathBuf>, bytes: SharedBytes) -> Self {
        Self {
            path: path.into(),
            bytes,
        }
    }
}

/// Bytes that are cheap to clone, whoever owns them.
#[derive(Clone)]
pub struct SharedBytes(Arc<dyn AsRef<[u8]> + Send + Sync>);

impl SharedBytes {
    /// Takes over `owner`, which may be a `Vec<u8>` or a mapping.
    pub fn new(owner: impl AsRef<[u8]> + Send + Sync + 'static) -> Self {
        Self(Arc::new(owner))
    }
}

impl Deref for SharedBytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        (*self.0).as_ref()
    }
}

impl fmt::Debug for SharedBytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} bytes", self.len())
    }
}
