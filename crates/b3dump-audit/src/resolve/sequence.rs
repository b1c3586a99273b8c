//! Numbered files: their names, and which of the frames that are used are not there.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use b3dump_core::{Arrange, Frames};

/// A frame's name in three parts: `take2_0001.jp2` has `take2_`, four digits and `.jp2`.
pub(super) struct NumberedName<'name> {
    pub(super) before: &'name str,
    digits: usize,
    pub(super) after: &'name str,
}

impl<'name> NumberedName<'name> {
    pub(super) fn parse(name: &'name str) -> Option<Self> {
        let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
        let last_digit = stem.rfind(is_digit)?;
        let (numbered, after) = name.split_at_checked(last_digit + 1)?;
        let before = numbered.trim_end_matches(is_digit);
        Some(Self {
            before,
            digits: numbered.len() - before.len(),
            after,
        })
    }

    /// The name that a program makes for a frame: with at least as many digits as the stored one.
    pub(super) fn of_frame(&self, frame: u32) -> String {
        format!("{}{}{}", self.before, self.padded(frame), self.after)
    }

    /// The frame that a file with these `digits` is loaded as. `7` is not what `0001` leads to.
    pub(super) fn frame_of(&self, digits: &str) -> Option<u32> {
        let frame = digits.parse().ok()?;
        (self.padded(frame) == digits).then_some(frame)
    }

    fn padded(&self, frame: u32) -> String {
        format!("{frame:0width$}", width = self.digits)
    }
}

pub(super) fn is_number(text: &str) -> bool {
    !text.is_empty() && text.chars().all(is_digit)
}

fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}

/// How the frames that are used compare with the files that are there.
#[derive(Default)]
pub(super) struct Coverage {
    pub(super) used_files: Vec<PathBuf>,
    pub(super) first_missing: Option<u32>,
    pub(super) missing_count: usize,
}

/// A file can ask for billions of frames, so this counts by runs and never frame by frame.
pub(super) fn coverage(used: &[Frames], files: &BTreeMap<u32, PathBuf>) -> Coverage {
    let mut coverage = Coverage::default();
    for run in disjoint_runs(used) {
        let mut first_gap = Some(*run.start());
        let mut present = 0;
        for (frame, file) in files.range(run.clone()) {
            if first_gap == Some(*frame) {
                first_gap = frame.checked_add(1);
            }
            present += 1;
            coverage.used_files.push(file.clone());
        }
        let missing = (run.end() - run.start()) as usize + 1 - present;
        if missing > 0 {
            coverage.first_missing = coverage.first_missing.or(first_gap);
            coverage.missing_count += missing;
        }
    }
    coverage
}

fn disjoint_runs(used: &[Frames]) -> Vec<RangeInclusive<u32>> {
    let mut sorted: Vec<_> = used.iter().filter(|run| run.first <= run.last).collect();
    sorted.arrange_by_key(|run| run.first);
    let mut runs: Vec<RangeInclusive<u32>> = Vec::new();
    for next in sorted {
        match runs.last_mut() {
            Some(run) if next.first <= *run.end() => {
                *run = *run.start()..=next.last.max(*run.end());
            }
            _ => runs.push(next.first..=next.last),
        }
    }
    runs
}
