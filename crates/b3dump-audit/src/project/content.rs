//! Whether a file that is there is what it is needed as.

use std::ffi::OsString;
use std::path::Path;

use b3dump_core::{DependencyKind, Lookup};
use b3dump_io::{Folders, Memo, Obstacle, paths};
use b3dump_media::{Content, FIRST_BYTES, Stub};

use super::blame::Blame;
use super::loaders::Loaders;
use super::user::User;
use crate::record::{FindingRecord, Record};
use crate::resolve::Resolved;
use crate::rules::dependencies::UNUSABLE_FILE;

/// A file with such a name is meant to be a picture, and not a movie or a list of pictures.
const IMAGE_EXTENSIONS: [&str; 12] = [
    "bmp", "dds", "exr", "gif", "hdr", "jpeg", "jpg", "png", "tga", "tif", "tiff", "webp",
];
const SOUND_EXTENSIONS: [&str; 5] = ["flac", "mp3", "ogg", "opus", "wav"];

/// What the first bytes of a file tell.
struct Probe {
    size: usize,
    content: Content,
}

/// What each needed file really is. Each is opened once.
#[derive(Default)]
pub(super) struct Contents {
    /// An error is why the system would not give the bytes.
    by_absolute_path: Memo<OsString, Result<Probe, String>>,
    loaders: Loaders,
}

impl Contents {
    /// Blames each file of `resolved`, a dependency of `user`, that its program can't use.
    pub(super) fn check(
        &self,
        folders: &Folders,
        user: User<'_>,
        resolved: &Resolved<'_>,
        blame: &Blame,
    ) {
        // A stored path that is optional is one that the program may never open.
        if resolved.dependency.optional && matches!(resolved.dependency.lookup, Lookup::Path(_)) {
            return;
        }
        let kind = resolved.dependency.kind;
        for file in resolved.found.loaded_files() {
            // A game's own loader knows best. Without one, the general check holds.
            if let Lookup::Game(lookup) = &resolved.dependency.lookup
                && let Ok(fault) = self.loaders.open(folders, user, lookup, file)
            {
                if let Some((rule, message)) = fault {
                    let name = file.file_name().unwrap_or_default().display();
                    let message = format!("`{name}`: {message}");
                    let finding = FindingRecord::new(rule, None, None, message);
                    blame.add_findings(file, kind.name(), vec![finding], user);
                }
                continue;
            }
            let probe = self
                .by_absolute_path
                .get(folders.absolute(file).into(), || probe(folders, file));
            let (size, reason) = match &*probe {
                Err(refusal) => (None, format!("it can't be read: {refusal}")),
                Ok(probe) => match fault(&probe.content, kind, file) {
                    Some(reason) => (Some(probe.size), reason),
                    None => continue,
                },
            };
            let record = Record::of_unusable(&blame.shown(file), size, &UNUSABLE_FILE, reason);
            blame.add_for(record, user);
        }
    }
}

fn probe(folders: &Folders, file: &Path) -> Result<Probe, String> {
    match folders.start(file, FIRST_BYTES) {
        Ok(start) => Ok(Probe {
            size: usize::try_from(start.size).unwrap_or(usize::MAX),
            content: b3dump_media::identify(&start.bytes, start.size),
        }),
        Err(
            Obstacle::Unreadable(reason)
            | Obstacle::Unsupported(reason)
            | Obstacle::TooLarge(reason),
        ) => Err(reason),
        Err(Obstacle::DamagedArchive { damage, .. }) => Err(damage.message),
        Err(_) => Err("a symbolic link that leads round in a loop".into()),
    }
}

/// Why `content` is of no use as a file of this `kind`. What we don't know gets the benefit of the
/// doubt: programs load more formats than we can tell.
fn fault(content: &Content, kind: DependencyKind, file: &Path) -> Option<String> {
    let is_called = |extensions: &[&str]| {
        let mut extensions = extensions.iter();
        extensions.any(|extension| paths::has_extension(file, extension))
    };
    // Code may be empty or a web page, and plain data may start with zeros.
    let has_magic = !matches!(
        kind,
        DependencyKind::Script | DependencyKind::Cache | DependencyKind::Other
    );
    let is_wrong = match content {
        Content::Stub(Stub::LfsPointer) => {
            return Some(format!("it is {content}; run `git lfs pull`"));
        }
        Content::Stub(Stub::Empty | Stub::WebPage) => has_magic || kind == DependencyKind::Cache,
        Content::Stub(Stub::Zeros) => has_magic,
        Content::Stub(_) => true,
        Content::Image(image) => image.is_cut || is_called(&SOUND_EXTENSIONS),
        Content::Sound(_) => is_called(&IMAGE_EXTENSIONS),
        Content::Text => is_called(&IMAGE_EXTENSIONS) || is_called(&SOUND_EXTENSIONS),
        Content::Other(_) => is_called(&IMAGE_EXTENSIONS),
        _ => false,
    };
    is_wrong.then(|| format!("it is {content}"))
}
