//! A printed tree, a page at a time, and which of several threads prints which part of it.
//!
//! Nodes can't go from one thread to another, so each thread goes through the tree on its own. All
//! open the large nodes. The small ones fall into *parts* of about equal size, which the threads
//! take in turns, passing over those of the others. The pages then only have to be put in order.

use std::io::{self, Write};

use b3dump_core::{Budget, Node, Role};

use super::text::Text;

/// A page is handed on once it has so many bytes.
const PAGE_SIZE: usize = 64 << 10;
/// Bytes of the file in one part.
const PART_SIZE: usize = 32 << 10;
/// What a node adds to its part at least, since even an empty one has a line.
const SMALLEST_NODE: usize = 8;

#[derive(Default)]
pub(crate) struct Page {
    pub(super) text: Text,
    charges: Vec<Charge>,
    /// Whether the next page is another thread's.
    pub(super) ends_part: bool,
}

/// The work that the text from `start` on counts as.
struct Charge {
    start: usize,
    cost: usize,
}

impl Page {
    pub(super) fn cost(&self) -> usize {
        self.charges.iter().map(|charge| charge.cost).sum()
    }

    /// Writes as much as `budget` pays for. If that is not all, the error holds the limit.
    ///
    /// Paying only here makes a tree end at the same line on any number of threads.
    pub(crate) fn write_to(&self, out: &mut dyn Write, budget: &mut Budget) -> io::Result<()> {
        let text = &self.text.bytes;
        for charge in &self.charges {
            if let Err(limit) = budget.spend(charge.cost) {
                out.write_all(text.get(..charge.start).unwrap_or(text))?;
                return Err(io::Error::other(limit));
            }
        }
        out.write_all(text)
    }

    /// An empty page with room for what this one holds.
    pub(super) fn fresh(&self) -> Self {
        let mut page = Self::default();
        page.text
            .bytes
            .reserve(self.text.bytes.capacity().min(PAGE_SIZE + PAGE_SIZE / 4));
        page.charges.reserve(self.charges.len());
        page
    }

    fn clear(&mut self) {
        self.text.bytes.clear();
        self.charges.clear();
        self.ends_part = false;
    }
}

/// Which of how many threads this is.
#[derive(Clone, Copy)]
pub(super) struct Share {
    pub(super) thread: usize,
    pub(super) threads: usize,
}

impl Share {
    const ALL: Self = Self {
        thread: 0,
        threads: 1,
    };
}

/// Takes each page that is full or ends a part.
type HandOn<'run> = &'run mut dyn FnMut(&mut Page) -> io::Result<()>;

/// What one thread prints on. It must be [finished](Self::finish).
pub(crate) struct Pages<'run> {
    pub(super) page: Page,
    hand_on: HandOn<'run>,
    share: Share,
    /// The thread whose part this is, and how many bytes of the file the part has so far.
    turn: usize,
    part_size: usize,
    /// The depth of the small node that is being printed.
    small_node: Option<usize>,
}

impl<'run> Pages<'run> {
    pub(crate) fn new(hand_on: HandOn<'run>) -> Self {
        Self::sharing(Share::ALL, hand_on)
    }

    pub(super) fn sharing(share: Share, hand_on: HandOn<'run>) -> Self {
        Self {
            page: Page::default(),
            hand_on,
            share,
            turn: 0,
            part_size: 0,
            small_node: None,
        }
    }

    /// Whether what is printed now is kept.
    #[inline]
    pub(super) fn has_turn(&self) -> bool {
        self.turn == self.share.thread
    }

    /// Whether this thread goes through `node`, which is `depth` levels down.
    #[inline]
    pub(super) fn takes_node(&mut self, node: &Node<'_>, depth: usize) -> io::Result<bool> {
        // The span of a view says nothing of how much it shows.
        let is_view = node.role() == Role::View;
        let size = if is_view {
            usize::MAX
        } else {
            node.span().length
        };
        self.takes(size, depth)
    }

    /// Whether this thread goes through the lines for `size` bytes, which are `depth` levels down.
    #[inline]
    pub(super) fn takes(&mut self, size: usize, depth: usize) -> io::Result<bool> {
        let is_within_small_node = self.small_node.is_some_and(|outer| depth > outer);
        if self.share.threads == 1 || is_within_small_node {
            return Ok(true);
        }
        if self.part_size >= PART_SIZE {
            self.end_part()?;
        }
        if size > PART_SIZE {
            self.part_size += SMALLEST_NODE;
            self.small_node = None;
            return Ok(true);
        }
        self.part_size += size.max(SMALLEST_NODE);
        self.small_node = Some(depth);
        Ok(self.has_turn())
    }

    /// Starts some lines that count as `cost` steps of work.
    #[inline]
    pub(super) fn start_lines(&mut self, cost: usize) -> io::Result<&mut Text> {
        self.make_room()?;
        let start = self.page.text.len();
        self.page.charges.push(Charge { start, cost });
        Ok(&mut self.page.text)
    }

    /// Hands the page on if it is full.
    #[inline]
    pub(super) fn make_room(&mut self) -> io::Result<()> {
        if self.page.text.len() < PAGE_SIZE {
            return Ok(());
        }
        self.end_page()
    }

    pub(crate) fn finish(mut self) -> io::Result<()> {
        self.end_page()
    }

    fn end_part(&mut self) -> io::Result<()> {
        self.page.ends_part = true;
        self.end_page()?;
        self.turn = (self.turn + 1) % self.share.threads;
        self.part_size = 0;
        Ok(())
    }

    fn end_page(&mut self) -> io::Result<()> {
        let handed_on = if self.has_turn() {
            (self.hand_on)(&mut self.page)
        } else {
            Ok(())
        };
        self.page.clear();
        handed_on
    }
}

/// For a record that may be longer than any page.
impl Write for Pages<'_> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes)?;
        Ok(bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.page.text.bytes.extend_from_slice(bytes);
        self.make_room()
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
