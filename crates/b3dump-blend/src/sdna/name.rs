//! Field names, which carry pointers and dimensions as C declarators do.

use std::ops::Range;

use b3dump_core::Limits;

#[derive(Debug)]
pub(crate) struct Name {
    pub(crate) text: Box<str>,
    /// Where the identifier is in `text`.
    identifier: Range<u16>,
    pub(crate) pointer_depth: usize,
    pub(crate) is_function: bool,
    pub(crate) dimensions: Box<[usize]>,
}

/// The dimensions, and whether it is a function. In `(*x)[3]` the dimensions are those of what is pointed at.
fn read_suffix(suffix: &str) -> Option<(Box<[usize]>, bool)> {
    let only = suffix.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')?.parse().ok());
    if let Some(length) = only {
        return Some((Box::new([length]), false));
    }
    let (own, is_function) =
        suffix.split_once(')').map_or((suffix, false), |(own, after)| (own, after.starts_with('(')));
    let lengths = own.split('[').skip(1).map(|part| part.split(']').next()?.trim().parse().ok());
    Some((lengths.collect::<Option<_>>()?, is_function))
}

impl Name {
    /// Reads `x`, `**x`, `*x[2][3]` or `(*x)()`. The identifier may be empty.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let inside = text.strip_prefix('(').unwrap_or(text);
        let starless = inside.trim_start_matches('*');
        let length = starless.bytes().position(|byte| matches!(byte, b'[' | b')' | b'('));
        let (identifier, suffix) = starless.split_at(length.unwrap_or(starless.len()));
        let (dimensions, is_function) =
            if suffix.is_empty() { Default::default() } else { read_suffix(suffix)? };
        let start = text.len() - starless.len();
        let identifier = u16::try_from(start).ok()?..u16::try_from(start + identifier.len()).ok()?;
        (dimensions.len() <= Limits::STRUCT_DEPTH).then(|| Self {
            text: text.into(),
            identifier,
            pointer_depth: inside.len() - starless.len(),
            is_function,
            dimensions,
        })
    }

    #[inline]
    pub(crate) fn identifier(&self) -> &str {
        self.text.get(self.identifier.start.into()..self.identifier.end.into()).unwrap_or_default()
    }

    pub(crate) fn element_count(&self) -> usize {
        self.dimensions.iter().fold(1, |count, length| count.saturating_mul(*length))
    }
}

#[cfg(test)]
mod tests {
    use super::Name;

    #[test]
    fn every_form_of_name_is_read() {
        let forms: [(&str, &str, usize, &[usize], bool); 8] = [
            ("x", "x", 0, &[], false),
            ("**mat", "mat", 2, &[], false),
            ("x[2][3][4]", "x", 0, &[2, 3, 4], false),
            ("*x[2][2][3]", "x", 1, &[2, 2, 3], false),
            ("(*doit)()", "doit", 1, &[], true),
            ("(*disps)[3]", "disps", 1, &[], false),
            ("(*calls[2])()", "calls", 1, &[2], true),
            ("[3]", "", 0, &[3], false),
        ];
        for (text, identifier, depth, dimensions, is_function) in forms {
            let name = Name::parse(text).unwrap();
            let read = (name.identifier(), name.pointer_depth, &*name.dimensions, name.is_function);
            assert_eq!(read, (identifier, depth, dimensions, is_function), "{text}");
        }
        assert!(Name::parse("x[n]").is_none());
    }
}
