//! The entities that stop the server, alone or by their number.

use b3dump_core::Span;
use b3dump_core::rules::INDEX_OUT_OF_RANGE;
use b3dump_core::units::grouped;
use foldhash::HashSet;

use super::checker::Checker;
use super::rules::{
    ENGINE_OVERFLOW, MISSING_BRUSH_MODEL, NO_SPAWN_POINT, SILENT_SPEAKER, UNFINISHED_MAP,
};
use crate::engines::spawning::{Class, Game};
use crate::entities::model_number;
use crate::lumps::Lump;
use crate::spawn::{Fate, GAME_TYPES, Games, Keys, speaker_suffix};

/// What the entities add up to.
#[derive(Default)]
pub(super) struct Population<'data> {
    /// For each slot that an entity takes, the games in which it does.
    slots: Vec<Games>,
    models: Vec<Registered<'data>>,
    sounds: Vec<Registered<'data>>,
    has_start: bool,
    has_team_start: bool,
    has_intermission: bool,
}

/// A file that the game gives a number, to tell clients about it.
struct Registered<'data> {
    name: &'data [u8],
    suffix: &'static str,
    games: Games,
}

impl<'data> Population<'data> {
    fn add(&mut self, keys: &Keys<'data>, class: Class, games: Games) {
        self.slots.push(games);
        if keys.gets_trigger(class) {
            self.slots.push(games);
        }
        self.has_start |= class == Class::Start;
        self.has_team_start |= class == Class::TeamStart;
        self.has_intermission |= class == Class::Intermission;

        if class.is_mover() {
            register(&mut self.models, keys.model2, "", games);
            register(&mut self.sounds, keys.noise, "", games);
        } else if class == Class::Speaker {
            let suffix = speaker_suffix(keys.noise.unwrap_or_default());
            register(&mut self.sounds, keys.noise, suffix, games);
        }
    }
}

fn register<'data>(
    files: &mut Vec<Registered<'data>>,
    name: Option<&'data [u8]>,
    suffix: &'static str,
    games: Games,
) {
    if let Some(name) = name
        && !name.is_empty()
    {
        files.push(Registered {
            name,
            suffix,
            games,
        });
    }
}

/// How many different names the files have in one game. Letter case matters.
fn different(files: &[Registered<'_>], game_type: usize, is_team_arena: bool) -> usize {
    let mut names = HashSet::default();
    for file in files {
        if file.games.has(game_type, is_team_arena) {
            names.insert([file.name, file.suffix.as_bytes()].concat());
        }
    }
    names.len()
}

/// Each mod has classes of its own, such as `info_ut_spawn`, so this goes by how they are named.
fn looks_like_start(keys: &Keys<'_>) -> bool {
    let class = keys.class();
    let is_spawn = class.ends_with(b"spawn") && !keys.is_world();
    class.starts_with(b"info_player_") || class.ends_with(b"player") || is_spawn
}

/// In every game of the family, the classes that are made of brushes are named so.
fn looks_like_brushes(keys: &Keys<'_>) -> bool {
    let class = keys.class();
    class.starts_with(b"func_") || class.starts_with(b"trigger_")
}

impl<'data> Checker<'_, 'data> {
    pub(super) fn spawn(
        &mut self,
        keys: &Keys<'data>,
        fate: Fate,
        span: Span,
        population: &mut Population<'data>,
    ) {
        match fate {
            Fate::Skipped => {}
            // The map is then made for a mod, where it works.
            Fate::UnknownClass => population.has_start |= looks_like_start(keys),
            Fate::NotKnown => {
                population.has_start |= looks_like_start(keys);
                if looks_like_brushes(keys) && self.map.spawn_rules().stops_on_missing_model {
                    self.model_index(keys);
                }
            }
            Fate::Spawned(class, games) => {
                population.add(keys, class, games);
                if class.is_mover() || class == Class::Trigger {
                    self.brush_model(keys, span);
                } else if class == Class::Speaker && keys.noise.is_none() {
                    let index = keys.index;
                    let message =
                        format_args!("entities[{index}] is a `target_speaker` without `noise`");
                    self.findings.report(&SILENT_SPEAKER, span, message);
                }
            }
        }
    }

    fn brush_model(&mut self, keys: &Keys<'data>, span: Span) {
        let source = self.map.source;
        let problem = match keys.model {
            Some([b'*', ..]) => return self.model_index(keys),
            Some(model) => format!(
                "the model `{}`, which is no brush model",
                source.quoted(model)
            ),
            None => "no brush model".to_owned(),
        };
        let index = keys.index;
        let class = source.quoted(keys.class());
        let message = format_args!("entities[{index}] (`{class}`) has {problem}");
        self.findings
            .report(&MISSING_BRUSH_MODEL, span, message)
            .about(&class);
    }

    fn model_index(&mut self, keys: &Keys<'data>) {
        let value = keys.model.unwrap_or_default();
        let Some(number) = model_number(value) else {
            return;
        };
        let is_negative = matches!(value, [b'*', b'-', b'1'..=b'9', ..]);
        let models = self.claimed(Lump::Models);
        if is_negative || number >= models {
            let index = keys.index;
            let span = self.map.source.span_of(value);
            let value = self.map.source.quoted(value);
            let message = format_args!(
                "entities[{index}].model is {value}, but the models lump has {models}"
            );
            self.findings
                .report(&INDEX_OUT_OF_RANGE, span, message)
                .about("entities.model");
        }
    }

    pub(super) fn population(&mut self, population: &Population<'data>) {
        if let Some(game) = &self.map.spawn_rules().game {
            self.starts(population);
            self.capacities(population, game);
        } else if !population.has_start {
            let span = self.entry_span(Lump::Entities);
            let message = "the map has no place for a player to start";
            self.findings
                .report(&UNFINISHED_MAP, span, message)
                .about("spawn");
        }
    }

    /// A map for teams needs no `info_player_deathmatch`, if spectators have their own place.
    fn starts(&mut self, population: &Population<'data>) {
        if population.has_start || (population.has_team_start && population.has_intermission) {
            return;
        }
        let message = if population.has_team_start {
            "the map has no `info_player_deathmatch` or `info_player_intermission` for spectators"
        } else {
            "the map has no place for a player to start"
        };
        let span = self.entry_span(Lump::Entities);
        self.findings.report(&NO_SPAWN_POINT, span, message);
    }

    fn capacities(&mut self, population: &Population<'data>, game: &Game) {
        let Population {
            slots,
            models,
            sounds,
            ..
        } = population;
        // Few maps have so many in all game types together, and only those are counted for each.
        if slots.len() > game.most_entities {
            self.capacity(
                "live entities",
                game.most_entities,
                |game_type, is_team_arena| {
                    slots
                        .iter()
                        .filter(|games| games.has(game_type, is_team_arena))
                        .count()
                },
            );
        }
        for (what, files, most) in [
            ("models", models, game.most_models),
            ("sounds", sounds, game.most_sounds),
        ] {
            if files.len() > most {
                self.capacity(what, most, |game_type, is_team_arena| {
                    different(files, game_type, is_team_arena)
                });
            }
        }
    }

    /// Reports the first game in which `count` is over `most`.
    fn capacity(&mut self, what: &str, most: usize, count: impl Fn(usize, bool) -> usize) {
        for is_team_arena in [false, true] {
            for (index, game_type) in GAME_TYPES.iter().enumerate() {
                let amount = count(index, is_team_arena);
                if amount <= most {
                    continue;
                }
                let amount = grouped(amount);
                let name = game_type.name;
                let game = if is_team_arena {
                    "Team Arena"
                } else {
                    "the game"
                };
                let message = format_args!(
                    "the map needs {amount} {what} in the game type `{name}`, \
                     but {game} has room for {most}"
                );
                let span = self.entry_span(Lump::Entities);
                self.findings
                    .report(&ENGINE_OVERFLOW, span, message)
                    .about(what);
                return;
            }
        }
    }
}
