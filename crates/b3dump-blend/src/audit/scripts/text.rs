//! The texts in a file, some of which run when it is opened.

use b3dump_core::units::shortened;
use b3dump_core::{Findings, Value, until_nul};

use super::autorun::{self, EXCERPT_LENGTH, Fingerprint};
use super::script::{Source, SourceKind};
use crate::data::{Instance, Scope};

/// In `Text.flags`: the lines are in another file.
const TXT_ISEXT: i64 = 1 << 3;
/// In `Text.flags`: the box "Register" is ticked.
const TXT_ISSCRIPT: i64 = 1 << 4;

const BLENDER_2_50: u32 = 250;
const BLENDER_3_0: u32 = 300;

/// How many lines of code an excerpt is made from.
const EXCERPT_LINES: usize = 8;

/// A text inside a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Text {
    /// Its name in Blender.
    pub name: String,
    /// How many lines the file stores of it.
    pub lines: usize,
    /// Whether Blender runs it on loading the file, if auto-run is allowed.
    pub runs_on_load: bool,
}

impl Text {
    /// Reads a `Text`, and reports it if it runs. Its source is for whatever else may run it.
    pub(crate) fn read(text: Instance<'_>, findings: &mut Findings) -> (Self, Source) {
        let name = text.name().unwrap_or_default().into_owned();
        let content = text_content(text);
        let excerpt = excerpt(text, &content);
        let fingerprint = Fingerprint::of(&content);
        let runs_on_load = runs_on_load(text, &name);
        if runs_on_load {
            let message = format_args!("text `{name}` runs when the file is opened: {excerpt}");
            autorun::report(&name, fingerprint, text.span_of("flags"), message, findings);
        }
        let source = Source {
            kind: SourceKind::Text,
            name: name.clone(),
            excerpt,
            fingerprint,
        };
        let listed = Self {
            name,
            lines: text.list("lines").count(),
            runs_on_load,
        };
        (listed, source)
    }

    pub(crate) fn property(&self) -> Value<'static> {
        Value::Map(vec![
            ("name", self.name.clone().into()),
            ("lines", self.lines.into()),
            ("runs_on_load", self.runs_on_load.into()),
        ])
    }
}

/// Whether a `Text` is read from its path. Otherwise that only tells where it once came from.
pub(crate) fn is_external(text: Instance<'_>) -> bool {
    text.has_bits("flags", TXT_ISEXT)
}

fn runs_on_load(text: Instance<'_>, name: &str) -> bool {
    if !text.has_bits("flags", TXT_ISSCRIPT) {
        return false;
    }
    match text.scope.header.version {
        // In 2.4x the same bit marks a space handler.
        ..BLENDER_2_50 => false,
        BLENDER_2_50..BLENDER_3_0 => name.to_ascii_lowercase().ends_with(".py"),
        BLENDER_3_0.. => true,
    }
}

/// Where the code is, or how it starts.
fn excerpt(text: Instance<'_>, content: &[u8]) -> String {
    if is_external(text)
        && let Some(path) = text.short_text("name")
    {
        return format!("its code is in `{path}`");
    }
    // Scripts often open with a licence, which tells nothing of what they do.
    let content = String::from_utf8_lossy(content);
    let code: Vec<_> = content
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .take(EXCERPT_LINES)
        .collect();
    format!("`{}`", shortened(&code.join("; "), EXCERPT_LENGTH))
}

/// The lines of a `Text`, joined as Blender would save them.
pub(crate) fn text_content(text: Instance<'_>) -> Vec<u8> {
    // Lines that all point at one long block would multiply. Real ones can't outgrow their group.
    let most = group_length(text.scope).unwrap_or(0);
    let mut content = Vec::new();
    for (index, line) in text.list("lines").enumerate() {
        if content.len() > most {
            break;
        }
        if index > 0 {
            content.push(b'\n');
        }
        content.extend_from_slice(until_nul(line.bytes("line").unwrap_or_default()));
    }
    content
}

fn group_length(scope: Scope<'_>) -> Option<usize> {
    let blocks = &scope.group.blocks;
    Some(blocks.last()?.data.end() - blocks.first()?.data.offset)
}
