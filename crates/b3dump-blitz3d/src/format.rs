//! The crate as the layers above it see it.

use b3dump_core::{
    Claim, Detection, Document, Format, Geometry, Node, Options, Report, Rule, Section, Unsupported,
};

use crate::file::{MAGIC, version_text};
use crate::{Model, check, dependencies, geometry, overview, tree};

/// Blitz3D's binary `.b3d`.
#[derive(Clone, Copy, Debug)]
pub struct Blitz3dFormat;

impl Format for Blitz3dFormat {
    fn name(&self) -> &'static str {
        "blitz3d"
    }

    fn claim(&self, extension: &str) -> Option<Claim> {
        (extension == "b3d").then_some(Claim::Own)
    }

    fn detect(&self, bytes: &[u8], options: &Options<'_>) -> Detection {
        // Only the name can vouch for a file that is cut within its magic.
        let is_stub = || {
            !bytes.is_empty()
                && MAGIC.starts_with(bytes)
                && self.claim(&options.extension()).is_some()
        };
        if !bytes.starts_with(MAGIC) && !is_stub() {
            return Detection::No;
        }
        Model::parse(bytes, options).map_or_else(Detection::Other, |_| Detection::Yes)
    }

    fn rules(&self) -> Vec<&'static Rule> {
        check::RULES.to_vec()
    }

    fn open<'data>(
        &self,
        bytes: &'data [u8],
        options: &Options<'_>,
    ) -> Result<Box<dyn Document + 'data>, Unsupported> {
        Ok(Box::new(Model::parse(bytes, options)?))
    }
}

impl Document for Model<'_> {
    fn bytes(&self) -> &[u8] {
        self.source.bytes()
    }

    fn root(&self) -> Node<'_> {
        tree::root(self)
    }

    fn report(&self) -> Report {
        let description = self.version().map_or_else(
            || "Blitz3D model".into(),
            |version| format!("Blitz3D model {}", version_text(version)),
        );
        let mut report = Report::new(description, self.options.findings());
        let (census, shortfall) = check::run(self, &mut report.findings);
        let check::Census {
            nodes,
            meshes,
            vertices,
            faces,
            bones,
            materials,
            textures,
            keys,
        } = census;
        report.shortfall = shortfall;
        report
            .properties
            .extend(self.version().map(|version| ("version", version.into())));
        report.counts = vec![
            ("meshes", meshes),
            ("vertices", vertices),
            ("faces", faces),
            ("nodes", nodes),
            ("bones", bones),
            ("materials", materials),
            ("textures", textures),
            ("keys", keys),
        ];
        report.dependencies = dependencies::of(self);
        report.sorted()
    }

    fn overview(&self, rows: usize) -> Vec<Section> {
        overview::sections(self, rows)
    }

    fn geometry(&self) -> Option<Geometry> {
        Some(geometry::of(self))
    }
}
