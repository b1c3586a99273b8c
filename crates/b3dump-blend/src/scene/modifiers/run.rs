//! Doing a stack's steps, one after another.

use glam::Vec3;

use super::array::Ends;
use super::budget::Budget;
use super::stack::{Pose, SharedCap, Step};
use crate::scene::armature::Armature;
use crate::scene::polygons::Polygons;
use crate::scene::subdivision::{TooMany, subdivide};

/// One object's mesh on its way, and those of its caps.
pub(super) struct Run {
    pub(super) budget: Budget,
    pub(super) unevaluated: Vec<String>,
}

impl Run {
    pub(super) fn all(&mut self, steps: &[Step], mut mesh: Polygons) -> Result<Polygons, TooMany> {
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

    pub(super) fn deform(
        &mut self,
        armature: &Armature,
        mesh: &mut Polygons,
        unposed: Option<&[Vec3]>,
    ) {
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
