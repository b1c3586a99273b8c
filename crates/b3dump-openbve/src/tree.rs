//! The object as nodes: sections, their commands, and named arguments.

use std::borrow::Cow;

use b3dump_core::{Node, Role, Span, Value};

use crate::Object;
use crate::check::position;
use crate::commands::{Action, Type};
use crate::number::{Width, loose, rounded};
use crate::syntax::{Kind, Statement};
use crate::text::Token;

pub(crate) fn root<'data>(object: &'data Object<'data>) -> Node<'data> {
    let statements = object.syntax.statements.as_slice();
    let first_command = statements
        .iter()
        .position(|statement| statement.definition().is_some());
    let (preamble, body) = statements.split_at(first_command.unwrap_or(statements.len()));
    let is_header = |statement: &Statement| {
        statement
            .definition()
            .is_some_and(|known| known.action == Action::Section)
    };
    Node::new("", "file", Span::new(0, object.stored.len()))
        .with_gap_role(Role::Framing)
        .ordered()
        .with_fields(move || {
            let sections = body
                .chunk_by(move |_, next| !is_header(next))
                .filter_map(|statements| section(object, statements));
            preamble
                .iter()
                .map(|line| statement(object, line))
                .chain(sections)
        })
}

fn placed<'data>(
    object: &Object<'_>,
    statement: &Statement,
    name: Cow<'data, str>,
    type_name: &'static str,
    token: Token,
) -> Node<'data> {
    Node::new(name, type_name, object.text.span(token))
        .with_position(position(&object.text, statement, token))
        .with_gap_role(Role::Framing)
}

fn section<'data>(
    object: &'data Object<'data>,
    statements: &'data [Statement],
) -> Option<Node<'data>> {
    // With objects side by side, the statement that runs first need not stand first.
    let first = statements
        .iter()
        .min_by_key(|statement| statement.name.start)?;
    let end = statements
        .iter()
        .map(|statement| object.syntax.extent(statement).end)
        .max()?;
    let node = placed(
        object,
        first,
        "section".into(),
        "section",
        Token {
            start: first.name.start,
            end,
        },
    );
    Some(
        node.ordered()
            .with_fields(move || statements.iter().map(|line| statement(object, line))),
    )
}

fn statement<'data>(object: &'data Object<'data>, statement: &'data Statement) -> Node<'data> {
    let (text, extent) = (&*object.text.decoded, object.syntax.extent(statement));
    let node =
        |name: &'static str, type_name| placed(object, statement, name.into(), type_name, extent);
    let definition = match statement.kind {
        Kind::Command { definition, .. } => definition,
        Kind::Comment => {
            return node("comment", "string")
                .with_value(extent.of(text))
                .with_role(Role::Transient);
        }
        Kind::Unknown | Kind::Skipped => {
            return node("unknown", "string").with_value(extent.of(text));
        }
    };
    let is_face = matches!(definition.action, Action::Face { .. });
    node(definition.b3d, "command").with_fields(move || {
        let name = placed(object, statement, "name".into(), "string", statement.name);
        let arguments = object
            .syntax
            .arguments(statement)
            .iter()
            .enumerate()
            .filter(|(_, token)| !token.is_empty());
        let arguments = arguments.map(move |(index, token)| {
            let (name, kind) = match definition.arguments.get(index) {
                Some((name, kind)) => (Cow::Borrowed(*name), *kind),
                None if is_face => (format!("v{}", index + 1).into(), Type::Integer),
                None => ("surplus".into(), Type::Word),
            };
            let (type_name, value) = value(token.of(text), kind, definition.action);
            placed(object, statement, name, type_name, *token)
                .with_value(value)
                .holding_file_path(kind == Type::Path)
        });
        [name
            .with_value(statement.name.of(text))
            .with_role(Role::Framing)]
        .into_iter()
        .chain(arguments)
    })
}

/// A number as openBVE reads it, or the text if it is none.
fn value(text: &str, kind: Type, action: Action) -> (&'static str, Value<'_>) {
    let width = if action == Action::Coordinates {
        Width::Single
    } else {
        Width::Double
    };
    let number = match kind {
        Type::Number => loose(text, width).map(|(number, _)| ("number", number.into())),
        Type::Integer => loose(text, Width::Integer)
            .and_then(|(number, _)| Some(("integer", rounded(number)?.into()))),
        Type::Word | Type::Path => None,
    };
    number.unwrap_or(("string", text.into()))
}
