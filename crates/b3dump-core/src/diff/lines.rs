//! Comparing texts line by line.

use super::alignment::hunks;
use super::change::{Change, ChangeKind};
use super::comparison::{Comparison, Nodes, Outcome, WORK_PER_ITEM};
use crate::memory;
use crate::tree::{Node, Path};
use crate::value::Value;

/// About what aligning takes for each line.
const BYTES_PER_LINE: usize = 128;
/// How many lines that came or went are shown of one text, unless all are asked for.
const LINES_SHOWN: usize = 100;

impl<'data> Comparison<'_, 'data> {
    pub(super) fn texts(&mut self, path: &Path, texts: Nodes<'_, 'data>) -> Outcome {
        let old = lines_of(texts.old);
        let new = lines_of(texts.new);
        let count = old.len() + new.len();
        memory::claim(count.saturating_mul(BYTES_PER_LINE), "the comparison");
        self.budget.spend(count.saturating_mul(WORK_PER_ITEM))?;

        let most_shown = if self.all { usize::MAX } else { LINES_SHOWN };
        let mut differing = 0;
        for hunk in hunks(&old, &new) {
            let sides = [
                (ChangeKind::Removed, texts.old, &old, hunk.old),
                (ChangeKind::Added, texts.new, &new, hunk.new),
            ];
            for (kind, text, lines, indices) in sides {
                for index in indices {
                    differing += 1;
                    if differing <= most_shown
                        && let Some(line) = lines.get(index)
                    {
                        self.hand_on(line_change(path, kind.clone(), text, index, line));
                    }
                }
            }
        }
        if differing > most_shown {
            let kind = ChangeKind::More {
                plural: "lines".into(),
                count: differing - most_shown,
            };
            self.emit_pair(path, kind, texts);
        }
        Ok(())
    }
}

fn lines_of(text: &Node<'_>) -> Vec<String> {
    if let Some(whole) = text.value().and_then(Value::as_text) {
        return whole.split('\n').map(str::to_owned).collect();
    }
    let mut lines = Vec::new();
    if let Some(elements) = text.elements() {
        for element in elements.iter() {
            lines.push(match element.value() {
                Some(Value::Text(line)) => line.to_string(),
                Some(other) => other.to_string(),
                None => String::new(),
            });
        }
    }
    lines
}

/// The change for the `line` at `index` of a `text` that only one file has.
fn line_change<'data>(
    path: &Path,
    kind: ChangeKind,
    text: &Node<'data>,
    index: usize,
    line: &str,
) -> Change<'data> {
    let node = Node::new("", "line", text.span()).with_value(Value::Text(line.to_owned().into()));
    let mut change = if kind == ChangeKind::Added {
        Change::new(path.clone(), kind, None, Some(node))
    } else {
        Change::new(path.clone(), kind, Some(node), None)
    };
    change.line = Some(index + 1);
    change
}
