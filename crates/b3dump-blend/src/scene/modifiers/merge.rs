//! Joins vertices, and mends the edges and faces that were on them.

use foldhash::{HashMap, HashSet};

use super::lists::List;
use super::mixing::{evenly, mix_corner, mix_vertex};
use super::rebuild::{Corner, Rebuild, corners_of};
use crate::scene::polygons::Polygons;

/// Where joined vertices end up.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    AtTarget,
    AtMean,
}

/// `targets` has the vertex that each is joined to, which is itself for one that stays.
///
/// Edges that shrink to a point go, as do faces with fewer than three corners left. Of edges or
/// faces that now coincide, the first stays. A face that is pinched falls into its loops.
pub(super) fn merge(mesh: Polygons, targets: &[u32], place: Place) -> Polygons {
    let mut joined: HashMap<u32, Vec<u32>> = HashMap::default();
    for (vertex, &target) in (0..).zip(targets) {
        if vertex != target {
            joined
                .entry(target)
                .or_insert_with(|| vec![target])
                .push(vertex);
        }
    }
    if joined.is_empty() {
        return mesh;
    }

    let mut rebuild = Rebuild::new(&mesh);
    let mut numbers = vec![0; targets.len()];
    for (vertex, &target) in (0..).zip(targets) {
        if vertex == target {
            numbers.set(vertex, rebuild.add_vertex(vertex));
        }
    }
    let new_vertex = |vertex: u32| numbers.at(targets.at(vertex));
    let mut is_joined = vec![false; targets.len()];
    for &target in joined.keys() {
        is_joined.set(new_vertex(target), true);
    }
    for (edge, ends) in (0..).zip(&mesh.edges) {
        let [from, to] = ends.map(new_vertex);
        if from != to {
            rebuild.add_edge(edge, [from, to]);
        }
    }

    let mut outlines = HashSet::default();
    let mut mixed_corners = Vec::new();
    let mut corners = Vec::new();
    for (face, range) in (0..).zip(mesh.faces()) {
        corners.clear();
        for mut corner in corners_of(&mesh, range) {
            corner.vertex = new_vertex(corner.vertex);
            corners.push(corner);
        }
        if !corners.iter().any(|corner| is_joined.at(corner.vertex)) {
            rebuild.add_face(face, &corners);
            continue;
        }
        for piece in loops_of(&corners) {
            let kept: Vec<Corner> = piece.iter().map(|run| run.corner).collect();
            if !outlines.insert(outline_of(&kept)) {
                continue;
            }
            let start = rebuild.add_face(face, &kept);
            let numbered = (start..).zip(piece);
            mixed_corners.extend(numbered.filter(|(_, run)| !run.others.is_empty()));
        }
    }

    let mut merged = rebuild.finish();
    for (corner, mut run) in mixed_corners {
        run.others.push(run.corner.source);
        mix_corner(&mut merged, corner, &mesh, &evenly(&run.others));
    }
    if place == Place::AtMean {
        for (&target, vertices) in &joined {
            mix_vertex(&mut merged, new_vertex(target), &mesh, &evenly(vertices));
        }
    }
    merged
}

/// Corners in a row that are now on one vertex.
#[derive(Clone)]
struct Run {
    corner: Corner,
    /// The sources of the rest.
    others: Vec<u32>,
}

/// The faces that are left of one. Each time that the way round it comes back to a vertex, the
/// stretch since is a loop of its own.
fn loops_of(corners: &[Corner]) -> Vec<Vec<Run>> {
    let mut loops = Vec::new();
    let mut path: Vec<Run> = Vec::new();
    let mut place_on_path: HashMap<u32, usize> = HashMap::default();
    for run in runs_of(corners) {
        if let Some(&place) = place_on_path.get(&run.corner.vertex) {
            let closed = path.split_off(place);
            for left in &closed {
                place_on_path.remove(&left.corner.vertex);
            }
            loops.push(closed);
        }
        place_on_path.insert(run.corner.vertex, path.len());
        path.push(run);
    }
    loops.push(path);
    loops.retain(|piece| piece.len() >= 3);
    loops
}

fn runs_of(corners: &[Corner]) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::with_capacity(corners.len());
    for &corner in corners {
        match runs.last_mut() {
            Some(run) if run.corner.vertex == corner.vertex => run.others.push(corner.source),
            _ => runs.push(Run {
                corner,
                others: Vec::new(),
            }),
        }
    }
    // A run may go over the end of the face.
    if let [first, .., last] = runs.as_mut_slice()
        && first.corner.vertex == last.corner.vertex
    {
        first.others.push(last.corner.source);
        first.others.append(&mut last.others);
        runs.pop();
    }
    runs
}

/// The same for faces that have the same edges, whichever way they run.
fn outline_of(corners: &[Corner]) -> Vec<[u32; 2]> {
    let mut sides = Vec::with_capacity(corners.len());
    for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        sides.push([from.vertex.min(to.vertex), from.vertex.max(to.vertex)]);
    }
    sides.sort_unstable();
    sides
}
