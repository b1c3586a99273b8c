//! The different meshes that a scene shows. Objects share one if they make the same of one `Mesh`.

use b3dump_core::memory;
use foldhash::HashMap;

use super::ids::{Id, IdKey};
use super::materials::material_in_slot;
use super::mesh::{self, Request};
use super::modifiers::{Evaluated, Stack};
use super::polygons::Polygons;
use super::subdivision::TooMany;

/// How many earlier stacks on the same mesh a new one is compared with.
const MOST_COMPARED: usize = 32;
/// Bytes of a stored mesh whose reading counts as one step of work.
const BYTES_PER_STEP: usize = 8;

/// A mesh, with what an object does to it.
pub(super) struct Shape<'a> {
    /// The first object that shows it.
    pub(super) object: Id<'a>,
    pub(super) mesh: Id<'a>,
    request: Request,
    stack: Stack,
}

#[derive(Default)]
pub(super) struct Shapes<'a> {
    pub(super) all: Vec<Shape<'a>>,
    /// Those that differ only in their modifiers.
    alike: HashMap<Likeness, Vec<usize>>,
}

#[derive(PartialEq, Eq, Hash)]
struct Likeness {
    mesh: IdKey,
    request: Request,
    /// Empty if the object leaves them all to the mesh.
    materials: Vec<Option<IdKey>>,
}

impl<'a> Shape<'a> {
    pub(super) fn new(object: Id<'a>, mesh: Id<'a>, stack: Stack) -> Self {
        Self {
            object,
            mesh,
            request: Request::new(object.data, stack.needs_weights()),
            stack,
        }
    }

    pub(super) fn stored_length(&self) -> usize {
        self.mesh.data.scope.span().length
    }

    /// The steps of work that reading it counts as.
    pub(super) fn work(&self) -> usize {
        self.stored_length() / BYTES_PER_STEP
    }

    /// Reads the mesh and applies the modifiers, unless they would make too many triangles.
    pub(super) fn polygons(&self, most_triangles: usize) -> Result<Evaluated, TooMany> {
        // As polygons, a mesh is no larger than it is stored.
        let room = memory::room(self.stored_length(), "a mesh");
        let read = mesh::read(self.mesh, &self.request);
        drop(room);
        let mut evaluated = self.stack.apply(read.polygons, most_triangles)?;
        let faults = read.unevaluated.into_iter().map(String::from);
        evaluated.unevaluated.extend(faults);
        Ok(evaluated)
    }

    /// The same polygons with the UV map or the colour attribute called `name`, if there is one.
    pub(super) fn with_layer(&self, name: &str, most_triangles: usize) -> Option<Polygons> {
        let mut request = self.request.clone();
        request.layer = Some(name.into());
        let read = mesh::read(self.mesh, &request).polygons;
        if read.uv_map != name && read.color_attribute != name {
            return None;
        }
        Some(self.stack.apply(read, most_triangles).ok()?.polygons)
    }

    fn own_materials(&self) -> Vec<Option<IdKey>> {
        let object = self.object.data;
        let slots = match object.bytes("matbits") {
            Some(bits) => bits
                .iter()
                .rposition(|bit| *bit != 0)
                .map_or(0, |last| last + 1),
            None if object.is_on("colbits") => u16::BITS as usize,
            None => 0,
        };
        let material = |slot| material_in_slot(self.object, self.mesh, slot).map(Id::key);
        (0..slots.min(u16::MAX.into())).map(material).collect()
    }
}

impl<'a> Shapes<'a> {
    /// The position of `shape`, or of an earlier one that comes to the same.
    pub(super) fn add(&mut self, shape: Shape<'a>) -> usize {
        let likeness = Likeness {
            mesh: shape.mesh.key(),
            request: shape.request.clone(),
            materials: shape.own_materials(),
        };
        let alike = self.alike.entry(likeness).or_default();
        for &position in alike.iter().rev().take(MOST_COMPARED) {
            if self
                .all
                .get(position)
                .is_some_and(|known| known.stack == shape.stack)
            {
                return position;
            }
        }
        alike.push(self.all.len());
        self.all.push(shape);
        self.all.len() - 1
    }
}
