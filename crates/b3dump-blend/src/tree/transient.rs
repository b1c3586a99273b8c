//! What changes without an edit: what Blender works out again, and what is selected.

use b3dump_core::{Node, Role};

use crate::data::Instance;
use crate::sdna::Field;

/// In the `texflag` of a mesh, a curve or a metaball.
const AUTOMATIC_TEXTURE_SPACE: i64 = 1 << 0;
/// In `PreviewImage.flag`: the picture is the user's own, and not rendered.
const CUSTOM_PREVIEW: i64 = 1 << 1;
/// In `Object.shapeflag`.
const PINNED_SHAPE: i64 = 1 << 0;
/// The bits of `bPoseChannel.flag` that are settings: where a custom shape puts the gizmo.
const POSE_BONE_SETTINGS: u32 = 1 << 4 | 1 << 5;
/// The one bit of `Base.flag` that is neither selection nor worked out: the eye in the outliner.
const BASE_HIDDEN: u32 = 1 << 8;

/// Marks the node of a field if the field is transient, or some of its bits are.
pub(super) fn mark<'file>(node: Node<'file>, owner: Instance<'_>, field: &Field) -> Node<'file> {
    let name = field.name();
    let struct_name = owner.layout().name();
    let is_transient = is_always_transient(struct_name, field) || is_transient_here(owner, field);
    if is_transient {
        node.with_role(Role::Transient)
    } else {
        node.ignoring_bits(bits_of(struct_name, name))
    }
}

/// Whether a field is transient whatever the file holds. An ID that differs only in such fields is
/// passed over unread, so no view that counts may depend on one.
pub(crate) fn is_always_transient(struct_name: &str, field: &Field) -> bool {
    let name = field.name();
    is_padding(name) || is_transient_anywhere(field) || fields_of(struct_name).contains(&name)
}

/// `pad` or `pad2` in old files, and `_pad` with any ending in newer ones.
fn is_padding(field: &str) -> bool {
    match field.strip_prefix("pad") {
        Some(number) => number.bytes().all(|byte| byte.is_ascii_digit()),
        None => field.starts_with("_pad"),
    }
}

fn is_transient_anywhere(field: &Field) -> bool {
    match field.name() {
        // Lists are compared by their items, so their links say nothing more.
        "next" | "prev" => field.is_pointer(),
        "runtime" | "runtime_flag" | "sharing_info" => true,
        "session_uid" | "session_uuid" | "changed_timestamp" | "globalf" => true,
        "recalc" | "recalco" | "recalc_up_to_undo_push" | "recalc_after_undo_push" => true,
        _ => false,
    }
}

/// Whether a field is transient in this struct, though it is not in every one of its type.
fn is_transient_here(owner: Instance<'_>, field: &Field) -> bool {
    match (owner.layout().name(), field.name()) {
        ("Mesh" | "Curve" | "MetaBall", "loc" | "size") => {
            owner.has_bits("texflag", AUTOMATIC_TEXTURE_SPACE)
        }
        // Only a pinned shape key shows because it is the active one.
        ("Object", "shapenr") => !owner.has_bits("shapeflag", PINNED_SHAPE),
        (_, "preview") => {
            field.type_name() == "PreviewImage" && !owner.has_bits("preview.flag", CUSTOM_PREVIEW)
        }
        _ => false,
    }
}

/// The transient bits of a field that also holds settings.
pub(crate) fn bits_of(struct_name: &str, field: &str) -> u32 {
    let positions: &[u32] = match (struct_name, field) {
        ("Base", "flag") => return !BASE_HIDDEN,
        ("bPoseChannel", "flag") => return !POSE_BONE_SETTINGS,
        // Selected, and tags of the transform tools.
        ("Object", "flag") => &[0, 1, 2, 10],
        // The two caches of objects.
        ("Collection", "flag") => &[4, 6],
        // Was excluded before.
        ("LayerCollection", "flag") => &[8],
        // Selected, active in three ways, and tags of updates.
        ("bNode", "flag") => &[0, 4, 5, 8, 14, 16, 17, 19],
        // Selected, linked, unavailable, collapsed, and in a collapsed panel.
        ("bNodeSocket", "flag") => &[0, 2, 3, 6, 14],
        // Highlighted, valid, and tags of tools.
        ("bNodeLink", "flag") => &[0, 1, 2, 3, 5],
        // Its body, root or tip is selected, it is active, and tags of tools.
        ("Bone", "flag") => &[0, 1, 2, 3, 7, 8, 13, 14, 20, 25, 26],
        // Its ancestors are visible, and it is expanded.
        ("BoneCollection", "flags") => &[3, 5],
        // Selected and active.
        ("NlaTrack" | "NlaStrip", "flag") => &[0, 1],
        ("FCurve" | "FModifier", "flag") => &[1, 2],
        ("AnimData", "flag") => &[14, 15],
        // Selected, active, and expanded in two editors.
        ("bActionGroup", "flag") => &[0, 1, 3, 6],
        // Expanded and active.
        ("bConstraint", "flag") => &[0, 4],
        ("ActionSlot", "slot_flags") => &[0, 1, 2],
        // Active.
        ("ModifierData", "flag") => &[2],
        // Its body or a handle is selected, and it overlaps.
        ("Sequence", "flag") => &[0, 1, 2, 3],
        // Selected.
        ("KeyBlock", "flag") => &[1],
        ("BezTriple", "f1" | "f2" | "f3") | ("BPoint", "f1") => &[0],
        ("TimeMarker" | "MetaElem" | "FPoint", "flag") => &[0],
        // Not yet saved to its own file.
        ("Text", "flags") => &[0],
        _ => &[],
    };
    positions
        .iter()
        .fold(0, |bits, position| bits | 1 << position)
}

/// The transient fields of one struct.
fn fields_of(struct_name: &str) -> &'static [&'static str] {
    match struct_name {
        "ID" => &[
            "us",
            "tag",
            "icon_id",
            "newid",
            "orig_id",
            "py_instance",
            "deep_hash",
        ],
        "Scene" => &[
            "toolsettings",
            "cursor",
            "orientation_slots",
            "basact",
            "customdata_mask",
        ],
        "Object" => &[
            "obmat",
            "imat",
            "imat_ren",
            "constinv",
            "base_flag",
            "base_local_view_bits",
            "bb",
            "restore_mode",
            "actcol",
        ],
        "Mesh" => &[
            "mselect",
            "totselect",
            "act_face",
            "bb",
            "attributes_active_index",
            "vertex_group_active_index",
        ],
        "CurvesGeometry" | "PointCloud" => {
            &["attributes_active_index", "vertex_group_active_index"]
        }
        "Base" => &[
            "flag_legacy",
            "flag_from_collection",
            "local_view_bits",
            "local_collections_bits",
            "sx",
            "sy",
            "selcol",
        ],
        // An index of the layers, which Blender makes again when it opens the file.
        "CustomData" => &["typemap"],
        "ViewLayer" => &["basact", "active_collection"],
        "Image" => &[
            "lastused",
            "lastframe",
            "lastupdate",
            "ok",
            "gpuframenr",
            "gpu_pass",
            "gpu_layer",
            "gpu_view",
        ],
        "Text" => &["curl", "sell", "curc", "selc", "mtime"],
        // These are stale absolute copies of the path, which is in `name`.
        "Library" => &["filepath", "filename", "filepath_abs"],
        "ModifierData" => &["execution_time", "ui_expand_flag"],
        "bNode" => &[
            "identifier",
            "ui_order",
            "level",
            "done",
            "need_exec",
            "update",
            "totr",
            "butr",
            "prvr",
        ],
        "bNodeSocket" => &["locx", "locy"],
        "bNodeTree" => &["view_center", "update", "init", "done"],
        "bNodeTreeInterface" => &["active_index"],
        "bConstraint" | "FModifier" => &["ui_expand_flag"],
        "FCurve" => &["active_keyframe_index", "curval"],
        "AnimData" => &["act_track", "actstrip"],
        "Editing" => &["act_seq"],
        "Curve" => &["actnu", "actvert"],
        "bArmature" => &["act_bone", "act_edbone", "active_collection_name"],
        "Bone" => &["bone_mat", "arm_mat"],
        "bPoseChannel" => &[
            "selectflag",
            "constflag",
            "chan_mat",
            "pose_mat",
            "disp_mat",
            "disp_tail_mat",
            "constinv",
            "pose_head",
            "pose_tail",
        ],
        "bPose" => &["ctime"],
        _ => &[],
    }
}
