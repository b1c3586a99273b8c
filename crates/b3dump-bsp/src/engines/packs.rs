//! The packs that each engine mounts.

use b3dump_core::Packs;

pub(super) static IOQUAKE3: Packs = Packs::PK3;
pub(super) static DARKPLACES: Packs = Packs::PK3;
pub(super) static DAEMON: Packs = Packs::PK3;
pub(super) static ETLEGACY: Packs = Packs::PK3;
pub(super) static OPENJK: Packs = Packs::PK3;
pub(super) static QFUSION: Packs = Packs::PK3;
