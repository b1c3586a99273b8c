//! A mesh's counts and positions, wherever its Blender kept them.

use super::instance::Instance;

/// A `Mesh` ID, before modifiers.
#[derive(Clone, Copy, Debug)]
pub struct Mesh<'file>(Instance<'file>);

impl<'file> Mesh<'file> {
    /// `instance` as a mesh, if it is one.
    pub fn new(instance: Instance<'file>) -> Option<Self> {
        (instance.layout().name() == "Mesh").then_some(Self(instance))
    }

    /// The struct, for everything else.
    pub fn instance(&self) -> Instance<'file> {
        self.0
    }

    /// A count that is missing or out of range is 0.
    fn count(&self, field: &str) -> usize {
        let stored = self.0.int(field).unwrap_or(0);
        u32::try_from(stored).unwrap_or(0) as usize
    }

    /// How many vertices it has.
    pub fn vertex_count(&self) -> usize {
        self.count("totvert")
    }

    /// How many faces it has: polygons from 2.63, and triangles and quads before.
    pub fn face_count(&self) -> usize {
        // 2.62 has both fields, so the one in use is told by its value.
        match self.count("totpoly") {
            0 => self.count("totface"),
            polygons => polygons,
        }
    }

    /// The positions of the vertices.
    pub fn positions(&self) -> impl Iterator<Item = [f32; 3]> + use<'file> {
        let endian = self.0.scope.header.endian;
        let stored = self.position_array().unwrap_or_default();
        let (floats, _) = stored.as_chunks::<4>();
        let (rows, _) = floats.as_chunks::<3>();
        let from_array = rows
            .iter()
            .map(move |[x, y, z]| [endian.float(x), endian.float(y), endian.float(z)]);
        // Up to 3.6, each vertex is a struct.
        let from_structs = self.0.array("mvert").map_while(vertex_position);
        from_array.chain(from_structs).take(self.vertex_count())
    }

    /// The bare floats that hold the positions: an attribute in 5.x, and a layer in 4.x.
    fn position_array(&self) -> Option<&'file [u8]> {
        let mut attributes = self.0.array("attribute_storage.dna_attributes");
        if let Some(attribute) = attributes.find(Instance::is_named_position)
            && let Some(stored) = attribute.bytes("data.data")
        {
            return Some(stored);
        }
        let mut layers = self.0.array("vdata.layers");
        layers.find(Instance::is_named_position)?.bytes("data")
    }
}

impl Instance<'_> {
    /// Whether this attribute or layer is the one with a mesh's positions.
    pub(crate) fn is_named_position(&self) -> bool {
        self.short_text("name").as_deref() == Some("position")
    }
}

fn vertex_position(vertex: Instance<'_>) -> Option<[f32; 3]> {
    let mut axes = vertex.floats("co").map(|axis| axis as f32);
    Some([axes.next()?, axes.next()?, axes.next()?])
}
