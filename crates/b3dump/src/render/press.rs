//! Printing one tree on one thread or on several, with the same result.

use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::{mem, panic, thread};

use b3dump_core::Budget;

use super::pages::{Page, Pages, Share};
use super::traversal::Cut;

/// Each thread goes through all the large nodes, and holds pages and the names of their fields.
const MOST_THREADS: usize = 4;
/// The pages that a thread may be ahead by: about one part of JSON.
const PAGES_AHEAD: usize = 16;
/// Enough for the deepest nesting that the limits allow.
const STACK_SIZE: usize = 3 << 20;

/// Prints a tree. On several threads it is called on each, and must do the same on each.
type Print<'run> = dyn Fn(&mut Pages<'_>) -> Result<(), Cut> + Sync + 'run;

/// Writes what `print` prints to `out`, as far as `budget` pays for it.
pub(crate) fn on_one_thread(
    out: &mut dyn Write,
    budget: &mut Budget,
    print: &dyn Fn(&mut Pages<'_>) -> Result<(), Cut>,
) -> Result<(), Cut> {
    let mut write = |page: &mut Page| page.write_to(out, budget);
    run(Pages::new(&mut write), print)
}

/// The same on up to `threads` threads.
pub(crate) fn on_threads(
    threads: usize,
    out: &mut dyn Write,
    budget: &mut Budget,
    print: &Print<'_>,
) -> Result<(), Cut> {
    let threads = threads.min(MOST_THREADS);
    if threads <= 1 {
        return on_one_thread(out, budget, print);
    }
    thread::scope(|scope| {
        let mut queues = Vec::new();
        let mut printers = Vec::new();
        for thread in 0..threads {
            let (sender, receiver) = mpsc::sync_channel(PAGES_AHEAD);
            let share = Share { thread, threads };
            let builder = thread::Builder::new().stack_size(STACK_SIZE);
            let Ok(printer) = builder.spawn_scoped(scope, move || send(share, &sender, print))
            else {
                // Without their queues, the threads that did start give up.
                drop(queues);
                return on_one_thread(out, budget, print);
            };
            queues.push(receiver);
            printers.push(printer);
        }

        let mut printed = collate(queues, out, budget).map_err(Cut::from);
        for printer in printers {
            match printer.join() {
                Ok(ending) => printed = printed.and(ending),
                Err(payload) => panic::resume_unwind(payload),
            }
        }
        printed
    })
}

fn run(mut pages: Pages<'_>, print: &dyn Fn(&mut Pages<'_>) -> Result<(), Cut>) -> Result<(), Cut> {
    let printed = print(&mut pages);
    // What was printed before a search failed is still shown.
    if matches!(printed, Ok(()) | Err(Cut::Search(_))) {
        pages.finish()?;
    }
    printed
}

/// Prints one thread's share into its queue.
fn send(share: Share, queue: &SyncSender<Page>, print: &Print<'_>) -> Result<(), Cut> {
    let mut enqueue = |page: &mut Page| {
        let fresh = page.fresh();
        let sent = queue.send(mem::replace(page, fresh));
        sent.map_err(|_| io::ErrorKind::BrokenPipe.into())
    };
    run(Pages::sharing(share, &mut enqueue), print)
}

/// Writes one part from each queue in turn, until the thread whose turn it is has ended.
fn collate(
    queues: Vec<Receiver<Page>>,
    out: &mut dyn Write,
    budget: &mut Budget,
) -> io::Result<()> {
    for queue in queues.iter().cycle() {
        loop {
            let Ok(page) = queue.recv() else {
                return Ok(());
            };
            page.write_to(out, budget)?;
            if page.ends_part {
                break;
            }
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use b3dump_core::Limits;

    use super::*;

    const LINES: usize = 50_000;
    /// The bytes of the file that each line stands for.
    const NODE_SIZE: usize = 100;

    fn print_numbers(pages: &mut Pages<'_>) -> Result<(), Cut> {
        for number in 0..LINES {
            if pages.takes(NODE_SIZE, 0)? {
                pages.start_lines(1)?.push(&format!("{number}\n"));
            }
        }
        Ok(())
    }

    #[test]
    fn the_limit_ends_a_tree_at_the_same_line_on_any_number_of_threads() {
        for allowed in [0, 12_345, LINES] {
            let expected: String = (0..allowed).map(|number| format!("{number}\n")).collect();
            for threads in 1..=MOST_THREADS {
                let mut limits = Limits::default();
                limits.work = allowed;
                let mut out = Vec::new();
                let printed = on_threads(
                    threads,
                    &mut out,
                    &mut limits.work_budget(0),
                    &print_numbers,
                );
                assert!(out == expected.as_bytes(), "{allowed} on {threads}");
                assert_eq!(matches!(printed, Err(Cut::Limit(_))), allowed < LINES);
            }
        }
    }
}
