//! The crate as the layers above it see it.

use b3dump_core::scene::{Scene, SceneFiles};
use b3dump_core::{
    Claim, Detection, Document, Embedded, Format, Geometry, Image, JudgedBy, Node, Options,
    Program, Report, Rule, Section, SharedDocument, StoredMesh, Unsupported, until_nul,
};

use crate::dependencies::surfaces;
use crate::file::Map;
use crate::lumps::Lump;
use crate::variant::Variant;
use crate::{check, engines, loaders, other_formats, overview, scene, tree};

/// The `.bsp` of Quake 3 and its near relatives.
#[derive(Clone, Copy, Debug)]
pub struct BspFormat;

impl Format for BspFormat {
    fn name(&self) -> &'static str {
        "bsp"
    }

    fn claim(&self, extension: &str) -> Option<Claim> {
        (extension == "bsp").then_some(Claim::Own)
    }

    fn detect(&self, bytes: &[u8], options: &Options<'_>) -> Detection {
        if Variant::identify(bytes).is_some() {
            return Detection::Yes;
        }
        let is_named_bsp = self.claim(&options.extension()).is_some();
        match other_formats::identify(bytes, is_named_bsp) {
            Some(other) => Detection::Other(other),
            None => Detection::No,
        }
    }

    fn rules(&self) -> Vec<&'static Rule> {
        [check::rules::RULES, loaders::rules::RULES].concat()
    }

    fn programs(&self) -> Vec<&'static Program> {
        engines::ALL.map(|engine| &engine.program).to_vec()
    }

    fn open<'data>(
        &self,
        bytes: &'data [u8],
        options: &Options<'_>,
    ) -> Result<Box<dyn Document + 'data>, Unsupported> {
        Ok(self.open_shared(bytes, options)?)
    }

    fn open_shared<'data>(
        &self,
        bytes: &'data [u8],
        options: &Options<'_>,
    ) -> Result<SharedDocument<'data>, Unsupported> {
        Ok(Box::new(Map::parse(bytes, options)?))
    }
}

impl Document for Map<'_> {
    fn bytes(&self) -> &[u8] {
        self.source.bytes()
    }

    fn root(&self) -> Node<'_> {
        tree::root(self)
    }

    fn report(&self) -> Report {
        let magic = self.variant().magic();
        let version = self.variant().version();
        let description = format!("{} map ({magic} {version})", self.variant().game());
        let mut report = Report::new(description, self.options.findings());

        let is_guessed = engines::named(&self.options).is_none();
        let reason = is_guessed.then_some(self.usual_engine().1);
        report.judged_by = Some(JudgedBy::new(&self.engine().program, reason));

        let files = surfaces::files(self);
        report.dependencies = files.loaded;
        report.companions = files.companions;
        let entities = check::run(self, &mut report);
        report.properties = vec![("magic", magic.into()), ("version", version.into())];
        report.counts = vec![
            ("entities", entities),
            ("vertices", self.vertices().len()),
            ("faces", self.faces().len()),
            ("triangles", self.triangle_count()),
            ("brushes", self.brushes().len()),
            ("textures", self.textures().len()),
            ("lightmaps", self.lightmaps().len()),
            ("models", self.models().len()),
            ("planes", self.planes().len()),
            ("nodes", self.nodes().len()),
            ("leafs", self.leafs().len()),
        ];
        report.sorted()
    }

    fn overview(&self, rows: usize) -> Vec<Section> {
        overview::sections(self, rows)
    }

    fn stored_meshes(&self) -> Vec<StoredMesh> {
        overview::meshes(self)
    }

    fn scene(&self, files: &dyn SceneFiles) -> Option<Scene> {
        Some(scene::of(self, files))
    }

    fn geometry(&self) -> Option<Geometry> {
        Some(scene::geometry(self))
    }

    fn embedded(&self, take: &mut dyn FnMut(Embedded<'_>)) {
        let text = until_nul(self.lump(Lump::Entities));
        if !text.is_empty() {
            take(Embedded::bytes("", "entities.txt", text));
        }
        for (index, pixels) in self.lightmaps().enumerate() {
            let name = format!("lm_{index:04}.png");
            let image = opaque_square(pixels, self.variant().lightmap_side());
            take(Embedded::image("lightmaps", name, image));
        }
    }
}

fn opaque_square(pixels: &[[u8; 3]], side: usize) -> Image {
    let rgba = pixels
        .iter()
        .flat_map(|&[red, green, blue]| [red, green, blue, u8::MAX])
        .collect();
    Image {
        width: side,
        height: side,
        rgba,
    }
}
