//! The nodes of a scene: its objects, and below each instancer what that instances.

use std::rc::Rc;

use b3dump_core::scene::{Node, Transform};
use b3dump_core::{Axes, Budget, LimitExceeded, Limits, memory};
use foldhash::HashMap;
use glam::{Mat4, Vec3};

use super::hierarchy::{Hierarchy, within};
use super::ids::{Id, IdKey};
use super::instancing::{self, Instancing, Spot};
use super::objects::Objects;
use super::placement::{parent_of, vector};
use super::visibility::{self, Member};

/// About what is kept of the object of a node.
const BYTES_PER_NODE: usize = 512;
/// Instances within instances. Blender shows none that are deeper.
const MOST_NESTED: usize = 7;

/// A node that shows a shape.
pub(super) struct Showing<'a> {
    pub(super) node: usize,
    pub(super) shape: usize,
    pub(super) object: Id<'a>,
    /// What it was placed with, unless it is an instance on a mesh.
    pub(super) among: Option<Copied<'a>>,
}

/// One copy of a hierarchy among the nodes.
#[derive(Clone)]
pub(super) struct Copied<'a> {
    hierarchy: Rc<Hierarchy<'a>>,
    first_node: usize,
}

/// What an object instances on its mesh, and where.
struct Copies<'a> {
    spots: Vec<Spot>,
    descendants: Vec<Id<'a>>,
}

pub(super) struct Nodes<'a> {
    pub(super) nodes: Vec<Node>,
    pub(super) showings: Vec<Showing<'a>>,
    pub(super) objects: Objects<'a>,
    work: Budget,
    collections: HashMap<IdKey, Rc<Hierarchy<'a>>>,
    /// The instancers that the node which is being added is below.
    instancers: Vec<IdKey>,
}

type Outcome<T = ()> = Result<T, LimitExceeded>;

impl Copied<'_> {
    pub(super) fn node_of(&self, object: IdKey) -> Option<usize> {
        Some(self.first_node + self.hierarchy.position_of(object)?)
    }
}

impl<'a> Nodes<'a> {
    pub(super) fn new(objects: Objects<'a>, work: Budget) -> Self {
        Self {
            nodes: Vec::new(),
            showings: Vec::new(),
            objects,
            work,
            collections: HashMap::default(),
            instancers: Vec::new(),
        }
    }

    /// Adds the objects of the scene. Those that were added before a limit was met are kept.
    pub(super) fn add_scene(&mut self, members: Vec<Member<'a>>) -> Outcome {
        let hierarchy = Hierarchy::new(members, &mut self.objects.placements, &mut self.work)?;
        self.add_hierarchy(&Rc::new(hierarchy), None, Mat4::IDENTITY)
    }

    /// Its roots go below `instancer`, moved by `offset`.
    fn add_hierarchy(
        &mut self,
        hierarchy: &Rc<Hierarchy<'a>>,
        instancer: Option<usize>,
        offset: Mat4,
    ) -> Outcome {
        let copied = Copied {
            hierarchy: Rc::clone(hierarchy),
            first_node: self.nodes.len(),
        };
        let mut visible = Vec::new();
        for item in &hierarchy.items {
            let node = match item.parent {
                Some(parent) => {
                    let parent = Some(copied.first_node + parent);
                    self.add_node(item.object, parent, item.within_parent)?
                }
                None => self.add_node(item.object, instancer, offset * item.within_parent)?,
            };
            if !item.is_visible || self.instancers.last() == Some(&item.object.key()) {
                continue;
            }
            if instancer.is_none() || !instancing::is_instanced_by_parent(item.object) {
                self.show(item.object, node, Some(copied.clone()));
            }
            visible.push((item.object, node));
        }
        for (object, node) in visible {
            self.add_instances(object, node, hierarchy)?;
        }
        Ok(())
    }

    fn add_node(&mut self, object: Id<'a>, parent: Option<usize>, matrix: Mat4) -> Outcome<usize> {
        let position = self.nodes.len();
        if position >= Limits::SCENE_NODES {
            return Err(LimitExceeded::SCENE_NODES);
        }
        let name = object.name();
        self.work.spend(name.len())?;
        memory::reserve(&mut self.nodes, 1, "the nodes of a scene");
        memory::claim(name.len() + BYTES_PER_NODE, "the nodes of a scene");
        let mut transform = Transform::IDENTITY;
        if !matrix.is_finite() {
            self.objects.omit(object, "invalid-transform");
        } else if matrix != Mat4::IDENTITY {
            let turned = Axes::RightHandedZUp.turn_matrix(matrix.to_cols_array_2d());
            transform = Transform::Matrix(turned);
        }
        self.nodes.push(Node::new(name, parent, transform));
        Ok(position)
    }

    fn show(&mut self, object: Id<'a>, node: usize, among: Option<Copied<'a>>) {
        if let Some(shape) = self.objects.content_of(object).shape {
            let showing = Showing {
                node,
                shape,
                object,
                among,
            };
            memory::push(&mut self.showings, showing, "the nodes of a scene");
        }
    }

    /// Adds what `object` instances below its `node`. It is a member of `among`.
    fn add_instances(&mut self, object: Id<'a>, node: usize, among: &Hierarchy<'a>) -> Outcome {
        if self.instancers.len() >= MOST_NESTED || self.instancers.contains(&object.key()) {
            return Ok(());
        }
        self.instancers.push(object.key());
        let outcome = match self.objects.content_of(object).instancing {
            Instancing::Collection(collection) => self.add_collection(collection, node),
            Instancing::OnMesh => self.add_on_mesh(object, node, among),
            Instancing::None | Instancing::Other(_) => Ok(()),
        };
        self.instancers.pop();
        outcome
    }

    fn add_collection(&mut self, collection: Id<'a>, node: usize) -> Outcome {
        let hierarchy = match self.collections.get(&collection.key()) {
            Some(known) => Rc::clone(known),
            None => {
                let members = visibility::of_collection(collection, &mut self.work)?;
                let placements = &mut self.objects.placements;
                Rc::new(Hierarchy::new(members, placements, &mut self.work)?)
            }
        };
        self.collections
            .insert(collection.key(), Rc::clone(&hierarchy));
        let origin = vector(collection.data, "dupli_ofs").unwrap_or(Vec3::ZERO);
        self.add_hierarchy(&hierarchy, Some(node), Mat4::from_translation(-origin))
    }

    fn add_on_mesh(&mut self, instancer: Id<'a>, node: usize, among: &Hierarchy<'a>) -> Outcome {
        let copies = self.copies(instancer, among)?;
        let world = self.objects.placements.of(instancer).matrix;
        for child in copies.descendants {
            let child_world = self.objects.placements.of(child).matrix;
            for spot in &copies.spots {
                let Some(local) = within(world, spot.world(world, child, child_world)) else {
                    self.objects.omit(instancer, "invalid-transform");
                    return Ok(());
                };
                let copy = self.add_node(child, Some(node), local)?;
                self.show(child, copy, None);
                self.add_instances(child, copy, among)?;
            }
        }
        Ok(())
    }

    fn copies(&mut self, instancer: Id<'a>, among: &Hierarchy<'a>) -> Outcome<Copies<'a>> {
        let mut copies = Copies {
            spots: Vec::new(),
            descendants: Vec::new(),
        };
        for member in &among.members {
            let mut ancestor = parent_of(member.object);
            // The bound on the depth also ends a cycle of parents.
            for _ in 0..Limits::DEPTH {
                self.work.spend(Limits::WORK_PER_NODE)?;
                let Some(object) = ancestor else { break };
                if object.key() == instancer.key() {
                    copies.descendants.push(member.object);
                    break;
                }
                ancestor = parent_of(object);
            }
        }
        if !copies.descendants.is_empty() {
            copies.spots = self.spots(instancer)?;
        }
        Ok(copies)
    }

    fn spots(&mut self, instancer: Id<'a>) -> Outcome<Vec<Spot>> {
        let Some(shape) = self.objects.shape_of(instancer) else {
            return Ok(Vec::new());
        };
        self.work.spend(shape.work())?;
        let evaluated = shape.polygons(Limits::SCENE_NODES);
        let evaluated = evaluated.map_err(|_| LimitExceeded::SCENE_NODES)?;
        self.work.spend(evaluated.polygons.corner_vertices.len())?;
        for feature in &evaluated.unevaluated {
            self.objects.omit(instancer, feature);
        }
        if evaluated.binding.is_some() {
            self.objects.omit(instancer, "modifier:armature");
        }
        if instancing::turns_along_normals(instancer) {
            self.objects.omit(instancer, "instances:verts");
        }
        Ok(instancing::spots(instancer, &evaluated.polygons))
    }
}
