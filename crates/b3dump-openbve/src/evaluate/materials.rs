//! The commands that say how faces look.
//!
//! A colour goes to the faces that exist so far. All other settings hold for the whole section, and
//! the last one wins.

use super::made::Keep;
use super::pending::Change;
use super::state::{Call, Coloring, Evaluator};
use crate::commands::{Action, Scope};
use crate::mesh::{BlendMode, Glow, WHITE, Wrap};
use crate::number::plain_integer;
use crate::releases::{BARE_TEXT, BARE_TRANSPARENT};
use crate::rules::BAD_ARGUMENT;

/// The index of alpha among a colour's channels.
const ALPHA: usize = 3;
/// The arguments of Load.
const DAYTIME: usize = 0;
const NIGHTTIME: usize = 1;
/// The largest half distance of a glow, in metres.
const FARTHEST_GLOW: u16 = 4095;
const DEFAULT_GLOW_EXPONENT: u8 = 4;

const BLEND_MODES: [(&str, BlendMode); 3] = [
    ("Normal", BlendMode::Normal),
    ("Additive", BlendMode::Additive),
    // The format's description lacks this one, but openBVE takes it.
    ("Glow", BlendMode::Additive),
];
const GLOW_EXPONENTS: [(&str, u8); 2] = [("DivideExponent2", 2), ("DivideExponent4", 4)];
const WRAP_MODES: [(&str, [Wrap; 2]); 4] = [
    ("ClampClamp", [Wrap::Clamp, Wrap::Clamp]),
    ("ClampRepeat", [Wrap::Clamp, Wrap::Repeat]),
    ("RepeatClamp", [Wrap::Repeat, Wrap::Clamp]),
    ("RepeatRepeat", [Wrap::Repeat, Wrap::Repeat]),
];

impl<'text> Evaluator<'text> {
    /// Runs Color or EmissiveColor.
    pub(super) fn color_faces(&mut self, call: Call<'_>, scope: Scope) {
        let color = self.channels(call);
        let mut change = Change::default();
        if let Action::EmissiveColor(_) = call.definition.action {
            change.emissive = Some(color);
        } else {
            change.color = Some(color);
            // Faces that come later are white anyway, so the releases agree on that colour.
            self.section.last_color = (color != WHITE).then_some(Coloring {
                statement: *call.statement,
                face_count: self.made.totals.faces,
            });
        }
        self.change(scope, &change);
    }

    /// Runs an EmissiveColor that has no alpha.
    pub(super) fn set_opaque_emissive(&mut self, [red, green, blue]: [u8; 3]) {
        let change = Change {
            emissive: Some([red, green, blue, u8::MAX]),
            ..Change::default()
        };
        self.change(Scope::Section, &change);
    }

    pub(super) fn transparent(&mut self, call: Call<'_>) {
        if call.arguments.is_empty() {
            self.report_difference(&BARE_TRANSPARENT, call);
        }
        self.material().transparent = Some(self.channels(call));
    }

    pub(super) fn blend_mode(&mut self, call: Call<'_>) {
        self.material().blend = self.word(call, 0, &BLEND_MODES).unwrap_or_default();
        let half_distance = self.ranged(call, 1, 0, FARTHEST_GLOW);
        let exponent = self.word(call, 2, &GLOW_EXPONENTS);
        let glow = Glow {
            half_distance,
            exponent: exponent.unwrap_or(DEFAULT_GLOW_EXPONENT),
        };
        self.material().glow = (half_distance > 0).then_some(glow);
    }

    pub(super) fn wrap_mode(&mut self, call: Call<'_>) {
        self.material().wrap = self.word(call, 0, &WRAP_MODES);
    }

    pub(super) fn load(&mut self, call: Call<'_>) {
        let daytime = self.texture(call, DAYTIME);
        let nighttime = self.texture(call, NIGHTTIME);
        if self.made.keep == Keep::Mesh {
            self.material().daytime_texture = daytime.map(str::to_owned);
            self.material().nighttime_texture = nighttime.map(str::to_owned);
        }
        self.section.has_texture = true;
        if call.omits(DAYTIME) && !call.omits(NIGHTTIME) {
            let message = "a nighttime texture needs a daytime one before it";
            self.report_argument(&BAD_ARGUMENT, call, NIGHTTIME, message);
        }
    }

    pub(super) fn light_map(&mut self, call: Call<'_>) {
        self.material().light_map = self.texture(call, 0).map(str::to_owned);
    }

    /// Records the path at `index` as a dependency, and returns it unless openBVE refuses it.
    fn texture(&mut self, call: Call<'_>, index: usize) -> Option<&'text str> {
        let token = call.argument(index)?;
        let is_nighttime = index == NIGHTTIME;
        let textures = &mut self.textures;
        let is_taken = textures.add(&mut self.diagnostics, call.statement, token, is_nighttime);
        is_taken.then_some(token.of(self.text))
    }

    /// Runs one of the commands that describe a text to be drawn as the texture.
    pub(super) fn label(&mut self, call: Call<'_>) {
        let mut label = self.material().label.take().unwrap_or_default();
        match (call.definition.action, call.argument(0)) {
            (Action::Text, Some(text)) => label.text = text.of(self.text).to_owned(),
            (Action::Font, Some(font)) => label.font = Some(font.of(self.text).to_owned()),
            (Action::TextColor, _) => label.color = self.strict_channels(call),
            (Action::BackgroundColor, _) => label.background = self.strict_channels(call),
            (Action::TextPadding, _) => label.padding = self.numbers(call, 0),
            // What is left is Text or Font without its argument.
            _ => self.report_difference(&BARE_TEXT, call),
        }
        self.material().label = Some(label);
    }

    /// Red, green, blue and, if `N` is 4, alpha.
    fn channels<const N: usize>(&mut self, call: Call<'_>) -> [u8; N] {
        let mut channels = [0; N];
        for (index, channel) in channels.iter_mut().enumerate() {
            // The format's description has 255 for every omitted channel, but openBVE uses 0.
            let default = if index == ALPHA { u8::MAX } else { 0 };
            *channel = self.ranged(call, index, default, u8::MAX.into()) as u8;
        }
        channels
    }

    /// Like [`Self::channels`], for the colours of text, which take plain digits only.
    fn strict_channels(&mut self, call: Call<'_>) -> Option<[u8; 4]> {
        for index in 0..=ALPHA {
            if let Some(token) = call.argument(index)
                && plain_integer(token.bytes(self.text)).is_none()
            {
                let name = call.name_of(index);
                let message =
                    format_args!("{name} must be plain digits here; the colour is not set");
                self.report_argument(&BAD_ARGUMENT, call, index, message);
                return None;
            }
        }
        Some(self.channels(call))
    }

    /// The integer at `index`. A negative one becomes `default`, and one above `most` becomes that.
    fn ranged(&mut self, call: Call<'_>, index: usize, default: u8, most: u16) -> u16 {
        let value = self.integer(call, index, default.into());
        let used = if value < 0 {
            default.into()
        } else {
            value.min(most.into()) as u16
        };
        if i32::from(used) != value {
            let name = call.name_of(index);
            let message =
                format_args!("{name} is {value}, but must be 0 to {most}; {used} is used");
            self.report_argument(&BAD_ARGUMENT, call, index, message);
        }
        used
    }
}
