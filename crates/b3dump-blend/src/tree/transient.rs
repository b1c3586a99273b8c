//! The fields that change when a file is merely opened and saved.

use crate::Struct;

/// Fields of any struct. Lists are compared by their items, so their links say nothing more.
const ANYWHERE: &[&str] = &[
    "next",
    "prev",
    "runtime",
    "runtime_flag",
    "session_uid",
    "session_uuid",
    "changed_timestamp",
    "globalf",
    "sharing_info",
    "preview",
];
const PREFIXES: &[&str] = &["_pad", "recalc"];

const BY_STRUCT: &[(&str, &[&str])] = &[
    (
        "ID",
        &[
            "us",
            "tag",
            "icon_id",
            "newid",
            "orig_id",
            "py_instance",
            "deep_hash",
        ],
    ),
    ("Scene", &["toolsettings", "cursor", "orientation_slots"]),
    (
        "Object",
        &[
            "obmat",
            "imat",
            "imat_ren",
            "constinv",
            "base_flag",
            "base_local_view_bits",
            "bb",
        ],
    ),
    (
        "Base",
        &[
            "flag",
            "flag_legacy",
            "flag_from_collection",
            "local_view_bits",
            "local_collections_bits",
            "sx",
            "sy",
        ],
    ),
    ("ViewLayer", &["basact", "active_collection"]),
    ("Image", &["lastused", "lastframe", "lastupdate", "ok"]),
    ("Text", &["curl", "sell", "curc", "selc", "mtime"]),
    ("Library", &["filepath", "filename", "filepath_abs"]),
    ("ModifierData", &["execution_time", "ui_expand_flag"]),
    ("bNodeSocket", &["flag"]),
];

pub(super) fn is_transient(layout: &Struct, field: &str) -> bool {
    let is_padding = field
        .strip_prefix("pad")
        .is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()));
    is_padding
        || ANYWHERE.contains(&field)
        || PREFIXES.iter().any(|prefix| field.starts_with(prefix))
        || BY_STRUCT
            .iter()
            .any(|(name, fields)| *name == layout.name() && fields.contains(&field))
}
