//! The textures that an object names.

use b3dump_core::{Dependency, DependencyKind, Lookup, PathLookup};

use crate::check::{self, Diagnostics, GUESSED_ENCODING, ILLEGAL_PATH};
use crate::syntax::Statement;
use crate::text::Token;

/// Most that a part made of dots is taken to climb.
const MOST_LEVELS: usize = 64;

/// A path that openBVE refuses is reported here, and is optional so that it isn't reported as missing too.
pub(crate) fn texture(
    out: &mut Diagnostics<'_>,
    statement: &Statement,
    token: Token,
) -> Dependency {
    let (text, shown) = (out.text, out.quoted(token));
    let path = token.of(&text.decoded);
    let illegal = path.bytes().map(char::from).find(|character| {
        matches!(
            character,
            ':' | '*' | '?' | '"' | '<' | '>' | '|' | '\0'..' '
        )
    });
    if let Some(character) = illegal {
        out.report(
            &ILLEGAL_PATH,
            statement,
            token,
            format_args!("`{shown}` has {character:?}, so openBVE doesn't load it"),
        );
    } else if !path.is_ascii() && text.mark_length == 0 {
        let message = format_args!(
            "`{shown}` is read as {}, but no byte order mark says so",
            text.encoding_name()
        );
        out.report(&GUESSED_ENCODING, statement, token, message);
    }
    let mut lookup = PathLookup::file("");
    lookup.path = relative(path);
    let mut dependency = Dependency::new(
        path,
        DependencyKind::Image,
        text.span(token),
        Lookup::Path(lookup),
    );
    dependency.position = Some(check::position(text, statement, token));
    dependency.optional = illegal.is_some();
    dependency
}

/// Empty parts are dropped, so a leading slash means nothing, and `k` dots climb `k - 1` levels.
fn relative(path: &str) -> String {
    let mut relative = String::with_capacity(path.len() + 1);
    for part in path.split(['/', '\\']) {
        let is_dots = part.bytes().all(|byte| byte == b'.');
        let (part, times) = if is_dots {
            ("..", part.len().saturating_sub(1).min(MOST_LEVELS))
        } else {
            (part, 1)
        };
        (0..times).for_each(|_| relative.extend([part, "/"]));
    }
    relative.pop();
    relative
}
