//! A window over a stream that has to be unpacked.

use super::{Fault, Window};

/// Something that unpacks a stream from front to back.
pub(super) trait Unpacker {
    /// How many bytes of room the next step needs, given that `wanted` more are needed in all.
    fn room(&self, wanted: usize) -> usize;

    /// Unpacks into `room` and tells how many bytes that gave: 0 at the end.
    fn unpack(&mut self, room: &mut [u8]) -> Result<usize, Fault>;

    /// The length of the stream, if it is known without reading on.
    fn known_length(&self) -> Option<usize>;
}

pub(super) struct Buffer<U> {
    unpacker: U,
    /// Its length only grows, so that it is zeroed only once.
    bytes: Vec<u8>,
    filled: usize,
    /// The offset in the stream of the first byte.
    base: usize,
    end: Option<Result<(), Fault>>,
}

impl<U: Unpacker> Buffer<U> {
    pub(super) const fn new(unpacker: U, base: usize) -> Self {
        Self {
            unpacker,
            bytes: Vec::new(),
            filled: 0,
            base,
            end: None,
        }
    }

    pub(super) fn into_whole(mut self) -> (Vec<u8>, Option<Fault>) {
        self.fill(0, usize::MAX);
        self.bytes.truncate(self.filled);
        self.bytes.shrink_to_fit();
        (self.bytes, self.end.and_then(Result::err))
    }

    #[cold]
    fn advance(&mut self, from: usize, until: usize) {
        while self.base + self.filled < until && self.end.is_none() {
            let spent = from.saturating_sub(self.base).min(self.filled);
            if spent > 0 {
                self.bytes.copy_within(spent..self.filled, 0);
                self.filled -= spent;
                self.base += spent;
            }
            match self.step(until - self.base - self.filled) {
                Ok(0) => self.end = Some(Ok(())),
                Ok(gained) => self.filled += gained,
                Err(fault) => self.end = Some(Err(fault)),
            }
        }
    }

    fn step(&mut self, wanted: usize) -> Result<usize, Fault> {
        let needed = self.filled + self.unpacker.room(wanted);
        if let Some(more) = needed.checked_sub(self.bytes.len()) {
            if needed > self.bytes.capacity() {
                // Growing by a quarter keeps the copying linear and wastes less than doubling.
                self.bytes
                    .try_reserve_exact(more + self.bytes.len() / 4)
                    .map_err(|_| Fault::OutOfMemory)?;
            }
            self.bytes.resize(needed, 0);
        }
        self.unpacker
            .unpack(self.bytes.get_mut(self.filled..needed).unwrap_or_default())
    }
}

impl<U: Unpacker> Window for Buffer<U> {
    #[inline]
    fn fill(&mut self, from: usize, until: usize) -> &[u8] {
        if self.base + self.filled < until {
            self.advance(from, until);
        }
        from.checked_sub(self.base)
            .and_then(|start| self.bytes.get(start..self.filled))
            .unwrap_or_default()
    }

    fn finish(&mut self) -> (usize, Option<Fault>) {
        let length = self.unpacker.known_length().unwrap_or_else(|| {
            self.advance(usize::MAX, usize::MAX);
            self.base + self.filled
        });
        (length, self.end.clone().and_then(Result::err))
    }
}
