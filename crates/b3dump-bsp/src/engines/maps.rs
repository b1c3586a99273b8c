//! The versions, limits and flags of the map itself.

#[derive(Debug)]
pub(crate) struct MapRules {}

pub(super) static IOQUAKE3: MapRules = MapRules {};
pub(super) static DARKPLACES: MapRules = MapRules {};
pub(super) static DAEMON: MapRules = MapRules {};
pub(super) static ETLEGACY: MapRules = MapRules {};
pub(super) static OPENJK: MapRules = MapRules {};
pub(super) static QFUSION: MapRules = MapRules {};
