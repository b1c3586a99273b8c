//! What a node means, beside how it is stored: views, and the names that fields have today.

use super::children::{Child, placed};
use super::node::{Node, Role};
use crate::memory;

/// What the memory is for, if there is none.
const PURPOSE: &str = "the fields of a node";

impl<'data> Node<'data> {
    /// Says that a view shows what this field holds, so that a comparison can leave it to that.
    #[must_use]
    pub fn behind_view(mut self) -> Self {
        self.is_behind_view = true;
        self
    }

    /// Sets the name that the owning program has for this field today. Selectors accept it too.
    #[must_use]
    pub fn also_called(mut self, name: &'static str) -> Self {
        self.current_name = Some(name);
        self
    }

    /// Says that it is a text to compare by lines. Its value is the whole text, or else each of its
    /// elements has one line for a value.
    #[must_use]
    pub fn holding_lines(mut self) -> Self {
        self.holds_lines = true;
        self
    }

    /// Says of a root which version of the owning program wrote the file, where the fields of its
    /// structs depend on that.
    #[must_use]
    pub fn written_by_version(mut self, version: u16) -> Self {
        self.version = Some(version);
        self
    }

    pub(crate) fn name_today(&self) -> &str {
        self.current_name.unwrap_or(self.name())
    }

    /// The fields and the views, without gaps and pointees.
    pub(crate) fn fields_and_views(&self) -> impl Iterator<Item = Self> + use<'data> {
        let make = self.fields_but_pointees.as_ref().or(self.fields.as_ref());
        let declared = make.map(|make| make());
        let declared = declared.into_iter().flatten();
        declared.filter(|field| field.role() != Role::Pointee)
    }

    /// The same, each with its place among its siblings.
    pub(crate) fn children_and_views(&self) -> Vec<Child<'data>> {
        let fields = memory::collect(self.fields_and_views(), PURPOSE);
        // Placing copies each, and counts its name and its label.
        memory::claim(2 * size_of_val(&*fields), PURPOSE);
        placed(fields)
    }

    /// The name that the owning program has for it today, if it is stored under another.
    pub fn current_name(&self) -> Option<&'static str> {
        self.current_name
    }

    /// Whether it is a view with nothing in it, which says what no view says.
    pub fn is_empty_view(&self) -> bool {
        self.role() == Role::View
            && self.value().is_none()
            && self.elements().is_none_or(|elements| elements.count() == 0)
            && self.fields().next().is_none()
    }

    /// The children that show by meaning what is stored elsewhere. They are not among the fields.
    pub fn views(&self) -> Vec<Child<'data>> {
        let Some(make) = &self.fields else {
            return Vec::new();
        };
        if self.role() == Role::View {
            return Vec::new();
        }
        placed(make().filter(|field| field.role() == Role::View).collect())
    }

    /// The views called `name`, and the fields that are called so today.
    pub(crate) fn children_meant_by(&self, name: &str) -> Vec<Child<'data>> {
        let is_meant = |field: &Self| {
            let is_such_view = field.role() == Role::View && field.name() == name;
            is_such_view || field.current_name == Some(name)
        };
        let mut meant = self.fields_by_shortcut(Some(name)).unwrap_or_default();
        meant.retain(is_meant);
        if meant.is_empty()
            && let Some(make) = &self.fields
        {
            meant.extend(make().filter(is_meant));
        }
        placed(meant)
    }
}
