//! What goes to standard error if a pack is not whole.

use b3dump_audit::pack::{Cause, Remark, Subject};
use b3dump_core::units::grouped;

use super::records::subject_of;
use super::{Fate, Packed};

/// The gravest gap, and how many more there are.
pub(super) fn first_gap(packed: &Packed<'_>) -> Option<String> {
    let remarks = packed.plan.remarks.iter();
    let mut gaps = Vec::from_iter(remarks.filter(|remark| remark.cause.is_gap()));
    gaps.dedup_by_key(|gap| &gap.subject);
    let (first, rest) = gaps.split_first()?;
    let subject = subject_of(packed, first);
    let mut line = match first.subject {
        Subject::Library(_) => format!("missing: linked data of {subject}"),
        _ => format!("{}: {subject}", first.cause.name()),
    };
    if !rest.is_empty() {
        line += &format!(", and {} more", grouped(rest.len()));
    }
    Some(line)
}

/// What can be done about the gaps.
pub(super) fn remedies(packed: &Packed<'_>) -> Vec<&'static str> {
    let remarks = &packed.plan.remarks;
    let has = |cause| remarks.iter().any(|remark| remark.cause == cause);
    let mut lines = Vec::new();
    if remarks.iter().any(is_lost_file) && !packed.arguments.find_missing {
        lines.push("--find-missing looks for lost files in the tree");
    }
    if has(Cause::Withheld) {
        lines.push("--root widens the tree, and --allow-unknown takes any file");
    }
    if has(Cause::Unfit) {
        lines.push("nothing is written, as the pack would not open");
    } else if packed.fate == Fate::Refused {
        lines.push("nothing is written; --allow-missing packs the rest");
    }
    lines
}

fn is_lost_file(remark: &Remark) -> bool {
    remark.cause == Cause::Missing && !matches!(remark.subject, Subject::Library(_))
}
