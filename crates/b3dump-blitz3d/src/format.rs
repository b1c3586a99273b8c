//! The crate as the layers above it see it.

use std::io::Write;

use b3dump_core::scene::SceneFiles;
use b3dump_core::{
    Claim, Detection, Document, Format, Geometry, Node, Options, Program, Relink, RelinkError,
    Report, Rule, Scene, Section, SharedDocument, Span, StoredMesh, Unsupported,
};

use crate::file::{MAGIC, Model, starts_as_model, version_text};
use crate::{check, dependencies, loaders, overview, relink, scene, tree};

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
        let is_blitz3d = if bytes.len() >= MAGIC.len() {
            // openBVE's text objects are called `.b3d` too, so the extension proves nothing.
            bytes.starts_with(MAGIC)
        } else {
            // The file is too short to hold the magic, so go by its extension as well.
            starts_as_model(bytes) && self.claim(&options.extension()).is_some()
        };
        if !is_blitz3d {
            return Detection::No;
        }
        match Model::parse(bytes, options) {
            Ok(_) => Detection::Yes,
            Err(unsupported) => Detection::Other(unsupported),
        }
    }

    fn rules(&self) -> Vec<&'static Rule> {
        check::RULES.to_vec()
    }

    fn programs(&self) -> Vec<&'static Program> {
        loaders::ALL.iter().map(|loader| &loader.program).collect()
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
        Ok(Box::new(Model::parse(bytes, options)?))
    }

    fn relink(
        &self,
        bytes: &[u8],
        options: &Options<'_>,
        changes: &[Relink<'_>],
        copy: &mut dyn Write,
    ) -> Result<(), RelinkError> {
        let file = Model::parse(bytes, options);
        let file = file.map_err(|why| RelinkError::refused(Span::default(), why.to_string()))?;
        Ok(relink::edits(&file, changes)?.write(bytes, copy)?)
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
        let version = self.version();
        let description = match version {
            Some(version) => format!("Blitz3D model {}", version_text(version)),
            None => "Blitz3D model".to_owned(),
        };
        let mut report = Report::new(description, self.options.findings());
        let check::Outcome { census, shortfall } = check::run(self, &mut report.findings);

        report.judged_by = Some(loaders::judged_by(&self.options));
        report.shortfall = shortfall;
        if let Some(version) = version {
            report.properties.push(("version", version.into()));
        }
        report.counts = vec![
            ("meshes", census.meshes),
            ("vertices", census.vertices),
            ("faces", census.faces),
            ("triangles", census.faces),
            ("nodes", census.nodes),
            ("bones", census.bones),
            ("materials", census.brushes),
            ("textures", census.textures),
            ("keys", census.keys),
        ];
        report.dependencies = dependencies::of(self);
        report.sorted()
    }

    fn overview(&self, rows: usize) -> Vec<Section> {
        overview::sections(self, rows)
    }

    fn stored_meshes(&self) -> Vec<StoredMesh> {
        overview::meshes(self)
    }

    fn scene(&self, files: &dyn SceneFiles) -> Option<Scene> {
        Some(scene::whole(self, files))
    }

    fn geometry(&self) -> Option<Geometry> {
        Some(scene::geometry(self))
    }
}
