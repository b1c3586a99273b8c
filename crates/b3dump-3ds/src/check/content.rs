//! Counting what a file holds, and checking the indices and names between its chunks.

use b3dump_core::rules::{
    COUNT_MISMATCH, CYCLE, DANGLING_REFERENCE, DEGENERATE_FACE, INDEX_OUT_OF_RANGE, NO_GEOMETRY,
    NON_FINITE,
};
use b3dump_core::scalar::F32;
use b3dump_core::scan::{all_finite, largest_short_index};
use b3dump_core::units::counted;
use b3dump_core::{Findings, Source, parallel};
use foldhash::HashSet;
use multiversion::multiversion;

use super::DUPLICATE_NAME;
use crate::kinds::id;
use crate::records::Face;
use crate::{Chunk, KeyframerNode, Mesh, Object, Scene};

#[derive(Default)]
pub(crate) struct Census {
    pub(crate) meshes: usize,
    pub(crate) vertices: usize,
    pub(crate) faces: usize,
    pub(crate) materials: usize,
    pub(crate) cameras: usize,
    pub(crate) lights: usize,
    pub(crate) nodes: usize,
}

type Names<'data> = HashSet<&'data [u8]>;

struct Checker<'check, 'data> {
    source: Source<'data>,
    findings: &'check mut Findings,
    /// Whatever is absent may then be in the part that could not be read.
    is_damaged: bool,
}

impl Census {
    fn add_object<'data>(&mut self, object: Object<'data>, mut check: impl FnMut(&Mesh<'data>)) {
        for child in object.chunk.children() {
            match child.id() {
                id::LIGHT => self.lights += 1,
                id::CAMERA => self.cameras += 1,
                id::TRIANGLE_MESH => {
                    let mesh = Mesh::read(object.name, child);
                    self.meshes += 1;
                    self.vertices += mesh.vertices.len();
                    self.faces += mesh.faces.len();
                    check(&mesh);
                }
                _ => {}
            }
        }
    }

    fn add(&mut self, other: Self) {
        self.meshes += other.meshes;
        self.vertices += other.vertices;
        self.faces += other.faces;
        self.cameras += other.cameras;
        self.lights += other.lights;
        self.nodes += other.nodes;
    }
}

/// The objects in runs that are each worth a thread.
fn runs<'data>(scene: &Scene<'data>) -> impl Iterator<Item = impl Iterator<Item = Object<'data>>> {
    let mut objects = scene.editor_chunks().filter_map(Object::new);
    std::iter::from_fn(move || {
        let (run, mut count, mut size) = (objects.clone(), 0, 0);
        while size < parallel::PART_SIZE
            && let Some(object) = objects.next()
        {
            (count, size) = (count + 1, size + object.chunk.length());
        }
        (count > 0).then(|| run.take(count))
    })
}

/// Work that needs nothing of the rest, and so runs beside it in a large file.
enum Part<R> {
    Names,
    Objects(R),
}

pub(crate) fn census(scene: &Scene<'_>, findings: &mut Findings) -> Census {
    let (source, checks, is_damaged) = (scene.source, scene.options.checks, findings.has_damage());
    let (mut census, mut materials) = (Census::default(), Names::default());
    for material in scene.materials() {
        census.materials += 1;
        if checks {
            Checker {
                source,
                findings,
                is_damaged,
            }
            .name("materials", material.name, &mut materials);
        }
    }
    let parts = [Part::Names]
        .into_iter()
        .chain(runs(scene).map(Part::Objects));
    let counted = parallel::check(source.bytes().len(), findings, parts, |part, findings| {
        let (mut census, mut checker) = (
            Census::default(),
            checks.then_some(Checker {
                source,
                findings,
                is_damaged,
            }),
        );
        match part {
            Part::Names => {
                let nodes = scene.nodes();
                census.nodes = nodes.len();
                checker
                    .iter_mut()
                    .for_each(|checker| checker.names(scene, &nodes));
            }
            Part::Objects(run) => run.for_each(|object| {
                census.add_object(object, |mesh| {
                    checker
                        .iter_mut()
                        .for_each(|checker| checker.mesh(mesh, &materials))
                })
            }),
        }
        census
    });
    counted.into_iter().for_each(|part| census.add(part));
    let is_scene = |root: &Chunk<'_>| root.id() == id::SCENE_ROOT;
    if let Some(root) = scene.root_chunk().filter(is_scene)
        && checks
        && census.meshes == 0
        && !is_damaged
    {
        findings.report(
            &NO_GEOMETRY,
            source.span_of(root.header),
            "the file has no mesh",
        );
    }
    census
}

/// Whether any face has an index past `last`, or the same one twice.
#[multiversion(targets("x86_64+avx2"))]
fn any_odd_face(faces: &[Face], last: u16) -> bool {
    faces.iter().fold(false, |odd, face| {
        let [a, b, c] = face.corners();
        odd | (a.max(b).max(c) > last) | (a == b) | (b == c) | (a == c)
    })
}

impl<'data> Checker<'_, 'data> {
    fn names(&mut self, scene: &Scene<'data>, nodes: &[KeyframerNode<'_>]) {
        let mut objects = Names::with_capacity_and_hasher(nodes.len(), Default::default());
        scene
            .objects()
            .for_each(|object| self.name("objects", object.name, &mut objects));
        nodes.iter().for_each(|node| self.node(node, &objects));
    }

    fn name(&mut self, plural: &str, name: &'data [u8], seen: &mut Names<'data>) {
        if !seen.insert(name) {
            let shown = self.source.quoted(name);
            self.findings
                .report(
                    &DUPLICATE_NAME,
                    self.source.span_of(name),
                    format_args!("two {plural} are called `{shown}`"),
                )
                .about(&shown);
        }
    }

    fn mesh(&mut self, mesh: &Mesh<'data>, materials: &Names<'_>) {
        let (source, name) = (self.source, self.source.quoted(mesh.name));
        let (vertices, faces) = (mesh.vertices.len(), mesh.faces.len());
        self.finite(mesh, "vertex", mesh.vertices);
        self.finite(mesh, "UV", mesh.uvs);
        let last = u16::try_from(vertices.saturating_sub(1)).unwrap_or(u16::MAX);
        if any_odd_face(mesh.faces, last) {
            self.odd_faces(mesh);
        }
        for group in mesh.material_faces() {
            if !materials.contains(group.material) && !self.is_damaged {
                let material = source.quoted(group.material);
                let message = format_args!(
                    "faces of `{name}` use the material `{material}`, which the file doesn't have"
                );
                self.findings
                    .report(&DANGLING_REFERENCE, source.span_of(group.material), message)
                    .about(&material);
            }
            if usize::from(largest_short_index(group.faces)) >= faces {
                for index in group
                    .faces
                    .iter()
                    .filter(|index| usize::from(index.get()) >= faces)
                {
                    let message = format_args!(
                        "a material of `{name}` lists face {index}, but the mesh has {}",
                        counted(faces, "faces")
                    );
                    self.findings
                        .report(&INDEX_OUT_OF_RANGE, source.span_of(index), message)
                        .about(&name);
                }
            }
        }
        if self.is_damaged {
            return;
        }
        let pairs = [
            (
                source.span_of(mesh.uvs),
                mesh.uvs.len(),
                "UVs",
                vertices,
                "vertices",
            ),
            (
                source.span_of(mesh.smoothing_groups),
                mesh.smoothing_groups.len(),
                "smoothing groups",
                faces,
                "faces",
            ),
        ];
        for (span, count, plural, due, due_plural) in pairs
            .into_iter()
            .filter(|(_, count, _, due, _)| *count > 0 && count != due)
        {
            let message = format_args!(
                "`{name}` has {} for {}",
                counted(count, plural),
                counted(due, due_plural)
            );
            self.findings
                .report(&COUNT_MISMATCH, span, message)
                .about(&name);
        }
        if faces == 0 {
            let message = format_args!(
                "mesh `{name}` has {} and no faces",
                counted(vertices, "vertices")
            );
            self.findings
                .report(&NO_GEOMETRY, source.span_of(mesh.chunk.header), message)
                .about(&name);
        }
    }

    fn finite<const N: usize>(&mut self, mesh: &Mesh<'_>, noun: &str, points: &[[F32; N]]) {
        if all_finite(points) {
            return;
        }
        let name = self.source.quoted(mesh.name);
        for (index, point) in points.iter().enumerate() {
            if let Some(value) = point.iter().find(|value| !value.get().is_finite()) {
                let message = format_args!("{noun} {index} of `{name}` holds {value}");
                self.findings
                    .report(&NON_FINITE, self.source.span_of(value), message)
                    .about(&name);
            }
        }
    }

    #[cold]
    fn odd_faces(&mut self, mesh: &Mesh<'_>) {
        let (name, vertices) = (self.source.quoted(mesh.name), mesh.vertices.len());
        // Children come in any order, so the vertices may be in the part that was lost.
        let faces = if self.is_damaged && vertices == 0 {
            &[]
        } else {
            mesh.faces
        };
        for (index, face) in faces.iter().enumerate() {
            if let Some(corner) = [&face.a, &face.b, &face.c]
                .into_iter()
                .find(|corner| usize::from(corner.get()) >= vertices)
            {
                let message = format_args!(
                    "face {index} of `{name}` uses vertex {corner}, but the mesh has {}",
                    counted(vertices, "vertices")
                );
                self.findings
                    .report(&INDEX_OUT_OF_RANGE, self.source.span_of(corner), message)
                    .about(&name);
            }
        }
        let mut degenerate = faces
            .iter()
            .filter(|face| face.a == face.b || face.b == face.c || face.a == face.c);
        if let Some(first) = degenerate.next() {
            let message = format_args!(
                "`{name}` has {} with a repeated vertex",
                counted(degenerate.count() + 1, "faces")
            );
            self.findings
                .report(&DEGENERATE_FACE, self.source.span_of(first), message)
                .about(&name);
        }
    }

    fn node(&mut self, node: &KeyframerNode<'_>, objects: &Names<'_>) {
        let name = self.source.quoted(node.name());
        if let Some(id) = node.parent_id().filter(|_| node.parent.is_none()) {
            let span = self.source.span_of(id);
            if node.closes_cycle {
                self.findings
                    .report(
                        &CYCLE,
                        span,
                        format_args!("node `{name}` is its own ancestor, through parent {id}"),
                    )
                    .about(&name);
            } else if !self.is_damaged {
                let message =
                    format_args!("node `{name}` has the parent id {id}, which no node has");
                self.findings
                    .report(&DANGLING_REFERENCE, span, message)
                    .about(&name);
            }
        }
        if node.chunk.id() == id::OBJECT_NODE
            && node.link.is_some()
            && !node.is_dummy()
            && !self.is_damaged
            && !objects.contains(node.object)
        {
            let message =
                format_args!("a node shows the object `{name}`, which the file doesn't have");
            self.findings
                .report(
                    &DANGLING_REFERENCE,
                    self.source.span_of(node.object),
                    message,
                )
                .about(&name);
        }
    }
}
