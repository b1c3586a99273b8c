//! Which fields are flags or enums with names.

mod choices;
mod flags;

use b3dump_core::Meaning;

use crate::data::Instance;

/// The names for the value of a field of `owner`.
pub(super) fn of(owner: Instance<'_>, field: &str) -> Option<&'static Meaning> {
    Some(match (owner.layout().name(), field) {
        ("ID", "flag") => &flags::ID,
        ("IDProperty", "flag") => &flags::PROPERTY,
        ("Object", "type") => &choices::OBJECT_TYPE,
        ("Object", "partype") => &choices::PARENT_TYPE,
        ("Object", "restrictflag") => &flags::OBJECT_VISIBILITY,
        ("Object" | "bPoseChannel", "protectflag") => &flags::LOCKS,
        ("Object" | "bPoseChannel", "rotmode") => &choices::ROTATION_MODE,
        ("Base", "flag") => &flags::BASE,
        ("Collection", "flag") => &flags::COLLECTION,
        ("LayerCollection", "flag") => &flags::LAYER_COLLECTION,
        ("ModifierData", "type") => &choices::MODIFIER_TYPE,
        ("ModifierData" | "GpencilModifierData" | "ShaderFxData", "mode") => &flags::MODIFIER_MODE,
        ("bConstraint", "type") => &choices::CONSTRAINT_TYPE,
        ("bConstraint", "flag") => &flags::CONSTRAINT,
        ("bConstraint", "ownspace" | "tarspace") => &choices::SPACE,
        ("Lamp", "type") => &choices::LIGHT_TYPE,
        ("Camera", "type") => &choices::CAMERA_TYPE,
        ("Material", "blend_method") => &choices::ALPHA_BLEND,
        ("Material", "surface_render_method") => &choices::RENDER_METHOD,
        ("Bone", "flag") => &flags::BONE,
        ("bPoseChannel", "drawflag") => &flags::POSE_BONE_DISPLAY,
        ("BoneCollection", "flags") => &flags::BONE_COLLECTION,
        ("KeyBlock", "flag") => &flags::SHAPE_KEY,
        ("bNode", "flag") => &flags::NODE,
        ("bNode", "custom1") => return of_node_setting(&owner.short_text("idname")?),
        ("bNodeSocket", "flag") => &flags::SOCKET,
        ("bNodeLink", "flag") => &flags::LINK,
        ("NodeShaderMix", "blend_type") => &choices::COLOR_BLEND,
        ("FCurve", "flag") => &flags::CURVE,
        ("FCurve", "extend") => &choices::EXTRAPOLATION,
        ("FModifier", "flag") => &flags::CURVE_MODIFIER,
        ("bActionGroup", "flag") => &flags::CURVE_GROUP,
        ("BezTriple", "ipo") => &choices::INTERPOLATION,
        ("BezTriple", "h1" | "h2") => &choices::HANDLE_TYPE,
        ("BezTriple", "easing") => &choices::EASING,
        ("NlaTrack", "flag") => &flags::NLA_TRACK,
        ("NlaStrip", "flag") => &flags::NLA_STRIP,
        ("NlaStrip", "blendmode") | ("AnimData", "act_blendmode") => &choices::NLA_BLEND,
        ("Sequence", "flag") => &flags::STRIP,
        ("Sequence", "blend_mode") => &choices::STRIP_BLEND,
        ("SeqTimelineChannel", "flag") => &flags::STRIP_CHANNEL,
        _ => return None,
    })
}

/// The names for `BezTriple.hide` in an F-curve, where it holds the type of the key.
pub(super) fn of_key_type() -> &'static Meaning {
    &choices::KEY_TYPE
}

/// Each type of node has its own use for `custom1`.
fn of_node_setting(node_type: &str) -> Option<&'static Meaning> {
    match node_type {
        "ShaderNodeMath" | "CompositorNodeMath" => Some(&choices::MATH_OPERATION),
        "ShaderNodeMixRGB" | "CompositorNodeMixRGB" => Some(&choices::COLOR_BLEND),
        _ => None,
    }
}
