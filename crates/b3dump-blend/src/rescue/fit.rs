//! Telling whether an SDNA describes a file's blocks.

use std::collections::hash_map::Entry;

use b3dump_core::units::grouped;
use foldhash::HashMap;

use crate::container::{Block, Code, Header};
use crate::data::Memory;
use crate::sdna::{Sdna, Struct};

/// Codes whose struct has had one name in every version.
const STRUCTS: &[(&str, &str)] = &[
    ("CA", "Camera"),
    ("CU", "Curve"),
    ("GLOB", "FileGlobal"),
    ("ID", "ID"),
    ("IM", "Image"),
    ("LI", "Library"),
    ("MA", "Material"),
    ("ME", "Mesh"),
    ("OB", "Object"),
    ("SC", "Scene"),
    ("WO", "World"),
];

/// What a block's header says of a struct.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Claim {
    code: Code,
    sdna: u32,
    size: Option<usize>,
}

/// Each claim of a file, with the first block that makes it.
#[derive(Debug, Default)]
pub(super) struct Sizes(HashMap<Claim, Block>);

impl Sizes {
    pub(super) fn add(&mut self, block: &Block, memory: &mut Memory) {
        // Blender reads these by their code alone.
        let is_raw = matches!(block.code, Code::DNA1 | Code::REND | Code::TEST);
        if is_raw || !block.is_typed() {
            return;
        }
        let claim = Claim {
            code: block.code,
            sdna: block.sdna,
            size: struct_size(block),
        };
        if let Entry::Vacant(place) = self.0.entry(claim) {
            place.insert(*block);
            memory.add(Memory::ITEM_COST);
        }
    }

    pub(super) fn append(&mut self, later: Self) {
        for (claim, block) in later.0 {
            self.0.entry(claim).or_insert(block);
        }
    }

    /// What is wrong with the first block before `end` that `sdna` doesn't describe.
    pub(super) fn misfit(&self, sdna: &Sdna, header: Header, end: usize) -> Option<String> {
        let mut blocks: Vec<_> = self.0.values().collect();
        blocks.retain(|block| block.data.end() <= end);
        blocks.sort_unstable_by_key(|block| block.data.offset);
        for block in blocks {
            if let Some(fault) = fault(block, sdna) {
                let offset = grouped(header.start_of(block));
                return Some(format!(
                    "the {} block at offset {offset} {fault}",
                    block.code
                ));
            }
        }
        None
    }
}

/// The size of each of the block's structs, if its count divides its length.
fn struct_size(block: &Block) -> Option<usize> {
    let count = usize::try_from(block.count).ok()?;
    let size = block.data.length.checked_div(count)?;
    (size * count == block.data.length).then_some(size)
}

fn fault(block: &Block, sdna: &Sdna) -> Option<String> {
    let Some(layout) = sdna.struct_of(block) else {
        let count = sdna.structs().len();
        return Some(format!(
            "is of struct {}, but that SDNA has only {count}",
            block.sdna
        ));
    };
    let name = layout.name();
    if !suits(block.code, layout) {
        return Some(format!("would be a `{name}` by that SDNA"));
    }
    let is_empty = block.count == 0 && block.data.length == 0;
    if !is_empty && struct_size(block) != Some(layout.size()) {
        return Some(format!(
            "has {} bytes for {} × `{name}`, which is {} bytes by that SDNA",
            grouped(block.data.length),
            block.count,
            grouped(layout.size())
        ));
    }
    None
}

fn suits(code: Code, layout: &Struct) -> bool {
    if let Some((_, name)) = STRUCTS.iter().find(|(known, _)| code == *known) {
        return layout.name() == *name;
    }
    let first = layout.fields().first();
    !code.is_id() || first.is_some_and(|field| field.type_name() == "ID")
}
