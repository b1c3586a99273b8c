//! The textures that an object names.

use b3dump_core::{Dependency, DependencyKind, Lookup, PathLookup};

use crate::diagnostics::Diagnostics;
use crate::rules::{GUESSED_ENCODING, ILLEGAL_PATH};
use crate::syntax::Statement;
use crate::token::Token;

/// The most levels that one run of dots is taken to climb.
const MOST_LEVELS: usize = 64;

/// The texture whose path is `token`. Faults of the path itself are reported here.
pub(crate) fn texture(
    diagnostics: &mut Diagnostics<'_>,
    statement: &Statement,
    token: Token,
) -> Dependency {
    let text = diagnostics.text;
    let path = token.of(&text.decoded);
    let shown = diagnostics.quoted(token);
    let illegal = path.bytes().find(is_illegal).map(char::from);
    if let Some(character) = illegal {
        let message = format_args!("`{shown}` has {character:?}, so openBVE doesn't load it");
        diagnostics.report(&ILLEGAL_PATH, statement, token, message);
    } else if !path.is_ascii() && !text.has_byte_order_mark() {
        let encoding = text.encoding_name();
        let message =
            format_args!("`{shown}` is read as {encoding}, but no byte order mark says so");
        diagnostics.report(&GUESSED_ENCODING, statement, token, message);
    }

    let mut lookup = PathLookup::file("");
    lookup.path = relative(path);
    let span = text.span(token);
    let mut dependency = Dependency::new(path, DependencyKind::Image, span, Lookup::Path(lookup));
    dependency.position = Some(statement.position(text, token));
    // An illegal path has its finding, and should not get a second one for being missing.
    dependency.optional = illegal.is_some();
    dependency
}

/// Whether openBVE refuses a path with `byte`. The colon rules out drive letters too.
fn is_illegal(byte: &u8) -> bool {
    matches!(
        byte,
        b':' | b'*' | b'?' | b'"' | b'<' | b'>' | b'|' | b'\0'..b' '
    )
}

/// `path` as openBVE follows it from the object's folder, written with `/` and `..`.
fn relative(path: &str) -> String {
    let mut relative = String::with_capacity(path.len() + 1);
    for part in path.split(['/', '\\']) {
        if part.bytes().all(|byte| byte == b'.') {
            // Each dot after the first climbs a level, so `...` is two up. An empty part climbs
            // none, so a leading slash means nothing.
            let levels = part.len().saturating_sub(1).min(MOST_LEVELS);
            for _ in 0..levels {
                relative.push_str("../");
            }
        } else {
            relative.push_str(part);
            relative.push('/');
        }
    }
    relative.pop();
    relative
}
