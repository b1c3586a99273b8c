//! One pass over the entity text, which also counts the entities and gathers what they load.

use b3dump_core::rules::INDEX_OUT_OF_RANGE;
use b3dump_core::{Dependency, Findings, Source, Span};
use foldhash::HashSet;

use super::{
    Checker, ENGINE_LIMIT, ENTITY_SYNTAX, SILENT_SPEAKER, UNFINISHED_MAP, UNKNOWN_TARGET,
    UNTERMINATED_ENTITIES, UNUSED_MODEL, each,
};
use crate::entities::model_number;
use crate::{Lump, Pair, Variant, dependencies};

const MOST_PAIRS: usize = 64;
const MOST_TEXT: usize = 4096;

/// What the checks need of one entity.
#[derive(Default)]
struct Keys<'data> {
    class: Option<&'data [u8]>,
    model: Option<&'data [u8]>,
    has_noise: bool,
    pairs: usize,
    text: usize,
}

/// What the checks need of all entities.
#[derive(Default)]
struct Links<'data> {
    names: Vec<&'data [u8]>,
    targets: Vec<(usize, &'data [u8])>,
    models: HashSet<usize>,
    has_start: bool,
}

impl<'data> Keys<'data> {
    #[inline]
    fn note(&mut self, pair: Pair<'data>, index: usize, links: &mut Links<'data>) {
        self.pairs += 1;
        self.text += pair.key.len() + pair.value.len() + 2;
        if pair.is("classname") {
            self.class.get_or_insert(pair.value);
        } else if pair.is("model") {
            self.model.get_or_insert(pair.value);
        } else if pair.is("targetname") {
            links.names.push(pair.value);
        } else if pair.is("target") && !pair.value.is_empty() {
            links.targets.push((index, pair.value));
        }
        self.has_noise |= pair.is("noise");
    }

    fn is(&self, class: &str) -> bool {
        self.class
            .is_some_and(|own| own.eq_ignore_ascii_case(class.as_bytes()))
    }
}

impl<'data> Checker<'_, 'data> {
    /// Returns how many there are, and what they load.
    pub(super) fn entities(&mut self, checks_content: bool) -> (usize, Vec<Dependency>) {
        let (map, mut links, mut count, mut found) = (self.map, Links::default(), 0, Vec::new());
        let mut entities = map.entities();
        loop {
            let mut keys = Keys::default();
            let Some(entity) = entities.next_with(|pair| {
                keys.note(pair, count, &mut links);
                dependencies::of_pair(map, pair, count == 0, &mut found);
            }) else {
                break;
            };
            if checks_content && entities.error.is_none() {
                self.entity(
                    count,
                    map.source.span_of(entity.stored.trim_ascii_start()),
                    &keys,
                    &mut links,
                );
            }
            count += 1;
        }
        if !checks_content || !self.is_whole(Lump::Entities) {
            return (count, found);
        }
        let (text, span) = (map.lump(Lump::Entities), self.entry_span(Lump::Entities));
        match entities.error {
            Some((place, problem)) => {
                let place = map.source.span_of(place);
                let lines = Span::between(map.source.span_of(text).offset, place.offset)
                    .slice(map.source.bytes());
                let line = memchr::memchr_iter(b'\n', lines).count() + 1;
                self.findings.report(
                    &ENTITY_SYNTAX,
                    place,
                    format_args!("line {line} of the entities: {problem}"),
                );
            }
            None if count == 0 => {
                _ = self.findings.report(
                    &ENTITY_SYNTAX,
                    span,
                    "the map has no entities, not even `worldspawn`",
                )
            }
            None => self.links(&links),
        }
        if !text.is_empty() && memchr::memrchr(0, text).is_none() {
            self.findings.report(
                &UNTERMINATED_ENTITIES,
                span,
                "the entities lump has no closing NUL",
            );
        }
        (count, found)
    }

    fn entity(&mut self, index: usize, span: Span, keys: &Keys<'data>, links: &mut Links<'data>) {
        let (source, class) = (self.map.source, keys.class.unwrap_or_default());
        let shown = source.quoted(class);
        if index == 0 && !keys.is("worldspawn") {
            let span = keys.class.map_or(span, |class| source.span_of(class));
            self.findings.report(
                &ENTITY_SYNTAX,
                span,
                format_args!("the first entity is `{shown}`, not `worldspawn`"),
            );
        }
        // Each game and game type has classes of its own.
        links.has_start |= class.starts_with(b"info_player_")
            || class.ends_with(b"player")
            || class.ends_with(b"spawn") && index > 0;
        if let Some((model, number)) = keys
            .model
            .and_then(|model| Some((model, model_number(model)?)))
        {
            links.models.insert(number);
            let models = self.claimed(Lump::Models);
            if number >= models {
                let message = format_args!(
                    "entities[{index}].model is *{number}, but the models lump has {models}"
                );
                self.findings
                    .report(&INDEX_OUT_OF_RANGE, source.span_of(model), message)
                    .about("entities.model");
            }
        }
        if self.map.variant() != Variant::Ibsp46 {
            return;
        }
        if keys.is("target_speaker") && !keys.has_noise {
            self.findings.report(
                &SILENT_SPEAKER,
                span,
                format_args!("entities[{index}] is a `target_speaker` without `noise`"),
            );
        }
        for (amount, most, what) in [
            (keys.pairs, MOST_PAIRS, "keys"),
            (keys.text, MOST_TEXT, "bytes of text"),
        ] {
            if amount > most {
                let message = format_args!(
                    "entities[{index}] (`{shown}`) has {amount} {what}, but the engine has room for {most}"
                );
                self.findings
                    .report(&ENGINE_LIMIT, span, message)
                    .about(&shown);
            }
        }
    }

    fn links(&mut self, links: &Links<'data>) {
        unknown_targets(self.map.source, links, self.findings);
        for model in each(Lump::Models, self.map.models())
            .skip(1)
            .filter(|model| !links.models.contains(&model.index))
        {
            self.fault(&UNUSED_MODEL, model, "", "is used by no entity");
        }
        if !links.has_start {
            let message = "the map has no place for a player to start";
            self.findings
                .report(&UNFINISHED_MAP, self.entry_span(Lump::Entities), message)
                .about("spawn");
        }
    }
}

fn unknown_targets(source: Source<'_>, links: &Links<'_>, findings: &mut Findings) {
    let exact: HashSet<&[u8]> = links.names.iter().copied().collect();
    let mut folded: Option<HashSet<Vec<u8>>> = None;
    for &(index, target) in links
        .targets
        .iter()
        .filter(|(_, target)| !exact.contains(target))
    {
        let folded = folded
            .get_or_insert_with(|| exact.iter().map(|name| name.to_ascii_lowercase()).collect());
        if !folded.contains(&target.to_ascii_lowercase()) {
            let name = source.quoted(target);
            let message =
                format_args!("entities[{index}].target is `{name}`, which no entity is called");
            findings
                .report(&UNKNOWN_TARGET, source.span_of(target), message)
                .about(&name);
        }
    }
}
