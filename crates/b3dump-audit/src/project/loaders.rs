//! Opening what a game opens: each file once, judged by the game's own loader.

use std::path::{Path, PathBuf};

use b3dump_core::rules::LIMIT_EXCEEDED;
use b3dump_core::{GameLookup, LoadFault, NeededFile, Program};
use b3dump_io::{Folders, Input, IoMode, Memo, Obstacle, paths};
use b3dump_media::FIRST_BYTES;

use super::user::User;
use crate::rules::dependencies::BROKEN_MEMBER;

/// What came of opening a file. `Err` says that its loader is not known, or could not be asked.
pub(super) type Opened = Result<LoadFault, NotJudged>;

#[derive(Clone, Copy)]
pub(super) struct NotJudged;

#[derive(Default)]
pub(super) struct Loaders {
    /// By the program's name and the file's absolute path.
    verdicts: Memo<(Option<&'static str>, PathBuf), Opened>,
}

impl Loaders {
    /// Opens `file`, which was found for `lookup`.
    pub(super) fn open(
        &self,
        folders: &Folders,
        user: User<'_>,
        lookup: &GameLookup,
        file: &Path,
    ) -> Opened {
        // A name that a script defines leads to the script, which is read for other reasons.
        if lookup
            .scripts
            .is_some_and(|scripts| paths::has_extension(file, scripts.extension))
        {
            return Ok(None);
        }
        if lookup.loader.is_some_and(|loader| loader.reads_user) {
            // What goes with a map that is overridden belongs to the copy that wins.
            if !user.is_loaded {
                return Ok(None);
            }
            return judge_start(folders, lookup, file, user.bytes);
        }
        let key = (
            user.program.map(|program| program.name),
            folders.absolute(file),
        );
        let verdict = self.verdicts.get(key, || {
            let input = folders.input(file);
            match input.archive() {
                Some(_) => judge_member(&input, lookup, user.program),
                None => judge_start(folders, lookup, file, &[]),
            }
        });
        (*verdict).clone()
    }
}

/// A member is unpacked whole, as only that shows whether it is intact.
fn judge_member(input: &Input, lookup: &GameLookup, program: Option<&Program>) -> Opened {
    if let Some(member) = input.member()
        && let Some(program) = program
        && let Some(methods) = program.packs.and_then(|packs| packs.methods)
        && !methods.contains(&member.method())
    {
        let method = member.method();
        let message = format!(
            "it is packed with zip method {method}, which {} lacks",
            program.name
        );
        return Ok(Some((&BROKEN_MEMBER, message)));
    }
    let loaded = input.load(IoMode::Auto).map_err(|_: Obstacle| NotJudged)?;
    if let Some(damage) = loaded.damage() {
        let rule = if damage.rule == &LIMIT_EXCEEDED {
            damage.rule
        } else {
            &BROKEN_MEMBER
        };
        return Ok(Some((rule, damage.message.clone())));
    }
    let bytes = loaded.bytes();
    judge(lookup, input.path(), bytes, bytes.len() as u64, &[])
}

fn judge_start(folders: &Folders, lookup: &GameLookup, file: &Path, user: &[u8]) -> Opened {
    if lookup.loader.is_none() {
        return Err(NotJudged);
    }
    let mut wanted = FIRST_BYTES;
    loop {
        let start = folders.start(file, wanted).map_err(|_| NotJudged)?;
        // A long header says how far it goes on.
        match b3dump_media::identify(&start.bytes, start.size).bytes_wanted() {
            Some(more) if more > wanted => wanted = more,
            _ => return judge(lookup, file, &start.bytes, start.size, user),
        }
    }
}

fn judge(lookup: &GameLookup, file: &Path, start: &[u8], size: u64, user: &[u8]) -> Opened {
    let loader = lookup.loader.ok_or(NotJudged)?;
    let extension = file
        .extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_ascii_lowercase();
    Ok((loader.judge)(&NeededFile::new(
        &extension, start, size, user,
    )))
}
