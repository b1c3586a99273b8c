//! The two dialects, which differ in their names and in what follows a name.

/// The two spellings of the format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// `Vertex 1, 2, 3`
    B3d,
    /// `AddVertex, 1, 2, 3`
    Csv,
}

impl Dialect {
    /// `b3d` or `csv`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::B3d => "b3d",
            Self::Csv => "csv",
        }
    }

    /// `extension` is in lower case, and has no dot.
    pub(crate) fn of_extension(extension: &str) -> Option<Self> {
        match extension {
            "b3d" => Some(Self::B3d),
            "csv" => Some(Self::Csv),
            _ => None,
        }
    }

    pub(crate) const fn other(self) -> Self {
        match self {
            Self::B3d => Self::Csv,
            Self::Csv => Self::B3d,
        }
    }
}
