//! An open object.

use b3dump_core::rules::LIMIT_EXCEEDED;
use b3dump_core::{
    Dependency, Findings, LimitExceeded, Limits, Options, Position, Span, Unsupported,
};

use crate::diagnostics::Diagnostics;
use crate::dialect::Dialect;
use crate::mesh::Mesh;
use crate::releases::Release;
use crate::syntax::{self, Statement, Syntax};
use crate::text::Text;
use crate::{detect, evaluate};

/// A text object, read and evaluated.
#[derive(Clone, Debug)]
pub struct Object<'data> {
    pub(crate) stored: &'data [u8],
    pub(crate) text: Text<'data>,
    pub(crate) syntax: Syntax,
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
        if let Some(encrypted) = detect::encrypted(bytes) {
            return Err(encrypted);
        }
        let dialect = detect::dialect(bytes, options);
        let within_limit = bytes.get(..Limits::TEXT_SIZE).unwrap_or(bytes);
        let text = Text::decode(within_limit, options.encoding);
        let syntax = syntax::parse(&text.decoded, dialect);

        let mut diagnostics = Diagnostics::new(&text, options);
        let outcome = evaluate::run(&syntax, dialect, &options.limits, &mut diagnostics);
        let mut findings = diagnostics.findings;
        let mut cut_short = outcome.cut_short;
        if bytes.len() > Limits::TEXT_SIZE {
            cut_short = Some(LimitExceeded::TEXT_SIZE);
            let rest = Span::between(Limits::TEXT_SIZE, bytes.len());
            findings.report(
                &LIMIT_EXCEEDED,
                rest,
                format_args!("the text is {}", LimitExceeded::TEXT_SIZE),
            );
        }
        Ok(Self {
            stored: bytes,
            text,
            syntax,
            findings,
            dependencies: outcome.dependencies,
            limits: options.limits,
            cut_short,
            release: Release::of(options),
            dialect,
            mesh: outcome.mesh,
        })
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
        let statements = self.syntax.statements.iter();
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
        let arguments = self.object.syntax.arguments(self.statement);
        arguments.iter().map(|token| token.of(text))
    }

    /// Where its name starts.
    pub fn position(&self) -> Position {
        self.statement
            .position(&self.object.text, self.statement.name)
    }

    /// Its bytes in the file as stored.
    pub fn span(&self) -> Span {
        let extent = self.object.syntax.extent(self.statement);
        self.object.text.span(extent)
    }
}
