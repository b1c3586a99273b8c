//! A node, whose children are made when they are asked for.

use std::borrow::Cow;
use std::fmt;
use std::rc::Rc;

use super::columns::WriteContent;
use super::path::Path;
use super::storage::Storage;
use crate::meaning::Meaning;
use crate::span::{Position, Span};
use crate::value::Value;

pub(super) type FieldIterator<'data> = Box<dyn Iterator<Item = Node<'data>> + 'data>;
type MakeFields<'data> = Rc<dyn Fn() -> FieldIterator<'data> + 'data>;
type FindFields<'data> = Rc<dyn Fn(&str) -> Option<Vec<Node<'data>>> + 'data>;
type MakeElement<'data> = Rc<dyn Fn(usize) -> Option<Node<'data>> + 'data>;
type MakeTarget<'data> = Rc<dyn Fn() -> Option<Match<'data>> + 'data>;

/// What a node is to the file's meaning. It decides what is shown and compared by default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// What the file is about.
    Content,
    /// Tags, lengths, offsets and separators, which follow from the content.
    Framing,
    /// Bytes that no field explains.
    Gap,
    /// Runtime and interface state, which changes without an edit.
    Transient,
    /// A block that gets its meaning from the pointer that leads to it.
    Pointee,
    /// Shows by meaning what is stored elsewhere. It is made along with the fields, in any order,
    /// but handed out by [`Node::views`]. A view has no gaps, and all that it makes are its fields.
    /// So give this role to the nodes within a view too, if they have fields.
    View,
}

impl Role {
    /// Whether a node of this role is no part of what the file says.
    pub(crate) fn is_framing_or_gap(self) -> bool {
        matches!(self, Self::Framing | Self::Gap)
    }
}

/// A named range of bytes with a value, fields, elements, or a pointer to another node.
#[derive(Clone)]
pub struct Node<'data> {
    pub(crate) name: Cow<'data, str>,
    pub(crate) label: Option<Cow<'data, str>>,
    type_name: Cow<'data, str>,
    span: Span,
    value: Option<Value<'data>>,
    position: Option<Position>,
    pub(super) storage: Option<Storage>,
    pub(super) meaning: Option<&'static Meaning>,
    id: Option<u32>,
    role: Role,
    pub(crate) gap_role: Role,
    pub(crate) is_ordered: bool,
    pub(crate) is_file_path: bool,
    pub(crate) holds_pointers: bool,
    pub(crate) holds_lines: bool,
    pub(crate) is_unordered: bool,
    pub(crate) keeps_type: bool,
    pub(crate) ignored_bits: u32,
    pub(crate) version: Option<u16>,
    pub(crate) is_behind_view: bool,
    pub(crate) current_name: Option<&'static str>,
    pub(crate) fields: Option<MakeFields<'data>>,
    pub(super) fields_but_pointees: Option<MakeFields<'data>>,
    pub(crate) shortcut: Option<FindFields<'data>>,
    elements: Option<Elements<'data>>,
    pub(crate) default_elements: Option<Rc<Elements<'data>>>,
    target: Option<MakeTarget<'data>>,
}

/// The elements of an array or the items of a list.
#[derive(Clone)]
pub struct Elements<'data> {
    count: usize,
    span: Option<Span>,
    pub(super) stride: Option<usize>,
    pub(crate) noun: Option<&'static str>,
    make: MakeElement<'data>,
    pub(crate) content: Option<WriteContent<'data>>,
}

/// A node with the selector that names exactly it.
#[derive(Clone, Debug)]
pub struct Match<'data> {
    /// The way to the node.
    pub path: Path,
    /// The node.
    pub node: Node<'data>,
}

impl<'data> Match<'data> {
    pub(crate) fn root(root: &Node<'data>) -> Self {
        Self {
            path: Path::root(),
            node: root.clone(),
        }
    }

    /// The match for `node`, which is this one's element at `index`.
    pub(crate) fn element(&self, index: usize, node: Node<'data>) -> Self {
        let path = match node.label() {
            // Labels in a view are unique, and say more than a position.
            Some(label) if self.node.role == Role::View => self.path.label(label),
            _ => self.path.element(index),
        };
        Self { path, node }
    }
}

impl<'data> Elements<'data> {
    /// `count` elements that lie in order within `span`.
    pub fn new(
        count: usize,
        span: Span,
        make: impl Fn(usize) -> Option<Node<'data>> + 'data,
    ) -> Self {
        Self {
            count,
            span: Some(span),
            stride: None,
            noun: None,
            make: Rc::new(make),
            content: None,
        }
    }

    /// `count` items that lie elsewhere in the tree, as those of a linked list do.
    pub fn elsewhere(count: usize, make: impl Fn(usize) -> Option<Node<'data>> + 'data) -> Self {
        Self {
            count,
            span: None,
            stride: None,
            noun: None,
            make: Rc::new(make),
            content: None,
        }
    }

    /// Says what the elements are, such as `vertices`, where the array's name doesn't.
    #[must_use]
    pub fn called(self, plural: &'static str) -> Self {
        Self {
            noun: Some(plural),
            ..self
        }
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The bytes that they take, unless they lie elsewhere.
    pub fn span(&self) -> Option<Span> {
        self.span
    }

    /// The element at `index`.
    pub fn get(&self, index: usize) -> Option<Node<'data>> {
        if index < self.count {
            (self.make)(index)
        } else {
            None
        }
    }

    /// The elements in order.
    pub fn iter(&self) -> impl Iterator<Item = Node<'data>> + use<'data> {
        let make = Rc::clone(&self.make);
        (0..self.count).map_while(move |index| make(index))
    }

    /// Whether the elements are plain values, with nothing beneath or behind them.
    pub fn are_scalars(&self) -> bool {
        // All elements are of one type, so the first tells.
        let Some(first) = self.get(0) else {
            return false;
        };
        first.value.is_some() && !first.has_children() && !first.is_pointer()
    }
}

/// Building a node.
impl<'data> Node<'data> {
    /// A node with nothing in it yet. An element has no name of its own.
    #[inline]
    pub fn new(
        name: impl Into<Cow<'data, str>>,
        type_name: impl Into<Cow<'data, str>>,
        span: Span,
    ) -> Self {
        Self {
            name: name.into(),
            label: None,
            type_name: type_name.into(),
            span,
            value: None,
            position: None,
            storage: None,
            meaning: None,
            id: None,
            role: Role::Content,
            gap_role: Role::Gap,
            is_ordered: false,
            is_file_path: false,
            holds_pointers: false,
            holds_lines: false,
            is_unordered: false,
            keeps_type: false,
            ignored_bits: 0,
            version: None,
            is_behind_view: false,
            current_name: None,
            fields: None,
            fields_but_pointees: None,
            shortcut: None,
            elements: None,
            default_elements: None,
            target: None,
        }
    }

    /// Sets the label that selectors can pick it by. An empty one is no label.
    #[must_use]
    pub fn with_label(self, label: impl Into<Cow<'data, str>>) -> Self {
        let label = label.into();
        Self {
            label: if label.is_empty() { None } else { Some(label) },
            ..self
        }
    }

    /// Sets the value.
    #[must_use]
    #[inline]
    pub fn with_value(self, value: impl Into<Value<'data>>) -> Self {
        Self {
            value: Some(value.into()),
            storage: None,
            ..self
        }
    }

    /// Sets the line and column.
    #[must_use]
    pub fn with_position(self, position: Position) -> Self {
        Self {
            position: Some(position),
            ..self
        }
    }

    /// Sets the names of the value or its bits.
    #[must_use]
    pub fn with_meaning(self, meaning: &'static Meaning) -> Self {
        Self {
            meaning: Some(meaning),
            ..self
        }
    }

    /// Sets the number that selectors accept, in hex, in place of the name.
    #[must_use]
    pub fn with_id(self, id: u32) -> Self {
        Self {
            id: Some(id),
            ..self
        }
    }

    /// Sets the role, which is [`Role::Content`] otherwise.
    #[must_use]
    #[inline]
    pub fn with_role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    /// Sets the role of the bytes between the fields, which is [`Role::Gap`] otherwise.
    #[must_use]
    pub fn with_gap_role(self, gap_role: Role) -> Self {
        Self { gap_role, ..self }
    }

    /// Sets how to make the fields, in file order. Bytes that they leave out become `gap` nodes.
    #[must_use]
    pub fn with_fields<I>(self, make: impl Fn() -> I + 'data) -> Self
    where
        I: IntoIterator<Item = Self, IntoIter: 'data>,
    {
        Self {
            fields: Some(Rc::new(move || Box::new(make().into_iter()))),
            ..self
        }
    }

    /// Sets a quick way to the fields that are no [`Role::Pointee`], of which there may be millions.
    #[must_use]
    pub fn with_fields_but_pointees<I>(self, make: impl Fn() -> I + 'data) -> Self
    where
        I: IntoIterator<Item = Self, IntoIter: 'data>,
    {
        Self {
            fields_but_pointees: Some(Rc::new(move || Box::new(make().into_iter()))),
            ..self
        }
    }

    /// Sets a quick way to the fields of one name. `find` gives some of the fields, among them all
    /// of that name. If it gives nothing, every field is made.
    #[must_use]
    pub fn with_shortcut(self, find: impl Fn(&str) -> Option<Vec<Self>> + 'data) -> Self {
        Self {
            shortcut: Some(Rc::new(find)),
            ..self
        }
    }

    /// Makes it an array or a list. It may have fields too, such as a header.
    #[must_use]
    #[inline]
    pub fn with_elements(self, elements: Elements<'data>) -> Self {
        Self {
            elements: Some(elements),
            ..self
        }
    }

    /// Makes it a pointer. `find` gives nothing if it leads nowhere.
    #[must_use]
    pub fn with_target(self, find: impl Fn() -> Option<Match<'data>> + 'data) -> Self {
        Self {
            target: Some(Rc::new(find)),
            holds_pointers: true,
            ..self
        }
    }

    /// Says whether there are pointers beneath it, so that equal bytes may not mean equal content.
    #[must_use]
    #[inline]
    pub fn holding_pointers(self, holds_pointers: bool) -> Self {
        Self {
            holds_pointers,
            ..self
        }
    }

    /// Says whether its text is a file's path, in which `\` and `/` mean the same.
    #[must_use]
    #[inline]
    pub fn holding_file_path(self, is_file_path: bool) -> Self {
        Self {
            is_file_path,
            ..self
        }
    }

    /// Says that the order of its fields is part of its meaning, as with commands.
    #[must_use]
    pub fn ordered(self) -> Self {
        Self {
            is_ordered: true,
            ..self
        }
    }
}

/// Reading a node. Names, labels and text come from the file: escape them before showing them.
impl<'data> Node<'data> {
    /// The name; empty for the root and for an element.
    #[inline]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What tells it from others of its name.
    #[inline]
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    /// The type, in the format's own words.
    #[inline]
    pub fn type_name(&self) -> &str {
        &self.type_name
    }

    /// The bytes of the node and all beneath it.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The value, if it has one.
    #[inline]
    pub fn value(&self) -> Option<&Value<'data>> {
        self.value.as_ref()
    }

    /// The line and column, in a text file.
    pub fn position(&self) -> Option<Position> {
        self.position
    }

    /// The number that stands for the name, such as a 3DS chunk's id.
    pub fn id(&self) -> Option<u32> {
        self.id
    }

    /// What it is to the file's meaning.
    pub fn role(&self) -> Role {
        self.role
    }

    /// The value in words, if it is a flag field or a choice.
    #[inline]
    pub fn meaning(&self) -> Option<String> {
        let meaning = self.meaning?;
        let words = meaning.describe(self.significant_bits()?);
        if words.is_empty() { None } else { Some(words) }
    }

    /// The elements, if it is an array or a list.
    #[inline]
    pub fn elements(&self) -> Option<&Elements<'data>> {
        self.elements.as_ref()
    }

    /// Whether it has fields or elements.
    pub fn has_children(&self) -> bool {
        self.fields.is_some() || self.elements.is_some()
    }

    /// Whether it is a pointer, even one that leads nowhere.
    pub fn is_pointer(&self) -> bool {
        self.target.is_some()
    }

    /// What it points at, and where that is in the tree.
    #[inline]
    pub fn follow(&self) -> Option<Match<'data>> {
        let find = self.target.as_ref()?;
        find()
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Node")
            .field("name", &self.name)
            .field("label", &self.label)
            .field("span", &self.span)
            .field("value", &self.value)
            .finish_non_exhaustive()
    }
}

impl fmt::Debug for Elements<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Elements")
            .field("count", &self.count)
            .finish_non_exhaustive()
    }
}
