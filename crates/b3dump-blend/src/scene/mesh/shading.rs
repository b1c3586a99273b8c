//! What bends a mesh's normals and its subdivision: sharpness, creases and custom normals.

use std::f32::consts::PI;

use super::Reader;
use super::layers::{Domain, Kind, Layer};
use super::topology::{Selection, vector};
use super::values::{finite, unless_default};
use crate::data::Column;
use crate::scene::polygons::{CustomNormals, Polygons};

/// In the `flag` of an `MFace` or an `MPoly`.
const ME_SMOOTH: u32 = 1;
/// In `MEdge.flag`.
const ME_SHARP: u32 = 1 << 9;
/// In `Mesh.flag`.
const ME_AUTOSMOOTH: i64 = 1 << 5;
/// In `Mesh.cd_flag`: `MEdge.crease` is in use.
const ME_CDFLAG_EDGE_CREASE: i64 = 1 << 2;

/// From 4.1, a modifier does the job of auto smooth.
const FIRST_WITHOUT_AUTO_SMOOTH: u32 = 401;

impl<'a> Reader<'a> {
    pub(super) fn read_shading(&self, polygons: &mut Polygons) {
        polygons.sharp_faces = unless_default(self.sharp_faces());
        polygons.sharp_edges = with_new_edges(self.sharp_edges(), polygons);
        polygons.edge_creases = with_new_edges(self.edge_creases(), polygons);

        let vertices = Selection::all(polygons.positions.len());
        let creases = self.creases(Domain::Vertex, "crease_vert");
        polygons.vertex_creases = unless_default(vertices.read(creases, self, crease));

        polygons.custom_normals = self.custom_normals(polygons);
        if matches!(polygons.custom_normals, CustomNormals::None) {
            polygons.smooth_angle = self.smooth_angle();
        }
    }

    /// A field that both kinds of old face have.
    pub(super) fn face_field(&self, field: &str) -> Option<Column<'a>> {
        if self.kept.has_quads {
            self.layers.field(Domain::Quad, "MFace", field)
        } else {
            self.layers.field(Domain::Face, "MPoly", field)
        }
    }

    fn sharp_faces(&self) -> Vec<bool> {
        let faces = &self.kept.faces;
        match self.switches(Domain::Face, "sharp_face") {
            Some(column) => faces.read(Some(column), self, is_on),
            None => faces.read(self.face_field("flag"), self, |[flag]| {
                flag & ME_SMOOTH == 0
            }),
        }
    }

    fn sharp_edges(&self) -> Vec<bool> {
        let edges = &self.kept.edges;
        if let Some(column) = self.switches(Domain::Edge, "sharp_edge") {
            return edges.read(Some(column), self, is_on);
        }
        let flags = self.layers.field(Domain::Edge, "MEdge", "flag");
        edges.read(flags, self, |[flag]| flag & ME_SHARP != 0)
    }

    fn edge_creases(&self) -> Vec<f32> {
        let edges = &self.kept.edges;
        if let Some(column) = self.creases(Domain::Edge, "crease_edge") {
            return edges.read(Some(column), self, crease);
        }
        let in_use = self.mesh.int("cd_flag");
        if in_use.is_some_and(|flags| flags & ME_CDFLAG_EDGE_CREASE == 0) {
            return Vec::new();
        }
        let bytes = self.layers.field(Domain::Edge, "MEdge", "crease");
        edges.read(bytes, self, |[byte]| f32::from(byte as u8) / 255.0)
    }

    fn switches(&self, domain: Domain, name: &str) -> Option<Column<'a>> {
        let layer = self.layers.named(domain, Kind::Bool, name)?;
        Some(layer.numbers::<u8, 1>())
    }

    fn creases(&self, domain: Domain, name: &str) -> Option<Column<'a>> {
        let named = self.layers.named(domain, Kind::Float, name);
        let layer = named.or_else(|| self.layers.of(domain, Kind::Crease).next())?;
        Some(layer.numbers::<f32, 1>())
    }

    fn custom_normals(&self, polygons: &Polygons) -> CustomNormals {
        let is_wanted =
            |layer: &&Layer<'_>| layer.kind == Kind::CustomNormal || layer.name == "custom_normal";
        let Some(layer) = self.layers.iter().find(is_wanted) else {
            return CustomNormals::None;
        };
        match (layer.kind, layer.domain) {
            (Kind::CustomNormal | Kind::ShortPair, Domain::Corner) => {
                let column = Some(layer.numbers::<i16, 2>());
                let angles = |pair: [u32; 2]| pair.map(|angle| angle as i16);
                CustomNormals::Encoded(self.kept.corners.read(column, self, angles))
            }
            (Kind::Float3, Domain::Vertex | Domain::Face | Domain::Corner) => {
                let column = layer.numbers::<f32, 3>();
                let unit = |bits| vector(bits).normalize_or(glam::Vec3::Z);
                CustomNormals::Plain(self.corner_values(polygons, layer.domain, column, unit))
            }
            _ => CustomNormals::None,
        }
    }

    fn smooth_angle(&self) -> Option<f32> {
        if self.version >= FIRST_WITHOUT_AUTO_SMOOTH || !self.mesh.has_bits("flag", ME_AUTOSMOOTH) {
            return None;
        }
        let angle = match self.mesh.int("smoothresh") {
            // Up to 2.59 it was whole degrees.
            Some(degrees) => (degrees as f32).to_radians(),
            None => self.mesh.float("smoothresh")? as f32,
        };
        (angle < PI).then_some(angle.max(0.0))
    }
}

/// Gives the default to the edges that were made for the faces.
fn with_new_edges<T: Copy + Default + PartialEq>(stored: Vec<T>, polygons: &Polygons) -> Vec<T> {
    let mut values = unless_default(stored);
    if !values.is_empty() {
        values.resize(polygons.edges.len(), T::default());
    }
    values
}

fn is_on([byte]: [u32; 1]) -> bool {
    byte != 0
}

fn crease([bits]: [u32; 1]) -> f32 {
    finite(bits).clamp(0.0, 1.0)
}
