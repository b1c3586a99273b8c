//! The findings for code that runs by itself.

use std::fmt::{self, Display};

use b3dump_core::{Findings, Span};
use sha2::{Digest, Sha256};

b3dump_core::rules! {
    pub(crate) RULES;

    AUTORUN_SCRIPT = "autorun-script", Warning {
        what: "Python runs without being asked: a text is registered to run when the file is opened, a driver \
               is more than arithmetic, or a scene renders with a Freestyle module. In old files, so do script \
               links, Python constraints and a game that starts by itself.",
        why: "With auto-run allowed, that Python has all the rights of whoever opens the file. A Freestyle \
              module has them even without. Files from marketplaces have carried malware this way.",
        fix: "Read the code: `b3dump extract` writes texts out. If it is yours, such as a rig's interface, put \
              it in a baseline, which reports it again if it changes.",
    }
    CONFINED_SCRIPT = "confined-script", Note {
        what: "Code runs that can only calculate: an OSL shader, or a driver that needs Python just for an \
               operator or a mathematical function.",
        why: "Such a driver is slower than one that Blender evaluates itself. An OSL shader works only in \
              Cycles, with Open Shading Language turned on.",
        fix: "In a driver, `fmod(a, b)`, `floor(a / b)` and `pow(a, b)` can often stand for `%`, `//` and `**`.",
    }
}

/// How much of the code a message shows.
pub(super) const EXCERPT_LENGTH: usize = 120;
/// How many bytes of the hash a fingerprint keeps. Stored baselines depend on it.
const FINGERPRINT_LENGTH: usize = 16;

/// A hash of some code.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fingerprint([u8; FINGERPRINT_LENGTH]);

impl Fingerprint {
    pub(super) fn of(code: &[u8]) -> Self {
        let hash = Sha256::digest(code);
        Self(hash.first_chunk().copied().unwrap_or_default())
    }
}

impl Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}

/// Reports the code that belongs to the text or the ID called `name`.
pub(super) fn report(
    name: &str,
    fingerprint: Fingerprint,
    span: Span,
    message: impl Display,
    findings: &mut Findings,
) {
    // The subject changes with the code, so a baseline doesn't cover what was swapped in later.
    findings
        .report(&AUTORUN_SCRIPT, span, message)
        .about(format_args!("{name} {fingerprint}"));
}
