//! Splitting the work on one large file, with the same result as on one thread.
//!
//! With the `parallel` feature the parts run on rayon's current pool. Without it, no thread is ever
//! started.

use std::sync::Mutex;

use crate::finding::Findings;

/// Bytes that are worth handing to another thread.
pub const PART_SIZE: usize = 4 << 20;

/// Work on fewer bytes than this stays on one thread.
pub(crate) const SMALLEST_TO_SPLIT: usize = 2 * PART_SIZE;

/// What `work` makes of each part, in order.
pub fn map<P: Send, T: Send>(
    parts: impl IntoIterator<Item = P>,
    work: impl Fn(P) -> T + Sync,
) -> Vec<T> {
    let mut jobs = Vec::new();
    for part in parts {
        jobs.push(Mutex::new(Job {
            part: Some(part),
            result: None,
        }));
    }
    for_each_index(jobs.len(), &|index| {
        if let Some(Ok(mut job)) = jobs.get(index).map(Mutex::lock) {
            job.result = job.part.take().map(&work);
        }
    });

    let mut results = Vec::with_capacity(jobs.len());
    for job in jobs {
        if let Ok(job) = job.into_inner() {
            results.extend(job.result);
        }
    }
    results
}

/// A part until its turn comes, and then what was made of it.
struct Job<P, T> {
    part: Option<P>,
    result: Option<T>,
}

/// This is not generic, so that rayon's machinery is compiled once and not for each caller.
fn for_each_index(count: usize, work: &(dyn Fn(usize) + Sync)) {
    #[cfg(feature = "parallel")]
    if count > 1 {
        use rayon::prelude::*;
        // Each part is large already, so rayon should not batch them.
        return (0..count).into_par_iter().with_max_len(1).for_each(work);
    }
    (0..count).for_each(work);
}

/// Like [`map`], for checks of `size` bytes in all. A part may not see what the others have found.
pub fn check<P: Send, T: Send>(
    size: usize,
    findings: &mut Findings,
    parts: impl IntoIterator<Item = P>,
    work: impl Fn(P, &mut Findings) -> T + Sync,
) -> Vec<T> {
    if size < SMALLEST_TO_SPLIT {
        return parts.into_iter().map(|part| work(part, findings)).collect();
    }
    let checked = map(parts, |part| {
        let mut own = findings.emptied();
        (work(part, &mut own), own)
    });
    // Merging in the order of the parts keeps the same findings as one thread would.
    let mut results = Vec::with_capacity(checked.len());
    for (result, found) in checked {
        results.push(result);
        findings.append(found);
    }
    results
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::CYCLE;
    use crate::span::Span;

    const PARTS: usize = 9;
    const FAULTS_PER_PART: usize = 7;
    const KEPT: usize = 20;

    fn check_part(part: usize, findings: &mut Findings) -> usize {
        for fault in 0..FAULTS_PER_PART {
            findings.report(&CYCLE, Span::new(part * FAULTS_PER_PART + fault, 1), "");
        }
        part
    }

    #[test]
    fn split_checks_keep_and_count_what_one_thread_would() {
        let mut whole = Findings::new(KEPT);
        let whole_results = check(0, &mut whole, 0..PARTS, check_part);
        let mut split = Findings::new(KEPT);
        let split_results = check(usize::MAX, &mut split, 0..PARTS, check_part);

        assert_eq!(split_results, whole_results);
        assert_eq!(split.as_slice(), whole.as_slice());
        let omitted = [(&CYCLE, PARTS * FAULTS_PER_PART - KEPT)];
        assert_eq!(whole.omitted().collect::<Vec<_>>(), omitted);
        assert_eq!(split.omitted().collect::<Vec<_>>(), omitted);
    }
}
