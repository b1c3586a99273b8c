//! Each ID as a part of the file, with the IDs that Blender loads along with it.

use b3dump_core::{Part, Parts, Span};
use foldhash::HashMap;

use super::dependencies::is_weak_link;
use super::id_pointers::IdPointers;
use crate::container::Code;
use crate::data::{Located, Memory, Scope};

/// Screens, windows and workspaces. No file can link them, and no other ID uses them.
const NEVER_LINKED: [&str; 4] = ["SN", "SR", "WM", "WS"];

/// A part whose pointers are still addresses, as their targets may come later in the file.
#[derive(Debug)]
struct Unresolved {
    name: Box<str>,
    address: u64,
    span: Span,
    targets: Box<[u64]>,
}

#[derive(Debug, Default)]
pub(super) struct PartList {
    parts: Vec<Unresolved>,
    /// The targets of the part that is being read. It is kept for its allocation.
    targets: Vec<u64>,
}

impl PartList {
    /// Adds the ID at the head of `scope`, which others can link as `name`, and its placeholders.
    pub(super) fn visit(
        &mut self,
        pointers: &IdPointers,
        scope: Scope<'_>,
        name: &str,
        memory: &mut Memory,
    ) {
        let Some(head) = scope.head() else { return };
        let code = head.block.code;
        let is_library = code == Code::LIBRARY;
        let has_uses = !is_library && !NEVER_LINKED.iter().any(|other| code == *other);

        let mut blocks = scope.kept_blocks().peekable();
        while let Some(first) = blocks.next() {
            let is_placeholder = first.block.code == Code::PLACEHOLDER;
            let mut last = first;
            loop {
                if has_uses && !is_placeholder {
                    pointers.read(last, &mut self.targets, memory);
                }
                match blocks.next_if(|next| next.block.code == Code::DATA) {
                    Some(next) => last = next,
                    None => break,
                }
            }
            // Blender never opens a library for the sake of a weak link.
            if is_placeholder && is_library && !is_weak_link(first) {
                self.targets.push(head.block.address);
            }
            let is_named = !is_placeholder && !is_library;
            self.add(if is_named { name } else { "" }, first, last, memory);
        }
    }

    fn add(&mut self, name: &str, first: Located<'_>, last: Located<'_>, memory: &mut Memory) {
        memory.add(size_of::<Unresolved>() + size_of::<Part>() + name.len());
        self.targets.sort_unstable();
        self.targets.dedup();
        let start = first.scope.header.start_of(first.block);
        self.parts.push(Unresolved {
            name: name.into(),
            address: first.block.address,
            span: Span::between(start, last.data_span().end()),
            targets: self.targets.as_slice().into(),
        });
        self.targets.clear();
    }

    pub(super) fn append(&mut self, mut later: Self) {
        self.parts.append(&mut later.parts);
    }

    pub(super) fn resolve(&self) -> Parts {
        let numbered = self.parts.iter().enumerate();
        let positions: HashMap<u64, usize> = numbered
            .map(|(position, part)| (part.address, position))
            .collect();
        let mut parts = Vec::with_capacity(self.parts.len());
        for unresolved in &self.parts {
            let mut part = Part::new(&*unresolved.name, unresolved.span);
            // The other targets are embedded IDs, or existed only at run time.
            for target in &unresolved.targets {
                part.uses.extend(positions.get(target));
            }
            parts.push(part);
        }
        Parts::new(parts)
    }
}
