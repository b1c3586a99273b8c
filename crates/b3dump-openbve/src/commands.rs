//! The commands: their names in both dialects, and their arguments.

/// The two spellings of the format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// `Vertex 1, 2, 3`
    B3d,
    /// `AddVertex, 1, 2, 3`
    Csv,
}

impl Dialect {
    /// `b3d` or `csv`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::B3d => "b3d",
            Self::Csv => "csv",
        }
    }

    pub(crate) fn of_extension(extension: &str) -> Option<Self> {
        [Self::B3d, Self::Csv]
            .into_iter()
            .find(|dialect| dialect.name() == extension)
    }

    pub(crate) const fn other(self) -> Self {
        match self {
            Self::B3d => Self::Csv,
            Self::Csv => Self::B3d,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Section,
    Vertex,
    Face { is_two_sided: bool },
    Cube,
    Cylinder,
    Nothing,
    Translate(Scope),
    Scale(Scope),
    Rotate(Scope),
    Shear(Scope),
    Mirror(Scope),
    Color(Scope),
    EmissiveColor(Scope),
    Transparent,
    BlendMode,
    WrapMode,
    Load,
    LightMap,
    Coordinates,
    Crossfading,
    Text,
    Font,
    TextColor,
    BackgroundColor,
    TextPadding,
    DisableShadowCasting,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Section,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Number,
    Integer,
    Word,
    Path,
}

#[derive(Debug)]
pub(crate) struct Definition {
    pub(crate) action: Action,
    /// The B3D name, without brackets.
    pub(crate) b3d: &'static str,
    pub(crate) csv: &'static str,
    /// A face has any number of arguments, and lists none.
    pub(crate) arguments: &'static [(&'static str, Type)],
}

use Type::{Integer, Number, Path, Word};

const XYZ: &[(&str, Type)] = &[("x", Number), ("y", Number), ("z", Number)];
const WITH_NORMAL: &[(&str, Type)] = &[
    ("x", Number),
    ("y", Number),
    ("z", Number),
    ("nx", Number),
    ("ny", Number),
    ("nz", Number),
];
const ROTATION: &[(&str, Type)] = &[
    ("x", Number),
    ("y", Number),
    ("z", Number),
    ("angle", Number),
];
#[rustfmt::skip]
const SHEAR: &[(&str, Type)] = &[
    ("dx", Number), ("dy", Number), ("dz", Number), ("sx", Number), ("sy", Number), ("sz", Number), ("ratio", Number),
];
const RGB: &[(&str, Type)] = &[("red", Integer), ("green", Integer), ("blue", Integer)];
const RGBA: &[(&str, Type)] = &[
    ("red", Integer),
    ("green", Integer),
    ("blue", Integer),
    ("alpha", Integer),
];
const BLEND: &[(&str, Type)] = &[
    ("mode", Word),
    ("glow_half_distance", Integer),
    ("glow_attenuation", Word),
];
const COORDINATES: &[(&str, Type)] = &[
    ("vertex", Integer),
    ("x", Number),
    ("y", Number),
    ("lightmap_x", Number),
    ("lightmap_y", Number),
];
const CUBE: &[(&str, Type)] = &[
    ("half_width", Number),
    ("half_height", Number),
    ("half_depth", Number),
];
const CYLINDER: &[(&str, Type)] = &[
    ("n", Integer),
    ("upper_radius", Number),
    ("lower_radius", Number),
    ("height", Number),
];

const fn command(
    action: Action,
    b3d: &'static str,
    csv: &'static str,
    arguments: &'static [(&'static str, Type)],
) -> Definition {
    Definition {
        action,
        b3d,
        csv,
        arguments,
    }
}

/// The most frequent come first, as the list is searched in order.
#[rustfmt::skip]
pub(crate) static COMMANDS: [Definition; 35] = [
    command(Action::Vertex, "Vertex", "AddVertex", WITH_NORMAL),
    command(Action::Coordinates, "Coordinates", "SetTextureCoordinates", COORDINATES),
    command(Action::Face { is_two_sided: false }, "Face", "AddFace", &[]),
    command(Action::Face { is_two_sided: true }, "Face2", "AddFace2", &[]),
    command(Action::Section, "MeshBuilder", "CreateMeshBuilder", &[]),
    command(Action::Load, "Load", "LoadTexture", &[("daytime", Path), ("nighttime", Path)]),
    command(Action::Color(Scope::Section), "Color", "SetColor", RGBA),
    command(Action::Nothing, "Texture", "GenerateNormals", &[]),
    command(Action::Translate(Scope::Section), "Translate", "Translate", XYZ),
    command(Action::Rotate(Scope::Section), "Rotate", "Rotate", ROTATION),
    command(Action::Transparent, "Transparent", "SetDecalTransparentColor", RGB),
    command(Action::Cube, "Cube", "Cube", CUBE),
    command(Action::Cylinder, "Cylinder", "Cylinder", CYLINDER),
    command(Action::EmissiveColor(Scope::Section), "EmissiveColor", "SetEmissiveColor", RGBA),
    command(Action::Scale(Scope::Section), "Scale", "Scale", XYZ),
    command(Action::Shear(Scope::Section), "Shear", "Shear", SHEAR),
    command(Action::Mirror(Scope::Section), "Mirror", "Mirror", WITH_NORMAL),
    command(Action::Translate(Scope::All), "TranslateAll", "TranslateAll", XYZ),
    command(Action::Rotate(Scope::All), "RotateAll", "RotateAll", ROTATION),
    command(Action::Scale(Scope::All), "ScaleAll", "ScaleAll", XYZ),
    command(Action::Shear(Scope::All), "ShearAll", "ShearAll", SHEAR),
    command(Action::Mirror(Scope::All), "MirrorAll", "MirrorAll", WITH_NORMAL),
    command(Action::Color(Scope::All), "ColorAll", "SetColorAll", RGBA),
    command(Action::EmissiveColor(Scope::All), "EmissiveColorAll", "SetEmissiveColorAll", RGBA),
    command(Action::BlendMode, "BlendMode", "SetBlendMode", BLEND),
    command(Action::BlendMode, "BlendingMode", "SetBlendingMode", BLEND),
    command(Action::WrapMode, "WrapMode", "SetWrapMode", &[("mode", Word)]),
    command(Action::Crossfading, "Crossfading", "EnableCrossfading", &[("value", Word)]),
    command(Action::LightMap, "LightMap", "LoadLightMap", &[("path", Path)]),
    command(Action::Text, "Text", "SetText", &[("text", Word)]),
    command(Action::Font, "Font", "SetFont", &[("name", Word)]),
    command(Action::TextColor, "TextColor", "SetTextColor", RGBA),
    command(Action::BackgroundColor, "BackgroundColor", "SetBackgroundColor", RGBA),
    command(Action::TextPadding, "TextPadding", "SetTextPadding", &[("x", Number), ("y", Number)]),
    command(Action::DisableShadowCasting, "DisableShadowCasting", "DisableShadowCasting", &[("value", Word)]),
];

/// A name without the brackets that either dialect allows around it.
#[inline]
pub(crate) fn unbracketed(mut name: &[u8]) -> &[u8] {
    while let [b'[', rest @ ..] | [rest @ .., b']'] = name {
        name = rest;
    }
    name
}

/// The command that `name` stands for, and whether that is the other dialect's name for it.
#[inline(always)]
pub(crate) fn find(name: &[u8], dialect: Dialect) -> Option<(&'static Definition, bool)> {
    // Most lines are one of these, and comparing with a constant takes no call.
    let [vertex, coordinates, face, ..] = &COMMANDS;
    let is = |command: &Definition| match dialect {
        Dialect::B3d => name == command.b3d.as_bytes(),
        Dialect::Csv => name == command.csv.as_bytes(),
    };
    for usual in [vertex, coordinates, face] {
        if is(usual) {
            return Some((usual, false));
        }
    }
    search(name, dialect)
}

fn search(name: &[u8], dialect: Dialect) -> Option<(&'static Definition, bool)> {
    let name = unbracketed(name);
    let named = |dialect| {
        COMMANDS.iter().find(|command| {
            let known = command.bare_name(dialect).as_bytes();
            known.len() == name.len() && (known == name || known.eq_ignore_ascii_case(name))
        })
    };
    named(dialect)
        .map(|command| (command, false))
        .or_else(|| Some((named(dialect.other())?, true)))
}

/// The command that a misspelt or cut `name` was probably meant to be.
pub(crate) fn nearest(name: &str, dialect: Dialect) -> Option<&'static Definition> {
    const LONGEST: usize = 32;
    let letters = name
        .bytes()
        .filter(u8::is_ascii_alphanumeric)
        .map(|letter| char::from(letter.to_ascii_lowercase()));
    let name: String = letters.take(LONGEST).collect();
    let allowed = if name.len() < 4 {
        0
    } else {
        1 + name.len() / 8
    };
    let names = COMMANDS
        .iter()
        .flat_map(|command| [(command, command.b3d), (command, command.csv)]);
    let close = names
        .filter(|(_, known)| known.len().abs_diff(name.len()) <= allowed)
        .filter_map(|(command, known)| {
            let distance = strsim::osa_distance(&name, &known.to_ascii_lowercase());
            (distance <= allowed).then_some((distance, command))
        });
    let starts_with_name = |command: &&Definition| {
        name.len() >= 4
            && command
                .bare_name(dialect)
                .get(..name.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(&name))
    };
    close
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, command)| command)
        .or_else(|| COMMANDS.iter().find(starts_with_name))
}

impl Definition {
    #[inline]
    fn bare_name(&self, dialect: Dialect) -> &'static str {
        match dialect {
            Dialect::B3d => self.b3d,
            Dialect::Csv => self.csv,
        }
    }

    /// The name as an author writes it.
    pub(crate) fn name(&self, dialect: Dialect) -> &'static str {
        match (self.action, dialect) {
            (Action::Section, Dialect::B3d) => "[MeshBuilder]",
            (Action::Nothing, Dialect::B3d) => "[Texture]",
            _ => self.bare_name(dialect),
        }
    }

    /// Whether openBVE takes the other dialect's name without a word.
    pub(crate) fn is_at_home_in(&self, dialect: Dialect) -> bool {
        matches!(self.action, Action::Crossfading | Action::LightMap)
            || (dialect == Dialect::Csv && self.b3d == "BlendingMode")
    }

    pub(crate) fn takes_nothing(&self) -> bool {
        matches!(self.action, Action::Section | Action::Nothing)
    }

    pub(crate) fn takes_numbers(&self) -> bool {
        matches!(self.action, Action::Face { .. })
            || matches!(self.arguments, [(_, Number | Integer), ..])
    }
}
