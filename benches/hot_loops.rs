//! The loops that an audit spends its time in, without any file system.

use b3dump_audit::registry;
use b3dump_blend::{Blend, Document, Endian, Sdna};
use b3dump_core::scalar::{F32, I32};
use b3dump_core::{Options, Selector, scan};
use b3dump_testdata::{blend, blitz3d, bsp, openbve, pack, read, studio};
use divan::Bencher;
use divan::counter::BytesCount;

/// As much as Blender puts in one zstd frame.
const FRAME_SIZE: usize = 1 << 20;

/// The length of the arrays that are scanned. They fit in the processor's cache.
const SCAN_LENGTH: usize = 1 << 16;

fn main() {
    divan::main();
}

#[divan::bench(args = ["blend", "3ds", "blitz3d", "bsp", "openbve"])]
fn inspect(bencher: Bencher<'_, '_>, name: &str) {
    let bytes = match name {
        "blend" => blend::sized(5000),
        "3ds" => studio::sized(2000),
        "blitz3d" => blitz3d::sized(2000),
        "bsp" => bsp::sized(10_000),
        _ => openbve::sized(500, 0).into(),
    };
    let format = registry::format(name).expect("a format");
    bencher
        .counter(BytesCount::of_slice(&bytes))
        .bench_local(|| format.inspect(&bytes, &Options::for_file("a.csv")));
}

#[divan::bench]
fn inspect_zstd_frames(bencher: Bencher<'_, '_>) {
    let plain = blend::sized(50_000);
    let packed = pack::zstd(&plain, FRAME_SIZE, true);
    let format = registry::format("blend").expect("a format");
    bencher
        .counter(BytesCount::of_slice(&plain))
        .bench_local(|| format.inspect(&packed, &Options::default()));
}

#[divan::bench]
fn overview_of_a_small_scene(bencher: Bencher<'_, '_>) {
    const ROWS: usize = 24;
    let bytes = read("scene.blend");
    bencher.bench_local(|| {
        let blend = Blend::parse(&bytes, &Options::default()).expect("a .blend");
        blend.overview(ROWS)
    });
}

#[divan::bench]
fn get_from_a_large_scene(bencher: Bencher<'_, '_>) {
    let bytes = blend::sized(20_000);
    let selector = Selector::parse("SC.r.xsch").expect("a selector");
    bencher.bench_local(|| {
        let blend = Blend::parse(&bytes, &Options::default()).expect("a .blend");
        selector.find_all(&blend.root()).is_ok()
    });
}

#[divan::bench]
fn parse_an_sdna(bencher: Bencher<'_, '_>) {
    const POINTER_SIZE: usize = 8;
    let bytes = read("scene.blend");
    let blend = Blend::parse(&bytes, &Options::default()).expect("a .blend");
    let block = blend.blocks().last().expect("DNA1");
    let data = block.data.slice(blend.bytes());
    bencher
        .counter(BytesCount::of_slice(data))
        .bench_local(|| Sdna::parse(data, POINTER_SIZE, Endian::Little));
}

#[divan::bench]
fn all_finite(bencher: Bencher<'_, '_>) {
    let floats = vec![F32::new(1.5); SCAN_LENGTH];
    bencher
        .counter(BytesCount::of_slice(&floats))
        .bench_local(|| scan::all_finite(divan::black_box(&floats[..])));
}

#[divan::bench]
fn largest_index(bencher: Bencher<'_, '_>) {
    let indices = vec![I32::new(7); SCAN_LENGTH];
    bencher
        .counter(BytesCount::of_slice(&indices))
        .bench_local(|| scan::largest_index(divan::black_box(&indices[..])));
}
