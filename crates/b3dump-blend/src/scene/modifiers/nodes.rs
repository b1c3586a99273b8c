//! Geometry nodes that leave the faces as they are, of which Smooth by Angle is the usual one.
//!
//! A group is told by what it does and not by its name, which is translated and can be changed:
//! the geometry must go from its input to its output through nodes that only set the shading.

use foldhash::HashMap;

use super::shading::SmoothByAngle;
use crate::data::Instance;
use crate::scene::ids::Id;

/// The group in Blender's own library. A link to it leads into wherever Blender was installed.
const BUNDLED_NAME: &str = "Smooth by Angle";
/// The angle's socket in that group, and in the one that Blender gives to meshes from before 4.1.
const ANGLE_SOCKETS: [&str; 2] = ["Input_1", "Socket_2"];
const IGNORE_SHARPNESS_SOCKET: &str = "Socket_1";
const DEFAULT_ANGLE: f32 = 30.0_f32.to_radians();

const NODE_IS_ACTIVE_OUTPUT: i64 = 1 << 6;
const LINK_IS_MUTED: i64 = 1 << 4;
/// A group with more nodes or links is surely for something else.
const MOST_ITEMS: usize = 64;

// Values of `IDProperty.type`.
const PROPERTY_FLOAT: i64 = 2;
const PROPERTY_GROUP: i64 = 6;
const PROPERTY_DOUBLE: i64 = 8;

/// What a Geometry Nodes modifier does.
pub(super) enum Effect {
    Nothing,
    Smooths(SmoothByAngle),
    Unknown,
}

pub(super) fn effect<'a>(object: Id<'a>, modifier: Instance<'a>) -> Effect {
    if !modifier.has_pointer("node_group") {
        return Effect::Nothing;
    }
    // Following the link would report Blender's library as missing.
    if let Some(target) = modifier.follow("node_group")
        && target.layout().name() == "ID"
        && target.name().is_some_and(|name| name == BUNDLED_NAME)
    {
        return Effect::Smooths(smoothing(modifier));
    }
    let Some(group) = object.follow(modifier, "node_group") else {
        return Effect::Unknown;
    };
    let nodes: Vec<_> = group.data.list("nodes").take(MOST_ITEMS + 1).collect();
    let Some(shading_nodes) = shading_nodes_passed(group.data, &nodes) else {
        return Effect::Unknown;
    };
    let measures_angles = nodes
        .iter()
        .any(|&node| is(node, "GeometryNodeInputMeshEdgeAngle"));
    if shading_nodes > 0 && measures_angles {
        Effect::Smooths(smoothing(modifier))
    } else {
        Effect::Nothing
    }
}

fn is(node: Instance<'_>, kind: &str) -> bool {
    node.short_text("idname").is_some_and(|name| name == kind)
}

/// How often the geometry's shading is set on its way. None if anything else happens to it.
fn shading_nodes_passed(group: Instance<'_>, nodes: &[Instance<'_>]) -> Option<usize> {
    let links: Vec<_> = group.list("links").take(MOST_ITEMS + 1).collect();
    if nodes.len() > MOST_ITEMS || links.len() > MOST_ITEMS {
        return None;
    }
    let mut link_into = HashMap::default();
    for link in links {
        if !link.has_bits("flag", LINK_IS_MUTED) {
            link_into.insert(link.address("tosock"), link);
        }
    }
    let outputs = nodes.iter().filter(|&&node| is(node, "NodeGroupOutput"));
    let mut node = *outputs.max_by_key(|node| node.has_bits("flag", NODE_IS_ACTIVE_OUTPUT))?;
    let mut passed = 0;
    for _ in nodes {
        let link = link_into.get(&node.address("inputs.first"))?;
        node = link.follow("fromnode")?;
        if is(node, "NodeGroupInput") {
            let is_own_geometry = link.address("fromsock") == node.address("outputs.first");
            return is_own_geometry.then_some(passed);
        } else if is(node, "GeometryNodeSetShadeSmooth") {
            passed += 1;
        } else if !is(node, "NodeReroute") {
            return None;
        }
    }
    None
}

fn smoothing(modifier: Instance<'_>) -> SmoothByAngle {
    let angle = ANGLE_SOCKETS
        .iter()
        .find_map(|socket| float_of(input(modifier, socket)?));
    let ignores = input(modifier, IGNORE_SHARPNESS_SOCKET);
    SmoothByAngle {
        angle: angle.unwrap_or(DEFAULT_ANGLE),
        ignores_marks: ignores.is_some_and(|property| property.is_on("data.val")),
    }
}

/// The property that holds the value given to a socket.
fn input<'a>(modifier: Instance<'a>, socket: &str) -> Option<Instance<'a>> {
    if let Some(properties) = modifier.follow("settings.properties")
        && let Some(property) = member(properties, socket)
    {
        return Some(property);
    }
    // Newer files have a group for each socket.
    let inputs = member(modifier.follow("modifier.system_properties")?, "inputs")?;
    member(member(inputs, socket)?, "value")
}

fn member<'a>(group: Instance<'a>, name: &str) -> Option<Instance<'a>> {
    if group.int("type") != Some(PROPERTY_GROUP) {
        return None;
    }
    let mut members = group.list("data.group").take(MOST_ITEMS);
    members.find(|member| member.short_text("name").is_some_and(|own| own == name))
}

/// A property keeps the bits of a number in its integers.
fn float_of(property: Instance<'_>) -> Option<f32> {
    let low = property.int("data.val")? as u32;
    let high = property.int("data.val2")? as u32;
    let number = match property.int("type")? {
        PROPERTY_FLOAT => f32::from_bits(low),
        PROPERTY_DOUBLE => f64::from_bits(u64::from(high) << 32 | u64::from(low)) as f32,
        _ => return None,
    };
    number.is_finite().then_some(number)
}
