//! The fields that change when a file is merely opened and saved.

use crate::sdna::Struct;

pub(super) fn is_transient(owner: &Struct, field: &str) -> bool {
    is_padding(field) || is_transient_anywhere(field) || fields_of(owner.name()).contains(&field)
}

/// `pad` or `pad2` in old files, and `_pad` with any ending in newer ones.
fn is_padding(field: &str) -> bool {
    match field.strip_prefix("pad") {
        Some(number) => number.bytes().all(|byte| byte.is_ascii_digit()),
        None => field.starts_with("_pad"),
    }
}

fn is_transient_anywhere(field: &str) -> bool {
    match field {
        // Lists are compared by their items, so their links say nothing more.
        "next" | "prev" => true,
        "runtime" | "runtime_flag" | "sharing_info" | "preview" => true,
        "session_uid" | "session_uuid" | "changed_timestamp" | "globalf" => true,
        _ => field.starts_with("recalc"),
    }
}

/// The transient fields of one struct: what Blender works out again, and what is selected.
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
        "Scene" => &["toolsettings", "cursor", "orientation_slots"],
        "Object" => &[
            "obmat",
            "imat",
            "imat_ren",
            "constinv",
            "base_flag",
            "base_local_view_bits",
            "bb",
        ],
        "Base" => &[
            "flag",
            "flag_legacy",
            "flag_from_collection",
            "local_view_bits",
            "local_collections_bits",
            "sx",
            "sy",
        ],
        "ViewLayer" => &["basact", "active_collection"],
        "Image" => &["lastused", "lastframe", "lastupdate", "ok"],
        "Text" => &["curl", "sell", "curc", "selc", "mtime"],
        // These are stale absolute copies of the path, which is in `name`.
        "Library" => &["filepath", "filename", "filepath_abs"],
        "ModifierData" => &["execution_time", "ui_expand_flag"],
        "bNodeSocket" => &["flag"],
        _ => &[],
    }
}
