//! The drivers that are Python expressions.

use b3dump_core::units::shortened;
use b3dump_core::{Findings, Span, Value};

use super::arithmetic::is_arithmetic;
use super::autorun::{self, EXCERPT_LENGTH};
use crate::data::{Instance, spelt_as_selector};

/// Drivers of other types keep an expression too, but it is never evaluated.
const DRIVER_TYPE_PYTHON: i64 = 1;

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
        Some(Self {
            owner: spelt_as_selector(&driver.scope.owner()),
            is_arithmetic: is_arithmetic(&expression),
            expression: expression.into_owned(),
            span: driver.span_of(field),
        })
    }

    pub(crate) fn check(&self, findings: &mut Findings) {
        // Expressions such as `frame * 2` are everywhere, and harmless.
        if self.is_arithmetic {
            return;
        }
        let owner = &self.owner;
        let excerpt = shortened(&self.expression, EXCERPT_LENGTH);
        let message = format_args!("a driver of {owner} runs Python: `{excerpt}`");
        let code = self.expression.as_bytes();
        autorun::report(owner, code, self.span, message, findings);
    }

    pub(crate) fn property(&self) -> Value<'static> {
        Value::Map(vec![
            ("owner", self.owner.clone().into()),
            ("expression", self.expression.clone().into()),
            ("is_arithmetic", self.is_arithmetic.into()),
        ])
    }
}
