//! The look of the shader that reaches a material's output.

use b3dump_core::scene::Alpha;
use glam::Vec3;

use super::colors::color;
use super::kinds::{
    ADD_SHADER, BACKGROUND, EMISSION, INTERNAL_OUTPUT, MIX_SHADER, PRINCIPLED, TRANSPARENT,
};
use super::look::{Color, Look, Sampled, unit};
use super::nodes::{Node, Socket, Source, Walk, named};
use super::numbers::{EVEN_SHARE, Number, number};
use crate::scene::ids::Id;

#[derive(Clone, Copy)]
struct Shader<'a> {
    /// Nothing if it has none, or none that could be worked out.
    color: Option<Color<'a>>,
    opacity: Number<'a>,
    is_unlit: bool,
    /// Whether it is a whole surface by itself, so that what is added to it is a finish.
    is_principled: bool,
}

impl<'a> Shader<'a> {
    const CLEAR: Self = Self {
        opacity: Number::Constant(0.0),
        ..Self::lit(None)
    };

    const fn lit(color: Option<Color<'a>>) -> Self {
        Self {
            color,
            opacity: Number::Constant(1.0),
            is_unlit: false,
            is_principled: false,
        }
    }

    const fn unlit(color: Option<Color<'a>>) -> Self {
        Self {
            is_unlit: true,
            ..Self::lit(color)
        }
    }

    fn is_clear(self) -> bool {
        self.color.is_none() && self.opacity.constant() == Some(0.0)
    }

    /// Lets all but `share` of the light through.
    fn thinned(self, share: Option<Number<'a>>) -> Self {
        let opacity = share.and_then(|share| self.opacity.times(share));
        Self {
            opacity: opacity.unwrap_or(self.opacity),
            ..self
        }
    }

    /// A mix with `share` of `other`, which is lit if either is.
    fn mixed(self, other: Self, share: f32) -> Self {
        let (Some(own), Some(others)) = (self.color, other.color) else {
            return if self.color.is_some() { self } else { other };
        };
        let leading = if own.yields_to(others, share) {
            other
        } else {
            self
        };
        Self {
            color: Some(own.mixed(others, share)),
            is_unlit: self.is_unlit && other.is_unlit,
            ..leading
        }
    }
}

/// Nothing if no link reaches the output. `fallback` stands for a colour that can't be worked out.
pub(super) fn look<'a>(walk: &mut Walk<'_, 'a>, tree: Id<'a>, fallback: Vec3) -> Option<Look<'a>> {
    let output = walk.material_output(tree)?;
    let surface = *walk.inputs(output).first()?;
    if output.kind() == INTERNAL_OUTPUT {
        let mut look = Look::opaque(color(walk, surface)?);
        look.takes_face_image = look.color.texture.is_none();
        return Some(look);
    }

    let shader = shader(walk, surface)?;
    let mut look = Look::opaque(shader.color.unwrap_or(Color::plain(fallback)));
    look.is_unlit = shader.is_unlit;
    let (factor, alpha) = match shader.opacity {
        Number::Constant(factor) => (factor, Alpha::Opaque),
        Number::Opacity(opacity) => {
            // A material has one image. One that only gives a shape is mostly white, and can serve.
            look.color.texture = look.color.texture.or(opacity.image);
            let key = |sampled: Option<Sampled<'_>>| sampled.map(|sampled| sampled.image.key());
            let is_kept = opacity.image.is_none() || key(opacity.image) == key(look.color.texture);
            match opacity.threshold {
                _ if !is_kept => (opacity.factor, Alpha::Opaque),
                Some(threshold) => (1.0, Alpha::Cutout(unit(threshold))),
                None => (opacity.factor, Alpha::Blend),
            }
        }
        Number::Transparency(_) => (1.0, Alpha::Opaque),
    };
    look.opacity = unit(factor);
    look.alpha = if factor < 1.0 { Alpha::Blend } else { alpha };
    Some(look)
}

fn shader<'a>(walk: &mut Walk<'_, 'a>, input: Socket<'a>) -> Option<Shader<'a>> {
    let Source::Output(output) = walk.source(input)? else {
        return None;
    };
    if !output.is_shader() {
        // A colour in the place of a shader glows.
        return Some(Shader::unlit(color(walk, input)));
    }
    let node = output.node;
    let inputs = walk.inputs(node);
    match node.kind() {
        TRANSPARENT => Some(Shader::CLEAR),
        MIX_SHADER => mix(walk, node),
        ADD_SHADER => sum(walk, &inputs),
        EMISSION | BACKGROUND => Some(Shader::unlit(glow(walk, &inputs, &["Color"], "Strength"))),
        PRINCIPLED => Some(principled(walk, &inputs)),
        _ => Some(Shader::lit(base_color(walk, &inputs))),
    }
}

fn base_color<'a>(walk: &mut Walk<'_, 'a>, inputs: &[Socket<'a>]) -> Option<Color<'a>> {
    color(walk, named(inputs, &["Base Color", "Color"])?)
}

fn glow<'a>(
    walk: &mut Walk<'_, 'a>,
    inputs: &[Socket<'a>],
    color_names: &[&str],
    strength_name: &str,
) -> Option<Color<'a>> {
    let mut glow = color(walk, named(inputs, color_names)?)?;
    if let Some(input) = named(inputs, &[strength_name])
        && let Some(Number::Constant(strength)) = number(walk, input)
    {
        // More than full brightness would only wash the hue out.
        glow.factor *= unit(strength);
    }
    Some(glow)
}

fn principled<'a>(walk: &mut Walk<'_, 'a>, inputs: &[Socket<'a>]) -> Shader<'a> {
    let base = base_color(walk, inputs);
    let mut shader = Shader::lit(base);
    shader.is_principled = !base.is_some_and(|base| base.is_plain() && base.is_black());
    if !shader.is_principled {
        let names = ["Emission Color", "Emission"];
        let glow = glow(walk, inputs, &names, "Emission Strength");
        if glow.is_some_and(|glow| !glow.is_black()) {
            shader = Shader::unlit(glow);
        }
    }
    shader.thinned(named(inputs, &["Alpha"]).and_then(|input| number(walk, input)))
}

fn mix<'a>(walk: &mut Walk<'_, 'a>, node: Node<'a>) -> Option<Shader<'a>> {
    let [factor, first, second] = *walk.inputs(node).first_chunk()?;
    let factor = number(walk, factor);
    let share = factor.and_then(Number::constant).map_or(EVEN_SHARE, unit);
    if share == 0.0 {
        return shader(walk, first);
    }
    if share == 1.0 {
        return shader(walk, second);
    }
    match (shader(walk, first), shader(walk, second)) {
        (Some(first), Some(second)) if first.is_clear() => Some(second.thinned(factor)),
        (Some(first), Some(second)) if second.is_clear() => {
            Some(first.thinned(factor.map(Number::inverted)))
        }
        (Some(first), Some(second)) => Some(first.mixed(second, share)),
        (first, second) => first.or(second),
    }
}

/// What is added is mostly a highlight or a glow, so one of the two stands for both.
fn sum<'a>(walk: &mut Walk<'_, 'a>, inputs: &[Socket<'a>]) -> Option<Shader<'a>> {
    let mut shaders = Vec::new();
    for input in inputs.iter().take(2) {
        shaders.extend(shader(walk, *input));
    }
    shaders.into_iter().min_by_key(|shader| {
        let texture = shader.color.and_then(|color| color.texture);
        (
            shader.is_clear(),
            !shader.is_principled,
            texture.is_none(),
            shader.is_unlit,
        )
    })
}
