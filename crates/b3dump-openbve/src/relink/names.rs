//! The name by which a file leads openBVE to a path.

use b3dump_core::{Lookup, PathLookup, Relink, RelinkError};

use crate::references;

/// The syntax that a name is written in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spelling {
    Object,
    /// That of `.animated` and `.cfg` files.
    Sections,
    Xml,
    DirectX,
    Wavefront,
    CsvRoute,
    RwRoute,
}

impl Spelling {
    /// The characters that end a name, wherever it stands.
    fn reserved(self) -> &'static str {
        match self {
            Self::Object => ",;",
            Self::Sections => ";",
            Self::Xml | Self::DirectX => "",
            Self::Wavefront => "#",
            Self::CsvRoute => ",;$",
            Self::RwRoute => ",;$@",
        }
    }

    fn is_route(self) -> bool {
        matches!(self, Self::CsvRoute | Self::RwRoute)
    }
}

pub(super) fn lookup_of<'change>(change: &Relink<'change>) -> Option<&'change PathLookup> {
    match &change.dependency.lookup {
        Lookup::Path(lookup) => Some(lookup),
        _ => None,
    }
}

/// What is to be written in place of the name `old`, in its manner.
pub(crate) fn new_name(
    change: &Relink<'_>,
    old: &str,
    spelling: Spelling,
) -> Result<String, RelinkError> {
    let refusal = |why: &str| {
        let reason = format!("openBVE can't be led to \"{}\": {why}", change.path);
        RelinkError::refused(change.dependency.span, reason)
    };
    let lookup = lookup_of(change).ok_or_else(|| refusal("it is not looked for by a path"))?;

    // What the lookup has before the name is the way to the folder that the name counts from.
    let base = lookup.path.strip_suffix(&references::plain(old).path);
    let base = base.unwrap_or_default();
    let Some(mut name) = Relink::way_between(base, change.path) else {
        return Err(refusal(&format!("its name counts from \"{base}\"")));
    };
    if leaves_extension_out(lookup, &name) {
        name.truncate(without_extension(&name).len());
    }

    let is_unfit = |character| {
        references::is_illegal(character)
            || character == '\\'
            || spelling.reserved().contains(character)
    };
    if let Some(character) = name.chars().find(|character| is_unfit(*character)) {
        return Err(refusal(&format!("a name can't have {character:?} here")));
    }
    if name.is_empty() || references::plain(&name).path != name {
        return Err(refusal(
            "it drops blanks at the ends, and takes dots alone for a way up",
        ));
    }
    if spelling.is_route() && !has_harmless_parentheses(&name) {
        return Err(refusal(
            "its parentheses would be taken for those of the command",
        ));
    }

    // In the string of a DirectX object, some readers take a backslash for an escape.
    if old.contains('\\') && spelling != Spelling::DirectX {
        name = name.replace('/', "\\");
    }
    Ok(name)
}

/// Whether the old name had no extension, and openBVE adds the one that `name` has.
fn leaves_extension_out(lookup: &PathLookup, name: &str) -> bool {
    let stem = without_extension(name);
    let extension = name.strip_prefix(stem).unwrap_or_default();
    let completed = format!("{}{extension}", lookup.path);
    let mut tried = lookup.alternatives.iter();
    // It adds none to a name that has a dot.
    without_extension(stem) == stem && tried.any(|path| path.eq_ignore_ascii_case(&completed))
}

pub(super) fn without_extension(path: &str) -> &str {
    match path.rsplit_once('.') {
        Some((stem, extension)) if !extension.contains('/') => stem,
        _ => path,
    }
}

/// Whether they come in pairs, and not at the start.
fn has_harmless_parentheses(name: &str) -> bool {
    let mut depth = 0_usize;
    for character in name.chars() {
        match character {
            '(' => depth += 1,
            ')' if depth == 0 => return false,
            ')' => depth -= 1,
            _ => {}
        }
    }
    depth == 0 && !name.starts_with('(')
}
