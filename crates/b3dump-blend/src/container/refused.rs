//! What stands in for unpacking when the `compression` feature is off.

use std::io::{self, Write};

use b3dump_core::{Edits, Limits, Options, Span, Unsupported};

use super::compression::Compression;
use super::store::{Store, Unpacked};
use super::stream::{Consumer, Whole, Window};

fn refusal() -> Unsupported {
    Unsupported::new(
        "a compressed file: reading it needs the `compression` feature of b3dump-blend",
    )
}

pub(crate) fn start(_packed: &[u8]) -> Vec<u8> {
    Vec::new()
}

pub(crate) fn unpack(_packed: &[u8], _limits: &Limits) -> Result<Whole<'static>, Unsupported> {
    Err(refusal())
}

pub(crate) fn keep(
    _packed: &[u8],
    _options: &Options<'_>,
) -> Result<Unpacked<'static>, Unsupported> {
    Err(refusal())
}

pub(crate) fn on_demand<'data, T>(
    _packed: &'data [u8],
    _options: &Options<'_>,
    _consumer: &impl Consumer<T>,
) -> Option<(Store<'data>, T)> {
    None
}

pub(crate) fn feed<T>(
    _packed: &[u8],
    _limits: &Limits,
    _consumer: &impl Consumer<T>,
) -> Result<T, Unsupported> {
    Err(refusal())
}

pub(crate) fn read_again(
    _packed: &[u8],
    _limits: &Limits,
    _read: &mut dyn FnMut(&mut dyn Window) -> io::Result<()>,
) -> io::Result<()> {
    Err(io::Error::other(refusal()))
}

pub(crate) fn memory_to_feed(_packed: &[u8]) -> usize {
    0
}

pub(crate) fn likely_length(_packed: &[u8]) -> usize {
    0
}

pub(crate) fn write(
    _compression: Compression,
    _file: &mut dyn Write,
    _fill: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    Err(io::Error::other(refusal()))
}

pub(crate) fn write_edited(
    _packed: &[u8],
    _limits: &Limits,
    _edits: &Edits,
    _release: &dyn Fn(Span),
    _file: &mut dyn Write,
) -> io::Result<()> {
    Err(io::Error::other(refusal()))
}
