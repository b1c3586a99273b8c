//! Code that a setting of some ID runs.

use std::sync::Arc;

use b3dump_core::{Findings, Span};

use super::autorun::{self, CONFINED_SCRIPT, Fingerprint};
use super::carriers::Carrier;

/// Some code, as much as a finding tells of it.
#[derive(Debug)]
pub(crate) struct Source {
    pub(crate) kind: SourceKind,
    /// The name of a text or a module, or the path of a shader that has one.
    pub(crate) name: String,
    /// How the code starts, or where it is.
    pub(super) excerpt: String,
    pub(super) fingerprint: Fingerprint,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SourceKind {
    Text,
    Module,
    Shader,
}

/// The field of an ID that leads to some code.
#[derive(Debug)]
pub(crate) struct Caller {
    pub(crate) carrier: Carrier,
    /// The ID, as a selector.
    pub(crate) owner: String,
    pub(super) span: Span,
}

#[derive(Debug)]
pub(crate) struct Script {
    pub(crate) caller: Caller,
    pub(crate) source: Arc<Source>,
}

impl Source {
    /// Code that can't be read here, so that only its name tells it apart.
    pub(super) fn elsewhere(kind: SourceKind, name: &str, place: &str) -> Self {
        Self {
            kind,
            name: name.into(),
            excerpt: format!("its code is in {place}"),
            fingerprint: Fingerprint::of(name.as_bytes()),
        }
    }
}

impl Script {
    pub(super) fn report(&self, findings: &mut Findings) {
        let Caller {
            carrier,
            owner,
            span,
        } = &self.caller;
        let Source { name, excerpt, .. } = &*self.source;
        let role = format_args!("a {} of {owner}", carrier.name());
        let when = match carrier {
            Carrier::Freestyle => "at render, even with auto-run off",
            Carrier::ScriptLink | Carrier::Constraint => "in Blender 2.49 and earlier",
            Carrier::Controller => "when the file is opened in Blender 2.79 or earlier",
            Carrier::ShaderNode | Carrier::ShaderCamera => {
                let message = format_args!("{role} is an OSL shader: {excerpt}");
                return findings
                    .report(&CONFINED_SCRIPT, *span, message)
                    .about(role);
            }
        };
        let kind = match self.source.kind {
            SourceKind::Module => "module",
            _ => "text",
        };
        let message = format_args!("{kind} `{name}`, {role}, runs {when}: {excerpt}");
        autorun::report(name, self.source.fingerprint, *span, message, findings);
    }
}
