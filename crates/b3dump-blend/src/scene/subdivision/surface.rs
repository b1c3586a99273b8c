//! Taking a whole mesh through the levels.

use glam::{Vec2, Vec3};

use super::cage::Cage;
use super::limit::Limit;
use super::linear;
use super::lists::{Value, at};
use super::settings::{KeptUvs, Settings};
use super::sharpness::cage_of;
use super::size::{self, TooMany};
use super::smooth::Step;
use super::uvs::Islands;
use crate::scene::normals::corner_normals;
use crate::scene::polygons::{CustomNormals, Polygons};

/// The subdivided mesh, unless it would have more than `most_triangles`.
pub(in crate::scene) fn subdivide(
    mesh: &Polygons,
    settings: &Settings,
    most_triangles: usize,
) -> Result<Polygons, TooMany> {
    if settings.levels == 0 || mesh.edges.is_empty() {
        return Ok(mesh.clone());
    }
    let _room = size::check(mesh, settings.levels, most_triangles)?;
    let (cage, joins) = cage_of(mesh, settings);
    let mut result = mesh.clone();

    let mut smoothed_uvs = None;
    if !mesh.uvs.is_empty() && settings.kept_uvs != KeptUvs::All {
        result.uvs = Vec::new();
        let islands = Islands::new(&cage, &joins, &mesh.uvs, settings.kept_uvs);
        smoothed_uvs = Some(smooth_uvs(islands, settings));
    }
    result.custom_normals = match mesh.custom_normals {
        CustomNormals::None => CustomNormals::None,
        _ if settings.keeps_custom_normals => CustomNormals::Plain(corner_normals(mesh)),
        _ => CustomNormals::None,
    };

    // The rules are linear, so a shape key's offsets can go through them as positions do.
    let mut shapes = vec![std::mem::take(&mut result.positions)];
    for key in &mut result.shape_keys {
        shapes.push(std::mem::take(&mut key.offsets));
    }
    let last = smooth(cage, &mut shapes, settings, |cage| {
        split_data(cage, &mut result)
    });
    // Sums of huge numbers can overflow.
    for point in shapes.iter_mut().flatten().filter(|it| !it.is_finite()) {
        *point = Vec3::ZERO;
    }
    let mut shapes = shapes.into_iter();
    result.positions = shapes.next().unwrap_or_default();
    for (key, offsets) in result.shape_keys.iter_mut().zip(shapes) {
        key.offsets = offsets;
    }

    result.edges = last.edges;
    result.face_starts = last.face_starts;
    result.corner_vertices = last.corner_vertices;
    result.corner_edges = last.corner_edges;
    if let Some(uvs) = smoothed_uvs {
        result.uvs = uvs;
    }
    for uv in result.uvs.iter_mut().filter(|it| !it.is_finite()) {
        *uv = Vec2::ZERO;
    }
    if let CustomNormals::Plain(normals) = &mut result.custom_normals {
        for normal in normals {
            *normal = normal.normalize_or(Vec3::Z);
        }
    }
    Ok(result)
}

/// Takes lists of values of the vertices through all the levels, and returns the last level.
/// `before_split` is shown each of the others.
fn smooth<T: Value>(
    mut cage: Cage,
    lists: &mut [Vec<T>],
    settings: &Settings,
    mut before_split: impl FnMut(&Cage),
) -> Cage {
    for level in 1..=settings.levels {
        let step = Step::new(&cage);
        for values in lists.iter_mut().filter(|values| !values.is_empty()) {
            *values = step.apply(values);
        }
        before_split(&cage);
        cage = cage.split();
        if settings.quality == Some(level) {
            cage.settle();
        }
    }
    if let Some(quality) = settings.quality {
        let limit = Limit::new(&cage, quality.saturating_sub(settings.levels));
        for values in lists.iter_mut().filter(|values| !values.is_empty()) {
            *values = limit.apply(values);
        }
    }
    cage
}

/// The UV of each corner of the last level.
fn smooth_uvs(islands: Islands, settings: &Settings) -> Vec<Vec2> {
    let mut lists = [islands.uvs];
    let last = smooth(islands.cage, &mut lists, settings, |_| {});
    let [uvs] = lists;
    let vertices = last.corner_vertices.iter();
    vertices.map(|&vertex| at(&uvs, vertex)).collect()
}

/// Takes what is not smoothed one level on.
fn split_data(cage: &Cage, mesh: &mut Polygons) {
    linear::add_weights(cage, &mut mesh.vertex_weights);
    mesh.vertex_creases = linear::of_vertices(cage, &mesh.vertex_creases);
    mesh.edge_creases = linear::of_edges(cage, &mesh.edge_creases);
    mesh.sharp_edges = linear::of_edges(cage, &mesh.sharp_edges);
    mesh.face_slots = linear::of_faces(cage, &mesh.face_slots);
    mesh.sharp_faces = linear::of_faces(cage, &mesh.sharp_faces);
    mesh.face_images = linear::of_faces(cage, &mesh.face_images);
    mesh.uvs = linear::of_corners(cage, &mesh.uvs);
    mesh.colors = linear::of_corners(cage, &mesh.colors);
    if let CustomNormals::Plain(normals) = &mut mesh.custom_normals {
        *normals = linear::of_corners(cage, normals);
    }
}
