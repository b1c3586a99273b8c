//! Code in a file that Blender may run. b3dump never runs any.

mod arithmetic;

use std::fmt::Write;

use arithmetic::is_arithmetic;
use b3dump_core::units::shortened;
use b3dump_core::{Findings, Span, Value, until_nul};
use sha2::{Digest, Sha256};

use crate::Instance;
use crate::dependencies::TEXT_IS_EXTERNAL;
use crate::group::spelt_as_selector;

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

const REGISTERED: i64 = 0x10;
const EXCERPT_LENGTH: usize = 120;

/// A text inside a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Text {
    /// Its name in Blender.
    pub name: String,
    /// How many lines the file stores of it.
    pub lines: usize,
    /// Whether Blender runs it on loading the file, if auto-run is allowed.
    pub runs_on_load: bool,
}

/// A driver whose expression is Python.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Driver {
    /// The ID that it belongs to, as a selector.
    pub owner: String,
    /// The expression.
    pub expression: String,
    /// Whether it is nothing but numbers, variables, operators and mathematical functions.
    pub is_arithmetic: bool,
    span: Span,
}

/// The lines of a `Text`, joined as Blender would save them.
pub(crate) fn text_content(text: Instance<'_>) -> Vec<u8> {
    // Lines that all point at one long block would multiply. Real ones can't outgrow their group.
    let blocks = &text.scope.group.blocks;
    let most = blocks
        .first()
        .zip(blocks.last())
        .map_or(0, |(first, last)| last.data.end() - first.data.offset);
    let mut content = Vec::new();
    for (index, line) in text.list("lines").enumerate() {
        if content.len() > most {
            break;
        }
        content.extend((index > 0).then_some(b'\n'));
        content.extend_from_slice(until_nul(line.bytes("line").unwrap_or_default()));
    }
    content
}

/// Changes with the code, so that a baseline doesn't cover what was swapped in later.
fn fingerprint(code: &[u8]) -> String {
    Sha256::digest(code)
        .iter()
        .take(16)
        .fold(String::new(), |mut hex, byte| {
            _ = write!(hex, "{byte:02x}");
            hex
        })
}

pub(crate) fn read_text(text: Instance<'_>, findings: &mut Findings) -> Text {
    let name = text.name().unwrap_or_default().into_owned();
    // In 2.4x the bit marks a space handler, and before 3.0 the name must end in `.py`.
    let runs_on_load = text.has_bits("flags", REGISTERED)
        && match text.scope.header.version {
            ..250 => false,
            250..300 => name.to_ascii_lowercase().ends_with(".py"),
            _ => true,
        };
    if runs_on_load {
        let content = text_content(text);
        let excerpt = match text
            .short_text("name")
            .filter(|_| text.has_bits("flags", TEXT_IS_EXTERNAL))
        {
            Some(path) => format!("its code is in `{path}`"),
            None => {
                let code = String::from_utf8_lossy(&content);
                let lines = code
                    .lines()
                    .map(str::trim)
                    .filter(|line| !line.is_empty() && !line.starts_with('#'));
                format!(
                    "`{}`",
                    shortened(
                        &lines.take(8).collect::<Vec<_>>().join("; "),
                        EXCERPT_LENGTH
                    )
                )
            }
        };
        let message = format_args!("text `{name}` runs when the file is opened: {excerpt}");
        findings
            .report(&AUTORUN_SCRIPT, text.span_of("flags"), message)
            .about(format_args!("{name} {}", fingerprint(&content)));
    }
    Text {
        name,
        lines: text.list("lines").count(),
        runs_on_load,
    }
}

pub(crate) fn read_driver(driver: Instance<'_>) -> Option<Driver> {
    const PYTHON: Option<i64> = Some(1);
    let field = if driver.layout().name() == "IpoDriver" {
        "name"
    } else {
        "expression"
    };
    let expression = driver
        .text(field)
        .filter(|text| !text.is_empty() && driver.int("type") == PYTHON)?
        .into_owned();
    let owner = spelt_as_selector(&driver.scope.owner());
    Some(Driver {
        owner,
        is_arithmetic: is_arithmetic(&expression),
        expression,
        span: driver.span_of(field),
    })
}

impl Text {
    pub(crate) fn property(&self) -> Value<'static> {
        Value::Map(vec![
            ("name", self.name.clone().into()),
            ("lines", self.lines.into()),
            ("runs_on_load", self.runs_on_load.into()),
        ])
    }
}

impl Driver {
    pub(crate) fn check(&self, findings: &mut Findings) {
        if !self.is_arithmetic {
            let Self {
                owner, expression, ..
            } = self;
            let message = format_args!(
                "a driver of {owner} runs Python: `{}`",
                shortened(expression, EXCERPT_LENGTH)
            );
            findings
                .report(&AUTORUN_SCRIPT, self.span, message)
                .about(format_args!(
                    "{owner} {}",
                    fingerprint(expression.as_bytes())
                ));
        }
    }

    pub(crate) fn property(&self) -> Value<'static> {
        Value::Map(vec![
            ("owner", self.owner.clone().into()),
            ("expression", self.expression.clone().into()),
            ("is_arithmetic", self.is_arithmetic.into()),
        ])
    }
}
