//! One pass over the entity text, which also counts the entities and gathers what they load.

use b3dump_core::rules::INDEX_OUT_OF_RANGE;
use b3dump_core::{Dependency, Span};
use foldhash::HashSet;

use super::checker::{Checker, WHOLE_RECORD, each};
use super::rules::{
    ENGINE_LIMIT, ENTITY_SYNTAX, SILENT_SPEAKER, UNFINISHED_MAP, UNKNOWN_TARGET,
    UNTERMINATED_ENTITIES, UNUSED_MODEL,
};
use crate::dependencies;
use crate::entities::{Pair, SyntaxError, model_number};
use crate::lumps::Lump;
use crate::variant::Variant;

// What Quake 3's game code has room for in one entity.
const MOST_PAIRS: usize = 64;
const MOST_TEXT: usize = 4096;

/// What the report needs of the entities.
#[derive(Default)]
pub(super) struct EntitySummary {
    pub(super) count: usize,
    pub(super) dependencies: Vec<Dependency>,
}

/// What the checks need of one entity.
#[derive(Default)]
struct Keys<'data> {
    /// The entity's place in the lump.
    index: usize,
    class: Option<&'data [u8]>,
    model: Option<&'data [u8]>,
    has_noise: bool,
    pairs: usize,
    /// The bytes that the engine needs for its keys and values.
    text: usize,
}

/// What the checks need of all entities.
#[derive(Default)]
struct Links<'data> {
    /// Each `targetname`.
    names: Vec<&'data [u8]>,
    targets: Vec<Target<'data>>,
    used_models: HashSet<usize>,
    has_player_start: bool,
}

/// The `target` of one entity.
struct Target<'data> {
    entity: usize,
    name: &'data [u8],
}

impl<'data> Keys<'data> {
    #[inline]
    fn note(&mut self, pair: Pair<'data>, links: &mut Links<'data>) {
        self.pairs += 1;
        // The engine stores the key and the value each with a NUL.
        self.text += (pair.key.len() + 1) + (pair.value.len() + 1);
        // Where a key is repeated, the engine's lookup finds the first.
        if pair.is("classname") {
            self.class.get_or_insert(pair.value);
        } else if pair.is("model") {
            self.model.get_or_insert(pair.value);
        } else if pair.is("targetname") {
            links.names.push(pair.value);
        } else if pair.is("target") && !pair.value.is_empty() {
            links.targets.push(Target {
                entity: self.index,
                name: pair.value,
            });
        }
        self.has_noise |= pair.is("noise");
    }

    fn class(&self) -> &'data [u8] {
        self.class.unwrap_or_default()
    }

    fn is(&self, class: &str) -> bool {
        self.class().eq_ignore_ascii_case(class.as_bytes())
    }

    /// Each game and game type has classes of its own, such as `team_CTF_redplayer` and
    /// `team_CTF_redspawn`, so this goes by how they are named.
    fn is_player_start(&self) -> bool {
        let class = self.class();
        // The first entity is `worldspawn`, which is no place to start.
        let is_spawn = class.ends_with(b"spawn") && self.index > 0;
        class.starts_with(b"info_player_") || class.ends_with(b"player") || is_spawn
    }
}

impl<'data> Checker<'_, 'data> {
    pub(super) fn entities(&mut self, checks_content: bool) -> EntitySummary {
        let map = self.map;
        let mut summary = EntitySummary::default();
        let mut links = Links::default();
        let mut entities = map.entities();
        loop {
            let is_world = summary.count == 0;
            let mut keys = Keys {
                index: summary.count,
                ..Keys::default()
            };
            let next = entities.next_with(|pair| {
                keys.note(pair, &mut links);
                dependencies::entities::of_pair(map, pair, is_world, &mut summary.dependencies);
            });
            let Some(entity) = next else { break };
            // An entity with a syntax error has lost keys, so what it seems to lack means nothing.
            if checks_content && entities.error.is_none() {
                let span = map.source.span_of(entity.stored.trim_ascii_start());
                self.entity(&keys, span, &mut links);
            }
            summary.count += 1;
        }

        // A cut lump has its finding already, and would seem to have every fault below.
        if checks_content && self.is_whole(Lump::Entities) {
            match entities.error {
                Some(error) => self.report_syntax_error(error),
                None if summary.count == 0 => self.report_no_entities(),
                None => self.links(&links),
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
        if !text.is_empty() && memchr::memrchr(0, text).is_none() {
            let span = self.entry_span(Lump::Entities);
            let message = "the entities lump has no closing NUL";
            self.findings.report(&UNTERMINATED_ENTITIES, span, message);
        }
    }

    fn entity(&mut self, keys: &Keys<'data>, span: Span, links: &mut Links<'data>) {
        if keys.index == 0 {
            self.world(keys, span);
        }
        links.has_player_start |= keys.is_player_start();
        if let Some(value) = keys.model
            && let Some(number) = model_number(value)
        {
            links.used_models.insert(number);
            self.entity_model(keys.index, value, number);
        }
        // Other games have their own game code, with other demands.
        if self.map.variant() == Variant::Ibsp46 {
            self.speaker(keys, span);
            self.entity_limit(keys, span, keys.pairs, MOST_PAIRS, "keys");
            self.entity_limit(keys, span, keys.text, MOST_TEXT, "bytes of text");
        }
    }

    fn world(&mut self, keys: &Keys<'data>, entity_span: Span) {
        if keys.is("worldspawn") {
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

    fn entity_model(&mut self, index: usize, value: &[u8], number: usize) {
        let models = self.claimed(Lump::Models);
        if number >= models {
            let span = self.map.source.span_of(value);
            let message = format_args!(
                "entities[{index}].model is *{number}, but the models lump has {models}"
            );
            self.findings
                .report(&INDEX_OUT_OF_RANGE, span, message)
                .about("entities.model");
        }
    }

    fn speaker(&mut self, keys: &Keys<'data>, span: Span) {
        if keys.is("target_speaker") && !keys.has_noise {
            let index = keys.index;
            let message = format_args!("entities[{index}] is a `target_speaker` without `noise`");
            self.findings.report(&SILENT_SPEAKER, span, message);
        }
    }

    fn entity_limit(
        &mut self,
        keys: &Keys<'data>,
        span: Span,
        amount: usize,
        most: usize,
        what: &str,
    ) {
        if amount > most {
            let index = keys.index;
            let class = self.map.source.quoted(keys.class());
            let message = format_args!(
                "entities[{index}] (`{class}`) has {amount} {what}, \
                 but the engine has room for {most}"
            );
            self.findings
                .report(&ENGINE_LIMIT, span, message)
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
        if !links.has_player_start {
            let span = self.entry_span(Lump::Entities);
            let message = "the map has no place for a player to start";
            self.findings
                .report(&UNFINISHED_MAP, span, message)
                .about("spawn");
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
