//! Counting what a file holds, and having each thing checked on the way.

use std::iter;

use b3dump_core::rules::NO_GEOMETRY;
use b3dump_core::{Findings, parallel};

use super::meshes::MeshChecker;
use super::names::{NameChecker, Names};
use crate::celestia;
use crate::file::{Object, Scene};
use crate::id;
use crate::mesh::Mesh;

/// How many of each thing a file, or a part of it, holds.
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

impl Census {
    fn add(&mut self, other: &Self) {
        self.meshes += other.meshes;
        self.vertices += other.vertices;
        self.faces += other.faces;
        self.materials += other.materials;
        self.cameras += other.cameras;
        self.lights += other.lights;
        self.nodes += other.nodes;
    }
}

/// A piece of work that needs nothing from the others. In a large file they run side by side.
enum Job<Run> {
    /// The keyframer's nodes, and the names of the objects that they show.
    Nodes,
    /// What some consecutive objects hold.
    Objects(Run),
}

/// What every job reads.
struct Counter<'data> {
    scene: Scene<'data>,
    /// Whether some chunk could not be read. Whatever seems absent may then be in that chunk.
    is_damaged: bool,
    material_names: Names<'data>,
}

/// Counts what `scene` holds, and checks it unless the options turn checks off.
///
/// `findings` must hold the faults of the file's structure already.
pub(crate) fn census(scene: &Scene<'_>, findings: &mut Findings) -> Census {
    let mut counter = Counter {
        scene: *scene,
        is_damaged: findings.has_damage(),
        material_names: Names::default(),
    };
    // Materials go first, as the meshes are checked against their names.
    let mut total = counter.materials(findings);

    let file_size = scene.source.bytes().len();
    let jobs = iter::once(Job::Nodes).chain(object_runs(scene).map(Job::Objects));
    let parts = parallel::check(file_size, findings, jobs, |job, findings| match job {
        Job::Nodes => counter.nodes(findings),
        Job::Objects(run) => counter.objects(run, findings),
    });
    for part in &parts {
        total.add(part);
    }

    if total.meshes == 0 {
        counter.report_no_mesh(findings);
    }
    total
}

/// The objects, in runs that are each large enough to be worth a thread.
fn object_runs<'data>(
    scene: &Scene<'data>,
) -> impl Iterator<Item = impl Iterator<Item = Object<'data>>> {
    let mut objects = scene.editor_chunks().filter_map(Object::new);
    iter::from_fn(move || {
        // A run is a copy of the iterator, so no list of objects is ever built.
        let start = objects.clone();
        let mut count = 0;
        let mut size = 0;
        while size < parallel::PART_SIZE
            && let Some(object) = objects.next()
        {
            count += 1;
            size += object.chunk.length();
        }
        if count == 0 {
            return None;
        }
        Some(start.take(count))
    })
}

impl<'data> Counter<'data> {
    /// Counts the materials, and gathers their names if they will be needed.
    fn materials(&mut self, findings: &mut Findings) -> Census {
        let mut checker = self.name_checker(findings);
        let mut census = Census::default();
        for material in self.scene.materials() {
            census.materials += 1;
            if self.scene.options.checks {
                checker.add_name(&mut self.material_names, material.name, "materials");
                for name in material.map_file_names() {
                    checker.check_length(name);
                }
            }
        }
        census
    }

    fn nodes(&self, findings: &mut Findings) -> Census {
        let nodes = self.scene.nodes();
        if self.scene.options.checks {
            let mut checker = self.name_checker(findings);
            checker.check_objects_and_nodes(&self.scene, &nodes);
        }
        Census {
            nodes: nodes.len(),
            ..Census::default()
        }
    }

    fn objects(&self, run: impl Iterator<Item = Object<'data>>, findings: &mut Findings) -> Census {
        let mut checker = MeshChecker {
            source: self.scene.source,
            findings,
            is_damaged: self.is_damaged,
            material_names: &self.material_names,
        };
        let mut census = Census::default();
        for object in run {
            for child in object.chunk.children() {
                match child.id() {
                    id::LIGHT => census.lights += 1,
                    id::CAMERA => census.cameras += 1,
                    id::TRIANGLE_MESH => {
                        let mesh = Mesh::read(object.name, child);
                        census.meshes += 1;
                        census.vertices += mesh.vertices.len();
                        census.faces += mesh.faces.len();
                        if self.scene.options.checks {
                            checker.check(&mesh);
                        }
                    }
                    _ => {}
                }
            }
        }
        census
    }

    fn report_no_mesh(&self, findings: &mut Findings) {
        if !self.scene.options.checks || self.is_damaged {
            return;
        }
        // A project or a material library needs no mesh.
        if let Some(root) = self.scene.root_chunk()
            && root.id() == id::SCENE_ROOT
        {
            let span = self.scene.source.span_of(root.header);
            findings.report(&NO_GEOMETRY, span, "the file has no mesh");
        }
    }

    fn name_checker<'check>(&self, findings: &'check mut Findings) -> NameChecker<'check, 'data> {
        NameChecker {
            source: self.scene.source,
            findings,
            is_damaged: self.is_damaged,
            is_for_celestia: celestia::judges(&self.scene.options),
        }
    }
}
