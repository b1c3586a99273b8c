//! An open file.

use std::sync::Arc;

use b3dump_core::scene::{NoFiles, Scene, SceneFiles};
use b3dump_core::{
    Document, Embedded, Geometry, Image, Node, Options, Report, Section, Span, StoredMesh,
    Unchanged, Unsupported,
};

use crate::audit::{Driver, Inspection, Survey, Text};
use crate::container::{
    Block, Compression, Consumer, Header, Pages, Store, Unpacked, Whole, packed,
};
use crate::data::{Instance, OpenFile, Request, Walked};
use crate::rescue::{Donor, Remains};
use crate::sdna::Sdna;
use crate::{embedded, overview, scene, tree, unchanged, weights};

/// A `.blend` file. It borrows plain bytes, and unpacks compressed ones into memory. With
/// [`Options::spill`], it holds only part of a large one.
#[derive(Debug)]
pub struct Blend<'data> {
    file: OpenFile<'data>,
    survey: Survey,
    /// The file before unpacking.
    stored: &'data [u8],
    /// What it was opened with, less its name.
    options: Options<'static>,
}

impl<'data> Blend<'data> {
    /// Walks the block headers. Damage is no error: see [`Document::report`].
    pub fn parse(stored: &'data [u8], options: &Options<'_>) -> Result<Self, Unsupported> {
        let request = Request {
            options,
            stored,
            keeps_index: true,
        };
        let (stream, walked) = match walk_without_keeping(stored, &request) {
            Some(found) => found,
            None => unpack_and_walk(stored, &request)?,
        };
        Pages::of(options).release_all(stored);
        Ok(Self {
            file: OpenFile::new(stream, walked.outline, options.encoding),
            survey: walked.visitor,
            stored,
            options: options.renamed(""),
        })
    }

    /// The file header.
    pub fn header(&self) -> Header {
        self.file.header()
    }

    /// How the file is stored.
    pub fn compression(&self) -> Compression {
        self.file.outline.compression
    }

    /// The struct catalog. A file that is cut short has lost it, and has that of
    /// [`Options::donor`] if that is set.
    pub fn sdna(&self) -> Option<&Sdna> {
        self.file.sdna()
    }

    /// Every block before ENDB, in file order.
    pub fn blocks(&self) -> impl Iterator<Item = Block> {
        let entries = self.file.entries().iter();
        entries.flat_map(|entry| self.file.blocks_of(entry))
    }

    /// The IDs with a code such as `OB`. What is only linked from a library is not among them.
    pub fn ids(&self, code: &str) -> impl Iterator<Item = Instance<'_>> {
        let entries = self.file.entries_with(code);
        entries.filter_map(|entry| self.file.instance_of(entry))
    }

    /// The ID with that code and name.
    pub fn id(&self, code: &str, name: &str) -> Option<Instance<'_>> {
        let mut entries = self.file.entries_with(code);
        let entry = entries.find(|entry| self.file.name_of(entry) == name)?;
        self.file.instance_of(entry)
    }

    /// The texts inside the file.
    pub fn texts(&self) -> &[Text] {
        &self.survey.texts
    }

    /// The drivers that are Python expressions, each expression once for an ID.
    pub fn drivers(&self) -> &[Driver] {
        &self.survey.drivers
    }
}

/// Walks a large and intact stream that can be unpacked again in parts, if the options ask for that.
fn walk_without_keeping<'data>(
    stored: &'data [u8],
    request: &Request<'_>,
) -> Option<(Store<'data>, Walked<Survey>)> {
    if Compression::of(stored) != Compression::Zstd {
        return None;
    }
    let (stream, walked): (_, Walked<Survey>) =
        packed::on_demand(stored, request.options, request)?;
    let is_intact = walked.outline.covers_stream() && walked.outline.sdna().is_some();
    is_intact.then_some((stream, walked))
}

fn unpack_and_walk<'data>(
    stored: &'data [u8],
    request: &Request<'_>,
) -> Result<(Store<'data>, Walked<Survey>), Unsupported> {
    let Unpacked { store, fault } = match Compression::of(stored) {
        Compression::None => Whole::intact(stored).into(),
        _ => packed::keep(stored, request.options)?,
    };
    let stream = Whole {
        bytes: store.whole().into(),
        fault,
    };
    let walked = match lent_sdna(stored, request.options)? {
        Some(sdna) => request.consume_with(&stream, &sdna)?,
        None => request.consume(&stream)?,
    };
    Ok((store, walked))
}

/// The SDNA of the options' donor, if there is one and the file needs it.
fn lent_sdna(stored: &[u8], options: &Options<'_>) -> Result<Option<Arc<Sdna>>, Unsupported> {
    let Some(donor) = options.donor else {
        return Ok(None);
    };
    let remains = Remains::read(stored, options)?;
    if !remains.needs_donor() {
        return Ok(None);
    }
    match Donor::read(donor, options).and_then(|donor| remains.borrow_sdna(&donor)) {
        Ok(sdna) => Ok(Some(sdna)),
        Err(reason) => Err(Unsupported::new(format!("the donor doesn't fit: {reason}"))),
    }
}

impl Document for Blend<'_> {
    fn bytes(&self) -> &[u8] {
        self.file.stream.whole()
    }

    fn length(&self) -> usize {
        self.file.stream.length()
    }

    fn bytes_at(&self, span: Span) -> &[u8] {
        self.file.stream.at(span)
    }

    fn failure(&self) -> Option<Unsupported> {
        self.file.stream.failure()
    }

    fn root(&self) -> Node<'_> {
        tree::root(&self.file)
    }

    fn report(&self) -> Report {
        let inspection = Inspection(Request {
            options: &self.options,
            stored: self.stored,
            keeps_index: false,
        });
        inspection.report(&self.file.outline, &self.survey, &self.file.stream)
    }

    fn overview(&self, rows: usize) -> Vec<Section> {
        overview::sections(&self.file, &self.survey, rows)
    }

    fn stored_meshes(&self) -> Vec<StoredMesh> {
        weights::meshes(&self.file, &self.survey)
    }

    fn packed_images(&self, take: &mut dyn FnMut(&str, &[u8])) {
        weights::packed_images(&self.file, take);
    }

    fn scene(&self, files: &dyn SceneFiles) -> Option<Scene> {
        let is_whole = self.file.outline.end.is_complete() && self.file.sdna().is_some();
        let is_damaged = !is_whole || self.survey.findings.has_damage();
        Some(scene::read(&self.file, is_damaged, files, &self.options))
    }

    fn geometry(&self) -> Option<Geometry> {
        let budget = self.options.limits.geometry_budget(self.length());
        Some(Geometry::from_scene(&self.scene(&NoFiles)?, budget))
    }

    fn thumbnail(&self) -> Option<Image> {
        embedded::thumbnail(&self.file)
    }

    fn thumbnail_advice(&self) -> Option<&'static str> {
        Some("Blender saves one when Preferences, Save & Load, File Preview is on")
    }

    fn embedded(&self, take: &mut dyn FnMut(Embedded<'_>)) {
        embedded::each(&self.file, take);
    }

    fn unchanged_since(&self, old: &dyn Document, all: bool) -> Unchanged {
        // Another version lays its structs out differently, so its bytes tell nothing.
        if Header::parse(old.bytes()).ok() != Some(self.header()) {
            return Unchanged::default();
        }
        // A document shows no index, but walking its headers again costs little.
        let mut options = self.options;
        options.checks = false;
        let old = Blend::parse(old.bytes(), &options).ok();
        let found = old.and_then(|old| unchanged::find(&old.file, &self.file, all, &options));
        found.unwrap_or_default()
    }
}
