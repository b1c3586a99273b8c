//! The bytes in which a copy differs from its original.

use std::collections::BTreeMap;
use std::io;

use super::relink::RelinkError;
use crate::span::Span;

/// Stretches of a file, none of which overlap, and what a copy has in their place.
#[derive(Debug, Default)]
pub struct Edits {
    /// By where each starts.
    edits: BTreeMap<usize, Edit>,
}

#[derive(Debug, PartialEq, Eq)]
struct Edit {
    span: Span,
    bytes: Vec<u8>,
}

impl Edits {
    /// Puts `bytes`, of any length, in place of `span`. The same edit may be made again, but no
    /// other that overlaps it.
    pub fn replace(&mut self, span: Span, bytes: Vec<u8>) -> Result<(), RelinkError> {
        let edit = Edit { span, bytes };
        if let Some(other) = self.reaching_into(span).find(|other| **other != edit) {
            let reason = format!(
                "one place can't hold both \"{}\" and \"{}\"",
                other.text(),
                edit.text()
            );
            return Err(RelinkError::refused(span, reason));
        }
        self.edits.insert(span.offset, edit);
        Ok(())
    }

    /// Whether the copy is the same as the original.
    pub fn is_empty(&self) -> bool {
        self.edits.is_empty()
    }

    /// Whether any byte of `span` is replaced.
    pub fn touches(&self, span: Span) -> bool {
        self.reaching_into(span).next().is_some()
    }

    /// Corrects the little-endian length of 32 bits at `field` of `original`, by as much as the
    /// edits so far make `counted` longer or shorter.
    pub fn correct_length(
        &mut self,
        original: &[u8],
        field: Span,
        counted: Span,
    ) -> Result<(), RelinkError> {
        let mut growth = 0;
        for edit in self.reaching_into(counted) {
            growth += edit.bytes.len() as i64 - edit.span.length as i64;
        }
        let old = field.slice(original).try_into().map(u32::from_le_bytes);
        match old.map(|old| u32::try_from(i64::from(old) + growth)) {
            Ok(Ok(new)) => self.replace(field, new.to_le_bytes().into()),
            _ => {
                let reason = "its paths can't be changed, as a length around them is out of range";
                Err(RelinkError::refused(field, reason))
            }
        }
    }

    /// Writes the copy of `original`.
    pub fn write(&self, original: &[u8], copy: &mut dyn io::Write) -> io::Result<()> {
        self.write_part(original, 0, copy)
    }

    /// Writes the copy of `part`, which lies at `offset`. An edit that spans several parts is
    /// written with the first.
    pub fn write_part(
        &self,
        part: &[u8],
        offset: usize,
        copy: &mut dyn io::Write,
    ) -> io::Result<()> {
        let mut done = 0;
        for edit in self.reaching_into(Span::new(offset, part.len())) {
            if let Some(start) = edit.span.offset.checked_sub(offset) {
                copy.write_all(Span::between(done, start).slice(part))?;
                copy.write_all(&edit.bytes)?;
            }
            done = edit.span.end() - offset;
        }
        copy.write_all(Span::between(done, part.len()).slice(part))
    }

    /// The edits that start in `span`, after one that starts before it and ends within or beyond.
    fn reaching_into(&self, span: Span) -> impl Iterator<Item = &Edit> {
        let before = self.edits.range(..span.offset).next_back();
        let before = before.filter(|(_, edit)| edit.span.end() > span.offset);
        let within = self.edits.range(span.offset..span.end());
        before.into_iter().chain(within).map(|(_, edit)| edit)
    }
}

impl Edit {
    fn text(&self) -> String {
        String::from_utf8_lossy(&self.bytes).replace('\0', "")
    }
}

#[cfg(test)]
mod tests {
    use super::{Edits, Span};

    const ORIGINAL: &[u8] = b"one two three";

    fn edits() -> Edits {
        let mut edits = Edits::default();
        edits.replace(Span::new(8, 5), b"3".into()).unwrap();
        edits.replace(Span::new(0, 3), b"first".into()).unwrap();
        edits
    }

    #[test]
    fn the_copy_is_the_same_in_parts_of_any_size() {
        for size in 1..=ORIGINAL.len() {
            let mut copy = Vec::new();
            for (index, part) in ORIGINAL.chunks(size).enumerate() {
                edits().write_part(part, index * size, &mut copy).unwrap();
            }
            assert_eq!(copy, b"first two 3", "{size}");
        }
    }

    #[test]
    fn an_edit_may_be_repeated_but_not_contradicted() {
        let mut edits = edits();
        assert!(edits.replace(Span::new(8, 5), b"3".into()).is_ok());
        assert!(edits.replace(Span::new(8, 5), b"4".into()).is_err());
        assert!(edits.replace(Span::new(2, 2), b"x".into()).is_err());
        assert!(edits.replace(Span::new(3, 5), b"x".into()).is_ok());
    }
}
