//! What each target does with its bytes.

use std::ops::ControlFlow;
use std::sync::LazyLock;

use b3dump_audit::{Examiner, registry};
use b3dump_blend::{Blend, BlendFormat, Endian, Mesh, Sdna};
use b3dump_bsp::{Map, parse_shader_script};
use b3dump_core::{Document, Encoding, Format, Lookup, Selector, Span};
use b3dump_io::Archive;
use b3dump_testdata::pack;

use crate::invariants::{Effort, check_file, tight_options};

/// Between the two files of the `diff` target.
pub(crate) const DIVIDER: &[u8] = b"<<>>";

pub(crate) fn format(name: &str, bytes: &[u8]) {
    let options = tight_options("maps/a.b");
    check_file(
        registry::format(name).expect("a format"),
        bytes,
        &options,
        Effort::QUICK,
    );
    if name == "blend"
        && let Ok(blend) = Blend::parse(bytes, &options)
    {
        blend
            .ids("ME")
            .filter_map(Mesh::new)
            .for_each(|mesh| assert!(mesh.positions().count() <= mesh.vertex_count()));
        blend.ids("OB").for_each(|object| {
            _ = (
                object.pointers("mat").count(),
                object.ints("totcol").count(),
                object.float("loc"),
            )
        });
    }
}

pub(crate) fn bsp(bytes: &[u8]) {
    format("bsp", bytes);
    let Ok(map) = Map::parse(bytes, &tight_options("a.bsp")) else {
        return;
    };
    for point in [[0.0; 3], [-50.0, 9.0, 1e30], [f32::NAN; 3]] {
        map.light_at(point);
        let cluster = map
            .leaf_at(point)
            .map_or(1, |leaf| map.leafs()[leaf].cluster.get());
        _ = (map.can_see(cluster, 0), map.can_see(0, cluster));
    }
}

/// The first byte picks the dialect and the encoding.
pub(crate) fn openbve(bytes: &[u8]) {
    let Some((choice, text)) = bytes.split_first() else {
        return;
    };
    let mut options = tight_options(["a.b3d", "a.csv", "-"][usize::from(choice & 3) % 3]);
    options.encoding = [
        "",
        "",
        "",
        "shift_jis",
        "utf-16be",
        "gb18030",
        "iso-2022-jp",
        "utf-8",
    ]
    .map(Encoding::from_label)[usize::from(choice >> 2 & 7)];
    check_file(
        registry::format("openbve").expect("a format"),
        text,
        &options,
        Effort::QUICK,
    );
}

pub(crate) fn sdna(bytes: &[u8]) {
    for (pointer_size, endian) in [(8, Endian::Little), (4, Endian::Big)] {
        let Ok(sdna) = Sdna::parse(bytes, pointer_size, endian) else {
            continue;
        };
        assert!(
            !sdna
                .c_declarations(None)
                .contains(|character: char| character.is_control() && character != '\n')
        );
        for layout in sdna.structs() {
            assert!(sdna.flatten(layout).len() >= layout.fields().len());
        }
    }
}

/// The bytes as an archive and as a packed .blend; and packed here, which must change nothing.
pub(crate) fn containers(bytes: &[u8]) {
    let options = tight_options("a.blend");
    for member in Archive::list(bytes, &options.limits)
        .iter()
        .flat_map(|archive| &archive.members)
    {
        _ = member.read(bytes, |unpacked, damage| {
            assert!(damage.is_some() || unpacked.len() == member.size())
        });
    }
    if !bytes.starts_with(b"BLENDER") {
        check_file(
            &BlendFormat,
            bytes,
            &options,
            Effort {
                nodes: 20,
                ..Effort::QUICK
            },
        );
        return;
    }
    let Ok(plain) = BlendFormat.inspect(bytes, &options) else {
        return;
    };
    let frame_size = 40 + usize::from(bytes[bytes.len() / 2]) * 4;
    for packed in [
        pack::zstd(bytes, frame_size, true),
        pack::zstd(bytes, frame_size, false),
        pack::gzip(bytes),
    ] {
        let report = BlendFormat
            .inspect(&packed, &options)
            .expect("what is read plain is read packed");
        assert_eq!(report.findings.has_damage(), plain.findings.has_damage());
        assert!(
            plain.findings.has_damage()
                || (report.counts == plain.counts
                    && report.findings.as_slice() == plain.findings.as_slice())
        );
    }
}

/// The bytes as a shader script, and as the model that a map names.
pub(crate) fn shaders(bytes: &[u8]) {
    static READ_MODEL: LazyLock<b3dump_core::ReadNeeds> = LazyLock::new(|| {
        let mut room = b3dump_testdata::bsp::Room::new(b3dump_testdata::bsp::Variant::Ibsp46);
        let map = room
            .set("entities", r#"{ "model2" "a.md3" }"#)
            .build()
            .bytes;
        let needs = Map::parse(&map, &tight_options(""))
            .expect("a map")
            .report()
            .dependencies;
        needs
            .iter()
            .find_map(|needed| {
                if let Lookup::Game(lookup) = &needed.lookup {
                    lookup.needs
                } else {
                    None
                }
            })
            .expect("a model")
    });
    let needs = parse_shader_script(bytes)
        .into_iter()
        .flat_map(|definition| definition.needs);
    for needed in needs.chain(READ_MODEL(bytes)) {
        assert!(Span::new(0, bytes.len()).covers(needed.span));
    }
}

fn open<'data>(bytes: &'data [u8]) -> Option<(&'static str, Box<dyn Document + 'data>)> {
    let options = tight_options("a.b3d");
    let format = Examiner::default().identify(bytes, &options).ok()?;
    Some((format.name(), format.open(bytes, &options).ok()?))
}

/// The first byte picks the file.
pub(crate) fn selectors(bytes: &[u8]) {
    static FILES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(crate::seeds::one_of_each);
    let Some((choice, text)) = bytes.split_first() else {
        return;
    };
    let Ok(selector) = Selector::parse(&String::from_utf8_lossy(text)) else {
        return;
    };
    let (_, document) = open(&FILES[usize::from(*choice) % FILES.len()]).expect("a sound file");
    let (root, limits, mut count) = (document.root(), tight_options("").limits, 0);
    let searched = selector.search(&root, &limits, |found| {
        let again = Selector::parse(found.path.as_str())
            .expect("a path is a selector")
            .find_all(&root);
        if !matches!(again, Err(b3dump_core::SearchError::Limit(_))) {
            let spans: Vec<_> = again
                .iter()
                .flatten()
                .map(|again| again.node.span())
                .collect();
            assert_eq!(
                spans,
                [found.node.span()],
                "`{}` is no selector for exactly its node",
                found.path
            );
        }
        count += 1;
        if count < 8 {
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

pub(crate) fn diff(bytes: &[u8]) {
    let Some(divider) = bytes
        .windows(DIVIDER.len())
        .position(|window| window == DIVIDER)
    else {
        return;
    };
    let Some(((one, old), (other, new))) =
        open(&bytes[..divider]).zip(open(&bytes[divider + DIVIDER.len()..]))
    else {
        return;
    };
    for all in [false, true].into_iter().filter(|_| one == other) {
        let mut options = b3dump_core::DiffOptions::default();
        (options.all, options.limits) = (all, tight_options("").limits);
        _ = b3dump_core::diff(&*old, &*new, &options, |change| {
            assert!(change.old.is_some() || change.new.is_some())
        });
    }
}
