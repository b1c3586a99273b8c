//! Where one SDNA has the fields of vertex weights.

use b3dump_core::Span;

use crate::data::scope::Located;
use crate::sdna::Struct;

/// The fields of `MDeformVert` and `MDeformWeight`. Neither size is 0.
pub(crate) struct WeightFields {
    pub(crate) vertex_size: usize,
    pub(crate) weights: Span,
    pub(crate) weight_count: Span,
    pub(crate) weight_size: usize,
    pub(crate) group: Span,
    pub(crate) weight: Span,
}

impl WeightFields {
    /// `vertices` is a block of `MDeformVert`s.
    pub(crate) fn new(vertices: Located<'_>) -> Option<Self> {
        let vertex = vertices.layout_as("MDeformVert")?;
        let weight = vertices.layout_as("MDeformWeight")?;
        let place = |layout: &Struct, name| {
            let field = layout.field(name)?;
            Some(Span::new(field.offset(), field.size()))
        };
        Some(Self {
            vertex_size: vertex.size(),
            weights: place(vertex, "dw")?,
            weight_count: place(vertex, "totweight")?,
            weight_size: weight.size(),
            group: place(weight, "def_nr")?,
            weight: place(weight, "weight")?,
        })
    }
}
