//! An array of values that lie in a block, and its node.

use std::rc::Rc;

use b3dump_core::{Elements, Node, Span, Value};

use super::types::{DataType, Encoding};
use crate::data::Located;

/// How many corners an `MFace` has room for.
pub(super) const QUAD: usize = 4;

/// Which row of its block each element is in.
#[derive(Clone)]
pub(super) enum Rows {
    /// One row each, for so many.
    Each(usize),
    /// The first row, for so many.
    Single(usize),
    /// Some corners of quads. Corner `c` of row `r` is `r * QUAD + c`.
    Corners(Rc<[usize]>),
}

#[derive(Clone)]
pub(super) struct Array<'file> {
    pub(super) block: Located<'file>,
    pub(super) data_type: DataType,
    pub(super) rows: Rows,
    /// The size of a row. Never 0.
    pub(super) stride: usize,
    /// Where in a row the first value is.
    pub(super) offset: usize,
    /// Whether the components are stored from last to first.
    pub(super) is_reversed: bool,
}

impl<'file> Array<'file> {
    /// A block that holds nothing but the values.
    pub(super) const fn plain(block: Located<'file>, data_type: DataType, rows: Rows) -> Self {
        Self {
            block,
            data_type,
            rows,
            stride: data_type.width * data_type.components,
            offset: 0,
            is_reversed: false,
        }
    }

    /// How many elements there are, as far as the block has them.
    pub(super) fn count(&self) -> usize {
        let stored = self.block.data().len() / self.stride;
        match &self.rows {
            Rows::Each(count) => stored.min(*count),
            Rows::Single(count) if stored > 0 => *count,
            Rows::Single(_) => 0,
            Rows::Corners(corners) => corners.partition_point(|corner| corner / QUAD < stored),
        }
    }

    /// The bytes of the rows that are in use. Blocks can be padded.
    pub(super) fn span(&self) -> Span {
        let whole = self.block.data_span();
        let length = match self.rows {
            Rows::Each(_) => self.count() * self.stride,
            Rows::Single(_) => whole.length.min(self.stride),
            Rows::Corners(_) => whole.length,
        };
        Span::new(whole.offset, length)
    }

    #[inline]
    pub(super) fn span_of(&self, index: usize) -> Span {
        let size = self.data_type.width * self.data_type.components;
        let within = match &self.rows {
            Rows::Each(_) => index * self.stride,
            Rows::Single(_) => 0,
            Rows::Corners(corners) => {
                let corner = corners.get(index).copied().unwrap_or(0);
                corner / QUAD * self.stride + corner % QUAD * size
            }
        };
        Span::new(self.block.block.data.offset + within + self.offset, size)
    }

    #[inline]
    fn component_span(&self, element: Span, component: usize) -> Span {
        let width = self.data_type.width;
        let position = if self.is_reversed {
            self.data_type.components - 1 - component
        } else {
            component
        };
        Span::new(element.offset + position * width, width)
    }

    #[inline]
    pub(super) fn read(&self, span: Span) -> Value<'file> {
        self.data_type.encoding.read(&self.block.scope, span)
    }

    /// The node of one plain value.
    fn component(&self, span: Span) -> Node<'file> {
        let encoding = self.data_type.encoding;
        let node = Node::new("", encoding.name(), span).with_value(self.read(span));
        match encoding.storage(self.block.scope.header.endian, span.length) {
            Some(storage) => node.stored_as(storage),
            None => node,
        }
    }

    /// The integer at `index`.
    pub(super) fn int(&self, index: usize) -> i64 {
        self.read(self.span_of(index)).as_int().unwrap_or(0)
    }

    /// Whether two such arrays that have the same bytes may still differ.
    pub(super) fn depends_on_more(&self) -> bool {
        self.data_type.encoding == Encoding::Id || !matches!(self.rows, Rows::Each(_))
    }

    pub(super) fn elements(self) -> Elements<'file> {
        let array = Rc::new(self);
        let for_nodes = Rc::clone(&array);
        let make = move |index| Some(element(&for_nodes, index));
        let mut elements = Elements::new(array.count(), array.span(), make);
        match array.rows {
            Rows::Each(_) => elements = elements.with_stride(array.stride),
            Rows::Single(_) => elements = elements.with_stride(0),
            Rows::Corners(_) => {}
        }
        elements.with_content(move |index, content| {
            let element = array.span_of(index);
            for component in 0..array.data_type.components {
                let span = array.component_span(element, component);
                push_value(content, &array.read(span));
            }
        })
    }

    /// As many elements as it has, all with the default value.
    pub(super) fn default_elements(&self) -> Elements<'file> {
        let nowhere = Span::new(self.span().offset, 0);
        let value = self.data_type.encoding.default_value();
        let node = Node::new("", "default", nowhere).with_value(value.clone());
        Elements::new(self.count(), nowhere, move |_| Some(node.clone()))
            .with_content(move |_, content| push_value(content, &value))
    }
}

fn element<'file>(array: &Rc<Array<'file>>, index: usize) -> Node<'file> {
    let DataType {
        name,
        encoding,
        components,
        ..
    } = array.data_type;
    let span = array.span_of(index);
    if components == 1 {
        return array
            .component(span)
            .holding_pointers(encoding == Encoding::Id);
    }
    let name = if array.is_reversed { "MCol" } else { name };
    let for_nodes = Rc::clone(array);
    let make = move |index| Some(for_nodes.component(for_nodes.component_span(span, index)));
    let mut elements = Elements::new(components, span, make);
    if !array.is_reversed {
        elements = elements.with_stride(array.data_type.width);
    }
    Node::new("", name, span).with_elements(elements)
}

/// Appends bytes that are the same for the same value, however that is stored.
#[inline]
pub(super) fn push_value(content: &mut Vec<u8>, value: &Value<'_>) {
    match value {
        Value::Bool(switch) => content.push((*switch).into()),
        Value::Int(number) => content.extend_from_slice(&number.to_le_bytes()),
        Value::Float(number) if number.is_nan() => {
            content.extend_from_slice(&f32::NAN.to_le_bytes())
        }
        // Adding 0 turns -0 into 0.
        Value::Float(number) => content.extend_from_slice(&(number + 0.0).to_le_bytes()),
        Value::Text(text) => {
            content.extend_from_slice(text.as_bytes());
            content.push(0);
        }
        other => content.extend_from_slice(other.to_string().as_bytes()),
    }
}
