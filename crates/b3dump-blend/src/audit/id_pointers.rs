//! Finding the pointers from one ID to others, which Blender follows when it links that ID.
//!
//! The SDNA gives most of them away by their type. The tables here have the exceptions.

use std::sync::OnceLock;

use crate::data::{Instance, Located, Memory};
use crate::sdna::{Field, Kind, Sdna, Struct};

/// The `IDProperty.type` of a property that holds an ID.
const IDP_ID: i64 = 7;

/// Structs and their fields that point at an ID, though they are declared as `void *`.
const UNTYPED: &[(&str, &str)] = &[("Object", "data"), ("TFace", "tpage")];

/// Structs and their fields that Blender doesn't follow. They lead back to an owner or a user, or
/// are set anew at run time.
const NOT_FOLLOWED: &[(&str, &str)] = &[
    ("Collection", "owner_id"),
    ("ID", "lib"),
    ("ID", "newid"),
    ("ID", "orig_id"),
    ("IDOverrideLibrary", "hierarchy_root"),
    ("ImageUser", "scene"),
    ("Key", "from"),
    ("ModifierData", "scene"),
    ("Object", "proxy_from"),
    ("Scene", "obedit"),
    ("bNodeTree", "owner_id"),
];

/// A place in a struct that may lead to IDs.
#[derive(Clone, Copy)]
struct Slot {
    offset: usize,
    /// How many lie side by side.
    count: usize,
    content: Content,
}

#[derive(Clone, Copy)]
enum Content {
    Pointer,
    /// A pointer to an untyped block of pointers, as in `Material **mat`.
    PointerArray,
    /// A struct that has slots of its own, by its SDNA index.
    Struct(usize),
    /// The struct is an `IDProperty`, whose type tells what its pointer is.
    Property,
}

/// The slots of each struct, by SDNA index. A file uses few structs, so each is worked out when
/// it is first met.
pub(crate) struct IdPointers(Vec<OnceLock<Box<[Slot]>>>);

impl IdPointers {
    pub(crate) fn new(structs: &[Struct]) -> Self {
        Self(structs.iter().map(|_| OnceLock::new()).collect())
    }

    /// Whether a struct may point at an ID.
    #[inline]
    pub(crate) fn has_any(&self, sdna: &Sdna, layout: &Struct) -> bool {
        !self.slots(sdna, layout).is_empty()
    }

    /// Adds the addresses that the structs of a block point at.
    #[inline]
    pub(crate) fn read(&self, located: Located<'_>, found: &mut Vec<u64>, memory: &mut Memory) {
        if let Some(sdna) = located.scope.sdna
            && let Some(layout) = sdna.struct_of(located.block)
            && self.has_any(sdna, layout)
        {
            for instance in located.instances() {
                self.read_struct(sdna, instance, found, memory);
            }
        }
    }

    fn read_struct(
        &self,
        sdna: &Sdna,
        instance: Instance<'_>,
        found: &mut Vec<u64>,
        memory: &mut Memory,
    ) {
        let scope = instance.scope;
        let pointer_size = scope.header.pointer_size;
        for slot in self.slots(sdna, instance.layout()) {
            let start = instance.span().offset + slot.offset;
            for index in 0..slot.count {
                match slot.content {
                    Content::Pointer => {
                        keep(
                            scope.pointer_at(start + index * pointer_size),
                            found,
                            memory,
                        );
                    }
                    Content::PointerArray => {
                        let address = scope.pointer_at(start + index * pointer_size);
                        if let Some(array) = scope.resolve(address) {
                            read_array(array, found, memory);
                        }
                    }
                    Content::Struct(inner) => {
                        // The SDNA was checked for how deeply its structs nest.
                        if let Some(layout) = sdna.structs().get(inner) {
                            let inner = Instance::new(scope, layout, start + index * layout.size());
                            self.read_struct(sdna, inner, found, memory);
                        }
                    }
                    Content::Property => {
                        if instance.int("type") == Some(IDP_ID) {
                            keep(instance.address("data.pointer"), found, memory);
                        }
                    }
                }
            }
        }
    }

    #[inline]
    fn slots(&self, sdna: &Sdna, layout: &Struct) -> &[Slot] {
        match self.0.get(layout.index()) {
            Some(slots) if layout.holds_pointers => {
                slots.get_or_init(|| self.find_slots(sdna, layout))
            }
            _ => &[],
        }
    }

    fn find_slots(&self, sdna: &Sdna, layout: &Struct) -> Box<[Slot]> {
        if layout.name() == "IDProperty" {
            return Box::new([Slot {
                offset: 0,
                count: 1,
                content: Content::Property,
            }]);
        }
        let mut slots = Vec::new();
        for field in layout.fields() {
            if field.size() > 0
                && let Some(content) = self.content_of(sdna, layout, field)
            {
                slots.push(Slot {
                    offset: field.offset(),
                    count: field.dimensions().iter().product(),
                    content,
                });
            }
        }
        slots.into()
    }

    fn content_of(&self, sdna: &Sdna, owner: &Struct, field: &Field) -> Option<Content> {
        if let Some(inner) = sdna.inner(field) {
            let has_slots = field.name() != "runtime" && !self.slots(sdna, inner).is_empty();
            return has_slots.then_some(Content::Struct(inner.index()));
        }
        if !field.is_pointer() || field.declarator.is_function {
            return None;
        }
        let name = (owner.name(), field.name());
        let is_followed = match field.ty.kind {
            Kind::Struct(target) => {
                is_id(sdna.structs().get(target)?) && !NOT_FOLLOWED.contains(&name)
            }
            _ => UNTYPED.contains(&name),
        };
        match field.declarator.pointer_depth {
            1 if is_followed => Some(Content::Pointer),
            2 if is_followed => Some(Content::PointerArray),
            _ => None,
        }
    }
}

/// Whether it is `ID`, or starts with one.
fn is_id(layout: &Struct) -> bool {
    let first = layout.fields().first();
    let starts_with_id =
        first.is_some_and(|first| !first.is_pointer() && first.type_name() == "ID");
    starts_with_id || layout.name() == "ID"
}

fn read_array(array: Located<'_>, found: &mut Vec<u64>, memory: &mut Memory) {
    let header = array.scope.header;
    for stored in array.data().chunks_exact(header.pointer_size) {
        // Any number of structs may point at one long array, so even a null pointer is counted.
        memory.add(1);
        if memory.is_over_limit() {
            return;
        }
        keep(header.endian.unsigned(stored), found, memory);
    }
}

#[inline]
fn keep(address: u64, found: &mut Vec<u64>, memory: &mut Memory) {
    // In an old mesh, face after face points at the same image.
    if address != 0 && found.last() != Some(&address) && !memory.is_over_limit() {
        memory.add(size_of::<u64>());
        found.push(address);
    }
}
