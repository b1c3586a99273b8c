//! What each target does with its bytes.
//!
//! A call whose result is dropped may answer anything, as long as it does not panic.

pub(crate) mod lean;
pub(crate) mod media;
pub(crate) mod railway;
pub(crate) mod relink;
pub(crate) mod rescue;
pub(crate) mod scenes;
pub(crate) mod shaders;

use std::ops::ControlFlow;
use std::sync::LazyLock;

use b3dump_3ds::Autodesk3dsFormat;
use b3dump_blend::{Blend, BlendFormat, Endian, Mesh, Sdna};
use b3dump_blitz3d::Blitz3dFormat;
use b3dump_bsp::{BspFormat, Map};
use b3dump_core::{
    Detection, DiffOptions, Document, Encoding, Format, Match, Node, Options, SearchError, Selector,
};
use b3dump_io::Archive;
use b3dump_openbve::OpenBveFormat;
use b3dump_testdata::pack;

use crate::invariants::{
    Effort, assert_reports_agree, check_file, tight_options, with_some_program,
};
use crate::kinds::ASSETS;
use crate::seeds::{DIVIDER, one_of_each};

/// It lies in `maps/`, so that a map looks for the files that go with it.
const FILE_NAME: &str = "maps/a.b";

fn check_as(format: &dyn Format, bytes: &[u8], options: &Options<'_>) {
    let options = with_some_program(*options, &format.programs(), bytes);
    check_file(format, bytes, &options, Effort::QUICK);
}

/// What comes before the first [`DIVIDER`], and what comes after it.
fn split_in_two(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let mut windows = bytes.windows(DIVIDER.len());
    let divider = windows.position(|window| window == DIVIDER)?;
    Some((&bytes[..divider], &bytes[divider + DIVIDER.len()..]))
}

pub(crate) fn blend(bytes: &[u8]) {
    let options = tight_options(FILE_NAME);
    check_as(&BlendFormat, bytes, &options);
    let Ok(blend) = Blend::parse(bytes, &options) else {
        return;
    };
    for mesh in blend.ids("ME").filter_map(Mesh::new) {
        assert!(mesh.positions().count() <= mesh.vertex_count());
    }
    for object in blend.ids("OB") {
        _ = object.pointers("mat").count();
        _ = object.ints("totcol").count();
        _ = object.float("loc");
    }
}

pub(crate) fn studio(bytes: &[u8]) {
    check_as(&Autodesk3dsFormat, bytes, &tight_options(FILE_NAME));
}

pub(crate) fn blitz3d(bytes: &[u8]) {
    check_as(&Blitz3dFormat, bytes, &tight_options(FILE_NAME));
}

pub(crate) fn bsp(bytes: &[u8]) {
    check_as(&BspFormat, bytes, &tight_options(FILE_NAME));
    let Ok(map) = Map::parse(bytes, &tight_options("a.bsp")) else {
        return;
    };
    for point in [[0.0; 3], [-50.0, 9.0, 1e30], [f32::NAN; 3]] {
        _ = map.light_at(point);
        let cluster = match map.leaf_at(point) {
            Some(leaf) => map.leafs()[leaf].cluster.get(),
            None => 1,
        };
        _ = map.can_see(cluster, 0);
        _ = map.can_see(0, cluster);
    }
}

pub(crate) fn openbve(bytes: &[u8]) {
    if let Some((choice, text)) = bytes.split_first() {
        check_as(&OpenBveFormat, text, &object_options(*choice));
    }
}

/// The two lowest bits pick the name of an openBVE object, and the next three its encoding.
fn object_options(choice: u8) -> Options<'static> {
    const NAMES: [&str; 4] = ["a.b3d", "a.csv", "-", "a.b3d"];
    /// An empty label leaves the encoding to be guessed.
    const ENCODINGS: [&str; 8] = [
        "",
        "",
        "",
        "shift_jis",
        "utf-16be",
        "gb18030",
        "iso-2022-jp",
        "utf-8",
    ];

    let choice = usize::from(choice);
    let name = NAMES[choice % NAMES.len()];
    let label = ENCODINGS[choice / NAMES.len() % ENCODINGS.len()];
    let mut options = tight_options(name);
    options.encoding = Encoding::from_label(label);
    options
}

pub(crate) fn sdna(bytes: &[u8]) {
    for (pointer_size, endian) in [(8, Endian::Little), (4, Endian::Big)] {
        let Ok(sdna) = Sdna::parse(bytes, pointer_size, endian) else {
            continue;
        };
        for character in sdna.c_declarations(None).chars() {
            assert!(character == '\n' || !character.is_control());
        }
        for layout in sdna.structs() {
            assert!(sdna.flatten(layout).len() >= layout.fields().len());
        }
    }
}

/// The bytes as an archive, and as a .blend that is packed already or gets packed here.
pub(crate) fn containers(bytes: &[u8]) {
    let options = tight_options("a.blend");
    if let Some(archive) = Archive::list(bytes, &options.limits) {
        for member in &archive.members {
            _ = member.read(bytes, |unpacked, damage| {
                assert!(damage.is_some() || unpacked.len() == member.size())
            });
        }
    }
    if bytes.starts_with(b"BLENDER") {
        assert_packing_changes_nothing(bytes, &options);
    } else {
        check_file(&BlendFormat, bytes, &options, Effort::SHALLOW);
    }
}

fn assert_packing_changes_nothing(plain: &[u8], options: &Options<'_>) {
    const SMALLEST_FRAME: usize = 40;
    let Ok(plain_report) = BlendFormat.inspect(plain, options) else {
        return;
    };
    // The input picks the size, so that the fuzzer can move the frames' edges through the blocks.
    let choice = usize::from(plain[plain.len() / 2]);
    let frame_size = SMALLEST_FRAME + 4 * choice;
    for packed in [
        pack::zstd(plain, frame_size, true),
        pack::zstd(plain, frame_size, false),
        pack::gzip(plain),
    ] {
        let report = BlendFormat
            .inspect(&packed, options)
            .expect("what is read plain is read packed");
        assert_reports_agree(&report, &plain_report);
    }
}

/// A file that was opened as whatever format it looks like.
struct Opened<'data> {
    format_name: &'static str,
    document: Box<dyn Document + 'data>,
}

fn open(bytes: &[u8]) -> Option<Opened<'_>> {
    let options = tight_options("a.b3d");
    let mut formats = ASSETS.iter().map(|(_, format)| format);
    let format = formats.find(|format| format.detect(bytes, &options) == Detection::Yes)?;
    Some(Opened {
        format_name: format.name(),
        document: format.open(bytes, &options).ok()?,
    })
}

/// The first byte picks the file, and the rest is the selector.
pub(crate) fn selectors(bytes: &[u8]) {
    const MATCHES_TO_CHECK: usize = 8;
    static FILES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(one_of_each);

    let Some((choice, text)) = bytes.split_first() else {
        return;
    };
    let Ok(selector) = Selector::parse(&String::from_utf8_lossy(text)) else {
        return;
    };
    let file = &FILES[usize::from(*choice) % FILES.len()];
    let document = open(file).expect("a valid file").document;
    let root = document.root();

    let mut count = 0;
    let searched = selector.search(&root, &tight_options("").limits, |found| {
        assert_found_again(&root, &found);
        count += 1;
        if count < MATCHES_TO_CHECK {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    });
    assert!(
        searched.is_err() || count > 0,
        "a search that finds nothing says why"
    );
}

/// The path of a match selects that node and no other.
fn assert_found_again<'data>(root: &Node<'data>, found: &Match<'data>) {
    let selector = Selector::parse(found.path.as_str()).expect("a path is a selector");
    let matches = match selector.find_all(root) {
        Ok(matches) => matches,
        Err(SearchError::Limit(_)) => return,
        Err(error) => panic!("`{}` selects nothing: {error}", found.path),
    };
    let spans: Vec<_> = matches.iter().map(|again| again.node.span()).collect();
    assert_eq!(
        spans,
        [found.node.span()],
        "`{}` is no selector for exactly its node",
        found.path
    );
}

/// The bytes are two files with the [`DIVIDER`] between them.
pub(crate) fn diff(bytes: &[u8]) {
    let Some((old, new)) = split_in_two(bytes) else {
        return;
    };
    let Some(old) = open(old) else {
        return;
    };
    let Some(new) = open(new) else {
        return;
    };
    if old.format_name != new.format_name {
        return;
    }
    let mut options = DiffOptions::default();
    options.limits = tight_options("").limits;
    for all in [false, true] {
        options.all = all;
        _ = b3dump_core::diff(&*old.document, &*new.document, &options, |change| {
            assert!(change.old.is_some() || change.new.is_some())
        });
    }
}
