//! The textures that an object names.

use b3dump_core::{Dependency, DependencyKind, Lookup};

use crate::diagnostics::Diagnostics;
use crate::references;
use crate::releases::{
    DOT_FOR_NO_TEXTURE, PATH_CHOICES, PATH_IN_CODE_PAGE, REFUSED_PATH, Release, UNMARKED_UTF_8_PATH,
};
use crate::rules::ILLEGAL_PATH;
use crate::syntax::Statement;
use crate::token::Token;

/// Stands between paths of which the first that is there counts. In an object, only 1.14 takes it.
const OR_ELSE: &str = "??";

/// How many of the latest textures a path is compared with. Most objects load a few again and
/// again, and a repeat that is missed here is merged by the report.
const RECENT: usize = 16;

/// The textures so far.
#[derive(Default)]
pub(crate) struct Textures {
    pub(crate) dependencies: Vec<Dependency>,
}

impl Textures {
    /// Adds the texture whose path is `token`, and tells whether openBVE takes that path. Its faults
    /// are reported here.
    pub(crate) fn add(
        &mut self,
        diagnostics: &mut Diagnostics<'_>,
        statement: &Statement,
        token: Token,
        is_nighttime: bool,
    ) -> bool {
        let text = diagnostics.text;
        let path = token.of(&text.decoded);
        let is_refused = report_refusal(diagnostics, statement, token, is_nighttime);
        if !is_refused && !path.is_ascii() && !text.has_byte_order_mark() {
            report_encoding(diagnostics, statement, token);
        }

        let span = text.span(token);
        let position = statement.position(text, token);
        for known in self.dependencies.iter_mut().rev().take(RECENT) {
            if known.path == path && !is_refused && !known.optional {
                known.repeats.push(span);
                known.repeat_positions.push(position);
                return true;
            }
        }
        let lookup = Lookup::Path(references::image(path));
        let mut dependency = Dependency::new(path, DependencyKind::Image, span, lookup);
        dependency.position = Some(position);
        // A refused path has its finding, and should not get a second one for being missing.
        dependency.optional = is_refused;
        references::add(&mut self.dependencies, dependency);
        !is_refused
    }
}

/// Whether openBVE looks for no file by the path `token`. If so, that is reported.
fn report_refusal(
    diagnostics: &mut Diagnostics<'_>,
    statement: &Statement,
    token: Token,
    is_nighttime: bool,
) -> bool {
    let path = token.of(&diagnostics.text.decoded);
    if !path.ends_with('.') && !has_illegal_byte(path) {
        return false;
    }
    let shown = diagnostics.quoted(token);
    let mut characters = path.split(OR_ELSE).flat_map(str::chars);
    if let Some(character) = characters.find(|character| references::is_illegal(*character)) {
        let lead = format_args!("`{shown}` has {character:?},");
        if character.is_control() {
            // It is the system that refuses these, in every release.
            let message = format_args!("{lead} so openBVE doesn't load it");
            diagnostics.report(&ILLEGAL_PATH, statement, token, message);
        } else {
            diagnostics.report_difference_at(&REFUSED_PATH, statement, token, lead);
        }
        return true;
    }

    let lead = format_args!("`{shown}`");
    if path.contains(OR_ELSE) {
        diagnostics.report_difference_at(&PATH_CHOICES, statement, token, lead);
        return diagnostics.release != Release::V1_14;
    }
    // Old objects have a dot in place of a nighttime texture.
    if is_nighttime && path == "." {
        diagnostics.report_difference_at(&DOT_FOR_NO_TEXTURE, statement, token, lead);
        return true;
    }
    let name = path.rsplit(['/', '\\']).next().unwrap_or_default();
    let is_folder = name.bytes().all(|byte| byte == b'.');
    if is_folder {
        let lead = format_args!("{lead} is a folder,");
        diagnostics.report_difference_at(&REFUSED_PATH, statement, token, lead);
    }
    is_folder
}

/// Every illegal character is ASCII. With `|` and no early exit, this compiles to vector instructions.
fn has_illegal_byte(path: &str) -> bool {
    let mut found = false;
    for byte in path.bytes() {
        found |= references::is_illegal(char::from(byte));
    }
    found
}

/// Reports a path that is not ASCII, in a file without a byte order mark.
fn report_encoding(diagnostics: &mut Diagnostics<'_>, statement: &Statement, token: Token) {
    let text = diagnostics.text;
    let difference = if text.is_in_code_page() {
        &PATH_IN_CODE_PAGE
    } else {
        &UNMARKED_UTF_8_PATH
    };
    let shown = diagnostics.quoted(token);
    let lead = format_args!("`{shown}` is in {},", text.encoding_name());
    diagnostics.report_difference_at(difference, statement, token, lead);
}
