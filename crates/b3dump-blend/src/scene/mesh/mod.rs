//! Reading a `Mesh` ID of any era into [`Polygons`].
//!
//! [`topology`] keeps the elements that can be used. The other files then fetch the data of those
//! from [`layers`].

mod colors;
mod edges;
mod faults;
mod keys;
mod layers;
mod shading;
mod spline;
mod surface;
#[cfg(test)]
mod tests;
mod topology;
mod values;
mod weights;

use self::faults::Faults;
use self::layers::Layers;
use self::topology::Kept;
use super::ids::Id;
use super::polygons::Polygons;
use crate::data::{Geometry, Instance};

/// In `Object.shapeflag`: show the active shape key alone.
const OB_SHAPE_LOCK: i64 = 1;

/// How many overrides of overrides are followed.
const MOST_OVERRIDES: usize = 16;

/// What an object has to say about how its mesh is read. Equal requests give equal polygons.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Request {
    /// Whether to read the vertex groups, which is slow.
    pub(super) weights: bool,
    /// The UV map or colour attribute to read instead of the one that renders, if it is there.
    pub(super) layer: Option<String>,
    /// The shape key that is shown alone.
    pinned_key: Option<usize>,
    /// Up to 2.93, the names of a mesh's vertex groups belong to the object.
    group_names: Vec<String>,
}

/// A mesh, as far as it could be read.
#[derive(Debug, Default)]
pub(super) struct Read {
    pub(super) polygons: Polygons,
    /// What was left out, as features for a scene's `unevaluated`.
    pub(super) unevaluated: Vec<&'static str>,
}

/// One mesh that is being read.
struct Reader<'a> {
    mesh: Instance<'a>,
    version: u32,
    layers: Layers<'a>,
    kept: Kept,
    faults: Faults,
}

impl Request {
    pub(super) fn new(object: Instance<'_>, weights: bool) -> Self {
        // `shapenr` counts from 1.
        let active_key = object.int("shapenr").unwrap_or(0) - 1;
        let active_key = usize::try_from(active_key).unwrap_or(0);
        let is_pinned = object.has_bits("shapeflag", OB_SHAPE_LOCK);
        Self {
            weights,
            layer: None,
            pinned_key: is_pinned.then_some(active_key),
            group_names: weights::names(object, "defbase"),
        }
    }
}

pub(super) fn read(mesh: Id<'_>, request: &Request) -> Read {
    let Some(source) = geometry_source(mesh) else {
        return Read::nothing(faults::MISSING_LIBRARY);
    };
    let Some(geometry) = geometry(source.data) else {
        return Read::nothing(faults::DAMAGED_MESH);
    };
    let faults = Faults::default();
    let version = source.version();
    let (mut polygons, kept) = topology::read(source.data, &geometry, version, &faults);
    let reader = Reader {
        mesh: source.data,
        version,
        layers: Layers::new(source.data),
        kept,
        faults,
    };
    reader.read_shading(&mut polygons);
    reader.read_surface(&mut polygons, request.layer.as_deref());
    reader.read_colors(&mut polygons, request.layer.as_deref());

    let keys = keys::Keys::new(mesh, source);
    if request.weights || keys.as_ref().is_some_and(keys::Keys::use_groups) {
        reader.read_weights(&mut polygons, &request.group_names);
    }
    if let Some(keys) = keys {
        keys.apply(&mut polygons, request.pinned_key, &reader.faults);
    }
    Read {
        polygons,
        unevaluated: reader.faults.into_features(),
    }
}

impl Read {
    fn nothing(feature: &'static str) -> Self {
        Self {
            polygons: Polygons::default(),
            unevaluated: vec![feature],
        }
    }
}

/// The mesh that holds the arrays. One that overrides a linked mesh is saved without any.
fn geometry_source(mut mesh: Id<'_>) -> Option<Id<'_>> {
    const REFERENCE: &str = "id.override_library.reference";
    for _ in 0..MOST_OVERRIDES {
        if mesh.data.is_on("totvert") || !mesh.data.has_pointer(REFERENCE) {
            return Some(mesh);
        }
        mesh = mesh.follow(mesh.data, REFERENCE)?;
    }
    None
}

fn geometry(mesh: Instance<'_>) -> Option<Geometry<'_>> {
    let fields = mesh.scope.file?.mesh_fields()?;
    Geometry::read(mesh.scope.head()?, fields)
}
