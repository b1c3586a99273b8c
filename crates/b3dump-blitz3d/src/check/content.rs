//! The values and indices within chunks.

use b3dump_core::rules::{DANGLING_REFERENCE, INDEX_OUT_OF_RANGE, INVALID_VALUE, NON_FINITE};
use b3dump_core::scalar::{F32, I32};
use b3dump_core::scan::{all_finite, largest_index};
use b3dump_core::units::counted;
use b3dump_core::{Span, records};
use zerocopy::IntoBytes;

use super::Walk;
use crate::file::version_text;
use crate::records::{Triangle, VertexLayout, Weight};
use crate::{Brushes, Chunk, Content, Keys, Vertices};

b3dump_core::rules! {
    pub(crate) RULES;

    FUTURE_VERSION = "future-version", Warning {
        what: "A Blitz3D model has a later minor version than 0.01, the only one described.",
        why: "The description calls it compatible and most loaders read it, but Blitz3D itself refuses it.",
        fix: "Export it as version 1.",
    }
    SEVERAL_ROOTS = "several-roots", Warning {
        what: "A Blitz3D model has more than one node directly under BB3D.",
        why: "Blitz3D keeps only the last, while other loaders keep them all.",
        fix: "Parent the objects to one empty node and export again.",
    }
    KEY_ORDER = "key-order", Note {
        what: "Animation keys are out of order, repeated, or before frame 1.",
        why: "Luanti moves a key before frame 1 and logs an error, and loaders differ on unsorted keys.",
        fix: "Start the animation at frame 1, and bake it again.",
    }
    TOO_MANY_WEIGHTS = "too-many-weights", Note {
        what: "More than four bones move one vertex.",
        why: "Loaders keep four, and not the same four, so the skin bends differently in each.",
        fix: "Limit the weights to four a vertex before exporting.",
    }
}

const MOST_WEIGHTS: u8 = 4;

#[derive(Clone, Copy, Default)]
pub(crate) struct Census {
    pub(crate) nodes: usize,
    pub(crate) meshes: usize,
    pub(crate) vertices: usize,
    pub(crate) faces: usize,
    pub(crate) bones: usize,
    pub(crate) materials: usize,
    pub(crate) textures: usize,
    pub(crate) keys: usize,
}

#[derive(Default)]
struct OpenMesh<'data> {
    node: &'data [u8],
    vertices: usize,
    /// The layout of its vertices is invalid, so nobody knows how many there are.
    is_uncounted: bool,
    weights_per_vertex: Vec<u8>,
    overweight: Tally,
}

/// A fault that most items share when one has it, and so is told once.
#[derive(Default)]
struct Tally(Option<(Span, usize)>);

impl Tally {
    fn add(&mut self, span: Span) {
        self.0.get_or_insert((span, 0)).1 += 1;
    }
}

#[derive(Default)]
pub(super) struct State<'data> {
    census: Census,
    node: &'data [u8],
    roots: usize,
    /// The meshes of the nodes that the walk is within.
    meshes: Vec<OpenMesh<'data>>,
    /// Luanti binds a bone with no mesh above it to the one read last.
    last_closed: OpenMesh<'data>,
    early_keys: Tally,
    unsorted_keys: Tally,
}

impl<'data> State<'data> {
    pub(super) fn open_meshes(&self) -> usize {
        self.meshes.len()
    }

    fn mesh(&mut self) -> &mut OpenMesh<'data> {
        self.meshes.last_mut().unwrap_or(&mut self.last_closed)
    }
}

impl<'data> Walk<'_, 'data> {
    /// Returns the start of a record that the chunk ends within, if it does.
    pub(super) fn content(
        &mut self,
        chunk: Chunk<'data>,
        content: &mut Content<'data>,
        rest: &'data [u8],
    ) -> &'data [u8] {
        let census = &mut self.state.census;
        match content {
            Content::File { version } if version.get() > 1 => {
                let message = format_args!(
                    "the version is {}, which Blitz3D refuses",
                    version_text(version.get())
                );
                self.findings
                    .report(&FUTURE_VERSION, self.source.span_of(*version), message);
            }
            Content::Textures(textures) => {
                census.textures += textures.by_ref().count();
                return textures.0.rest();
            }
            Content::Brushes(brushes) => return self.brushes(brushes),
            Content::Node { name, transform } => {
                census.nodes += 1;
                self.state.node = name;
                self.finite(
                    transform.as_bytes(),
                    size_of_val(*transform),
                    0,
                    "transform",
                );
                self.state.roots += usize::from(chunk.depth() == 1);
                if chunk.depth() == 1 && self.state.roots == 2 {
                    let name = self.source.quoted(name);
                    self.findings.report(
                        &SEVERAL_ROOTS,
                        self.source.span_of(chunk.header),
                        format_args!("`{name}` is a second root node"),
                    );
                }
            }
            Content::Mesh { brush_id } => {
                census.meshes += 1;
                self.state.meshes.push(OpenMesh {
                    node: self.state.node,
                    ..OpenMesh::default()
                });
                self.brush_id(brush_id);
            }
            Content::Vertices(vertices) => return if self.vertices(vertices) { rest } else { &[] },
            Content::Triangles {
                brush_id,
                triangles,
            } => {
                census.faces += triangles.len();
                self.brush_id(brush_id);
                self.triangles(triangles);
                return rest;
            }
            Content::Bone(weights) => {
                census.bones += 1;
                self.weights(weights);
                return rest;
            }
            Content::Keys(keys) => {
                census.keys += keys.len();
                self.keys(keys);
                return rest;
            }
            _ => {}
        }
        &[]
    }

    fn brushes(&mut self, brushes: &mut Brushes<'data>) -> &'data [u8] {
        let (n_texs, textures) = (brushes.n_texs, self.state.census.textures);
        let is_valid = (0..=8).contains(&n_texs.get());
        if !is_valid {
            self.findings.report(
                &INVALID_VALUE,
                self.source.span_of(n_texs),
                format_args!("n_texs is {n_texs}, outside 0 to 8"),
            );
        }
        for brush in brushes.by_ref() {
            self.state.census.materials += 1;
            for id in brush
                .texture_ids
                .iter()
                .filter(|id| is_valid && usize::try_from(id.get()).is_ok_and(|id| id >= textures))
            {
                let name = self.source.quoted(brush.name);
                let message = format_args!(
                    "brush `{name}` uses texture {id}, but the file has {}",
                    counted(textures, "textures")
                );
                self.findings
                    .report(&DANGLING_REFERENCE, self.source.span_of(id), message)
                    .about(&name);
            }
        }
        brushes.reader.rest()
    }

    fn brush_id(&mut self, id: &I32) {
        let brushes = self.state.census.materials;
        if id.get() != -1 && !usize::try_from(id.get()).is_ok_and(|id| id < brushes) {
            let node = self.source.quoted(self.state.node);
            let message = format_args!(
                "the mesh of `{node}` uses brush {id}, but the file has {}",
                counted(brushes, "brushes")
            );
            self.findings
                .report(&INDEX_OUT_OF_RANGE, self.source.span_of(id), message)
                .about(&node);
        }
    }

    /// Returns whether their layout is valid.
    fn vertices(&mut self, vertices: &Vertices<'_>) -> bool {
        let layout = vertices.layout;
        let shape = [
            ("tex_coord_sets", &layout.tex_coord_sets, VertexLayout::SETS),
            (
                "tex_coord_set_size",
                &layout.tex_coord_set_size,
                VertexLayout::SET_SIZES,
            ),
        ];
        let mut is_valid = true;
        for (name, value, allowed) in shape
            .into_iter()
            .filter(|(_, value, allowed)| !allowed.contains(&value.get()))
        {
            let message = format_args!("{name} is {value}, outside 0 to {}", allowed.end());
            self.findings
                .report(&INVALID_VALUE, self.source.span_of(value), message)
                .about(self.source.quoted(self.state.node));
            is_valid = false;
        }
        self.state.census.vertices += vertices.len();
        self.state.mesh().vertices += vertices.len();
        self.state.mesh().is_uncounted |= !is_valid;
        self.finite(vertices.stored, vertices.stride, 0, "vertex");
        is_valid
    }

    /// Each record is floats, after `skipped` bytes of something else.
    fn finite(&mut self, stored: &[u8], stride: usize, skipped: usize, noun: &str) {
        if !self.checks_content || all_finite(stored) {
            return;
        }
        let node = self.source.quoted(self.state.node);
        for (index, record) in stored.chunks_exact(stride).enumerate() {
            if let Some(value) = records::<F32>(record)
                .iter()
                .skip(skipped / 4)
                .find(|value| !value.get().is_finite())
            {
                self.findings
                    .report(
                        &NON_FINITE,
                        self.source.span_of(value),
                        format_args!("{noun} {index} of `{node}` holds {value}"),
                    )
                    .about(&node);
            }
        }
    }

    fn triangles(&mut self, triangles: &[Triangle]) {
        let OpenMesh {
            vertices,
            is_uncounted,
            ..
        } = *self.state.mesh();
        if self.checks_content && !is_uncounted && largest_index(triangles) as usize >= vertices {
            for (index, triangle) in triangles.iter().enumerate() {
                if let Some(id) = triangle
                    .vertex_id
                    .iter()
                    .find(|id| id.get().cast_unsigned() as usize >= vertices)
                {
                    self.bad_vertex_id("triangle", index, id, vertices);
                }
            }
        }
    }

    #[cold]
    fn bad_vertex_id(&mut self, noun: &str, index: usize, id: &I32, vertices: usize) {
        let node = self.source.quoted(self.state.node);
        let message = format_args!(
            "{noun} {index} of `{node}` uses vertex {id}, but the mesh has {}",
            counted(vertices, "vertices")
        );
        self.findings
            .report(&INDEX_OUT_OF_RANGE, self.source.span_of(id), message)
            .about(&node);
    }

    fn weights(&mut self, weights: &[Weight]) {
        let (source, mesh) = (self.source, self.state.mesh());
        if !self.checks_content || mesh.is_uncounted || weights.is_empty() {
            return;
        }
        let (vertices, mut has_bad_id) = (mesh.vertices, false);
        mesh.weights_per_vertex.resize(vertices, 0);
        for weight in weights {
            let Some(count) = mesh
                .weights_per_vertex
                .get_mut(weight.vertex_id.get().cast_unsigned() as usize)
            else {
                has_bad_id = true;
                continue;
            };
            if weight.weight.get() > 0.0 {
                *count = count.saturating_add(1);
                if *count == MOST_WEIGHTS + 1 {
                    mesh.overweight.add(source.span_of(weight));
                }
            }
        }
        if has_bad_id {
            for (index, weight) in weights
                .iter()
                .enumerate()
                .filter(|(_, weight)| weight.vertex_id.get().cast_unsigned() as usize >= vertices)
            {
                self.bad_vertex_id("weight", index, &weight.vertex_id, vertices);
            }
        }
        self.finite(
            weights.as_bytes(),
            size_of::<Weight>(),
            size_of::<I32>(),
            "weight",
        );
    }

    fn keys(&mut self, keys: &Keys<'_>) {
        if !self.checks_content {
            return;
        }
        self.finite(keys.stored, keys.stride, size_of::<I32>(), "key");
        let mut last = None;
        for frame in keys.frames() {
            if frame.get() < 1 {
                self.state.early_keys.add(self.source.span_of(frame));
            }
            if last.replace(frame.get()) >= Some(frame.get()) {
                self.state.unsorted_keys.add(self.source.span_of(frame));
            }
        }
    }

    /// Leaves the first `kept` open.
    pub(super) fn close_meshes(&mut self, kept: usize) {
        while self.state.meshes.len() > kept
            && let Some(mut mesh) = self.state.meshes.pop()
        {
            if let Some((span, count)) = mesh.overweight.0.take() {
                let node = self.source.quoted(mesh.node);
                let message = format_args!(
                    "the mesh of `{node}` has {} with more than {MOST_WEIGHTS} weights",
                    counted(count, "vertices")
                );
                self.findings
                    .report(&TOO_MANY_WEIGHTS, span, message)
                    .about(&node);
            }
            self.state.last_closed = mesh;
        }
    }

    pub(super) fn finish(mut self) -> Census {
        self.close_meshes(0);
        for (tally, fault) in [
            (self.state.early_keys, "before frame 1"),
            (self.state.unsorted_keys, "out of order or repeated"),
        ] {
            if let Some((span, count)) = tally.0 {
                self.findings
                    .report(
                        &KEY_ORDER,
                        span,
                        format_args!("the file has {} {fault}", counted(count, "keys")),
                    )
                    .about(fault);
            }
        }
        self.state.census
    }
}
