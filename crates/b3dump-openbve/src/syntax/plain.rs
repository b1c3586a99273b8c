//! The lines that make up most of any object: a vertex, a face, a vertex's texture coordinates or
//! one of two colours, in short numbers, with nothing odd about them.
//!
//! These are read straight from the bytes. Any other line gives `None` here, and is left to the
//! parser, which would make the same of these too.

use crate::commands;
use crate::dialect::Dialect;
use crate::number::{leading_decimal, leading_integer};

/// What a plain line says.
pub(crate) enum Plain {
    /// It is blank, or a `;` comment.
    Nothing,
    Vertex {
        position: [f64; 3],
        normal: Option<[f64; 3]>,
    },
    /// Its indices are in the list that [`read`] was given.
    Face {
        is_two_sided: bool,
    },
    Coordinates {
        index: usize,
        uv: [f32; 2],
    },
    Transparent([u8; 3]),
    /// Without an alpha.
    EmissiveColor([u8; 3]),
}

/// What is left of the text.
struct Cursor<'text>(&'text [u8]);

/// The line that `text` starts with, if it is plain, and its length with its line break.
#[inline(always)]
pub(super) fn read(
    text: &[u8],
    dialect: Dialect,
    indices: &mut Vec<usize>,
) -> Option<(Plain, usize)> {
    let mut cursor = Cursor(text);
    cursor.skip_spaces();
    let line = match dialect {
        Dialect::B3d => cursor.command(Dialect::B3d, indices)?,
        Dialect::Csv => cursor.command(Dialect::Csv, indices)?,
    };
    cursor.end_line()?;
    Some((line, text.len() - cursor.0.len()))
}

impl Cursor<'_> {
    /// This is inlined for each dialect, so that the names are compared as constants.
    #[inline(always)]
    fn command(&mut self, dialect: Dialect, indices: &mut Vec<usize>) -> Option<Plain> {
        let [vertex, coordinates, face, two_sided_face] = commands::most_frequent(dialect);
        let [transparent, emissive] = commands::frequent_colors(dialect);
        if self.take_name(vertex, dialect) {
            self.vertex()
        } else if self.take_name(coordinates, dialect) {
            self.coordinates()
        } else if self.take_name(face, dialect) {
            self.face(false, indices)
        } else if self.take_name(two_sided_face, dialect) {
            self.face(true, indices)
        } else if self.take_name(transparent, dialect) {
            self.color().map(Plain::Transparent)
        } else if self.take_name(emissive, dialect) {
            self.color().map(Plain::EmissiveColor)
        } else {
            Some(Plain::Nothing)
        }
    }

    #[inline(always)]
    fn vertex(&mut self) -> Option<Plain> {
        let position = self.vector()?;
        let normal = if self.take_comma_before_number() {
            Some(self.vector()?)
        } else {
            None
        };
        Some(Plain::Vertex { position, normal })
    }

    #[inline(always)]
    fn coordinates(&mut self) -> Option<Plain> {
        let index = self.index()?;
        let u = self.next_decimal()?;
        let v = self.next_decimal()?;
        let uv = [u as f32, v as f32];
        Some(Plain::Coordinates { index, uv })
    }

    #[inline(always)]
    fn face(&mut self, is_two_sided: bool, indices: &mut Vec<usize>) -> Option<Plain> {
        indices.clear();
        indices.push(self.index()?);
        while self.take_comma_before_number() {
            indices.push(self.index()?);
        }
        Some(Plain::Face { is_two_sided })
    }

    #[inline(always)]
    fn color(&mut self) -> Option<[u8; 3]> {
        let red = self.channel()?;
        self.take_comma()?;
        let green = self.channel()?;
        self.take_comma()?;
        Some([red, green, self.channel()?])
    }

    #[inline(always)]
    fn channel(&mut self) -> Option<u8> {
        u8::try_from(self.index()?).ok()
    }

    #[inline(always)]
    fn vector(&mut self) -> Option<[f64; 3]> {
        Some([self.decimal()?, self.next_decimal()?, self.next_decimal()?])
    }

    #[inline(always)]
    fn next_decimal(&mut self) -> Option<f64> {
        self.take_comma()?;
        self.decimal()
    }

    #[inline(always)]
    fn decimal(&mut self) -> Option<f64> {
        let (value, rest) = leading_decimal(self.0)?;
        self.0 = rest;
        Some(value)
    }

    #[inline(always)]
    fn index(&mut self) -> Option<usize> {
        let (value, rest) = leading_integer(self.0)?;
        self.0 = rest;
        usize::try_from(value).ok()
    }

    /// Moves to the first argument, if `name` is next and is followed as `dialect` wants it.
    #[inline(always)]
    fn take_name(&mut self, name: &str, dialect: Dialect) -> bool {
        let separator = match dialect {
            Dialect::B3d => b' ',
            Dialect::Csv => b',',
        };
        let Some((written, [next, rest @ ..])) = self.0.split_at_checked(name.len()) else {
            return false;
        };
        // Most files use the usual letter case, and the exact comparison is the quicker one.
        let name = name.as_bytes();
        if *next != separator || (written != name && !written.eq_ignore_ascii_case(name)) {
            return false;
        }
        self.0 = rest;
        self.skip_spaces();
        true
    }

    /// Moves past a comma and the spaces around it.
    #[inline(always)]
    fn take_comma(&mut self) -> Option<()> {
        if self.0.first() != Some(&b',') {
            self.skip_spaces();
        }
        self.0 = self.0.strip_prefix(b",")?;
        self.skip_spaces();
        Some(())
    }

    /// Like [`Self::take_comma`], and tells whether a number may follow.
    #[inline(always)]
    fn take_comma_before_number(&mut self) -> bool {
        self.take_comma().is_some() && matches!(self.0, [b'-'..=b'9', ..])
    }

    #[inline(always)]
    fn skip_spaces(&mut self) {
        while let [b' ' | b'\t', rest @ ..] = self.0 {
            self.0 = rest;
        }
    }

    /// Moves to the next line, if only empty cells and a `;` comment are left of this one.
    #[inline(always)]
    fn end_line(&mut self) -> Option<()> {
        loop {
            match self.0 {
                [b'\r', b'\n', rest @ ..] | [b'\r' | b'\n', rest @ ..] => {
                    self.0 = rest;
                    return Some(());
                }
                [b',' | b' ' | b'\t', rest @ ..] => self.0 = rest,
                [b';', ..] => {
                    let line_break = memchr::memchr2(b'\r', b'\n', self.0)?;
                    self.0 = self.0.get(line_break..)?;
                }
                _ => return None,
            }
        }
    }
}
