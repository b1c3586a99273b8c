//! The finding for code that runs by itself.

use std::fmt::{Display, Write};

use b3dump_core::{Findings, Span};
use sha2::{Digest, Sha256};

b3dump_core::rules! {
    pub(crate) RULES;

    AUTORUN_SCRIPT = "autorun-script", Warning {
        what: "A text is registered to run when the file is opened, or a driver is more than arithmetic.",
        why: "With auto-run allowed, that Python has all the rights of whoever opens the file. Files from \
              marketplaces have carried malware this way.",
        fix: "Read the code: `b3dump extract` writes texts out. If it is yours, such as a rig's interface, put \
              it in a baseline, which reports it again if it changes.",
    }
}

/// How much of the code a message shows.
pub(super) const EXCERPT_LENGTH: usize = 120;
/// How many bytes of the hash a fingerprint keeps. Stored baselines depend on it.
const FINGERPRINT_LENGTH: usize = 16;

/// Reports `code`, which belongs to the text or the ID called `name`.
pub(super) fn report(
    name: &str,
    code: &[u8],
    span: Span,
    message: impl Display,
    findings: &mut Findings,
) {
    // The subject changes with the code, so a baseline doesn't cover what was swapped in later.
    findings
        .report(&AUTORUN_SCRIPT, span, message)
        .about(format_args!("{name} {}", fingerprint(code)));
}

fn fingerprint(code: &[u8]) -> String {
    let mut hex = String::new();
    for byte in Sha256::digest(code).iter().take(FINGERPRINT_LENGTH) {
        _ = write!(hex, "{byte:02x}");
    }
    hex
}
