//! A scene as [`Geometry`].

use super::color::srgb_from_linear;
use super::graph::Scene;
use super::material::Material;
use super::shown::Shown;
use crate::geometry::{Geometry, Surface};
use crate::limits::{Budget, LimitExceeded};
use crate::units::shortened;

/// Characters of a name that a surface keeps.
const LONGEST_NAME: usize = 100;

impl Geometry {
    /// What `scene` shows, as far as `budget` goes.
    ///
    /// Each primitive of each instance is a surface, named after its node and its material. Its
    /// colour is the material's without the texture, in sRGB.
    pub fn from_scene(scene: &Scene, budget: Budget) -> Self {
        let mut geometry = Self::build(scene.stored_axes, scene.viewpoint, budget, |geometry| {
            scene.shown().try_for_each(|shown| add(geometry, &shown))
        });
        geometry.cut_short = geometry.cut_short.or(scene.cut_short);
        geometry
    }
}

fn add(geometry: &mut Geometry, shown: &Shown<'_>) -> Result<(), LimitExceeded> {
    let first_vertex = geometry.positions.len() as u32;
    // Posing a vertex takes a step for every four of its joints.
    let further_lists = shown.primitive.influences.len().saturating_sub(1);
    geometry.spend(shown.positions.len().saturating_mul(1 + further_lists))?;
    geometry.positions.extend(&shown.positions);

    // A scene's v goes down, and the geometry's goes up.
    let uvs = shown.primitive.uvs.iter().map(|&[u, v]| [u, 1.0 - v]);
    geometry.uvs.extend(uvs);
    geometry.uvs.resize(geometry.positions.len(), [0.0; 2]);

    geometry.begin(surface(&shown.node.name, shown.material))?;
    for triangle in shown.triangles() {
        geometry.add_triangle(first_vertex, triangle)?;
    }
    Ok(())
}

fn surface(object: &str, material: Option<&Material>) -> Surface {
    // Each surface has its own copy of the names.
    let object = shortened(object, LONGEST_NAME);
    let Some(material) = material else {
        return Surface::new(object, "", Surface::PLAIN);
    };
    let [red, green, blue, _] = material.base_color;
    let linear = material.color_without_texture.unwrap_or([red, green, blue]);
    let name = shortened(&material.name, LONGEST_NAME);
    let mut surface = Surface::new(object, name, linear.map(srgb_from_linear));
    surface.is_backdrop = material.is_backdrop;
    surface
}
