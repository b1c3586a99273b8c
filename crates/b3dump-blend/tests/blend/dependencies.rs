//! Which stored paths are dependencies.

use b3dump_blend::BlendFormat;
use b3dump_core::PathShape::{self, File, Folder, Sequence};
use b3dump_core::{Dependency, Lookup, PathLookup};
use b3dump_testdata::blend::Value::{Int, Text};
use b3dump_testdata::blend::{Builder, Layout};
use b3dump_testdata::probe::Probe;

const BLEND: Probe = Probe(&BlendFormat, "v1.0/shot.blend");
const NOTHING: [&str; 0] = [];

// Blender's values, written out here so that the tests don't take them from the reader.
const EXTERNAL_MODE: i64 = 1;
const CLIP_IS_SEQUENCE: i64 = 1;
const CLIP_IS_MOVIE: i64 = 2;
const CACHE_IS_ON_DISK: i64 = 64;
const CACHE_IS_EXTERNAL: i64 = 512;
const FLUID_IS_BAKED: i64 = 2;
const PERSPECTIVE_CAMERA: i64 = 0;
const CUSTOM_CAMERA: i64 = 3;
const BRUSH_HAS_ICON: i64 = 1 << 28;
const IMAGE_HAS_VIEWS: i64 = 1 << 14;
const TEXT_IS_EXTERNAL: i64 = 8;

/// A file with these structs, and an ID to own its DATA blocks.
fn with_owner(structs: &str) -> Builder {
    let mut file = Builder::new(Layout::LARGE, structs);
    file.block("OB", "Object", 100, &[("id.name", Text("OBa"))]);
    file
}

fn path_lookup(dependency: &Dependency) -> &PathLookup {
    match &dependency.lookup {
        Lookup::Path(lookup) => lookup,
        other => panic!("{} is looked up as {other:?}", dependency.path),
    }
}

/// A struct with a path in one field, and any other fields that a test gives it.
#[derive(Clone)]
struct Holder {
    name: &'static str,
    path_field: &'static str,
    declarations: String,
    numbers: Vec<(&'static str, i64)>,
}

/// How a path is needed.
#[derive(Debug, PartialEq)]
enum Need {
    Required(PathShape),
    Optional(PathShape),
    Unused,
}

fn holder(name: &'static str, path_field: &'static str) -> Holder {
    Holder {
        name,
        path_field,
        declarations: format!("char {path_field}[16]"),
        numbers: Vec::new(),
    }
}

impl Holder {
    fn with(&self, field: &'static str, number: i64) -> Self {
        self.with_field("int ", field, number)
    }

    fn with_pointer(&self, field: &'static str, address: i64) -> Self {
        self.with_field("void *", field, address)
    }

    fn with_field(&self, c_type: &str, field: &'static str, number: i64) -> Self {
        let mut holder = self.clone();
        holder.declarations += &format!(", {c_type}{field}");
        holder.numbers.push((field, number));
        holder
    }

    fn file(&self, path: &str) -> Vec<u8> {
        let mut fields = vec![(self.path_field, Text(path))];
        for (field, number) in &self.numbers {
            fields.push((field, Int(*number)));
        }
        let mut file = with_owner(&format!("{}: {}", self.name, self.declarations));
        file.block("DATA", self.name, 10, &fields);
        file.finish().bytes
    }

    /// The kind and the path of each dependency, if the struct holds `path`.
    fn needs(&self, path: &str) -> Vec<String> {
        BLEND.needs(self.file(path))
    }

    fn need(&self) -> Need {
        let report = BLEND.report(self.file("//a1"));
        let Some(dependency) = report.dependencies.first() else {
            return Need::Unused;
        };
        let shape = path_lookup(dependency).shape.clone();
        if dependency.optional {
            Need::Optional(shape)
        } else {
            Need::Required(shape)
        }
    }
}

#[test]
fn a_sound_or_a_font_counts_unless_it_is_packed_or_built_in() {
    let sound = holder("bSound", "name");
    let unpacked = sound.with_pointer("packedfile", 0);
    let packed = sound.with_pointer("packedfile", 1);
    assert_eq!(unpacked.needs("//a"), ["sound //a"]);
    assert_eq!(packed.needs("//a"), NOTHING);

    let font = holder("VFont", "name");
    assert_eq!(font.needs("<builtin>"), NOTHING);
    assert_eq!(font.needs("//f.ttf"), ["font //f.ttf"]);
}

#[test]
fn a_movie_clip_is_a_movie_or_a_sequence() {
    let movie = holder("MovieClip", "name").with("source", CLIP_IS_MOVIE);
    let pictures = holder("MovieClip", "name").with("source", CLIP_IS_SEQUENCE);
    assert_eq!(movie.needs("//m"), ["movie //m"]);
    assert_eq!(pictures.need(), Need::Required(Sequence));
}

#[test]
fn a_cache_file_always_counts() {
    let alembic = holder("CacheFile", "filepath");
    let volume = holder("Volume", "filepath");
    assert_eq!(alembic.needs("//c.abc"), ["cache //c.abc"]);
    assert_eq!(volume.needs("//v.vdb"), ["cache //v.vdb"]);
    for cache in [alembic, volume] {
        let need = cache.with("is_sequence", 1).need();
        assert_eq!(need, Need::Required(Sequence), "{}", cache.name);
    }
    for cache in [
        holder("CacheFileLayer", "filepath"),
        holder("CustomDataExternal", "filename"),
        holder("MeshCacheModifierData", "filepath"),
    ] {
        assert_eq!(cache.need(), Need::Required(File), "{}", cache.name);
    }
}

#[test]
fn a_simulation_needs_its_folder_once_it_is_baked() {
    let ocean = holder("OceanModifierData", "cachepath");
    assert_eq!(ocean.with("cached", 0).needs("//o"), NOTHING);
    assert_eq!(ocean.with("cached", 1).needs("//o"), ["cache //o"]);

    let fluid = holder("FluidDomainSettings", "cache_directory");
    let baked = fluid.with("cache_flag", FLUID_IS_BAKED);
    assert_eq!(fluid.with("cache_flag", 0).need(), Need::Optional(Folder));
    assert_eq!(baked.need(), Need::Required(Folder));

    let old_fluid = holder("FluidsimSettings", "surfdataPath");
    assert_eq!(old_fluid.need(), Need::Optional(Folder));
}

#[test]
fn a_point_cache_is_named_after_the_file_unless_it_is_external() {
    let external = holder("PointCache", "path").with("flag", CACHE_IS_EXTERNAL);
    let on_disk = holder("PointCache", "path").with("flag", CACHE_IS_ON_DISK);
    assert_eq!(external.needs("//p"), ["cache //p"]);
    assert_eq!(on_disk.needs("//p"), ["cache //blendcache_shot/"]);
}

#[test]
fn a_node_or_a_camera_reads_its_path_in_only_one_mode() {
    let script = holder("NodeShaderScript", "filepath");
    let external_script = script.with("mode", EXTERNAL_MODE);
    assert_eq!(script.with("mode", 0).needs("//s.osl"), NOTHING);
    assert_eq!(external_script.need(), Need::Required(File));

    let light = holder("NodeShaderTexIES", "filepath").with("mode", EXTERNAL_MODE);
    assert_eq!(light.needs("//l.ies"), ["other //l.ies"]);

    let camera = holder("Camera", "custom_filepath").with("custom_mode", EXTERNAL_MODE);
    let custom = camera.with("type", CUSTOM_CAMERA);
    assert_eq!(custom.need(), Need::Required(File));
    assert_eq!(camera.with("type", PERSPECTIVE_CAMERA).need(), Need::Unused);
}

#[test]
fn rare_paths_are_optional_at_most() {
    let voxels = holder("VoxelData", "source_path").with("file_format", 0);
    assert_eq!(voxels.need(), Need::Optional(File));

    let brush = holder("Brush", "icon_filepath");
    let with_icon = brush.with("flag", BRUSH_HAS_ICON);
    assert_eq!(with_icon.need(), Need::Optional(File));
    assert_eq!(brush.with("flag", 0).need(), Need::Unused);

    let actuator = holder("bGameActuator", "filename").with("type", 0);
    assert_eq!(actuator.need(), Need::Optional(File));

    // This one only remembers where appended data came from.
    let origin = holder("LibraryWeakReference", "library_filepath");
    assert_eq!(origin.need(), Need::Unused);
}

/// The path and the shape that an image with this `source` is looked up by.
fn image_lookup(source: i64) -> Option<(String, PathShape)> {
    let mut file = Builder::new(Layout::LARGE, "");
    file.image(100, "//..\\t\\a01.png", source);
    let report = BLEND.report(file.finish().bytes);
    let lookup = path_lookup(report.dependencies.first()?);
    Some((lookup.path.clone(), lookup.shape.clone()))
}

#[test]
fn an_images_source_says_what_its_path_stands_for() {
    const FILE: i64 = 1;
    const SEQUENCE: i64 = 2;
    const GENERATED: i64 = 4;
    const VIEWER: i64 = 5;
    let path = "./../t/a01.png";
    assert_eq!(image_lookup(FILE), Some((path.into(), File)));
    assert_eq!(image_lookup(SEQUENCE), Some((path.into(), Sequence)));
    assert_eq!(image_lookup(GENERATED), None);
    assert_eq!(image_lookup(VIEWER), None);
}

/// What a strip with the elements `a` and `b` needs.
fn strip_needs(strip_type: i64) -> Vec<String> {
    let mut file = with_owner(
        "StripElem: char name[16]
         Strip: StripElem *stripdata, char dir[16]
         Sequence: Strip *strip, int type",
    );
    let sequence = [("strip", Int(11)), ("type", Int(strip_type))];
    let strip = [("stripdata", Int(12)), ("dir", Text("//cut"))];
    let first = [("name", Text("a"))];
    let second = [("name", Text("b"))];
    file.block("DATA", "Sequence", 10, &sequence);
    file.block("DATA", "Strip", 11, &strip);
    file.array("DATA", "StripElem", 12, &[&first, &second]);
    BLEND.needs(file.finish().bytes)
}

#[test]
fn an_image_strip_needs_every_element_and_a_movie_strip_the_first() {
    const IMAGE: i64 = 0;
    const MOVIE: i64 = 3;
    const SOUND: i64 = 4;
    assert_eq!(strip_needs(IMAGE), ["image //cut/a", "image //cut/b"]);
    assert_eq!(strip_needs(MOVIE), ["movie //cut/a"]);
    assert_eq!(
        strip_needs(SOUND),
        NOTHING,
        "a sound strip repeats the path of its sound"
    );
}

/// The path of the one folder that `file` lists, and the files that it must hold.
fn folder_contents(file: Vec<u8>) -> Option<String> {
    let report = BLEND.report(file);
    let folder = report.dependencies.first()?;
    let contents = &path_lookup(folder).contents;
    assert_eq!(folder.optional, contents.is_empty());
    let mut text = folder.path.clone();
    for files in contents {
        text += &format!(" {}*{}", files.start, files.end);
    }
    Some(text)
}

/// What a modifier with the folder `//all` needs, if its bake number 7 has the folder `//own`.
fn bake_needs(target: i64, size: i64, flag: i64, packed: i64) -> Option<String> {
    let mut file = with_owner(
        "NodesModifierBake: char *directory, void *packed, int id, int flag, int bake_size
         NodesModifierData: char *simulation_bake_directory, NodesModifierBake *bakes, \
             int bake_target",
    );
    let modifier = [
        ("simulation_bake_directory", Int(12)),
        ("bakes", Int(11)),
        ("bake_target", Int(target)),
    ];
    let bake = [
        ("directory", Int(13)),
        ("packed", Int(packed)),
        ("id", Int(7)),
        ("flag", Int(flag)),
        ("bake_size", Int(size)),
    ];
    file.block("DATA", "NodesModifierData", 10, &modifier);
    file.block("DATA", "NodesModifierBake", 11, &bake);
    file.raw("DATA", 12, b"//all\0");
    file.raw("DATA", 13, b"//own\0");
    folder_contents(file.finish().bytes)
}

#[test]
fn a_bake_needs_its_files_once_it_is_baked_unless_it_is_packed() {
    const OWN_PATH: i64 = 2;
    const TO_FILE: i64 = 1;
    const TO_DISK: i64 = 2;
    assert_eq!(bake_needs(TO_FILE, 9, 0, 0).unwrap(), "//all");
    assert_eq!(bake_needs(TO_DISK, 0, 0, 0).unwrap(), "//all");
    assert_eq!(bake_needs(TO_DISK, 9, 0, 0).unwrap(), "//all 7/meta/*.json");
    assert_eq!(
        bake_needs(TO_DISK, 9, OWN_PATH, 0).unwrap(),
        "//own meta/*.json"
    );
    assert_eq!(bake_needs(TO_DISK, 9, OWN_PATH, 14), None);
}

#[test]
fn a_baked_simulation_needs_the_files_of_its_kind() {
    const BAKED: i64 = 1;
    let needs = |holder: Holder, path| folder_contents(holder.file(path)).unwrap();
    let cloth = holder("PointCache", "name").with("index", 2);
    let baked = cloth.with("flag", CACHE_IS_ON_DISK | BAKED);
    assert_eq!(needs(baked.clone(), ""), "//blendcache_shot/ 61_*_02.bphys");
    assert_eq!(needs(baked, "cape"), "//blendcache_shot/ cape_*_02.bphys");
    let unbaked = cloth.with("flag", CACHE_IS_ON_DISK);
    assert_eq!(needs(unbaked, ""), "//blendcache_shot/");

    let ocean = holder("OceanModifierData", "cachepath").with("cached", 1);
    assert_eq!(needs(ocean, "//o"), "//o disp_*.exr");

    let fluid = holder("FluidDomainSettings", "cache_directory").with("cache_flag", FLUID_IS_BAKED);
    assert_eq!(needs(fluid.with("cache_type", 2), "//f"), "//f data/*");
    assert_eq!(needs(fluid.with("cache_type", 0), "//f"), "//f");
}

#[test]
fn what_is_switched_off_needs_no_file() {
    let layer = holder("CacheFileLayer", "filepath");
    assert_eq!(layer.with("flag", 1).need(), Need::Optional(File));

    for (mode, is_optional) in [(0, true), (1, false), (2, false)] {
        let mut file = with_owner(
            "ModifierData: int mode
             MeshCacheModifierData: ModifierData modifier, char filepath[16]",
        );
        let fields = [("modifier.mode", Int(mode)), ("filepath", Text("//a"))];
        file.block("DATA", "MeshCacheModifierData", 10, &fields);
        let report = BLEND.report(file.finish().bytes);
        assert_eq!(report.dependencies[0].optional, is_optional);
    }
}

#[test]
fn only_a_bare_relative_path_counts_from_the_working_directory() {
    for (path, expected) in [("a", true), ("./a", true), ("//a", false), ("C:\\a", false)] {
        let report = BLEND.report(holder("bSound", "name").file(path));
        let lookup = path_lookup(&report.dependencies[0]);
        assert_eq!(lookup.from_working_directory, expected, "{path}");
    }
}

fn stereo_image_needs(first_packed_file: i64) -> Vec<String> {
    let mut file = Builder::new(
        Layout::LARGE,
        "ImageView: ImageView *next, ImageView *prev, char filepath[16]
         Image: ID id, char name[16], int flag, ListBase views, ListBase packedfiles",
    );
    let image = [
        ("id.name", Text("IMa")),
        ("name", Text("//left")),
        ("flag", Int(IMAGE_HAS_VIEWS)),
        ("views.first", Int(10)),
        ("packedfiles.first", Int(first_packed_file)),
    ];
    file.block("IM", "Image", 100, &image);
    file.block("DATA", "ImageView", 10, &[("filepath", Text("//right"))]);
    BLEND.needs(file.finish().bytes)
}

#[test]
fn an_image_needs_its_views_unless_it_is_packed() {
    assert_eq!(stereo_image_needs(0), ["image //left", "image //right"]);
    assert_eq!(stereo_image_needs(11), NOTHING);
}

#[test]
fn the_archive_of_a_packed_link_is_no_second_library() {
    let mut file = Builder::new(
        Layout::LARGE,
        "Library: ID id, char name[16], Library *archive_parent_library",
    );
    let archive = [
        ("name", Text("//archive")),
        ("archive_parent_library", Int(100)),
    ];
    file.library(100, "//set.blend", &[]);
    file.block("LI", "Library", 200, &archive);
    assert_eq!(BLEND.needs(file.finish().bytes), ["library //set.blend"]);
}

fn text_needs(flags: i64) -> Vec<String> {
    let mut file = Builder::new(Layout::LARGE, "");
    let text = [
        ("id.name", Text("TXa")),
        ("name", Int(10)),
        ("flags", Int(flags)),
    ];
    file.block("TX", "Text", 100, &text);
    file.raw("DATA", 10, b"//a.py\0");
    BLEND.needs(file.finish().bytes)
}

#[test]
fn a_texts_path_counts_only_if_its_lines_are_not_embedded() {
    assert_eq!(text_needs(TEXT_IS_EXTERNAL), ["script //a.py"]);
    assert_eq!(text_needs(0), NOTHING);
}
