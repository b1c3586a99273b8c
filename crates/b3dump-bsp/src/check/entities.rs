//! One pass over the entity text, which also counts the entities and gathers what they load.

use b3dump_core::{Dependency, Span};
use foldhash::HashSet;

use super::checker::{Checker, WHOLE_RECORD, each};
use super::rules::{
    ENGINE_OVERFLOW, ENTITY_SYNTAX, UNKNOWN_TARGET, UNTERMINATED_ENTITIES, UNUSED_MODEL,
};
use super::spawning::Population;
use crate::dependencies;
use crate::engines::spawning::SpawnRules;
use crate::entities::{Pair, SyntaxError, model_number};
use crate::lumps::Lump;
use crate::spawn::Keys;

/// What the report needs of the entities.
#[derive(Default)]
pub(super) struct EntitySummary {
    pub(super) count: usize,
    pub(super) dependencies: Vec<Dependency>,
}

/// What the checks need of all entities.
#[derive(Default)]
struct Links<'data> {
    /// Each `targetname`.
    names: Vec<&'data [u8]>,
    targets: Vec<Target<'data>>,
    used_models: HashSet<usize>,
}

/// The `target` of one entity.
struct Target<'data> {
    entity: usize,
    name: &'data [u8],
}

impl<'data> Links<'data> {
    #[inline]
    fn note(&mut self, entity: usize, pair: Pair<'data>) {
        if pair.is("targetname") {
            self.names.push(pair.value);
        } else if pair.is("target") && !pair.value.is_empty() {
            self.targets.push(Target {
                entity,
                name: pair.value,
            });
        }
    }
}

impl<'data> Checker<'_, 'data> {
    pub(super) fn entities(&mut self, checks_content: bool) -> EntitySummary {
        let map = self.map;
        let mut summary = EntitySummary::default();
        let mut links = Links::default();
        let mut population = Population::default();
        let rules = map.spawn_rules();
        let mut entities = map.entities();
        loop {
            let mut keys = Keys::new(summary.count);
            let next = entities.next_with(|pair| {
                keys.note(pair);
                links.note(keys.index, pair);
                if keys.is_world() {
                    dependencies::entities::of_world(map, pair, &mut summary.dependencies);
                }
            });
            let Some(entity) = next else { break };
            let fate = keys.fate(rules);
            dependencies::entities::of_entity(map, &keys, fate, &mut summary.dependencies);
            // An entity with a syntax error has lost keys, so what it seems to lack means nothing.
            if checks_content && entities.error.is_none() {
                let span = map.source.span_of(entity.stored.trim_ascii_start());
                links.used_models.extend(keys.model.and_then(model_number));
                self.entity(&keys, span, rules);
                self.spawn(&keys, fate, span, &mut population);
            }
            summary.count += 1;
        }

        // A cut lump has its finding already, and would seem to have every fault below.
        if checks_content && self.is_whole(Lump::Entities) {
            match entities.error {
                Some(error) => self.report_syntax_error(error),
                None if summary.count == 0 && rules.needs_world => self.report_no_entities(),
                None => {
                    self.links(&links);
                    self.population(&population);
                }
            }
            self.closing_nul();
        }
        summary
    }

    fn report_syntax_error(&mut self, error: SyntaxError<'data>) {
        let source = self.map.source;
        let lump = source.span_of(self.map.lump(Lump::Entities));
        let place = source.span_of(error.place);
        let text_before = Span::between(lump.offset, place.offset).slice(source.bytes());
        let line = memchr::memchr_iter(b'\n', text_before).count() + 1;
        let message = format_args!("line {line} of the entities: {}", error.problem);
        self.findings.report(&ENTITY_SYNTAX, place, message);
    }

    fn report_no_entities(&mut self) {
        let span = self.entry_span(Lump::Entities);
        let message = "the map has no entities, not even `worldspawn`";
        self.findings.report(&ENTITY_SYNTAX, span, message);
    }

    fn closing_nul(&mut self) {
        let text = self.map.lump(Lump::Entities);
        if self.rules.needs_closing_nul && !text.is_empty() && memchr::memrchr(0, text).is_none() {
            let span = self.entry_span(Lump::Entities);
            let message = "the entities lump has no closing NUL";
            self.findings.report(&UNTERMINATED_ENTITIES, span, message);
        }
    }

    /// The checks that come before the game looks at the entity's class.
    fn entity(&mut self, keys: &Keys<'data>, span: Span, rules: &SpawnRules) {
        if keys.is_world() && rules.needs_world {
            self.world(keys, span);
        }
        self.entity_limit(keys, span, keys.pairs, rules.most_keys, "keys");
        self.entity_limit(keys, span, keys.text, rules.most_text, "bytes of text");
    }

    fn world(&mut self, keys: &Keys<'data>, entity_span: Span) {
        if keys.class().eq_ignore_ascii_case(b"worldspawn") {
            return;
        }
        let source = self.map.source;
        let span = match keys.class {
            Some(class) => source.span_of(class),
            None => entity_span,
        };
        let class = source.quoted(keys.class());
        let message = format_args!("the first entity is `{class}`, not `worldspawn`");
        self.findings.report(&ENTITY_SYNTAX, span, message);
    }

    fn entity_limit(
        &mut self,
        keys: &Keys<'data>,
        span: Span,
        amount: usize,
        most: Option<usize>,
        what: &str,
    ) {
        if let Some(most) = most
            && amount > most
        {
            let index = keys.index;
            let class = self.map.source.quoted(keys.class());
            let message = format_args!(
                "entities[{index}] (`{class}`) has {amount} {what}, \
                 but the engine has room for {most}"
            );
            self.findings
                .report(&ENGINE_OVERFLOW, span, message)
                .about(&class);
        }
    }

    fn links(&mut self, links: &Links<'data>) {
        self.targets(links);
        // Model 0 is the world, which needs no entity to name it.
        for model in each(Lump::Models, self.map.models()).skip(1) {
            if !links.used_models.contains(&model.index) {
                self.report_field(&UNUSED_MODEL, model, WHOLE_RECORD, "is used by no entity");
            }
        }
    }

    fn targets(&mut self, links: &Links<'data>) {
        let source = self.map.source;
        // The game ignores letter case here. Nearly every target is spelled like its name, so the
        // names are copied into lower case only once one is not.
        let exact: HashSet<&[u8]> = links.names.iter().copied().collect();
        let mut folded = None;
        for target in &links.targets {
            if exact.contains(target.name) {
                continue;
            }
            let folded = folded.get_or_insert_with(|| lower_case(&exact));
            if folded.contains(&target.name.to_ascii_lowercase()) {
                continue;
            }
            let index = target.entity;
            let name = source.quoted(target.name);
            let span = source.span_of(target.name);
            let message =
                format_args!("entities[{index}].target is `{name}`, which no entity is called");
            self.findings
                .report(&UNKNOWN_TARGET, span, message)
                .about(&name);
        }
    }
}

fn lower_case(names: &HashSet<&[u8]>) -> HashSet<Vec<u8>> {
    names.iter().map(|name| name.to_ascii_lowercase()).collect()
}
