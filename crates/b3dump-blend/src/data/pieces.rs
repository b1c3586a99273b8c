//! The bytes of a group that is too large to unpack whole.
//!
//! Small blocks are copied as they pass. Of a large one only the start is, and whoever asks for
//! more gets nothing. That is noted, so that the walk can fetch the rest and try again.

use std::collections::TryReserveError;
use std::sync::atomic::{AtomicBool, Ordering};

use b3dump_core::Span;

/// Neighbours share a piece up to this length, so that no long vector has to grow.
const LONGEST_SHARED: usize = 256 << 10;

#[derive(Debug, Default)]
pub(super) struct Pieces {
    /// In the order of the stream.
    pieces: Vec<Piece>,
    /// Where the group ends, or the stream if that comes first.
    pub(super) end: usize,
}

/// A stretch of the stream.
#[derive(Debug)]
pub(super) struct Piece {
    pub(super) span: Span,
    /// All of it, or only its start.
    pub(super) bytes: Vec<u8>,
    is_missed: AtomicBool,
}

impl Pieces {
    /// Keeps `bytes`, which are all of `span` or its start.
    pub(super) fn add(&mut self, span: Span, bytes: &[u8]) -> Result<(), TryReserveError> {
        if let Some(last) = self.pieces.last_mut()
            && last.span.end() == span.offset
            && last.bytes.len() == last.span.length
            && bytes.len() == span.length
            && last.span.length + span.length <= LONGEST_SHARED
        {
            last.bytes.try_reserve(bytes.len())?;
            last.bytes.extend_from_slice(bytes);
            last.span.length += span.length;
            return Ok(());
        }
        let mut copy = Vec::new();
        copy.try_reserve_exact(bytes.len())?;
        copy.extend_from_slice(bytes);
        self.pieces.try_reserve(1)?;
        self.pieces.push(Piece {
            span,
            bytes: copy,
            is_missed: AtomicBool::new(false),
        });
        Ok(())
    }

    /// The bytes at `span` as far as their piece goes, or none if they are yet to be fetched.
    pub(super) fn slice(&self, span: Span) -> &[u8] {
        let starts_before = |piece: &Piece| piece.span.offset <= span.offset;
        let after = self.pieces.partition_point(starts_before);
        let Some(piece) = self.pieces.get(after.wrapping_sub(1)) else {
            return &[];
        };
        let within = Span::new(span.offset - piece.span.offset, span.length);
        if within.end().min(piece.span.length) > piece.bytes.len() {
            piece.is_missed.store(true, Ordering::Relaxed);
            return &[];
        }
        within.slice(&piece.bytes)
    }

    /// The pieces that were asked for in vain since the last call, in order.
    pub(super) fn take_missed(&mut self) -> Vec<&mut Piece> {
        let mut missed = Vec::new();
        for piece in &mut self.pieces {
            if std::mem::take(piece.is_missed.get_mut()) {
                missed.push(piece);
            }
        }
        missed
    }
}
