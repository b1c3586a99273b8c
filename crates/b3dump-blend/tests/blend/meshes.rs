//! The checks of a mesh, in each way that Blender has stored one.

use b3dump_blend::{BlendFormat, Format, Options};
use b3dump_testdata::blend::Value::{self, Floats, Int, Text};
use b3dump_testdata::blend::{Builder, Layout};
use b3dump_testdata::probe::Probe;

const BLEND: Probe = Probe(&BlendFormat, "a.blend");

const STRUCTS: &str = "
MVert: float co[3], int flag
MEdge: int v1, int v2, int flag
MFace: ushort v1, ushort v2, ushort v3, ushort v4, int flag
MLoop: int v, int e
MPoly: int loopstart, int totloop, int flag
CustomDataLayer: int type, char name[16], void *data
CustomData: CustomDataLayer *layers, int totlayer
Attribute: char *name, short data_type, short storage_type, void *data
AttributeArray: void *data, int size
AttributeSingle: void *data
AttributeStorage: Attribute *dna_attributes, int dna_attributes_num
Mesh: ID id, MVert *mvert, MEdge *medge, MFace *mface, MPoly *mpoly, int *poly_offset_indices, \
    CustomData vdata, CustomData edata, CustomData ldata, CustomData pdata, \
    AttributeStorage attribute_storage, int totvert, int totedge, int totface, int totpoly, int totloop
";

// The addresses of the arrays.
const POSITIONS: u64 = 10;
const EDGES: u64 = 11;
const CORNER_VERTICES: u64 = 12;
const CORNER_EDGES: u64 = 13;
const FACES: u64 = 14;
const NOWHERE: i64 = 99;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Era {
    Quads,
    Polygons,
    Layers,
    Attributes,
}

const WITH_OFFSETS: [Era; 2] = [Era::Layers, Era::Attributes];
const WITH_CORNERS: [Era; 3] = [Era::Polygons, Era::Layers, Era::Attributes];
const ALL: [Era; 4] = [Era::Quads, Era::Polygons, Era::Layers, Era::Attributes];

/// Two triangles, back to back.
struct Sail {
    vertex_count: i64,
    face_count: i64,
    positions: Vec<f32>,
    edges: Vec<i32>,
    corner_vertices: Vec<i32>,
    corner_edges: Vec<i32>,
    offsets: Vec<i32>,
}

impl Sail {
    fn new() -> Self {
        Self {
            vertex_count: 3,
            face_count: 2,
            positions: vec![0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0],
            edges: vec![0, 1, 1, 2, 2, 0],
            corner_vertices: vec![0, 1, 2, 2, 1, 0],
            corner_edges: vec![0, 1, 2, 1, 0, 2],
            offsets: vec![0, 3, 6],
        }
    }

    fn file(&self, era: Era, layout: Layout) -> Vec<u8> {
        let mut file = Builder::new(layout, STRUCTS);
        let mut mesh = vec![
            ("id.name", Text("MESail")),
            ("totvert", Int(self.vertex_count)),
            ("totedge", Int(3)),
        ];
        if era != Era::Quads {
            mesh.extend([("totpoly", Int(self.face_count)), ("totloop", Int(6))]);
        }
        let pointers: &[(&str, i64)] = match era {
            Era::Quads => &[
                ("mvert", 10),
                ("medge", 11),
                ("mface", 14),
                ("totface", self.face_count),
            ],
            Era::Polygons => &[
                ("mvert", 10),
                ("medge", 11),
                ("mpoly", 14),
                ("ldata.layers", 22),
                ("ldata.totlayer", 1),
            ],
            Era::Layers => &[
                ("vdata.layers", 20),
                ("vdata.totlayer", 1),
                ("edata.layers", 21),
                ("edata.totlayer", 1),
                ("ldata.layers", 22),
                ("ldata.totlayer", 2),
            ],
            Era::Attributes => &[
                ("attribute_storage.dna_attributes", 20),
                ("attribute_storage.dna_attributes_num", 4),
            ],
        };
        mesh.extend(pointers.iter().map(|(name, value)| (*name, Int(*value))));
        if WITH_OFFSETS.contains(&era) {
            // What is left of the old pointers leads nowhere, or to some other array.
            mesh.extend([
                ("poly_offset_indices", Int(14)),
                ("mpoly", Int(NOWHERE)),
                ("mvert", Int(11)),
            ]);
        }
        file.block("ME", "Mesh", 100, &mesh);

        match era {
            Era::Quads | Era::Polygons => self.add_structs(&mut file, era),
            Era::Layers => add_layers(&mut file),
            Era::Attributes => add_attributes(&mut file, self.corner_edges.len() == 1),
        }
        if WITH_OFFSETS.contains(&era) {
            file.raw("DATA", POSITIONS, &file.floats(&self.positions));
            file.raw("DATA", EDGES, &words(&self.edges, layout));
            file.raw(
                "DATA",
                CORNER_VERTICES,
                &words(&self.corner_vertices, layout),
            );
            file.raw("DATA", CORNER_EDGES, &words(&self.corner_edges, layout));
            file.raw("DATA", FACES, &words(&self.offsets, layout));
        }
        file.finish().bytes
    }

    fn add_structs(&self, file: &mut Builder, era: Era) {
        // As a float the flag is NaN, and as an index it is out of range.
        let flag = ("flag", Int(-1));
        let positions = self.positions.chunks(3);
        let vertices: Vec<_> = positions.map(|co| [("co", Floats(co)), flag]).collect();
        let vertices: Vec<_> = vertices.iter().map(|vertex| &vertex[..]).collect();
        file.array("DATA", "MVert", POSITIONS, &vertices);
        add_ints(file, "MEdge", EDGES, &["v1", "v2"], &self.edges);
        if era == Era::Quads {
            return add_ints(
                file,
                "MFace",
                FACES,
                &["v1", "v2", "v3"],
                &self.corner_vertices,
            );
        }
        let corners = self.corner_vertices.iter().zip(&self.corner_edges);
        let corners: Vec<_> = corners
            .flat_map(|(vertex, edge)| [*vertex, *edge])
            .collect();
        file.block(
            "DATA",
            "CustomDataLayer",
            22,
            &layer(CD_MLOOP, "", CORNER_VERTICES),
        );
        add_ints(file, "MLoop", CORNER_VERTICES, &["v", "e"], &corners);
        let ends = self.offsets.windows(2);
        let ranges: Vec<_> = ends.flat_map(|ends| [ends[0], ends[1] - ends[0]]).collect();
        add_ints(file, "MPoly", FACES, &["loopstart", "totloop"], &ranges);
    }
}

// The types of layers.
const CD_PROP_INT32: i64 = 11;
const CD_MLOOP: i64 = 26;
const CD_PROP_INT32_2D: i64 = 46;
const CD_PROP_FLOAT3: i64 = 48;

fn layer(layer_type: i64, name: &str, data: u64) -> [(&str, Value<'_>); 3] {
    [
        ("type", Int(layer_type)),
        ("name", Text(name)),
        ("data", Int(data as i64)),
    ]
}

fn add_layers(file: &mut Builder) {
    file.block(
        "DATA",
        "CustomDataLayer",
        20,
        &layer(CD_PROP_FLOAT3, "position", POSITIONS),
    );
    file.block(
        "DATA",
        "CustomDataLayer",
        21,
        &layer(CD_PROP_INT32_2D, ".edge_verts", EDGES),
    );
    let vertices = layer(CD_PROP_INT32, ".corner_vert", CORNER_VERTICES);
    let edges = layer(CD_PROP_INT32, ".corner_edge", CORNER_EDGES);
    file.array("DATA", "CustomDataLayer", 22, &[&vertices, &edges]);
}

fn add_attributes(file: &mut Builder, has_single_corner_edge: bool) {
    let arrays = [
        ("position\0", 7, POSITIONS),
        (".edge_verts\0", 4, EDGES),
        (".corner_vert\0", 3, CORNER_VERTICES),
        (".corner_edge\0", 3, CORNER_EDGES),
    ];
    let mut attributes = Vec::new();
    for (name, data_type, data) in arrays {
        let name_address = data + 20;
        let storage_address = data + 30;
        let is_single = has_single_corner_edge && data == CORNER_EDGES;
        let storage = if is_single {
            "AttributeSingle"
        } else {
            "AttributeArray"
        };
        file.raw("DATA", name_address, name.as_bytes());
        file.block(
            "DATA",
            storage,
            storage_address,
            &[("data", Int(data as i64))],
        );
        attributes.push([
            ("name", Int(name_address as i64)),
            ("data_type", Int(data_type)),
            ("storage_type", Int(is_single.into())),
            ("data", Int(storage_address as i64)),
        ]);
    }
    let attributes: Vec<_> = attributes.iter().map(|fields| &fields[..]).collect();
    file.array("DATA", "Attribute", 20, &attributes);
}

/// Structs whose `fields` take the `values` in turn.
fn add_ints(file: &mut Builder, name: &str, address: u64, fields: &[&str], values: &[i32]) {
    let mut items = Vec::new();
    for row in values.chunks(fields.len()) {
        let values = row.iter().map(|value| Int((*value).into()));
        items.push(fields.iter().copied().zip(values).collect::<Vec<_>>());
    }
    let items: Vec<_> = items.iter().map(Vec::as_slice).collect();
    file.array("DATA", name, address, &items);
}

fn words(values: &[i32], layout: Layout) -> Vec<u8> {
    let stored = if layout.is_big_endian {
        i32::to_be_bytes
    } else {
        i32::to_le_bytes
    };
    values.iter().copied().flat_map(stored).collect()
}

/// Asserts what is found in the sail after `change`, in every layout.
fn assert_found(eras: &[Era], change: impl Fn(&mut Sail), expected: &[&str]) {
    let mut sail = Sail::new();
    change(&mut sail);
    for era in eras {
        for layout in Layout::ALL {
            let report = BLEND.report(sail.file(*era, layout));
            let findings = report.findings.as_slice().iter();
            let found: Vec<_> = findings
                .filter(|finding| finding.rule.name != "big-endian")
                .map(|finding| format!("{}: {}", finding.rule.name, finding.message))
                .collect();
            assert_eq!(found, expected, "{era:?}, {layout:?}");
        }
    }
}

#[test]
fn a_valid_mesh_passes() {
    assert_found(&ALL, |_| {}, &[]);
    // What lies beyond the count is not part of the mesh.
    assert_found(&ALL, |sail| sail.edges.extend([9, 9]), &[]);
    assert_found(&[Era::Attributes], |sail| sail.corner_edges = vec![2], &[]);
}

#[test]
fn positions_are_finite() {
    let nan = "non-finite: ME[Sail] has NaN in the position of vertex 2";
    assert_found(&ALL, |sail| sail.positions[8] = f32::NAN, &[nan]);
    let infinite = "non-finite: ME[Sail] has -inf in the position of vertex 0";
    assert_found(
        &ALL,
        |sail| sail.positions[0] = f32::NEG_INFINITY,
        &[infinite],
    );
}

#[test]
fn indices_stay_within_their_arrays() {
    let edge = "index-out-of-range: ME[Sail] has 3 vertices, but its edge 2 uses vertex -1";
    assert_found(&ALL, |sail| sail.edges[5] = -1, &[edge]);
    let face = "index-out-of-range: ME[Sail] has 3 vertices, but its face 1 uses vertex 3";
    assert_found(&[Era::Quads], |sail| sail.corner_vertices[4] = 3, &[face]);
    let corner = "index-out-of-range: ME[Sail] has 3 vertices, but its corner 4 uses vertex 3";
    assert_found(&WITH_CORNERS, |sail| sail.corner_vertices[4] = 3, &[corner]);
    let first = "index-out-of-range: ME[Sail] has 3 edges, but its corner 0 uses edge 3";
    assert_found(&WITH_CORNERS, |sail| sail.corner_edges[0] = 3, &[first]);
    assert_found(
        &[Era::Attributes],
        |sail| sail.corner_edges = vec![3],
        &[first],
    );
}

#[test]
fn faces_stay_within_the_corners() {
    let past = "index-out-of-range: ME[Sail] has 6 corners, but its face 1 runs from 3 to 7";
    assert_found(&WITH_CORNERS, |sail| sail.offsets[2] = 7, &[past]);
    let backwards = "index-out-of-range: ME[Sail] has 6 corners, but its face 1 runs from 3 to 2";
    assert_found(&WITH_CORNERS, |sail| sail.offsets[2] = 2, &[backwards]);
    let unused = "count-mismatch: ME[Sail] has 6 corners, but its faces use 5";
    assert_found(&WITH_OFFSETS, |sail| sail.offsets[2] = 5, &[unused]);
    assert_found(&WITH_OFFSETS, |sail| sail.offsets[0] = 1, &[unused]);
}

#[test]
fn arrays_are_as_long_as_their_counts() {
    let vertices = "bad-length: ME[Sail] claims 4 vertices, but has the positions of only 3";
    assert_found(&ALL, |sail| sail.vertex_count = 4, &[vertices]);
    let faces = "bad-length: ME[Sail] claims 3 faces, but has the corners of only 2";
    assert_found(&WITH_CORNERS, |sail| sail.face_count = 3, &[faces]);
    let negative = "bad-length: ME[Sail] claims -1 vertices";
    assert_found(&ALL, |sail| sail.vertex_count = -1, &[negative]);
}

#[test]
fn only_a_mesh_that_claims_elements_needs_arrays() {
    let messages = |vertex_count| {
        let mut file = Builder::new(Layout::LARGE, STRUCTS);
        let mesh = [
            ("id.name", Text("MESail")),
            ("mvert", Int(NOWHERE)),
            ("totvert", Int(vertex_count)),
        ];
        BLEND.messages(file.block("ME", "Mesh", 100, &mesh).finish().bytes)
    };
    assert_eq!(messages(0), "", "an override stores no geometry");
    assert_eq!(
        messages(3),
        "ME[Sail] claims 3 vertices, but has no array of their positions"
    );
}

#[test]
fn a_finding_points_at_the_number_and_comes_only_with_checks() {
    let mut sail = Sail::new();
    sail.corner_edges[4] = 12_345;
    for era in WITH_CORNERS {
        let bytes = sail.file(era, Layout::LARGE);
        let (_, offset) = BLEND.findings(&bytes)[0];
        assert!(bytes[offset..].starts_with(&12_345_i32.to_le_bytes()));

        let mut options = Options::default();
        options.checks = false;
        let unchecked = BlendFormat.inspect(&bytes, &options).unwrap();
        assert!(unchecked.findings.as_slice().is_empty());
    }
}
