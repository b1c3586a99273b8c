//! Which objects a scene or an instanced collection shows.

use b3dump_core::{Budget, LimitExceeded, Limits};
use foldhash::{HashMap, HashSet};

use super::ids::{Id, IdKey};
use crate::data::Instance;

/// `Object.restrictflag`: disabled in viewports.
const OBJECT_DISABLED: i64 = 1;
/// `Collection.flag`: disabled in viewports.
const COLLECTION_DISABLED: i64 = 1;
/// `LayerCollection.flag`: its own objects are not in the view layer. Its children may be.
const LAYER_EXCLUDED: i64 = 1 << 4;
/// `LayerCollection.flag`: its eye is shut.
const LAYER_HIDDEN: i64 = 1 << 7;
/// `Base.flag`: its eye is shut.
const BASE_HIDDEN: i64 = 1 << 8;
/// The 20 layers of Blender up to 2.79. Higher bits are local views.
const OLD_LAYERS: i64 = (1 << 20) - 1;

/// An object that is in a scene or a collection, and is not disabled.
#[derive(Clone, Copy)]
pub(super) struct Member<'a> {
    pub(super) object: Id<'a>,
    /// One whose eye is shut is not, but it can still be instanced on its parent.
    pub(super) is_visible: bool,
}

/// Gathers objects, each once. One visible way to an object is enough.
#[derive(Default)]
struct Members<'a> {
    found: Vec<Member<'a>>,
    positions: HashMap<IdKey, usize>,
}

/// A collection that is still to be looked into.
struct Visit<'a> {
    collection: Id<'a>,
    /// What the view layer says of it. One that a library gained since has nothing.
    layer: Option<Instance<'a>>,
    is_excluded: bool,
    is_hidden: bool,
}

/// The objects of a scene, in the view layer at that address or else in its first.
pub(super) fn of_scene<'a>(
    scene: Id<'a>,
    view_layer: u64,
    work: &mut Budget,
) -> Result<Vec<Member<'a>>, LimitExceeded> {
    let Some(master) = scene.follow(scene.data, "master_collection") else {
        return Ok(on_old_layers(scene));
    };
    let chosen = scene.data.scope.resolve(view_layer);
    let view_layer = chosen
        .and_then(|block| block.instance())
        .filter(|chosen| chosen.layout().name() == "ViewLayer")
        .or_else(|| scene.data.list("view_layers").next());

    let root = view_layer.and_then(|layer| layer.list("layer_collections").next());
    let mut members = Members::default();
    members.add_tree(scene, master, root, work)?;
    for base in view_layer
        .iter()
        .flat_map(|layer| layer.list("object_bases"))
    {
        if base.has_bits("flag", BASE_HIDDEN)
            && let Some(object) = scene.follow_object(base, "object")
        {
            members.hide(object);
        }
    }
    Ok(members.found)
}

/// The objects of a collection that is instanced, on which the view layer has no say.
pub(super) fn of_collection<'a>(
    collection: Id<'a>,
    work: &mut Budget,
) -> Result<Vec<Member<'a>>, LimitExceeded> {
    let mut members = Members::default();
    members.add_tree(collection, collection, None, work)?;
    Ok(members.found)
}

fn on_old_layers(scene: Id<'_>) -> Vec<Member<'_>> {
    let shown = scene.data.int("lay").unwrap_or(0) & OLD_LAYERS;
    let mut members = Members::default();
    for base in scene.data.list("base") {
        if base.has_bits("lay", shown)
            && let Some(object) = scene.follow_object(base, "object")
        {
            members.add(object, true);
        }
    }
    members.found
}

impl<'a> Members<'a> {
    fn add(&mut self, object: Id<'a>, is_visible: bool) {
        if object.data.has_bits("restrictflag", OBJECT_DISABLED) {
            return;
        }
        let next = self.found.len();
        let position = *self.positions.entry(object.key()).or_insert(next);
        match self.found.get_mut(position) {
            Some(known) => known.is_visible |= is_visible,
            None => self.found.push(Member { object, is_visible }),
        }
    }

    fn hide(&mut self, object: Id<'a>) {
        if let Some(position) = self.positions.get(&object.key())
            && let Some(member) = self.found.get_mut(*position)
        {
            member.is_visible = false;
        }
    }

    /// Adds what is in `collection` and below it. `layer` is among the data of `scene`.
    fn add_tree(
        &mut self,
        scene: Id<'a>,
        collection: Id<'a>,
        layer: Option<Instance<'a>>,
        work: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        let mut pending = vec![Visit {
            collection,
            layer,
            is_excluded: false,
            is_hidden: false,
        }];
        // A collection may have many parents, and in a damaged file be its own.
        let mut seen = HashSet::default();
        while let Some(visit) = pending.pop() {
            let layer = visit.layer.map(|layer| layer.span().offset);
            let state = (
                visit.collection.key(),
                layer,
                visit.is_excluded,
                visit.is_hidden,
            );
            let is_disabled = visit.collection.data.has_bits("flag", COLLECTION_DISABLED);
            if is_disabled || !seen.insert(state) {
                continue;
            }
            if !visit.is_excluded {
                self.add_objects(&visit, work)?;
            }
            pending.extend(children(scene, &visit, work)?.into_iter().rev());
        }
        Ok(())
    }

    fn add_objects(&mut self, visit: &Visit<'a>, work: &mut Budget) -> Result<(), LimitExceeded> {
        let collection = visit.collection;
        // A group, as collections were called up to 2.79, shows only some layers.
        let old_layers = collection
            .data
            .int("layer")
            .filter(|_| collection.is("Group"));
        for item in collection.data.list("gobject") {
            work.spend(Limits::WORK_PER_NODE)?;
            if let Some(object) = collection.follow_object(item, "ob")
                && old_layers.is_none_or(|layers| object.data.has_bits("lay", layers))
            {
                self.add(object, !visit.is_hidden);
            }
        }
        Ok(())
    }
}

fn children<'a>(
    scene: Id<'a>,
    parent: &Visit<'a>,
    work: &mut Budget,
) -> Result<Vec<Visit<'a>>, LimitExceeded> {
    let mut layers = HashMap::default();
    for layer in parent
        .layer
        .iter()
        .flat_map(|layer| layer.list("layer_collections"))
    {
        work.spend(Limits::WORK_PER_NODE)?;
        if let Some(collection) = scene.follow(layer, "collection") {
            layers.insert(collection.key(), layer);
        }
    }

    let mut visits = Vec::new();
    for child in parent.collection.data.list("children") {
        work.spend(Limits::WORK_PER_NODE)?;
        let Some(collection) = parent.collection.follow(child, "collection") else {
            continue;
        };
        let layer = layers.get(&collection.key()).copied();
        let has = |bits| layer.map(|layer| layer.has_bits("flag", bits));
        visits.push(Visit {
            collection,
            layer,
            is_excluded: has(LAYER_EXCLUDED).unwrap_or(parent.is_excluded),
            is_hidden: parent.is_hidden || has(LAYER_HIDDEN) == Some(true),
        });
    }
    Ok(visits)
}
