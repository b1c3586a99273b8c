//! An open file.

use std::borrow::Cow;
use std::iter;

use b3dump_core::scalar::U32;
use b3dump_core::{Options, Source, Unsupported};

use crate::chunk::{Chunk, Chunks};
use crate::hierarchy::{self, KeyframerNode};
use crate::material::Material;
use crate::mesh::Mesh;
use crate::records::{Camera, Light, Spot};
use crate::{detect, id};

/// A `.3ds` scene, a `.prj` project or a `.mli` material library.
#[derive(Clone, Copy, Debug)]
pub struct Scene<'data> {
    pub(crate) source: Source<'data>,
    pub(crate) options: Options<'static>,
    pub(crate) root_id: u16,
}

/// A mesh, a light or a camera, with its name.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Object<'data> {
    /// The name that keyframer nodes refer to.
    pub name: &'data [u8],
    /// The `named_object` chunk.
    pub chunk: Chunk<'data>,
}

impl<'data> Scene<'data> {
    /// Opens `bytes` as a 3D Studio file.
    ///
    /// A damaged file opens too, and [`Document::report`](b3dump_core::Document::report) says what
    /// is wrong with it.
    pub fn parse(bytes: &'data [u8], options: &Options<'_>) -> Result<Self, Unsupported> {
        let Some(root_id) = detect::root_id(bytes, options) else {
            return Err(Unsupported::new("not a 3D Studio file"));
        };
        Ok(Self {
            source: Source::new(bytes, options.encoding),
            // The file's name is borrowed, and nothing needs it from here on.
            options: options.renamed(""),
            root_id,
        })
    }

    /// The outermost chunk, unless the file is cut within its header.
    pub fn root_chunk(&self) -> Option<Chunk<'data>> {
        Chunks::new(self.source.bytes()).next()
    }

    /// A stored name as text.
    pub fn text(&self, name: &'data [u8]) -> Cow<'data, str> {
        self.source.text(name)
    }

    /// The file version, if it is stated.
    pub fn version(&self) -> Option<u32> {
        let chunk = self.root_chunk()?.child(id::FILE_VERSION)?;
        Some(chunk.record::<U32>()?.get())
    }

    /// The meshes, lights and cameras.
    pub fn objects(&self) -> impl Iterator<Item = Object<'data>> + use<'data> {
        self.editor_chunks().filter_map(Object::new)
    }

    /// The meshes.
    pub fn meshes(&self) -> impl Iterator<Item = Mesh<'data>> + use<'data> {
        self.objects().flat_map(|object| object.meshes())
    }

    /// The materials.
    pub fn materials(&self) -> impl Iterator<Item = Material<'data>> + use<'data> {
        self.editor_chunks().filter_map(Material::new)
    }

    /// The keyframer's nodes in file order, each linked to its parent.
    pub fn nodes(&self) -> Vec<KeyframerNode<'data>> {
        hierarchy::nodes(self.keyframers().flat_map(|keyframer| keyframer.children()))
    }

    /// The `keyframer` chunks. A file has one or none, but nothing in the format forbids more.
    pub(crate) fn keyframers(&self) -> impl Iterator<Item = Chunk<'data>> + use<'data> {
        let root = self.root_chunk().into_iter();
        root.flat_map(|root| root.children().with_id(id::KEYFRAMER))
    }

    /// The chunks among which objects, materials and scene settings are found.
    pub(crate) fn editor_chunks(&self) -> impl Iterator<Item = Chunk<'data>> + Clone + use<'data> {
        let parents = self.root_chunk().into_iter().flat_map(editor_parents);
        parents.flat_map(|parent| parent.children())
    }
}

/// The chunks that may hold objects and materials.
fn editor_parents(root: Chunk<'_>) -> impl Iterator<Item = Chunk<'_>> + Clone {
    // A material library, and editor data without a scene, have them directly under the root.
    iter::once(root).chain(root.children().with_id(id::EDITOR_DATA))
}

impl<'data> Object<'data> {
    /// The object that `chunk` is, if it is one.
    pub(crate) fn new(chunk: Chunk<'data>) -> Option<Self> {
        if chunk.id() != id::NAMED_OBJECT {
            return None;
        }
        Some(Self {
            name: chunk.text(),
            chunk,
        })
    }

    /// Its mesh. Nothing in the format forbids several.
    pub fn meshes(&self) -> impl Iterator<Item = Mesh<'data>> + use<'data> {
        let name = self.name;
        let chunks = self.chunk.children().with_id(id::TRIANGLE_MESH);
        chunks.map(move |chunk| Mesh::read(name, chunk))
    }

    /// Its light, with the cone if that is a spot.
    pub fn light(&self) -> Option<(&'data Light, Option<&'data Spot>)> {
        let light = self.chunk.child(id::LIGHT)?;
        let cone = light.child(id::SPOT).and_then(|spot| spot.record());
        Some((light.record()?, cone))
    }

    /// Its camera.
    pub fn camera(&self) -> Option<&'data Camera> {
        self.chunk.child(id::CAMERA)?.record()
    }
}
