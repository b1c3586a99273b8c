//! The one image, and the one way of blending, that come nearest to a shader.
//!
//! A shader draws its stages over each other, and a material has only one. Most shaders are a
//! picture, its lightmap, and some effects: a glow that is added, a reflection, or flames that move
//! behind holes in the picture. So the stage that is least like an effect gives the look.

use b3dump_core::scene::Alpha;

use super::body;
use super::outline::Outline;
use super::stage::{ImageName, Lighting, Mapping, Mix, Stage};
use super::statement::Statement;
use crate::engines::Engine;
use crate::engines::keywords::Takes;

/// A material can't multiply what is behind it, so such a surface is made half transparent.
const OPACITY_OF_FILTER: f32 = 0.5;
const MASK_CUTOFF: f32 = 0.5;

/// How the faces of one texture are drawn.
#[derive(Clone, Debug)]
pub(crate) struct Look {
    /// The best comes first.
    pub(crate) images: Vec<ImageName>,
    /// An image that is laid on as a lightmap, in place of the face's own.
    pub(crate) own_lightmap: Option<ImageName>,
    pub(crate) lighting: Lighting,
    pub(crate) mapping: Mapping,
    /// In sRGB.
    pub(crate) color: [f32; 3],
    pub(crate) opacity: f32,
    pub(crate) has_vertex_opacity: bool,
    pub(crate) alpha: Alpha,
    pub(crate) is_two_sided: bool,
    /// Whether only the back is drawn.
    pub(crate) is_inside_out: bool,
    pub(crate) is_sky: bool,
}

/// What a shader says that bears on its look.
#[derive(Default)]
struct Shader {
    stages: Vec<Stage>,
    editor_image: Option<ImageName>,
    sky_image: Option<ImageName>,
    is_sky: bool,
    /// Whether it is meant to have no stage.
    may_be_unseen: bool,
    is_two_sided: bool,
    is_inside_out: bool,
}

impl Look {
    /// What the engine makes of a name that no script defines.
    pub(crate) fn of_image(name: &str) -> Self {
        Self {
            images: vec![ImageName::repeating(name)],
            own_lightmap: None,
            lighting: Lighting::Automatic,
            mapping: Mapping::default(),
            color: [1.0; 3],
            opacity: 1.0,
            has_vertex_opacity: false,
            alpha: Alpha::Opaque,
            is_two_sided: false,
            is_inside_out: false,
            is_sky: false,
        }
    }

    /// The look of the shader that `text` defines, unless it draws no surface.
    pub(crate) fn of_shader(text: &[u8], engine: &'static Engine) -> Option<Self> {
        let outline = Outline::of(text, engine.shaders);
        let Some(entry) = outline.entries.first() else {
            return Some(Self::of_image(""));
        };
        let name = entry.name.text();
        let mut shader = Shader::default();
        let mut stages_seen = 0;
        for statement in body::statements(text, entry, engine) {
            let Some(number) = statement.stage else {
                shader.take(&statement, &name);
                continue;
            };
            if number > engine.shaders.most_stages {
                continue;
            }
            if number > stages_seen {
                stages_seen = number;
                shader.stages.push(Stage::default());
            }
            if let Some(stage) = shader.stages.last_mut() {
                stage.take(&statement);
            }
        }
        shader.into_look(&name)
    }

    pub(crate) fn is_unlit(&self) -> bool {
        self.lighting == Lighting::None
    }

    /// Whether the face's own lightmap is drawn.
    pub(crate) fn takes_lightmap(&self) -> bool {
        self.lighting >= Lighting::Lightmap && self.own_lightmap.is_none()
    }
}

impl Shader {
    /// A keyword outside the stages of the shader called `name`.
    fn take(&mut self, statement: &Statement<'_>, name: &str) {
        let named = statement.values.first().filter(|value| !value.is("-"));
        let image = named.map(|value| ImageName::repeating(value.text()));
        let keyword = &statement.keyword;
        match statement.takes {
            Takes::SurfaceParm => {
                self.is_sky |= statement.has(0, &["sky"]);
                self.may_be_unseen |= statement.has(0, &["fog", "nodraw"]);
            }
            Takes::Fog => self.may_be_unseen |= keyword.is("fogParms"),
            Takes::SkyParms | Takes::SkyBox => {
                self.is_sky = true;
                self.sky_image = image.map(|sky| ImageName::repeating(sky.name + "_up"));
            }
            Takes::Implicit => {
                let image = image.unwrap_or_else(|| ImageName::repeating(name));
                let mut stage = lit_stage(Some(image));
                if keyword.is("implicitMask") {
                    stage.cutoff = Some(MASK_CUTOFF);
                } else if keyword.is("implicitBlend") {
                    stage.mix = Mix::ByOpacity;
                }
                self.is_two_sided |= !stage.covers_all();
                self.stages.push(stage);
            }
            _ if keyword.is("diffuseMap") => self.stages.push(lit_stage(image)),
            _ if keyword.is("qer_editorImage") => self.editor_image = image,
            _ if keyword.is("cull") => {
                self.is_two_sided = statement.has(0, &["none", "twoSided", "disable"]);
                self.is_inside_out = statement.has(0, &["back", "backSide", "backSided"]);
            }
            _ => {}
        }
    }

    fn into_look(mut self, name: &str) -> Option<Look> {
        let had_stages = !self.stages.is_empty();
        self.stages.retain(|stage| stage.mix != Mix::Keep);
        if self.stages.is_empty() && !self.is_sky && (self.may_be_unseen || had_stages) {
            return None;
        }
        self.stages
            .retain(|stage| stage.image.is_some() || !stage.has_other_map);

        let mut look = Look::of_image(name);
        look.is_two_sided = self.is_two_sided;
        look.is_inside_out = self.is_inside_out;
        look.is_sky = self.is_sky;
        let lightings = self.stages.iter().map(|stage| stage.lighting);
        look.lighting = match lightings.max() {
            _ if self.is_sky => Lighting::None,
            Some(lighting) => lighting,
            None => Lighting::Automatic,
        };
        // A compiler that keeps a lightmap outside the map writes a shader that names the file.
        let first_lightmap = self.stages.iter().find(|stage| stage.is_lightmap());
        look.own_lightmap = first_lightmap.and_then(|stage| stage.image.clone());

        let main = self.main_stage(name);
        if let Some(main) = main {
            self.blend(&mut look, main);
        }
        // A shader that the engine can't use is at least a hint at the image.
        let by_name = std::mem::replace(&mut look.images, self.images(main));
        if main.is_none() {
            look.images.extend(by_name);
        }
        Some(look)
    }

    /// Of the shader called `name`.
    fn main_stage(&self, name: &str) -> Option<&Stage> {
        // Without an image of its own, an editor shows the one that is called like the shader.
        let in_editor = self.editor_image.as_ref().map_or(name, |image| &image.name);
        let stages = self.stages.iter().filter(|stage| !stage.is_lightmap());
        // Each of these counts against a stage, the first most. Of equals, the earliest wins.
        stages.min_by_key(|stage| {
            (
                stage.is_effect,
                stage.image.is_none(),
                stage.mix == Mix::Add,
                !shows(stage, in_editor),
                stage.is_moving,
            )
        })
    }

    fn images(&self, main: Option<&Stage>) -> Vec<ImageName> {
        let own = main.and_then(|stage| stage.image.as_ref());
        let editor = self.editor_image.as_ref();
        let mut best_first = [own, editor, self.sky_image.as_ref()];
        match main {
            Some(stage) if stage.is_effect => best_first.swap(0, 1),
            // A plain colour needs no image.
            Some(stage) if own.is_none() && stage.color.is_some() => return Vec::new(),
            _ => {}
        }
        best_first.into_iter().flatten().cloned().collect()
    }

    fn blend(&self, look: &mut Look, main: &Stage) {
        if !main.is_effect {
            look.mapping = main.mapping;
        }
        look.color = main.color.unwrap_or(look.color);
        if self.is_sky || self.stages.iter().any(Stage::covers_all) {
            return;
        }
        look.alpha = alpha(main);
        if look.alpha == Alpha::Opaque {
            return;
        }
        if main.mix == Mix::Multiply && look.alpha == Alpha::Blend {
            look.opacity = OPACITY_OF_FILTER;
        } else {
            look.opacity = main.opacity.unwrap_or(look.opacity);
            look.has_vertex_opacity = main.has_vertex_opacity;
        }
    }
}

fn alpha(stage: &Stage) -> Alpha {
    match (stage.mix, stage.cutoff) {
        (Mix::Add, _) => Alpha::Add,
        (Mix::ByOpacity, Some(cutoff)) if stage.writes_depth && cutoff >= MASK_CUTOFF => {
            Alpha::Cutout(cutoff)
        }
        (Mix::ByOpacity, _) | (Mix::Multiply, None) => Alpha::Blend,
        (_, Some(cutoff)) => Alpha::Cutout(cutoff),
        (_, None) => Alpha::Opaque,
    }
}

fn lit_stage(image: Option<ImageName>) -> Stage {
    Stage {
        image,
        lighting: Lighting::Automatic,
        ..Stage::default()
    }
}

/// Whether the stage has the image of that name, with any extension.
fn shows(stage: &Stage, name: &str) -> bool {
    let image = stage.image.as_ref();
    image.is_some_and(|image| stem(&image.name).eq_ignore_ascii_case(stem(name)))
}

fn stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}
