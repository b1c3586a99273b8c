//! Where each input goes in a directory that mirrors their tree.

use std::ffi::OsString;
use std::path::{self, Component, Path, PathBuf};

use b3dump_io::{Folders, Input, paths};
use foldhash::{HashMap, HashSet};

use crate::file_names::safe_name;
use crate::scenes::name_in_obj;

const NAME_FOR_STDIN: &str = "stdin";

/// Whether `-o` names a directory: one that is there, or any name with a slash at its end.
pub(crate) fn names_a_folder(output: &Path) -> bool {
    let last_byte = paths::bytes(output).last();
    output.is_dir() || last_byte.is_some_and(|byte| path::is_separator(char::from(*byte)))
}

/// Whether what was named stands for one file, as a directory never does.
pub(crate) fn is_one_file(named: &[PathBuf], inputs: &[Input]) -> bool {
    inputs.len() == 1 && !named.iter().any(|path| path.is_dir())
}

/// A path below `top` that ends in `extension` for each input. No two are the same.
///
/// `a.b3d` gives `a.glb`. If `a.3ds` is beside it, they give `a.b3d.glb` and `a.3ds.glb`.
pub(crate) fn mirrored(
    top: &Path,
    folders: &Folders,
    named: &[PathBuf],
    inputs: &[Input],
    extension: &str,
) -> Vec<PathBuf> {
    let places = places(folders, named, inputs);
    let mut uses: HashMap<String, usize> = HashMap::default();
    for place in &places {
        *uses
            .entry(key(&place.with_extension(extension)))
            .or_default() += 1;
    }

    let mut taken = HashSet::default();
    let mut last_numbers: HashMap<String, usize> = HashMap::default();
    let mut outputs = Vec::with_capacity(places.len());
    for place in &places {
        let mut output = place.with_extension(extension);
        let short_key = key(&output);
        if uses.get(&short_key) != Some(&1) {
            output = with_ending(place, &format!(".{extension}"));
        }
        while !taken.insert(key(&output)) {
            let number = last_numbers.entry(short_key.clone()).or_insert(1);
            *number += 1;
            output = with_ending(place, &format!("-{number}.{extension}"));
        }
        outputs.push(top.join(output));
    }
    outputs
}

/// Two outputs clash if a file system may take them, or the libraries of two OBJs, for one.
fn key(output: &Path) -> String {
    let folder = output.parent().unwrap_or(output).to_string_lossy();
    let name = output.file_name().unwrap_or_default().to_string_lossy();
    format!("{folder}/{}", name_in_obj(&name)).to_lowercase()
}

fn with_ending(path: &Path, ending: &str) -> PathBuf {
    let mut longer = OsString::from(path);
    longer.push(ending);
    longer.into()
}

/// The path of each input below the deepest folder that holds all that was named.
fn places(folders: &Folders, named: &[PathBuf], inputs: &[Input]) -> Vec<PathBuf> {
    let wholes: Vec<_> = inputs.iter().map(|input| whole(folders, input)).collect();
    let mut tops = Vec::new();
    for folder in named.iter().filter(|path| path.is_dir()) {
        tops.push(folders.absolute(folder));
    }
    for (input, whole) in inputs.iter().zip(&wholes) {
        match input.archive() {
            Some(archive) if !input.is_named() => tops.push(as_folder(folders, archive)),
            _ if input.is_stdin() => {}
            _ => tops.extend(whole.parent().map(Path::to_owned)),
        }
    }
    let top = common_folder(&tops);

    let mut places = Vec::with_capacity(wholes.len());
    for whole in &wholes {
        let parts = whole.strip_prefix(&top).unwrap_or(whole).components();
        let names = parts.filter(|part| matches!(part, Component::Normal(_)));
        places.push(names.collect());
    }
    places
}

/// The absolute path of an input, as if its archive were unpacked beside itself.
fn whole(folders: &Folders, input: &Input) -> PathBuf {
    if input.is_stdin() {
        return NAME_FOR_STDIN.into();
    }
    let Some((archive, member)) = input.archive().zip(input.member()) else {
        return folders.absolute(input.path());
    };
    let mut path = as_folder(folders, archive);
    let name = String::from_utf8_lossy(member.name());
    for part in name.split(['/', '\\']) {
        if !matches!(part, "" | ".") {
            path.push(safe_name(part));
        }
    }
    path
}

fn as_folder(folders: &Folders, archive: &Path) -> PathBuf {
    folders.absolute(archive).with_extension("")
}

fn common_folder(folders: &[PathBuf]) -> PathBuf {
    let mut common = folders.first().cloned().unwrap_or_default();
    for folder in folders {
        while !folder.starts_with(&common) && common.pop() {}
    }
    common
}
