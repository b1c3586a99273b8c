//! A script as a tree of shaders, stages and lines. It follows the braces as people read them, so
//! it shows a script that the engine refuses too.

use b3dump_core::{Node, Role, Span, until_nul};

use super::outline::{Entry, Outline};
use super::places::Places;
use super::words::{Word, Words};
use crate::engines::shaders::{ShaderRules, Syntax, TOLERANT};

pub(super) fn root(stored: &[u8], syntax: Syntax) -> Node<'_> {
    let shaders = move || {
        let text = until_nul(stored);
        let outline = Outline::of(text, &ShaderRules { syntax, ..TOLERANT });
        let mut places = Places::new(text);
        let entries = outline.entries.into_iter();
        entries.map(move |entry| shader(text, &entry, syntax, &mut places))
    };
    Node::new("", "script", Span::new(0, stored.len()))
        .with_gap_role(Role::Framing)
        .with_fields(shaders)
}

fn shader<'data>(
    text: &'data [u8],
    entry: &Entry<'data>,
    syntax: Syntax,
    places: &mut Places<'data>,
) -> Node<'data> {
    let position = places.position(entry.name.span.offset);
    let label = entry.name.text().into_owned();
    let name = Node::new("name", "string", entry.name.span).with_value(label.clone());
    let lines = Lines {
        text,
        syntax,
        words: Words::new(text, entry.body, syntax),
        places: *places,
        is_in_stage: false,
    };
    Node::new("shader", "shader", entry.span())
        .with_label(label)
        .with_position(position)
        .with_gap_role(Role::Framing)
        .with_fields(move || std::iter::once(name.clone()).chain(lines.clone()))
        .ordered()
}

/// The lines and stages of a shader, or the lines of a stage.
#[derive(Clone)]
struct Lines<'data> {
    text: &'data [u8],
    syntax: Syntax,
    words: Words<'data>,
    places: Places<'data>,
    is_in_stage: bool,
}

impl<'data> Lines<'data> {
    fn stage(&mut self, brace: Span) -> Node<'data> {
        let mut end = brace.end();
        for word in &mut self.words {
            end = word.span.end();
            if word.is("}") {
                break;
            }
        }
        let lines = Self {
            words: Words::new(self.text, Span::between(brace.end(), end), self.syntax),
            is_in_stage: true,
            ..*self
        };
        Node::new("stage", "stage", Span::between(brace.offset, end))
            .with_gap_role(Role::Framing)
            .with_fields(move || lines.clone())
            .ordered()
    }

    fn line(&mut self, keyword: &Word<'_>) -> Node<'data> {
        let mut values = Vec::new();
        let mut end = keyword.span.end();
        while let Some(word) = self.words.next_before_brace() {
            end = word.span.end();
            values.push(word.text().into_owned());
        }
        let span = Span::between(keyword.span.offset, end);
        Node::new(keyword.text().to_ascii_lowercase(), "string", span).with_value(values.join(" "))
    }
}

impl<'data> Iterator for Lines<'data> {
    type Item = Node<'data>;

    fn next(&mut self) -> Option<Node<'data>> {
        let word = self.words.find(|word| !word.is("}"))?;
        let position = self.places.position(word.span.offset);
        let node = if word.is("{") && !self.is_in_stage {
            self.stage(word.span)
        } else {
            self.line(&word)
        };
        Some(node.with_position(position))
    }
}
