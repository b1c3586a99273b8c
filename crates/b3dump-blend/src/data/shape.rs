//! The type of the elements of a block.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::Arc;

use crate::sdna::{Kind, Sdna, Struct, Type};

/// How many shapes a thread remembers. One ID seldom has more different ones.
const RECENT_SHAPES: usize = 32;

thread_local! {
    /// The newest first.
    static RECENT: RefCell<VecDeque<Arc<Shape>>> = const { RefCell::new(VecDeque::new()) };
}

/// What the elements of a block are, as the pointer that leads to it tells.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    pub(crate) ty: Arc<Type>,
    /// 0 unless the elements are pointers themselves.
    pub(crate) pointer_depth: usize,
    /// The length of an element that is itself an array, such as a position. Otherwise empty.
    pub(crate) row: &'static [usize],
    /// What the elements are, such as `vertices`, if more is known than their type.
    pub(crate) plural: Option<&'static str>,
}

/// A [`Shape`] that borrows its type.
#[derive(Clone, Copy)]
pub(crate) struct ShapeView<'file> {
    pub(crate) ty: &'file Type,
    pub(crate) pointer_depth: usize,
    pub(crate) row: &'static [usize],
    pub(crate) plural: Option<&'static str>,
}

impl Shape {
    pub(crate) fn plain(ty: &Arc<Type>, pointer_depth: usize) -> Self {
        Self {
            ty: Arc::clone(ty),
            pointer_depth,
            row: &[],
            plural: None,
        }
    }

    /// It, or an equal one that other blocks have. A file may have millions, and few that differ.
    pub(crate) fn shared(self) -> Arc<Self> {
        RECENT.with_borrow_mut(|recent| {
            if let Some(known) = recent.iter().find(|known| known.is_same_as(&self)) {
                return Arc::clone(known);
            }
            let shape = Arc::new(self);
            recent.truncate(RECENT_SHAPES - 1);
            recent.push_front(Arc::clone(&shape));
            shape
        })
    }

    fn is_same_as(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.ty, &other.ty)
            && self.pointer_depth == other.pointer_depth
            && self.row == other.row
            && self.plural == other.plural
    }

    pub(crate) fn view(&self) -> ShapeView<'_> {
        ShapeView {
            ty: &self.ty,
            pointer_depth: self.pointer_depth,
            row: self.row,
            plural: self.plural,
        }
    }
}

impl ShapeView<'_> {
    /// The size of one element.
    pub(crate) fn stride(&self, pointer_size: usize) -> usize {
        let size = if self.pointer_depth > 0 {
            pointer_size
        } else {
            self.ty.size
        };
        size * self.row.iter().product::<usize>()
    }

    /// The struct of the elements, if they are structs.
    pub(crate) fn layout<'sdna>(&self, sdna: Option<&'sdna Sdna>) -> Option<&'sdna Struct> {
        match self.ty.kind {
            Kind::Struct(index) if self.pointer_depth == 0 => sdna?.structs().get(index),
            _ => None,
        }
    }
}
