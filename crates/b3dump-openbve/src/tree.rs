//! The object as nodes: sections, their commands, and named arguments.

use std::borrow::Cow;
use std::iter;

use b3dump_core::{Node, Role, Span, Value};

use crate::commands::{Action, Definition, Type};
use crate::file::Object;
use crate::number::{Width, loose, rounded};
use crate::syntax::{Kind, Statement};
use crate::token::Token;

/// An argument's value, with the name that the tree gives its type.
struct Typed<'data> {
    type_name: &'static str,
    value: Value<'data>,
}

pub(crate) fn root<'data>(object: &'data Object<'data>) -> Node<'data> {
    Node::new("", "file", Span::new(0, object.stored.len()))
        .with_gap_role(Role::Framing)
        .ordered()
        .with_fields(move || top_level(object))
}

/// The comments and stray text before the first command, and then the sections.
fn top_level<'data>(object: &'data Object<'data>) -> impl Iterator<Item = Node<'data>> {
    let statements = object.syntax().statements.as_slice();
    let first_command = statements
        .iter()
        .position(|statement| statement.definition().is_some());
    // The first command starts a section even if it is no header.
    let (preamble, body) = statements.split_at(first_command.unwrap_or(statements.len()));
    let sections = body
        .chunk_by(|_, next| !next.does(Action::Section))
        .filter_map(|statements| section(object, statements));
    statement_nodes(object, preamble).chain(sections)
}

fn section<'data>(
    object: &'data Object<'data>,
    statements: &'data [Statement],
) -> Option<Node<'data>> {
    // With objects side by side, the statement that runs first need not stand first.
    let mut first = statements.first()?;
    let mut end = 0;
    for statement in statements {
        if statement.name.start < first.name.start {
            first = statement;
        }
        end = end.max(object.syntax().extent(statement).end);
    }
    let extent = Token {
        start: first.name.start,
        end,
    };
    let node = placed(object, first, "section", "section", extent).ordered();
    Some(node.with_fields(move || statement_nodes(object, statements)))
}

fn statement_nodes<'data>(
    object: &'data Object<'data>,
    statements: &'data [Statement],
) -> impl Iterator<Item = Node<'data>> {
    statements
        .iter()
        .map(|statement| statement_node(object, statement))
}

fn statement_node<'data>(object: &'data Object<'data>, statement: &'data Statement) -> Node<'data> {
    let extent = object.syntax().extent(statement);
    let text = &*object.text.decoded;
    match statement.kind {
        Kind::Command { definition, .. } => {
            placed(object, statement, definition.b3d, "command", extent)
                .with_fields(move || command_fields(object, statement, definition))
        }
        Kind::Comment => placed(object, statement, "comment", "string", extent)
            .with_value(extent.of(text))
            .with_role(Role::Transient),
        Kind::Unknown | Kind::Skipped => {
            placed(object, statement, "unknown", "string", extent).with_value(extent.of(text))
        }
    }
}

/// The name as written, and then the arguments that aren't blank.
fn command_fields<'data>(
    object: &'data Object<'data>,
    statement: &'data Statement,
    definition: &'static Definition,
) -> impl Iterator<Item = Node<'data>> {
    let name = placed(object, statement, "name", "string", statement.name)
        .with_value(statement.name.of(&object.text.decoded))
        .with_role(Role::Framing);
    let numbered = object.syntax().arguments(statement).iter().enumerate();
    let arguments = numbered
        .filter(|(_, token)| !token.is_empty())
        .map(move |(index, token)| argument(object, statement, definition, index, *token));
    iter::once(name).chain(arguments)
}

fn argument<'data>(
    object: &'data Object<'data>,
    statement: &Statement,
    definition: &Definition,
    index: usize,
    token: Token,
) -> Node<'data> {
    let (name, kind) = match definition.parameters.get(index) {
        Some(parameter) => (Cow::Borrowed(parameter.name), parameter.kind),
        None if definition.is_face() => (format!("v{}", index + 1).into(), Type::Integer),
        None => ("surplus".into(), Type::Word),
    };
    let text = token.of(&object.text.decoded);
    let typed = number(text, kind, definition.action).unwrap_or(Typed {
        type_name: "string",
        value: text.into(),
    });
    placed(object, statement, name, typed.type_name, token)
        .with_value(typed.value)
        .holding_file_path(kind == Type::Path)
}

/// The number that openBVE reads from `text`, if it should be one and is.
fn number(text: &str, kind: Type, action: Action) -> Option<Typed<'_>> {
    match kind {
        Type::Number => {
            let width = if action == Action::Coordinates {
                Width::Single
            } else {
                Width::Double
            };
            let value = loose(text, width)?.value.into();
            Some(Typed {
                type_name: "number",
                value,
            })
        }
        Type::Integer => {
            let value = rounded(loose(text, Width::Integer)?.value)?.into();
            Some(Typed {
                type_name: "integer",
                value,
            })
        }
        Type::Word | Type::Path => None,
    }
}

/// A node that covers `token`, and knows its line and column.
fn placed<'data>(
    object: &Object<'_>,
    statement: &Statement,
    name: impl Into<Cow<'data, str>>,
    type_name: &'static str,
    token: Token,
) -> Node<'data> {
    Node::new(name.into(), type_name, object.text.span(token))
        .with_position(statement.position(&object.text, token))
        .with_gap_role(Role::Framing)
}
