//! The keywords of shader scripts, and what each takes from the rest of its line.

use Takes::*;

/// Names with what they take. A name that ends in `*` stands for all that start so.
pub(crate) type Keywords = &'static [(&'static [&'static str], Takes)];

#[derive(Clone, Copy, Debug)]
pub(crate) enum Takes {
    Nothing,
    /// This many words.
    Words(usize),
    /// At most this many words.
    UpTo(usize),
    /// The rest of the line, braces too.
    Line,
    /// The same, but it is meant for the editor or the compiler.
    ToolLine,
    /// One of these words, and then what that takes.
    Choice(Keywords),
    /// This many of `( x y z )`.
    Vectors(usize),
    /// A vector that must be well formed, and the rest of the line.
    Fog,
    /// Six words wherever they are, and the rest of the line.
    Sun,
    Blend,
    Deform,
    TcMod,
    SurfaceParm,
    SkyParms,
    /// The name of an outer box alone.
    SkyBox,
    /// An image, or a built-in such as `$lightmap`.
    Map,
    Image,
    /// Images that only some settings load.
    OptionalImages,
    /// An image, or `-` for that of the shader's own name. It stands for a whole stage.
    Implicit,
    /// A rate and the frames.
    Animation,
    Video,
}

/// What `word` takes, if it is in `keywords`.
pub(crate) fn find(keywords: Keywords, word: &[u8]) -> Option<Takes> {
    for (names, takes) in keywords {
        for name in *names {
            let is_match = match name.as_bytes() {
                [start @ .., b'*'] => word
                    .get(..start.len())
                    .is_some_and(|own| own.eq_ignore_ascii_case(start)),
                whole => word.eq_ignore_ascii_case(whole),
            };
            if is_match {
                return Some(*takes);
            }
        }
    }
    None
}

/// A function, its base, amplitude, phase and frequency.
const WAVE: usize = 5;

pub(super) const QUAKE3_SHADER: Keywords = &[
    (&["surfaceparm"], SurfaceParm),
    (&["q3map_sun", "q3map_sunExt"], Sun),
    (&["qer*", "q3map*", "tessSize"], ToolLine),
    (&["cull"], Choice(CULLS)),
    (&["deformVertexes"], Deform),
    (
        &[
            "nomipmaps",
            "nopicmip",
            "polygonOffset",
            "entityMergable",
            "portal",
        ],
        Nothing,
    ),
    (&["clampTime", "light"], UpTo(1)),
    (&["sort"], Words(1)),
    (&["fogParms"], Fog),
    (&["skyParms"], SkyParms),
];

pub(super) const QUAKE3_STAGE: Keywords = &[
    (&["map"], Map),
    (&["blendFunc"], Blend),
    (&["rgbGen"], Choice(COLOR_SOURCES)),
    (&["tcMod"], TcMod),
    (&["tcGen", "texGen"], Choice(COORDINATE_SOURCES)),
    (&["alphaGen"], Choice(ALPHA_SOURCES)),
    (&["alphaFunc"], Choice(ALPHA_TESTS)),
    (&["depthFunc"], Choice(DEPTH_TESTS)),
    (&["detail", "depthWrite"], Nothing),
    (&["clampMap"], Image),
    (&["animMap"], Animation),
    (&["videoMap"], Video),
];

pub(super) const OPENGL2_SHADER: Keywords = &[(&["q3gl2_sun", "q3gl2_tonemap"], Line)];

pub(super) const OPENGL2_STAGE: Keywords = &[
    (
        &[
            "stage",
            "specularReflectance",
            "specularExponent",
            "gloss",
            "roughness",
            "parallaxDepth",
        ],
        Words(1),
    ),
    (&["normalScale"], UpTo(3)),
    (&["specularScale"], UpTo(4)),
];

pub(super) const ETLEGACY_SHADER: Keywords = &[
    (&["implicit*"], Implicit),
    (
        &["nomipmap", "nofog", "allowCompress", "noCompress"],
        Nothing,
    ),
    (&["fogVars", "skyFogVars", "waterFogVars"], Fog),
    (
        &["sunShader", "lightGridMulAmb", "lightGridMulDir"],
        Words(1),
    ),
    (&["distanceCull"], Words(3)),
];

pub(super) const ETLEGACY_STAGE: Keywords = &[
    (&["lightmap", "map32"], Map),
    (&["map16", "mapComp", "mapNoComp"], OptionalImages),
    (&["animMapComp", "animMapNoComp"], Line),
    (&["fog"], Words(1)),
];

pub(super) const OPENJK_SHADER: Keywords = &[
    (&["material", "hitLocation", "hitMaterial"], Words(1)),
    (&["sun", "surfaceLight", "lightColor"], Line),
    (&["deform"], Deform),
    (&["noGlFog", "noTC"], Nothing),
];

pub(super) const OPENJK_STAGE: Keywords = &[
    (&["clampAnimMap", "oneShotAnimMap"], Animation),
    (&["glow"], Nothing),
    (&["surfaceSprites", "ss*"], Line),
];

pub(super) const DARKPLACES_SHADER: Keywords = &[(&["sky", "skyParms"], SkyBox)];

pub(super) const DARKPLACES_STAGE: Keywords =
    &[(&["animClampMap"], Animation), (&["videoMap"], Line)];

pub(super) const DAEMON_SHADER: Keywords = &[
    (&["implicitMapGL1"], Line),
    (&["implicit*"], Implicit),
    (
        &[
            "diffuseMap",
            "normalMap",
            "bumpMap",
            "specularMap",
            "glowMap",
        ],
        Image,
    ),
];

pub(super) const DAEMON_STAGE: Keywords = &[(
    &[
        "diffuseMap",
        "normalMap",
        "normalHeightMap",
        "heightMap",
        "specularMap",
        "physicalMap",
        "glowMap",
        "lightmap",
    ],
    Image,
)];

pub(super) const QFUSION_STAGE: Keywords = &[(&["material", "animClampMap"], OptionalImages)];

/// `front` gets a warning from the engine, but is what it does anyway.
const CULLS: Keywords = &[(
    &[
        "none",
        "twoSided",
        "disable",
        "back",
        "backSide",
        "backSided",
        "front",
    ],
    Nothing,
)];

const ALPHA_TESTS: Keywords = &[(&["GT0", "LT128", "GE128"], Nothing)];

const DEPTH_TESTS: Keywords = &[(&["lequal", "equal"], Nothing)];

const COLOR_SOURCES: Keywords = &[
    (
        &[
            "identity",
            "identityLighting",
            "entity",
            "oneMinusEntity",
            "vertex",
            "exactVertex",
            "vertexLit",
            "exactVertexLit",
            "lightingDiffuse",
            "oneMinusVertex",
        ],
        Nothing,
    ),
    (&["wave"], Words(WAVE)),
    (&["const"], Vectors(1)),
];

const ALPHA_SOURCES: Keywords = &[
    (
        &[
            "identity",
            "entity",
            "oneMinusEntity",
            "vertex",
            "lightingSpecular",
            "oneMinusVertex",
        ],
        Nothing,
    ),
    (&["wave"], Words(WAVE)),
    (&["const", "portal"], UpTo(1)),
];

const COORDINATE_SOURCES: Keywords = &[
    (&["environment", "lightmap", "texture", "base"], Nothing),
    (&["vector"], Vectors(2)),
];

pub(crate) const TC_MODS: Keywords = &[
    (&["scale", "scroll"], Words(2)),
    (&["rotate"], Words(1)),
    (&["turb"], Words(4)),
    (&["stretch"], Words(WAVE)),
    (&["transform"], Words(6)),
    (&["entityTranslate"], Nothing),
];

pub(crate) const DEFORMS: Keywords = &[
    (
        &["projectionShadow", "autoSprite", "autoSprite2", "text*"],
        Nothing,
    ),
    (&["bulge"], Words(3)),
    (&["normal"], Words(2)),
    (&["wave"], Words(1 + WAVE)),
    (&["move"], Words(3 + WAVE)),
];

/// A short form, or the factor of the source.
pub(crate) const BLENDS: Keywords = &[
    (&["add", "filter", "blend"], Nothing),
    (
        &[
            "GL_ONE",
            "GL_ZERO",
            "GL_SRC_ALPHA",
            "GL_ONE_MINUS_SRC_ALPHA",
            "GL_DST_ALPHA",
            "GL_ONE_MINUS_DST_ALPHA",
            "GL_DST_COLOR",
            "GL_ONE_MINUS_DST_COLOR",
            "GL_SRC_ALPHA_SATURATE",
        ],
        Choice(DESTINATION_FACTORS),
    ),
];

const DESTINATION_FACTORS: Keywords = &[(
    &[
        "GL_ONE",
        "GL_ZERO",
        "GL_SRC_ALPHA",
        "GL_ONE_MINUS_SRC_ALPHA",
        "GL_DST_ALPHA",
        "GL_ONE_MINUS_DST_ALPHA",
        "GL_SRC_COLOR",
        "GL_ONE_MINUS_SRC_COLOR",
    ],
    Nothing,
)];
