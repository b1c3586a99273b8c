//! Decoded images, shared by the pictures of a run.

use std::hash::BuildHasher;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use b3dump_core::scene::{Texture, TextureSource};
use b3dump_core::{Arrange, Limits};
use foldhash::HashMap;
use foldhash::quality::RandomState;

use super::mipmap::Mipmap;
use crate::images::Reason;
use crate::images::decoding::decode;

const DEFAULT_CAPACITY: usize = 256 << 20;
/// Bytes that an entry takes besides its image.
const ENTRY_SIZE: usize = 512;

pub(super) type Decoded = Result<Arc<Mipmap>, Reason>;

/// The decoded images that the pictures of a run share, from any number of threads.
///
/// An image is kept only as large as a picture needs it. When the cache is full, those that were
/// not used for longest make room.
#[derive(Debug)]
pub struct ImageCache {
    pub(super) limits: Limits,
    capacity: usize,
    hasher: RandomState,
    state: Mutex<State>,
}

#[derive(Debug, Default)]
struct State {
    entries: HashMap<Key, Entry>,
    size: usize,
    uses: u64,
    decoded: usize,
}

#[derive(Debug, Default)]
struct Entry {
    /// Whoever comes while the image is being decoded waits here, rather than for the whole cache.
    image: Arc<OnceLock<Decoded>>,
    size: usize,
    last_use: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Key {
    source: Source,
    length: usize,
    transparent_color: Option<[u8; 3]>,
    most_texels: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Source {
    Path(PathBuf),
    Hash(u64),
}

impl ImageCache {
    /// An empty cache of 256 MiB, which decodes images up to [`Limits::image_pixels`].
    pub fn new(limits: &Limits) -> Self {
        Self::with_capacity(limits, DEFAULT_CAPACITY)
    }

    /// Like [`Self::new`], for a cache of so many `bytes`.
    pub fn with_capacity(limits: &Limits, bytes: usize) -> Self {
        Self {
            limits: *limits,
            capacity: bytes,
            hasher: RandomState::default(),
            state: Mutex::default(),
        }
    }

    /// How many times an image file was decoded so far.
    pub fn decoded(&self) -> usize {
        self.state().decoded
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn get(&self, texture: &Texture, most_texels: usize) -> Decoded {
        let make = || {
            let image = decode(&texture.source, &self.limits)?;
            Ok(Arc::new(Mipmap::new(
                image,
                texture.transparent_color,
                most_texels,
            )))
        };
        // Pixels that are no file belong to one scene.
        let Some(bytes) = texture.source.file_bytes() else {
            return make();
        };
        let key = Key {
            source: match &texture.source {
                TextureSource::File(file) => Source::Path(file.path.clone()),
                _ => Source::Hash(self.hasher.hash_one(bytes)),
            },
            length: bytes.len(),
            transparent_color: texture.transparent_color,
            most_texels,
        };
        let slot = self.state().slot(&key);
        let decoded = slot.get_or_init(|| {
            let decoded = make();
            let size = decoded.as_ref().map_or(0, |image| image.size_in_bytes());
            self.state().record(&key, ENTRY_SIZE + size, self.capacity);
            decoded
        });
        decoded.clone()
    }
}

impl State {
    fn slot(&mut self, key: &Key) -> Arc<OnceLock<Decoded>> {
        self.uses += 1;
        let entry = self.entries.entry(key.clone()).or_default();
        entry.last_use = self.uses;
        Arc::clone(&entry.image)
    }

    fn record(&mut self, key: &Key, size: usize, capacity: usize) {
        self.decoded += 1;
        if let Some(entry) = self.entries.get_mut(key) {
            entry.size += size;
            self.size += size;
        }
        if self.size > capacity {
            // Making room for many at once keeps the sorting rare.
            self.shrink_to(capacity / 4 * 3);
        }
    }

    fn shrink_to(&mut self, size: usize) {
        let mut entries: Vec<_> = self.entries.drain().collect();
        entries.arrange_by_key(|(_, entry)| entry.last_use);
        for (key, entry) in entries {
            let is_being_decoded = entry.size == 0;
            if self.size > size && !is_being_decoded {
                self.size -= entry.size;
            } else {
                self.entries.insert(key, entry);
            }
        }
    }
}
