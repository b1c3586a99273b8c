//! What a rescue tells of itself.

use std::fmt;

use crate::container::Code;
use crate::data::{spelt_as_selector, without_code};

/// An ID. It is shown as its selector, such as `OB[Cube]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Id {
    code: Code,
    /// With the code in front.
    pub(super) stored_name: String,
}

/// An ID that was saved, though some of what it pointed at was not.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LostPointers {
    /// The ID that has the pointers.
    pub holder: Id,
    /// How many different IDs they led to.
    pub count: usize,
}

/// What was saved, lost and mended. Screens, workspaces and brushes are in none of the lists.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Account {
    /// The IDs in the copy, in file order.
    pub saved: Vec<Id>,
    /// Whether the cut came after the last ID, so that none is lost.
    pub has_every_id: bool,
    /// The ID that the cut fell in. Its name is empty if that was cut too.
    pub cut: Option<Id>,
    /// Shape keys whose mesh, curve or lattice is lost. Blender can't load them.
    pub left_out: Vec<Id>,
    /// Whether the windows, workspaces and screens are left out, as some of them are lost.
    pub lost_window_layout: bool,
    /// Whether the compressed stream is broken and not just cut, so that saved bytes may be wrong.
    pub may_be_corrupt: bool,
    /// The IDs with pointers that now lead nowhere.
    pub lost_pointers: Vec<LostPointers>,
    /// Objects that were given an empty mesh in place of their own.
    pub given_empty_mesh: Vec<Id>,
    /// Objects and collections that were put back in a scene, as their collection is lost.
    pub put_in_scene: Vec<Id>,
    /// IDs that were given a fake user, as Blender doesn't save what nothing uses.
    pub given_fake_user: Vec<Id>,
}

impl Id {
    pub(super) const fn new(code: Code, stored_name: String) -> Self {
        Self { code, stored_name }
    }

    /// The code of its block.
    pub const fn code(&self) -> Code {
        self.code
    }

    /// What such IDs are, in the plural.
    pub fn kind(&self) -> &'static str {
        self.code.kind().unwrap_or("other IDs")
    }

    /// Its name, without the code.
    pub fn name(&self) -> String {
        without_code(self.stored_name.as_str().into()).into_owned()
    }
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.stored_name.is_empty() {
            return self.code.fmt(f);
        }
        f.write_str(&spelt_as_selector(&self.stored_name))
    }
}
