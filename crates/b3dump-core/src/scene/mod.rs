//! What a file shows, the same for every format.
//!
//! A [`Scene`] is plain data whose parts refer to each other by index. It follows glTF: the axes
//! are right-handed with Y up, a triangle is counter-clockwise from the front, v goes down from the
//! top of an image, and colours are linear. [`Scene::shown`] does the hierarchy, the skins and the
//! morph targets for whoever wants only triangles.

mod animation;
mod color;
mod files;
mod flatten;
mod graph;
mod material;
mod mesh;
mod node;
mod shown;
mod unevaluated;

pub use animation::{Channel, Clip, Interpolation, Joint, Keys, Skin};
pub use color::{linear_from_srgb, srgb_from_linear};
pub use files::{NoFiles, SceneFile, SceneFiles, SharedBytes};
pub use graph::Scene;
pub use material::{Alpha, Material, Texture, TextureSource, Wrap};
pub use mesh::{Influences, Mesh, MorphTarget, Primitive};
pub use node::{Matrix, Node, Transform};
pub use shown::Shown;
pub use unevaluated::Unevaluated;
