//! The crate as the layers above it see it.

use std::io::Write;

use b3dump_core::scene::SceneFiles;
use b3dump_core::{
    Claim, Detection, Document, Format, Geometry, JudgedBy, Node, Options, Program, Relink,
    RelinkError, Report, Rule, Section, SharedDocument, Span, StoredMesh, Unsupported,
};

use crate::file::Scene;
use crate::{celestia, check, dependencies, detect, id, overview, relink, scene, tree};

/// Autodesk 3D Studio's `.3ds`, `.prj` and `.mli`.
#[derive(Clone, Copy, Debug)]
pub struct Autodesk3dsFormat;

impl Format for Autodesk3dsFormat {
    fn name(&self) -> &'static str {
        "3ds"
    }

    fn claim(&self, extension: &str) -> Option<Claim> {
        match extension {
            "3ds" | "mli" => Some(Claim::Own),
            // Turbo C, among others, also calls its projects `.prj`.
            "prj" => Some(Claim::Shared),
            _ => None,
        }
    }

    fn detect(&self, bytes: &[u8], options: &Options<'_>) -> Detection {
        match detect::root_id(bytes, options) {
            Some(_) => Detection::Yes,
            None => Detection::No,
        }
    }

    fn rules(&self) -> Vec<&'static Rule> {
        check::RULES.to_vec()
    }

    fn programs(&self) -> Vec<&'static Program> {
        vec![&celestia::PROGRAM]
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
        Ok(Box::new(Scene::parse(bytes, options)?))
    }

    fn relink(
        &self,
        bytes: &[u8],
        options: &Options<'_>,
        changes: &[Relink<'_>],
        copy: &mut dyn Write,
    ) -> Result<(), RelinkError> {
        let file = Scene::parse(bytes, options);
        let file = file.map_err(|why| RelinkError::refused(Span::default(), why.to_string()))?;
        Ok(relink::edits(&file, changes)?.write(bytes, copy)?)
    }
}

impl Document for Scene<'_> {
    fn bytes(&self) -> &[u8] {
        self.source.bytes()
    }

    fn root(&self) -> Node<'_> {
        tree::root(self)
    }

    fn report(&self) -> Report {
        let (kind, description) = match self.root_id {
            id::PROJECT_ROOT => ("project", "3D Studio project"),
            id::LIBRARY_ROOT => ("material library", "3D Studio material library"),
            _ => ("scene", "3D Studio scene"),
        };
        let mut report = Report::new(description, self.options.findings());

        // The structure goes first, as the census reports less about a damaged file.
        report.shortfall = check::structure(self, &mut report.findings);
        let census = check::census(self, &mut report.findings);

        if celestia::judges(&self.options) {
            report.judged_by = Some(JudgedBy::new(&celestia::PROGRAM, None));
        }
        report.properties = vec![("root", kind.into())];
        if let Some(version) = self.version() {
            report.properties.push(("version", version.into()));
        }
        report.counts = vec![
            ("meshes", census.meshes),
            ("vertices", census.vertices),
            ("faces", census.faces),
            ("triangles", census.faces),
            ("materials", census.materials),
            ("cameras", census.cameras),
            ("lights", census.lights),
            ("nodes", census.nodes),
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

    fn scene(&self, files: &dyn SceneFiles) -> Option<b3dump_core::Scene> {
        Some(scene::whole(self, files))
    }

    fn geometry(&self) -> Option<Geometry> {
        Some(scene::geometry(self))
    }
}
