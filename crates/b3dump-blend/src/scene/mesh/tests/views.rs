//! Each era gives the same attributes in the tree, and `diff` goes by those.

use b3dump_core::{DiffOptions, Format, Node, Options, Selector, diff};
use b3dump_testdata::blend::Value::{Floats, Int, Text};
use b3dump_testdata::blend::{Builder, Layout};

use super::tent::{Array, BOOL, Data, ERAS, Era, On, Tent, int};
use super::writer::structs;
use crate::BlendFormat;

const NO_CHANGE: [&str; 0] = [];

fn spelt(node: &Node<'_>) -> String {
    match node.elements() {
        Some(elements) => {
            let each: Vec<_> = elements.iter().map(|element| spelt(&element)).collect();
            each.join(" ")
        }
        None => node.value().map(ToString::to_string).unwrap_or_default(),
    }
}

/// The values at a selector within the mesh, and the bytes of the first match.
fn get_with_bytes(file: &Builder, selector: &str) -> (String, Vec<u8>) {
    let bytes = file.finish().bytes;
    let document = BlendFormat.open(&bytes, &Options::default()).unwrap();
    let selector = Selector::parse(&format!("ME[Tent].{selector}")).unwrap();
    let found = selector.find_all(&document.root()).unwrap();
    let values: Vec<_> = found.iter().map(|found| spelt(&found.node)).collect();
    let stored = found[0].node.span().slice(&bytes);
    (values.join(" "), stored.to_vec())
}

fn get(file: &Builder, selector: &str) -> String {
    get_with_bytes(file, selector).0
}

/// The path of each change within the mesh.
fn changes(old: &Builder, new: &Builder) -> Vec<String> {
    let old = old.finish().bytes;
    let new = new.finish().bytes;
    let old = BlendFormat.open(&old, &Options::default()).unwrap();
    let new = BlendFormat.open(&new, &Options::default()).unwrap();
    let mut paths = Vec::new();
    diff(&*old, &*new, &DiffOptions::default(), |change| {
        let path = change.path.as_str().strip_prefix("ME[Tent].");
        paths.extend(path.map(str::to_owned));
    })
    .unwrap();
    paths
}

fn with(era: Era, more: Vec<Array>) -> Builder {
    let mut tent = Tent::new(era, Layout::LARGE);
    tent.more = more;
    tent.file()
}

#[test]
fn attributes_are_the_same_in_every_era() {
    for era in ERAS {
        for layout in Layout::ALL {
            println!("{era:?} {layout:?}");
            let file = Tent::new(era, layout).file();
            let (position, stored) = get_with_bytes(&file, "attributes[position][4]");
            assert_eq!(position, "0.5 1 1");
            assert_eq!(stored, file.floats(&[0.5, 1.0, 1.0]));
            assert_eq!(get(&file, "attributes[position].domain"), "POINT");
            assert_eq!(get(&file, "attributes[.corner_vert]"), "0 1 2 3 3 2 4");
            assert_eq!(get(&file, "face_offsets"), "0 4 7");
            assert_eq!(get(&file, "attributes[sharp_face]"), "false true");
            assert_eq!(get(&file, "attributes[material_index][1]"), "1");
            assert!(get(&file, "attributes[Col][6]").starts_with("255 0 0"));
            if era != Era::Quads {
                let uv_map = get(&file, "render_uv_map");
                assert_eq!(get(&file, &format!("attributes[{uv_map}][5]")), "5 0.5");
            }
            if era != Era::Pointers {
                assert_eq!(get(&file, "attributes[.edge_verts][4]"), "2 4");
                assert_eq!(get(&file, "attributes[sharp_edge][2]"), "true");
                assert_eq!(get(&file, "attributes[crease_edge]"), "0 0 1 0 0 0");
            }
        }
    }
}

#[test]
fn a_moved_vertex_is_one_change() {
    for era in ERAS {
        let mut moved = Tent::new(era, Layout::LARGE);
        moved.positions[9..12].fill(7.0);
        let found = changes(&with(era, Vec::new()), &moved.file());
        assert_eq!(found, ["attributes[position][3]"], "{era:?}");
    }
}

#[test]
fn another_storage_and_byte_order_are_no_change() {
    let slots = Array::new(
        On::Faces,
        [11, 3],
        "material_index",
        Data::Ints(4, vec![0, 1]),
    );
    let polygons = Tent::new(Era::Polygons, Layout::BIG_32).file();
    let layers = with(Era::Layers, vec![slots.clone()]);
    assert_eq!(changes(&polygons, &layers), NO_CHANGE);
    let mut attributes = Tent::new(Era::Attributes, Layout::LARGE);
    attributes.more = vec![slots];
    attributes.uvs[2] = 9.0;
    let found = changes(&layers, &attributes.file());
    assert_eq!(found, ["attributes[Second][1]"]);
}

#[test]
fn what_is_absent_has_default_values_and_selection_is_no_change() {
    let plain = with(Era::Attributes, Vec::new());
    let flags = |name, data| {
        with(
            Era::Attributes,
            vec![Array::new(On::Faces, BOOL, name, data)],
        )
    };
    let selected = flags(".select_poly", Data::Single(1, 1));
    assert_eq!(changes(&plain, &selected), NO_CHANGE);
    let shown = flags(".hide_poly", Data::Single(1, 0));
    assert_eq!(changes(&plain, &shown), NO_CHANGE);
    let hidden = flags(".hide_poly", Data::Ints(1, vec![0, 1]));
    assert_eq!(changes(&plain, &hidden), ["attributes[.hide_poly][1]"]);
    assert_eq!(changes(&hidden, &plain), ["attributes[.hide_poly][1]"]);
    let custom = flags("wet", Data::Single(1, 0));
    assert_eq!(changes(&plain, &custom), ["attributes[wet]"]);
}

#[test]
fn a_layer_without_a_meaning_is_still_compared() {
    let file = |value| {
        let data = Data::Ints(1, vec![value; 5]);
        with(Era::Layers, vec![Array::structs(On::Vertices, 99, data)])
    };
    assert_eq!(changes(&file(1), &file(1)), NO_CHANGE);
    assert_eq!(
        changes(&file(1), &file(2)),
        ["other_layers[vertices.type99]"]
    );
}

/// Vertex 2 has these weights. The object calls group 1 `Leg`.
fn weighted(weights: &[(i64, f32)]) -> Builder {
    let mut vertices = vec![Vec::new(); 5];
    vertices[2] = vec![int("dw", 50), int("totweight", weights.len() as i64)];
    let layer = Array::structs(On::Vertices, 2, Data::Structs("MDeformVert", vertices));
    let mut file = with(Era::Polygons, vec![layer]);
    let mut stored = Vec::new();
    for (group, weight) in weights {
        let weight = Floats(std::slice::from_ref(weight));
        stored.push(vec![("def_nr", Int(*group)), ("weight", weight)]);
    }
    structs(&mut file, "MDeformWeight", 50, &stored);
    let object = [("data", Int(super::tent::MESH)), ("defbase.first", Int(1))];
    file.block("OB", "Object", 3000, &object);
    file.block(
        "DATA",
        "bDeformGroup",
        1,
        &[("next", Int(2)), ("name", Text("Arm"))],
    );
    file.block("DATA", "bDeformGroup", 2, &[("name", Text("Leg"))]);
    file
}

#[test]
fn a_changed_weight_names_its_vertex_and_its_group() {
    let old = weighted(&[(0, 1.0), (1, 0.25)]);
    assert_eq!(get(&old, "weights[2][Leg]"), "0.25");
    assert_eq!(changes(&old, &weighted(&[(1, 0.25), (0, 1.0)])), NO_CHANGE);
    let found = changes(&old, &weighted(&[(0, 1.0), (1, 0.5)]));
    assert_eq!(found, ["weights[2][Leg]"]);
    let found = changes(&with(Era::Polygons, Vec::new()), &weighted(&[(0, 1.0)]));
    assert_eq!(found, ["weights[2][Arm]"]);
}
