//! Arrays of plain data that can be compared without making a node for each element.

use std::rc::Rc;

use super::node::{Elements, Node};

pub(super) type WriteContent<'data> = Rc<dyn Fn(usize, &mut Vec<u8>) + 'data>;

impl<'data> Elements<'data> {
    /// Sets a quick way to compare elements. `write` appends some bytes for the element at an
    /// index. They must be the same for two elements exactly if those mean the same.
    #[must_use]
    pub fn with_content(mut self, write: impl Fn(usize, &mut Vec<u8>) + 'data) -> Self {
        self.content = Some(Rc::new(write));
        self
    }
}

impl<'data> Node<'data> {
    /// Says that to lack this array means the same as to have it with these elements.
    #[must_use]
    pub fn with_default_elements(mut self, elements: Elements<'data>) -> Self {
        self.default_elements = Some(Rc::new(elements));
        self
    }
}
