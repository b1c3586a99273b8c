//! What a scene leaves out.

/// Something that may make the faces of a scene differ from those that its program shows.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Unevaluated {
    /// The object that has it, or `""` if the whole file does.
    pub object: String,
    /// What it is, such as `modifier:bevel` or `missing-library`.
    pub feature: String,
}

impl Unevaluated {
    /// `feature` of `object`.
    pub fn new(object: impl Into<String>, feature: impl Into<String>) -> Self {
        Self {
            object: object.into(),
            feature: feature.into(),
        }
    }
}
