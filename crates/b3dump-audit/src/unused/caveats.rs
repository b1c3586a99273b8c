//! What a search for names could not know, and how to say it.

use std::collections::BTreeSet;
use std::path::PathBuf;

use b3dump_core::units::counted;

/// Why a file may use a candidate without the search seeing it.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    /// With the reason.
    Unreadable(String),
    TooLarge,
    Packed,
    BuildsNames,
}

pub(super) type Gaps = BTreeSet<(Gap, PathBuf)>;

/// One sentence for each kind of gap, which names the first file that has it.
pub(super) fn sentences(gaps: Gaps) -> Vec<String> {
    let gaps = Vec::from_iter(gaps);
    let mut sentences = Vec::new();
    for alike in gaps.chunk_by(|(one, _), (other, _)| one == other) {
        let Some(((gap, first), others)) = alike.split_first() else {
            continue;
        };
        let mut files = first.display().to_string();
        if !others.is_empty() {
            files += &format!(" and {}", counted(others.len(), "other files"));
        }
        let cause = match gap {
            Gap::Unreadable(reason) => format!("could not be read ({reason})"),
            Gap::TooLarge => "could not be searched (too large)".to_owned(),
            Gap::Packed => "could not be searched (packed in a way that b3dump can't open)".into(),
            Gap::BuildsNames => "may put names together while running".to_owned(),
        };
        sentences.push(format!("{files} {cause}, and may need some of these"));
    }
    sentences
}
