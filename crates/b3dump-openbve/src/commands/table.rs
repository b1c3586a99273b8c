//! Every command of openBVE 1.13, with its name in both dialects and its parameters.

use super::definition::{Action, Definition, Parameter, Scope, Type};

/// The most frequent come first, as the list is searched in order.
#[rustfmt::skip]
pub(super) static COMMANDS: [Definition; 35] = [
    command(Action::Vertex, "Vertex", "AddVertex", WITH_NORMAL),
    command(Action::Coordinates, "Coordinates", "SetTextureCoordinates", COORDINATES),
    command(Action::Face { is_two_sided: false }, "Face", "AddFace", &[]),
    command(Action::Face { is_two_sided: true }, "Face2", "AddFace2", &[]),
    command(Action::Section, "MeshBuilder", "CreateMeshBuilder", &[]),
    command(Action::Load, "Load", "LoadTexture", &[path("daytime"), path("nighttime")]),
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
    command(Action::WrapMode, "WrapMode", "SetWrapMode", &[word("mode")]),
    command(Action::Crossfading, "Crossfading", "EnableCrossfading", &[word("value")]),
    command(Action::LightMap, "LightMap", "LoadLightMap", &[path("path")]),
    command(Action::Text, "Text", "SetText", &[word("text")]),
    command(Action::Font, "Font", "SetFont", &[word("name")]),
    command(Action::TextColor, "TextColor", "SetTextColor", RGBA),
    command(Action::BackgroundColor, "BackgroundColor", "SetBackgroundColor", RGBA),
    command(Action::TextPadding, "TextPadding", "SetTextPadding", &[number("x"), number("y")]),
    command(Action::DisableShadowCasting, "DisableShadowCasting", "DisableShadowCasting", &[word("value")]),
];

const XYZ: &[Parameter] = &[number("x"), number("y"), number("z")];
const WITH_NORMAL: &[Parameter] = &[
    number("x"),
    number("y"),
    number("z"),
    number("nx"),
    number("ny"),
    number("nz"),
];
const ROTATION: &[Parameter] = &[number("x"), number("y"), number("z"), number("angle")];
const SHEAR: &[Parameter] = &[
    number("dx"),
    number("dy"),
    number("dz"),
    number("sx"),
    number("sy"),
    number("sz"),
    number("ratio"),
];
const RGB: &[Parameter] = &[integer("red"), integer("green"), integer("blue")];
const RGBA: &[Parameter] = &[
    integer("red"),
    integer("green"),
    integer("blue"),
    integer("alpha"),
];
const BLEND: &[Parameter] = &[
    word("mode"),
    integer("glow_half_distance"),
    word("glow_attenuation"),
];
const COORDINATES: &[Parameter] = &[
    integer("vertex"),
    number("x"),
    number("y"),
    number("lightmap_x"),
    number("lightmap_y"),
];
const CUBE: &[Parameter] = &[
    number("half_width"),
    number("half_height"),
    number("half_depth"),
];
const CYLINDER: &[Parameter] = &[
    integer("n"),
    number("upper_radius"),
    number("lower_radius"),
    number("height"),
];

const fn command(
    action: Action,
    b3d: &'static str,
    csv: &'static str,
    parameters: &'static [Parameter],
) -> Definition {
    Definition {
        action,
        b3d,
        csv,
        parameters,
    }
}

const fn number(name: &'static str) -> Parameter {
    Parameter {
        name,
        kind: Type::Number,
    }
}

const fn integer(name: &'static str) -> Parameter {
    Parameter {
        name,
        kind: Type::Integer,
    }
}

const fn word(name: &'static str) -> Parameter {
    Parameter {
        name,
        kind: Type::Word,
    }
}

const fn path(name: &'static str) -> Parameter {
    Parameter {
        name,
        kind: Type::Path,
    }
}
