//! An open file, and a typed view of each lump.

use std::borrow::Cow;

use b3dump_core::scalar::{I32, U16};
use b3dump_core::{Field, Options, Reader, Source, Span, Unsupported, records};

use crate::engines::maps::MapRules;
use crate::engines::spawning::SpawnRules;
use crate::engines::{self, Engine};
use crate::entities::Entities;
use crate::flags::FlagNames;
use crate::lumps::Lump;
use crate::records::{
    Advertisement, Brush, BrushSide, DirectoryEntry, Effect, Face, Header, Leaf, LightVolume,
    Model, Node, Plane, RavenBrushSide, RavenFace, RavenLightVolume, RavenVertex, Texture, Vertex,
};
use crate::stored::Records;
use crate::variant::Variant;
use crate::{flags, other_formats};

/// A map of the Quake 3 family.
///
/// A lump that runs past the end of the file has the records that are there.
#[derive(Clone, Debug)]
pub struct Map<'data> {
    pub(crate) source: Source<'data>,
    pub(crate) options: Options<'static>,
    /// Such as `maps/mp/room`. External lightmaps and other files are named after it.
    pub(crate) game_path: Option<String>,
    variant: Variant,
    directory: &'data [DirectoryEntry],
}

/// Whether the last of `entries` is a real one, in an IBSP file of `size` bytes.
///
/// The version doesn't say: newer builds of q3map2 write an 18th entry even for Quake 3, and older
/// ones put their signature or a lump in those bytes even in IBSP 47.
fn has_eighteenth_entry(entries: &[DirectoryEntry], size: usize) -> bool {
    let directory_end = (size_of::<Header>() + size_of_val(entries)) as i64;
    for entry in entries {
        if entry.length != 0 && i64::from(entry.offset.get()) < directory_end {
            return false;
        }
    }
    let Some(last) = entries.last().and_then(DirectoryEntry::span) else {
        return false;
    };
    last.end() <= size && last.length.is_multiple_of(size_of::<Advertisement>())
}

/// The path that the game knows a map by, without the extension: `maps/mp/room` for
/// `baseq3/maps/mp/room.bsp`.
fn game_path(file_name: &str) -> Option<String> {
    let (stem, _extension) = file_name.rsplit_once('.')?;
    let whole = format!("/{}", stem.replace('\\', "/"));
    // The folders above an archive are not the game's.
    let path = match whole.rfind("!/") {
        Some(mark) => whole.get(mark + 1..)?,
        None => &whole,
    };
    let start = match path.to_ascii_lowercase().rfind("/maps/") {
        Some(folder) => folder + "/maps".len(),
        // A map that lies elsewhere is taken to be meant for `maps/`.
        None => path.rfind('/')?,
    };
    Some(format!("maps{}", path.get(start..)?))
}

impl<'data> Map<'data> {
    /// Reads `bytes` as a map.
    ///
    /// Damage is no error: see [`Document::report`](b3dump_core::Document::report).
    pub fn parse(bytes: &'data [u8], options: &Options<'_>) -> Result<Self, Unsupported> {
        let Some(variant) = Variant::identify(bytes) else {
            // The caller takes it for a map, which is as good a hint as its name.
            let other = other_formats::identify(bytes, true);
            return Err(other.unwrap_or_else(|| Unsupported::new("not a Quake 3 map")));
        };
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

    /// The engine to judge by.
    pub(crate) fn engine(&self) -> &'static Engine {
        engines::named(&self.options).unwrap_or(self.usual_engine().0)
    }

    /// The engine that such a map is usually made for, and what tells that.
    pub(crate) fn usual_engine(&self) -> (&'static Engine, &'static str) {
        match self.variant {
            Variant::Ibsp46 => (&engines::IOQUAKE3, "the default for IBSP 46"),
            Variant::Ibsp47 if self.is_quake_live() => {
                (&engines::IOQUAKE3, "the nearest to Quake Live")
            }
            Variant::Ibsp47 => (&engines::ETLEGACY, "the map is IBSP 47"),
            Variant::Rbsp => (&engines::OPENJK, "the map is RBSP"),
            Variant::Fbsp => (&engines::QFUSION, "the map is FBSP"),
        }
    }

    /// Whether it is a map of Quake Live, with no other engine named to judge it by.
    fn is_quake_live(&self) -> bool {
        self.variant == Variant::Ibsp47
            && self.directory.len() == Lump::ALL.len()
            && engines::named(&self.options).is_none()
    }

    /// What the engine asks of the lumps.
    pub(crate) fn map_rules(&self) -> &'static MapRules {
        if self.is_quake_live() {
            return &engines::maps::QUAKE_LIVE;
        }
        self.engine().maps
    }

    /// What the game asks of the entities.
    pub(crate) fn spawn_rules(&self) -> &'static SpawnRules {
        if self.is_quake_live() {
            return &engines::spawning::QUAKE_LIVE;
        }
        self.engine().spawning
    }

    pub(crate) fn flag_names(&self) -> FlagNames {
        // RBSP has Raven's bits, whichever engine is to load it. FBSP has Quake 3's.
        match self.variant {
            Variant::Rbsp => FlagNames::Raven,
            _ => self.map_rules().flag_names,
        }
    }

    /// The lumps that the directory lists, with their entries.
    pub fn directory(&self) -> impl Iterator<Item = (Lump, &'data DirectoryEntry)> + use<'data> {
        Lump::ALL.into_iter().zip(self.directory)
    }

    pub(crate) fn entries(&self) -> &'data [DirectoryEntry] {
        self.directory
    }

    /// `None` if the directory ends before it.
    pub(crate) fn entry(&self, lump: Lump) -> Option<&'data DirectoryEntry> {
        self.directory.get(lump as usize)
    }

    /// The bytes of a lump.
    pub fn lump(&self, lump: Lump) -> &'data [u8] {
        /// An empty slice at the end of the file, which still has a place to show in the tree.
        const MISSING: Span = Span::new(usize::MAX, 0);

        let span = self.entry(lump).and_then(DirectoryEntry::span);
        span.unwrap_or(MISSING).slice(self.source.bytes())
    }

    /// What the compiler wrote between the directory and the first lump, with its NUL.
    pub fn signature(&self) -> Option<&'data [u8]> {
        let directory_end = self.source.span_of(self.directory).end();
        // An empty lump can have any offset, 0 included.
        let spans = self.directory.iter().filter_map(DirectoryEntry::span);
        let first_lump = spans.filter(|span| span.length > 0).min()?;
        let gap = Span::between(directory_end, first_lump.offset).slice(self.source.bytes());
        let text = Reader::new(gap).read_terminated()?;
        text.first()?.is_ascii_graphic().then_some(text)
    }

    /// A stored name as text.
    pub fn text(&self, name: &'data [u8]) -> Cow<'data, str> {
        self.source.text(name)
    }

    /// Whether `texture` has a surface flag or contents of that name, such as `sky` or `lava`.
    pub fn has_flag(&self, texture: &Texture, name: &str) -> bool {
        let names = self.flag_names();
        flags::is_set(names.surface(), texture.flags.get(), name)
            || flags::is_set(names.contents(), texture.contents.get(), name)
    }

    /// A lump whose records are `Q` in IBSP, and `R` in RBSP and FBSP.
    fn either<Q: Field, R: Field>(&self, lump: Lump) -> Records<'data, Q, R> {
        if self.variant.has_raven_records() {
            Records::Raven(records(self.lump(lump)))
        } else {
            Records::Quake(records(self.lump(lump)))
        }
    }

    /// The world's settings, then spawn points, items, lights and doors, up to any syntax error.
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
