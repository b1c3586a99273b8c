//! What keeps a long run going, in order and within its memory.
#![cfg(test)]

use std::io::{self, Write};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Duration;

use b3dump_audit::{Admission, Examiner, Record, Status, in_order, registry, use_threads};
use b3dump_io::{Folders, IoMode};

fn with_threads() {
    // Another test may have been first.
    _ = use_threads(6);
}

#[test]
fn output_is_in_order_however_slow_or_large_a_job_is() {
    with_threads();
    let (jobs, mut out) = ((0..60_u8).collect::<Vec<_>>(), Vec::new());
    let text = |job: u8| vec![job; if job % 20 == 3 { 3 << 20 } else { 10 }];
    let work = |job: &u8, _: &Admission<'_>, spool: &mut b3dump_audit::Spool<'_>| {
        std::thread::sleep(Duration::from_millis(u64::from(job.is_multiple_of(7)) * 15));
        text(*job)
            .chunks(1000)
            .try_for_each(|piece| spool.write_all(piece))
            .unwrap();
        *job
    };
    in_order(&jobs, &mut out, work, |job, out| {
        out.write_all(&[job + 100])
    })
    .unwrap();
    assert!(
        out == jobs
            .iter()
            .flat_map(|job| [text(*job), vec![job + 100]].concat())
            .collect::<Vec<_>>()
    );
}

#[test]
fn jobs_that_need_much_memory_wait_for_each_other() {
    with_threads();
    let (running, most) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let work = |_: &(), admission: &Admission<'_>, _: &mut b3dump_audit::Spool<'_>| {
        admission.reserve(200 << 20);
        most.fetch_max(running.fetch_add(1, SeqCst) + 1, SeqCst);
        std::thread::sleep(Duration::from_millis(5));
        running.fetch_sub(1, SeqCst);
    };
    in_order(&[(); 30], &mut io::sink(), work, |(), _| Ok(())).unwrap();
    assert!(
        most.into_inner() <= 2,
        "the one whose turn it is, and one within the budget"
    );
}

#[test]
fn a_failed_output_ends_the_run() {
    with_threads();
    let started = AtomicUsize::new(0);
    let run = in_order(
        &[(); 100_000],
        &mut io::sink(),
        |(), _, _| started.fetch_add(1, SeqCst),
        |_, _| Err(io::ErrorKind::StorageFull.into()),
    );
    assert_eq!(run.unwrap_err().kind(), io::ErrorKind::StorageFull);
    assert!(started.into_inner() < 50_000);
}

#[test]
fn a_panic_and_a_cut_are_that_files_failure() {
    let (examiner, file) = (
        Examiner::default(),
        std::env::temp_dir().join(format!("b3dump-cut-{}.blend", std::process::id())),
    );
    std::fs::write(&file, b3dump_testdata::blend::sized(5000)).unwrap();
    let input = Folders::new(IoMode::Auto, examiner.options.limits).input(&file);

    let panicked = Record::new(
        &file,
        &examiner
            .open::<()>(&input, &Admission::unlimited(), |_, _| panic!("a bug"))
            .unwrap(),
    );
    assert_eq!(
        (panicked.status, &*panicked.findings()[0].rule),
        (Status::Unreadable, "internal-error")
    );
    assert!(panicked.reason.unwrap().contains("a bug"));

    if cfg!(unix) {
        let examined = examiner.open(&input, &Admission::unlimited(), |document, _| {
            std::fs::write(&file, b"").unwrap();
            document.root().children().count()
        });
        let cut = Record::new(&file, &examined.unwrap());
        assert_eq!(
            (cut.status, &*cut.findings()[0].rule, cut.counts.len()),
            (Status::Unreadable, "changed-while-read", 0)
        );
    }
    std::fs::remove_file(file).unwrap();
}

#[test]
fn no_two_rules_share_a_name() {
    assert!(registry::rules().is_sorted_by(|(one, _), (other, _)| one.name < other.name));
}
