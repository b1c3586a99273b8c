//! A window over a stream that has to be unpacked.

use crate::container::stream::{Extent, Fault, Whole, Window};

/// Something that unpacks a stream from front to back.
pub(super) trait Unpacker {
    /// How many bytes of room the next step needs, given that `wanted` more are needed in all.
    fn room(&self, wanted: usize) -> usize;

    /// Unpacks into `room` and tells how many bytes that gave: 0 at the end.
    fn unpack(&mut self, room: &mut [u8]) -> Result<usize, Fault>;

    /// The length of the stream, if it is known without reading on.
    fn known_length(&self) -> Option<usize>;

    /// The most that may be held at once. A window that needs more ends as if out of memory.
    fn widest(&self) -> usize {
        usize::MAX
    }
}

/// The part of a stream that has been unpacked and is still needed.
pub(super) struct Buffer<U> {
    unpacker: U,
    /// Its length only grows, so that it is zeroed only once.
    bytes: Vec<u8>,
    /// How many of `bytes` hold the stream.
    filled: usize,
    /// The offset in the stream of the first byte.
    base: usize,
    has_ended: bool,
    fault: Option<Fault>,
}

impl<U: Unpacker> Buffer<U> {
    pub(super) const fn new(unpacker: U, base: usize) -> Self {
        Self {
            unpacker,
            bytes: Vec::new(),
            filled: 0,
            base,
            has_ended: false,
            fault: None,
        }
    }

    /// Unpacks the rest and keeps it all.
    pub(super) fn into_whole(mut self) -> Whole<'static> {
        self.fill(0, usize::MAX);
        self.bytes.truncate(self.filled);
        self.bytes.shrink_to_fit();
        Whole {
            bytes: self.bytes.into(),
            fault: self.fault,
        }
    }

    /// The offset in the stream up to which it has been unpacked.
    #[inline]
    const fn reach(&self) -> usize {
        self.base + self.filled
    }

    #[cold]
    fn advance(&mut self, from: usize, until: usize) {
        while self.reach() < until && !self.has_ended {
            self.drop_before(from);
            match self.step(until - self.reach()) {
                Ok(0) => self.has_ended = true,
                Ok(gained) => self.filled += gained,
                Err(fault) => {
                    self.has_ended = true;
                    self.fault = Some(fault);
                }
            }
        }
    }

    fn drop_before(&mut self, offset: usize) {
        let spent = offset.saturating_sub(self.base).min(self.filled);
        if spent > 0 {
            self.bytes.copy_within(spent..self.filled, 0);
            self.filled -= spent;
            self.base += spent;
        }
    }

    fn step(&mut self, wanted: usize) -> Result<usize, Fault> {
        let needed = self.filled + self.unpacker.room(wanted);
        if needed > self.unpacker.widest() {
            return Err(Fault::OutOfMemory);
        }
        if needed > self.bytes.capacity() {
            // Growing by a quarter keeps the copying linear and wastes less than doubling.
            let more = needed - self.bytes.len() + self.bytes.len() / 4;
            if self.bytes.try_reserve_exact(more).is_err() {
                return Err(Fault::OutOfMemory);
            }
        }
        if needed > self.bytes.len() {
            self.bytes.resize(needed, 0);
        }
        let room = self.bytes.get_mut(self.filled..needed).unwrap_or_default();
        self.unpacker.unpack(room)
    }
}

impl<U: Unpacker> Window for Buffer<U> {
    #[inline]
    fn fill(&mut self, from: usize, until: usize) -> &[u8] {
        if self.reach() < until {
            self.advance(from, until);
        }
        let Some(start) = from.checked_sub(self.base) else {
            return &[];
        };
        self.bytes.get(start..self.filled).unwrap_or_default()
    }

    fn finish(&mut self) -> Extent {
        let length = match self.unpacker.known_length() {
            Some(length) => length,
            None => {
                // Only the length and the checksum are of interest, so nothing is kept.
                self.advance(usize::MAX, usize::MAX);
                self.reach()
            }
        };
        Extent {
            length,
            fault: self.fault.clone(),
        }
    }
}
