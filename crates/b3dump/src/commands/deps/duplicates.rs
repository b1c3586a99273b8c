//! `deps --duplicates`

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use b3dump_audit::{Config, DuplicateSearch, Duplicates, Selection, Status, Uncompared};
use b3dump_io::{Filter, paths};

use super::flags::Arguments;
use super::meter::Meter;
use crate::context::Context;
use crate::outcome::{Exit, Outcome, complain};
use crate::output::Output;
use crate::render::duplicates;
use crate::render::path_list::write_path;
use crate::suggest::with_nearest_path;
use crate::writing::is_media;

/// Takes assets, images and sounds, and notes the archives on the way.
#[derive(Debug)]
struct AssetsAndMedia<'run> {
    selection: Selection<'run>,
    /// A walk gives only their members, but they may be identical as a whole.
    archives: RefCell<BTreeSet<PathBuf>>,
}

impl Filter for AssetsAndMedia<'_> {
    fn takes(&self, path: &Path, root: &Path) -> bool {
        // If `root` is a folder within an archive, the rest of that was not asked for.
        if let Some((archive, _)) = paths::split_member(path)
            && archive.starts_with(root)
            && self.selection.allows(&archive, root)
        {
            self.archives.borrow_mut().insert(archive);
        }
        self.selection.takes(path, root) || (is_media(path) && self.selection.allows(path, root))
    }

    fn enters(&self, path: &Path, root: &Path) -> bool {
        self.selection.enters(path, root)
    }
}

pub(super) fn run(arguments: &Arguments, context: &Context, config: Option<&Config>) -> Outcome {
    let meter = Meter::new();
    let filter = AssetsAndMedia {
        selection: Selection::new(&context.folders, &arguments.paths.glob, config)?,
        archives: RefCell::default(),
    };
    let inputs = arguments.paths.gather_with(context, &filter)?;
    let mut archives = Vec::new();
    for path in filter.archives.take() {
        archives.push(context.folders.input(&path));
    }

    let examiner = context.without_checks();
    let search = DuplicateSearch::new(&context.folders, &examiner, is_media, &meter);
    let found = search.run(&inputs, &archives);
    meter.clear();

    let mut out = context.output();
    print(&mut out, arguments, context, &found)?;
    out.flush()?;
    let mut exit = Exit::Fine;
    for uncompared in &found.uncompared {
        exit = exit.max(complain_of(uncompared));
    }
    Ok(exit)
}

fn print(
    out: &mut Output,
    arguments: &Arguments,
    context: &Context,
    found: &Duplicates,
) -> io::Result<()> {
    if context.json {
        return duplicates::write_records(out, found);
    }
    if !arguments.plain {
        return duplicates::write_list(out, context.look, found);
    }
    // An asset or an archive that only holds a duplicate is none itself, so it is not listed.
    for file in found.groups.iter().flat_map(|group| &group.files) {
        if file.packed.is_none() {
            write_path(out, context, &file.path, arguments.paths.null)?;
        }
    }
    Ok(())
}

fn complain_of(Uncompared { input, failure, .. }: &Uncompared) -> Exit {
    let path = input.path().display();
    let status = failure.status.name();
    let reason = with_nearest_path(&failure.reason, input.path());
    complain(format_args!("{path}: {status}: {reason}"));
    if input.is_named() && failure.status == Status::Unreadable {
        Exit::Trouble
    } else {
        Exit::Found
    }
}
