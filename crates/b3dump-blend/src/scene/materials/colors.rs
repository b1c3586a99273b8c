//! The colours that nodes give.
//!
//! Constants, images, the mesh's colours, and products of these come out exactly. A node that
//! adjusts a colour counts as if it did not, and one that makes a pattern gives nothing.

use b3dump_core::Arrange;
use glam::Vec3;

use super::images::of_node;
use super::kinds::{
    ATTRIBUTE, COLOR_ATTRIBUTE, COLOR_RAMP, IMAGE, INTERNAL_EXTENDED_MATERIAL, INTERNAL_GEOMETRY,
    INTERNAL_MATERIAL, INTERNAL_TEXTURE, MIX, MIX_RGB, RGB, VALUE,
};
use super::look::{Color, LayerName, unit};
use super::nodes::{Node, Socket, Source, Walk};
use super::numbers::{EVEN_SHARE, Number, number};
use super::{mapping, slots};

// How colours are mixed.
const MA_RAMP_BLEND: i64 = 0;
const MA_RAMP_ADD: i64 = 1;
const MA_RAMP_MULT: i64 = 2;

pub(super) fn color<'a>(walk: &mut Walk<'_, 'a>, input: Socket<'a>) -> Option<Color<'a>> {
    let output = match walk.source(input)? {
        Source::Set(socket) => return socket.value().map(Color::plain),
        Source::Output(output) => output,
    };
    let node = output.node;
    match node.kind() {
        VALUE | RGB => output.value().map(Color::plain),
        IMAGE => of_node(walk, node).map(Color::of_image),
        COLOR_ATTRIBUTE => of_vertices(output, "storage.layer_name"),
        ATTRIBUTE => of_vertices(output, "storage.name"),
        INTERNAL_GEOMETRY => of_vertices(output, "storage.colname"),
        MIX_RGB => mix(walk, node, node.data.int("custom1")?),
        MIX if output.is_color() => mix(walk, node, node.data.int("storage.blend_type")?),
        INTERNAL_TEXTURE => {
            let mapping = mapping::of_node(walk, node);
            slots::image_of_texture(node.id()?, mapping).map(Color::of_image)
        }
        INTERNAL_MATERIAL | INTERNAL_EXTENDED_MATERIAL => {
            let linked = upstream(walk, node).filter(|color| !color.is_plain());
            linked.or_else(|| Some(slots::look(node.id()?).color))
        }
        COLOR_RAMP => upstream(walk, node).or_else(|| mean_of_ramp(node)),
        _ => upstream(walk, node),
    }
}

fn of_vertices<'a>(output: Socket<'a>, name_field: &'static str) -> Option<Color<'a>> {
    output.is_color().then_some(Color {
        attribute: Some(LayerName::new(output.node.data, name_field)),
        ..Color::OF_VERTICES
    })
}

fn mix<'a>(walk: &mut Walk<'_, 'a>, node: Node<'a>, mode: i64) -> Option<Color<'a>> {
    let [factor, under, over] = *walk.inputs(node).first_chunk()?;
    let share = number(walk, factor).and_then(Number::constant);
    let share = share.map_or(EVEN_SHARE, unit);
    let under = color(walk, under);
    let over = color(walk, over);
    let (Some(under), Some(over)) = (under, over) else {
        return under.or(over);
    };
    Some(match mode {
        MA_RAMP_BLEND => under.mixed(over, share),
        MA_RAMP_MULT => under.times(Color::WHITE.mixed(over, share)),
        MA_RAMP_ADD if under.is_plain() && over.is_plain() => {
            Color::plain(under.factor + over.factor * share)
        }
        _ if under.is_plain() && !over.is_plain() && share > 0.0 => over,
        _ => under,
    })
}

/// What goes into a node that is not worked out: an image if there is one, or else a colour.
fn upstream<'a>(walk: &mut Walk<'_, 'a>, node: Node<'a>) -> Option<Color<'a>> {
    let mut inputs = walk.inputs(node);
    // A number is more often a mask than the picture, and a vector only tells a place.
    inputs.retain(|input| input.is_color() || input.is_number());
    inputs.arrange_by_key(|input| input.is_number());
    let mut first = None;
    for input in inputs {
        match color(walk, input) {
            Some(found) if found.texture.is_some() => return Some(found),
            Some(found) if input.is_color() => first = first.or(Some(found)),
            _ => {}
        }
    }
    first
}

fn mean_of_ramp(node: Node<'_>) -> Option<Color<'_>> {
    /// A ramp has room for no more.
    const MOST_STOPS: usize = 32;
    let count = usize::try_from(node.data.int("storage.tot")?).ok()?;
    let mut sum = Vec3::ZERO;
    for stop in node.data.array("storage.data").take(count.min(MOST_STOPS)) {
        sum += Vec3::from(["r", "g", "b"].map(|name| stop.float(name).unwrap_or(0.0) as f32));
    }
    (count > 0).then(|| Color::plain(sum / count as f32))
}
