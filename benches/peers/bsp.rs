//! Loads each map with the `bsp` crate, for `cargo xtask bench`.

use std::hint::black_box;
use std::io::Cursor;

fn main() -> std::io::Result<()> {
    for path in std::env::args_os().skip(1) {
        let bytes = std::fs::read(path)?;
        _ = black_box(bsp::Bsp::read(Cursor::new(bytes)));
    }
    Ok(())
}
