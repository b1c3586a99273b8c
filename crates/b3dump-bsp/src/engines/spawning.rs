//! What its game does with entities.

/// A limit is `None` where the game has none, or none that is known.
#[derive(Debug)]
pub(crate) struct SpawnRules {
    /// `None` where the classes are not known, as when they are a mod's.
    pub(crate) game: Option<Game>,
    /// Whether the first entity must be `worldspawn`.
    pub(crate) needs_world: bool,
    /// Whether the server stops when the game asks for a brush model that the map lacks.
    pub(crate) stops_on_missing_model: bool,
    /// Whether entities can replace one shader by another.
    pub(crate) remaps_shaders: bool,
    /// In one entity.
    pub(crate) most_keys: Option<usize>,
    pub(crate) most_text: Option<usize>,
}

/// Game code whose classes are all known.
#[derive(Debug)]
pub(crate) struct Game {
    /// `None` for a class that the game skips.
    pub(crate) class: fn(&[u8]) -> Option<Class>,
    /// What is left for the map, once the game has taken its own.
    pub(crate) most_entities: usize,
    pub(crate) most_models: usize,
    pub(crate) most_sounds: usize,
}

/// Classes that the game treats alike, as far as loading a map goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    /// A place to start in any game type.
    Start,
    /// A place to start in some game types for teams.
    TeamStart,
    /// Where spectators start.
    Intermission,
    Door,
    Platform,
    Train,
    /// Any other brush model that is drawn.
    Mover,
    /// A brush model that is touched.
    Trigger,
    Speaker,
    PathCorner,
    /// It frees itself at once.
    Discarded,
    /// It takes a slot, and needs nothing.
    Plain,
}

impl Class {
    pub(crate) fn is_mover(self) -> bool {
        matches!(
            self,
            Self::Door | Self::Platform | Self::Train | Self::Mover
        )
    }
}

const UNKNOWN_GAME: SpawnRules = SpawnRules {
    game: None,
    needs_world: false,
    stops_on_missing_model: true,
    remaps_shaders: true,
    most_keys: None,
    most_text: None,
};

pub(super) static IOQUAKE3: SpawnRules = SpawnRules {
    game: Some(Game {
        class: quake_3_class,
        // Of 1,024 slots, 64 are for players, 8 for their bodies, and 2 are reserved.
        most_entities: 950,
        // Of 256 numbers, 0 stands for none. The game always has one sound of its own.
        most_models: 255,
        most_sounds: 254,
    }),
    needs_world: true,
    most_keys: Some(64),
    most_text: Some(4096),
    ..UNKNOWN_GAME
};

pub(crate) static QUAKE_LIVE: SpawnRules = SpawnRules {
    needs_world: true,
    ..UNKNOWN_GAME
};

pub(super) static DARKPLACES: SpawnRules = SpawnRules {
    stops_on_missing_model: false,
    remaps_shaders: false,
    ..UNKNOWN_GAME
};

pub(super) static DAEMON: SpawnRules = UNKNOWN_GAME;

pub(super) static ETLEGACY: SpawnRules = SpawnRules {
    needs_world: true,
    most_keys: Some(64),
    most_text: Some(2048),
    ..UNKNOWN_GAME
};

/// Where its games differ, this has the higher limit.
pub(super) static OPENJK: SpawnRules = SpawnRules {
    needs_world: true,
    most_keys: Some(64),
    most_text: Some(4096),
    ..UNKNOWN_GAME
};

pub(super) static QFUSION: SpawnRules = UNKNOWN_GAME;

/// The classes of Quake 3, Team Arena and OpenArena. Letter case matters.
fn quake_3_class(name: &[u8]) -> Option<Class> {
    Some(match name {
        b"info_player_start" | b"info_player_deathmatch" => Class::Start,
        b"team_CTF_redplayer"
        | b"team_CTF_blueplayer"
        | b"team_CTF_redspawn"
        | b"team_CTF_bluespawn"
        | b"info_player_dd"
        | b"info_player_dd_red"
        | b"info_player_dd_blue"
        | b"info_player_dom_red"
        | b"info_player_dom_blue" => Class::TeamStart,
        b"info_player_intermission" => Class::Intermission,
        b"func_door" => Class::Door,
        b"func_plat" => Class::Platform,
        b"func_train" => Class::Train,
        b"func_button" | b"func_static" | b"func_rotating" | b"func_bobbing" | b"func_pendulum" => {
            Class::Mover
        }
        b"trigger_multiple" | b"trigger_push" | b"trigger_teleport" | b"trigger_hurt" => {
            Class::Trigger
        }
        b"target_speaker" => Class::Speaker,
        b"path_corner" => Class::PathCorner,
        b"light" | b"info_null" | b"func_group" | b"misc_model" => Class::Discarded,
        // These free themselves in most game types.
        b"team_redobelisk" | b"team_blueobelisk" | b"team_neutralobelisk" => Class::Discarded,
        b"info_notnull"
        | b"info_camp"
        | b"domination_point"
        | b"func_timer"
        | b"trigger_always"
        | b"item_botroam"
        | b"misc_teleporter_dest"
        | b"misc_portal_surface"
        | b"misc_portal_camera"
        | b"shooter_rocket"
        | b"shooter_grenade"
        | b"shooter_plasma" => Class::Plain,
        b"target_give"
        | b"target_remove_powerups"
        | b"target_delay"
        | b"target_print"
        | b"target_laser"
        | b"target_score"
        | b"target_teleporter"
        | b"target_relay"
        | b"target_kill"
        | b"target_position"
        | b"target_location"
        | b"target_push" => Class::Plain,
        b"item_armor_shard" | b"item_armor_combat" | b"item_armor_body" | b"item_health_small"
        | b"item_health" | b"item_health_large" | b"item_health_mega" | b"item_quad"
        | b"item_enviro" | b"item_haste" | b"item_invis" | b"item_regen" | b"item_flight"
        | b"item_scout" | b"item_guard" | b"item_doubler" | b"item_ammoregen" | b"item_redcube"
        | b"item_bluecube" => Class::Plain,
        b"weapon_gauntlet"
        | b"weapon_shotgun"
        | b"weapon_machinegun"
        | b"weapon_grenadelauncher"
        | b"weapon_rocketlauncher"
        | b"weapon_lightning"
        | b"weapon_railgun"
        | b"weapon_plasmagun"
        | b"weapon_bfg"
        | b"weapon_grapplinghook"
        | b"weapon_nailgun"
        | b"weapon_prox_launcher"
        | b"weapon_chaingun" => Class::Plain,
        b"ammo_shells" | b"ammo_bullets" | b"ammo_grenades" | b"ammo_cells" | b"ammo_lightning"
        | b"ammo_rockets" | b"ammo_slugs" | b"ammo_bfg" | b"ammo_nails" | b"ammo_mines"
        | b"ammo_belt" => Class::Plain,
        b"holdable_teleporter"
        | b"holdable_medkit"
        | b"holdable_kamikaze"
        | b"holdable_portal"
        | b"holdable_invulnerability" => Class::Plain,
        b"team_CTF_redflag"
        | b"team_CTF_blueflag"
        | b"team_CTF_neutralflag"
        | b"team_DD_pointAblue"
        | b"team_DD_pointBblue"
        | b"team_DD_pointAred"
        | b"team_DD_pointBred"
        | b"team_DD_pointAwhite"
        | b"team_DD_pointBwhite"
        | b"team_dom_pointWhite"
        | b"team_dom_pointRed"
        | b"team_dom_pointBlue" => Class::Plain,
        _ => return None,
    })
}
