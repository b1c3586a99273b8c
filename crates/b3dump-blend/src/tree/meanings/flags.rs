//! The names of bits.

use b3dump_core::Meaning;

pub(super) static OBJECT_VISIBILITY: Meaning = Meaning::Flags(&[
    (1 << 0, "hide_viewport"),
    (1 << 1, "hide_select"),
    (1 << 2, "hide_render"),
    (1 << 3, "hide_camera"),
    (1 << 4, "hide_diffuse"),
    (1 << 5, "hide_glossy"),
    (1 << 6, "hide_transmission"),
    (1 << 7, "hide_volume_scatter"),
    (1 << 8, "hide_shadow"),
    (1 << 9, "holdout"),
    (1 << 10, "shadow_catcher"),
    (1 << 11, "hide_probe_volume"),
    (1 << 12, "hide_probe_sphere"),
    (1 << 13, "hide_probe_plane"),
]);

pub(super) static LOCKS: Meaning = Meaning::Flags(&[
    (1 << 0, "lock_location_x"),
    (1 << 1, "lock_location_y"),
    (1 << 2, "lock_location_z"),
    (1 << 3, "lock_rotation_x"),
    (1 << 4, "lock_rotation_y"),
    (1 << 5, "lock_rotation_z"),
    (1 << 6, "lock_scale_x"),
    (1 << 7, "lock_scale_y"),
    (1 << 8, "lock_scale_z"),
    (1 << 9, "lock_rotation_w"),
    (1 << 10, "lock_rotations_4d"),
]);

pub(super) static BASE: Meaning = Meaning::Flags(&[(1 << 8, "hidden")]);

pub(super) static COLLECTION: Meaning = Meaning::Flags(&[
    (1 << 0, "hide_viewport"),
    (1 << 1, "hide_select"),
    (1 << 3, "hide_render"),
    (1 << 5, "scene_collection"),
]);

pub(super) static LAYER_COLLECTION: Meaning = Meaning::Flags(&[
    (1 << 4, "exclude"),
    (1 << 5, "holdout"),
    (1 << 6, "indirect_only"),
    (1 << 7, "hidden"),
]);

pub(super) static NODE: Meaning = Meaning::Flags(&[
    (1 << 1, "show_options"),
    (1 << 2, "show_preview"),
    (1 << 3, "collapsed"),
    (1 << 6, "active_output"),
    (1 << 9, "muted"),
    (1 << 15, "custom_color"),
]);

pub(super) static SOCKET: Meaning = Meaning::Flags(&[
    (1 << 1, "hidden"),
    (1 << 7, "hide_value"),
    (1 << 11, "multi_input"),
    (1 << 12, "hide_label"),
    (1 << 13, "hide_in_modifier"),
]);

pub(super) static LINK: Meaning = Meaning::Flags(&[(1 << 4, "muted")]);

pub(super) static CURVE: Meaning = Meaning::Flags(&[
    (1 << 0, "visible"),
    (1 << 3, "locked"),
    (1 << 4, "muted"),
    (1 << 6, "modifiers_off"),
    (1 << 11, "integer"),
    (1 << 12, "discrete"),
]);

pub(super) static CURVE_GROUP: Meaning = Meaning::Flags(&[
    (1 << 2, "locked"),
    (1 << 4, "muted"),
    (1 << 5, "hidden"),
    (1 << 7, "modifiers_off"),
]);

pub(super) static CURVE_MODIFIER: Meaning = Meaning::Flags(&[
    (1 << 3, "muted"),
    (1 << 4, "restricted_range"),
    (1 << 5, "use_influence"),
]);

pub(super) static NLA_TRACK: Meaning = Meaning::Flags(&[
    (1 << 2, "muted"),
    (1 << 3, "solo"),
    (1 << 4, "locked"),
    (1 << 16, "local_override"),
]);

pub(super) static NLA_STRIP: Meaning = Meaning::Flags(&[
    (1 << 5, "animated_influence"),
    (1 << 6, "animated_time"),
    (1 << 7, "cyclic_time"),
    (1 << 9, "sync_length"),
    (1 << 10, "auto_blend"),
    (1 << 11, "reversed"),
    (1 << 12, "muted"),
]);

pub(super) static CONSTRAINT: Meaning = Meaning::Flags(&[
    (1 << 2, "invalid"),
    (1 << 9, "muted"),
    (1 << 10, "bbone_shape"),
    (1 << 11, "local_override"),
]);

pub(super) static SHAPE_KEY: Meaning = Meaning::Flags(&[(1 << 0, "muted"), (1 << 3, "locked")]);

pub(super) static STRIP: Meaning = Meaning::Flags(&[
    (1 << 5, "muted"),
    (1 << 7, "reversed"),
    (1 << 11, "flip_x"),
    (1 << 12, "flip_y"),
    (1 << 14, "locked"),
    (1 << 17, "auto_playback_rate"),
    (1 << 18, "single_frame"),
    (1 << 22, "default_fade"),
]);

pub(super) static STRIP_CHANNEL: Meaning = Meaning::Flags(&[(1 << 0, "locked"), (1 << 1, "muted")]);

pub(super) static MODIFIER_MODE: Meaning = Meaning::Flags(&[
    (1 << 0, "show_viewport"),
    (1 << 1, "show_render"),
    (1 << 2, "show_in_editmode"),
    (1 << 3, "show_on_cage"),
    (1 << 6, "apply_on_spline"),
]);

pub(super) static BONE: Meaning = Meaning::Flags(&[
    (1 << 4, "connected"),
    (1 << 6, "hidden_in_pose"),
    (1 << 9, "no_inherit_rotation"),
    (1 << 10, "hidden_in_edit"),
    (1 << 11, "envelope_multiply"),
    (1 << 12, "no_deform"),
    (1 << 17, "show_wire"),
    (1 << 18, "no_cyclic_offset"),
    (1 << 19, "locked"),
    (1 << 21, "hide_select"),
    (1 << 22, "no_local_location"),
    (1 << 23, "relative_parent"),
    (1 << 24, "endroll_as_inroll"),
]);

pub(super) static POSE_BONE_DISPLAY: Meaning =
    Meaning::Flags(&[(1 << 0, "no_custom_bone_size"), (1 << 1, "hidden")]);

pub(super) static BONE_COLLECTION: Meaning = Meaning::Flags(&[
    (1 << 0, "visible"),
    (1 << 1, "selectable"),
    (1 << 2, "local_override"),
    (1 << 4, "solo"),
]);

pub(super) static ID: Meaning = Meaning::Flags(&[(1 << 9, "fake_user"), (1 << 10, "embedded")]);

pub(super) static PROPERTY: Meaning = Meaning::Flags(&[
    (1 << 0, "library_overridable"),
    (1 << 1, "local_override"),
    (1 << 4, "static_type"),
]);
