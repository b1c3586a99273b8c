//! An open file, and a typed view of each lump.

use std::borrow::Cow;
use std::ops::Range;

use b3dump_core::scalar::{I32, U16};
use b3dump_core::{Field, Options, Reader, Source, Span, Unsupported, records};

use crate::records::{
    Advertisement, Brush, BrushSide, DirectoryEntry, Effect, Face, Header, Leaf, LightVolume,
    Model, Node, Plane, RavenBrushSide, RavenFace, RavenLightVolume, RavenVertex, Texture, Vertex,
};
use crate::{Entities, Lump, Variant, flags};

/// A map of the Quake 3 family. A lump that runs past the end of the file has the records that are there.
#[derive(Clone, Debug)]
pub struct Map<'data> {
    pub(crate) source: Source<'data>,
    pub(crate) options: Options<'static>,
    /// The path from the game folder without its extension, which external lightmaps are named after.
    pub(crate) game_path: Option<String>,
    variant: Variant,
    directory: &'data [DirectoryEntry],
}

/// A lump whose records are wider in RBSP and FBSP.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Records<'data, Q, R> {
    /// As IBSP stores them.
    Quake(&'data [Q]),
    /// As RBSP and FBSP store them.
    Raven(&'data [R]),
}

impl<'data, Q: Copy + From<R>, R: Copy> Records<'data, Q, R> {
    /// How many there are.
    pub fn len(self) -> usize {
        match self {
            Self::Quake(records) => records.len(),
            Self::Raven(records) => records.len(),
        }
    }

    /// Whether there are none.
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// One record, in Quake 3's form.
    #[inline]
    pub fn get(self, index: usize) -> Option<Q> {
        match self {
            Self::Quake(records) => records.get(index).copied(),
            Self::Raven(records) => records.get(index).copied().map(Q::from),
        }
    }

    /// The records, in Quake 3's form.
    pub fn iter(self) -> impl Iterator<Item = Q> + use<'data, Q, R> {
        (0..self.len()).filter_map(move |index| self.get(index))
    }
}

/// A stored start and count as a range, if it lies within `length` items. An empty one may start anywhere.
#[inline]
pub(crate) fn run(start: I32, count: I32, length: usize) -> Option<Range<usize>> {
    let count = usize::try_from(count.get()).ok()?;
    let start = if count == 0 {
        0
    } else {
        usize::try_from(start.get()).ok()?
    };
    Some(start..start + count).filter(|range| range.end <= length)
}

/// The item at a stored index.
#[inline]
pub(crate) fn at<T>(items: &[T], index: I32) -> Option<&T> {
    items.get(usize::try_from(index.get()).ok()?)
}

impl DirectoryEntry {
    /// `None` if a number is negative.
    pub(crate) fn span(&self) -> Option<Span> {
        Some(Span::new(
            self.offset.get().try_into().ok()?,
            self.length.get().try_into().ok()?,
        ))
    }
}

/// IBSP's version doesn't say whether there is an 18th entry: those bytes may be a signature or a lump.
fn has_eighteenth_entry(entries: &[DirectoryEntry], size: usize) -> bool {
    let end = size_of::<Header>() + size_of_val(entries);
    let is_sound =
        |span: Span| span.end() <= size && span.length.is_multiple_of(size_of::<Advertisement>());
    entries
        .iter()
        .all(|entry| entry.length == 0 || i64::from(entry.offset.get()) >= end as i64)
        && entries
            .last()
            .and_then(DirectoryEntry::span)
            .is_some_and(is_sound)
}

fn game_path(file_name: &str) -> Option<String> {
    let path = format!("/{}", file_name.rsplit_once('.')?.0.replace('\\', "/"));
    // The folders above an archive are not the game's.
    let path = path
        .rfind("!/")
        .and_then(|mark| path.get(mark + 1..))
        .unwrap_or(&path);
    let start = path
        .to_ascii_lowercase()
        .rfind("/maps/")
        .map(|at| at + "/maps".len())
        .or_else(|| path.rfind('/'))?;
    Some(format!("maps{}", path.get(start..)?))
}

impl<'data> Map<'data> {
    /// Takes `bytes` for a map. Damage is no error: see [`Document::report`](crate::Document::report).
    pub fn parse(bytes: &'data [u8], options: &Options<'_>) -> Result<Self, Unsupported> {
        let variant = Variant::identify(bytes, true)
            .map_err(|other| other.unwrap_or_else(|| Unsupported::new("not a Quake 3 map")))?;
        let mut reader = Reader::new(bytes);
        reader.read_up_to::<u8>(size_of::<Header>());
        let mut directory = reader.read_up_to::<DirectoryEntry>(Lump::ALL.len());
        if directory.len() == Lump::ALL.len()
            && !variant.has_raven_records()
            && !has_eighteenth_entry(directory, bytes.len())
        {
            directory.split_off_last();
        }
        Ok(Self {
            source: Source::new(bytes, options.encoding),
            options: options.renamed(""),
            game_path: game_path(options.file_name),
            variant,
            directory,
        })
    }

    /// Which member of the family it is.
    pub fn variant(&self) -> Variant {
        self.variant
    }

    /// The lumps that the directory lists, with their entries.
    pub fn directory(&self) -> impl Iterator<Item = (Lump, &'data DirectoryEntry)> + use<'data> {
        Lump::ALL.into_iter().zip(self.directory)
    }

    pub(crate) fn entries(&self) -> &'data [DirectoryEntry] {
        self.directory
    }

    /// The bytes of a lump.
    pub fn lump(&self, lump: Lump) -> &'data [u8] {
        let span = self
            .directory
            .get(lump as usize)
            .and_then(DirectoryEntry::span);
        span.unwrap_or(Span::new(usize::MAX, 0))
            .slice(self.source.bytes())
    }

    /// What the compiler wrote between the directory and the first lump, with its NUL.
    pub fn signature(&self) -> Option<&'data [u8]> {
        let used = self
            .directory
            .iter()
            .filter_map(DirectoryEntry::span)
            .filter(|span| span.length > 0);
        let between = Span::between(
            self.source.span_of(self.directory).end(),
            used.map(|span| span.offset).min()?,
        );
        let text = Reader::new(between.slice(self.source.bytes())).read_terminated()?;
        text.first()
            .is_some_and(u8::is_ascii_graphic)
            .then_some(text)
    }

    /// A stored name as text.
    pub fn text(&self, name: &'data [u8]) -> Cow<'data, str> {
        self.source.text(name)
    }

    /// Whether `texture` has a surface flag or contents of that name, such as `sky` or `lava`.
    pub fn has_flag(&self, texture: &Texture, name: &str) -> bool {
        let [surface, contents] = self.variant.flag_names();
        flags::is_set(surface, texture.flags.get(), name)
            || flags::is_set(contents, texture.contents.get(), name)
    }

    fn either<Q: Field, R: Field>(&self, lump: Lump) -> Records<'data, Q, R> {
        match self.variant.has_raven_records() {
            true => Records::Raven(records(self.lump(lump))),
            false => Records::Quake(records(self.lump(lump))),
        }
    }

    /// The world's settings, then spawn points, items, lights and doors, up to the first syntax error.
    pub fn entities(&self) -> Entities<'data> {
        Entities::new(self.lump(Lump::Entities))
    }

    /// The shaders and images that faces and brushes name.
    pub fn textures(&self) -> &'data [Texture] {
        records(self.lump(Lump::Textures))
    }

    /// The planes of nodes and brush sides.
    pub fn planes(&self) -> &'data [Plane] {
        records(self.lump(Lump::Planes))
    }

    /// The inner nodes of the world's tree.
    pub fn nodes(&self) -> &'data [Node] {
        records(self.lump(Lump::Nodes))
    }

    /// The ends of the world's tree.
    pub fn leafs(&self) -> &'data [Leaf] {
        records(self.lump(Lump::Leafs))
    }

    /// Indices of faces, in a run for each leaf.
    pub fn leaf_faces(&self) -> &'data [I32] {
        records(self.lump(Lump::LeafFaces))
    }

    /// Indices of brushes, in a run for each leaf.
    pub fn leaf_brushes(&self) -> &'data [I32] {
        records(self.lump(Lump::LeafBrushes))
    }

    /// The world, then each part that an entity names as `*1`, `*2` and so on.
    pub fn models(&self) -> &'data [Model] {
        records(self.lump(Lump::Models))
    }

    /// The volumes to collide with.
    pub fn brushes(&self) -> &'data [Brush] {
        records(self.lump(Lump::Brushes))
    }

    /// The sides, in a run for each brush.
    pub fn brush_sides(&self) -> Records<'data, BrushSide, RavenBrushSide> {
        self.either(Lump::BrushSides)
    }

    /// The vertices, in a run for each face.
    pub fn vertices(&self) -> Records<'data, Vertex, RavenVertex> {
        self.either(Lump::Vertexes)
    }

    /// The corners of triangles. Faces may share a run.
    pub fn mesh_verts(&self) -> &'data [I32] {
        records(self.lump(Lump::MeshVerts))
    }

    /// The fog volumes.
    pub fn effects(&self) -> &'data [Effect] {
        records(self.lump(Lump::Effects))
    }

    /// What is drawn.
    pub fn faces(&self) -> Records<'data, Face, RavenFace> {
        self.either(Lump::Faces)
    }

    /// Squares of RGB pixels, [`Variant::lightmap_side`] wide.
    pub fn lightmaps(&self) -> impl ExactSizeIterator<Item = &'data [[u8; 3]]> + use<'data> {
        records(self.lump(Lump::Lightmaps)).chunks_exact(self.variant.lightmap_side().pow(2))
    }

    /// The cells of the light grid; in RBSP and FBSP, the pool that the light array indexes.
    pub fn light_volumes(&self) -> Records<'data, LightVolume, RavenLightVolume> {
        self.either(Lump::LightVolumes)
    }

    /// In RBSP and FBSP, an index into the light volumes for each cell of the grid.
    pub fn light_array(&self) -> &'data [U16] {
        if self.variant.has_raven_records() {
            records(self.lump(Lump::Extra))
        } else {
            &[]
        }
    }

    /// Quake Live's billboards.
    pub fn advertisements(&self) -> &'data [Advertisement] {
        if self.variant.has_raven_records() {
            &[]
        } else {
            records(self.lump(Lump::Extra))
        }
    }
}
