//! Reading one shader word by word, as the engine does when a map uses it.
//!
//! Lines mean little here. Each keyword takes the words that it wants, and whatever comes next is
//! the next keyword. So a spare value spoils a shader, and so does a brace that is taken for one.

use b3dump_core::{Dependency, spelling};

use super::fingerprint::Fingerprint;
use super::needs::Needs;
use super::outline::Entry;
use super::places::Fault;
use super::reader::Reader;
use super::statement::Statement;
use super::words::{Word, Words};
use crate::engines::Engine;
use crate::engines::keywords::{self, Keywords, Takes};

/// What reading a shader tells.
#[derive(Debug)]
pub(super) struct Body {
    pub(super) needs: Vec<Dependency>,
    pub(super) faults: Vec<Fault>,
    pub(super) fingerprint: u64,
}

pub(super) fn read(text: &[u8], entry: &Entry<'_>, engine: &'static Engine) -> Body {
    let mut reader = reader(text, entry, engine);
    reader.read();
    Body {
        needs: reader.needs.list,
        faults: reader.faults,
        fingerprint: reader.fingerprint.value(),
    }
}

/// Each keyword of a shader, with its values.
pub(super) fn statements<'data>(
    text: &'data [u8],
    entry: &'data Entry<'data>,
    engine: &'static Engine,
) -> Vec<Statement<'data>> {
    let mut reader = reader(text, entry, engine);
    reader.statements = Some(Vec::new());
    reader.read();
    reader.statements.unwrap_or_default()
}

fn reader<'data>(
    text: &'data [u8],
    entry: &'data Entry<'data>,
    engine: &'static Engine,
) -> Reader<'data> {
    Reader {
        name: &entry.name,
        engine,
        rules: engine.shaders,
        words: Words::new(text, entry.body, engine.shaders.syntax),
        keyword: entry.name.clone(),
        swallowed: None,
        is_in_stage: false,
        needs_stage: true,
        stages: 0,
        tc_mods: 0,
        deforms: 0,
        needs: Needs::new(engine),
        faults: Vec::new(),
        fingerprint: Fingerprint::default(),
        statements: None,
    }
}

/// Stages and keywords.
impl<'data> Reader<'data> {
    fn read(&mut self) {
        while let Some(word) = self.words.next() {
            // The engine looks only at the first byte for a brace.
            match word.bytes.first() {
                Some(b'}') if self.is_in_stage => self.is_in_stage = false,
                Some(b'}') => return self.finish(),
                Some(b'{') if !self.is_in_stage => self.start_stage(&word),
                _ => self.statement(word),
            }
        }
        self.give_up_on_syntax(self.name.span, "it lacks a `}`");
    }

    fn finish(&mut self) {
        if self.stages == 0 && self.needs_stage {
            self.give_up(
                self.name.span,
                "it has no stage, and is neither sky nor fog",
            );
        }
    }

    fn start_stage(&mut self, brace: &Word<'_>) {
        self.fingerprint.add(brace);
        self.is_in_stage = true;
        self.tc_mods = 0;
        self.stages += 1;
        let most = self.rules.most_stages;
        if self.stages > most {
            self.give_up(brace.span, &format!("it has more than {most} stages"));
            self.needs.are_loaded = false;
        }
    }

    fn tables(&self) -> &'static [Keywords] {
        if self.is_in_stage {
            self.rules.stage_keywords
        } else {
            self.rules.shader_keywords
        }
    }

    fn statement(&mut self, word: Word<'data>) {
        let mut takes = find(self.tables(), &word);
        if takes.is_none() && self.is_strict() {
            self.give_up_on_syntax(word.span, &self.why_unknown(&word));
            takes = find(self.tables(), &word);
        }
        if !matches!(
            takes,
            Some(Takes::ToolLine | Takes::Sun | Takes::SurfaceParm)
        ) {
            self.fingerprint.add(&word);
        }
        self.keyword = word;
        let takes = takes.unwrap_or(Takes::Line);
        let start = self.words.offset();
        self.take(takes);
        if let Some(statements) = &mut self.statements {
            statements.push(Statement {
                stage: self.is_in_stage.then_some(self.stages),
                keyword: self.keyword.clone(),
                takes,
                values: self.words.since(start).collect(),
            });
        }
    }

    fn why_unknown(&self, word: &Word<'_>) -> String {
        let quoted = word.quoted();
        if word.bytes.starts_with(b"{") {
            return "a stage starts within another".to_owned();
        }
        let (other_level, place) = if self.is_in_stage {
            (self.rules.shader_keywords, "outside")
        } else {
            (self.rules.stage_keywords, "inside")
        };
        if find(other_level, word).is_some() {
            return format!("{quoted} belongs {place} a stage");
        }
        let program = self.engine.program.name;
        let rows = self.tables().iter().copied().flatten();
        let names = rows.flat_map(|(names, _)| names.iter().copied());
        match spelling::nearest(&word.text(), names.filter(|name| !name.ends_with('*'))) {
            Some(meant) => format!("{program} has no keyword {quoted} (did you mean `{meant}`?)"),
            None if word.starts_line => format!("{program} has no keyword {quoted}"),
            None => format!("{quoted} is left over after {}", self.keyword.quoted()),
        }
    }
}

fn find(tables: &[Keywords], word: &Word<'_>) -> Option<Takes> {
    tables
        .iter()
        .find_map(|table| keywords::find(table, &word.bytes))
}
