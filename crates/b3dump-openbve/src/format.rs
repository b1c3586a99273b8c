//! The crate as the layers above it see it.

use std::io::Write;

use b3dump_core::scene::{Scene, SceneFiles};
use b3dump_core::{
    Claim, Detection, Document, Format, Geometry, JudgedBy, Node, Options, Program, Relink,
    RelinkError, Report, Rule, Section, SharedDocument, StoredMesh, Unsupported, memory,
};

use crate::dialect::Dialect;
use crate::evaluate::Keep;
use crate::file::Object;
use crate::relink::{self, Spelling};
use crate::{detect, overview, releases, rules, scene, tree};

/// openBVE's text objects: `.b3d` and `.csv`.
#[derive(Clone, Copy, Debug)]
pub struct OpenBveFormat;

impl Format for OpenBveFormat {
    fn name(&self) -> &'static str {
        "openbve"
    }

    fn claim(&self, extension: &str) -> Option<Claim> {
        match Dialect::of_extension(extension)? {
            Dialect::B3d => Some(Claim::Own),
            // Route files and spreadsheets are .csv too.
            Dialect::Csv => Some(Claim::Shared),
        }
    }

    fn detect(&self, bytes: &[u8], options: &Options<'_>) -> Detection {
        detect::detect(bytes, options)
    }

    fn ends_chains(&self) -> bool {
        true
    }

    fn rules(&self) -> Vec<&'static Rule> {
        rules::RULES.to_vec()
    }

    fn programs(&self) -> Vec<&'static Program> {
        releases::programs()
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
        Ok(Box::new(Object::parse(bytes, options)?))
    }

    fn inspect(&self, bytes: &[u8], options: &Options<'_>) -> Result<Report, Unsupported> {
        let mut object = Object::read(bytes, options, Keep::Vertices)?;
        // The object ends here, so its dependencies are moved to the report and not copied.
        let dependencies = std::mem::take(&mut object.dependencies);
        let mut report = object.report();
        report.dependencies = dependencies;
        Ok(report.sorted())
    }

    fn is_text(&self) -> bool {
        true
    }

    fn relink(
        &self,
        bytes: &[u8],
        options: &Options<'_>,
        changes: &[Relink<'_>],
        copy: &mut dyn Write,
    ) -> Result<(), RelinkError> {
        let read = |copy: &[u8]| self.inspect(copy, options).ok();
        let text = relink::text(bytes, options, changes, Spelling::Object, &read)?;
        Ok(copy.write_all(&text)?)
    }
}

impl Document for Object<'_> {
    fn bytes(&self) -> &[u8] {
        self.stored
    }

    fn root(&self) -> Node<'_> {
        tree::root(self)
    }

    fn report(&self) -> Report {
        let mesh = self.mesh();
        let dialect = self.dialect().name();
        let mut report = Report::new(
            format!("openBVE object (.{dialect})"),
            self.findings.clone(),
        );
        if let Some(program) = self.release.program() {
            report.judged_by = Some(JudgedBy::new(program, None));
        }
        report.properties = vec![
            ("dialect", dialect.into()),
            ("encoding", self.encoding().into()),
            ("encoding_guessed", self.is_encoding_guessed().into()),
        ];
        report.counts = vec![
            ("sections", self.totals.sections),
            ("vertices", mesh.vertices().len()),
            ("faces", self.totals.faces),
            ("triangles", self.totals.triangles),
        ];
        report.bounds = Some(mesh.bounds());
        // The copy takes about as much again for its paths.
        memory::claim(2 * size_of_val(&*self.dependencies), "a report");
        report.dependencies.clone_from(&self.dependencies);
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
}
