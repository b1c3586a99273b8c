//! A mesh's counts and positions, wherever its Blender kept them.

use crate::Instance;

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

    fn count(&self, field: &str) -> usize {
        self.0
            .int(field)
            .and_then(|count| u32::try_from(count).ok())
            .unwrap_or(0) as usize
    }

    /// How many vertices it has.
    pub fn vertex_count(&self) -> usize {
        self.count("totvert")
    }

    /// How many faces it has: polygons from 2.63, and triangles and quads before.
    pub fn face_count(&self) -> usize {
        match self.count("totpoly") {
            0 => self.count("totface"),
            polygons => polygons,
        }
    }

    /// The positions of the vertices.
    pub fn positions(&self) -> impl Iterator<Item = [f32; 3]> + use<'file> {
        let mesh = self.0;
        let is_position = |layer: &Instance<'_>| {
            layer
                .short_text("name")
                .is_some_and(|name| name == "position")
        };
        let attribute = mesh
            .array("attribute_storage.dna_attributes")
            .find(is_position)
            .and_then(|it| it.bytes("data.data"));
        let packed =
            attribute.or_else(|| mesh.array("vdata.layers").find(is_position)?.bytes("data"));

        let endian = mesh.scope.header.endian;
        let rows = packed
            .unwrap_or_default()
            .as_chunks::<4>()
            .0
            .as_chunks::<3>()
            .0
            .iter();
        let from_attribute =
            rows.map(move |row| row.map(|axis| f32::from_bits(endian.unsigned(&axis) as u32)));
        let from_structs = mesh.array("mvert").map_while(|vertex| {
            let mut axes = vertex.floats("co").map(|axis| axis as f32);
            Some([axes.next()?, axes.next()?, axes.next()?])
        });
        from_attribute.chain(from_structs).take(self.vertex_count())
    }
}
