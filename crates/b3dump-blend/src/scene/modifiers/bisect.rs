//! Cuts away what lies behind a plane.
//!
//! Edges that cross the plane get a vertex there. What is left of a face's outline is then some
//! arcs, each from the plane and back to it. The cut runs one way along the plane, so in that
//! direction the first arc to end leads on to the first arc to start, and so on. A concave face
//! may fall into several.

use std::ops::Range;

use b3dump_core::Arrange;
use glam::Vec3;

use super::lists::List;
use super::mixing::{Share, between, mix_corner, mix_vertex};
use super::rebuild::{Corner, Rebuild};
use super::topology::sides_of;
use crate::scene::normals::face_normals;
use crate::scene::polygons::Polygons;

#[derive(Clone, Copy)]
pub(super) struct Plane {
    pub(super) point: Vec3,
    /// Towards what is kept. Heights are measured by its length.
    pub(super) normal: Vec3,
}

/// A place on the outline of a face.
#[derive(Clone, Copy, Default)]
struct Stop {
    corner: Corner,
    height: f32,
    /// How far it is in the direction of the cut.
    along: f32,
    /// For a new corner, the two that it is between.
    shares: Option<[Share; 2]>,
}

/// A mesh whose edges are cut.
struct Cut<'m> {
    mesh: &'m Polygons,
    /// For each old vertex: above zero if it is kept, and zero if it is on the plane.
    heights: Vec<f32>,
    /// The new number of each old vertex that is kept.
    vertices: Vec<u32>,
    /// The new vertex on each old edge that crosses.
    crossings: Vec<Option<u32>>,
}

/// Vertices within `tolerance` of the plane are moved on to it.
pub(super) fn bisect(mesh: &Polygons, plane: Plane, tolerance: f32) -> Polygons {
    let mut rebuild = Rebuild::new(mesh);
    let mut cut = Cut {
        mesh,
        heights: Vec::new(),
        vertices: Vec::new(),
        crossings: vec![None; mesh.edges.len()],
    };
    let mut snapped = Vec::new();
    for (vertex, &position) in (0..).zip(&mesh.positions) {
        let height = (position - plane.point).dot(plane.normal);
        let is_on_plane = height.abs() < tolerance;
        let number = if is_on_plane || height >= 0.0 {
            rebuild.add_vertex(vertex)
        } else {
            0
        };
        if is_on_plane && height != 0.0 {
            snapped.push((
                number,
                position - plane.normal * height / plane.normal.length_squared(),
            ));
        }
        cut.vertices.push(number);
        cut.heights.push(if is_on_plane { 0.0 } else { height });
    }

    let mut mixed_vertices = Vec::new();
    for (edge, &[from, to]) in (0..).zip(&mesh.edges) {
        let is_kept = |vertex: u32| cut.heights.at(vertex) >= 0.0;
        if let Some(along) = cut.crossing(from, to) {
            let kept = if is_kept(from) { from } else { to };
            let middle = rebuild.add_vertex(kept);
            rebuild.add_edge(edge, [cut.vertices.at(kept), middle]);
            mixed_vertices.push((middle, between(from, to, along)));
            cut.crossings.set(edge, Some(middle));
        } else if is_kept(from) && is_kept(to) {
            rebuild.add_edge(edge, [from, to].map(|vertex| cut.vertices.at(vertex)));
        }
    }

    let mut mixed_corners = Vec::new();
    for ((face, range), normal) in (0..).zip(mesh.faces()).zip(face_normals(mesh)) {
        for piece in kept_pieces(cut.outline(range, plane.normal.cross(normal))) {
            let corners: Vec<Corner> = piece.iter().map(|stop| stop.corner).collect();
            for (corner, stop) in (rebuild.add_face(face, &corners)..).zip(piece) {
                mixed_corners.extend(stop.shares.map(|shares| (corner, shares)));
            }
        }
    }

    let mut half = rebuild.finish();
    for (vertex, position) in snapped {
        half.positions.set(vertex, position);
    }
    for (vertex, shares) in mixed_vertices {
        mix_vertex(&mut half, vertex, mesh, &shares);
    }
    for (corner, shares) in mixed_corners {
        mix_corner(&mut half, corner, mesh, &shares);
    }
    half
}

impl Cut<'_> {
    /// How far along the way between two vertices the plane is, if they are on either side.
    fn crossing(&self, from: u32, to: u32) -> Option<f32> {
        let start = self.heights.at(from);
        let end = self.heights.at(to);
        (start.min(end) < 0.0 && start.max(end) > 0.0).then(|| start / (start - end))
    }

    /// The corners of a face, with one more wherever it crosses.
    fn outline(&self, face: Range<usize>, direction: Vec3) -> Vec<Stop> {
        let mesh = self.mesh;
        let mut stops = Vec::new();
        for [source, next] in sides_of(face) {
            let from = mesh.corner_vertices.at(source);
            let to = mesh.corner_vertices.at(next);
            let position = mesh.positions.at(from);
            stops.push(Stop {
                corner: Corner {
                    source,
                    vertex: self.vertices.at(from),
                },
                height: self.heights.at(from),
                along: position.dot(direction),
                shares: None,
            });
            if let Some(share) = self.crossing(from, to)
                && let Some(vertex) = self.crossings.at(mesh.corner_edges.at(source))
            {
                stops.push(Stop {
                    corner: Corner { source, vertex },
                    height: 0.0,
                    along: position.lerp(mesh.positions.at(to), share).dot(direction),
                    shares: Some(between(source, next, share)),
                });
            }
        }
        stops
    }
}

fn kept_pieces(mut outline: Vec<Stop>) -> Vec<Vec<Stop>> {
    let Some(first_lost) = outline.iter().position(|stop| stop.height < 0.0) else {
        return vec![outline];
    };
    let opening = [outline.at(0), outline.at(1)];
    outline.rotate_left(first_lost);
    let arcs = arcs_of(&outline);
    let mut on_plane = outline;
    on_plane.retain(|stop| stop.height == 0.0);
    on_plane.arrange_by(|a, b| a.along.total_cmp(&b.along));

    let mut following = following_arcs(&arcs);
    let mut pieces = Vec::new();
    for first in 0..arcs.len() {
        let mut piece = Vec::new();
        let mut current = first;
        while let Some(next) = following.get_mut(current).and_then(Option::take)
            && let Some(arc @ [.., end]) = arcs.get(current).map(Vec::as_slice)
            && let Some([start, ..]) = arcs.get(next).map(Vec::as_slice)
        {
            piece.extend_from_slice(arc);
            // Corners that the cut passes through stay corners.
            let passed = on_plane.partition_point(|stop| stop.along <= end.along);
            let ahead = on_plane.get_mut(passed..).unwrap_or_default();
            for stop in ahead.iter_mut() {
                // Each is used once, even where a face crosses itself.
                if stop.along >= start.along || stop.height != 0.0 {
                    break;
                }
                piece.push(*stop);
                stop.height = -1.0;
            }
            current = next;
        }
        piece.dedup_by_key(|stop| stop.corner.vertex);
        if let [first, .., last] = piece.as_slice()
            && first.corner.vertex == last.corner.vertex
        {
            piece.pop();
        }
        if piece.len() >= 3 {
            let first = first_corner(&piece, opening);
            piece.rotate_left(first);
            pieces.push(piece);
        }
    }
    pieces
}

/// Where Blender starts a piece, which decides its diagonals. The piece runs from the cut and back
/// to it, and `opening` is how the whole face started.
fn first_corner(piece: &[Stop], opening: [Stop; 2]) -> usize {
    let [first, second] = opening.map(|stop| {
        let is_same = |own: &Stop| stop.height >= 0.0 && own.corner.vertex == stop.corner.vertex;
        piece.iter().position(is_same)
    });
    let last = piece.len() - 1;
    match (first, second) {
        (Some(place), _) if place == last => last - 1,
        (Some(place), _) => place,
        (None, Some(0)) => 0,
        (None, _) => last,
    }
}

/// The stretches above the plane, each with its two ends on it. The outline starts below it.
fn arcs_of(outline: &[Stop]) -> Vec<Vec<Stop>> {
    let mut arcs = Vec::new();
    let mut arc = Vec::new();
    for &[before, stop] in outline.array_windows() {
        if stop.height > 0.0 && arc.is_empty() {
            arc.push(before);
        }
        if !arc.is_empty() {
            arc.push(stop);
        }
        if stop.height <= 0.0 && !arc.is_empty() {
            arcs.push(std::mem::take(&mut arc));
        }
    }
    arcs
}

/// For each arc, the one that the cut leads on to.
fn following_arcs(arcs: &[Vec<Stop>]) -> Vec<Option<usize>> {
    let in_order = |end: fn(&[Stop]) -> Option<&Stop>| {
        let mut places = Vec::new();
        for (number, arc) in arcs.iter().enumerate() {
            places.extend(end(arc).map(|stop| (stop.along, number)));
        }
        places.arrange_by(|a, b| a.0.total_cmp(&b.0));
        places.into_iter().map(|(_, number)| number)
    };
    let mut following = vec![None; arcs.len()];
    for (ending, starting) in in_order(<[Stop]>::last).zip(in_order(<[Stop]>::first)) {
        following.set(ending as u32, Some(starting));
    }
    following
}
