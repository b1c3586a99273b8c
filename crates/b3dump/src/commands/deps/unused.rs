//! `deps --unused`

use std::collections::BTreeSet;
use std::path::PathBuf;

use b3dump_audit::{Resolver, Selection, unmentioned_watched};
use b3dump_core::units::counted;

use super::identity::identity;
use super::meter::Meter;
use crate::context::Context;
use crate::outcome::{Outcome, complain};
use crate::project::Project;
use crate::writing::is_media;

/// The images and sounds in the tree that are not among `used`.
pub(super) fn unused_media(
    context: &Context,
    project: &Project,
    resolver: &Resolver<'_>,
    used: &BTreeSet<PathBuf>,
    meter: &Meter,
) -> Outcome<BTreeSet<PathBuf>> {
    let used: BTreeSet<_> = used.iter().map(|file| identity(context, file)).collect();
    let selection = Selection::new(&context.folders, &[], project.config.as_ref())?;
    let mut tree_files = Vec::new();
    let mut candidates = Vec::new();
    resolver.for_each_file_of_tree(|file, root| {
        if is_media(&file) && selection.allows(&file, root) {
            // A dependency may be a whole folder, and then all that is in it is used.
            let real = identity(context, &file);
            if !real.ancestors().any(|above| used.contains(above)) {
                candidates.push(file.clone());
            }
        }
        tree_files.push(file);
    });

    let unused = unmentioned_watched(&context.folders, candidates, &tree_files, meter);
    meter.clear();
    if unused.mentioned > 0 {
        let files = counted(unused.mentioned, "files");
        complain(format_args!(
            "left out {files} that no asset needs, but that other files may use"
        ));
    }
    unused.caveats.iter().for_each(complain);
    Ok(unused.files.into_iter().collect())
}
