//! A copy of a text that names other files. All else stays, byte for byte.

mod names;

use std::collections::{HashMap, HashSet};

use b3dump_core::{
    Dependency, DependencyKind, Edits, Options, PathShape, Relink, RelinkError, Report, Span,
};
use quick_xml::escape::partial_escape;

use self::names::lookup_of;
pub(crate) use self::names::{Spelling, new_name};
use crate::text::Text;

/// Reads a text for its references.
pub(crate) type Read<'read> = &'read dyn Fn(&[u8]) -> Option<Report>;

/// Reads a route on its own, for each name of a file and its place, in the order of reading.
pub(crate) type ReadNames<'read> = &'read dyn Fn(&[u8]) -> Vec<(Span, String)>;

/// A name that the copy has in place of another.
struct Written {
    name: String,
    place: Span,
    bytes: Vec<u8>,
}

/// The copy of any text but a route. `read` tells whether the new names are taken as they are meant.
pub(crate) fn text(
    bytes: &[u8],
    options: &Options<'_>,
    changes: &[Relink<'_>],
    spelling: Spelling,
    read: Read<'_>,
) -> Result<Vec<u8>, RelinkError> {
    let text = Text::within_limit(bytes, options);
    let mut names = Vec::new();
    for change in changes {
        let dependency = change.dependency;
        if dependency.span.length == 0 {
            keep_unwritten(
                change,
                "openBVE loads it by that name, which no file states",
            )?;
            continue;
        }
        let name = new_name(change, &dependency.path, spelling)?;
        for place in dependency.places() {
            names.push(encode(&text, name.clone(), place, spelling)?);
        }
    }
    let copy = copy_with(bytes, &names)?;
    let dependencies_of = |bytes| read(bytes).map_or(Vec::new(), |report| report.dependencies);
    let found = dependencies_of(&copy);
    // It does no harm if only comments read differently.
    if found.iter().any(|dependency| !dependency.path.is_ascii()) {
        keep_encoding(&text, &copy, options, &names)?;
    }
    check_text(&names, &dependencies_of(bytes), &found)?;
    Ok(copy)
}

/// The copy must have each new name, each old one that stays, and no other. One name can change how
/// another is read: `//` starts a comment unless its line names an image.
fn check_text(
    names: &[Written],
    before: &[Dependency],
    after: &[Dependency],
) -> Result<(), RelinkError> {
    let mut places: HashMap<&str, usize> = HashMap::new();
    for dependency in after {
        *places.entry(&dependency.path).or_default() += dependency.places().count();
    }
    let mut expect = |name: &str, place| match places.get_mut(name) {
        Some(left @ 1..) => {
            *left -= 1;
            Ok(())
        }
        _ => {
            let reason = format!("openBVE wouldn't take \"{name}\" for one path here");
            Err(RelinkError::refused(place, reason))
        }
    };
    for Written { name, place, .. } in names {
        expect(name, *place)?;
    }
    let changed: HashSet<Span> = names.iter().map(|name| name.place).collect();
    for dependency in before {
        for place in dependency.places() {
            if !changed.contains(&place) {
                expect(&dependency.path, place)?;
            }
        }
    }
    // One place may stand for several files, so some are always left over.
    if count_places(after) <= count_places(before) {
        return Ok(());
    }
    let mut paths = after.iter().map(|dependency| dependency.path.as_str());
    refuse_surplus(names, paths.find(|path| places.get(path) != Some(&0)))
}

fn count_places(dependencies: &[Dependency]) -> usize {
    dependencies.iter().flat_map(Dependency::places).count()
}

/// The copy of a route, or of a file that a route includes if that is where `changes` are named.
pub(crate) fn route(
    bytes: &[u8],
    options: &Options<'_>,
    changes: &[Relink<'_>],
    spelling: Spelling,
    read: ReadNames<'_>,
) -> Result<Vec<u8>, RelinkError> {
    let text = Text::within_limit(bytes, options);
    let mut names = Vec::new();
    for change in changes {
        for place in change.dependency.places() {
            let old = text.decode_part(place);
            if is_literal(change, &old) {
                let name = new_name(change, &old, spelling)?;
                names.push(encode(&text, name, place, spelling)?);
            } else if !follows_its_signal(change, changes) {
                keep_unwritten(change, "the route doesn't spell that name out")?;
            }
        }
    }
    let copy = copy_with(bytes, &names)?;
    if !copy.is_ascii() {
        keep_encoding(&text, &copy, options, &names)?;
    }
    check_route(&names, &read(bytes), &read(&copy))?;
    Ok(copy)
}

/// In an expression with directives, the place of a name is only a guess: an index may be spelt
/// like it. So the copy must read as the route did, but for the new names.
fn check_route(
    names: &[Written],
    before: &[(Span, String)],
    after: &[(Span, String)],
) -> Result<(), RelinkError> {
    let by_place: HashMap<Span, &Written> = names.iter().map(|name| (name.place, name)).collect();
    let mut found = after.iter().map(|(_, name)| name);
    for (place, old) in before {
        let expected = by_place.get(place).map_or(old, |written| &written.name);
        if found.next() != Some(expected) {
            let reason = format!("openBVE wouldn't read \"{expected}\" here in the copy");
            return Err(RelinkError::refused(*place, reason));
        }
    }
    refuse_surplus(names, found.next().map(String::as_str))
}

/// Refuses a copy that has a `surplus` name, besides those that it should have.
fn refuse_surplus(names: &[Written], surplus: Option<&str>) -> Result<(), RelinkError> {
    let Some(surplus) = surplus else {
        return Ok(());
    };
    let place = names.first().map(|name| name.place).unwrap_or_default();
    let reason = format!("openBVE would also load \"{surplus}\" from the copy");
    Err(RelinkError::refused(place, reason))
}

/// Whether `written` is the name itself, and not directives that make it or a signal that implies it.
fn is_literal(change: &Relink<'_>, written: &str) -> bool {
    let is_file = lookup_of(change).is_some_and(|lookup| lookup.shape == PathShape::File);
    // The name of an include starts with the way up to its route, if the file is only a part.
    let way_up = change.dependency.path.strip_suffix(written);
    is_file && !written.is_empty() && way_up.is_some_and(|way| way.replace("../", "").is_empty())
}

/// Whether it is the texture of an aspect, and is still named like the object of its signal.
fn follows_its_signal(texture: &Relink<'_>, changes: &[Relink<'_>]) -> bool {
    changes.iter().any(|signal| {
        let is_its_signal = signal.dependency.kind == DependencyKind::Model
            && texture.dependency.kind == DependencyKind::Image
            && signal.dependency.span == texture.dependency.span;
        let stem = names::without_extension(signal.path);
        is_its_signal && texture.path.starts_with(stem)
    })
}

/// A name that is not written anywhere can only stay as it is.
fn keep_unwritten(change: &Relink<'_>, why: &str) -> Result<(), RelinkError> {
    let old = lookup_of(change).map_or("", |lookup| &lookup.path);
    if old.to_lowercase() == change.path.to_lowercase() {
        return Ok(());
    }
    let reason = format!("\"{old}\" can't become \"{}\": {why}", change.path);
    Err(RelinkError::refused(change.dependency.span, reason))
}

fn encode(
    text: &Text<'_>,
    name: String,
    place: Span,
    spelling: Spelling,
) -> Result<Written, RelinkError> {
    // openBVE guesses the encoding of a file without a mark, and one name is too little to go by.
    let is_ascii = !text.is_wide() && !name.is_ascii() && text.stored.is_ascii();
    let bytes = match spelling {
        Spelling::Xml => text.encode(&partial_escape(&name)),
        _ if is_ascii => None,
        _ => text.encode(&name),
    };
    let Some(bytes) = bytes else {
        let encoding = if is_ascii {
            "ASCII"
        } else {
            text.encoding_name()
        };
        let reason = format!("\"{name}\" can't be written in {encoding}, which the file is in");
        return Err(RelinkError::refused(place, reason));
    };
    Ok(Written { name, place, bytes })
}

fn copy_with(bytes: &[u8], names: &[Written]) -> Result<Vec<u8>, RelinkError> {
    let mut edits = Edits::default();
    for name in names {
        edits.replace(name.place, name.bytes.clone())?;
    }
    let mut copy = Vec::new();
    edits.write(bytes, &mut copy)?;
    Ok(copy)
}

/// A code page is only guessed. A name that comes or goes may lead to another guess, and then all
/// other names read differently too.
fn keep_encoding(
    text: &Text<'_>,
    copy: &[u8],
    options: &Options<'_>,
    names: &[Written],
) -> Result<(), RelinkError> {
    let new_text = Text::within_limit(copy, options);
    let likeliest = names.iter().find(|name| !name.name.is_ascii());
    if new_text.encoding_name() != text.encoding_name()
        && let Some(name) = likeliest.or(names.first())
    {
        let reason = format!(
            "with \"{}\" the file would be taken for {}, and it is in {}",
            name.name,
            new_text.encoding_name(),
            text.encoding_name()
        );
        return Err(RelinkError::refused(name.place, reason));
    }
    Ok(())
}
