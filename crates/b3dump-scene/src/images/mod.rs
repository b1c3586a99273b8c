//! The textures of a scene as PNG and JPEG files, which every importer reads.

pub(crate) mod decoding;
mod file;
mod intact;
mod opacity;
mod recipe;

use std::collections::BTreeSet;

use b3dump_core::scene::{Alpha, Material, Texture};
use b3dump_core::{Limits, Scene, parallel};
use foldhash::HashMap;

use self::decoding::Allowance;
pub use self::file::{ImageFile, ImageKind, LeftOut, Reason};
use self::recipe::Recipe;
use crate::numbers::fraction;

/// The image files for the materials that a scene shows.
#[derive(Debug, Default)]
pub struct Images<'scene> {
    files: Vec<ImageFile<'scene>>,
    /// From one of the scene's materials to one of the files.
    by_material: HashMap<usize, usize>,
    left_out: Vec<LeftOut<'scene>>,
}

impl<'scene> Images<'scene> {
    /// Takes each PNG and JPEG file as it is, and makes a PNG of any other image.
    ///
    /// A file that is no image is never among the results, whatever a scene names as a texture.
    pub fn of(scene: &'scene Scene, limits: &Limits) -> Self {
        // Materials that need the same image share one recipe.
        let mut recipes: Vec<(Recipe<'scene>, Vec<usize>)> = Vec::new();
        let mut known = HashMap::default();
        for material in shown_materials(scene) {
            let Some(recipe) = Recipe::of(scene, material) else {
                continue;
            };
            let index = *known.entry(recipe.key()).or_insert(recipes.len());
            match recipes.get_mut(index) {
                Some((_, users)) => users.push(material),
                None => recipes.push((recipe, vec![material])),
            }
        }

        let mut images = Self::default();
        let mut to_decode = Vec::new();
        let mut allowance = Allowance::new(limits);
        for (recipe, users) in recipes {
            if let Some(file) = recipe.as_it_is() {
                images.add(recipe.texture, &users, Ok(file));
            } else if let Err(reason) = allowance.admit(&recipe.texture.source) {
                images.add(recipe.texture, &users, Err(reason));
            } else {
                to_decode.push((recipe, users));
            }
        }
        let made = parallel::map(&to_decode, |(recipe, _)| recipe.make_png(limits));
        for ((recipe, users), file) in to_decode.iter().zip(made) {
            images.add(recipe.texture, users, file);
        }
        images
    }

    fn add(
        &mut self,
        texture: &'scene Texture,
        materials: &[usize],
        file: Result<ImageFile<'scene>, Reason>,
    ) {
        match file {
            Ok(file) => {
                for material in materials {
                    self.by_material.insert(*material, self.files.len());
                }
                self.files.push(file);
            }
            Err(reason) => self.left_out.push(LeftOut { texture, reason }),
        }
    }

    /// The images, each once.
    pub fn files(&self) -> &[ImageFile<'scene>] {
        &self.files
    }

    /// The textures that gave no image.
    pub fn left_out(&self) -> &[LeftOut<'scene>] {
        &self.left_out
    }

    /// Which of the [files](Self::files) one of the scene's materials shows.
    pub fn file_of(&self, material: usize) -> Option<usize> {
        self.by_material.get(&material).copied()
    }

    /// The colour and opacity to write for `material`, which is the scene's at `index`.
    pub(crate) fn color_of(&self, index: usize, material: &Material) -> [f32; 4] {
        let mut color = material.base_color;
        let has_image = self.file_of(index).is_some();
        if !has_image && let Some([red, green, blue]) = material.color_without_texture {
            let [.., opacity] = color;
            color = [red, green, blue, opacity];
        }
        let color = color.map(fraction);
        match material.alpha {
            Alpha::Add => opacity::added_as_blended(color),
            _ => color,
        }
    }
}

fn shown_materials(scene: &Scene) -> BTreeSet<usize> {
    let meshes: BTreeSet<_> = scene.nodes.iter().filter_map(|node| node.mesh).collect();
    let mut materials = BTreeSet::new();
    for mesh in meshes.into_iter().filter_map(|mesh| scene.meshes.get(mesh)) {
        for primitive in &mesh.primitives {
            if !primitive.triangles.is_empty() {
                materials.extend(primitive.material);
            }
        }
    }
    materials
}
