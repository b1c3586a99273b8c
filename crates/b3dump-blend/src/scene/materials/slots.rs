//! Materials up to 2.79, which had slots for textures and flags for the rest.

use b3dump_core::scene::{Alpha, Wrap};
use glam::Vec3;

use super::images::is_picture;
use super::look::{Color, Look, Mapping, Sampled, own_color, unit};
use super::mapping;
use crate::data::Instance;
use crate::scene::ids::Id;

const MOST_SLOTS: usize = 18;

// In `Material.mode`.
const MA_SHLESS: i64 = 1 << 2;
const MA_VERTEXCOL: i64 = 1 << 4;
const MA_ZTRANSP: i64 = 1 << 6;
const MA_VERTEXCOLP: i64 = 1 << 7;
const MA_TRANSP: i64 = 1 << 16;
const MA_RAYTRANSP: i64 = 1 << 17;
const MA_FACETEXTURE_ALPHA: i64 = 1 << 27;
/// From here on one flag turns transparency on, and the others only pick the method.
const FIRST_WITH_MA_TRANSP: u32 = 250;

// Values of `GameSettings.alpha_blend`.
const GEMAT_ADD: i64 = 1;
const GEMAT_ALPHA: i64 = 2;
const GEMAT_CLIP: i64 = 4;
const GEMAT_ALPHA_SORT: i64 = 8;
const GAME_CLIP_THRESHOLD: f32 = 0.5;

// In `MTex.mapto`.
const MAP_COL: i64 = 1;
const MAP_ALPHA: i64 = 1 << 7;
/// A value of `MTex.texco`.
const TEXCO_UV: i64 = 16;
/// A value of `MTex.blendtype`.
const MTEX_MUL: i64 = 1;

/// A value of `Tex.type`.
const TEX_IMAGE: i64 = 8;
// Values of `Tex.extend`.
const TEX_EXTEND: i64 = 1;
const TEX_CLIPCUBE: i64 = 4;
const TEX_CLIP: i64 = 2;
// In `Tex.flag`.
const TEX_REPEAT_XMIR: i64 = 1 << 7;
const TEX_REPEAT_YMIR: i64 = 1 << 8;

pub(super) fn look(material: Id<'_>) -> Look<'_> {
    let data = material.data;
    let mut color = Color::plain(own_color(material));
    if data.has_bits("mode", MA_VERTEXCOLP) {
        color = Color::OF_VERTICES;
    }
    color.uses_vertex_colors |= data.has_bits("mode", MA_VERTEXCOL);

    let slots = slots_in_use(material);
    let mut pictures = slots.iter().filter(|slot| slot.has_bits("mapto", MAP_COL));
    let picture = pictures.find_map(|slot| Some((slot, image_in_slot(material, *slot)?)));
    if let Some((slot, sampled)) = picture {
        color.texture = Some(sampled);
        if slot.int("blendtype") != Some(MTEX_MUL) {
            color.factor = Vec3::ONE;
        }
    }

    let mut look = Look::opaque(color);
    look.is_unlit = data.has_bits("mode", MA_SHLESS);
    look.takes_face_image = picture.is_none();
    // Artists set the opacity to 0 where a texture gives it.
    let is_opacity_mapped = data.has_bits("mode", MA_FACETEXTURE_ALPHA)
        || slots.iter().any(|slot| slot.has_bits("mapto", MAP_ALPHA));
    if is_transparent(material) {
        if !is_opacity_mapped {
            look.opacity = unit(data.float("alpha").unwrap_or(1.0) as f32);
        }
        if is_opacity_mapped || look.opacity < 1.0 {
            look.alpha = Alpha::Blend;
        }
    }
    match data.int("game.alpha_blend") {
        Some(GEMAT_ADD) => look.alpha = Alpha::Add,
        Some(GEMAT_ALPHA | GEMAT_ALPHA_SORT) => look.alpha = Alpha::Blend,
        Some(GEMAT_CLIP) => look.alpha = Alpha::Cutout(GAME_CLIP_THRESHOLD),
        _ => {}
    }
    look
}

fn is_transparent(material: Id<'_>) -> bool {
    if material.version() >= FIRST_WITH_MA_TRANSP {
        material.data.has_bits("mode", MA_TRANSP)
    } else {
        material.data.has_bits("mode", MA_ZTRANSP | MA_RAYTRANSP)
    }
}

/// The slots that have a texture and are not turned off.
fn slots_in_use(material: Id<'_>) -> Vec<Instance<'_>> {
    let data = material.data;
    let scope = data.scope;
    let mut slots = Vec::new();
    if data.layout().field("mtex").is_none() {
        return slots;
    }
    let stored = scope.slice(data.span_of("mtex"));
    let pointers = stored.chunks_exact(scope.header.pointer_size);
    for (index, pointer) in pointers.take(MOST_SLOTS).enumerate() {
        if !data.has_bits("septex", 1 << index)
            && let Some(block) = scope.resolve(scope.header.endian.unsigned(pointer))
            && let Some(slot) = block.instance()
            && slot.has_pointer("tex")
        {
            slots.push(slot);
        }
    }
    slots
}

/// The image of a slot, if it is laid on by the UV map. Others are reflections and the like.
fn image_in_slot<'a>(material: Id<'a>, slot: Instance<'a>) -> Option<Sampled<'a>> {
    if slot.int("texco")? != TEXCO_UV {
        return None;
    }
    let texture = material.follow(slot, "tex")?;
    image_of_texture(texture, mapping::of_slot(slot, texture.data))
}

/// The image that a `Tex` shows, if it is of that type.
pub(super) fn image_of_texture<'a>(texture: Id<'a>, mapping: Mapping<'a>) -> Option<Sampled<'a>> {
    let data = texture.data;
    if data.int("type")? != TEX_IMAGE {
        return None;
    }
    let image = texture.follow(data, "ima").filter(|id| is_picture(*id))?;
    let wrap = [TEX_REPEAT_XMIR, TEX_REPEAT_YMIR].map(|mirrors| match data.int("extend") {
        Some(TEX_EXTEND | TEX_CLIP | TEX_CLIPCUBE) => Wrap::Clamp,
        _ if data.has_bits("flag", mirrors) => Wrap::Mirror,
        _ => Wrap::Repeat,
    });
    Some(Sampled {
        image,
        wrap,
        mapping,
    })
}
