//! The engines that load maps, each as one table.
//!
//! Every value is from that engine's source. A rule that could not be established is left out, and
//! so is not applied.

mod extras;
pub(crate) mod keywords;
pub(crate) mod loaders;
pub(crate) mod maps;
mod packs;
pub(crate) mod shaders;
pub(crate) mod spawning;

use b3dump_core::{Mark, Options, Program};

#[derive(Debug)]
pub(crate) struct Engine {
    pub(crate) program: Program,
    pub(crate) maps: &'static maps::MapRules,
    pub(crate) spawning: &'static spawning::SpawnRules,
    pub(crate) shaders: &'static shaders::ShaderRules,
    pub(crate) loaders: &'static loaders::LoaderRules,
    pub(crate) extras: &'static extras::ExtraRules,
}

pub(crate) static ALL: [&Engine; 6] = [
    &IOQUAKE3,
    &DARKPLACES,
    &DAEMON,
    &ETLEGACY,
    &OPENJK,
    &QFUSION,
];

pub(crate) static IOQUAKE3: Engine = Engine {
    program: Program::new("ioquake3", "Quake 3 and OpenArena", &[]).with_packs(&packs::IOQUAKE3),
    maps: &maps::IOQUAKE3,
    spawning: &spawning::IOQUAKE3,
    shaders: &shaders::IOQUAKE3,
    loaders: &loaders::IOQUAKE3,
    extras: &extras::IOQUAKE3,
};

pub(crate) static DARKPLACES: Engine = Engine {
    program: Program::new(
        "darkplaces",
        "Nexuiz and Xonotic",
        &[
            Mark::InGame {
                folder: "",
                name: "progs.dat",
            },
            Mark::InGame {
                folder: "maps",
                name: "*.mapinfo",
            },
        ],
    )
    .with_packs(&packs::DARKPLACES),
    maps: &maps::DARKPLACES,
    spawning: &spawning::DARKPLACES,
    shaders: &shaders::DARKPLACES,
    loaders: &loaders::DARKPLACES,
    extras: &extras::DARKPLACES,
};

pub(crate) static DAEMON: Engine = Engine {
    program: Program::new(
        "daemon",
        "Unvanquished",
        &[
            Mark::Within("*.dpk"),
            Mark::Within("*.dpkdir"),
            Mark::InGame {
                folder: "",
                name: "deps",
            },
            Mark::InGame {
                folder: "",
                name: "*.dpk",
            },
            Mark::InGame {
                folder: "",
                name: "*.dpkdir",
            },
        ],
    )
    .with_packs(&packs::DAEMON),
    maps: &maps::DAEMON,
    spawning: &spawning::DAEMON,
    shaders: &shaders::DAEMON,
    loaders: &loaders::DAEMON,
    extras: &extras::DAEMON,
};

pub(crate) static ETLEGACY: Engine = Engine {
    program: Program::new("etlegacy", "Enemy Territory", &[]).with_packs(&packs::ETLEGACY),
    maps: &maps::ETLEGACY,
    spawning: &spawning::ETLEGACY,
    shaders: &shaders::ETLEGACY,
    loaders: &loaders::ETLEGACY,
    extras: &extras::ETLEGACY,
};

pub(crate) static OPENJK: Engine = Engine {
    program: Program::new("openjk", "Jedi Outcast and Jedi Academy", &[])
        .with_packs(&packs::OPENJK),
    maps: &maps::OPENJK,
    spawning: &spawning::OPENJK,
    shaders: &shaders::OPENJK,
    loaders: &loaders::OPENJK,
    extras: &extras::OPENJK,
};

pub(crate) static QFUSION: Engine = Engine {
    program: Program::new("qfusion", "Warsow and Warfork", &[]).with_packs(&packs::QFUSION),
    maps: &maps::QFUSION,
    spawning: &spawning::QFUSION,
    shaders: &shaders::QFUSION,
    loaders: &loaders::QFUSION,
    extras: &extras::QFUSION,
};

/// The engine that `options` name, if they name one.
pub(crate) fn named(options: &Options<'_>) -> Option<&'static Engine> {
    let name = options.program?.name;
    ALL.into_iter().find(|engine| engine.program.name == name)
}
