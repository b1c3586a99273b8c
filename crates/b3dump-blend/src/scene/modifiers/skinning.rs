//! Leaving an armature out of the stack, so that it can be a skin.

use glam::Vec3;

use super::run::Run;
use super::stack::{Pose, Stack, Step};
use crate::scene::armature::{Armature, Binding};
use crate::scene::polygons::{CustomNormals, Polygons, ShapeKey};
use crate::scene::subdivision::TooMany;

/// An armature that is left for the end, and the steps round it.
#[derive(Clone, Copy)]
pub(super) struct Skin<'s> {
    before: &'s [Step],
    armature: &'s Armature,
    after: &'s [Step],
}

impl Stack {
    /// The last armature, if it can be moved to the end.
    pub(super) fn skin(&self) -> Option<Skin<'_>> {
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

impl Run {
    /// The mesh at rest and its skin, or else the posed mesh.
    pub(super) fn with_skin(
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
}
