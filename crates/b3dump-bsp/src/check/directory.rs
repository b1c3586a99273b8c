//! Whether the lumps are where the directory says.

use b3dump_core::rules::{BAD_LENGTH, COUNT_MISMATCH, INVALID_VALUE, TRAILING_BYTES, TRUNCATED};
use b3dump_core::units::{counted, grouped};
use b3dump_core::{Arrange, Span};

use super::checker::Checker;
use super::rules::{OVERLAPPING_LUMPS, REFUSED_VERSION};
use crate::lumps::Lump;
use crate::records::{DirectoryEntry, Header};
use crate::variant::Variant;

/// From this many lumps with partial records on, the file is more likely of another format.
const MANY_MISFITS: usize = 4;
/// Compilers pad each lump to a multiple of this.
const ALIGNMENT: usize = 4;
/// The engine refuses a map in which one of these is empty.
const REQUIRED_LUMPS: [Lump; 5] = [
    Lump::Textures,
    Lump::Planes,
    Lump::Nodes,
    Lump::Leafs,
    Lump::Models,
];

pub(super) struct Verdict {
    /// How many bytes are missing from the end of the file, if that is known.
    pub(super) shortfall: Option<usize>,
    /// Whether the records are worth checking.
    pub(super) is_plausible: bool,
}

/// A lump that is not empty, and where it claims to be.
#[derive(Clone, Copy)]
struct Placed {
    lump: Lump,
    span: Span,
}

/// A lump whose length is no whole number of records.
struct Misfit {
    lump: Lump,
    length: usize,
    record_size: usize,
}

impl Checker<'_, '_> {
    pub(super) fn directory(&mut self) -> Verdict {
        // IBSP may do without the last entry.
        let mut required_entries = Lump::ALL.len();
        if !self.map.variant().has_raven_records() {
            required_entries -= 1;
        }
        if self.map.entries().len() < required_entries {
            let size = self.file_size();
            let message =
                format_args!("the file ends at offset {size}, within its directory of lumps");
            self.findings
                .report(&TRUNCATED, Span::new(size, 0), message);
            return Verdict {
                shortfall: None,
                is_plausible: false,
            };
        }
        let placed = self.place_lumps();
        let shortfall = self.lumps_past_the_end(&placed);
        let is_plausible = self.record_sizes(&placed);
        if is_plausible && self.map.options.checks {
            let end = self.overlaps(&placed);
            self.trailing_bytes(end);
            self.required_lumps();
            self.version();
        }
        Verdict {
            shortfall,
            is_plausible,
        }
    }

    fn version(&mut self) {
        let variant = self.map.variant();
        if self.rules.variants.contains(&variant) {
            return;
        }
        let engine = self.engine_name();
        let found = signature(&variant);
        let loaded: Vec<_> = self.rules.variants.iter().map(signature).collect();
        let loaded = loaded.join(" and ");
        let message = format_args!("the map is {found}, but {engine} loads only {loaded}");
        let span = Span::new(0, size_of::<Header>());
        self.findings.report(&REFUSED_VERSION, span, message);
    }

    fn file_size(&self) -> usize {
        self.map.source.bytes().len()
    }

    /// The lumps in file order. One with a negative offset or length is reported and left out.
    fn place_lumps(&mut self) -> Vec<Placed> {
        let mut placed = Vec::with_capacity(Lump::ALL.len());
        for (lump, entry) in self.map.directory() {
            // Nothing reads the offset of an empty lump, and shipped maps have 0 there.
            if entry.length == 0 {
                continue;
            }
            match entry.span() {
                Some(span) => placed.push(Placed { lump, span }),
                None => self.report_negative_entry(lump, entry),
            }
        }
        placed.arrange_by_key(|placed| placed.span);
        placed
    }

    fn report_negative_entry(&mut self, lump: Lump, entry: &DirectoryEntry) {
        let name = self.name(lump);
        let DirectoryEntry { offset, length } = entry;
        let negative = if *length < 0 { length } else { offset };
        let span = self.map.source.span_of(negative);
        let message =
            format_args!("the {name} lump has the offset {offset} and the length {length}");
        self.findings.report(&BAD_LENGTH, span, message).about(name);
    }

    /// Makes one finding for all of them, and returns how many bytes are missing.
    fn lumps_past_the_end(&mut self, placed: &[Placed]) -> Option<usize> {
        let size = self.file_size();
        let mut cut = placed.iter().filter(|placed| placed.span.end() > size);
        let first = cut.next()?;
        let others = match cut.count() {
            0 => String::new(),
            count => format!("; {} after it lost", counted(count, "lumps")),
        };
        let message = format_args!(
            "the file ends at offset {}, but the {} lump runs from {} to {}{others}",
            grouped(size),
            self.name(first.lump),
            grouped(first.span.offset),
            grouped(first.span.end())
        );
        self.findings
            .report(&TRUNCATED, self.entry_span(first.lump), message);
        let claimed_size = placed.iter().map(|placed| placed.span.end()).max()?;
        Some(claimed_size - size)
    }

    /// Returns whether few enough lumps misfit for the file to be a map of this family.
    fn record_sizes(&mut self, placed: &[Placed]) -> bool {
        let variant = self.map.variant();
        let misfits = misfits(placed, variant);
        let is_plausible = misfits.len() < MANY_MISFITS;
        let mut hint = if is_plausible {
            ""
        } else {
            lookalike_hint(variant)
        };
        for Misfit {
            lump,
            length,
            record_size,
        } in misfits
        {
            // The engine ignores what is left over from the lightmaps on, and refuses it elsewhere.
            let is_tolerated = lump as usize >= Lump::Lightmaps as usize;
            let rule = if is_tolerated {
                &COUNT_MISMATCH
            } else {
                &BAD_LENGTH
            };
            let name = self.name(lump);
            let message = format_args!(
                "the {name} lump is {length} bytes, which is no multiple of {record_size}{hint}"
            );
            self.report_lump(rule, lump, message);
            // Once is enough.
            hint = "";
        }
        is_plausible
    }

    /// Returns where the last whole lump ends.
    fn overlaps(&mut self, placed: &[Placed]) -> usize {
        let mut end = self.map.source.span_of(self.map.entries()).end();
        let mut previous = "header";
        for &Placed { lump, span } in placed {
            // A cut lump has its finding already.
            if span.end() > self.file_size() {
                continue;
            }
            let name = self.name(lump);
            if span.offset < end {
                let start = grouped(span.offset);
                let message =
                    format_args!("the {name} lump starts at {start}, within the {previous}");
                self.report_lump(&OVERLAPPING_LUMPS, lump, message);
            }
            if span.end() > end {
                end = span.end();
                previous = name;
            }
        }
        end
    }

    fn trailing_bytes(&mut self, end: usize) {
        let size = self.file_size();
        // In a damaged file, these bytes are probably the lump whose entry is wrong.
        if end.next_multiple_of(ALIGNMENT) < size && !self.findings.has_damage() {
            let message = format_args!("{} after the last lump", counted(size - end, "bytes"));
            self.findings
                .report(&TRAILING_BYTES, Span::between(end, size), message);
        }
    }

    fn required_lumps(&mut self) {
        for lump in REQUIRED_LUMPS {
            if self.claimed(lump) == 0 {
                let name = self.name(lump);
                let message = format_args!("the map has no {name}; the engine needs at least one");
                self.report_lump(&INVALID_VALUE, lump, message);
            }
        }
    }
}

/// Such as `IBSP 46`.
fn signature(variant: &Variant) -> String {
    format!("{} {}", variant.magic(), variant.version())
}

fn misfits(placed: &[Placed], variant: Variant) -> Vec<Misfit> {
    let mut misfits = Vec::new();
    for &Placed { lump, span } in placed {
        if let Some(record_size) = lump.record_size(variant)
            && !span.length.is_multiple_of(record_size)
        {
            misfits.push(Misfit {
                lump,
                length: span.length,
                record_size,
            });
        }
    }
    misfits
}

/// Two games with Quake 2's layout have the same magic and version as members of this family.
fn lookalike_hint(variant: Variant) -> &'static str {
    match variant {
        Variant::Ibsp46 => {
            "; with so many misfits this may be a Soldier of Fortune map, which starts alike"
        }
        Variant::Rbsp => "; with so many misfits this may be a SiN map, which starts alike",
        Variant::Ibsp47 | Variant::Fbsp => "",
    }
}
