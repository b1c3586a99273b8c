//! A map that is packed in a way which neither we nor the engines can unpack.

use b3dump_io::{Input, paths};

use crate::failure::{Failure, Status};
use crate::registry;
use crate::rules::packs::MAP_PACKING_METHOD;

/// The methods that zip tools offer besides deflate, by zip's numbers.
const METHOD_NAMES: &[(u16, &str)] = &[
    (9, "Deflate64"),
    (12, "bzip2"),
    (14, "LZMA"),
    (93, "zstd"),
    (95, "xz"),
    (98, "PPMd"),
    (99, "AES encryption"),
];

/// The failure for `input`, if it is a map in a pack and no engine is known to have its method.
///
/// The map's version can't be read, so the message names every engine that it holds for.
pub(crate) fn unknown_method(input: &Input) -> Option<Failure> {
    let pack = input.archive()?;
    let method = input.member()?.method();
    if !paths::has_extension(input.path(), "bsp") {
        return None;
    }
    let mut lacking = Vec::new();
    for program in registry::programs() {
        let Some(packs) = program.packs else {
            continue;
        };
        let mut mounted = packs.archives.iter();
        if let Some(methods) = packs.methods
            && mounted.any(|extension| paths::has_extension(pack, extension))
        {
            if methods.contains(&method) {
                return None;
            }
            lacking.push(program.name);
        }
    }
    if lacking.is_empty() {
        return None;
    }
    let name = match METHOD_NAMES.iter().find(|(number, _)| *number == method) {
        Some((_, name)) => format!("{name} (zip method {method})"),
        None => format!("zip method {method}"),
    };
    let engines = lacking.join(", ");
    let reason = format!("the map is packed with {name}, which these engines lack: {engines}");
    Some(Failure::new(
        Status::Unsupported,
        &MAP_PACKING_METHOD,
        reason,
    ))
}
