//! `--sdna-from`, with which a command reads a .blend that is cut short.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use b3dump_audit::Examined;
use b3dump_blend::rescue::Donor;
use b3dump_io::Loaded;
use clap::Args;

use crate::context::Context;
use crate::inputs::single;
use crate::outcome::{Outcome, Stop};
use crate::suggest::with_nearest_path;

#[derive(Debug, Args)]
pub(crate) struct DonorFlag {
    /// Read a .blend that is cut short with the SDNA of this whole one, from the same Blender
    #[arg(long, value_name = "BLEND")]
    sdna_from: Option<PathBuf>,
}

impl DonorFlag {
    /// The same context, in which a cut file borrows the donor's SDNA.
    pub(crate) fn apply(&self, context: &Context) -> Outcome<Context> {
        let mut context = context.with_config(None);
        if let Some(path) = &self.sdna_from {
            // The options outlive every thread, so the donor stays until the process ends.
            let loaded = Box::leak(Box::new(load(&context, path)?));
            read(&context, path, loaded)?;
            context.examiner.options.donor = Some(loaded.bytes());
        }
        Ok(context)
    }
}

/// The bytes of a donor that the user named.
pub(crate) fn load(context: &Context, path: &Path) -> Outcome<Loaded> {
    let loaded = single(context, path)?.load(context.examiner.io);
    loaded.map_err(|obstacle| match Examined::<()>::from(obstacle).result {
        Err(failure) => refusal(path, with_nearest_path(&failure.reason, path)),
        Ok(_) => refusal(path, "it can't be read"),
    })
}

pub(crate) fn read(context: &Context, path: &Path, loaded: &Loaded) -> Outcome<Donor> {
    let mut options = context.examiner.options;
    options.release_pages = Some(b3dump_io::release_pages);
    Donor::read(loaded.bytes(), &options).map_err(|reason| refusal(path, reason))
}

fn refusal(path: &Path, reason: impl Display) -> Stop {
    let path = path.display();
    Stop::new(format_args!("can't take the SDNA from {path}: {reason}"))
}
