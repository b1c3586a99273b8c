//! Which stored paths are dependencies.
#![cfg(test)]

use b3dump_blend::BlendFormat;
use b3dump_core::{Lookup, PathShape};
use b3dump_testdata::blend::Value::{Int, Text};
use b3dump_testdata::blend::{self, Builder, Layout};
use b3dump_testdata::probe::Probe;

const BLEND: Probe = Probe(&BlendFormat, "v1.0/shot.blend");

#[test]
fn a_path_counts_only_under_its_conditions() {
    type Fields = &'static [(&'static str, blend::Value<'static>)];
    let cases: [(&str, &str, Fields, &[&str]); 14] = [
        (
            "bSound",
            "char name[16], void *packedfile",
            &[("name", Text("//a"))],
            &["sound //a"],
        ),
        (
            "bSound",
            "char name[16], void *packedfile",
            &[("name", Text("//a")), ("packedfile", Int(1))],
            &[],
        ),
        (
            "VFont",
            "char name[16]",
            &[("name", Text("<builtin>"))],
            &[],
        ),
        (
            "VFont",
            "char name[16]",
            &[("name", Text("//f.ttf"))],
            &["font //f.ttf"],
        ),
        (
            "MovieClip",
            "char name[16], int source",
            &[("name", Text("//m")), ("source", Int(2))],
            &["movie //m"],
        ),
        (
            "CacheFile",
            "char filepath[16]",
            &[("filepath", Text("//c.abc"))],
            &["cache //c.abc"],
        ),
        (
            "Volume",
            "char filepath[16]",
            &[("filepath", Text("//v.vdb"))],
            &["cache //v.vdb"],
        ),
        (
            "OceanModifierData",
            "char cachepath[16], int cached",
            &[("cachepath", Text("//o"))],
            &[],
        ),
        (
            "OceanModifierData",
            "char cachepath[16], int cached",
            &[("cachepath", Text("//o")), ("cached", Int(1))],
            &["cache //o"],
        ),
        (
            "PointCache",
            "char path[16], int flag",
            &[("path", Text("//p")), ("flag", Int(512))],
            &["cache //p"],
        ),
        (
            "PointCache",
            "char path[16], int flag",
            &[("path", Text("//p")), ("flag", Int(64))],
            &["cache //blendcache_shot/"],
        ),
        (
            "NodeShaderScript",
            "char filepath[16], int mode",
            &[("filepath", Text("//s.osl"))],
            &[],
        ),
        (
            "NodeShaderTexIES",
            "char filepath[16], int mode",
            &[("filepath", Text("//l.ies")), ("mode", Int(1))],
            &["other //l.ies"],
        ),
        (
            "bNodeSocketValueString",
            "char value[16], int subtype",
            &[("value", Text("//m.obj")), ("subtype", Int(1))],
            &["model //m.obj"],
        ),
    ];
    for (name, declaration, fields, due) in cases {
        let mut file = Builder::new(Layout::LARGE, &format!("{name}: {declaration}"));
        file.block("OB", "Object", 100, &[("id.name", Text("OBa"))])
            .block("DATA", name, 10, fields);
        assert_eq!(BLEND.needs(file.finish().bytes), due, "{name} {fields:?}");
    }
}

#[test]
fn an_images_source_says_what_its_path_stands_for() {
    let shapes = [1, 2, 4, 5].map(|source| {
        let report = BLEND.report(
            Builder::new(Layout::LARGE, "")
                .image(100, "//..\\t\\a01.png", source)
                .finish()
                .bytes,
        );
        let Lookup::Path(lookup) = report.dependencies.first()?.lookup.clone() else {
            return None;
        };
        Some((lookup.path, lookup.shape))
    });
    let path = || "./../t/a01.png".to_owned();
    assert_eq!(
        shapes,
        [
            Some((path(), PathShape::File)),
            Some((path(), PathShape::Sequence)),
            None,
            None
        ]
    );
}

/// A file with these structs, and an ID to own its DATA blocks.
fn with_owner(structs: &str) -> Builder {
    let mut file = Builder::new(Layout::LARGE, structs);
    file.block("OB", "Object", 100, &[("id.name", Text("OBa"))]);
    file
}

#[test]
fn caches_and_rare_paths_have_their_shape_and_may_be_optional() {
    use PathShape::{File, Folder, Sequence};
    type Numbers = &'static [(&'static str, i64)];
    let (needed, optional) = (|shape| Some((shape, false)), |shape| Some((shape, true)));
    let cases: &[(&str, &str, Numbers, _)] = &[
        (
            "CacheFile",
            "filepath",
            &[("is_sequence", 1)],
            needed(Sequence),
        ),
        ("CacheFileLayer", "filepath", &[], needed(File)),
        (
            "Volume",
            "filepath",
            &[("is_sequence", 1)],
            needed(Sequence),
        ),
        ("MovieClip", "name", &[("source", 1)], needed(Sequence)),
        ("CustomDataExternal", "filename", &[], needed(File)),
        ("MeshCacheModifierData", "filepath", &[], needed(File)),
        (
            "FluidDomainSettings",
            "cache_directory",
            &[("cache_flag", 0)],
            optional(Folder),
        ),
        (
            "FluidDomainSettings",
            "cache_directory",
            &[("cache_flag", 2)],
            needed(Folder),
        ),
        ("FluidsimSettings", "surfdataPath", &[], optional(Folder)),
        ("NodeShaderScript", "filepath", &[("mode", 1)], needed(File)),
        (
            "Camera",
            "custom_filepath",
            &[("type", 3), ("custom_mode", 1)],
            needed(File),
        ),
        (
            "Camera",
            "custom_filepath",
            &[("type", 0), ("custom_mode", 1)],
            None,
        ),
        (
            "VoxelData",
            "source_path",
            &[("file_format", 0)],
            optional(File),
        ),
        (
            "Brush",
            "icon_filepath",
            &[("flag", 1 << 28)],
            optional(File),
        ),
        ("Brush", "icon_filepath", &[("flag", 0)], None),
        ("bGameActuator", "filename", &[("type", 0)], optional(File)),
        ("LibraryWeakReference", "library_filepath", &[], None),
    ];
    for (name, path, numbers, due) in cases {
        let declared = numbers
            .iter()
            .map(|(field, _)| format!(", int {field}"))
            .collect::<Vec<_>>()
            .concat();
        let mut fields = vec![(*path, Text("//a1"))];
        fields.extend(numbers.iter().map(|(field, number)| (*field, Int(*number))));
        let mut file = with_owner(&format!("{name}: char {path}[16]{declared}"));
        let report = BLEND.report(file.block("DATA", name, 10, &fields).finish().bytes);
        let found = report
            .dependencies
            .first()
            .map(|dependency| match &dependency.lookup {
                Lookup::Path(lookup) => (lookup.shape.clone(), dependency.optional),
                other => panic!("{name} is looked up as {other:?}"),
            });
        assert_eq!(&found, due, "{name} {numbers:?}");
    }
}

#[test]
fn an_image_strip_needs_every_element_and_a_movie_strip_the_first() {
    let needs = |kind| {
        let mut file = with_owner(
            "StripElem: char name[16]
             Strip: StripElem *stripdata, char dir[16]
             Sequence: Strip *strip, int type",
        );
        file.block(
            "DATA",
            "Sequence",
            10,
            &[("strip", Int(11)), ("type", Int(kind))],
        )
        .block(
            "DATA",
            "Strip",
            11,
            &[("stripdata", Int(12)), ("dir", Text("//cut"))],
        )
        .array(
            "DATA",
            "StripElem",
            12,
            &[&[("name", Text("a"))], &[("name", Text("b"))]],
        );
        BLEND.needs(file.finish().bytes)
    };
    assert_eq!(needs(0), ["image //cut/a", "image //cut/b"]);
    assert_eq!(needs(3), ["movie //cut/a"]);
    assert_eq!(
        needs(4),
        [""; 0],
        "a sound strip repeats the path of its sound"
    );
}

#[test]
fn a_bake_needs_a_folder_unless_it_is_embedded() {
    let needs = |modifier_target, bake_target, flag| {
        let mut file = with_owner(
            "NodesModifierBake: char *directory, int bake_target, int flag
             NodesModifierData: char *simulation_bake_directory, NodesModifierBake *bakes, int bake_target",
        );
        let modifier = [
            ("simulation_bake_directory", Int(12)),
            ("bakes", Int(11)),
            ("bake_target", Int(modifier_target)),
        ];
        let bake = [
            ("directory", Int(13)),
            ("bake_target", Int(bake_target)),
            ("flag", Int(flag)),
        ];
        file.block("DATA", "NodesModifierData", 10, &modifier)
            .block("DATA", "NodesModifierBake", 11, &bake);
        BLEND.needs(
            file.raw("DATA", 12, b"//all\0")
                .raw("DATA", 13, b"//own\0")
                .finish()
                .bytes,
        )
    };
    let (inherited, embedded, on_disk, has_own_path) = (0, 1, 2, 2);
    assert_eq!(needs(embedded, inherited, has_own_path), [""; 0]);
    assert_eq!(needs(on_disk, inherited, 0), ["cache //all"]);
    assert_eq!(needs(embedded, on_disk, 0), ["cache //all"]);
    assert_eq!(needs(embedded, on_disk, has_own_path), ["cache //own"]);
}

#[test]
fn an_image_needs_its_views_unless_it_is_packed() {
    let needs = |packed| {
        let mut file = Builder::new(
            Layout::LARGE,
            "ImageView: ImageView *next, ImageView *prev, char filepath[16]
             Image: ID id, char name[16], int flag, ListBase views, ListBase packedfiles",
        );
        let image = [
            ("id.name", Text("IMa")),
            ("name", Text("//left")),
            ("flag", Int(1 << 14)),
            ("views.first", Int(10)),
            ("packedfiles.first", Int(packed)),
        ];
        file.block("IM", "Image", 100, &image).block(
            "DATA",
            "ImageView",
            10,
            &[("filepath", Text("//right"))],
        );
        BLEND.needs(file.finish().bytes)
    };
    assert_eq!(needs(0), ["image //left", "image //right"]);
    assert_eq!(needs(11), [""; 0]);
}

#[test]
fn the_archive_of_a_packed_link_is_no_second_library() {
    let mut file = Builder::new(
        Layout::LARGE,
        "Library: ID id, char name[16], Library *archive_parent_library",
    );
    file.library(100, "//set.blend", &[]);
    file.block(
        "LI",
        "Library",
        200,
        &[
            ("name", Text("//archive")),
            ("archive_parent_library", Int(100)),
        ],
    );
    assert_eq!(BLEND.needs(file.finish().bytes), ["library //set.blend"]);
}

#[test]
fn a_texts_path_counts_only_if_its_lines_are_not_embedded() {
    let needs = |flags| {
        let mut file = Builder::new(Layout::LARGE, "");
        file.block(
            "TX",
            "Text",
            100,
            &[
                ("id.name", Text("TXa")),
                ("name", Int(10)),
                ("flags", Int(flags)),
            ],
        );
        BLEND.needs(file.raw("DATA", 10, b"//a.py\0").finish().bytes)
    };
    assert_eq!(needs(8), ["script //a.py"]);
    assert_eq!(needs(0), [""; 0]);
}
