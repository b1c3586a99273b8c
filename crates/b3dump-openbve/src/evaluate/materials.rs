//! The commands that say how faces look.

use b3dump_core::LimitExceeded;

use super::{Call, Evaluator};
use crate::check::{BAD_ARGUMENT, NEEDS_NEWER_RELEASE};
use crate::commands::{Action, Scope};
use crate::dependencies;
use crate::mesh::{BlendMode, Glow, Wrap};
use crate::number::{Width, plain_integer};

const FARTHEST_GLOW: u16 = 4095;

impl<'text> Evaluator<'_, 'text> {
    fn ranged(&mut self, call: Call<'text>, index: usize, default: u8, most: u16) -> u16 {
        let value = self.integer(call, index, default.into());
        let used = if value < 0 {
            default.into()
        } else {
            value.min(most.into()) as u16
        };
        if i32::from(used) != value {
            let message = format_args!(
                "{} is {value}, but must be 0 to {most}; {used} is used",
                call.name_of(index)
            );
            self.fault(&BAD_ARGUMENT, call, index, message);
        }
        used
    }

    /// An omitted channel is 0, and an omitted or bad alpha is 255.
    fn channels<const N: usize>(&mut self, call: Call<'text>) -> [u8; N] {
        std::array::from_fn(|index| {
            self.ranged(
                call,
                index,
                if index == 3 { u8::MAX } else { 0 },
                u8::MAX.into(),
            ) as u8
        })
    }

    pub(super) fn color_faces(
        &mut self,
        call: Call<'text>,
        scope: Scope,
    ) -> Result<(), LimitExceeded> {
        let ([_, first, _], color) = (self.starts(scope), self.channels(call));
        self.work.spend(self.mesh.faces.len() - first)?;
        let faces = self.mesh.faces.iter_mut().skip(first);
        if let Action::Color(_) = call.definition.action {
            faces.for_each(|face| face.color = color);
            self.section.color =
                (color != [u8::MAX; 4]).then_some((call.statement, self.mesh.faces.len()));
        } else {
            faces.for_each(|face| face.emissive = Some(color));
        }
        Ok(())
    }

    pub(super) fn transparent(&mut self, call: Call<'text>) {
        if call.arguments.is_empty() {
            self.fault(&BAD_ARGUMENT, call, 0, "no colour is given; black is used");
        }
        self.section.made.material.transparent = Some(self.channels(call));
    }

    pub(super) fn blend_mode(&mut self, call: Call<'text>) {
        let modes = [
            ("Normal", BlendMode::Normal),
            ("Additive", BlendMode::Additive),
            ("Glow", BlendMode::Additive),
        ];
        let blend = self.word(call, 0, &modes).unwrap_or_default();
        let half_distance = self.ranged(call, 1, 0, FARTHEST_GLOW);
        let exponent = self
            .word(call, 2, &[("DivideExponent2", 2), ("DivideExponent4", 4)])
            .unwrap_or(4);
        let material = &mut self.section.made.material;
        (material.blend, material.glow) = (
            blend,
            (half_distance > 0).then_some(Glow {
                half_distance,
                exponent,
            }),
        );
    }

    pub(super) fn wrap_mode(&mut self, call: Call<'text>) {
        use Wrap::{Clamp, Repeat};
        let modes = [
            ("ClampClamp", [Clamp, Clamp]),
            ("ClampRepeat", [Clamp, Repeat]),
            ("RepeatClamp", [Repeat, Clamp]),
            ("RepeatRepeat", [Repeat, Repeat]),
        ];
        self.section.made.material.wrap = self.word(call, 0, &modes);
    }

    pub(super) fn load(&mut self, call: Call<'text>) {
        let mut path = |index| {
            let dependency = dependencies::texture(self.out, call.statement, call.argument(index)?);
            let path = (!dependency.optional).then(|| dependency.path.clone());
            self.dependencies.push(dependency);
            path
        };
        if call.definition.action == Action::LightMap {
            self.section.made.material.light_map = path(0);
            return;
        }
        let material = (path(0), path(1));
        (
            self.section.made.material.daytime_texture,
            self.section.made.material.nighttime_texture,
        ) = material;
        self.section.has_texture = true;
        if call.argument(0).is_none() && call.argument(1).is_some() {
            self.fault(
                &BAD_ARGUMENT,
                call,
                1,
                "a nighttime texture needs a daytime one before it",
            );
        }
    }

    #[inline]
    pub(super) fn coordinates(&mut self, call: Call<'text>) {
        let index = self.integer(call, 0, 0);
        let has_light_map = self.section.made.material.light_map.is_some();
        let mut pair = |first: usize| {
            [first, first + 1].map(|index| self.float(call, index, Width::Single, [0.0; 2]) as f32)
        };
        let (uv, lightmap_uv) = (pair(1), has_light_map.then(|| pair(3)));
        let first = self.section.made.vertices.start;
        let index = self.vertex_at(call, 0, index, "the coordinates are ignored");
        if let Some(vertex) = index.and_then(|index| self.mesh.vertices.get_mut(first + index)) {
            vertex.uv = uv;
            vertex.lightmap_uv = lightmap_uv.unwrap_or(vertex.lightmap_uv);
        }
    }

    /// The colours of text take plain digits only.
    fn strict_channels(&mut self, call: Call<'text>) -> Option<[u8; 4]> {
        let is_loose = |index: &usize| {
            call.argument(*index)
                .is_some_and(|token| plain_integer(token.bytes(self.text)).is_none())
        };
        let Some(index) = (0..4).find(is_loose) else {
            return Some(self.channels(call));
        };
        self.fault(
            &BAD_ARGUMENT,
            call,
            index,
            format_args!(
                "{} must be plain digits here; the colour is not set",
                call.name_of(index)
            ),
        );
        None
    }

    pub(super) fn label(&mut self, call: Call<'text>) {
        let mut label = self.section.made.material.label.take().unwrap_or_default();
        let words = call.argument(0).map(|token| token.of(self.text).to_owned());
        match (call.definition.action, words) {
            (Action::Text, Some(text)) => label.text = text,
            (Action::Font, font @ Some(_)) => label.font = font,
            (Action::TextColor, _) => label.color = self.strict_channels(call),
            (Action::BackgroundColor, _) => label.background = self.strict_channels(call),
            (Action::TextPadding, _) => label.padding = self.numbers(call, 0),
            _ => self.fault(
                &NEEDS_NEWER_RELEASE,
                call,
                0,
                "without an argument here, openBVE 1.13 loses the object; give one",
            ),
        }
        self.section.made.material.label = Some(label);
    }
}
