//! An open object.

use std::sync::OnceLock;

use b3dump_core::{
    Dependency, Findings, LimitExceeded, Limits, Options, Position, Span, Unsupported,
};

use crate::detect;
use crate::dialect::Dialect;
use crate::evaluate::{self, Keep, Totals};
use crate::mesh::Mesh;
use crate::releases::Release;
use crate::syntax::{self, Statement, Syntax};
use crate::text::{self, Text};

/// A text object, read and evaluated.
#[derive(Clone, Debug)]
pub struct Object<'data> {
    pub(crate) stored: &'data [u8],
    pub(crate) text: Text<'data>,
    /// Only the tree and the list of commands need it.
    syntax: OnceLock<Syntax>,
    pub(crate) totals: Totals,
    pub(crate) findings: Findings,
    pub(crate) dependencies: Vec<Dependency>,
    pub(crate) limits: Limits,
    /// The limit that kept some of the commands out.
    pub(crate) cut_short: Option<LimitExceeded>,
    pub(crate) release: Release,
    dialect: Dialect,
    mesh: Mesh,
}

/// One command of an [`Object`].
#[derive(Clone, Copy, Debug)]
pub struct Command<'object> {
    object: &'object Object<'object>,
    statement: &'object Statement,
    name: &'static str,
}

impl<'data> Object<'data> {
    /// Takes `bytes` for an object, in the dialect that the file name's extension picks.
    ///
    /// A bad line is no error: see [`Document::report`](b3dump_core::Document::report). Any text is
    /// taken, so ask [`Format::detect`](b3dump_core::Format::detect) first if it may be a route or
    /// a spreadsheet.
    pub fn parse(bytes: &'data [u8], options: &Options<'_>) -> Result<Self, Unsupported> {
        Self::read(bytes, options, Keep::Mesh)
    }

    pub(crate) fn read(
        bytes: &'data [u8],
        options: &Options<'_>,
        keep: Keep,
    ) -> Result<Self, Unsupported> {
        if let Some(encrypted) = detect::encrypted(bytes) {
            return Err(encrypted);
        }
        let dialect = detect::dialect(bytes, options);
        let text = Text::within_limit(bytes, options);
        let outcome = evaluate::run(&text, dialect, options, keep);
        let mut findings = outcome.findings;
        let refusal = text::report_size(bytes, options, &mut findings);
        Ok(Self {
            stored: bytes,
            text,
            syntax: OnceLock::new(),
            totals: outcome.totals,
            findings,
            dependencies: outcome.dependencies,
            limits: options.limits,
            cut_short: refusal.or(outcome.cut_short),
            release: Release::of(options),
            dialect,
            mesh: outcome.mesh,
        })
    }

    pub(crate) fn syntax(&self) -> &Syntax {
        let parse = || syntax::parse(&self.text.decoded, self.dialect);
        self.syntax.get_or_init(parse)
    }

    /// The dialect that it was read in.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// The encoding that it was read in, such as `UTF-8` or `Shift_JIS`.
    pub fn encoding(&self) -> &'static str {
        self.text.encoding_name()
    }

    /// Whether the encoding had to be guessed.
    pub fn is_encoding_guessed(&self) -> bool {
        self.text.is_guess
    }

    /// What the commands make.
    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// The commands in the order that they run.
    pub fn commands(&self) -> impl Iterator<Item = Command<'_>> {
        let statements = self.syntax().statements.iter();
        statements.filter_map(|statement| {
            Some(Command {
                object: self,
                statement,
                name: statement.definition()?.b3d,
            })
        })
    }
}

impl<'object> Command<'object> {
    /// The name in its B3D spelling, without brackets, whichever way the file has it.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The arguments as written, without the white space around them.
    pub fn arguments(&self) -> impl ExactSizeIterator<Item = &'object str> + use<'object> {
        let text = &*self.object.text.decoded;
        let arguments = self.object.syntax().arguments(self.statement);
        arguments.iter().map(|token| token.of(text))
    }

    /// Where its name starts.
    pub fn position(&self) -> Position {
        self.statement
            .position(&self.object.text, self.statement.name)
    }

    /// Its bytes in the file as stored.
    pub fn span(&self) -> Span {
        let extent = self.object.syntax().extent(self.statement);
        self.object.text.span(extent)
    }
}
