//! What is wrong between a file and its libraries.

use std::path::Path;

use b3dump_core::rules::MISSING_LINKED_DATA;
use b3dump_core::{Dependency, Span};

use super::files::{Files, Node};
use super::findings::{file_name, finding, quoted};
use super::loading::Loading;
use crate::record::FindingRecord;
use crate::resolve::{Finder, Resolved};
use crate::rules::dependencies::LIBRARY_CYCLE;

/// The name of a data-block starts with the code of its type, as in `OBCube`.
const TYPE_CODE_LENGTH: usize = 2;

/// Reports each data-block that is linked from `library`, but no longer in it.
pub(super) fn check_imports(
    library: &Node,
    resolved: &Resolved<'_>,
    findings: &mut Vec<FindingRecord>,
) {
    for (selector, span) in lost_imports(library, &resolved.dependency) {
        let path = quoted(&resolved.dependency.path);
        let message = format!("{path} no longer holds {selector}");
        // The fault is in the link, not in the library's path.
        findings.push(FindingRecord {
            offset: Some(span.offset),
            length: Some(span.length),
            subject: Some(selector),
            ..finding(&MISSING_LINKED_DATA, resolved, message)
        });
    }
}

/// The selector and the place of each data-block that `dependency` links, and `library` lacks.
pub(super) fn lost_imports(library: &Node, dependency: &Dependency) -> Vec<(String, Span)> {
    let mut lost = Vec::new();
    for (name, span) in &dependency.imports {
        if library.parts.find(name).is_some() {
            continue;
        }
        let selector = match name.split_at_checked(TYPE_CODE_LENGTH) {
            Some((code, name)) => format!("{code}[{name}]"),
            None => name.clone(),
        };
        lost.push((selector, *span));
    }
    lost
}

/// Reports each library of `file` through which the linked data leads back to `file`.
///
/// Two files may link from each other and load whole, as long as neither's linked data uses the
/// other's.
pub(super) fn check_cycles(
    finder: &Finder<'_>,
    files: &Files,
    file: &Path,
    all: &[Resolved<'_>],
    findings: &mut Vec<FindingRecord>,
) {
    let loading = Loading::of_file(finder, files, file);
    let own_path = finder.folders.absolute(file);
    let mut unreported: Vec<_> = all.iter().collect();
    for last in &loading.linking_back {
        let chain = loading.chain_to(last);
        // A file that links from itself has no library on the way.
        let first = chain.first().copied().unwrap_or(&own_path);
        let leads_to_first = |resolved: &&Resolved<'_>| {
            let library = resolved.library();
            library.is_some_and(|library| finder.folders.absolute(library) == first)
        };
        let Some(position) = unreported.iter().position(leads_to_first) else {
            continue;
        };
        let mut names = vec![file_name(file)];
        names.extend(chain.into_iter().map(file_name));
        names.push(file_name(file));
        let message = format!("the libraries link in a circle: {}", names.join(" → "));
        findings.push(finding(
            &LIBRARY_CYCLE,
            unreported.remove(position),
            message,
        ));
    }
}
