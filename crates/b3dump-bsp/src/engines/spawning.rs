//! What its game does with entities.

#[derive(Debug)]
pub(crate) struct SpawnRules {}

pub(super) static IOQUAKE3: SpawnRules = SpawnRules {};
pub(super) static DARKPLACES: SpawnRules = SpawnRules {};
pub(super) static DAEMON: SpawnRules = SpawnRules {};
pub(super) static ETLEGACY: SpawnRules = SpawnRules {};
pub(super) static OPENJK: SpawnRules = SpawnRules {};
pub(super) static QFUSION: SpawnRules = SpawnRules {};
