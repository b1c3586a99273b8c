//! Loads each map with the `bsp` crate, for `cargo xtask bench`.

fn main() -> std::io::Result<()> {
    for path in std::env::args_os().skip(1) {
        _ = std::hint::black_box(bsp::Bsp::read(std::io::Cursor::new(std::fs::read(path)?)));
    }
    Ok(())
}
