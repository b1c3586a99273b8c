//! A large zstd stream whose frames are unpacked when something in them is looked at.
//!
//! Nodes borrow the bytes that they show for as long as the file is open, so nothing that was
//! unpacked can be dropped. The first few pieces stay in memory. Whoever looks further than those
//! has the whole stream spilled, once, and reads from there.
//!
//! No thread is asked to help. One that waits for a helper takes on other work meanwhile, which
//! might wait for this very stream.

use std::sync::{Mutex, OnceLock, PoisonError};

use b3dump_core::{Span, Spill, Unsupported};

use super::frames::{Frames, Piece};
use super::paged::Paged;
use crate::container::pages::Pages;
use crate::container::stretch::Stretch;

/// The bytes that the pieces may take together, and how many there may be.
const PIECES_SIZE: usize = 16 << 20;
const MOST_PIECES: usize = 32;
/// The most that is unpacked at once for a reader that moves on.
const LARGEST_PASSING: usize = 32 << 20;

#[derive(Debug)]
pub(crate) struct OnDemand<'data> {
    frames: Frames<'data>,
    spill: Spill,
    pages: Pages,
    /// Filled from the front.
    pieces: [OnceLock<Piece>; MOST_PIECES],
    /// The bytes that more pieces may take. It is held while one is added.
    room: Mutex<usize>,
    whole: OnceLock<Result<Kept, Unsupported>>,
}

/// Where the whole stream is.
#[derive(Debug)]
enum Kept {
    Paged(Paged),
    /// It could not be spilled.
    Memory(Piece),
}

impl<'data> OnDemand<'data> {
    /// Each of `frames` has been seen to unpack.
    pub(super) fn new(frames: Frames<'data>, spill: Spill, pages: Pages) -> Self {
        Self {
            frames,
            spill,
            pages,
            pieces: Default::default(),
            room: Mutex::new(PIECES_SIZE),
            whole: OnceLock::new(),
        }
    }

    pub(crate) fn length(&self) -> usize {
        self.frames.length()
    }

    pub(crate) fn failure(&self) -> Option<Unsupported> {
        self.whole.get()?.as_ref().err().cloned()
    }

    /// Bytes that hold `span`, and stay.
    pub(crate) fn around(&self, span: Span) -> Stretch<'_> {
        let span = self.clipped(span);
        // Even after a failure, what was read before must read the same.
        if !self.is_whole()
            && let Some(piece) = self.piece_with(span).or_else(|| self.add_piece(span))
        {
            return piece.stretch();
        }
        match self.whole.get_or_init(|| self.unpack_whole()) {
            Ok(Kept::Paged(paged)) => paged.around(span),
            Ok(Kept::Memory(piece)) => piece.stretch(),
            Err(_) => Stretch::default(),
        }
    }

    /// Bytes that hold `span` for a reader that moves on. `piece` is what it had last.
    pub(crate) fn passing<'held>(
        &'held self,
        span: Span,
        piece: &'held mut Piece,
    ) -> Stretch<'held> {
        let span = self.clipped(span);
        if self.is_whole() || span.length > LARGEST_PASSING {
            return self.around(span);
        }
        if !piece.covers(span) {
            // The old one goes first, so that only one is in memory.
            *piece = Piece::default();
            match self.frames.piece(span) {
                Some(unpacked) => *piece = unpacked,
                None => return self.around(span),
            }
        }
        piece.stretch()
    }

    fn is_whole(&self) -> bool {
        self.whole.get().is_some_and(Result::is_ok)
    }

    fn clipped(&self, span: Span) -> Span {
        let length = self.length();
        Span::between(span.offset.min(length), span.end().min(length))
    }

    fn piece_with(&self, span: Span) -> Option<&Piece> {
        let mut pieces = self.pieces.iter().map_while(OnceLock::get);
        pieces.find(|piece| piece.covers(span))
    }

    /// Gives nothing once the pieces are too many or too large.
    fn add_piece(&self, span: Span) -> Option<&Piece> {
        let mut room = self.room.lock().unwrap_or_else(PoisonError::into_inner);
        let free = self.pieces.iter().find(|slot| slot.get().is_none())?;
        *room = room.checked_sub(self.frames.widened(span).length)?;
        let piece = self.frames.piece(span)?;
        Some(free.get_or_init(|| piece))
    }

    #[cold]
    fn unpack_whole(&self) -> Result<Kept, Unsupported> {
        let error = match (self.spill)(&mut |out| self.frames.write_to(out)) {
            Ok(spilled) => return Ok(Kept::Paged(Paged::new(spilled, self.pages))),
            Err(error) => error,
        };
        match self.frames.piece(Span::new(0, self.length())) {
            Some(piece) => Ok(Kept::Memory(piece)),
            None => Err(Unsupported::new(format!(
                "not all of it could be read: it unpacks to more than fits in memory, \
                 and a temporary file failed: {error}"
            ))),
        }
    }
}
