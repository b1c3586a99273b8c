//! The state of one shader while it is read, and what goes wrong with it.

use b3dump_core::{Rule, Span};

use super::fingerprint::Fingerprint;
use super::needs::Needs;
use super::places::Fault;
use super::rules::{IGNORED_SHADER_VALUE, INVALID_SHADER};
use super::statement::Statement;
use super::words::{Word, Words};
use crate::engines::Engine;
use crate::engines::shaders::{ShaderRules, TOLERANT};

/// One shader gets no more notes than this.
const MOST_NOTES: usize = 16;

pub(super) struct Reader<'data> {
    pub(super) name: &'data Word<'data>,
    pub(super) engine: &'static Engine,
    /// The engine's, until it gives up.
    pub(super) rules: &'static ShaderRules,
    pub(super) words: Words<'data>,
    /// The keyword that was read last.
    pub(super) keyword: Word<'data>,
    /// The first brace that was taken for a value, and the keyword that took it.
    pub(super) swallowed: Option<(Word<'data>, Word<'data>)>,
    pub(super) is_in_stage: bool,
    pub(super) needs_stage: bool,
    pub(super) stages: usize,
    pub(super) tc_mods: usize,
    pub(super) deforms: usize,
    pub(super) needs: Needs,
    pub(super) faults: Vec<Fault>,
    pub(super) fingerprint: Fingerprint,
    /// All that was read, if that is wanted.
    pub(super) statements: Option<Vec<Statement<'data>>>,
}

/// What goes wrong.
impl Reader<'_> {
    pub(super) fn is_strict(&self) -> bool {
        self.rules.strictness.is_some()
    }

    pub(super) fn knows_values(&self) -> bool {
        let strictness = self.rules.strictness;
        strictness.is_some_and(|strict| strict.knows_values)
    }

    /// Something about the last keyword that the engine puts up with.
    pub(super) fn note(&mut self, span: Span, what: &str) {
        if self.knows_values() && self.faults.len() < MOST_NOTES {
            let keyword = self.keyword.quoted();
            self.faults.push(Fault {
                rule: &IGNORED_SHADER_VALUE,
                span,
                message: format!("in shader {}, {keyword} {what}", self.name.quoted()),
            });
        }
    }

    /// Like [`Self::give_up`], but blames a brace that was taken for a value, if there was one.
    pub(super) fn give_up_on_syntax(&mut self, span: Span, cause: &str) {
        let Some((brace, keyword)) = self.swallowed.take() else {
            return self.give_up(span, cause);
        };
        let cause = format!(
            "{} takes this {} for a value, so it needs a line of its own",
            keyword.quoted(),
            brace.quoted()
        );
        self.give_up(brace.span, &cause);
    }

    pub(super) fn give_up(&mut self, span: Span, cause: &str) {
        let message = format!("shows the default texture: {cause}");
        self.stop(&INVALID_SHADER, span, &message);
    }

    /// A strict engine reads no further. We do, for the files that are named.
    pub(super) fn stop(&mut self, rule: &'static Rule, span: Span, message: &str) {
        if !self.is_strict() {
            return;
        }
        self.faults.push(Fault {
            rule,
            span,
            message: format!("shader {} {message}", self.name.quoted()),
        });
        self.rules = &TOLERANT;
        self.needs.are_loaded = false;
    }
}
