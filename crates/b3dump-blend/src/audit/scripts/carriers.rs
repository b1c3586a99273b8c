//! The settings that make Blender run a text, and the shaders that an ID carries.

use std::borrow::Cow;

use b3dump_core::Span;

use crate::data::Instance;

/// In `RenderData.mode`.
const R_EDGE_FRS: i64 = 1 << 25;
// In `ViewLayer.flag`.
const VIEW_LAYER_RENDER: i64 = 1 << 0;
const VIEW_LAYER_FREESTYLE: i64 = 1 << 2;
// In `SceneRenderLayer.layflag`.
const SCE_LAY_FRS: i64 = 1 << 6;
const SCE_LAY_DISABLE: i64 = 1 << 17;
/// `FreestyleConfig.mode`.
const FREESTYLE_CONTROL_SCRIPT_MODE: i64 = 1;
/// `bPythonCont.mode`.
const CONT_PY_MODULE: i64 = 1;
/// `NodeShaderScript.mode` and `Camera.custom_mode`.
const SHADER_EXTERNAL: i64 = 1;
/// `Camera.type`.
const CAM_CUSTOM: i64 = 3;

/// It dropped script links, and left Python constraints without an effect.
const BLENDER_2_50: u32 = 250;
/// It dropped the game engine.
const BLENDER_2_80: u32 = 280;

/// What makes code run, other than registering a text or a driver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Carrier {
    Freestyle,
    ScriptLink,
    Constraint,
    Controller,
    ShaderNode,
    ShaderCamera,
}

/// Where the code of a carrier is.
#[derive(Debug)]
pub(super) enum Target<'file> {
    /// In the text at this address.
    Text(u64),
    /// In a Python module that is looked up when it is needed.
    Module(Cow<'file, str>),
    /// In a shader, which is compiled into the file unless it has a path.
    Shader(Option<Cow<'file, str>>),
}

/// Takes the field that leads to some code, and where it leads.
type Take<'take, 'file> = &'take mut dyn FnMut(Span, Target<'file>);

impl Carrier {
    /// The carrier that a struct can be, in any version. Script links are in several structs.
    pub(crate) fn of(struct_name: &str) -> Option<Self> {
        match struct_name {
            "bPythonConstraint" => Some(Self::Constraint),
            "bPythonCont" => Some(Self::Controller),
            "NodeShaderScript" => Some(Self::ShaderNode),
            _ => None,
        }
    }

    /// What Blender calls it.
    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::Freestyle => "Freestyle module",
            Self::ScriptLink => "script link",
            Self::Constraint => "Python constraint",
            Self::Controller => "game controller",
            Self::ShaderNode => "script node",
            Self::ShaderCamera => "custom lens",
        }
    }

    /// Whether that version of Blender runs it.
    pub(super) const fn runs_in(self, version: u32) -> bool {
        match self {
            Self::ScriptLink | Self::Constraint => version < BLENDER_2_50,
            Self::Controller => version < BLENDER_2_80,
            Self::Freestyle | Self::ShaderNode | Self::ShaderCamera => true,
        }
    }

    /// Hands `take` all the code that `holder` runs in this way.
    pub(super) fn find<'file>(self, holder: Instance<'file>, take: Take<'_, 'file>) {
        match self {
            Self::Freestyle => freestyle_modules(holder, take),
            Self::ScriptLink => script_links(holder, take),
            Self::Controller if holder.int("mode") == Some(CONT_PY_MODULE) => {
                if let Some(module) = holder.short_text("module") {
                    take(holder.span_of("module"), Target::Module(module));
                }
            }
            Self::Constraint | Self::Controller => text_at(holder, "text", take),
            Self::ShaderNode => shader(holder, ["mode", "filepath", "bytecode"], take),
            Self::ShaderCamera if holder.int("type") == Some(CAM_CUSTOM) => {
                let fields = ["custom_mode", "custom_filepath", "custom_bytecode"];
                shader(holder, fields, take);
            }
            Self::ShaderCamera => {}
        }
    }
}

fn text_at<'file>(holder: Instance<'file>, field: &str, take: Take<'_, 'file>) {
    if holder.has_pointer(field) {
        take(holder.span_of(field), Target::Text(holder.address(field)));
    }
}

fn freestyle_modules<'file>(scene: Instance<'file>, take: Take<'_, 'file>) {
    // Animation can turn a switch on for some frames, whatever it is saved as.
    let is_animated = scene.has_pointer("adt");
    if !scene.has_bits("r.mode", R_EDGE_FRS) {
        return;
    }
    let layers = scene.list("view_layers").chain(scene.list("r.layers"));
    // Layers could all share one list, but a real module is in only one.
    let mut modules_left = scene.scope.group.blocks.len();
    for layer in layers.filter(|layer| is_animated || renders_freestyle(*layer)) {
        let config = layer.follow("freestyle_config");
        let Some(config) = config.or_else(|| layer.follow("freestyleConfig")) else {
            continue;
        };
        if !is_animated && config.int("mode") != Some(FREESTYLE_CONTROL_SCRIPT_MODE) {
            continue;
        }
        for module in config.list("modules").take(modules_left) {
            modules_left -= 1;
            if is_animated || module.is_on("is_displayed") {
                text_at(module, "script", take);
            }
        }
    }
}

fn renders_freestyle(layer: Instance<'_>) -> bool {
    if layer.layout().name() == "ViewLayer" {
        layer.has_bits("flag", VIEW_LAYER_RENDER) && layer.has_bits("flag", VIEW_LAYER_FREESTYLE)
    } else {
        layer.has_bits("layflag", SCE_LAY_FRS) && !layer.has_bits("layflag", SCE_LAY_DISABLE)
    }
}

fn script_links<'file>(holder: Instance<'file>, take: Take<'_, 'file>) {
    let Some(links) = holder.follow("scriptlink") else {
        return;
    };
    let header = holder.scope.header;
    let count = usize::try_from(links.int("totscript").unwrap_or(0)).unwrap_or(0);
    let pointers = links.bytes("scripts").unwrap_or_default();
    for pointer in pointers.chunks_exact(header.pointer_size).take(count) {
        let address = header.endian.unsigned(pointer);
        take(links.span_of("scripts"), Target::Text(address));
    }
}

/// Cycles runs what was compiled from a text, and never the text itself.
fn shader<'file>(holder: Instance<'file>, fields: [&str; 3], take: Take<'_, 'file>) {
    let [mode, path, bytecode] = fields;
    if holder.bytes(bytecode).is_some() {
        take(holder.span_of(bytecode), Target::Shader(None));
    } else if holder.int(mode) == Some(SHADER_EXTERNAL)
        && let Some(file) = holder.short_text(path)
    {
        take(holder.span_of(path), Target::Shader(Some(file)));
    }
}
