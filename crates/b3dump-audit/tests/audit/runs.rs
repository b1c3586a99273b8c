//! What keeps a long run in order and within its memory.

use std::io::{self, Write};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::thread::sleep;
use std::time::Duration;

use b3dump_audit::{Admission, Spool, in_order, use_threads};

const THREADS: usize = 6;
/// More text than a job may hold back until its turn.
const LONG_TEXT: usize = 3 << 20;
const SHORT_TEXT: usize = 10;
/// So much that two jobs don't fit into the memory that they share.
const MUCH_MEMORY: usize = 200 << 20;

fn use_several_threads() {
    // Another test may have been first.
    _ = use_threads(THREADS);
}

/// What a job prints. A few print a lot.
fn text_of(job: u8) -> Vec<u8> {
    let length = if job % 20 == 3 { LONG_TEXT } else { SHORT_TEXT };
    vec![job; length]
}

/// What is written when a job is finished. It differs from every job's text.
fn end_mark_of(job: u8) -> u8 {
    job + 100
}

fn print_slowly(job: &u8, _: &Admission<'_>, spool: &mut Spool<'_>) -> u8 {
    // Some jobs are slow, so that later ones finish first.
    if job.is_multiple_of(7) {
        sleep(Duration::from_millis(15));
    }
    for piece in text_of(*job).chunks(1000) {
        spool.write_all(piece).unwrap();
    }
    *job
}

#[test]
fn output_is_in_order_however_slow_or_large_a_job_is() {
    use_several_threads();
    let jobs: Vec<u8> = (0..60).collect();
    let mut out = Vec::new();
    let finish = |job, out: &mut Vec<u8>| out.write_all(&[end_mark_of(job)]);
    in_order(&jobs, &mut out, print_slowly, finish).unwrap();

    let mut expected = Vec::new();
    for job in jobs {
        expected.extend(text_of(job));
        expected.push(end_mark_of(job));
    }
    // `assert_eq!` would print megabytes.
    assert!(out == expected);
}

#[test]
fn jobs_that_need_much_memory_wait_for_each_other() {
    use_several_threads();
    let running = AtomicUsize::new(0);
    let most_at_once = AtomicUsize::new(0);
    let work = |_: &(), admission: &Admission<'_>, _: &mut Spool<'_>| {
        admission.reserve(MUCH_MEMORY);
        let now_running = running.fetch_add(1, SeqCst) + 1;
        most_at_once.fetch_max(now_running, SeqCst);
        sleep(Duration::from_millis(5));
        running.fetch_sub(1, SeqCst);
    };
    in_order(&[(); 30], &mut io::sink(), work, |(), _| Ok(())).unwrap();
    assert!(
        most_at_once.into_inner() <= 2,
        "the one whose turn it is, and one within the budget"
    );
}

#[test]
fn a_failed_output_ends_the_run() {
    const JOBS: usize = 100_000;

    use_several_threads();
    let started = AtomicUsize::new(0);
    let run = in_order(
        &[(); JOBS],
        &mut io::sink(),
        |(), _, _| started.fetch_add(1, SeqCst),
        |_, _| Err(io::ErrorKind::StorageFull.into()),
    );
    assert_eq!(run.unwrap_err().kind(), io::ErrorKind::StorageFull);
    assert!(started.into_inner() < JOBS / 2);
}
