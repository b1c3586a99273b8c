//! Turning shapes into the scene's meshes, in parallel and with the same result as on one thread.
//!
//! Shapes go through in batches, so that only a few are ever held as polygons. The shapes of a batch
//! are read side by side, each with an equal share of the triangles that are left. Then they are
//! counted and given their materials in order, and last they become triangles side by side. One that
//! needs more than its share is read again on its own.

use std::collections::BTreeMap;

use b3dump_core::scene::Mesh;
use b3dump_core::{Budget, LimitExceeded, parallel};
use foldhash::HashMap;

use super::armature::Rig;
use super::layering;
use super::materials::{Layers, Materials, material_in_slot};
use super::modifiers::Evaluated;
use super::polygons::{Polygons, item};
use super::shapes::Shape;
use super::triangles::{self, Paint};

const SHAPES_PER_BATCH: usize = 64;
/// A batch also ends once its meshes are stored in this many bytes.
const BYTES_PER_BATCH: usize = 64 << 20;
/// The file's pages are given back each time that meshes of this many bytes have been read, so that
/// the whole file and the whole scene are never in memory together.
const BYTES_PER_RELEASE: usize = 128 << 20;

/// What became of a shape.
pub(super) struct Made {
    /// One of the scene's meshes, unless it has no faces or is over the limit.
    pub(super) mesh: Option<usize>,
    pub(super) rig: Option<Rig>,
    pub(super) unevaluated: Vec<String>,
}

/// A shape, and how many nodes show it.
#[derive(Clone, Copy)]
pub(super) struct Wanted<'shapes, 'a> {
    pub(super) shape: &'shapes Shape<'a>,
    pub(super) instances: usize,
}

pub(super) struct Evaluation<'a> {
    /// One for each shape so far.
    pub(super) made: Vec<Made>,
    pub(super) meshes: Vec<Mesh>,
    pub(super) materials: Materials<'a>,
    pub(super) cut_short: Option<LimitExceeded>,
    limit: LimitExceeded,
    triangles_left: usize,
    work: Budget,
}

/// A shape that only remains to be cut into triangles.
struct Painted<'shapes, 'a> {
    shape: &'shapes Shape<'a>,
    /// By material slot.
    layers: BTreeMap<u16, Layers>,
    evaluated: Evaluated,
    /// By material slot and the address of the face image.
    paints: HashMap<(u16, u64), Paint>,
}

impl<'a> Evaluation<'a> {
    /// `limit` is that on triangles.
    pub(super) fn new(limit: LimitExceeded, work: Budget) -> Self {
        Self {
            made: Vec::new(),
            meshes: Vec::new(),
            materials: Materials::default(),
            cut_short: None,
            limit,
            triangles_left: limit.amount(),
            work,
        }
    }

    /// Ends early if the work runs out.
    pub(super) fn run(&mut self, all: &[Wanted<'_, 'a>], release_file: &dyn Fn()) {
        let mut batch = Vec::new();
        let mut bytes = 0;
        let mut unreleased = 0;
        for wanted in all {
            if let Err(limit) = self.work.spend(wanted.shape.work()) {
                self.cut_short = Some(limit);
                break;
            }
            batch.push(*wanted);
            bytes += wanted.shape.stored_length();
            if batch.len() == SHAPES_PER_BATCH || bytes > BYTES_PER_BATCH {
                self.run_batch(&batch);
                batch.clear();
                unreleased += bytes;
                bytes = 0;
            }
            if unreleased > BYTES_PER_RELEASE {
                release_file();
                unreleased = 0;
            }
        }
        self.run_batch(&batch);
    }

    fn run_batch(&mut self, batch: &[Wanted<'_, 'a>]) {
        let share = self.triangles_left / batch.len().max(1);
        let attempts = parallel::map(batch, |wanted| wanted.polygons(share));

        let mut all_painted = Vec::new();
        for (wanted, attempt) in batch.iter().zip(attempts) {
            let Some(mut evaluated) = self.admit(wanted, attempt) else {
                self.cut_short = Some(self.limit);
                self.made.push(Made {
                    mesh: None,
                    rig: None,
                    unevaluated: vec!["too-many-triangles".into()],
                });
                continue;
            };
            let has_faces = evaluated.polygons.face_count() > 0;
            self.made.push(Made {
                mesh: has_faces.then_some(self.meshes.len() + all_painted.len()),
                rig: evaluated
                    .binding
                    .as_ref()
                    .map(|binding| binding.rig.clone()),
                unevaluated: std::mem::take(&mut evaluated.unevaluated),
            });
            if has_faces {
                let paints = self.paints(wanted.shape, &evaluated.polygons);
                all_painted.push(Painted {
                    shape: wanted.shape,
                    layers: self.layers(wanted.shape, &paints),
                    paints,
                    evaluated,
                });
            }
        }
        let most_triangles = self.limit.amount();
        let meshes = parallel::map(all_painted, |painted| painted.into_mesh(most_triangles));
        self.meshes.extend(meshes);
    }

    /// Counts the triangles of all its instances, if they fit.
    fn admit(&mut self, wanted: &Wanted<'_, 'a>, attempt: Option<Evaluated>) -> Option<Evaluated> {
        let evaluated = match attempt {
            Some(evaluated) => evaluated,
            // Each failure may cost as much as a whole scene, so there is only one.
            None if self.cut_short.is_some() => return None,
            None => wanted.polygons(self.triangles_left)?,
        };
        let triangles = evaluated.polygons.triangle_count();
        let shown = triangles.saturating_mul(wanted.instances);
        self.triangles_left = self.triangles_left.checked_sub(shown)?;
        Some(evaluated)
    }

    fn layers(
        &mut self,
        shape: &Shape<'a>,
        paints: &HashMap<(u16, u64), Paint>,
    ) -> BTreeMap<u16, Layers> {
        let mut layers = BTreeMap::new();
        for &(slot, _) in paints.keys() {
            if let Some(material) = material_in_slot(shape.object, shape.mesh, slot.into()) {
                layers.insert(slot, self.materials.layers_of(material));
            }
        }
        layers
    }

    fn paints(&mut self, shape: &Shape<'a>, polygons: &Polygons) -> HashMap<(u16, u64), Paint> {
        let mut paints = HashMap::default();
        // Where the lists are empty, all faces are like the first.
        let differing = polygons.face_slots.len().max(polygons.face_images.len());
        let mut last = None;
        for face in 0..differing.max(1) {
            let slot = item(&polygons.face_slots, face);
            let image = item(&polygons.face_images, face);
            if last.replace((slot, image)) == Some((slot, image)) {
                continue;
            }
            let address = item(&polygons.face_image_addresses, image.into());
            paints.entry((slot, address)).or_insert_with(|| {
                let material = material_in_slot(shape.object, shape.mesh, slot.into());
                let paint = self.materials.paint(material, shape.mesh.at(address));
                Paint {
                    material: paint.material,
                    has_colors: paint.uses_vertex_colors,
                }
            });
        }
        paints
    }
}

impl Wanted<'_, '_> {
    /// Nothing if its modifiers would make more than `most_triangles` for all its instances.
    fn polygons(&self, most_triangles: usize) -> Option<Evaluated> {
        let each = most_triangles / self.instances.max(1);
        self.shape.polygons(each).ok()
    }
}

impl Painted<'_, '_> {
    fn into_mesh(mut self, most_triangles: usize) -> Mesh {
        const PLAIN: Paint = Paint {
            material: None,
            has_colors: false,
        };
        layering::apply(
            self.shape,
            &self.layers,
            &mut self.evaluated.polygons,
            most_triangles,
        );
        let binding = self.evaluated.binding.as_ref();
        let influences = binding.map(|binding| binding.influences.as_slice());
        let paint = |slot, image| self.paints.get(&(slot, image)).copied().unwrap_or(PLAIN);
        let polygons = &self.evaluated.polygons;
        let posed = binding.and_then(|binding| binding.posed.as_ref());
        triangles::mesh(
            &self.shape.mesh.name(),
            polygons,
            influences.unwrap_or_default(),
            posed,
            paint,
        )
    }
}
