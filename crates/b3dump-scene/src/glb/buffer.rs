//! The binary chunk: a list of pieces that mostly still lie in the scene, and their accessors.

use std::borrow::Cow;
use std::io::{self, Read, Write};

use b3dump_core::memory;
use zerocopy::IntoBytes;

use super::json::{self, append};

/// About what the small lists and names that go with a view take.
const BYTES_PER_VIEW: usize = 256;

// glTF takes these numbers from OpenGL.
const UNSIGNED_SHORT: u32 = 5123;
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

/// Every chunk and every piece starts at a multiple of this.
pub(super) const ALIGNMENT: u64 = 4;
/// Indices that are narrowed in one go.
const BATCH: usize = 2048;

#[derive(Debug)]
pub(super) enum Piece<'scene> {
    Floats(Cow<'scene, [f32]>),
    /// So many floats that are all 0.
    Zeros(usize),
    Ints(Cow<'scene, [u32]>),
    /// Numbers that all fit in 16 bits, and are written so.
    Shorts(Cow<'scene, [u32]>),
    Bytes(&'scene [u8]),
}

/// What one element of an accessor is, and what it is for.
#[derive(Clone, Copy)]
pub(super) struct Element {
    shape: &'static str,
    width: usize,
    target: Option<u32>,
}

impl Element {
    pub(super) const SCALAR: Self = Self::new("SCALAR", 1);
    pub(super) const VEC2: Self = Self::new("VEC2", 2);
    pub(super) const VEC3: Self = Self::new("VEC3", 3);
    pub(super) const VEC4: Self = Self::new("VEC4", 4);
    pub(super) const MAT4: Self = Self::new("MAT4", 16);
    pub(super) const INDEX: Self = Self {
        target: Some(ELEMENT_ARRAY_BUFFER),
        ..Self::SCALAR
    };

    const fn new(shape: &'static str, width: usize) -> Self {
        Self {
            shape,
            width,
            target: None,
        }
    }

    pub(super) const fn of_vertex(self) -> Self {
        Self {
            target: Some(ARRAY_BUFFER),
            ..self
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Buffer<'scene> {
    pieces: Vec<Piece<'scene>>,
    pub(super) views: Vec<json::BufferView>,
    pub(super) accessors: Vec<json::Accessor>,
    /// With the padding.
    pub(super) length: u64,
}

impl<'scene> Buffer<'scene> {
    /// Gives the index of the view.
    pub(super) fn add_view(&mut self, piece: Piece<'scene>, target: Option<u32>) -> usize {
        let view = json::BufferView {
            buffer: 0,
            byte_offset: self.length,
            byte_length: piece.size(),
            target,
        };
        self.length += piece.size().next_multiple_of(ALIGNMENT);
        memory::claim(BYTES_PER_VIEW, json::PURPOSE);
        memory::push(&mut self.pieces, piece, json::PURPOSE);
        append(&mut self.views, view)
    }

    /// Gives the index of the accessor.
    pub(super) fn add(&mut self, piece: Piece<'scene>, element: Element) -> usize {
        let accessor = self.accessor(piece, element);
        append(&mut self.accessors, accessor)
    }

    /// For positions and times, whose accessors must state their least and greatest values.
    pub(super) fn add_with_bounds<const WIDTH: usize>(
        &mut self,
        piece: Piece<'scene>,
        element: Element,
    ) -> usize {
        let [min, max] = match &piece {
            Piece::Floats(numbers) => bounds::<WIDTH>(numbers),
            _ => [[0.0; WIDTH]; 2],
        };
        let accessor = json::Accessor {
            min: min.to_vec(),
            max: max.to_vec(),
            ..self.accessor(piece, element)
        };
        append(&mut self.accessors, accessor)
    }

    fn accessor(&mut self, piece: Piece<'scene>, element: Element) -> json::Accessor {
        json::Accessor {
            component_type: piece.component_type(),
            count: piece.count() / element.width,
            buffer_view: self.add_view(piece, element.target),
            shape: element.shape,
            min: Vec::new(),
            max: Vec::new(),
        }
    }

    pub(super) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        for piece in &self.pieces {
            piece.write(out)?;
            for _ in piece.size()..piece.size().next_multiple_of(ALIGNMENT) {
                out.write_all(&[0])?;
            }
        }
        Ok(())
    }
}

impl Piece<'_> {
    fn count(&self) -> usize {
        match self {
            Self::Floats(numbers) => numbers.len(),
            Self::Zeros(count) => *count,
            Self::Ints(numbers) | Self::Shorts(numbers) => numbers.len(),
            Self::Bytes(bytes) => bytes.len(),
        }
    }

    fn size(&self) -> u64 {
        let each = match self {
            Self::Floats(_) | Self::Zeros(_) | Self::Ints(_) => size_of::<u32>(),
            Self::Shorts(_) => size_of::<u16>(),
            Self::Bytes(_) => size_of::<u8>(),
        };
        self.count() as u64 * each as u64
    }

    fn component_type(&self) -> u32 {
        match self {
            Self::Ints(_) => UNSIGNED_INT,
            Self::Shorts(_) => UNSIGNED_SHORT,
            _ => FLOAT,
        }
    }

    fn write(&self, out: &mut impl Write) -> io::Result<()> {
        match self {
            Self::Floats(numbers) => write_words(out, numbers.as_bytes()),
            Self::Zeros(_) => io::copy(&mut io::repeat(0).take(self.size()), out).map(drop),
            Self::Ints(numbers) => write_words(out, numbers.as_bytes()),
            Self::Shorts(numbers) => write_shorts(out, numbers),
            Self::Bytes(bytes) => out.write_all(bytes),
        }
    }
}

/// Writes numbers of four bytes, given as they are in memory.
fn write_words(out: &mut impl Write, bytes: &[u8]) -> io::Result<()> {
    if cfg!(target_endian = "little") {
        return out.write_all(bytes);
    }
    let (words, _) = bytes.as_chunks();
    for word in words {
        out.write_all(&u32::from_ne_bytes(*word).to_le_bytes())?;
    }
    Ok(())
}

fn write_shorts(out: &mut impl Write, numbers: &[u32]) -> io::Result<()> {
    let mut shorts = Vec::with_capacity(BATCH.min(numbers.len()));
    for batch in numbers.chunks(BATCH) {
        shorts.clear();
        shorts.extend(batch.iter().map(|number| (*number as u16).to_le()));
        out.write_all(shorts.as_bytes())?;
    }
    Ok(())
}

fn bounds<const WIDTH: usize>(numbers: &[f32]) -> [[f32; WIDTH]; 2] {
    let mut min = [f32::MAX; WIDTH];
    let mut max = [f32::MIN; WIDTH];
    let (elements, _) = numbers.as_chunks::<WIDTH>();
    for element in elements {
        for ((least, greatest), &number) in min.iter_mut().zip(&mut max).zip(element) {
            // These are quicker than `f32::min` and `f32::max`, which must mind NaN.
            *least = if number < *least { number } else { *least };
            *greatest = if number > *greatest {
                number
            } else {
                *greatest
            };
        }
    }
    [min, max]
}
