//! Unpacking gzip or zstd from the front, keeping what comes before a fault.

use b3dump_core::{LimitExceeded, Limits};
use flate2::{Decompress, FlushDecompress, Status};
use zstd::zstd_safe::{self, DCtx, InBuffer, OutBuffer};

use super::buffer::{Buffer, Unpacker};
use super::{Compression, Fault, GZIP_MAGIC, Stream, Window, ZSTD_MAGIC};

const STEP: usize = 256 << 10;
const GZIP_WINDOW_BITS: u8 = 15;

pub(super) struct Sequential<'data> {
    packed: &'data [u8],
    limit: LimitExceeded,
}

enum Codec {
    Gzip(Decompress),
    Zstd(DCtx<'static>),
}

pub(super) struct Decoder<'data> {
    rest: &'data [u8],
    codec: Option<Codec>,
    /// Whether the last gzip member or zstd frame is complete.
    is_between_parts: bool,
    produced: usize,
    limit: LimitExceeded,
    /// A fault that is told once the bytes before it are handed over.
    fault: Option<Fault>,
}

impl<'data> Sequential<'data> {
    pub(super) fn new(packed: &'data [u8], limits: &Limits) -> Self {
        Self {
            packed,
            limit: limits.unpacked(packed.len()),
        }
    }

    fn decoder(&self) -> Decoder<'data> {
        let codec = match Compression::of(self.packed) {
            Compression::Gzip => Some(Codec::Gzip(Decompress::new_gzip(GZIP_WINDOW_BITS))),
            _ => DCtx::try_create().map(Codec::Zstd),
        };
        Decoder {
            rest: self.packed,
            codec,
            is_between_parts: false,
            produced: 0,
            limit: self.limit,
            fault: None,
        }
    }

    pub(super) fn buffer(&self) -> Buffer<Decoder<'data>> {
        Buffer::new(self.decoder(), 0)
    }
}

impl Stream for Sequential<'_> {
    fn seekable_length(&self) -> Option<usize> {
        None
    }

    fn window(&self, _from: usize) -> impl Window {
        self.buffer()
    }
}

pub(super) fn start(packed: &[u8], length: usize) -> Vec<u8> {
    let mut start = vec![0; length];
    let gained = Sequential::new(packed, &Limits::default())
        .decoder()
        .unpack(&mut start)
        .unwrap_or(0);
    start.truncate(gained);
    start
}

/// Whether another part follows. Anything else, a seek table that is cut short too, harms no content.
fn has_next_part(rest: &[u8], codec: &Codec) -> bool {
    match (codec, rest) {
        (Codec::Gzip(_), _) => rest.starts_with(GZIP_MAGIC),
        (Codec::Zstd(_), [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..]) => {
            zstd_safe::find_frame_compressed_size(rest).is_ok()
        }
        (Codec::Zstd(_), _) => rest.starts_with(ZSTD_MAGIC),
    }
}

impl Codec {
    /// Returns the bytes read, the bytes written, and whether a part ended or why it can't go on.
    fn run(&mut self, input: &[u8], output: &mut [u8]) -> (usize, usize, Result<bool, Fault>) {
        match self {
            Self::Gzip(inflater) => {
                let before = (inflater.total_in(), inflater.total_out());
                let status = inflater.decompress(input, output, FlushDecompress::None);
                let (read, written) = (
                    inflater.total_in() - before.0,
                    inflater.total_out() - before.1,
                );
                let ended = status.map(|status| status == Status::StreamEnd);
                if matches!(ended, Ok(true)) {
                    *inflater = Decompress::new_gzip(GZIP_WINDOW_BITS);
                }
                let cause = |error: flate2::DecompressError| {
                    error.message().unwrap_or("bad deflate data").to_owned()
                };
                (
                    read as usize,
                    written as usize,
                    ended.map_err(|error| Fault::Corrupt(cause(error))),
                )
            }
            Self::Zstd(context) => {
                let (mut input, mut output) = (InBuffer::around(input), OutBuffer::around(output));
                let ended = context
                    .decompress_stream(&mut output, &mut input)
                    .map(|more| more == 0);
                (
                    input.pos(),
                    output.pos(),
                    ended.map_err(|code| {
                        Fault::Corrupt(zstd_safe::get_error_name(code).to_lowercase())
                    }),
                )
            }
        }
    }
}

impl Unpacker for Decoder<'_> {
    fn room(&self, _wanted: usize) -> usize {
        STEP
    }

    fn unpack(&mut self, room: &mut [u8]) -> Result<usize, Fault> {
        let codec = self.codec.as_mut().ok_or(Fault::OutOfMemory)?;
        let mut gained = 0;
        while gained < room.len()
            && self.fault.is_none()
            && (!self.is_between_parts || has_next_part(self.rest, codec))
        {
            let (read, written, ended) =
                codec.run(self.rest, room.get_mut(gained..).unwrap_or_default());
            self.rest = self.rest.get(read..).unwrap_or_default();
            gained += written;
            match ended {
                Ok(false) if read == 0 && written == 0 => self.fault = Some(Fault::CutShort),
                Ok(ended) => self.is_between_parts = ended,
                Err(fault) => self.fault = Some(fault),
            }
        }
        let allowed = self.limit.amount() - self.produced;
        if gained > allowed {
            (gained, self.fault) = (allowed, Some(Fault::Limit(self.limit)));
        }
        self.produced += gained;
        self.fault
            .clone()
            .filter(|_| gained == 0)
            .map_or(Ok(gained), Err)
    }

    fn known_length(&self) -> Option<usize> {
        None
    }
}
