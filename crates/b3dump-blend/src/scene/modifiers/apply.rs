//! Taking a mesh through its modifiers.
//!
//! Blender blends the shape keys first, and its modifiers decide by what they then see: what to
//! merge, where to cut. So the vertices are moved to where they are shown, the keys' offsets go
//! along as data, and the move is taken back at the end.

use glam::Vec3;

use super::array::Ends;
use super::budget::Budget;
use super::stack::{Pose, SharedCap, Stack, Step};
use crate::scene::armature::{Armature, Binding};
use crate::scene::polygons::{CustomNormals, Polygons, ShapeKey};
use crate::scene::subdivision::{TooMany, subdivide};

/// A mesh after its modifiers.
pub(in crate::scene) struct Evaluated {
    pub(in crate::scene) polygons: Polygons,
    /// If an armature stayed a skin.
    pub(in crate::scene) binding: Option<Binding>,
    /// What was left out, such as `modifier:bevel`.
    pub(in crate::scene) unevaluated: Vec<String>,
}

/// One object's mesh on its way, and those of its caps.
struct Run {
    budget: Budget,
    unevaluated: Vec<String>,
}

impl Stack {
    /// Fails before it makes a mesh of more than `most_triangles`.
    pub(in crate::scene) fn apply(
        &self,
        mut mesh: Polygons,
        most_triangles: usize,
    ) -> Result<Evaluated, TooMany> {
        let mut run = Run {
            budget: Budget::new(most_triangles),
            unevaluated: self.unevaluated.clone(),
        };
        let mut binding = None;
        if !self.steps.is_empty() {
            let values = show_shape_keys(&mut mesh);
            match self.skin() {
                Some(skin) => (mesh, binding) = run.with_skin(skin, mesh)?,
                None => mesh = run.all(&self.steps, mesh)?,
            }
            restore_shape_keys(&mut mesh, &values);
        }
        if zero_what_overflowed(&mut mesh) {
            run.unevaluated.push("modifier:overflow".into());
        }
        run.unevaluated.sort();
        run.unevaluated.dedup();
        Ok(Evaluated {
            polygons: mesh,
            binding,
            unevaluated: run.unevaluated,
        })
    }

    /// The last armature, if it can be moved to the end.
    fn skin(&self) -> Option<Skin<'_>> {
        let place = self
            .steps
            .iter()
            .rposition(|step| matches!(step, Step::Armature(_)))?;
        let (before, [Step::Armature(Pose(armature)), after @ ..]) = self.steps.split_at(place)
        else {
            return None;
        };
        let is_blended = armature.is_multi() && matches!(before.last(), Some(Step::Armature(_)));
        let may_move = !armature.is_posed() || after.iter().all(Step::follows_a_pose);
        (may_move && !is_blended).then_some(Skin {
            before,
            armature,
            after,
        })
    }
}

/// An armature that is left for the end, and the steps round it.
#[derive(Clone, Copy)]
struct Skin<'s> {
    before: &'s [Step],
    armature: &'s Armature,
    after: &'s [Step],
}

impl Run {
    fn all(&mut self, steps: &[Step], mut mesh: Polygons) -> Result<Polygons, TooMany> {
        // The positions before a row of armatures that are blended with each other.
        let mut unposed: Option<Vec<Vec3>> = None;
        for (place, step) in steps.iter().enumerate() {
            self.budget.spend_on_pass(&mesh)?;
            let earlier = unposed.take();
            if matches!(step, Step::Armature(_))
                && let Some(Step::Armature(Pose(next))) = steps.get(place + 1)
                && next.is_multi()
            {
                unposed = Some(earlier.clone().unwrap_or_else(|| mesh.positions.clone()));
            }
            mesh = self.one(step, mesh, earlier.as_deref())?;
        }
        Ok(mesh)
    }

    fn one(
        &mut self,
        step: &Step,
        mut mesh: Polygons,
        unposed: Option<&[Vec3]>,
    ) -> Result<Polygons, TooMany> {
        match step {
            Step::Armature(Pose(armature)) => self.deform(armature, &mut mesh, unposed),
            Step::Array(array, [start, end]) => {
                let ends = Ends {
                    start: self.cap(start.as_ref())?,
                    end: self.cap(end.as_ref())?,
                };
                mesh = array.apply(&mesh, ends, &mut self.budget)?;
            }
            Step::EdgeSplit(split) => mesh = split.apply(mesh),
            Step::Mask(mask) => mesh = mask.apply(mesh),
            Step::Mirror(mirror) => mesh = mirror.apply(mesh, &self.budget)?,
            Step::SmoothByAngle(smoothing) => smoothing.apply(&mut mesh),
            Step::Solidify(solidify) => {
                if !solidify.is_exact_on(&mesh) {
                    self.unevaluated.push("modifier:solidify:complex".into());
                }
                mesh = solidify.apply(&mesh, &self.budget)?;
            }
            Step::Subdivision(settings) => {
                mesh = subdivide(&mesh, settings, self.budget.most_triangles())?
            }
            Step::Triangulate(triangulate) => mesh = triangulate.apply(mesh),
            Step::UvProject(project, map) if *map == mesh.uv_map => project.apply(&mut mesh),
            Step::UvWarp(warp, map) if *map == mesh.uv_map => warp.apply(&mut mesh),
            Step::UvProject(..) | Step::UvWarp(..) => {}
            Step::WeightedNormal(weighted) => weighted.apply(&mut mesh),
            Step::Weld(weld) => mesh = weld.apply(mesh, &mut self.budget)?,
        }
        Ok(mesh)
    }

    /// The mesh at rest and its skin, or else the posed mesh.
    fn with_skin(
        &mut self,
        skin: Skin<'_>,
        mesh: Polygons,
    ) -> Result<(Polygons, Option<Binding>), TooMany> {
        let mut mesh = self.all(skin.before, mesh)?;
        if !skin.armature.is_posed() {
            mesh = self.all(skin.after, mesh)?;
            let binding = skin.armature.bind(&mesh);
            return Ok((mesh, binding));
        }
        if let Some(mut binding) = skin.armature.bind(&mesh) {
            let posed = skin.armature.posed_positions(&mesh);
            if skin.after.is_empty() {
                binding.show(&mesh, posed);
                return Ok((mesh, Some(binding)));
            }
            if let Some((rest, binding)) = self.carry(skin.after, mesh.clone(), binding, posed)? {
                return Ok((rest, Some(binding)));
            }
        }
        self.deform(skin.armature, &mut mesh, None);
        Ok((self.all(skin.after, mesh)?, None))
    }

    /// Takes the `posed` mesh through the later steps, and finds one at rest that a skin takes there.
    fn carry(
        &mut self,
        steps: &[Step],
        mut mesh: Polygons,
        mut binding: Binding,
        posed: Vec<Vec3>,
    ) -> Result<Option<(Polygons, Binding)>, TooMany> {
        let is_shaded_anew = steps.iter().any(|it| matches!(it, Step::WeightedNormal(_)));
        let has_rest_normals =
            !is_shaded_anew && matches!(mesh.custom_normals, CustomNormals::Plain(_));
        // The rest positions go along as one more key, which is copied and blended with its vertices.
        let offsets = std::mem::replace(&mut mesh.positions, posed);
        mesh.shape_keys.push(ShapeKey {
            name: String::new(),
            value: 0.0,
            offsets,
        });
        binding.lend_joints(&mut mesh);
        mesh = self.all(steps, mesh)?;
        let Some(rest) = mesh.shape_keys.pop() else {
            return Ok(None);
        };
        let posed = std::mem::replace(&mut mesh.positions, rest.offsets);
        let Some(binding) = binding.fit(&mut mesh, posed) else {
            return Ok(None);
        };
        if !has_rest_normals {
            binding.unpose_normals(&mut mesh);
        }
        Ok(Some((mesh, binding)))
    }

    fn deform(&mut self, armature: &Armature, mesh: &mut Polygons, unposed: Option<&[Vec3]>) {
        let left_out = armature.deform(mesh, unposed);
        self.unevaluated.extend(left_out.map(String::from));
    }

    fn cap(&mut self, cap: Option<&SharedCap>) -> Result<Polygons, TooMany> {
        let Some(SharedCap(cap)) = cap else {
            return Ok(Polygons::default());
        };
        self.budget.spend_on_pass(&cap.mesh)?;
        for feature in &cap.stack.unevaluated {
            if !self.unevaluated.contains(feature) {
                self.unevaluated.push(feature.clone());
            }
        }
        self.all(&cap.stack.steps, cap.mesh.clone())
    }
}

/// Moves the vertices by the keys, and sets those to zero. Gives the values that they had.
fn show_shape_keys(mesh: &mut Polygons) -> Vec<f32> {
    let mut values = Vec::new();
    for key in &mut mesh.shape_keys {
        shift(&mut mesh.positions, key, key.value);
        values.push(std::mem::take(&mut key.value));
    }
    values
}

fn restore_shape_keys(mesh: &mut Polygons, values: &[f32]) {
    for (key, &value) in mesh.shape_keys.iter_mut().zip(values) {
        shift(&mut mesh.positions, key, -value);
        key.value = value;
    }
}

fn shift(positions: &mut [Vec3], key: &ShapeKey, value: f32) {
    if value == 0.0 {
        return;
    }
    for (position, offset) in positions.iter_mut().zip(&key.offsets) {
        *position += value * offset;
    }
}

/// An array that doubles in size with each copy soon outgrows a float. Gives whether anything did.
fn zero_what_overflowed(mesh: &mut Polygons) -> bool {
    let mut overflowed = false;
    let offsets = mesh.shape_keys.iter_mut().flat_map(|key| &mut key.offsets);
    for vector in mesh.positions.iter_mut().chain(offsets) {
        if !vector.is_finite() {
            *vector = Vec3::ZERO;
            overflowed = true;
        }
    }
    for uv in mesh.uvs.iter_mut().filter(|uv| !uv.is_finite()) {
        *uv = glam::Vec2::ZERO;
        overflowed = true;
    }
    overflowed
}
