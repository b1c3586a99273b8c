//! The crate as the layers above it see it.

use b3dump_core::{
    Claim, Detection, Document, Format, Geometry, Node, Options, Report, Rule, Section, Unsupported,
};

use crate::kinds::id;
use crate::{Scene, check, dependencies, file, geometry, overview, tree};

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
            "prj" => Some(Claim::Shared),
            _ => None,
        }
    }

    fn detect(&self, bytes: &[u8], options: &Options<'_>) -> Detection {
        file::root_id(bytes, options).map_or(Detection::No, |_| Detection::Yes)
    }

    fn rules(&self) -> Vec<&'static Rule> {
        check::RULES.to_vec()
    }

    fn open<'data>(
        &self,
        bytes: &'data [u8],
        options: &Options<'_>,
    ) -> Result<Box<dyn Document + 'data>, Unsupported> {
        Ok(Box::new(Scene::parse(bytes, options)?))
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
        report.shortfall = check::structure(self, &mut report.findings);
        let check::Census {
            meshes,
            vertices,
            faces,
            materials,
            cameras,
            lights,
            nodes,
        } = check::census(self, &mut report.findings);
        report.properties = vec![("root", kind.into())];
        report
            .properties
            .extend(self.version().map(|version| ("version", version.into())));
        report.counts = vec![
            ("meshes", meshes),
            ("vertices", vertices),
            ("faces", faces),
            ("materials", materials),
            ("cameras", cameras),
            ("lights", lights),
            ("nodes", nodes),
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
