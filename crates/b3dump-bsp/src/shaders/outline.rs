//! Finding the shaders of a script by its braces alone, as the engine does when it starts.

use b3dump_core::{Span, memory};

use super::places::Fault;
use super::rules::SHADER_BRACES;
use super::words::{Word, Words};
use crate::engines::shaders::{BadBraces, ShaderRules, Syntax};

/// The depth of braces within a stage.
const STAGE_DEPTH: usize = 2;
/// What memory is asked for.
pub(super) const THE_SHADERS: &str = "the shaders of a script";

/// One `NAME { ... }`.
#[derive(Clone, Debug)]
pub(super) struct Entry<'data> {
    pub(super) name: Word<'data>,
    /// What follows the opening brace, with the closing one.
    pub(super) body: Span,
}

impl Entry<'_> {
    pub(super) fn span(&self) -> Span {
        Span::between(self.name.span.offset, self.body.end())
    }
}

#[derive(Debug, Default)]
pub(super) struct Outline<'data> {
    /// The shaders that the engine finds.
    pub(super) entries: Vec<Entry<'data>>,
    /// The name of each `table`, and all its text.
    pub(super) tables: Vec<(Span, Span)>,
    /// The names of the shaders that it drops.
    pub(super) lost: Vec<Word<'data>>,
    /// Why it drops them.
    pub(super) fault: Option<Fault>,
}

/// Where the braces go wrong, and how.
type Break = (Span, String);

impl<'data> Outline<'data> {
    pub(super) fn of(text: &'data [u8], rules: &ShaderRules) -> Self {
        let whole = Span::new(0, text.len());
        let mut outline = Self::default();
        let mut words = Words::new(text, whole, rules.syntax);
        let mut outcome = outline.read(&mut words, rules);

        // Stripping changes the words only where a comment is glued to one.
        if rules.on_bad_braces == BadBraces::DropScriptAsStored && words.has_met_glued_comment {
            let as_stored = Syntax {
                strips_comments: false,
                ..rules.syntax
            };
            let mut words = Words::new(text, whole, as_stored);
            outcome = Self::default().read(&mut words, rules).and(outcome);
        }
        let Err((span, cause)) = outcome else {
            return outline;
        };

        let unread = outline.entries.last().map_or(0, |last| last.body.end());
        let mut loss = "the rest of the script";
        if rules.on_bad_braces != BadBraces::DropRest {
            loss = "the whole script";
            let names = outline.entries.drain(..).map(|entry| entry.name);
            outline.lost = memory::collect(names, THE_SHADERS);
        }
        let unread = Span::between(unread, text.len());
        outline.guess_names(Words::new(text, unread, rules.syntax));
        outline.fault = Some(Fault {
            rule: &SHADER_BRACES,
            span,
            message: format!("{cause}, so the engine drops {loss}"),
        });
        outline
    }

    fn read(&mut self, words: &mut Words<'data>, rules: &ShaderRules) -> Result<(), Break> {
        let mut next = words.next();
        // The engine can't tell an empty pair of quotes from the end of the text.
        while let Some(name) = next.filter(|word| !word.bytes.is_empty()) {
            let is_table = rules.syntax.has_tables && name.is("table");
            let table = if is_table { words.next() } else { None };
            next = words.next();
            match &next {
                Some(brace) if brace.is("{") => {
                    let body = read_body(words, &name, brace.span, rules.on_bad_braces)?;
                    if let Some(table) = table {
                        let whole = Span::between(name.span.offset, body.end());
                        memory::push(&mut self.tables, (table.span, whole), THE_SHADERS);
                    } else {
                        memory::push(&mut self.entries, Entry { name, body }, THE_SHADERS);
                    }
                    next = words.next();
                }
                _ if rules.on_bad_braces == BadBraces::ReadOn => {}
                found => return Err(unopened(&name, found.as_ref())),
            }
        }
        Ok(())
    }

    /// The nesting can't be trusted, so a path that is no argument and has an opening brace after
    /// it is taken for a name.
    fn guess_names(&mut self, words: Words<'data>) {
        let mut candidate = None;
        let mut is_after_brace = false;
        for word in words {
            if word.bytes.starts_with(b"{")
                && let Some(name) = candidate.take()
            {
                memory::push(&mut self.lost, name, THE_SHADERS);
            }
            let is_free = word.starts_line || is_after_brace;
            is_after_brace = word.is_brace();
            candidate = (is_free && word.bytes.contains(&b'/')).then_some(word);
        }
    }
}

fn read_body(
    words: &mut Words<'_>,
    name: &Word<'_>,
    opening: Span,
    on_bad_braces: BadBraces,
) -> Result<Span, Break> {
    let stages_nest = on_bad_braces != BadBraces::DropRest;
    let mut depth = 1_usize;
    let mut end = opening.end();
    let mut glued = None;
    for word in words {
        end = word.span.end();
        match *word.bytes {
            [b'{'] if stages_nest || depth < STAGE_DEPTH => depth += 1,
            [b'}'] => depth -= 1,
            [b'}', _, ..] | [_, .., b'}'] if glued.is_none() => glued = Some(word),
            _ => {}
        }
        if depth == 0 {
            break;
        }
    }
    if depth == 0 || matches!(on_bad_braces, BadBraces::DropRest | BadBraces::ReadOn) {
        return Ok(Span::between(opening.end(), end));
    }
    Err(match glued {
        Some(word) => glued_brace(&word),
        None => (name.span, format!("shader {} lacks a `}}`", name.quoted())),
    })
}

fn unopened(name: &Word<'_>, found: Option<&Word<'_>>) -> Break {
    if name.is("}") {
        return (name.span, "this `}` closes nothing".to_owned());
    }
    if name.is("{") {
        return (name.span, "this `{` has no name before it".to_owned());
    }
    if name.bytes.contains(&b'{') {
        return glued_brace(name);
    }
    let instead = match found {
        Some(word) if word.bytes.starts_with(b"{") => return glued_brace(word),
        Some(word) => word.quoted(),
        None => "the end of the file".to_owned(),
    };
    let cause = format!("expected `{{` after {}, found {instead}", name.quoted());
    (name.span, cause)
}

fn glued_brace(word: &Word<'_>) -> Break {
    let cause = format!("the brace in {} needs space around it", word.quoted());
    (word.span, cause)
}
