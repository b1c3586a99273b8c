//! The crate as the layers above it see it.

use b3dump_core::{
    Claim, Detection, Document, Embedded, Format, Geometry, Image, Node, Options, Report, Rule,
    Section, Unsupported, until_nul,
};

use crate::{Lump, Map, Variant, check, dependencies, geometry, overview, tree};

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
        match Variant::identify(bytes, self.claim(&options.extension()).is_some()) {
            Ok(_) => Detection::Yes,
            Err(other) => other.map_or(Detection::No, Detection::Other),
        }
    }

    fn rules(&self) -> Vec<&'static Rule> {
        check::RULES.to_vec()
    }

    fn open<'data>(
        &self,
        bytes: &'data [u8],
        options: &Options<'_>,
    ) -> Result<Box<dyn Document + 'data>, Unsupported> {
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
        let (game, magic, version) = (
            self.variant().game(),
            self.variant().magic(),
            self.variant().version(),
        );
        let mut report = Report::new(
            format!("{game} map ({magic} {version})"),
            self.options.findings(),
        );
        (report.dependencies, report.companions) = dependencies::of_surfaces(self);
        let entities = check::run(self, &mut report);
        report.properties = vec![("magic", magic.into()), ("version", version.into())];
        report.counts = vec![
            ("entities", entities),
            ("vertices", self.vertices().len()),
            ("faces", self.faces().len()),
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

    fn geometry(&self) -> Option<Geometry> {
        Some(geometry::of(self))
    }

    fn embedded(&self, take: &mut dyn FnMut(Embedded<'_>)) {
        let (text, side) = (
            until_nul(self.lump(Lump::Entities)),
            self.variant().lightmap_side(),
        );
        if !text.is_empty() {
            take(Embedded::bytes("", "entities.txt", text));
        }
        for (index, pixels) in self.lightmaps().enumerate() {
            let rgba = pixels
                .iter()
                .flat_map(|&[red, green, blue]| [red, green, blue, u8::MAX])
                .collect();
            take(Embedded::image(
                "lightmaps",
                format!("lm_{index:04}.png"),
                Image {
                    width: side,
                    height: side,
                    rgba,
                },
            ));
        }
    }
}
