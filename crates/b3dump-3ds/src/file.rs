//! An open file.

use std::borrow::Cow;

use b3dump_core::scalar::U32;
use b3dump_core::{Options, Reader, Source, Unsupported};

use crate::chunk::HEADER_SIZE;
use crate::kinds::id;
use crate::records::{Camera, Light, Spot};
use crate::{Chunk, Chunks, KeyframerNode, Material, Mesh, hierarchy};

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
    /// Takes `bytes` for a 3D Studio file. Damage is no error: see [`Document::report`](crate::Document::report).
    pub fn parse(bytes: &'data [u8], options: &Options<'_>) -> Result<Self, Unsupported> {
        let root_id =
            root_id(bytes, options).ok_or_else(|| Unsupported::new("not a 3D Studio file"))?;
        Ok(Self {
            source: Source::new(bytes, options.encoding),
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
        Some(
            self.root_chunk()?
                .child(id::FILE_VERSION)?
                .record::<U32>()?
                .get(),
        )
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

    pub(crate) fn keyframers(&self) -> impl Iterator<Item = Chunk<'data>> + use<'data> {
        self.root_chunk()
            .into_iter()
            .flat_map(|root| root.children().with_id(id::KEYFRAMER))
    }

    /// A material library and a bare editor chunk have these directly under the root.
    pub(crate) fn editor_chunks(&self) -> impl Iterator<Item = Chunk<'data>> + Clone + use<'data> {
        let holders = |root: Chunk<'data>| {
            [root]
                .into_iter()
                .chain(root.children().with_id(id::EDITOR_DATA))
        };
        self.root_chunk()
            .into_iter()
            .flat_map(holders)
            .flat_map(|holder| holder.children())
    }
}

impl<'data> Object<'data> {
    pub(crate) fn new(chunk: Chunk<'data>) -> Option<Self> {
        (chunk.id() == id::NAMED_OBJECT).then(|| Self {
            name: chunk.text(),
            chunk,
        })
    }

    /// Its mesh. Nothing in the format forbids several.
    pub fn meshes(&self) -> impl Iterator<Item = Mesh<'data>> + use<'data> {
        let name = self.name;
        self.chunk
            .children()
            .with_id(id::TRIANGLE_MESH)
            .map(move |chunk| Mesh::read(name, chunk))
    }

    /// Its light, with the cone if that is a spot.
    pub fn light(&self) -> Option<(&'data Light, Option<&'data Spot>)> {
        let light = self.chunk.child(id::LIGHT)?;
        Some((
            light.record()?,
            light.child(id::SPOT).and_then(|spot| spot.record()),
        ))
    }

    /// Its camera.
    pub fn camera(&self) -> Option<&'data Camera> {
        self.chunk.child(id::CAMERA)?.record()
    }
}

/// Two bytes say little: `MM` opens a TIFF too, and `==` a text. So the first child must be plausible as well.
pub(crate) fn root_id(bytes: &[u8], options: &Options<'_>) -> Option<u16> {
    let mut reader = Reader::new(bytes);
    let root_id = u16::from_le_bytes(*reader.read()?);
    let own_extension = match root_id {
        id::SCENE_ROOT | id::EDITOR_DATA => "3ds",
        id::PROJECT_ROOT => "prj",
        id::LIBRARY_ROOT => "mli",
        _ => return None,
    };
    let is_named_so = options.extension() == own_extension;
    let length = reader.read::<U32>().map(|length| length.get() as usize);
    let first = reader.read::<crate::records::ChunkHeader>();
    let is_known = first.is_some_and(|first| crate::kinds::kind(first.id.get()).is_some());
    let fits = first.zip(length).is_some_and(|(first, length)| {
        (HEADER_SIZE..=length.saturating_sub(HEADER_SIZE)).contains(&(first.length.get() as usize))
    });
    let is_usual = first.is_some_and(|first| {
        root_id != id::SCENE_ROOT
            || matches!(
                first.id.get(),
                id::FILE_VERSION | id::EDITOR_DATA | id::KEYFRAMER
            )
    });
    let is_tiff = bytes.starts_with(b"MM\0*") || bytes.starts_with(b"MM\0+");
    let is_exact = length == Some(bytes.len());
    // With the right name, a file that is damaged at its very start still counts.
    let is_vouched = is_named_so && !is_tiff && (is_known || first.is_none());
    ((is_known && is_usual && (fits || is_exact))
        || (is_exact && (fits || is_named_so))
        || is_vouched)
        .then_some(root_id)
}
