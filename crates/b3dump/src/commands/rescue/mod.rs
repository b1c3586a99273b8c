//! `b3dump rescue`

mod donors;
mod summary;

use std::io::Write;
use std::path::PathBuf;
use std::slice;

use b3dump_audit::{Admission, Opened};
use b3dump_blend::BlendFormat;
use b3dump_blend::rescue::Remains;
use b3dump_core::{Format, Report, Unsupported};
use b3dump_io::{Input, OutputFile};
use clap::Args;

use self::donors::Found;
use self::summary::Summary;
use crate::batch::Keeper;
use crate::context::Context;
use crate::donor;
use crate::inputs::single;
use crate::outcome::{Exit, Outcome, Stop, complain};
use crate::reading::Verdict;
use crate::render::json;
use crate::suggest::with_nearest_path;

/// Save what is whole of a .blend that is cut short, as a file that Blender opens
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  b3dump rescue scene.blend -o rescued.blend
  b3dump rescue scene.blend@ -o rescued.blend --sdna-from other.blend

Exit status: 0 a copy was written or none is needed, 1 the file can't be rescued.")]
pub(crate) struct Arguments {
    /// The file that is cut short; it is left as it is
    file: PathBuf,
    /// The .blend to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// A whole .blend from the same Blender [default: a backup, or another in the folder]
    #[arg(long, value_name = "BLEND")]
    sdna_from: Option<PathBuf>,
    /// Overwrite a file that is there
    #[arg(long)]
    force: bool,
}

/// How far a rescue came.
enum Attempt {
    NotNeeded,
    Refused(String),
    /// The copy is written, but not yet in its place.
    Staged(OutputFile, Box<Summary>),
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let input = single(context, &self.file)?;
        let mut examiner = context.without_checks();
        examiner.options.release_pages = Some(b3dump_io::release_pages);
        let examined = examiner.read(&input, &Admission::unlimited(), |opened| {
            let remains = remains_of(&opened)?;
            let report = Report::new("Blender", opened.options.findings());
            Ok((report, self.attempt(context, &input, &remains)))
        });
        let Some(examined) = examined else {
            return self.refuse(context, "not a .blend file", Exit::Found);
        };
        let exit = Verdict::of(&input, &examined).exit();
        let attempt = match examined.result {
            Ok(reading) => reading.value?,
            Err(failure) => {
                let reason = with_nearest_path(&failure.reason, &self.file);
                return self.refuse(context, &reason, exit);
            }
        };

        // The input is closed by now, so one that changed meanwhile gives no output.
        let mut out = context.output();
        match attempt {
            Attempt::Refused(reason) => return self.refuse(context, &reason, Exit::Found),
            Attempt::NotNeeded => summary::print_not_needed(&mut out, context, &self.file)?,
            Attempt::Staged(file, summary) => {
                file.finish()
                    .map_err(|error| Stop::writing(&self.output, &error))?;
                summary.print(&mut out, context)?;
            }
        }
        out.flush()?;
        Ok(Exit::Fine)
    }

    fn attempt(&self, context: &Context, input: &Input, remains: &Remains<'_>) -> Outcome<Attempt> {
        if remains.is_intact() {
            return Ok(Attempt::NotNeeded);
        }
        let backups = donors::backups(input);
        if !remains.has_work() {
            return Ok(Attempt::Refused(nothing_to_save(&backups)));
        }
        let named = self.named_donor(context)?;
        let donor = match named {
            _ if !remains.needs_donor() => None,
            Some(named) => match remains.check(&named.donor) {
                Ok(()) => Some(named),
                Err(reason) => {
                    let path = named.path.display();
                    let reason = format!("the SDNA of {path} doesn't fit: {reason}");
                    return Ok(Attempt::Refused(reason));
                }
            },
            None => match donors::search(context, input, remains, &backups) {
                Ok(found) => Some(found),
                Err(reason) => return Ok(Attempt::Refused(reason)),
            },
        };
        let rescue = match remains.rescue(donor.as_ref().map(|found| &found.donor)) {
            Ok(rescue) => rescue,
            Err(reason) => return Ok(Attempt::Refused(reason.to_string())),
        };

        // A backup has what the rescue lacks, so not even --force gives it up.
        let mut needed = backups.clone();
        needed.extend(self.sdna_from.clone());
        needed.extend(donor.as_ref().map(|found| found.path.clone()));
        let keeper = Keeper::new(slice::from_ref(input), self.force).with_needed(needed);
        keeper.check(&self.output)?;
        let written = keeper.create(&self.output).and_then(|mut file| {
            rescue.write(&mut file)?;
            Ok(file)
        });
        let file = written.map_err(|error| Stop::writing(&self.output, &error))?;

        let account = rescue.account();
        let summary = Summary {
            path: self.file.clone(),
            output: self.output.clone(),
            length: remains.length(),
            whole_length: remains.whole_length(),
            backup: donors::compare(context, &backups, donor.as_ref(), account),
            donor: donor.map(|found| found.path),
            account: account.clone(),
        };
        Ok(Attempt::Staged(file, Box::new(summary)))
    }

    fn named_donor(&self, context: &Context) -> Outcome<Option<Found>> {
        let Some(path) = self.sdna_from.clone() else {
            return Ok(None);
        };
        let donor = donor::read(context, &path, &donor::load(context, &path)?)?;
        Ok(Some(Found { path, donor }))
    }

    fn refuse(&self, context: &Context, reason: &str, exit: Exit) -> Outcome {
        if context.json {
            let mut out = context.output();
            json::line(&mut out, &summary::refusal(&self.file, reason))?;
            out.flush()?;
        }
        complain(format_args!("{}: {reason}", self.file.display()));
        Ok(exit)
    }
}

fn remains_of<'file>(opened: &Opened<'file>) -> Result<Remains<'file>, Unsupported> {
    if opened.format.name() != BlendFormat.name() {
        return Err(Unsupported::new(
            "only a .blend can be rescued; `b3dump export` converts what is left of other files",
        ));
    }
    Remains::read(opened.bytes, opened.options)
}

fn nothing_to_save(backups: &[PathBuf]) -> String {
    let reason = "nothing can be saved: the cut comes before the first scene, object or mesh ends";
    match backups.first() {
        Some(backup) => format!("{reason}; try the earlier save {}", backup.display()),
        None => reason.into(),
    }
}
