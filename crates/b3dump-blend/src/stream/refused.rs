//! What stands in for unpacking when the `compression` feature is off.

use b3dump_core::{Limits, Options, Unsupported};

use super::Fault;
use crate::walk::Walked;

fn refusal() -> Unsupported {
    Unsupported::new(
        "a compressed file: reading it needs the `compression` feature of b3dump-blend",
    )
}

pub(crate) fn start(_packed: &[u8]) -> Vec<u8> {
    Vec::new()
}

pub(crate) fn unpack(
    _packed: &[u8],
    _limits: &Limits,
) -> Result<(Vec<u8>, Option<Fault>), Unsupported> {
    Err(refusal())
}

pub(crate) fn walk(_packed: &[u8], _options: &Options<'_>) -> Result<Walked, Unsupported> {
    Err(refusal())
}

pub(crate) fn memory_to_walk(_packed: &[u8]) -> usize {
    0
}

pub(crate) fn likely_length(_packed: &[u8]) -> usize {
    0
}
