//! Scenes to export: small plain ones, and random ones from a seed.

use b3dump_core::scene::{
    Channel, Clip, Influences, Joint, Keys, Material, Matrix, Mesh, MorphTarget, Node, Primitive,
    Skin, Texture, TextureSource, Transform,
};
use b3dump_core::{Axes, Image, Scene, Viewpoint};
use glam::Vec4;

pub(crate) fn empty() -> Scene {
    Scene::new(Axes::RightHandedZUp, Viewpoint::Outside)
}

pub(crate) fn triangle() -> Primitive {
    let mut primitive = Primitive::default();
    primitive.positions = vec![[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
    primitive.triangles = vec![[0, 1, 2]];
    primitive
}

/// A scene whose one node, `Sail`, shows `primitive`.
pub(crate) fn showing(primitive: Primitive) -> Scene {
    let mut scene = empty();
    scene.meshes.push(Mesh::new("Cloth", vec![primitive]));
    let mut node = Node::new("Sail", None, Transform::IDENTITY);
    node.mesh = Some(0);
    scene.nodes.push(node);
    scene
}

/// A triangle without texture coordinates, whose material `Paint` has the texture `wood`.
pub(crate) fn textured(source: TextureSource) -> Scene {
    let mut primitive = triangle();
    primitive.material = Some(0);
    let mut scene = showing(primitive);
    let mut material = Material::new("Paint");
    material.base_color = [1.0; 4];
    material.color_without_texture = Some([0.5, 0.25, 0.0]);
    material.texture = Some(0);
    scene.materials.push(material);
    scene.textures.push(Texture::new("wood", source));
    scene
}

/// One row of pixels.
pub(crate) fn row(pixels: &[[u8; 4]]) -> Image {
    Image {
        width: pixels.len(),
        height: 1,
        rgba: pixels.concat(),
    }
}

/// Makes random scenes. A broken one keeps none of the promises that a reader's scene keeps.
pub(crate) struct Dice {
    state: u64,
    is_broken: bool,
}

const NODES: usize = 8;
const JOINTS: usize = 6;

impl Dice {
    pub(crate) fn new(seed: u64, is_broken: bool) -> Self {
        Self {
            state: seed,
            is_broken,
        }
    }

    /// Knuth's linear congruential generator.
    fn below(&mut self, end: usize) -> usize {
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005);
        self.state = self.state.wrapping_add(1_442_695_040_888_963_407);
        (self.state >> 33) as usize % end
    }

    fn breaks(&mut self) -> bool {
        self.is_broken && self.below(6) == 0
    }

    fn index(&mut self, end: usize) -> usize {
        self.below(end) + if self.breaks() { end } else { 0 }
    }

    fn number(&mut self) -> f32 {
        if self.breaks() {
            return [f32::NAN, f32::INFINITY, f32::MAX, f32::MIN, 1e-42][self.below(5)];
        }
        // Few values, so that flat and mirrored matrices are common.
        [-1.0, -0.3, 0.0, 0.0, 0.7, 1.0, 1.25][self.below(7)]
    }

    fn numbers<const N: usize>(&mut self) -> [f32; N] {
        std::array::from_fn(|_| self.number())
    }

    fn list<T>(&mut self, length: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let length = if self.breaks() { self.below(3) } else { length };
        (0..length).map(|_| make(self)).collect()
    }

    fn matrix(&mut self) -> Matrix {
        let mut matrix: Matrix = std::array::from_fn(|_| self.numbers());
        if !self.breaks() {
            for (column, last) in matrix.iter_mut().zip([0.0, 0.0, 0.0, 1.0]) {
                column[3] = last;
            }
        }
        matrix
    }

    fn transform(&mut self) -> Transform {
        if self.below(2) == 0 {
            return Transform::Matrix(self.matrix());
        }
        let mut rotation = Vec4::from(self.numbers::<4>());
        if !self.breaks() {
            rotation = rotation.normalize_or(Vec4::W);
        }
        Transform::Parts {
            translation: self.numbers(),
            rotation: rotation.into(),
            scale: self.numbers(),
        }
    }

    fn influences(&mut self, lists: usize) -> Influences {
        let shares = [0.5, 0.0, 0.2, 0.3].map(|share| share / lists as f32);
        Influences {
            joints: std::array::from_fn(|_| self.index(JOINTS) as u16),
            weights: if self.breaks() {
                self.numbers()
            } else {
                shares
            },
        }
    }

    fn primitive(&mut self, targets: usize) -> Primitive {
        let vertices = 3 + self.below(5);
        let mut primitive = Primitive::default();
        primitive.material = Some(self.index(1));
        primitive.positions = self.list(vertices, Self::numbers);
        primitive.normals = self.list(vertices, Self::numbers);
        primitive.uvs = self.list(vertices, Self::numbers);
        primitive.colors = self.list(vertices, Self::numbers);
        let triangles = self.below(4);
        primitive.triangles = self.list(triangles, |dice| {
            std::array::from_fn(|_| dice.index(vertices) as u32)
        });
        let lists = self.below(3);
        primitive.influences = self.list(lists, |dice| {
            dice.list(vertices, |dice| dice.influences(lists))
        });
        primitive.morph_offsets = self.list(targets, |dice| dice.list(vertices, Self::numbers));
        primitive
    }

    fn mesh(&mut self) -> Mesh {
        let targets = self.below(3);
        let mut mesh = Mesh::new("", self.list(2, |dice| dice.primitive(targets)));
        mesh.morph_targets = self.list(targets, |dice| MorphTarget::new("", dice.number()));
        mesh
    }

    fn skin(&mut self) -> Skin {
        let joints = self.list(JOINTS, |dice| Joint {
            node: dice.index(NODES),
            inverse_bind: dice.matrix(),
        });
        Skin::new("", joints)
    }

    fn channel(&mut self) -> Channel {
        let keys = match self.below(3) {
            0 => Keys::Translation(self.list(4, Self::numbers)),
            1 => Keys::Rotation(self.list(4, Self::numbers)),
            _ => Keys::Scale(self.list(4, Self::numbers)),
        };
        Channel::new(self.index(NODES), self.list(4, Self::number), keys)
    }

    pub(crate) fn scene(&mut self) -> Scene {
        let mut scene = textured(TextureSource::Pixels(row(&[[9; 4]])));
        scene.materials[0].base_color = self.numbers();
        scene.meshes = self.list(3, Self::mesh);
        scene.skins = self.list(2, Self::skin);
        scene.clips = self.list(2, |dice| Clip::new("", dice.list(5, Self::channel)));
        scene.nodes.clear();
        for index in 0..NODES {
            let parent = (index > 0 && self.below(3) > 0).then(|| self.index(index));
            let mut node = Node::new(index.to_string(), parent, self.transform());
            node.mesh = (self.below(4) > 0).then(|| self.index(3));
            node.skin = (self.below(3) == 0).then(|| self.index(2));
            scene.nodes.push(node);
        }
        scene
    }
}
