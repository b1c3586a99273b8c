//! Counting what chunks hold, and checking their values and indices.
//!
//! A large array gets a quick scan that only says whether anything is wrong. The slower search for
//! what and where runs only if so.

use std::fmt::Display;
use std::ops::RangeInclusive;

use b3dump_core::rules::{
    DANGLING_REFERENCE, INDEX_OUT_OF_RANGE, INVALID_VALUE, NO_GEOMETRY, NON_FINITE,
};
use b3dump_core::scalar::{F32, I32};
use b3dump_core::scan::{all_finite, largest_index};
use b3dump_core::units::counted;
use b3dump_core::{Findings, Rule, Source, Span, records};
use zerocopy::IntoBytes;

use super::bones::StrayBone;
use super::indices::{self, MOST_VERTICES};
use super::meshes::OpenMeshes;
use super::rules::{
    FUTURE_VERSION, KEY_ORDER, SEVERAL_ROOTS, TOO_MANY_COORDINATES, TOO_MANY_VERTICES,
};
use super::tally::Tally;
use crate::brushes::{Brush, Brushes};
use crate::chunk::{Chunk, Content};
use crate::file::{Model, version_text};
use crate::keys::Keys;
use crate::loaders::{self, Loader, Textures};
use crate::records::{NO_BRUSH, Transform, Triangle, Weight};
use crate::vertices::{TEX_COORD_SET_SIZES, TEX_COORD_SETS, Vertices};

/// Version 0.01, the latest that Blitz3D loads.
const LATEST_VERSION: i32 = 1;
/// Luanti counts frames from here.
const FIRST_FRAME: i32 = 1;

/// How many of each thing a file holds.
#[derive(Clone, Copy, Default)]
pub(crate) struct Census {
    pub(crate) nodes: usize,
    pub(crate) meshes: usize,
    pub(crate) vertices: usize,
    pub(crate) faces: usize,
    pub(crate) bones: usize,
    pub(crate) brushes: usize,
    pub(crate) textures: usize,
    pub(crate) keys: usize,
}

/// Is given the data of every chunk, in file order.
pub(super) struct ContentChecker<'check, 'data> {
    source: Source<'data>,
    loader: &'static Loader,
    pub(super) findings: &'check mut Findings,
    /// Whether to run the checks that read every item of an array.
    scans_arrays: bool,
    /// What has been read so far. An id of a brush or a texture may only refer back.
    census: Census,
    /// The name of the node that was read last, which most findings are about.
    node_name: &'data [u8],
    root_nodes: usize,
    pub(super) meshes: OpenMeshes<'data>,
    empty_triangle_lists: Tally,
    early_keys: Tally,
    unsorted_keys: Tally,
}

impl<'check, 'data> ContentChecker<'check, 'data> {
    pub(super) fn new(model: &Model<'data>, findings: &'check mut Findings) -> Self {
        Self {
            source: model.source,
            loader: loaders::of(&model.options),
            findings,
            scans_arrays: model.options.checks,
            census: Census::default(),
            node_name: &[],
            root_nodes: 0,
            meshes: OpenMeshes::default(),
            empty_triangle_lists: Tally::default(),
            early_keys: Tally::default(),
            unsorted_keys: Tally::default(),
        }
    }

    /// Counts and checks the data of `chunk`. Textures and brushes are used up by this.
    pub(super) fn check(&mut self, chunk: Chunk<'data>, content: &mut Content<'data>) {
        match content {
            Content::File { version } => self.check_version(version),
            Content::Textures(textures) => self.census.textures += textures.by_ref().count(),
            Content::Brushes(brushes) => self.check_brushes(brushes),
            Content::Node { name, transform } => {
                self.census.nodes += 1;
                self.node_name = name;
                self.check_node(chunk, transform);
            }
            Content::Mesh { brush_id } => {
                self.census.meshes += 1;
                self.meshes.open(self.node_name);
                self.check_brush_id(brush_id);
            }
            Content::Vertices(vertices) => {
                self.census.vertices += vertices.len();
                self.check_vertices(vertices);
            }
            Content::Triangles {
                brush_id,
                triangles,
            } => {
                self.census.faces += triangles.len();
                self.check_brush_id(brush_id);
                self.check_triangles(self.source.span_of(chunk.header), triangles);
            }
            Content::Bone(weights) => {
                self.census.bones += 1;
                self.check_weights(weights);
            }
            Content::Keys(keys) => {
                self.census.keys += keys.len();
                self.check_keys(keys);
            }
            // An ANIM with no frames, no rate or no keys is common in files that work.
            Content::Animation(_) | Content::Clip { .. } | Content::Pivot | Content::Unknown => {}
        }
    }

    /// Ends a node, and with it the meshes that were opened after the first `kept`.
    pub(super) fn close_meshes(&mut self, kept: usize) {
        self.meshes.close_down_to(kept, self.source, self.findings);
    }

    /// Reports what was tallied over the whole file, and returns the counts.
    pub(super) fn finish(mut self) -> Census {
        self.close_meshes(0);
        // In a damaged file, the triangles may be in the part that was lost.
        if let Some(span) = self.empty_triangle_lists.first
            && !self.findings.has_damage()
        {
            let chunks = counted(self.empty_triangle_lists.count, "TRIS chunks");
            let message =
                format_args!("the file has {chunks} without a triangle, which has crashed Luanti");
            self.findings
                .report(&NO_GEOMETRY, span, message)
                .about("TRIS");
        }
        report_key_order(self.findings, &self.early_keys, "before frame 1");
        report_key_order(
            self.findings,
            &self.unsorted_keys,
            "out of order or repeated",
        );
        self.census
    }

    fn check_version(&mut self, version: &I32) {
        if self.loader.checks_version && version.get() > LATEST_VERSION {
            let span = self.source.span_of(version);
            let version = version_text(version.get());
            let message = format_args!("the version is {version}, which Blitz3D refuses");
            self.findings.report(&FUTURE_VERSION, span, message);
        }
    }

    fn check_brushes(&mut self, brushes: &mut Brushes<'_>) {
        let n_texs = brushes.n_texs;
        let most_layers = self.loader.most_layers;
        let has_valid_layers = (0..=most_layers).contains(&n_texs.get());
        if !has_valid_layers {
            let span = self.source.span_of(n_texs);
            let message = format_args!("n_texs is {n_texs}, outside 0 to {most_layers}");
            self.findings.report(&INVALID_VALUE, span, message);
        }
        for brush in brushes {
            self.census.brushes += 1;
            // With a wrong number of layers, the ids are read from the wrong bytes.
            if has_valid_layers && self.loader.textures != Textures::NeverLoaded {
                self.check_texture_ids(&brush);
            }
        }
    }

    fn check_texture_ids(&mut self, brush: &Brush<'_>) {
        for id in brush.texture_ids {
            // Blitz3D takes any negative id for an empty layer.
            if id.get() < 0 || as_index(id) < self.census.textures {
                continue;
            }
            let span = self.source.span_of(id);
            let name = self.source.quoted(brush.name);
            let textures = counted(self.census.textures, "textures");
            let message =
                format_args!("brush `{name}` uses texture {id}, but the file has {textures}");
            self.findings
                .report(&DANGLING_REFERENCE, span, message)
                .about(&name);
        }
    }

    fn check_node(&mut self, chunk: Chunk<'_>, transform: &Transform) {
        self.check_finite("transform", transform.as_bytes(), size_of::<Transform>(), 0);

        let is_root_node = chunk.depth() == 1;
        if is_root_node && self.loader.keeps_one_root {
            self.root_nodes += 1;
            // One finding covers the file, however many more follow.
            if self.root_nodes == 2 {
                let span = self.source.span_of(chunk.header);
                let name = self.source.quoted(self.node_name);
                let message = format_args!("`{name}` is a second root node");
                self.findings.report(&SEVERAL_ROOTS, span, message);
            }
        }
    }

    fn check_brush_id(&mut self, id: &I32) {
        if id.get() == NO_BRUSH || as_index(id) < self.census.brushes {
            return;
        }
        let node = self.source.quoted(self.node_name);
        let brushes = counted(self.census.brushes, "brushes");
        let message =
            format_args!("the mesh of `{node}` uses brush {id}, but the file has {brushes}");
        self.report(&INDEX_OUT_OF_RANGE, self.source.span_of(id), message);
    }

    fn check_vertices(&mut self, vertices: &Vertices<'_>) {
        let layout = vertices.layout;
        self.check_range("tex_coord_sets", &layout.tex_coord_sets, TEX_COORD_SETS);
        self.check_range(
            "tex_coord_set_size",
            &layout.tex_coord_set_size,
            TEX_COORD_SET_SIZES,
        );

        if layout.is_valid() {
            let sets = &layout.tex_coord_sets;
            self.check_loader_limit("tex_coord_sets", sets, self.loader.most_coordinate_sets);
            let size = &layout.tex_coord_set_size;
            self.check_loader_limit(
                "tex_coord_set_size",
                size,
                self.loader.largest_coordinate_set,
            );
        }

        let mesh = self.meshes.current();
        mesh.vertex_count += vertices.len();
        mesh.has_invalid_layout |= !layout.is_valid();

        self.check_finite("vertex", vertices.stored, vertices.stride, 0);
    }

    fn check_range(&mut self, field: &str, value: &I32, allowed: RangeInclusive<i32>) {
        if !allowed.contains(&value.get()) {
            let (least, most) = allowed.into_inner();
            let message = format_args!("{field} is {value}, outside {least} to {most}");
            self.report(&INVALID_VALUE, self.source.span_of(value), message);
        }
    }

    fn check_loader_limit(&mut self, field: &str, value: &I32, most: i32) {
        if value.get() > most {
            let program = self.loader.program.name;
            let message =
                format_args!("{field} is {value}, but {program} refuses more than {most}");
            self.report(&TOO_MANY_COORDINATES, self.source.span_of(value), message);
        }
    }

    fn check_triangles(&mut self, header: Span, triangles: &[Triangle]) {
        let mesh = self.meshes.current();
        if !self.scans_arrays || mesh.has_invalid_layout {
            return;
        }
        let vertex_count = mesh.vertex_count;
        if triangles.is_empty() {
            self.empty_triangle_lists.add(header);
        } else if indices::overflow(triangles, vertex_count) {
            let node = self.source.quoted(self.node_name);
            let most = counted(MOST_VERTICES, "vertices");
            let message = format_args!(
                "one TRIS chunk of `{node}` uses more than {most}, so its indices wrap"
            );
            self.report(&TOO_MANY_VERTICES, header, message);
        }
        if (largest_index(triangles) as usize) < vertex_count {
            return;
        }
        for (index, triangle) in triangles.iter().enumerate() {
            let corners = &triangle.vertex_id;
            if let Some(id) = corners.iter().find(|id| as_index(id) >= vertex_count) {
                self.report_vertex_id("triangle", index, id, vertex_count);
            }
        }
    }

    fn check_weights(&mut self, weights: &[Weight]) {
        if self.scans_arrays
            && self.loader.binds_bones_to_last_mesh
            && let Some(last) = self.meshes.read_since_current()
        {
            let bone = StrayBone {
                name: self.node_name,
                weights,
                bound_to: last,
                is_within_mesh: self.meshes.count() > 0,
            };
            bone.check(self.source, &self.loader.program, self.findings);
            self.check_finite("weight", weights.as_bytes(), size_of::<Weight>(), 1);
            return;
        }
        let mesh = self.meshes.current();
        if !self.scans_arrays || mesh.has_invalid_layout || weights.is_empty() {
            return;
        }
        let vertex_count = mesh.vertex_count;
        let all_in_range = mesh.add_weights(self.source, weights);
        if !all_in_range {
            for (index, weight) in weights.iter().enumerate() {
                if as_index(&weight.vertex_id) >= vertex_count {
                    self.report_vertex_id("weight", index, &weight.vertex_id, vertex_count);
                }
            }
        }
        // Each weight starts with one integer, its vertex.
        self.check_finite("weight", weights.as_bytes(), size_of::<Weight>(), 1);
    }

    fn check_keys(&mut self, keys: &Keys<'_>) {
        if !self.scans_arrays {
            return;
        }
        // Each key starts with one integer, its frame.
        self.check_finite("key", keys.stored, keys.stride, 1);

        let mut previous = None;
        for frame in keys.frames() {
            if frame.get() < FIRST_FRAME {
                self.early_keys.add(self.source.span_of(frame));
            }
            if let Some(previous) = previous
                && frame.get() <= previous
            {
                self.unsorted_keys.add(self.source.span_of(frame));
            }
            previous = Some(frame.get());
        }
    }

    /// Checks records of `stride` bytes, each of which is some `integers` and then floats.
    fn check_finite(&mut self, noun: &str, stored: &[u8], stride: usize, integers: usize) {
        // The scan takes the integers for floats too, so a negative one may look like a NaN. That
        // costs only time, as the search below skips them.
        if !self.scans_arrays || all_finite(stored) {
            return;
        }
        let node = self.source.quoted(self.node_name);
        for (index, record) in stored.chunks_exact(stride).enumerate() {
            let mut floats = records::<F32>(record).iter().skip(integers);
            if let Some(value) = floats.find(|value| !value.get().is_finite()) {
                let message = format_args!("{noun} {index} of `{node}` holds {value}");
                self.report(&NON_FINITE, self.source.span_of(value), message);
            }
        }
    }

    #[cold]
    fn report_vertex_id(&mut self, noun: &str, index: usize, id: &I32, vertex_count: usize) {
        let node = self.source.quoted(self.node_name);
        let vertices = counted(vertex_count, "vertices");
        let message = format_args!(
            "{noun} {index} of `{node}` uses vertex {id}, but the mesh has {vertices}"
        );
        self.report(&INDEX_OUT_OF_RANGE, self.source.span_of(id), message);
    }

    /// Reports a finding whose subject is the node that was read last.
    fn report(&mut self, rule: &'static Rule, span: Span, message: impl Display) {
        let node = self.source.quoted(self.node_name);
        self.findings.report(rule, span, message).about(node);
    }
}

fn report_key_order(findings: &mut Findings, tally: &Tally, fault: &str) {
    if let Some(span) = tally.first {
        let keys = counted(tally.count, "keys");
        let message = format_args!("the file has {keys} {fault}");
        findings.report(&KEY_ORDER, span, message).about(fault);
    }
}

/// A stored id as an index. A negative one becomes too large for any array.
fn as_index(id: &I32) -> usize {
    id.get().cast_unsigned() as usize
}
