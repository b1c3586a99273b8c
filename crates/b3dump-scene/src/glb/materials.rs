//! Materials, and the textures, samplers and images that they use.

use b3dump_core::Scene;
use b3dump_core::scene::{Alpha, Material, Wrap};
use foldhash::{HashMap, HashSet};

use super::buffer::{Buffer, Piece};
use super::json::{self, append};
use crate::images::Images;
use crate::numbers::fraction;

// glTF takes these numbers from OpenGL.
const REPEAT: u32 = 10497;
const CLAMP_TO_EDGE: u32 = 33071;
const MIRRORED_REPEAT: u32 = 33648;

/// For a texture whose pixels are either opaque or fully transparent.
const HALF_OPAQUE: f32 = 0.5;

/// Writes each material when it is first used.
pub(super) struct Materials<'scene> {
    scene: &'scene Scene,
    images: &'scene Images<'scene>,
    /// From the scene's index to the file's.
    indices: HashMap<usize, usize>,
    /// The materials whose texture goes by the second set of UVs.
    with_second_uvs: HashSet<usize>,
    texture_indices: HashMap<json::Texture, usize>,
    materials: Vec<json::Material<'scene>>,
    textures: Vec<json::Texture>,
    samplers: Vec<json::Sampler>,
}

impl<'scene> Materials<'scene> {
    pub(super) fn new(scene: &'scene Scene, images: &'scene Images<'scene>) -> Self {
        let mut with_second_uvs = HashSet::default();
        for primitive in scene.meshes.iter().flat_map(|mesh| &mesh.primitives) {
            if !primitive.mesh_uvs.is_empty() {
                with_second_uvs.extend(primitive.material);
            }
        }
        Self {
            with_second_uvs,
            scene,
            images,
            indices: HashMap::default(),
            texture_indices: HashMap::default(),
            materials: Vec::new(),
            textures: Vec::new(),
            samplers: Vec::new(),
        }
    }

    pub(super) fn has_texture(&self, material: usize) -> bool {
        self.images.file_of(material).is_some()
    }

    pub(super) fn has_second_uvs(&self, material: usize) -> bool {
        self.with_second_uvs.contains(&material)
    }

    /// The file's index for one of the scene's materials.
    pub(super) fn index_of(&mut self, material: usize) -> Option<usize> {
        if let Some(index) = self.indices.get(&material) {
            return Some(*index);
        }
        let written = self.material(material, self.scene.materials.get(material)?);
        let index = append(&mut self.materials, written);
        self.indices.insert(material, index);
        Some(index)
    }

    fn material(&mut self, index: usize, material: &'scene Material) -> json::Material<'scene> {
        let texture = material.texture.and_then(|at| self.scene.textures.get(at));
        let mut base_color_texture = None;
        let mut alpha = material.alpha;
        if let Some(texture) = texture
            && let Some(image) = self.images.file_of(index)
        {
            base_color_texture = Some(json::TextureUse {
                index: self.texture(image, texture.wrap),
                tex_coord: self.has_second_uvs(index).then_some(1),
            });
            if alpha == Alpha::Opaque && texture.transparent_color.is_some() {
                alpha = Alpha::Cutout(HALF_OPAQUE);
            }
        }
        let (alpha_mode, alpha_cutoff) = match alpha {
            Alpha::Cutout(cutoff) => ("MASK", Some(fraction(cutoff))),
            Alpha::Blend | Alpha::Add => ("BLEND", None),
            _ => ("OPAQUE", None),
        };
        json::Material {
            name: &material.name,
            pbr_metallic_roughness: json::Pbr {
                base_color_factor: self.images.color_of(index, material),
                base_color_texture,
                metallic_factor: 0.0,
            },
            alpha_mode,
            alpha_cutoff,
            double_sided: material.is_two_sided,
            extensions: material.is_unlit.then(json::Unlit::default),
        }
    }

    fn texture(&mut self, source: usize, wrap: [Wrap; 2]) -> usize {
        let [wrap_s, wrap_t] = wrap.map(|wrap| match wrap {
            Wrap::Clamp => CLAMP_TO_EDGE,
            Wrap::Mirror => MIRRORED_REPEAT,
            _ => REPEAT,
        });
        let wanted = json::Sampler { wrap_s, wrap_t };
        let known = self.samplers.iter().position(|sampler| *sampler == wanted);
        let sampler = known.unwrap_or_else(|| append(&mut self.samplers, wanted));

        let texture = json::Texture { source, sampler };
        let entry = self.texture_indices.entry(texture);
        *entry.or_insert_with(|| append(&mut self.textures, texture))
    }

    pub(super) fn finish(self, root: &mut json::Root<'scene>, buffer: &mut Buffer<'scene>) {
        for file in self.images.files() {
            root.images.push(json::Image {
                name: file.name,
                mime_type: file.kind.mime_type(),
                buffer_view: buffer.add_view(Piece::Bytes(&file.bytes), None),
            });
        }
        let is_unlit = |material: &json::Material<'_>| material.extensions.is_some();
        if self.materials.iter().any(is_unlit) {
            root.extensions_used.push(json::UNLIT_EXTENSION);
        }
        root.materials = self.materials;
        root.textures = self.textures;
        root.samplers = self.samplers;
    }
}
