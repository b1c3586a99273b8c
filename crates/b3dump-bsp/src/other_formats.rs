//! Naming the many other formats called BSP, so that a user learns why a map isn't read.

use b3dump_core::Unsupported;

const ZSTD_MAGIC: &[u8; 4] = b"\x28\xB5\x2F\xFD";

/// What `bytes` are, given that they are no map of the Quake 3 family. `None` if that is not known.
pub(crate) fn identify(bytes: &[u8], is_named_bsp: bool) -> Option<Unsupported> {
    let (magic, rest) = bytes.split_first_chunk::<4>()?;
    let version = rest.first_chunk().copied().map(i32::from_le_bytes);
    let what = match by_magic(magic, version) {
        Some(what) => what,
        // Any file may start with a small number, so these count only in one named `.bsp`.
        None if is_named_bsp => without_magic(magic)?.to_owned(),
        None => return None,
    };
    Some(Unsupported::new(format!("{what}: not supported")))
}

fn by_magic(magic: &[u8; 4], version: Option<i32>) -> Option<String> {
    let shown = magic.escape_ascii();
    let number = version.unwrap_or_default();
    if let Some(game) = game(magic, version) {
        return Some(format!("{game} map ({shown} {number})"));
    }
    match magic {
        b"IBSP" | b"RBSP" | b"FBSP" => {
            Some(format!("map of an unknown version ({shown} {number})"))
        }
        // These have no version field.
        b"BSP2" | b"2PSB" | b" 46Q" => Some(format!("extended Quake 1 map ({shown})")),
        _ => None,
    }
}

fn game(magic: &[u8; 4], version: Option<i32>) -> Option<&'static str> {
    let game = match (magic, version) {
        (b"IBSP", Some(38)) => "Quake 2",
        (b"IBSP", Some(41)) => "Daikatana",
        (b"IBSP", Some(58 | 59)) => "Call of Duty",
        (b"IBSP", Some(4)) => "Call of Duty 2",
        (b"IBSP", Some(22)) => "Call of Duty 4",
        (b"IBSP", Some(666)) => "Dark Salvation",
        (b"QBSP", _) => "extended Quake 2",
        (b"VBSP", _) => "Source",
        (b"PSBV", _) => "big-endian Source",
        (b"rBSP", _) => "Titanfall or Apex Legends",
        (b"PSBr", _) => "big-endian Titanfall",
        (b"FAKK", Some(19)) => "Elite Force 2 demo",
        (b"FAKK", _) => "Heavy Metal: F.A.K.K. 2",
        (b"EF2!", _) => "Elite Force 2",
        (b"EALA", _) | (b"2015", Some(18 | 19)) => "Medal of Honor",
        _ => return None,
    };
    Some(game)
}

/// The oldest formats start with their version.
fn without_magic(start: &[u8; 4]) -> Option<&'static str> {
    match start {
        [29, 0, 0, 0] => Some("Quake 1 or Hexen II map (version 29)"),
        [30, 0, 0, 0] => Some("GoldSrc (Half-Life) map (version 30)"),
        [42, 0, 0, 0] => Some("Nightfire map (version 42)"),
        ZSTD_MAGIC => Some("zstd-wrapped map, as Cocaine Diesel has them"),
        _ => None,
    }
}
