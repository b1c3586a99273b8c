//! The drivers that are Python expressions.

use b3dump_core::units::shortened;
use b3dump_core::{Arrange, Findings, Span, Value};

use super::arithmetic::Language;
use super::autorun::{self, CONFINED_SCRIPT, EXCERPT_LENGTH, Fingerprint};
use crate::data::{Instance, spelt_as_selector};

/// Drivers of other types keep an expression too, but it is never evaluated.
const DRIVER_TYPE_PYTHON: i64 = 1;
/// As many as an expression has room to name. Drivers could all share one endless list.
const MOST_VARIABLES: usize = 128;

/// A driver whose expression is Python.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Driver {
    /// The ID that it belongs to, as a selector.
    pub owner: String,
    /// The expression.
    pub expression: String,
    /// Whether Blender evaluates it without Python, as what it calls a simple expression.
    pub is_arithmetic: bool,
    language: Language,
    span: Span,
}

impl Driver {
    /// Reads a `ChannelDriver`, or the `IpoDriver` of 2.4x, if it has an expression to evaluate.
    pub(crate) fn read(driver: Instance<'_>) -> Option<Self> {
        let field = match driver.layout().name() {
            "IpoDriver" => "name",
            _ => "expression",
        };
        let expression = driver.text(field)?;
        if expression.is_empty() || driver.int("type")? != DRIVER_TYPE_PYTHON {
            return None;
        }
        let variables = driver.list("variables").take(MOST_VARIABLES);
        let names: Vec<_> = variables
            .filter_map(|variable| variable.short_text("name"))
            .collect();
        let language = Language::of(&expression, &names);
        Some(Self {
            owner: spelt_as_selector(&driver.scope.owner()),
            is_arithmetic: language == Language::Arithmetic,
            language,
            expression: expression.into_owned(),
            span: driver.span_of(field),
        })
    }

    /// Keeps one driver for each expression, as a rig repeats them.
    pub(crate) fn drop_repeats(drivers: &mut Vec<Self>) {
        // The language depends on the variables too, so the least confined one is kept.
        drivers.arrange_by(|a, b| {
            let by_expression = a.expression.cmp(&b.expression);
            by_expression.then(b.language.cmp(&a.language))
        });
        drivers.dedup_by(|a, b| a.expression == b.expression);
    }

    /// Whether it can do more than calculate.
    pub(crate) fn can_run_code(&self) -> bool {
        self.language == Language::Python
    }

    pub(crate) fn check(&self, findings: &mut Findings) {
        // Expressions such as `frame * 2` are everywhere, and harmless.
        if self.is_arithmetic {
            return;
        }
        let owner = &self.owner;
        let excerpt = shortened(&self.expression, EXCERPT_LENGTH);
        if self.can_run_code() {
            let message = format_args!("a driver of {owner} runs Python: `{excerpt}`");
            let fingerprint = Fingerprint::of(self.expression.as_bytes());
            autorun::report(owner, fingerprint, self.span, message, findings);
        } else {
            let message = format_args!("a driver of {owner} calculates in Python: `{excerpt}`");
            findings
                .report(&CONFINED_SCRIPT, self.span, message)
                .about(owner);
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
