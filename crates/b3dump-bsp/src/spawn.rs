//! What the game makes of one entity: the keys that it reads, and whether it spawns it.

use crate::engines::spawning::{Class, SpawnRules};
use crate::entities::Pair;

/// The game cuts a key or a value to this many bytes.
const LONGEST_TOKEN: usize = 1023;

/// A way to run the game.
#[derive(Clone, Copy)]
pub(crate) struct GameType {
    /// As the `gametype` key has it.
    pub(crate) name: &'static str,
    has_teams: bool,
}

/// Quake 3's game types, then Team Arena's and OpenArena's.
pub(crate) const GAME_TYPES: [GameType; 13] = [
    GameType::free("ffa"),
    GameType::free("tournament"),
    GameType::free("single"),
    GameType::teams("team"),
    GameType::teams("ctf"),
    GameType::teams("oneflag"),
    GameType::teams("obelisk"),
    GameType::teams("harvester"),
    GameType::teams("elimination"),
    GameType::free("lms"),
    GameType::teams("dd"),
    GameType::teams("dom"),
    GameType::free("pos"),
];

impl GameType {
    const fn free(name: &'static str) -> Self {
        Self {
            name,
            has_teams: false,
        }
    }

    const fn teams(name: &'static str) -> Self {
        Self {
            name,
            has_teams: true,
        }
    }
}

/// The keys that keep an entity out of some games.
#[derive(Clone, Copy, Default)]
struct Filter<'data> {
    not_single: Option<&'data [u8]>,
    not_free: Option<&'data [u8]>,
    not_team: Option<&'data [u8]>,
    not_base_game: Option<&'data [u8]>,
    not_team_arena: Option<&'data [u8]>,
    only_in: Option<&'data [u8]>,
    not_in: Option<&'data [u8]>,
}

/// A set of [`GAME_TYPES`], in the base game and in Team Arena.
#[derive(Clone, Copy)]
pub(crate) struct Games {
    /// A bit for each game type.
    types: u16,
    in_base_game: bool,
    in_team_arena: bool,
}

impl Games {
    /// `game_type` is an index into [`GAME_TYPES`].
    pub(crate) fn has(self, game_type: usize, is_team_arena: bool) -> bool {
        let is_in_game = if is_team_arena {
            self.in_team_arena
        } else {
            self.in_base_game
        };
        is_in_game && self.types & (1 << game_type) != 0
    }

    fn is_empty(self) -> bool {
        self.types == 0 || !(self.in_base_game || self.in_team_arena)
    }
}

impl Filter<'_> {
    fn games(&self) -> Games {
        let mut types = 0;
        for (index, game_type) in GAME_TYPES.into_iter().enumerate() {
            types |= u16::from(self.allows(game_type)) << index;
        }
        Games {
            types,
            in_base_game: !is_set(self.not_base_game),
            in_team_arena: !is_set(self.not_team_arena),
        }
    }

    #[inline]
    fn allows(&self, game_type: GameType) -> bool {
        let kept_out = if game_type.has_teams {
            self.not_team
        } else {
            self.not_free
        };
        if is_set(kept_out) || (is_set(self.not_single) && game_type.name == "single") {
            return false;
        }
        let is_listed = |list| holds(list, game_type.name);
        self.only_in.is_none_or(is_listed) && !self.not_in.is_some_and(is_listed)
    }
}

/// Whether C's `atoi` makes something other than 0 of the value.
#[inline]
fn is_set(value: Option<&[u8]>) -> bool {
    let Some(value) = value else {
        return false;
    };
    let ([b'-' | b'+', number @ ..] | number) = value.trim_ascii_start();
    let mut digits = number.iter().take_while(|byte| byte.is_ascii_digit());
    digits.any(|digit| *digit != b'0')
}

fn holds(text: &[u8], part: &str) -> bool {
    text.windows(part.len())
        .any(|window| window == part.as_bytes())
}

/// What the game adds to a speaker's `noise`, even if that has another extension.
pub(crate) fn speaker_suffix(noise: &[u8]) -> &'static str {
    if holds(noise, ".wav") { "" } else { ".wav" }
}

/// What becomes of an entity.
#[derive(Clone, Copy)]
pub(crate) enum Fate {
    Spawned(Class, Games),
    /// No game type keeps it.
    Skipped,
    /// The game has no such class, and skips it.
    UnknownClass,
    /// What the game does is not known.
    NotKnown,
}

/// What the game reads of one entity.
#[derive(Default)]
pub(crate) struct Keys<'data> {
    /// The entity's place in the lump.
    pub(crate) index: usize,
    pub(crate) pairs: usize,
    /// The bytes that the game needs for its keys and values.
    pub(crate) text: usize,
    pub(crate) class: Option<&'data [u8]>,
    pub(crate) model: Option<&'data [u8]>,
    pub(crate) model2: Option<&'data [u8]>,
    pub(crate) noise: Option<&'data [u8]>,
    pub(crate) new_shader: Option<&'data [u8]>,
    pub(crate) has_old_shader: bool,
    health: Option<&'data [u8]>,
    has_name: bool,
    has_target: bool,
    has_team: bool,
    filter: Filter<'data>,
}

impl<'data> Keys<'data> {
    pub(crate) fn new(index: usize) -> Self {
        Self {
            index,
            ..Self::default()
        }
    }

    pub(crate) fn is_world(&self) -> bool {
        self.index == 0
    }

    pub(crate) fn class(&self) -> &'data [u8] {
        self.class.unwrap_or_default()
    }

    #[inline]
    pub(crate) fn note(&mut self, pair: Pair<'data>) {
        self.pairs += 1;
        // The game stores the key and the value each with a NUL.
        self.text += pair.key.len().min(LONGEST_TOKEN) + 1;
        self.text += pair.value.len().min(LONGEST_TOKEN) + 1;

        // The game copies these keys into the entity one by one, so the last of a name counts.
        if pair.is("classname") && !self.is_world() {
            self.class = Some(pair.value);
        } else if pair.is("model") {
            self.model = Some(pair.value);
        } else if pair.is("model2") {
            self.model2 = Some(pair.value);
        } else if pair.is("targetShaderNewName") {
            self.new_shader = Some(pair.value);
        } else if let Some(value) = self.looked_up(pair) {
            value.get_or_insert(pair.value);
        }
        self.has_old_shader |= pair.is("targetShaderName");
        self.has_name |= pair.is("targetname");
        self.has_target |= pair.is("target");
        self.has_team |= pair.is("team");
    }

    /// The place for a key that the game looks up, and so finds the first of.
    #[inline]
    fn looked_up(&mut self, pair: Pair<'data>) -> Option<&mut Option<&'data [u8]>> {
        let filter = &mut self.filter;
        if pair.is("classname") {
            Some(&mut self.class)
        } else if pair.is("noise") {
            Some(&mut self.noise)
        } else if pair.is("health") {
            Some(&mut self.health)
        } else if pair.is("notsingle") {
            Some(&mut filter.not_single)
        } else if pair.is("notfree") {
            Some(&mut filter.not_free)
        } else if pair.is("notteam") {
            Some(&mut filter.not_team)
        } else if pair.is("notq3a") {
            Some(&mut filter.not_base_game)
        } else if pair.is("notta") {
            Some(&mut filter.not_team_arena)
        } else if pair.is("gametype") {
            Some(&mut filter.only_in)
        } else if pair.is("!gametype") {
            Some(&mut filter.not_in)
        } else {
            None
        }
    }

    pub(crate) fn fate(&self, rules: &SpawnRules) -> Fate {
        let Some(game) = &rules.game else {
            return Fate::NotKnown;
        };
        if self.is_world() {
            return Fate::Skipped;
        }
        let class = match (game.class)(self.class()) {
            None => return Fate::UnknownClass,
            Some(Class::Discarded) => return Fate::Skipped,
            Some(Class::Train) if !self.has_target => return Fate::Skipped,
            Some(Class::PathCorner) if !self.has_name => return Fate::Skipped,
            Some(class) => class,
        };
        let games = self.filter.games();
        if games.is_empty() {
            return Fate::Skipped;
        }
        Fate::Spawned(class, games)
    }

    /// Whether the game is sure to spawn a trigger for it, which takes a slot too.
    pub(crate) fn gets_trigger(&self, class: Class) -> bool {
        match class {
            // A team of doors has one trigger between them.
            Class::Door => !self.has_name && !self.has_team && !is_set(self.health),
            Class::Platform => !self.has_name,
            _ => false,
        }
    }
}
