//! The changes that a copy gets: fields that are set, and blocks that are added or taken out.

use b3dump_core::{Arrange, Span, memory};

use super::census::{List, Stored};
use crate::container::{Code, Endian, Header};
use crate::data::NULL;
use crate::sdna::{Field, Struct};

/// What memory is asked for.
const THE_COPY: &str = "the rescued copy";

/// Bytes to write in place of a span of the file. Either may be empty.
#[derive(Debug)]
pub(super) struct Splice {
    pub(super) span: Span,
    pub(super) bytes: Vec<u8>,
}

pub(super) struct Splices {
    header: Header,
    list: Vec<Splice>,
    last_address: u64,
}

impl Splices {
    pub(super) const fn new(header: Header) -> Self {
        Self {
            header,
            list: Vec::new(),
            last_address: 1,
        }
    }

    /// In file order. What is inserted at an offset comes before what is removed there.
    pub(super) fn finish(mut self) -> Vec<Splice> {
        let place = |splice: &Splice| (splice.span.offset, splice.span.length);
        self.list.arrange_by_key(place);
        self.list
    }

    fn add(&mut self, splice: Splice) {
        memory::claim(splice.bytes.capacity(), THE_COPY);
        memory::push(&mut self.list, splice, THE_COPY);
    }

    pub(super) fn remove(&mut self, span: Span) {
        let bytes = Vec::new();
        self.add(Splice { span, bytes });
    }

    pub(super) fn set(&mut self, stored: Stored, value: u64) {
        let span = stored.span;
        let mut bytes = memory::filled(0, span.length, THE_COPY);
        put_number(&mut bytes, Span::new(0, span.length), value, self.header);
        self.add(Splice { span, bytes });
    }

    /// Inserts a block that holds one struct.
    pub(super) fn insert(&mut self, at: usize, head: Head, data: &[u8]) {
        let span = Span::new(at, 0);
        let mut bytes = head.bytes(self.header, data.len());
        bytes.extend(data);
        self.add(Splice { span, bytes });
    }

    /// Puts an item for each of `targets` at the front of `list`. The items are DATA blocks at the
    /// offset `at`, of the struct `item`, whose field `pointer` leads to the target.
    pub(super) fn prepend(
        &mut self,
        list: List,
        at: usize,
        item: &Struct,
        pointer: &Field,
        targets: &[u64],
    ) {
        // Blender follows `next`, which comes first in every item, and sets `prev` as it reads.
        let next_span = Span::new(0, self.header.pointer_size);
        let target_span = Span::new(pointer.offset(), pointer.size());
        let mut next = list.first.value;
        for &target in targets.iter().rev() {
            let mut data = vec![0; item.size()];
            put_number(&mut data, next_span, next, self.header);
            put_number(&mut data, target_span, target, self.header);
            let address = self.new_address();
            self.insert(at, Head::of(Code::DATA, item, address), &data);
            if next == NULL {
                self.set(list.last, address);
            }
            next = address;
        }
        self.set(list.first, next);
    }

    /// Blender's own addresses are aligned, so an odd one is free.
    fn new_address(&mut self) -> u64 {
        const ALIGNMENT: u64 = 16;
        self.last_address += ALIGNMENT;
        self.last_address
    }
}

/// A block header to write.
#[derive(Clone, Copy)]
pub(super) struct Head {
    code: Code,
    sdna: usize,
    address: u64,
    count: u64,
}

impl Head {
    pub(super) const DNA1: Self = Self {
        code: Code::DNA1,
        sdna: 0,
        address: NULL,
        count: 1,
    };
    pub(super) const ENDB: Self = Self {
        code: Code::ENDB,
        sdna: 0,
        address: NULL,
        count: 0,
    };

    pub(super) fn of(code: Code, layout: &Struct, address: u64) -> Self {
        Self {
            code,
            sdna: layout.index(),
            address,
            count: 1,
        }
    }

    pub(super) fn bytes(self, header: Header, length: usize) -> Vec<u8> {
        let fields = header.fields_at(0);
        let mut bytes = self.code.stored(header.endian).to_vec();
        bytes.resize(header.block_header_size(), 0);
        put_number(&mut bytes, fields.len, length as u64, header);
        put_number(&mut bytes, fields.old, self.address, header);
        put_number(&mut bytes, fields.sdna, self.sdna as u64, header);
        put_number(&mut bytes, fields.count, self.count, header);
        bytes
    }
}

fn put_number(bytes: &mut [u8], span: Span, number: u64, header: Header) {
    let Some(place) = bytes.get_mut(span.offset..span.end()) else {
        return;
    };
    for (stored, byte) in place.iter_mut().zip(number.to_le_bytes()) {
        *stored = byte;
    }
    if header.endian == Endian::Big {
        place.reverse();
    }
}
