//! Looking beside a cut file for one that can lend its SDNA.

use std::fs;
use std::path::{Path, PathBuf};

use b3dump_blend::rescue::{Account, Donor, Id, Remains};
use b3dump_io::{Contents, Input};

use crate::context::Context;

pub(super) struct Found {
    pub(super) path: PathBuf,
    pub(super) donor: Donor,
}

/// An earlier save, with the IDs that it has and the rescue lacks.
pub(super) struct Backup {
    pub(super) path: PathBuf,
    pub(super) ids: Vec<Id>,
}

/// A name that Blender gives a save: `a.blend`, the older `a.blend1`, or the unfinished `a.blend@`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Save {
    stem: PathBuf,
    /// How many saves came after it.
    age: u32,
}

impl Save {
    fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        let age = match extension.strip_prefix("blend")? {
            "" | "@" => 0,
            number => number.parse().ok()?,
        };
        let stem = path.file_stem()?.into();
        Some(Self { stem, age })
    }
}

/// The other saves in the input's folder, by name and then from the newest.
fn neighbours(input: &Input) -> Vec<(Save, PathBuf)> {
    let mut saves = Vec::new();
    if input.is_stdin() || input.archive().is_some() {
        return saves;
    }
    let folder = input.path().parent().unwrap_or(Path::new(""));
    let Ok(entries) = fs::read_dir(Path::new(".").join(folder)) else {
        return saves;
    };
    for entry in entries.flatten() {
        let name = entry.file_name();
        let path = folder.join(&name);
        if input.path().file_name() != Some(&name)
            && let Some(save) = Save::of(&path)
            && path.is_file()
        {
            saves.push((save, path));
        }
    }
    saves.sort();
    saves
}

/// The other saves of the same name, from the newest.
pub(super) fn backups(input: &Input) -> Vec<PathBuf> {
    let own_stem = input.path().file_stem().map(Path::new);
    let mut saves = neighbours(input);
    saves.retain(|(save, _)| Some(&*save.stem) == own_stem);
    saves.into_iter().map(|(_, path)| path).collect()
}

/// The first of the backups, and then of the other neighbours, that fits. Or else what to do.
pub(super) fn search(
    context: &Context,
    input: &Input,
    remains: &Remains<'_>,
    backups: &[PathBuf],
) -> Result<Found, String> {
    let others = neighbours(input).into_iter().map(|(_, path)| path);
    let others = others.filter(|path| !backups.contains(path));
    let mut first_misfit = None;
    for path in backups.iter().cloned().chain(others) {
        let Some(donor) = read(context, &path, |stored| remains.has_layout_of(stored)) else {
            continue;
        };
        match remains.check(&donor) {
            Ok(()) => return Ok(Found { path, donor }),
            Err(reason) => {
                _ = first_misfit.get_or_insert(format!(" ({}: {reason})", path.display()))
            }
        }
    }
    Err(format!(
        "its SDNA is lost, and no .blend beside it has one that fits{}; \
         save any file with {}, and name that with --sdna-from",
        first_misfit.unwrap_or_default(),
        remains.written_by()
    ))
}

/// What the newest backup that can be read has, and the rescue lacks.
pub(super) fn compare(
    context: &Context,
    backups: &[PathBuf],
    used: Option<&Found>,
    account: &Account,
) -> Option<Backup> {
    if account.has_every_id {
        return None;
    }
    backups.iter().find_map(|path| {
        let ids = match used {
            Some(found) if found.path == *path => found.donor.ids_not_in(account),
            _ => read(context, path, |_| true)?.ids_not_in(account),
        };
        let path = path.clone();
        Some(Backup { path, ids })
    })
}

/// Nobody named this file, so whatever is wrong with it only rules it out.
fn read(context: &Context, path: &Path, is_wanted: impl Fn(&[u8]) -> bool) -> Option<Donor> {
    let contents = Contents::open(path, context.examiner.io).ok()?;
    if !is_wanted(&contents) {
        return None;
    }
    let mut options = context.examiner.options;
    options.release_pages = Some(b3dump_io::release_pages);
    let donor = Donor::read(&contents, &options).ok()?;
    (!contents.has_changed()).then_some(donor)
}
