//! A `.blend` whose one ID is larger than the memory that there is.
#![cfg(target_os = "linux")]

use b3dump_testdata::blend::Value::Text;
use b3dump_testdata::blend::{Builder, Layout};
use b3dump_testdata::pack;

use crate::sandbox::Sandbox;

const SMALL_BLOCKS: u64 = 1_000_000;
const CAP_KIB: usize = 48 << 10;

/// A mesh with an array that no check reads, and then a block for each vertex.
fn terrain() -> Vec<u8> {
    const ARRAY: usize = 40 << 20;
    const MODEL: u64 = 0x1234_5678_9ABC_DEF0;
    const BYTES_BEFORE_ADDRESS: usize = 8;
    const BLOCK_LENGTH: usize = 40;
    /// It scatters the addresses, so that the file packs no better than a real one.
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;

    let mut file = Builder::new(Layout::LARGE, "MDeformWeight: int def_nr, float weight");
    file.block("ME", "Mesh", 1, &[("id.name", Text("METerrain"))]);
    file.raw("DATA", 2, &vec![0; ARRAY]);
    file.block("DATA", "MDeformWeight", MODEL, &[]);
    let bytes = file.finish().bytes;

    // The builder labels each block, so it is quicker to copy one.
    let mut words = bytes.windows(size_of::<u64>());
    let address = words.rposition(|word| word == MODEL.to_le_bytes()).unwrap();
    let (front, back) = bytes.split_at(address - BYTES_BEFORE_ADDRESS);
    let mut model = back[..BLOCK_LENGTH].to_vec();
    let mut whole = front.to_vec();
    for index in 1..SMALL_BLOCKS {
        let address = index.wrapping_mul(ODD).to_le_bytes();
        model[BYTES_BEFORE_ADDRESS..][..address.len()].copy_from_slice(&address);
        whole.extend_from_slice(&model);
    }
    whole.extend_from_slice(back);
    whole
}

#[test]
fn a_million_blocks_of_one_id_are_read_in_less_memory_than_their_headers_would_take() {
    let plain = terrain();
    let sandbox = Sandbox::new();
    sandbox.write("gzip.blend", pack::gzip(&plain));
    sandbox.write("zstd.blend", pack::zstd(&plain, 1 << 20, true));
    sandbox.write("plain.blend", plain);

    for line in [
        "audit plain.blend",
        "audit gzip.blend",
        "audit zstd.blend",
        "info zstd.blend",
    ] {
        let run = sandbox.shell(&format!("ulimit -d {CAP_KIB}; b3dump {line} -j 2 --json"));
        run.exits_with(0);
        // Besides the small ones: the mesh, its array, DNA1 and ENDB.
        assert_eq!(run.first_record()["counts"]["blocks"], SMALL_BLOCKS + 4);
    }
    let run = sandbox.shell(&format!("ulimit -d {CAP_KIB}; b3dump deps zstd.blend -j 2"));
    run.exits_with(0);
}
