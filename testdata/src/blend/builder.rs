//! Writing a `.blend` block by block.

use super::layout::Layout;
use super::sdna::Sdna;
use crate::fixture::Fixture;

use Value::{Floats, Int, Text};

/// The struct number of a block that holds no struct.
const UNTYPED: usize = 0;

/// Nothing points to the DNA1 block, so any address will do.
const SDNA_ADDRESS: u64 = 9;

/// The value of a field.
#[derive(Clone, Copy, Debug)]
pub enum Value<'text> {
    /// An integer or an address, of the field's size.
    Int(i64),
    /// 32-bit floats.
    Floats(&'text [f32]),
    /// The start of an array of `char`.
    Text(&'text str),
}

/// Writes blocks one after the other.
#[derive(Clone, Debug)]
pub struct Builder {
    layout: Layout,
    sdna: Sdna,
    file: Fixture,
}

impl Builder {
    /// A file header. `more_structs` has a line for each, as `Name: type field, type *pointer`.
    /// One with the name of a usual struct replaces it.
    pub fn new(layout: Layout, more_structs: &str) -> Self {
        Self {
            layout,
            sdna: Sdna::new(layout, more_structs),
            file: Fixture::of(layout.file_header().as_bytes()),
        }
    }

    /// Adds a block. Its header's fields are labelled `ADDRESS/len`, `/old`, `/sdna` and `/count`.
    fn push(
        &mut self,
        code: &str,
        address: u64,
        struct_number: usize,
        count: usize,
        data: Fixture,
    ) -> &mut Self {
        let layout = self.layout;
        let field = |name: &str, value: u64, size: usize| {
            Fixture::default()
                .mark(format!("{address}/{name}"))
                .put(layout.number(value, size))
        };

        // Blender 5 widened the length and the count, and changed the order of the fields.
        let length_size = if layout.is_large { 8 } else { 4 };
        let len = field("len", data.bytes.len() as u64, length_size);
        let old = field("old", address, layout.pointer_size);
        let sdna = field("sdna", struct_number as u64, size_of::<u32>());
        let count = field("count", count as u64, length_size);
        let header = if layout.is_large {
            [sdna, old, len, count]
        } else {
            [len, old, sdna, count]
        };

        self.file = std::mem::take(&mut self.file)
            .put(layout.block_code(code).as_bytes())
            .then(header)
            .then([data]);
        self
    }

    /// A block of several structs. Each field that is set is labelled `ADDRESS.PATH`.
    pub fn array(
        &mut self,
        code: &str,
        name: &str,
        address: u64,
        items: &[&[(&str, Value<'_>)]],
    ) -> &mut Self {
        let item_size = self.sdna.type_size(name);
        let mut data = Fixture::default();
        data.bytes.resize(item_size * items.len(), 0);
        for (index, fields) in items.iter().enumerate() {
            for (path, value) in *fields {
                let place = self.sdna.place(name, path);
                let bytes = match value {
                    Int(number) => self.layout.number(*number as u64, place.size),
                    Floats(floats) => self.floats(floats),
                    Text(text) => text.as_bytes().to_vec(),
                };
                let offset = index * item_size + place.offset;
                // A value that is too long panics here, and does not spill into the next field.
                let field = &mut data.bytes[offset..offset + place.size];
                field[..bytes.len()].copy_from_slice(&bytes);
                data = data.mark_at(format!("{address}.{path}"), offset);
            }
        }
        let struct_number = self.sdna.struct_number(name);
        self.push(code, address, struct_number, items.len(), data)
    }

    /// A block of one struct.
    pub fn block(
        &mut self,
        code: &str,
        name: &str,
        address: u64,
        fields: &[(&str, Value<'_>)],
    ) -> &mut Self {
        self.array(code, name, address, &[fields])
    }

    /// An untyped block.
    pub fn raw(&mut self, code: &str, address: u64, bytes: &[u8]) -> &mut Self {
        self.push(code, address, UNTYPED, 1, Fixture::of(bytes))
    }

    /// Floats in the file's byte order.
    pub fn floats(&self, floats: &[f32]) -> Vec<u8> {
        floats
            .iter()
            .flat_map(|float| self.layout.number(float.to_bits().into(), size_of::<f32>()))
            .collect()
    }

    /// A text with its lines, at the addresses from `address` on.
    pub fn text(&mut self, address: i64, name: &str, flags: i64, lines: &[&str]) -> &mut Self {
        let id_name = format!("TX{name}");
        let mut link = if lines.is_empty() { 0 } else { address + 1 };
        let fields = [
            ("id.name", Text(&id_name)),
            ("flags", Int(flags)),
            ("lines.first", Int(link)),
        ];
        self.block("TX", "Text", address as u64, &fields);

        // Each line is two blocks: its link in the list, and its characters.
        for (index, line) in lines.iter().enumerate() {
            let characters = link + 1;
            let is_last = index + 1 == lines.len();
            let next = if is_last { 0 } else { characters + 1 };
            let fields = [("next", Int(next)), ("line", Int(characters))];
            self.block("DATA", "TextLine", link as u64, &fields);
            self.raw("DATA", characters as u64, format!("{line}\0").as_bytes());
            link = next;
        }
        self
    }

    /// An image whose pixels are in an external file.
    pub fn image(&mut self, address: u64, path: &str, source: i64) -> &mut Self {
        let id_name = format!("IM{address}");
        let fields = [
            ("id.name", Text(&id_name)),
            ("name", Text(path)),
            ("source", Int(source)),
        ];
        self.block("IM", "Image", address, &fields)
    }

    /// A library, and a placeholder for each ID that is linked from it.
    pub fn library(&mut self, address: u64, path: &str, linked: &[&str]) -> &mut Self {
        let id_name = format!("LI{address}");
        let fields = [("id.name", Text(&id_name)), ("name", Text(path))];
        self.block("LI", "Library", address, &fields);
        for (index, name) in linked.iter().enumerate() {
            let fields = [("name", Text(name)), ("lib", Int(address as i64))];
            self.block("ID", "ID", address + 1 + index as u64, &fields);
        }
        self
    }

    /// The data of the DNA1 block. Each struct's length is labelled `length of NAME`.
    pub fn sdna(&self) -> Fixture {
        self.sdna.build()
    }

    /// The file, with DNA1 and ENDB after its blocks.
    pub fn finish(&self) -> Fixture {
        let mut whole = self.clone();
        whole.push("DNA1", SDNA_ADDRESS, UNTYPED, 1, self.sdna());
        whole.push("ENDB", 0, UNTYPED, 0, Fixture::default());
        whole.file
    }
}
