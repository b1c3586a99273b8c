//! What one stage of a shader draws, at the moment that the map starts.

use glam::{Affine2, Vec2, Vec3};

use super::statement::Statement;
use super::words::Word;
use crate::engines::keywords::Takes;

/// The least opacity that `alphaFunc GT0` lets through.
const ABOVE_ZERO: f32 = 1.0 / 255.0;
const HALF: f32 = 0.5;
const CLAMPING_KEYWORDS: &[&str] = &["clampMap", "clampAnimMap", "animClampMap"];
/// The keywords whose image the engine lights by itself.
const LIT_KEYWORDS: &[&str] = &["diffuseMap", "material"];
const VERTEX_LIGHT: &[&str] = &["vertex", "exactVertex", "vertexLit", "exactVertexLit"];

/// An image file, as a shader names it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ImageName {
    pub(crate) name: String,
    pub(crate) is_clamped: bool,
}

impl ImageName {
    pub(super) fn repeating(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            is_clamped: false,
        }
    }
}

/// How a surface gets its light.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Lighting {
    /// It is at full brightness.
    #[default]
    None,
    /// As a model is lit, with nothing baked into the face.
    Dynamic,
    Vertex,
    Lightmap,
    /// By its lightmap if the face has one, and by its vertices otherwise.
    Automatic,
}

/// How a stage mixes with what is drawn already.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Mix {
    #[default]
    Replace,
    ByOpacity,
    Add,
    Multiply,
    /// It changes nothing.
    Keep,
}

/// From a vertex to the place in the image.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mapping {
    /// The axes that the position is projected on, in place of the stored coordinates.
    projection: Option<[Vec3; 2]>,
    change: Affine2,
}

impl Mapping {
    pub(crate) fn apply(&self, stored: Vec2, position: Vec3) -> Vec2 {
        let start = match self.projection {
            Some([across, down]) => Vec2::new(position.dot(across), position.dot(down)),
            None => stored,
        };
        self.change.transform_point2(start)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Stage {
    /// Of an animation, the first frame.
    pub(super) image: Option<ImageName>,
    pub(super) lighting: Lighting,
    pub(super) mix: Mix,
    /// What is less opaque than this is not drawn.
    pub(super) cutoff: Option<f32>,
    pub(super) mapping: Mapping,
    pub(super) color: Option<[f32; 3]>,
    pub(super) opacity: Option<f32>,
    pub(super) has_vertex_opacity: bool,
    /// Whether it is a reflection, a highlight, or a grain for close views.
    pub(super) is_effect: bool,
    /// Whether it scrolls, turns or flickers.
    pub(super) is_moving: bool,
    pub(super) writes_depth: bool,
    /// Whether it is drawn only where an earlier stage was.
    pub(super) follows_depth: bool,
    /// Whether it has a normal map or the like, and so perhaps no colours.
    pub(super) has_other_map: bool,
}

impl Stage {
    pub(super) fn take(&mut self, statement: &Statement<'_>) {
        match statement.keyword.text().to_ascii_lowercase().as_str() {
            "map" | "map32" | "clampmap" | "diffusemap" | "material" => {
                self.take_image(statement, statement.values.first());
            }
            "lightmap" => self.lighting = Lighting::Lightmap,
            "blendfunc" | "blend" => self.mix = mix(statement),
            "alphafunc" if statement.has(0, &["GT0"]) => self.cutoff = Some(ABOVE_ZERO),
            "alphafunc" if statement.has(0, &["GE128"]) => self.cutoff = Some(HALF),
            "depthwrite" => self.writes_depth = true,
            "depthfunc" => self.follows_depth = statement.has(0, &["equal"]),
            "detail" | "surfacesprites" => self.is_effect = true,
            "rgbgen" => self.take_color(statement),
            "alphagen" => self.take_opacity(statement),
            "tcgen" | "texgen" => self.take_coordinates(statement),
            "tcmod" => self.take_change(statement),
            "stage" if statement.has(0, &["diffuseMap"]) => self.lighting = Lighting::Automatic,
            "stage" => self.is_effect |= !statement.has(0, &["colorMap"]),
            _ => match statement.takes {
                // The rate comes before the frames.
                Takes::Animation => self.take_image(statement, statement.values.get(1)),
                Takes::Image => self.has_other_map = true,
                _ => {}
            },
        }
    }

    fn take_image(&mut self, statement: &Statement<'_>, name: Option<&Word<'_>>) {
        let Some(name) = name else { return };
        if statement.keyword.is_any(LIT_KEYWORDS) {
            self.lighting = Lighting::Automatic;
        }
        if name.is("$lightmap") {
            self.lighting = Lighting::Lightmap;
        } else if !matches!(name.bytes.first(), Some(b'$' | b'*')) {
            self.image = Some(ImageName {
                name: name.text().into_owned(),
                is_clamped: statement.keyword.is_any(CLAMPING_KEYWORDS),
            });
        }
    }

    fn take_color(&mut self, statement: &Statement<'_>) {
        if statement.has(0, &["const"]) {
            self.color = statement.numbers();
        } else if statement.has(0, &["wave"]) {
            self.is_moving = true;
        } else if statement.has(0, VERTEX_LIGHT) {
            self.lighting = self.lighting.max(Lighting::Vertex);
        } else if statement.has(0, &["lightingDiffuse"]) {
            self.lighting = self.lighting.max(Lighting::Dynamic);
        }
    }

    fn take_opacity(&mut self, statement: &Statement<'_>) {
        if statement.has(0, &["const"]) {
            self.opacity = statement.numbers().map(|[opacity]| opacity.clamp(0.0, 1.0));
        }
        self.has_vertex_opacity = statement.has(0, &["vertex"]);
        self.is_effect |= statement.has(0, &["lightingSpecular", "portal"]);
    }

    fn take_coordinates(&mut self, statement: &Statement<'_>) {
        if statement.has(0, &["environment"]) {
            self.is_effect = true;
        } else if statement.has(0, &["lightmap"]) {
            self.lighting = Lighting::Lightmap;
        } else if statement.has(0, &["vector"])
            && let Some([a, b, c, d, e, f]) = statement.numbers()
        {
            self.mapping.projection = Some([Vec3::new(a, b, c), Vec3::new(d, e, f)]);
        }
    }

    /// Each change works on the result of those before it.
    fn take_change(&mut self, statement: &Statement<'_>) {
        let change = if statement.has(0, &["scale"]) {
            statement.numbers().map(Vec2::from).map(Affine2::from_scale)
        } else if statement.has(0, &["transform"]) {
            statement.numbers().as_ref().map(Affine2::from_cols_array)
        } else {
            self.is_moving = true;
            None
        };
        self.mapping.change = change.unwrap_or_default() * self.mapping.change;
    }

    pub(super) fn is_lightmap(&self) -> bool {
        self.lighting == Lighting::Lightmap
    }

    /// Whether nothing behind the surface shows through it.
    pub(super) fn covers_all(&self) -> bool {
        self.mix == Mix::Replace && self.cutoff.is_none() && !self.follows_depth
    }
}

/// A short form, or the factors of the new colour and of the one that is there.
fn mix(statement: &Statement<'_>) -> Mix {
    let new_is = |factors: &[&str]| statement.has(0, factors);
    let old_is = |factors: &[&str]| statement.has(1, factors);
    if new_is(&["GL_ZERO"]) && old_is(&["GL_ONE"]) {
        Mix::Keep
    } else if new_is(&["filter", "GL_DST_COLOR", "GL_ZERO"]) || old_is(&["GL_SRC_COLOR"]) {
        Mix::Multiply
    } else if new_is(&["add"]) || old_is(&["GL_ONE", "GL_ONE_MINUS_SRC_COLOR"]) {
        Mix::Add
    } else if new_is(&["blend"]) || old_is(&["GL_ONE_MINUS_SRC_ALPHA", "GL_SRC_ALPHA"]) {
        Mix::ByOpacity
    } else {
        Mix::Replace
    }
}
