//! Where a struct has its values and its pointers, worked out once for all its instances.

use std::sync::OnceLock;

use b3dump_core::Span;

use crate::container::{Endian, Header};
use crate::sdna::{Field, Kind, Sdna, Struct};
use crate::tree::{is_always_transient, transient_bits};

/// The plan of each struct, made when it is first needed.
pub(super) struct Plans<'sdna> {
    pub(super) sdna: &'sdna Sdna,
    header: Header,
    /// Whether transient values count.
    all: bool,
    made: Vec<OnceLock<Option<Plan>>>,
}

/// A struct, with those within it laid flat.
#[derive(Default)]
pub(super) struct Plan {
    /// The bytes that must be equal, in order.
    pub(super) values: Vec<Span>,
    pub(super) flags: Vec<Flags>,
    pub(super) pointers: Vec<Pointer>,
}

/// An integer of which only some bits must be equal.
pub(super) struct Flags {
    span: Span,
    endian: Endian,
    counted: u64,
}

impl Flags {
    /// The bits that count, of the struct that is `stored`.
    pub(super) fn read(&self, stored: &[u8]) -> u64 {
        self.endian.unsigned(self.span.slice(stored)) & self.counted
    }
}

#[derive(Clone, Copy)]
pub(super) struct Pointer {
    pub(super) offset: usize,
    pub(super) target: Target,
    /// Whether it is transient, so that it doesn't matter which ID it leads to.
    pub(super) is_masked: bool,
}

/// What a pointer is declared to lead to. That is all that tells what an untyped block holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Target {
    /// Something without pointers, as far as is known.
    Values,
    /// Structs of this index, which hold pointers.
    Structs(usize),
    /// Pointers that lead through `depth` more blocks of pointers to a `kind`.
    Pointers { kind: Kind, depth: usize },
}

impl<'sdna> Plans<'sdna> {
    pub(super) fn new(sdna: &'sdna Sdna, header: Header, all: bool) -> Self {
        Self {
            sdna,
            header,
            all,
            made: sdna.structs().iter().map(|_| OnceLock::new()).collect(),
        }
    }

    /// The plan for `length` bytes of `layout`, if they are whole structs that fit their fields.
    pub(super) fn of(&self, layout: &Struct, length: usize) -> Option<&Plan> {
        // So a plan is never larger than a few times some block of the file.
        if length == 0 || length.checked_rem(layout.size())? != 0 {
            return None;
        }
        let plan = self.made.get(layout.index())?.get_or_init(|| {
            let mut plan = Plan::default();
            self.add_struct(&mut plan, layout, 0, false)?;
            Some(plan)
        });
        plan.as_ref()
    }

    /// What lies `depth` blocks of pointers before a `kind`.
    pub(super) fn target(&self, kind: Kind, depth: usize) -> Target {
        if let Some(depth) = depth.checked_sub(1) {
            return Target::Pointers { kind, depth };
        }
        if let Kind::Struct(index) = kind
            && let Some(layout) = self.sdna.structs().get(index)
            && layout.holds_pointers
        {
            return Target::Structs(index);
        }
        Target::Values
    }

    /// The SDNA was checked for how deeply its structs nest, so this recursion is bounded.
    fn add_struct(
        &self,
        plan: &mut Plan,
        layout: &Struct,
        start: usize,
        is_masked: bool,
    ) -> Option<()> {
        let mut end = 0;
        for field in layout.fields() {
            if field.offset() != end || field.size() > layout.size() - end {
                return None;
            }
            let span = Span::new(start + end, field.size());
            let is_masked = is_masked || (!self.all && is_always_transient(layout.name(), field));
            match self.flags(layout, field, span) {
                Some(flags) if !is_masked => plan.flags.push(flags),
                _ => self.add_field(plan, field, span, is_masked)?,
            }
            end += field.size();
        }
        (end == layout.size()).then_some(())
    }

    /// The field as flags, if some of its bits are transient.
    fn flags(&self, owner: &Struct, field: &Field, span: Span) -> Option<Flags> {
        let transient = u64::from(transient_bits(owner.name(), field.name()));
        let is_integer = matches!(field.ty.kind, Kind::Char | Kind::Signed | Kind::Unsigned);
        let is_single = !field.is_pointer() && field.dimensions().is_empty();
        if self.all || transient == 0 || !is_integer || !is_single {
            return None;
        }
        // The sign always counts, as it spreads to all higher bits of the value.
        let sign = 1 << (span.length * u8::BITS as usize).checked_sub(1)?;
        Some(Flags {
            span,
            endian: self.header.endian,
            counted: !transient | sign,
        })
    }

    fn add_field(&self, plan: &mut Plan, field: &Field, span: Span, is_masked: bool) -> Option<()> {
        let offsets = span.offset..span.end();
        if let Some(depth) = field.declarator.pointer_depth.checked_sub(1) {
            for offset in offsets.step_by(self.header.pointer_size) {
                plan.pointers.push(Pointer {
                    offset,
                    target: self.target(field.ty.kind, depth),
                    is_masked,
                });
            }
        } else if let Some(inner) = self.sdna.inner(field) {
            for offset in offsets.step_by(inner.size().max(1)) {
                self.add_struct(plan, inner, offset, is_masked)?;
            }
        } else if !is_masked {
            match plan.values.last_mut() {
                Some(last) if last.end() == span.offset => last.length += span.length,
                _ => plan.values.push(span),
            }
        }
        Some(())
    }
}
