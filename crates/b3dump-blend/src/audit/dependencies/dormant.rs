//! Structs that are switched off, so that Blender doesn't read their files for now.

use foldhash::HashSet;

use crate::data::{Instance, Memory, Scope};

/// In `bNode.flag`.
const NODE_MUTED: i64 = 1 << 9;
/// In `bNodeLink.flag`.
const NODE_LINK_MUTED: i64 = 1 << 4;
/// The bits of `ModifierData.mode` for the viewport and for renders.
const MODIFIER_SHOWN: i64 = 0b11;
/// In `Sequence.flag`.
const SEQ_MUTE: i64 = 1 << 3;
/// In `CacheFileLayer.flag`.
const CACHEFILE_LAYER_HIDDEN: i64 = 1;

pub(super) fn is_muted_node(node: Instance<'_>) -> bool {
    node.has_bits("flag", NODE_MUTED)
}

pub(super) fn is_muted_link(link: Instance<'_>) -> bool {
    link.has_bits("flag", NODE_LINK_MUTED)
}

/// Whether it is a modifier that is off both in the viewport and in renders.
pub(super) fn is_disabled_modifier(modifier: Instance<'_>) -> bool {
    let mode = modifier.int("modifier.mode");
    mode.is_some_and(|mode| mode & MODIFIER_SHOWN == 0)
}

/// The addresses of the nodes that pass something on to another.
pub(super) fn connected_nodes(scope: Scope<'_>) -> HashSet<u64> {
    let mut nodes = HashSet::default();
    for (_, link) in scope.instances_of("bNodeLink") {
        if !is_muted_link(link) {
            nodes.insert(link.address("fromnode"));
        }
    }
    nodes
}

/// The addresses of the blocks of an ID that are switched off.
pub(crate) fn dormant_blocks(scope: Scope<'_>, memory: &mut Memory) -> HashSet<u64> {
    let mut dormant = HashSet::default();
    let connected = connected_nodes(scope);
    for located in scope.blocks().skip(1) {
        let Some(instance) = located.instance() else {
            continue;
        };
        let address = located.block.address;
        let is_off = match instance.layout().name() {
            "bNode" => is_muted_node(instance) || !connected.contains(&address),
            "Sequence" => instance.has_bits("flag", SEQ_MUTE),
            "CacheFileLayer" => instance.has_bits("flag", CACHEFILE_LAYER_HIDDEN),
            _ => is_disabled_modifier(instance),
        };
        if is_off {
            // A node keeps its path in its storage, and a fluid modifier in its domain.
            let settings = ["storage", "domain"].map(|field| instance.address(field));
            dormant.insert(address);
            dormant.extend(settings);
        }

        // A simulation may keep several caches, and plays one of them.
        let played = instance.address("point_cache") | instance.address("pointcache");
        for cache in scope.list(instance.address("ptcaches.first")) {
            memory.add(1);
            if memory.is_over_limit() {
                return dormant;
            }
            if is_off || (played != 0 && cache.block.address != played) {
                dormant.insert(cache.block.address);
            }
        }
    }
    dormant
}
