//! Names as Blender stores them. That of an ID starts with its code, as in `OBCube`.

use std::borrow::Cow;

use b3dump_core::Path;

use crate::container::Code;

/// An ID's name without the code in front.
pub(crate) fn without_code(name: Cow<'_, str>) -> Cow<'_, str> {
    match name {
        Cow::Borrowed(name) => Cow::Borrowed(after_code(name)),
        Cow::Owned(name) => Cow::Owned(after_code(&name).to_owned()),
    }
}

fn after_code(name: &str) -> &str {
    name.get(Code::ID_LETTERS..).unwrap_or(name)
}

/// `OBCube` as `OB[Cube]`.
pub(crate) fn spelt_as_selector(name: &str) -> String {
    match name.split_at_checked(Code::ID_LETTERS) {
        Some((code, label)) => Path::root().name(code).label(label).to_string(),
        None => name.into(),
    }
}

/// The last part of a stored path. Real ones mix both separators, whatever system saved them.
pub(crate) fn base_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or_default()
}
