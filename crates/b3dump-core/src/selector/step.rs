//! One step of a selector, and which nodes it stands for.

use crate::tree::{Child, Node, Role};

/// A name with the brackets after it, such as `OB[Cube]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Step {
    /// Whether `..` comes before it.
    pub(super) at_any_depth: bool,
    /// `None` is `*`.
    pub(super) name: Option<String>,
    /// The name as a number, if it is spelt `0x…`.
    pub(super) id: Option<u32>,
    pub(super) brackets: Vec<Bracket>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Bracket {
    /// `[3]`
    Position(usize),
    /// `[Cube]`
    Label(String),
    /// `[]`
    Whole,
}

impl Step {
    /// Whether the step's name fits `node`. `*` fits everything but framing.
    pub(super) fn names(&self, node: &Node<'_>) -> bool {
        let Some(name) = &self.name else {
            return node.role() != Role::Framing;
        };
        let has_id = self.id.is_some() && self.id == node.id();
        has_id || name == node.name()
    }

    /// The name to ask a node's [shortcut](Node::with_shortcut) for, if the step may use one.
    pub(super) fn shortcut_name(&self) -> Option<&str> {
        // A shortcut knows no ids, and `..` makes every field anyway.
        if self.id.is_some() || self.at_any_depth {
            return None;
        }
        self.name.as_deref()
    }

    /// Whether the step spells out the name of `child`, and no sibling shares it.
    pub(super) fn names_only(&self, child: &Child<'_>) -> bool {
        self.name.is_some() && child.is_sole()
    }
}

impl Bracket {
    /// Whether the bracket stands for `node` itself. What is no array acts as an array of one.
    pub(super) fn means_itself(&self, node: &Node<'_>) -> bool {
        let is_array = node.elements().is_some();
        match self {
            Self::Whole => true,
            Self::Position(position) => *position == 0 && !is_array && !node.is_pointer(),
            Self::Label(label) => !is_array && node.label() == Some(label),
        }
    }
}

/// Lets a step's brackets choose among the fields that it names, as those come by in order.
#[derive(Default)]
pub(super) struct Siblings {
    /// How many have come by.
    pub(super) named: usize,
    /// How many of those had the label that the step asks for.
    labelled: usize,
}

impl Siblings {
    /// If the step takes `child`, the brackets that are left to apply within it.
    pub(super) fn choose<'step>(
        &mut self,
        step: &'step Step,
        child: &Child<'_>,
    ) -> Option<&'step [Bracket]> {
        let position = self.named;
        self.named += 1;

        // In `faces[3]` the bracket is for the array's elements, but in `OB[3]` for the siblings.
        let has_inside = child.node.elements().is_some() || child.node.is_pointer();
        if has_inside && step.names_only(child) {
            return Some(&step.brackets);
        }
        match step.brackets.as_slice() {
            [Bracket::Position(wanted), others @ ..] => (*wanted == position).then_some(others),
            [Bracket::Label(wanted), others @ ..] => {
                if child.node.label() != Some(wanted) {
                    return None;
                }
                let position = self.labelled;
                self.labelled += 1;
                match others {
                    // `[Cube][1]` is the second of those with that label.
                    [Bracket::Position(wanted), others @ ..] if !has_inside => {
                        (*wanted == position).then_some(others)
                    }
                    _ => Some(others),
                }
            }
            all => Some(all),
        }
    }
}
