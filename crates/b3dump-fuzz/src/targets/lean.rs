//! Each format's report and nothing else.
//!
//! No format is used through `dyn` here, so the linker can drop the code that these don't reach.

use b3dump_3ds::Autodesk3dsFormat;
use b3dump_blend::BlendFormat;
use b3dump_blitz3d::Blitz3dFormat;
use b3dump_bsp::BspFormat;
use b3dump_core::{Format, Options};
use b3dump_openbve::OpenBveFormat;

use super::{FILE_NAME, object_options};
use crate::invariants::{check_report, tight_options, with_some_program};

/// Each message costs more to word than its check does to run.
const FINDINGS_PER_RULE: usize = 1;
/// Enough for a cube and a few cylinders.
const GENERATED_VERTICES: usize = 100;

fn report(format: &impl Format, bytes: &[u8], options: Options<'_>) {
    let mut options = with_some_program(options, &format.programs(), bytes);
    options.findings_per_rule = FINDINGS_PER_RULE;
    options.limits.generated_vertices = GENERATED_VERTICES;
    if let Ok(report) = format.inspect(bytes, &options)
        && !report.is_unpacked
    {
        check_report(&report, bytes.len());
    }
}

pub(crate) fn blend(bytes: &[u8]) {
    report(&BlendFormat, bytes, tight_options(FILE_NAME));
}

pub(crate) fn studio(bytes: &[u8]) {
    report(&Autodesk3dsFormat, bytes, tight_options(FILE_NAME));
}

pub(crate) fn blitz3d(bytes: &[u8]) {
    report(&Blitz3dFormat, bytes, tight_options(FILE_NAME));
}

pub(crate) fn bsp(bytes: &[u8]) {
    report(&BspFormat, bytes, tight_options(FILE_NAME));
}

pub(crate) fn openbve(bytes: &[u8]) {
    if let Some((choice, text)) = bytes.split_first() {
        report(&OpenBveFormat, text, object_options(*choice));
    }
}
