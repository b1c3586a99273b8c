//! Splitting the work on one large file, with the same result as on one thread.
//!
//! With the `parallel` feature the parts run on rayon's current pool. Without it, no thread is ever started.

use crate::Findings;

/// Bytes that are worth handing to another thread.
pub const PART_SIZE: usize = 4 << 20;

/// What `work` makes of each part, in order.
pub fn map<P: Send, T: Send>(
    parts: impl IntoIterator<Item = P>,
    work: impl Fn(P) -> T + Sync,
) -> Vec<T> {
    let parts: Vec<_> = parts.into_iter().collect();
    #[cfg(feature = "parallel")]
    if parts.len() > 1 {
        use rayon::prelude::*;
        return parts.into_par_iter().with_max_len(1).map(&work).collect();
    }
    parts.into_iter().map(work).collect()
}

/// Like [`map`], for checks of `size` bytes in all. A part may not see what the others have found.
pub fn check<P: Send, T: Send>(
    size: usize,
    findings: &mut Findings,
    parts: impl IntoIterator<Item = P>,
    work: impl Fn(P, &mut Findings) -> T + Sync,
) -> Vec<T> {
    if size < 2 * PART_SIZE {
        return parts.into_iter().map(|part| work(part, findings)).collect();
    }
    let checked = map(parts, |part| {
        let mut own = findings.emptied();
        (work(part, &mut own), own)
    });
    let (results, found): (Vec<_>, Vec<_>) = checked.into_iter().unzip();
    found.into_iter().for_each(|later| findings.append(later));
    results
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Span, rules};

    #[test]
    fn split_checks_keep_and_count_what_one_thread_would() {
        let run = |size| {
            let mut findings = Findings::new(20);
            let results = check(size, &mut findings, 0..9, |part, findings| {
                (0..7).for_each(|index| {
                    _ = findings.report(&rules::CYCLE, Span::new(7 * part + index, 1), "")
                });
                part
            });
            (
                results,
                findings.as_slice().to_vec(),
                findings.omitted().collect::<Vec<_>>(),
            )
        };
        assert_eq!(run(usize::MAX), run(0));
        assert_eq!(run(usize::MAX).2, [(&rules::CYCLE, 43)]);
    }
}
