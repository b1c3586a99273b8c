//! Makes a mesh out of another, so that each element has the data of the one that it came from.

use foldhash::{HashMap, HashMapExt};

use super::lists::{List, picked};
use crate::scene::polygons::{CustomNormals, Polygons, ShapeKey};

/// The source of an element that has default data.
pub(super) const NO_SOURCE: u32 = u32::MAX;

/// A corner of a new face.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Corner {
    /// The old corner whose data it has.
    pub(super) source: u32,
    /// Among the new vertices.
    pub(super) vertex: u32,
}

/// A mesh in the making.
pub(super) struct Rebuild<'m> {
    old: &'m Polygons,
    /// Only its edges, faces and corners are filled in before the end.
    new: Polygons,
    vertex_sources: Vec<u32>,
    edge_sources: Vec<u32>,
    face_sources: Vec<u32>,
    corner_sources: Vec<u32>,
    edge_between: HashMap<[u32; 2], u32>,
}

impl<'m> Rebuild<'m> {
    pub(super) fn new(old: &'m Polygons) -> Self {
        Self {
            old,
            new: Polygons::default(),
            vertex_sources: Vec::new(),
            edge_sources: Vec::new(),
            face_sources: Vec::new(),
            corner_sources: Vec::new(),
            edge_between: HashMap::with_capacity(old.edges.len()),
        }
    }

    /// Starts with all the old vertices and edges.
    pub(super) fn with_wires(old: &'m Polygons) -> Self {
        let mut rebuild = Self::new(old);
        rebuild.vertex_sources.extend(0..old.positions.len() as u32);
        for (edge, &ends) in (0..).zip(&old.edges) {
            rebuild.add_edge(edge, ends);
        }
        rebuild
    }

    pub(super) fn add_vertex(&mut self, source: u32) -> u32 {
        self.vertex_sources.push(source);
        self.vertex_sources.len() as u32 - 1
    }

    /// If there is an edge between `ends` already, gives that one.
    pub(super) fn add_edge(&mut self, source: u32, ends: [u32; 2]) -> u32 {
        let [from, to] = ends;
        let entry = self.edge_between.entry([from.min(to), from.max(to)]);
        *entry.or_insert_with(|| {
            self.new.edges.push(ends);
            self.edge_sources.push(source);
            self.edge_sources.len() as u32 - 1
        })
    }

    /// Adds the edges that the face lacks, too. Gives its first corner.
    pub(super) fn add_face(&mut self, source: u32, corners: &[Corner]) -> u32 {
        let start = self.corner_sources.len() as u32;
        self.new.face_starts.push(start);
        self.face_sources.push(source);
        let following = corners.iter().cycle().skip(1);
        for (corner, next) in corners.iter().zip(following) {
            let edge = self.add_edge(NO_SOURCE, [corner.vertex, next.vertex]);
            self.new.corner_edges.push(edge);
            self.new.corner_vertices.push(corner.vertex);
            self.corner_sources.push(corner.source);
        }
        start
    }

    pub(super) fn finish(self) -> Polygons {
        let old = self.old;
        let mut new = self.new;
        if !new.face_starts.is_empty() {
            new.face_starts.push(self.corner_sources.len() as u32);
        }

        new.positions = picked(&old.positions, &self.vertex_sources);
        new.vertex_creases = picked(&old.vertex_creases, &self.vertex_sources);
        new.vertex_weights = picked(&old.vertex_weights, &self.vertex_sources);
        for key in &old.shape_keys {
            new.shape_keys.push(ShapeKey {
                name: key.name.clone(),
                value: key.value,
                offsets: picked(&key.offsets, &self.vertex_sources),
            });
        }
        new.edge_creases = picked(&old.edge_creases, &self.edge_sources);
        new.sharp_edges = picked(&old.sharp_edges, &self.edge_sources);
        new.face_slots = picked(&old.face_slots, &self.face_sources);
        new.sharp_faces = picked(&old.sharp_faces, &self.face_sources);
        new.face_images = picked(&old.face_images, &self.face_sources);
        pick_corner_data(&mut new, old, &self.corner_sources);

        new.smooth_angle = old.smooth_angle;
        new.uv_map.clone_from(&old.uv_map);
        new.color_attribute.clone_from(&old.color_attribute);
        new.group_names.clone_from(&old.group_names);
        new.face_image_addresses
            .clone_from(&old.face_image_addresses);
        new
    }
}

/// Gives each corner of `new` the data of a corner of `old`.
pub(super) fn pick_corner_data(new: &mut Polygons, old: &Polygons, sources: &[u32]) {
    new.uvs = picked(&old.uvs, sources);
    new.colors = picked(&old.colors, sources);
    new.custom_normals = match &old.custom_normals {
        CustomNormals::None => CustomNormals::None,
        CustomNormals::Encoded(angles) => CustomNormals::Encoded(picked(angles, sources)),
        CustomNormals::Plain(normals) => CustomNormals::Plain(picked(normals, sources)),
    };
}

/// The corners of an old face, on the old vertices.
pub(super) fn corners_of(
    mesh: &Polygons,
    face: std::ops::Range<usize>,
) -> impl Iterator<Item = Corner> {
    face.map(|corner| Corner {
        source: corner as u32,
        vertex: mesh.corner_vertices.at(corner as u32),
    })
}
