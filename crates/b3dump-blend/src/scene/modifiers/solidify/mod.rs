//! The Solidify modifier: a second surface behind the first, and a rim between their borders.

mod distances;

use b3dump_core::Arrange;
use glam::Vec3;

use super::budget::{Budget, size_of};
use super::lists::List;
use super::rebuild::{Corner, NO_SOURCE, Rebuild, corners_of};
use super::topology::{Side, Users, edge_users};
use super::{fields, groups};
use crate::data::Instance;
use crate::scene::normals::face_normals;
use crate::scene::polygons::{CustomNormals, Polygons, Weight};
use crate::scene::subdivision::TooMany;

pub(super) const RIM: i64 = 1 << 0;
pub(super) const EVEN: i64 = 1 << 1;
const HIGH_QUALITY_NORMALS: i64 = 1 << 2;
const INVERT_GROUP: i64 = 1 << 3;
/// Before there were material offsets, this gave the rim the next slot.
const RIM_MATERIAL: i64 = 1 << 4;
const FLIP: i64 = 1 << 5;
const ONLY_RIM: i64 = 1 << 6;
const ANGLE_CLAMP: i64 = 1 << 7;
const COMPLEX_MODE: i64 = 1;
/// Normals that are nearer than this are taken to be of one plane.
const FLAT: f32 = 1e-3;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Solidify {
    pub(super) flags: i64,
    pub(super) thickness: f32,
    /// From -1, all behind the faces, to 1, all in front.
    pub(super) offset: f32,
    pub(super) clamp: f32,
    pub(super) group: String,
    /// The share of the thickness at a weight of zero.
    pub(super) least_share: f32,
    pub(super) shell_group: String,
    pub(super) rim_group: String,
    pub(super) inner_crease: f32,
    pub(super) outer_crease: f32,
    pub(super) rim_crease: f32,
    pub(super) shell_slot_offset: i16,
    pub(super) rim_slot_offset: i16,
    pub(super) last_slot: u16,
    /// In complex mode, the length below which edges collapse.
    pub(super) complex_merge_distance: Option<f32>,
}

/// An edge with a face on one side only.
struct Border {
    edge: u32,
    side: Side,
}

impl Solidify {
    pub(super) fn read(object: Instance<'_>, modifier: Instance<'_>) -> Self {
        let old_rim_offset = i64::from(modifier.has_bits("flag", RIM_MATERIAL));
        let slots = object.int("totcol").unwrap_or(0);
        let is_complex = modifier.int("mode") == Some(COMPLEX_MODE);
        Self {
            flags: modifier.int("flag").unwrap_or(0),
            thickness: fields::number(modifier, "offset"),
            offset: fields::number(modifier, "offset_fac"),
            clamp: fields::number(modifier, "offset_clamp"),
            group: fields::name(modifier, "defgrp_name"),
            least_share: fields::number(modifier, "offset_fac_vg"),
            shell_group: fields::name(modifier, "shell_defgrp_name"),
            rim_group: fields::name(modifier, "rim_defgrp_name"),
            inner_crease: fields::number(modifier, "crease_inner"),
            outer_crease: fields::number(modifier, "crease_outer"),
            rim_crease: fields::number(modifier, "crease_rim"),
            shell_slot_offset: modifier.int("mat_ofs").unwrap_or(0) as i16,
            rim_slot_offset: modifier.int("mat_ofs_rim").unwrap_or(old_rim_offset) as i16,
            last_slot: u16::try_from(slots.saturating_sub(1)).unwrap_or(0),
            complex_merge_distance: is_complex.then(|| fields::number(modifier, "merge_tolerance")),
        }
    }

    fn has(&self, flag: i64) -> bool {
        self.flags & flag != 0
    }

    fn has_shell(&self) -> bool {
        !(self.has(RIM) && self.has(ONLY_RIM))
    }

    /// Whether [`Self::apply`] gives what Blender does. It knows only the simple mode, which the
    /// complex one equals on plain flat sheets.
    pub(super) fn is_exact_on(&self, mesh: &Polygons) -> bool {
        let Some(merge_distance) = self.complex_merge_distance else {
            return true;
        };
        if self.clamp != 0.0 || !self.group.is_empty() || !self.has_shell() || self.has(FLIP) {
            return false;
        }
        let normals = face_normals(mesh);
        let mut borders_at = vec![0_u32; mesh.positions.len()];
        for (&[from, to], users) in mesh.edges.iter().zip(edge_users(mesh)) {
            let is_plain = match users {
                Users::None => true,
                Users::One(_) => {
                    for vertex in [from, to] {
                        let count = borders_at.at(vertex) + 1;
                        borders_at.set(vertex, count);
                    }
                    true
                }
                Users::Two(a, b) => normals.at(a.face).distance(normals.at(b.face)) < FLAT,
                Users::Many => false,
            };
            if !is_plain
                || mesh.positions.at(from).distance(mesh.positions.at(to)) <= merge_distance
            {
                return false;
            }
        }
        borders_at.iter().all(|&count| count <= 2)
    }

    pub(super) fn apply(&self, mesh: &Polygons, budget: &Budget) -> Result<Polygons, TooMany> {
        let users = edge_users(mesh);
        let mut borders = Vec::new();
        for (edge, users) in (0..).zip(&users) {
            if let Users::One(side) = *users
                && self.has(RIM)
            {
                borders.push(Border { edge, side });
            }
        }
        let surfaces = if self.has_shell() { 2 } else { 1 };
        budget.allow(
            size_of(mesh)
                .saturating_mul(surfaces)
                .saturating_add(2 * borders.len()),
        )?;

        let mut is_on_rim = vec![false; mesh.positions.len()];
        for vertex in borders.iter().flat_map(|border| border.side.vertices(mesh)) {
            is_on_rim.set(vertex, true);
        }
        let mut rebuild = Rebuild::with_wires(mesh);
        let mut twins = Vec::with_capacity(is_on_rim.len());
        for (vertex, &is_on_rim) in (0..).zip(&is_on_rim) {
            twins.push((is_on_rim || self.has_shell()).then(|| rebuild.add_vertex(vertex)));
        }
        let twin_of = |vertex: u32| twins.at(vertex).unwrap_or(vertex);
        self.add_surfaces(&mut rebuild, mesh, twin_of);
        let creases = self.add_rim(&mut rebuild, mesh, &borders, twin_of);

        let mut solid = rebuild.finish();
        let moves = distances::moves(self, mesh, &users);
        for (vertex, moves) in (0..).zip(moves) {
            let position = mesh.positions.at(vertex);
            solid.positions.set(twin_of(vertex), position + moves.back);
            solid.positions.set(vertex, position + moves.front);
        }
        for (edge, more) in creases {
            solid.edge_creases.resize(solid.edges.len(), 0.0);
            let crease = solid.edge_creases.at(edge) + more;
            solid.edge_creases.set(edge, crease.clamp(0.0, 1.0));
        }
        let rim = (0..).zip(is_on_rim).filter(|&(_, is_on_rim)| is_on_rim);
        let rim_vertices = rim.flat_map(|(vertex, _)| [vertex, twin_of(vertex)]);
        fill_group(&mut solid, &self.rim_group, rim_vertices);
        fill_group(
            &mut solid,
            &self.shell_group,
            twins.iter().flatten().copied(),
        );
        self.offset_slots(&mut solid, mesh.face_count(), borders.len());
        turn_custom_normals(&mut solid, mesh.face_count(), borders.len());
        Ok(solid)
    }

    fn add_surfaces(
        &self,
        rebuild: &mut Rebuild<'_>,
        mesh: &Polygons,
        twin_of: impl Fn(u32) -> u32,
    ) {
        let mut corners = Vec::new();
        for (face, range) in (0..).zip(mesh.faces()) {
            corners.clear();
            corners.extend(corners_of(mesh, range));
            rebuild.add_face(face, &corners);
        }
        if !self.has_shell() {
            return;
        }
        for (edge, ends) in (0..).zip(&mesh.edges) {
            rebuild.add_edge(edge, ends.map(&twin_of));
        }
        for (face, range) in (0..).zip(mesh.faces()) {
            corners.clear();
            for mut corner in corners_of(mesh, range) {
                corner.vertex = twin_of(corner.vertex);
                corners.push(corner);
            }
            // The first corner stays first, so that both surfaces have the same diagonals.
            corners.reverse();
            corners.rotate_right(1);
            rebuild.add_face(face, &corners);
        }
    }

    /// Gives the edges whose creases grow, and by how much.
    fn add_rim(
        &self,
        rebuild: &mut Rebuild<'_>,
        mesh: &Polygons,
        borders: &[Border],
        twin_of: impl Fn(u32) -> u32,
    ) -> Vec<(u32, f32)> {
        let mut creases = Vec::new();
        for &Border { edge, side } in borders {
            let ends = side.vertices(mesh);
            creases.push((rebuild.add_edge(edge, ends), self.outer_crease));
            creases.push((
                rebuild.add_edge(edge, ends.map(&twin_of)),
                self.inner_crease,
            ));
            for vertex in ends {
                let across = rebuild.add_edge(NO_SOURCE, [vertex, twin_of(vertex)]);
                creases.push((across, self.rim_crease));
            }
            let [from, to] = side.corners.map(|source| Corner {
                source,
                vertex: mesh.corner_vertices.at(source),
            });
            let behind = |corner: Corner| Corner {
                vertex: twin_of(corner.vertex),
                ..corner
            };
            rebuild.add_face(side.face, &[to, from, behind(from), behind(to)]);
        }
        creases.retain(|&(_, more)| more != 0.0);
        creases.arrange_by_key(|&(edge, _)| edge);
        creases.dedup_by_key(|&mut (edge, _)| edge);
        creases
    }

    fn offset_slots(&self, solid: &mut Polygons, front_faces: usize, rim_faces: usize) {
        let count = solid.face_count();
        for face in front_faces..count {
            let is_rim = face >= count - rim_faces;
            let offset = if is_rim {
                self.rim_slot_offset
            } else {
                self.shell_slot_offset
            };
            if offset != 0 && self.last_slot != 0 {
                solid.face_slots.resize(count, 0);
                let slot = solid
                    .face_slots
                    .at(face as u32)
                    .saturating_add_signed(offset);
                solid.face_slots.set(face as u32, slot.min(self.last_slot));
            }
        }
    }
}

/// Gives vertices the full weight in a group, if there is one of that name.
fn fill_group(mesh: &mut Polygons, name: &str, vertices: impl Iterator<Item = u32>) {
    let Some(group) = groups::number_of(mesh, name) else {
        return;
    };
    mesh.vertex_weights.resize(mesh.positions.len(), Vec::new());
    for vertex in vertices {
        if let Some(weights) = mesh.vertex_weights.get_mut(vertex as usize) {
            weights.retain(|weight| weight.group != group);
            weights.push(Weight { group, weight: 1.0 });
        }
    }
}

/// Plain normals don't turn with their faces, as encoded ones do.
fn turn_custom_normals(solid: &mut Polygons, front_faces: usize, rim_faces: usize) {
    let CustomNormals::Plain(copied) = &solid.custom_normals else {
        return;
    };
    let mut normals: Vec<Vec3> = copied.clone();
    let first_of_rim = solid.face_count() - rim_faces;
    let faces = solid.faces().zip(face_normals(solid)).enumerate();
    for (face, (corners, face_normal)) in faces.skip(front_faces) {
        for normal in normals.get_mut(corners).unwrap_or_default() {
            *normal = if face < first_of_rim {
                -*normal
            } else {
                face_normal
            };
        }
    }
    solid.custom_normals = CustomNormals::Plain(normals);
}
