//! How heavy an asset is: the sizes of its textures, and of what it shows.

mod scene;
mod texture;

pub use scene::{MaterialFigures, MeshFigures, SceneFigures, UnevaluatedFeature};
pub use texture::{TextureFigures, TextureOrigin};
