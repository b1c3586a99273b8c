//! The figures of what a file shows.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use b3dump_core::scene::{Alpha, Material, TextureSource};
use b3dump_core::{Arrange, Scene};
use serde::{Deserialize, Serialize};

use super::texture::TextureFigures;

/// What `info --scene` says of a file.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SceneFigures {
    /// As shown: a mesh counts once for each instance.
    pub triangles: usize,
    /// As shown, and as a GPU gets them: one on a seam counts for each side.
    pub vertices: usize,
    /// The nodes that show a mesh.
    pub instances: usize,
    /// The sides of the box around all that is shown, with y up, if anything is.
    pub dimensions: Option<[f32; 3]>,
    /// The bytes of all the textures' files.
    pub texture_bytes: usize,
    /// The bytes that all the textures take on a GPU.
    pub texture_memory: usize,
    /// Those that show the most triangles come first.
    pub meshes: Vec<MeshFigures>,
    /// In the scene's order.
    pub materials: Vec<MaterialFigures>,
    /// Each image once. Those that take the most memory come first.
    pub textures: Vec<TextureFigures>,
    /// What may make the faces differ from those that the owning program shows.
    pub unevaluated: BTreeSet<UnevaluatedFeature>,
    /// The limit that kept the rest out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cut_short: Option<String>,
}

/// One mesh of a scene.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MeshFigures {
    /// The name that its program shows.
    pub name: String,
    /// Of one instance.
    pub triangles: usize,
    /// Of one instance.
    pub vertices: usize,
    /// How often it is shown.
    pub instances: usize,
}

/// One material of a scene.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MaterialFigures {
    /// The name that its program shows.
    pub name: String,
    /// The name of its texture.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub texture: Option<String>,
    /// `opaque`, `cutout`, `blend` or `add`.
    pub alpha: String,
    /// Whether the back of a triangle is drawn too.
    pub two_sided: bool,
}

/// Something that a scene leaves out.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct UnevaluatedFeature {
    /// The object that has it, or `""` if the whole file does.
    pub object: String,
    /// What it is.
    pub feature: String,
}

/// What two textures have in common if they show one image.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Identity<'scene> {
    File(&'scene std::path::Path),
    Packed(&'scene str, &'scene [u8]),
    Named(&'scene str),
}

impl SceneFigures {
    /// The names of the [counts](Self::counts).
    pub const COUNTS: [&'static str; 8] = [
        "triangles",
        "vertices",
        "instances",
        "meshes",
        "materials",
        "textures",
        "texture_bytes",
        "texture_memory",
    ];

    /// Measures `scene`.
    pub fn of(scene: &Scene) -> Self {
        let mut figures = Self {
            triangles: 0,
            vertices: 0,
            instances: 0,
            dimensions: dimensions(scene),
            texture_bytes: 0,
            texture_memory: 0,
            meshes: MeshFigures::of(scene),
            materials: Vec::new(),
            textures: textures(scene),
            unevaluated: BTreeSet::new(),
            cut_short: scene.cut_short.map(|limit| limit.to_string()),
        };
        for mesh in &figures.meshes {
            figures.triangles += mesh.shown_triangles();
            figures.vertices += mesh.vertices * mesh.instances;
            figures.instances += mesh.instances;
        }
        for texture in &figures.textures {
            // A header can claim any size.
            let memory = texture.memory.unwrap_or(0);
            figures.texture_memory = figures.texture_memory.saturating_add(memory);
            figures.texture_bytes += texture.bytes.unwrap_or(0);
        }
        for material in &scene.materials {
            figures.materials.push(MaterialFigures::of(scene, material));
        }
        for item in &scene.unevaluated {
            figures.unevaluated.insert(UnevaluatedFeature {
                object: item.object.clone(),
                feature: item.feature.clone(),
            });
        }
        figures
    }

    /// Each figure that is one number, with its name.
    pub fn counts(&self) -> impl Iterator<Item = (&'static str, usize)> + use<> {
        Self::COUNTS.into_iter().zip([
            self.triangles,
            self.vertices,
            self.instances,
            self.meshes.len(),
            self.materials.len(),
            self.textures.len(),
            self.texture_bytes,
            self.texture_memory,
        ])
    }
}

impl MeshFigures {
    /// The meshes of `scene`. Those that show the most triangles come first.
    pub(crate) fn of(scene: &Scene) -> Vec<Self> {
        let mut all = Vec::new();
        for mesh in &scene.meshes {
            let primitives = mesh.primitives.iter();
            all.push(Self {
                name: mesh.name.clone(),
                triangles: mesh.triangle_count(),
                vertices: primitives.map(|primitive| primitive.positions.len()).sum(),
                instances: 0,
            });
        }
        for node in &scene.nodes {
            if let Some(mesh) = node.mesh.and_then(|index| all.get_mut(index)) {
                mesh.instances += 1;
            }
        }
        all.arrange_by_key(|mesh| Reverse(mesh.shown_triangles()));
        all
    }

    /// The triangles of all its instances.
    pub fn shown_triangles(&self) -> usize {
        self.triangles.saturating_mul(self.instances)
    }
}

impl MaterialFigures {
    fn of(scene: &Scene, material: &Material) -> Self {
        let alpha = match material.alpha {
            Alpha::Cutout(_) => "cutout",
            Alpha::Blend => "blend",
            Alpha::Add => "add",
            _ => "opaque",
        };
        let texture = material.texture.and_then(|index| scene.textures.get(index));
        Self {
            name: material.name.clone(),
            texture: texture.map(|texture| TextureFigures::name_of(texture).to_owned()),
            alpha: alpha.to_owned(),
            two_sided: material.is_two_sided,
        }
    }
}

fn dimensions(scene: &Scene) -> Option<[f32; 3]> {
    let bounds = scene.bounds()?;
    let mut sides = [0.0; 3];
    for ((side, max), min) in sides.iter_mut().zip(bounds.max).zip(bounds.min) {
        *side = ((max - min) as f32).min(f32::MAX);
    }
    Some(sides)
}

/// A scene has a texture for each way that an image is laid on, but a GPU holds the image once.
fn textures(scene: &Scene) -> Vec<TextureFigures> {
    let mut seen = BTreeSet::new();
    let mut all = Vec::new();
    for texture in &scene.textures {
        let name = TextureFigures::name_of(texture);
        let identity = match &texture.source {
            TextureSource::File(file) => Identity::File(&file.path),
            TextureSource::Packed(bytes) => Identity::Packed(name, bytes),
            _ => Identity::Named(name),
        };
        if seen.insert(identity) {
            all.push(TextureFigures::of_texture(texture));
        }
    }
    TextureFigures::sort(&mut all);
    all
}
