//! The nodes of a struct's fields: numbers, text, arrays, pointers and lists.

use std::borrow::Cow;
use std::cell::Cell;

use b3dump_core::{Elements, Node, Role, Span, Value, until_nul};

use super::{blocks, target, transient};
use crate::Instance;
use crate::group::Scope;
use crate::sdna::{Kind, Type};

/// What some bytes are declared to hold.
#[derive(Clone, Copy)]
pub(super) struct Slot<'file> {
    pub(super) scope: Scope<'file>,
    pub(super) ty: &'file Type,
    pub(super) pointer_depth: usize,
    pub(super) dimensions: &'file [usize],
    /// Whether a `char` array is text whatever it holds.
    pub(super) is_name: bool,
}

pub(super) fn of(instance: Instance<'_>) -> impl Iterator<Item = Node<'_>> {
    instance.members().map(move |member| {
        let (field, name) = (member.field, member.field.name());
        let is_path = field.ty.kind == Kind::Char && field.size() >= 160 && name != "expression";
        let is_name = is_path
            || (field.ty.kind == Kind::Char && (name.ends_with("name") || name == "subvstr"));
        let slot = Slot {
            scope: member.scope,
            ty: &field.ty,
            pointer_depth: field.declarator.pointer_depth,
            dimensions: field.dimensions(),
            is_name,
        };
        let node = slot
            .node(name, Some(field.shown_type()), member.span)
            .holding_file_path(is_path);
        if transient::is_transient(instance.layout(), name) {
            node.with_role(Role::Transient)
        } else {
            node
        }
    })
}

/// Whether a `char` array holds text, and not flags or colours.
pub(super) fn is_text(stored: &[u8]) -> bool {
    let text = until_nul(stored);
    text.len() < stored.len()
        && text
            .iter()
            .all(|byte| !byte.is_ascii_control() || b"\t\n\r".contains(byte))
}

/// Whether bytes of no known type are exactly one string.
pub(super) fn looks_like_string(stored: &[u8]) -> bool {
    stored.len() > 2
        && until_nul(stored).len() + 1 == stored.len()
        && is_text(stored)
        && str::from_utf8(stored).is_ok()
}

/// What tells a struct from the others in its list or array.
pub(super) fn label(instance: Instance<'_>) -> Option<Cow<'_, str>> {
    let layout = instance.layout();
    let pointed_at = |field| instance.follow(field)?.name();
    match (layout.name(), layout.fields().first()?.type_name()) {
        ("CollectionObject" | "GroupObject", _) => pointed_at("ob"),
        ("Base", _) => pointed_at("object"),
        ("CollectionChild" | "LayerCollection", _) => pointed_at("collection"),
        ("FCurve", _) => Some(
            format!(
                "{}/{}",
                instance.short_text("rna_path")?,
                instance.int("array_index")?
            )
            .into(),
        ),
        ("bNodeSocket", _) => instance
            .short_text("identifier")
            .or_else(|| instance.short_text("name")),
        ("Sequence", _) => instance.short_text("name").map(crate::group::without_code),
        (_, "ID") => instance.name(),
        (_, "ModifierData" | "GpencilModifierData") => instance.short_text("modifier.name"),
        _ => instance.short_text("name"),
    }
}

impl<'file> Slot<'file> {
    /// `type_name` saves spelling the type out where it is known already.
    pub(super) fn node(
        self,
        name: &'file str,
        type_name: Option<&'file str>,
        span: Span,
    ) -> Node<'file> {
        let Self {
            scope,
            ty,
            pointer_depth,
            ..
        } = self;
        let node = Node::new(
            name,
            type_name.map_or_else(|| self.type_name(), Cow::Borrowed),
            span,
        );
        let stored = scope.slice(span);
        let layout = match ty.kind {
            Kind::Struct(index) => scope.sdna.and_then(|sdna| sdna.structs().get(index)),
            _ => None,
        };
        match (self.dimensions, layout) {
            _ if span.length == 0 => node.with_value(Value::Bytes(stored)),
            ([_], _)
                if ty.kind == Kind::Char
                    && pointer_depth == 0
                    && (self.is_name || (span.length > 4 && is_text(stored))) =>
            {
                node.with_value(scope.text(stored))
            }
            ([count, dimensions @ ..], _) => {
                let (inner, stride) = (Self { dimensions, ..self }, span.length / count.max(&1));
                let element = move |index| {
                    Some(inner.node("", None, Span::new(span.offset + index * stride, stride)))
                };
                let holds_pointers =
                    pointer_depth > 0 || layout.is_some_and(|layout| layout.holds_pointers);
                node.holding_pointers(holds_pointers)
                    .with_elements(Elements::new(*count, span, element))
            }
            ([], _) if pointer_depth > 0 => {
                let address = scope.pointer_at(span.offset);
                node.with_value(Value::Address(address))
                    .with_target(move || target(scope.resolve(address)?))
            }
            ([], Some(layout)) => {
                let instance = Instance::new(scope, layout, span.offset);
                let node = node
                    .holding_pointers(layout.holds_pointers)
                    .with_fields(move || of(instance));
                match layout.name() {
                    "ListBase" => {
                        node.with_elements(list_items(scope, scope.pointer_at(span.offset)))
                    }
                    _ if name.is_empty() => node.with_label(label(instance).unwrap_or_default()),
                    _ => node,
                }
            }
            ([], None) => node.with_value(
                ty.kind
                    .number(stored, scope.header.endian)
                    .unwrap_or(Value::Bytes(stored)),
            ),
        }
    }

    fn type_name(self) -> Cow<'file, str> {
        if self.pointer_depth == 0 && self.dimensions.is_empty() {
            return Cow::Borrowed(&self.ty.name);
        }
        let dimensions: String = self
            .dimensions
            .iter()
            .map(|length| format!("[{length}]"))
            .collect();
        format!(
            "{}{}{dimensions}",
            self.ty.name,
            "*".repeat(self.pointer_depth)
        )
        .into()
    }
}

fn list_items(scope: Scope<'_>, first: u64) -> Elements<'_> {
    let first = scope.group.find(first);
    let count = first
        .and_then(|first| scope.chains().get(first))
        .map_or(0, |chain| chain.length);
    // Items are mostly asked for in order, so each search goes on from the last.
    let last_asked = Cell::new((0, first));
    Elements::elsewhere(count, move |wanted| {
        let (position, from) = Some(last_asked.get())
            .filter(|(position, _)| *position <= wanted)
            .unwrap_or((0, first));
        let index =
            (position..wanted).try_fold(from?, |index, _| scope.chains().get(index)?.next)?;
        last_asked.set((wanted, Some(index)));
        scope.block(index).map(blocks::node)
    })
}
