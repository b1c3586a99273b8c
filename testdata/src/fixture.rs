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
            for (label, offset) in part.marks {
                self.marks.push((label, self.bytes.len() + offset));
            }
            self.bytes.extend(part.bytes);
        }
        self
    }

    /// Adds zeros up to the next multiple of `alignment`.
    pub(crate) fn aligned(mut self, alignment: usize) -> Self {
        let length = self.bytes.len().next_multiple_of(alignment);
        self.bytes.resize(length, 0);
        self
    }

    /// The first place with that label.
    pub fn offset(&self, label: &str) -> usize {
        match self.marks.iter().find(|(marked, _)| marked == label) {
            Some((_, offset)) => *offset,
            None => panic!("no place is labelled {label}"),
        }
    }

    /// The bytes with `value` in place of what is at `offset`.
    pub fn with_at(&self, offset: usize, value: impl Stored) -> Vec<u8> {
        let value = value.stored();
        let mut bytes = self.bytes.clone();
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
