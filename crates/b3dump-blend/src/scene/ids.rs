//! IDs, and the pointers between them, which may lead into other files.

use std::borrow::Cow;

use b3dump_core::Dependency;
use b3dump_core::scene::{SceneFile, Unevaluated};

use super::libraries::Libraries;
use super::library::Library;
use crate::container::Code;
use crate::data::paths::rebase;
use crate::data::{Instance, without_code};

/// `ID.flag`: it was linked and then packed, as Blender can from 5.0.
const ID_FLAG_LINKED_AND_PACKED: i64 = 1 << 15;

/// An object, a mesh, a material or the like, in whichever file holds it.
#[derive(Clone, Copy)]
pub(super) struct Id<'a> {
    pub(super) data: Instance<'a>,
    /// The library that holds it, unless the file itself does.
    holder: Option<&'a Library>,
    libraries: &'a Libraries<'a>,
}

/// Tells IDs apart, across files too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct IdKey {
    file: usize,
    offset: usize,
}

impl<'a> Id<'a> {
    /// `data` is in the file that is opened.
    pub(super) fn new(data: Instance<'a>, libraries: &'a Libraries<'a>) -> Self {
        Self {
            data,
            holder: None,
            libraries,
        }
    }

    /// The name that Blender shows.
    pub(super) fn name(self) -> Cow<'a, str> {
        let path = if self.is("ID") { "name" } else { "id.name" };
        let name = self.data.short_text(path);
        name.map(without_code).unwrap_or_default()
    }

    pub(super) fn key(self) -> IdKey {
        IdKey {
            file: Library::number_of(self.holder),
            offset: self.data.span().offset,
        }
    }

    /// Whether its struct has that name. In a damaged file a pointer may lead to any other.
    pub(super) fn is(self, struct_name: &str) -> bool {
        self.data.layout().name() == struct_name
            || (struct_name == "Material" && self.is_missing_material())
    }

    fn is_missing_material(self) -> bool {
        let is_placeholder = self.data.layout().name() == "ID";
        is_placeholder
            && self
                .data
                .bytes("name")
                .is_some_and(|name| name.starts_with(b"MA"))
    }

    /// The ID that a pointer leads to. `holder` is this ID's struct, or one among its data.
    pub(super) fn follow(self, holder: Instance<'_>, path: &str) -> Option<Self> {
        self.at(holder.address(path))
    }

    /// The object that a pointer leads to.
    pub(super) fn follow_object(self, holder: Instance<'_>, path: &str) -> Option<Self> {
        self.follow(holder, path).filter(|id| id.is("Object"))
    }

    /// The ID at an address that this ID stores. It may also be an embedded one, as a node tree is.
    ///
    /// If it is linked and can't be had, the scene will say so. A material is then still given, with
    /// nothing but its name, as in Blender.
    pub(super) fn at(self, address: u64) -> Option<Self> {
        let located = self.data.scope.resolve(address)?;
        let data = located.instance()?;
        if located.block.code != Code::PLACEHOLDER {
            return Some(Self { data, ..self });
        }
        match self.linked(data) {
            Ok(id) => Some(id),
            Err(feature) => {
                let object = if self.is("Object") {
                    self.name()
                } else {
                    "".into()
                };
                let failure = Unevaluated::new(object, feature);
                self.libraries.note_failure(failure);
                Some(Self { data, ..self }).filter(|id| id.is_missing_material())
            }
        }
    }

    /// A placeholder names the library that really holds its ID, so one step is enough.
    fn linked(self, placeholder: Instance<'a>) -> Result<Self, &'static str> {
        const MISSING: &str = "missing-linked-data";
        let block = placeholder.scope.head().and_then(|head| head.instance());
        let library = self.libraries.open(block.ok_or(MISSING)?, self.holder)?;
        Ok(Self {
            data: library.id_for(placeholder).ok_or(MISSING)?,
            holder: Some(library),
            libraries: self.libraries,
        })
    }

    /// The file that a path in this ID leads to.
    pub(super) fn read(self, needed: &Dependency) -> Option<SceneFile> {
        let Some(library) = self.packed_from() else {
            return self.libraries.read(needed, self.holder);
        };
        let mut needed = needed.clone();
        rebase(&mut needed, &library);
        self.libraries.read(&needed, self.holder)
    }

    /// The path of the library that this ID was linked from before it was packed.
    fn packed_from(self) -> Option<Cow<'a, str>> {
        let owner = self.data.scope.head()?.instance()?;
        if !owner.has_bits("id.flag", ID_FLAG_LINKED_AND_PACKED) {
            return None;
        }
        owner.short_text("id.lib.name")
    }

    /// The frame that its library was saved at, if it is in one.
    pub(super) fn library_frame(self) -> Option<i64> {
        self.holder?.frame
    }

    /// The Blender that saved this ID's file, such as 279 or 405.
    pub(super) fn version(self) -> u32 {
        self.data.scope.header.version
    }
}
