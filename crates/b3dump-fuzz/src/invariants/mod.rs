//! What holds for every file of every format, however broken.

mod scene;
mod tree;

use b3dump_core::{
    DiffOptions, Document, Format, Geometry, Options, Program, Report, Severity, diff,
};

pub use scene::check_scene;
pub(crate) use scene::{check_image, check_scene_data};
pub use tree::Effort;
use tree::check_tree;

/// Few enough that the overview of a small file is cut short too.
const OVERVIEW_ROWS: usize = 8;

/// Limits that are low enough for a fuzzer to reach quickly.
pub fn tight_options(file_name: &str) -> Options<'_> {
    let mut options = Options::for_file(file_name);
    options.limits.work = 1 << 20;
    options.limits.unpacked_size = 1 << 22;
    options.limits.generated_vertices = 2000;
    options.limits.geometry = 20_000;
    options.limits.scene_triangles = 500;
    options.limits.image_pixels = 1 << 12;
    options.limits.archive_members = 100;
    // These switch on code that would not run otherwise.
    options.exports = true;
    options.blender_version = Some(300);
    options
}

/// The length of the input picks one of `programs` to judge by, or leaves that to the format.
pub(crate) fn with_some_program<'name>(
    mut options: Options<'name>,
    programs: &[&'static Program],
    input: &[u8],
) -> Options<'name> {
    options.program = programs.get(input.len() % (programs.len() + 1)).copied();
    options
}

/// Reads `bytes` in every way, and returns the report unless they are unsupported.
pub fn check_file(
    format: &dyn Format,
    bytes: &[u8],
    options: &Options<'_>,
    effort: Effort,
) -> Option<Report> {
    // Any answer is right for these, as long as they don't panic.
    format.detect(bytes, options);
    _ = format.memory_to_open(bytes);
    _ = format.memory_to_inspect(bytes);

    let inspected = format.inspect(bytes, options);
    let opened = format.open(bytes, options);
    assert_eq!(
        inspected.is_ok(),
        opened.is_ok(),
        "inspecting and opening disagree"
    );
    let document = opened.ok()?;
    let report = document.report();
    assert_reports_agree(&inspected.ok()?, &report);

    check_report(&report, document.bytes().len());
    check_tree(&*document, &options.limits, effort);
    document.overview(OVERVIEW_ROWS);
    if let Some(image) = document.thumbnail() {
        check_image(&image);
    }
    document.embedded(&mut |_| {});
    if let Some(geometry) = document.geometry() {
        check_geometry(&geometry);
    }
    assert_equals_itself(&*document, options);
    Some(report)
}

/// Two ways to read one file agree on whether it is damaged, and on everything if it is not.
pub(crate) fn assert_reports_agree(one: &Report, other: &Report) {
    assert_eq!(one.findings.has_damage(), other.findings.has_damage());
    if !one.findings.has_damage() {
        assert_eq!(one.counts, other.counts);
        assert_eq!(one.findings.as_slice(), other.findings.as_slice());
    }
}

pub(crate) fn check_report(report: &Report, file_size: usize) {
    let findings = report.findings.as_slice();
    for finding in findings {
        assert!(
            finding.span.end() <= file_size,
            "{finding:?} lies outside the file of {file_size} bytes"
        );
        if let Some(excerpt) = &finding.excerpt {
            let marked = excerpt.text.get(excerpt.marked.clone());
            assert!(marked.is_some(), "{excerpt:?}");
        }
    }
    for dependency in &report.dependencies {
        assert!(
            dependency.span.end() <= file_size,
            "{dependency:?} lies outside the file of {file_size} bytes"
        );
    }
    if report.findings.has_damage() {
        let has_error = findings
            .iter()
            .any(|finding| finding.rule.severity == Severity::Error);
        assert!(has_error, "a damaged file has no error");
    }
    serde_json::to_vec(&report.properties).expect("properties are JSON");
}

/// Each corner of each triangle exists, and is finite.
fn check_geometry(geometry: &Geometry) {
    for surface in &geometry.surfaces {
        for corner in surface.triangles.as_flattened() {
            let position = geometry.positions[*corner as usize];
            assert!(position.iter().all(|axis| axis.is_finite()));
        }
    }
}

fn assert_equals_itself(document: &dyn Document, options: &Options<'_>) {
    let mut comparing = DiffOptions::default();
    comparing.limits = options.limits;
    // Running into a limit is no fault.
    _ = diff(document, document, &comparing, |change| {
        panic!("a file differs from itself at {}", change.path)
    });
}
