//! The materials and textures of a scene, each once.

use b3dump_core::Span;
use b3dump_core::scene::{Alpha, Material, Texture, Wrap};
use foldhash::HashMap;
use glam::{Affine2, Vec3};

use super::images::{Textures, is_picture};
use super::look::{Color, LayerName, Look, Mapping, Sampled, own_color, unit};
use super::nodes::{Trees, Walk};
use super::{shaders, slots};
use crate::data::Instance;
use crate::scene::ids::{Id, IdKey};

/// This Blender replaced texture slots and its first renderer with Eevee.
const FIRST_WITH_EEVEE: u32 = 280;
/// From here on the nodes alone tell what is transparent, and the render method only tells how.
const FIRST_WITHOUT_BLEND_METHOD: u32 = 402;
const FIRST_WITHOUT_USE_NODES: u32 = 500;

// Values of `Material.blend_method`.
const MA_BM_SOLID: i64 = 0;
const MA_BM_ADD: i64 = 1;
const MA_BM_CLIP: i64 = 3;
/// In `Material.blend_flag`.
const MA_BL_CULL_BACKFACE: i64 = 1 << 2;

/// How some faces are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::scene) struct Paint {
    /// One of the scene's materials.
    pub(in crate::scene) material: Option<usize>,
    /// Whether the mesh's colours show. If not, the faces must go without them.
    pub(in crate::scene) uses_vertex_colors: bool,
}

/// What a material asks of a mesh, other than the UVs and colours that are marked for rendering.
#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::scene) struct Layers {
    pub(in crate::scene) uv_map: Option<String>,
    /// From a UV to a place in the material's image.
    pub(in crate::scene) motion: Affine2,
    pub(in crate::scene) color_attribute: Option<String>,
}

/// Gathers what the faces of a scene use.
#[derive(Default)]
pub(in crate::scene) struct Materials<'a> {
    materials: Vec<Material>,
    textures: Textures,
    trees: Trees<'a>,
    looks: HashMap<IdKey, Look<'a>>,
    /// By material and face image.
    paints: HashMap<(Option<IdKey>, Option<IdKey>), Paint>,
}

impl<'a> Materials<'a> {
    /// How faces with `material` are drawn, if they name `face_image` as they could up to 2.79.
    pub(in crate::scene) fn paint(
        &mut self,
        material: Option<Id<'a>>,
        face_image: Option<Id<'a>>,
    ) -> Paint {
        let mut look = match material {
            Some(material) => self.look_of(material),
            None => Look {
                takes_face_image: true,
                ..Look::opaque(Color::OF_VERTICES)
            },
        };
        let face_image = face_image.filter(|image| look.takes_face_image && is_picture(*image));
        let key = (material.map(Id::key), face_image.map(Id::key));
        if let Some(paint) = self.paints.get(&key) {
            return *paint;
        }

        if let Some(image) = face_image {
            let wrap = [Wrap::Repeat; 2];
            look.color = Color {
                factor: Vec3::ONE,
                texture: Some(Sampled {
                    image,
                    wrap,
                    mapping: Mapping::PLAIN,
                }),
                ..look.color
            };
        }
        let named_after = material.or(face_image);
        let paint = Paint {
            material: named_after.map(|id| self.add(&id.name(), &look, material)),
            uses_vertex_colors: look.color.uses_vertex_colors,
        };
        self.paints.insert(key, paint);
        paint
    }

    pub(in crate::scene) fn layers_of(&mut self, material: Id<'a>) -> Layers {
        let color = self.look_of(material).color;
        let mapping = color.texture.map_or(Mapping::PLAIN, |it| it.mapping);
        Layers {
            uv_map: mapping.uv_map.and_then(LayerName::text),
            motion: mapping.motion,
            color_attribute: color.attribute.and_then(LayerName::text),
        }
    }

    /// The scene's materials and its textures.
    pub(in crate::scene) fn finish(self) -> (Vec<Material>, Vec<Texture>) {
        (self.materials, self.textures.finish())
    }

    fn look_of(&mut self, material: Id<'a>) -> Look<'a> {
        let known = self.looks.entry(material.key());
        *known.or_insert_with(|| read_look(material, &mut self.trees))
    }

    fn add(&mut self, name: &str, look: &Look<'a>, stored: Option<Id<'a>>) -> usize {
        let mut material = Material::new(name);
        let opacity = match look.alpha {
            Alpha::Opaque => 1.0,
            _ => look.opacity,
        };
        material.base_color = look.color.factor.extend(opacity).to_array().map(unit);
        material.alpha = look.alpha;
        material.is_unlit = look.is_unlit;
        material.is_two_sided = !stored.is_some_and(culls_back_faces);
        if let Some(sampled) = look.color.texture {
            material.texture = Some(self.textures.index_of(sampled));
            material.color_without_texture = stored.map(|stored| own_color(stored).into());
        }
        self.materials.push(material);
        self.materials.len() - 1
    }
}

/// The material of the faces of `mesh` that have the index `slot`, as `object` shows them.
pub(in crate::scene) fn material_in_slot<'a>(
    object: Id<'a>,
    mesh: Id<'a>,
    slot: usize,
) -> Option<Id<'a>> {
    // A face whose slot was removed takes the last one.
    let count = usize::try_from(mesh.data.int("totcol")?).ok()?;
    let slot = slot.min(count.checked_sub(1)?);
    let holder = if is_linked_to_object(object.data, slot) {
        object
    } else {
        mesh
    };
    let header = holder.data.scope.header;
    let place = Span::new(slot * header.pointer_size, header.pointer_size);
    let pointer = place.slice(holder.data.bytes("mat")?);
    let material = holder.at(header.endian.unsigned(pointer))?;
    material.is("Material").then_some(material)
}

fn is_linked_to_object(object: Instance<'_>, slot: usize) -> bool {
    match object.bytes("matbits") {
        Some(bytes) => bytes.get(slot).is_some_and(|byte| *byte != 0),
        // Up to 2.49 there are 16 slots, with a bit each.
        None => slot < u16::BITS as usize && object.has_bits("colbits", 1 << slot),
    }
}

fn culls_back_faces(material: Id<'_>) -> bool {
    material.version() >= FIRST_WITH_EEVEE
        && material.data.has_bits("blend_flag", MA_BL_CULL_BACKFACE)
}

fn read_look<'a>(material: Id<'a>, trees: &mut Trees<'a>) -> Look<'a> {
    let version = material.version();
    let mut of_nodes = None;
    if (version >= FIRST_WITHOUT_USE_NODES || material.data.is_on("use_nodes"))
        && let Some(tree) = material.follow(material.data, "nodetree")
    {
        of_nodes = shaders::look(&mut Walk::new(trees), tree, own_color(material));
    }
    if version < FIRST_WITH_EEVEE {
        return of_nodes.unwrap_or_else(|| slots::look(material));
    }

    let mut look = of_nodes.unwrap_or_else(|| look_without_nodes(material));
    if version < FIRST_WITHOUT_BLEND_METHOD {
        apply_blend_method(&mut look, material.data);
    }
    look
}

fn look_without_nodes(material: Id<'_>) -> Look<'_> {
    let mut look = Look::opaque(Color::plain(own_color(material)));
    look.opacity = unit(material.data.float("a").unwrap_or(1.0) as f32);
    if look.opacity < 1.0 {
        look.alpha = Alpha::Blend;
    }
    look
}

fn apply_blend_method(look: &mut Look<'_>, material: Instance<'_>) {
    match material.int("blend_method") {
        Some(MA_BM_SOLID) => look.alpha = Alpha::Opaque,
        Some(MA_BM_ADD) => look.alpha = Alpha::Add,
        Some(MA_BM_CLIP) if look.alpha == Alpha::Blend => {
            let threshold = material.float("alpha_threshold").unwrap_or(0.5);
            // Blender also cuts out what is just at the threshold, which matters if that is 0.
            look.alpha = Alpha::Cutout(unit(threshold as f32).max(1.0 / 512.0));
        }
        _ => {}
    }
}
