//! Refusing an input by its size and its first bytes, before it is copied or unpacked whole.

use std::io::{self, Read};

use b3dump_core::LimitExceeded;

use crate::contents::{Contents, IoMode};
use crate::input::{Input, Loaded, Obstacle, Origin};
use crate::start::{Start, start_of_file, start_of_member};

/// This many bytes tell what a file is.
const START_SIZE: usize = 4 << 20;

impl Input {
    /// Like [`load`](Self::load), with a `limit` on inputs of some kind, which `is_limited` tells
    /// by their first bytes. What costs little to load, as a mapped file does, is let through.
    pub fn load_within(
        &self,
        mode: IoMode,
        limit: LimitExceeded,
        is_limited: &dyn Fn(&[u8]) -> bool,
    ) -> Result<Loaded, Obstacle> {
        if let Some(start) = self.start_if_over(mode, limit.amount())
            && is_limited(&start.bytes)
        {
            return Err(Obstacle::TooLarge(limit.to_string()));
        }
        self.load_with(mode, &|stream, on_any_stream| {
            let mut start = Vec::new();
            stream.take(START_SIZE as u64).read_to_end(&mut start)?;
            if start.len() < START_SIZE {
                // It has ended, and a terminal would wait if it were asked again.
                return Contents::read_stream_within(start.as_slice(), on_any_stream);
            }
            let is_tighter = limit.amount() < on_any_stream.amount() && is_limited(&start);
            let limit = if is_tighter { limit } else { on_any_stream };
            Contents::read_stream_within(io::Cursor::new(start).chain(stream), limit)
        })
    }

    /// Its first bytes, if loading it would copy or unpack more than `most`.
    fn start_if_over(&self, mode: IoMode, most: usize) -> Option<Start> {
        if let Some(member) = self.member()
            && member.size() > most
        {
            return start_of_member(self.archive()?, member, START_SIZE).ok();
        }
        let is_copied = matches!(self.origin, Origin::File) && mode == IoMode::Read;
        if is_copied && self.path.metadata().ok()?.len() > most as u64 {
            return start_of_file(&self.path, START_SIZE).ok();
        }
        None
    }
}
