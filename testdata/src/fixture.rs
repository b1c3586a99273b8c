//! Bytes with labelled places, so that a test can change one field and know where it is.

/// Something that is stored little-endian.
pub trait Stored {
    /// Its bytes.
    fn stored(&self) -> Vec<u8>;
}

macro_rules! numbers {
    ($($number:ty),*) => {$(
        impl Stored for $number {
            fn stored(&self) -> Vec<u8> {
                self.to_le_bytes().to_vec()
            }
        }
    )*};
}

numbers!(u8, i16, u16, i32, u32, i64, u64, f32);

/// With a closing NUL.
impl Stored for str {
    fn stored(&self) -> Vec<u8> {
        [self.as_bytes(), &[0]].concat()
    }
}

impl<T: Stored> Stored for [T] {
    fn stored(&self) -> Vec<u8> {
        self.iter().flat_map(T::stored).collect()
    }
}

impl<T: Stored, const N: usize> Stored for [T; N] {
    fn stored(&self) -> Vec<u8> {
        self.as_slice().stored()
    }
}

impl<T: Stored> Stored for Vec<T> {
    fn stored(&self) -> Vec<u8> {
        self.as_slice().stored()
    }
}

impl<T: Stored + ?Sized> Stored for &T {
    fn stored(&self) -> Vec<u8> {
        T::stored(self)
    }
}

/// A file or a part of one.
#[derive(Clone, Debug, Default)]
pub struct Fixture {
    /// The bytes.
    pub bytes: Vec<u8>,
    marks: Vec<(String, usize)>,
}

impl Fixture {
    /// Just `value`.
    pub fn of(value: impl Stored) -> Self {
        Self::default().put(value)
    }

    /// Adds `value`.
    #[must_use]
    pub fn put(mut self, value: impl Stored) -> Self {
        self.bytes.extend(value.stored());
        self
    }

    /// Labels the place where the next value will go.
    #[must_use]
    pub fn mark(self, label: impl Into<String>) -> Self {
        let end = self.bytes.len();
        self.mark_at(label, end)
    }

    /// Labels any place.
    #[must_use]
    pub fn mark_at(mut self, label: impl Into<String>, offset: usize) -> Self {
        self.marks.push((label.into(), offset));
        self
    }

    /// Adds `parts` with their labels.
    #[must_use]
    pub fn then(mut self, parts: impl IntoIterator<Item = Self>) -> Self {
        for part in parts {
            self.marks.extend(
                part.marks
                    .into_iter()
                    .map(|(label, offset)| (label, self.bytes.len() + offset)),
            );
            self.bytes.extend(part.bytes);
        }
        self
    }

    /// The first place with that label.
    pub fn offset(&self, label: &str) -> usize {
        self.marks
            .iter()
            .find(|(own, _)| own == label)
            .unwrap_or_else(|| panic!("no place is labelled {label}"))
            .1
    }

    /// The bytes with `value` in place of what is at `offset`.
    pub fn with_at(&self, offset: usize, value: impl Stored) -> Vec<u8> {
        let (mut bytes, value) = (self.bytes.clone(), value.stored());
        bytes[offset..offset + value.len()].copy_from_slice(&value);
        bytes
    }

    /// The bytes with `value` in place of what is at `label`.
    pub fn with(&self, label: &str, value: impl Stored) -> Vec<u8> {
        self.with_at(self.offset(label), value)
    }
}

/// `name` in a field of `length` bytes.
pub(crate) fn padded(name: &str, length: usize) -> Vec<u8> {
    let mut bytes = name.as_bytes().to_vec();
    bytes.resize(length, 0);
    bytes
}

/// The corners of a box around the origin. Bit 0 of an index is x, bit 1 is y and bit 2 is z.
pub(crate) fn box_corners(half: [f32; 3], middle: [f32; 3]) -> [[f32; 3]; 8] {
    std::array::from_fn(|corner| {
        std::array::from_fn(|axis| {
            middle[axis]
                + if corner >> axis & 1 == 1 {
                    half[axis]
                } else {
                    -half[axis]
                }
        })
    })
}

/// Counter-clockwise from outside where the axes are right-handed, and so clockwise where they are left-handed.
#[rustfmt::skip]
pub(crate) const BOX_TRIANGLES: [[u16; 3]; 12] = [
    [0, 2, 3], [3, 1, 0], [4, 5, 7], [7, 6, 4], [0, 1, 5], [5, 4, 0],
    [1, 3, 7], [7, 5, 1], [3, 2, 6], [6, 7, 3], [2, 0, 4], [4, 6, 2],
];
