//! The names of the values of enums.

use b3dump_core::Meaning;

use crate::data::MODIFIER_TYPES;

pub(super) static MODIFIER_TYPE: Meaning = Meaning::Choice(MODIFIER_TYPES);

pub(super) static OBJECT_TYPE: Meaning = Meaning::Choice(&[
    (0, "empty"),
    (1, "mesh"),
    (2, "curve"),
    (3, "surface"),
    (4, "font"),
    (5, "meta"),
    (10, "light"),
    (11, "camera"),
    (12, "speaker"),
    (13, "light_probe"),
    (22, "lattice"),
    (25, "armature"),
    (26, "gpencil"),
    (27, "curves"),
    (28, "pointcloud"),
    (29, "volume"),
    (30, "greasepencil"),
]);

pub(super) static PARENT_TYPE: Meaning = Meaning::Choice(&[
    (0, "object"),
    (4, "armature"),
    (5, "vertex"),
    (6, "vertex_3"),
    (7, "bone"),
]);

pub(super) static ROTATION_MODE: Meaning = Meaning::Choice(&[
    (-1, "axis_angle"),
    (0, "quaternion"),
    (1, "xyz"),
    (2, "xzy"),
    (3, "yxz"),
    (4, "yzx"),
    (5, "zxy"),
    (6, "zyx"),
]);

pub(super) static CONSTRAINT_TYPE: Meaning = Meaning::Choice(&[
    (0, "none"),
    (1, "child_of"),
    (2, "track_to"),
    (3, "ik"),
    (4, "follow_path"),
    (5, "limit_rotation"),
    (6, "limit_location"),
    (7, "limit_scale"),
    (8, "copy_rotation"),
    (9, "copy_location"),
    (10, "copy_scale"),
    (11, "python"),
    (12, "action"),
    (13, "locked_track"),
    (14, "limit_distance"),
    (15, "stretch_to"),
    (16, "floor"),
    (17, "rigid_body_joint"),
    (18, "clamp_to"),
    (19, "transform"),
    (20, "shrinkwrap"),
    (21, "damped_track"),
    (22, "spline_ik"),
    (23, "copy_transforms"),
    (24, "maintain_volume"),
    (25, "pivot"),
    (26, "follow_track"),
    (27, "camera_solver"),
    (28, "object_solver"),
    (29, "transform_cache"),
    (30, "armature"),
]);

pub(super) static SPACE: Meaning = Meaning::Choice(&[
    (0, "world"),
    (1, "local"),
    (2, "pose"),
    (3, "local_with_parent"),
    (5, "custom"),
    (6, "local_owner_orient"),
]);

pub(super) static LIGHT_TYPE: Meaning = Meaning::Choice(&[
    (0, "point"),
    (1, "sun"),
    (2, "spot"),
    (3, "hemi"),
    (4, "area"),
]);

pub(super) static CAMERA_TYPE: Meaning = Meaning::Choice(&[
    (0, "perspective"),
    (1, "orthographic"),
    (2, "panoramic"),
    (3, "custom"),
]);

pub(super) static INTERPOLATION: Meaning = Meaning::Choice(&[
    (0, "constant"),
    (1, "linear"),
    (2, "bezier"),
    (3, "back"),
    (4, "bounce"),
    (5, "circ"),
    (6, "cubic"),
    (7, "elastic"),
    (8, "expo"),
    (9, "quad"),
    (10, "quart"),
    (11, "quint"),
    (12, "sine"),
]);

pub(super) static HANDLE_TYPE: Meaning = Meaning::Choice(&[
    (0, "free"),
    (1, "auto"),
    (2, "vector"),
    (3, "aligned"),
    (4, "auto_clamped"),
]);

pub(super) static EASING: Meaning = Meaning::Choice(&[
    (0, "auto"),
    (1, "ease_in"),
    (2, "ease_out"),
    (3, "ease_in_out"),
]);

pub(super) static KEY_TYPE: Meaning = Meaning::Choice(&[
    (0, "keyframe"),
    (1, "extreme"),
    (2, "breakdown"),
    (3, "jitter"),
    (4, "moving_hold"),
    (5, "generated"),
]);

pub(super) static EXTRAPOLATION: Meaning = Meaning::Choice(&[(0, "constant"), (1, "linear")]);

pub(super) static ALPHA_BLEND: Meaning = Meaning::Choice(&[
    (0, "opaque"),
    (1, "add"),
    (2, "multiply"),
    (3, "clip"),
    (4, "hashed"),
    (5, "blend"),
]);

pub(super) static COLOR_BLEND: Meaning = Meaning::Choice(&[
    (0, "mix"),
    (1, "add"),
    (2, "multiply"),
    (3, "subtract"),
    (4, "screen"),
    (5, "divide"),
    (6, "difference"),
    (7, "darken"),
    (8, "lighten"),
    (9, "overlay"),
    (10, "dodge"),
    (11, "burn"),
    (12, "hue"),
    (13, "saturation"),
    (14, "value"),
    (15, "color"),
    (16, "soft_light"),
    (17, "linear_light"),
    (18, "exclusion"),
]);

pub(super) static NLA_BLEND: Meaning = Meaning::Choice(&[
    (0, "replace"),
    (1, "add"),
    (2, "subtract"),
    (3, "multiply"),
    (4, "combine"),
]);

pub(super) static STRIP_BLEND: Meaning = Meaning::Choice(&[
    (0, "replace"),
    (8, "cross"),
    (9, "add"),
    (10, "subtract"),
    (11, "alpha_over"),
    (12, "alpha_under"),
    (13, "gamma_cross"),
    (14, "multiply"),
    (15, "over_drop"),
    (43, "screen"),
    (44, "lighten"),
    (45, "dodge"),
    (46, "darken"),
    (47, "burn"),
    (48, "linear_burn"),
    (49, "overlay"),
    (50, "hard_light"),
    (51, "soft_light"),
    (52, "pin_light"),
    (53, "linear_light"),
    (54, "vivid_light"),
    (55, "hue"),
    (56, "saturation"),
    (57, "value"),
    (58, "color"),
    (59, "difference"),
    (60, "exclusion"),
]);

pub(super) static MATH_OPERATION: Meaning = Meaning::Choice(&[
    (0, "add"),
    (1, "subtract"),
    (2, "multiply"),
    (3, "divide"),
    (4, "sine"),
    (5, "cosine"),
    (6, "tangent"),
    (7, "arcsine"),
    (8, "arccosine"),
    (9, "arctangent"),
    (10, "power"),
    (11, "logarithm"),
    (12, "minimum"),
    (13, "maximum"),
    (14, "round"),
    (15, "less_than"),
    (16, "greater_than"),
    (17, "modulo"),
    (18, "absolute"),
    (19, "arctan2"),
    (20, "floor"),
    (21, "ceil"),
    (22, "fract"),
    (23, "sqrt"),
    (24, "inverse_sqrt"),
    (25, "sign"),
    (26, "exponent"),
    (27, "radians"),
    (28, "degrees"),
    (29, "sinh"),
    (30, "cosh"),
    (31, "tanh"),
    (32, "trunc"),
    (33, "snap"),
    (34, "wrap"),
    (35, "compare"),
    (36, "multiply_add"),
    (37, "pingpong"),
    (38, "smooth_min"),
    (39, "smooth_max"),
    (40, "floored_modulo"),
]);

pub(super) static RENDER_METHOD: Meaning = Meaning::Choice(&[(0, "dithered"), (1, "blended")]);
