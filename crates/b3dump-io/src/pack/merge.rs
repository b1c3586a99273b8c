//! Moving a finished pack into a folder that exists.
//!
//! That takes many moves. All are planned before the first is made, and if one fails, those before
//! it are undone.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

struct Move {
    from: PathBuf,
    to: PathBuf,
}

/// Moves what is in `pack` into `destination`. Files that are in the way go to `attic`, and are
/// an error if there is none.
pub(super) fn merge(pack: &Path, destination: &Path, attic: Option<&Path>) -> io::Result<()> {
    let moves = plan(pack, destination, attic)?;
    for (done, step) in moves.iter().enumerate() {
        if let Err(error) = fs::rename(&step.from, &step.to) {
            for made in moves.iter().take(done).rev() {
                // The first error is the one to report.
                let _ = fs::rename(&made.to, &made.from);
            }
            return Err(error);
        }
    }
    Ok(())
}

fn plan(pack: &Path, destination: &Path, attic: Option<&Path>) -> io::Result<Vec<Move>> {
    let mut moves = Vec::new();
    let mut shared_folders = vec![PathBuf::new()];
    while let Some(folder) = shared_folders.pop() {
        for entry in fs::read_dir(pack.join(&folder))? {
            let entry = entry?;
            let name = folder.join(entry.file_name());
            let to = destination.join(&name);
            // A link to a folder counts as no folder, so nothing is written through it.
            if let Ok(existing) = fs::symlink_metadata(&to) {
                let is_folder = entry.file_type()?.is_dir();
                if is_folder && existing.is_dir() {
                    shared_folders.push(name);
                    continue;
                }
                let are_files = !is_folder && !existing.is_dir();
                let Some(attic) = attic.filter(|_| are_files) else {
                    return Err(io::Error::other(format!("{name:?} is in the way")));
                };
                moves.push(Move {
                    from: to.clone(),
                    to: attic.join(moves.len().to_string()),
                });
            }
            let from = entry.path();
            moves.push(Move { from, to });
        }
    }
    Ok(moves)
}
