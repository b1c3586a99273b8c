//! Whether the lumps are where the directory says.

use b3dump_core::Span;
use b3dump_core::rules::{BAD_LENGTH, COUNT_MISMATCH, INVALID_VALUE, TRAILING_BYTES, TRUNCATED};
use b3dump_core::units::{counted, grouped};

use super::{Checker, OVERLAPPING_LUMPS};
use crate::{Lump, Variant};

/// From this many lumps with partial records on, the file is more likely of another format.
const MANY_MISFITS: usize = 4;

pub(super) struct Verdict {
    pub(super) shortfall: Option<usize>,
    /// Whether the records are worth checking.
    pub(super) is_plausible: bool,
}

impl Checker<'_, '_> {
    pub(super) fn directory(&mut self) -> Verdict {
        let (map, size) = (self.map, self.map.source.bytes().len());
        let due = Lump::ALL.len() - usize::from(!map.variant().has_raven_records());
        if map.entries().len() < due {
            let message =
                format_args!("the file ends at offset {size}, within its directory of lumps");
            self.findings
                .report(&TRUNCATED, Span::new(size, 0), message);
            return Verdict {
                shortfall: None,
                is_plausible: false,
            };
        }
        let mut placed = Vec::with_capacity(Lump::ALL.len());
        for (lump, entry) in map.directory().filter(|(_, entry)| entry.length != 0) {
            match entry.span() {
                Some(span) => placed.push((span, lump)),
                None => {
                    let (name, offset, length) = (self.name(lump), entry.offset, entry.length);
                    let field = if length < 0 {
                        &entry.length
                    } else {
                        &entry.offset
                    };
                    let message = format_args!(
                        "the {name} lump has the offset {offset} and the length {length}"
                    );
                    self.findings
                        .report(&BAD_LENGTH, map.source.span_of(field), message)
                        .about(name);
                }
            }
        }
        placed.sort_by_key(|(span, _)| *span);
        let shortfall = self.ends(&placed);
        let is_plausible = self.record_sizes(&placed);
        if is_plausible && map.options.checks {
            self.layout(&placed);
        }
        Verdict {
            shortfall,
            is_plausible,
        }
    }

    fn ends(&mut self, placed: &[(Span, Lump)]) -> Option<usize> {
        let size = self.map.source.bytes().len();
        let mut past = placed.iter().filter(|(span, _)| span.end() > size);
        let &(span, lump) = past.next()?;
        let (name, others) = (self.name(lump), past.count());
        let more = if others == 0 {
            String::new()
        } else {
            format!("; {} after it lost", counted(others, "lumps"))
        };
        let message = format_args!(
            "the file ends at offset {}, but the {name} lump runs from {} to {}{more}",
            grouped(size),
            grouped(span.offset),
            grouped(span.end())
        );
        self.findings
            .report(&TRUNCATED, self.entry_span(lump), message);
        placed
            .iter()
            .map(|(span, _)| span.end().saturating_sub(size))
            .max()
    }

    fn record_sizes(&mut self, placed: &[(Span, Lump)]) -> bool {
        let variant = self.map.variant();
        let misfits = placed.iter().filter_map(|&(span, lump)| {
            let record = lump
                .record_size(variant)
                .filter(|record| !span.length.is_multiple_of(*record))?;
            Some((span.length, lump, record))
        });
        let is_plausible = misfits.clone().count() < MANY_MISFITS;
        let mut hint = match variant {
            Variant::Ibsp46 if !is_plausible => {
                "; with so many misfits this may be a Soldier of Fortune map, which starts alike"
            }
            Variant::Rbsp if !is_plausible => {
                "; with so many misfits this may be a SiN map, which starts alike"
            }
            _ => "",
        };
        for (length, lump, record) in misfits {
            // The engine ignores what is left over in the lumps of light.
            let rule = if lump as usize >= Lump::Lightmaps as usize {
                &COUNT_MISMATCH
            } else {
                &BAD_LENGTH
            };
            let (name, hint) = (self.name(lump), std::mem::take(&mut hint));
            let message = format_args!(
                "the {name} lump is {length} bytes, which is no multiple of {record}{hint}"
            );
            self.findings
                .report(rule, self.entry_span(lump), message)
                .about(name);
        }
        is_plausible
    }

    fn layout(&mut self, placed: &[(Span, Lump)]) {
        let size = self.map.source.bytes().len();
        let (mut end, mut last) = (self.map.source.span_of(self.map.entries()).end(), "header");
        for &(span, lump) in placed.iter().filter(|(span, _)| span.end() <= size) {
            let name = self.name(lump);
            if span.offset < end {
                let message = format_args!(
                    "the {name} lump starts at {}, within the {last}",
                    grouped(span.offset)
                );
                self.findings
                    .report(&OVERLAPPING_LUMPS, self.entry_span(lump), message)
                    .about(name);
            }
            if span.end() > end {
                (end, last) = (span.end(), name);
            }
        }
        if end.next_multiple_of(4) < size && !self.findings.has_damage() {
            let message = format_args!("{} after the last lump", counted(size - end, "bytes"));
            self.findings
                .report(&TRAILING_BYTES, Span::between(end, size), message);
        }
        for lump in [
            Lump::Textures,
            Lump::Planes,
            Lump::Nodes,
            Lump::Leafs,
            Lump::Models,
        ] {
            if self.claimed(lump) == 0 {
                let name = self.name(lump);
                let message = format_args!("the map has no {name}; the engine needs at least one");
                self.findings
                    .report(&INVALID_VALUE, self.entry_span(lump), message)
                    .about(name);
            }
        }
    }
}
