//! The packs that each engine mounts.

use b3dump_core::{Packs, WinningScript};

const STORED: u16 = 0;
const DEFLATED: u16 = 8;

/// What zlib alone can unpack.
const WITH_ZLIB: Packs = {
    let mut packs = Packs::PK3;
    packs.methods = Some(&[STORED, DEFLATED]);
    packs
};

pub(super) static IOQUAKE3: Packs = {
    let mut packs = WITH_ZLIB;
    packs.refuses_zip64 = true;
    packs
};

pub(super) static DARKPLACES: Packs = {
    let mut packs = WITH_ZLIB;
    packs.archives = &["pk3", "dpk"];
    packs.folders = &["pk3dir", "dpkdir"];
    packs.refuses_zip64 = true;
    packs.sorts_in_lower_case = true;
    packs.winning_script = WinningScript::FirstByName;
    packs
};

pub(super) static DAEMON: Packs = {
    let mut packs = WITH_ZLIB;
    packs.archives = &["dpk", "pk3"];
    packs.folders = &["dpkdir", "pk3dir"];
    // It lists scripts in the order of a hash table.
    packs.winning_script = WinningScript::Unknown;
    packs.list_of_needs = Some("DEPS");
    packs.main_pack = Some("unvanquished");
    packs
};

pub(super) static ETLEGACY: Packs = WITH_ZLIB;

pub(super) static OPENJK: Packs = {
    let mut packs = WITH_ZLIB;
    packs.folders = &[];
    packs
};

pub(super) static QFUSION: Packs = {
    let mut packs = Packs::PK3;
    packs.archives = &["pk3", "pk2"];
    packs.winning_script = WinningScript::Unknown;
    packs
};
