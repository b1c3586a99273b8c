//! The other files that a scene's IDs are linked from. Each is opened when it is first needed.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use b3dump_core::scene::{SceneFile, SceneFiles, SharedBytes, Unevaluated};
use b3dump_core::{Dependency, DependencyKind, Lookup, Options, Span, memory};
use foldhash::{HashMap, HashSet};

use super::library::{Library, Origin};
use crate::data::paths::{location, lookup, rebase};
use crate::data::{Instance, OpenFile};

/// Libraries of one scene. A film's largest have some hundreds.
const MOST_LIBRARIES: usize = 4096;

/// Why a library gave nothing, as it is named to the user.
type Refusal = &'static str;

const MISSING: Refusal = "missing-library";
const UNREADABLE: Refusal = "unreadable-library";
const TOO_MANY: Refusal = "too-many-libraries";

/// What all IDs of a scene share.
pub(super) struct Libraries<'a> {
    files: &'a dyn SceneFiles,
    options: &'a Options<'a>,
    /// The libraries inside the file itself, by their location. Blender takes none from others.
    packed: HashMap<String, &'a [u8]>,
    /// Filled from the front. They never move, so IDs can borrow them while more are opened.
    opened: Vec<OnceLock<Box<Library>>>,
    known: Mutex<Known>,
}

#[derive(Default)]
struct Known {
    /// What each LI block led to, by the number of its file and its offset there.
    links: HashMap<(usize, usize), Result<usize, Refusal>>,
    /// What came of each file, however it was reached.
    places: HashMap<Place, Result<usize, Refusal>>,
    count: usize,
    /// Bytes that were unpacked for all of them.
    unpacked: usize,
    /// Bytes that those take as they are stored.
    stored: usize,
    failures: HashSet<Unevaluated>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Place {
    Disk(PathBuf),
    Packed(String),
}

impl<'a> Libraries<'a> {
    pub(super) fn new(
        file: &'a OpenFile<'a>,
        files: &'a dyn SceneFiles,
        options: &'a Options<'a>,
    ) -> Self {
        let mut packed = HashMap::default();
        let mut room = 0;
        for entry in file.entries_with("LI") {
            room = MOST_LIBRARIES;
            if let Some(block) = file.instance_of(entry)
                && let Some(link) = link_of(block)
                && let Some(content) = packed_content(block)
            {
                packed.entry(location(&link)).or_insert(content);
            }
        }
        Self {
            files,
            options,
            packed,
            opened: (0..room).map(|_| OnceLock::new()).collect(),
            known: Mutex::default(),
        }
    }

    /// The library that an LI block of `holder` stands for. No holder is the file itself.
    pub(super) fn open(
        &self,
        block: Instance<'_>,
        holder: Option<&Library>,
    ) -> Result<&Library, Refusal> {
        let key = (Library::number_of(holder), block.span().offset);
        let known = self.known().links.get(&key).copied();
        // The lock is not held meanwhile: a thread that waits for a walk takes on other work.
        let position = known.unwrap_or_else(|| {
            let position = self.find(block, holder);
            *self.known().links.entry(key).or_insert(position)
        })?;
        let library = self.opened.get(position).and_then(OnceLock::get);
        library.map(Box::as_ref).ok_or(TOO_MANY)
    }

    fn find(&self, block: Instance<'_>, holder: Option<&Library>) -> Result<usize, Refusal> {
        let link = link_of(block).ok_or(MISSING)?;
        let mut from_top = link.clone();
        if let Some(holder) = holder {
            rebase(&mut from_top, &holder.origin.path);
        }
        let location = location(&from_top);
        // This is how Blender would store it in the file itself.
        let path = match location.strip_prefix("./") {
            Some(relative) => format!("//{relative}"),
            None => location.clone(),
        };

        if let Some(content) = self.packed.get(&location) {
            let origin = Origin { path, file: None };
            let copy = || SharedBytes::new(memory::copy(content, "a packed library"));
            return self.load(Place::Packed(location), origin, copy);
        }
        let found = self.read(&link, holder).ok_or(MISSING)?;
        let file = Some(found.clone());
        self.load(Place::Disk(found.path), Origin { path, file }, || {
            found.bytes
        })
    }

    fn load(
        &self,
        place: Place,
        origin: Origin,
        bytes: impl FnOnce() -> SharedBytes,
    ) -> Result<usize, Refusal> {
        {
            let known = self.known();
            if let Some(position) = known.places.get(&place) {
                return *position;
            }
            // Many small files must not unpack to more than one file of their size could.
            let limit = self
                .options
                .limits
                .unpacked_with_media(known.stored, usize::MAX);
            if known.count >= MOST_LIBRARIES || known.unpacked > limit.amount() {
                return Err(TOO_MANY);
            }
        }
        let library = Library::open(bytes(), origin, self.options);

        let mut known = self.known();
        // Another thread may have been quicker.
        if let Some(position) = known.places.get(&place) {
            return *position;
        }
        let position = match library {
            Some(library) => self.keep(library, &mut known),
            None => Err(UNREADABLE),
        };
        known.places.insert(place, position);
        position
    }

    fn keep(&self, mut library: Library, known: &mut Known) -> Result<usize, Refusal> {
        let position = known.count;
        let slot = self.opened.get(position).ok_or(TOO_MANY)?;
        known.count += 1;
        known.stored += library.stored_length();
        known.unpacked += library.file().stream.length();
        if library.is_damaged() {
            known
                .failures
                .insert(Unevaluated::new("", "damaged-library"));
        }
        library.number = known.count;
        slot.get_or_init(|| Box::new(library));
        Ok(position)
    }

    /// The file that a path in `holder` leads to.
    pub(super) fn read(&self, needed: &Dependency, holder: Option<&Library>) -> Option<SceneFile> {
        let Some(origin) = holder.map(|library| &library.origin) else {
            return self.files.read(needed, None);
        };
        if let Some(file) = &origin.file {
            return self.files.read(needed, Some(file));
        }
        // The paths of a packed library count from where it once was.
        let mut needed = needed.clone();
        rebase(&mut needed, &origin.path);
        self.files.read(&needed, None)
    }

    /// Remembers that something which the scene uses could not be had.
    pub(super) fn note_failure(&self, failure: Unevaluated) {
        self.known().failures.insert(failure);
    }

    /// All that could not be had, in no order.
    pub(super) fn failures(&self) -> Vec<Unevaluated> {
        self.known().failures.iter().cloned().collect()
    }

    fn known(&self) -> MutexGuard<'_, Known> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The path in an LI block.
fn link_of(block: Instance<'_>) -> Option<Dependency> {
    let path = block.short_text("name")?.into_owned();
    let lookup = Lookup::Path(lookup(&path));
    let span = block.span_of("name");
    Some(Dependency::new(path, DependencyKind::Library, span, lookup))
}

fn packed_content(block: Instance<'_>) -> Option<&[u8]> {
    let size = usize::try_from(block.int("packedfile.size")?).ok()?;
    Some(Span::new(0, size).slice(block.bytes("packedfile.data")?))
}
