//! One mesh, in each way that Blender has stored it.

use b3dump_testdata::blend::Value::{Int, Text};
use b3dump_testdata::blend::{Builder, Field, Layout};

use super::writer::{OFFSETS, Writer};

const STRUCTS: &str = "
ID: void *next, void *prev, Library *lib, IDOverrideLibrary *override_library, char name[24]
MEdge: int v1, int v2, char crease, char pad, short flag
MFace: ushort v1, ushort v2, ushort v3, ushort v4, char mat_nr, char flag, short pad
TFace: void *tpage, float uv[4][2], int col[4]
MTFace: float uv[4][2], Image *tpage
MPoly: int loopstart, int totloop, short mat_nr, char flag, char pad
MLoop: int v, int e
MLoopUV: float uv[2], int flag
MTexPoly: Image *tpage
MCol: char a, char r, char g, char b
MDeformWeight: int def_nr, float weight
MDeformVert: MDeformWeight *dw, int totweight, int flag
bDeformGroup: bDeformGroup *next, bDeformGroup *prev, char name[16]
CustomDataLayer: int type, int active_rnd, char name[16], void *data
CustomData: CustomDataLayer *layers, int totlayer
Attribute: char *name, short data_type, char domain, char storage_type, void *data
AttributeArray: void *data, int size
AttributeSingle: void *data
AttributeStorage: Attribute *dna_attributes, int dna_attributes_num
KeyBlock: KeyBlock *next, KeyBlock *prev, void *data, float pos, float curval, int type, \
    int relative, int flag, int totelem, char name[16], char vgroup[16]
Key: ID id, ListBase block, int type, float ctime
Object: ID id, void *data, ListBase defbase, int shapeflag, int shapenr
IDOverrideLibrary: ID *reference
Mesh: ID id, Key *key, MVert *mvert, MFace *mface, TFace *tface, int *poly_offset_indices, \
    CustomData vdata, CustomData edata, CustomData fdata, CustomData pdata, CustomData ldata, \
    AttributeStorage attribute_storage, char *default_uv_map_attribute, \
    int totvert, int totedge, int totface, int totpoly, int totloop, int flag, float smoothresh
";

pub(super) const MESH: i64 = 1000;
/// The address of the image that the quad shows.
pub(super) const IMAGE: i64 = 2000;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Era {
    Pointers,
    Quads,
    Polygons,
    Layers,
    Attributes,
}

pub(super) const ERAS: [Era; 5] = [
    Era::Pointers,
    Era::Quads,
    Era::Polygons,
    Era::Layers,
    Era::Attributes,
];

/// What a layer belongs to, in the order of `Attribute.domain`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum On {
    Vertices,
    Edges,
    Faces,
    Corners,
    Quads,
}

/// `CustomDataLayer.type` and `Attribute.data_type`.
pub(super) type Types = [i64; 2];
pub(super) const BOOL: Types = [50, 0];
pub(super) const SHORT_PAIR: Types = [22, 2];
const INT: Types = [11, 3];
const INT_PAIR: Types = [46, 4];
const FLOAT: Types = [10, 5];
const FLOAT2: Types = [49, 6];
pub(super) const FLOAT3: Types = [48, 7];
const BYTE_COLOR: Types = [17, 9];
pub(super) const FLOAT_COLOR: Types = [47, 10];

/// A smooth square, and a flat triangle in slot 1 that rises from its edge 2. That edge is sharp and
/// creased. Corner `n` is at `(n, 0.5)` in the second UV map, which renders, and the last is red.
pub(super) struct Tent {
    era: Era,
    pub(super) layout: Layout,
    pub(super) positions: Vec<f32>,
    pub(super) edges: Vec<[i64; 2]>,
    pub(super) corner_vertices: Vec<i64>,
    pub(super) corner_edges: Vec<i64>,
    pub(super) offsets: [i64; 3],
    pub(super) uvs: Vec<f32>,
    /// Written after the usual fields of the mesh, so that they win.
    pub(super) fields: Vec<Field<'static>>,
    pub(super) more: Vec<Array>,
}

/// A layer or an attribute.
#[derive(Clone)]
pub(super) struct Array {
    pub(super) on: On,
    pub(super) types: Types,
    pub(super) name: &'static str,
    pub(super) data: Data,
}

#[derive(Clone)]
pub(super) enum Data {
    /// Integers of so many bytes.
    Ints(usize, Vec<i64>),
    /// One such for every element.
    Single(usize, i64),
    Floats(Vec<f32>),
    /// Structs of that name, with some of their fields.
    Structs(&'static str, Vec<Vec<(&'static str, Data)>>),
}

impl Array {
    pub(super) const fn new(on: On, types: Types, name: &'static str, data: Data) -> Self {
        Self {
            on,
            types,
            name,
            data,
        }
    }

    pub(super) fn structs(on: On, layer_type: i64, data: Data) -> Self {
        Self::new(on, [layer_type, -1], "", data)
    }
}

pub(super) fn int(name: &'static str, value: i64) -> (&'static str, Data) {
    (name, Data::Single(0, value))
}

fn floats(name: &'static str, values: &[f32]) -> (&'static str, Data) {
    (name, Data::Floats(values.to_vec()))
}

impl Tent {
    pub(super) fn new(era: Era, layout: Layout) -> Self {
        let square = [0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 1.0, 0.0];
        Self {
            era,
            layout,
            positions: [&square[..], &[0.5, 1.0, 1.0]].concat(),
            edges: vec![[0, 1], [1, 2], [2, 3], [3, 0], [2, 4], [4, 3]],
            corner_vertices: vec![0, 1, 2, 3, 3, 2, 4],
            corner_edges: vec![0, 1, 2, 3, 2, 4, 5],
            offsets: [0, 4, 7],
            uvs: (0..7).flat_map(|corner| [corner as f32, 0.5]).collect(),
            fields: Vec::new(),
            more: Vec::new(),
        }
    }

    fn arrays(&self) -> Vec<Array> {
        let mut arrays = match self.era {
            Era::Pointers | Era::Quads => [self.old_outline(), self.quads()].concat(),
            Era::Polygons => [self.old_outline(), self.polygons()].concat(),
            Era::Layers | Era::Attributes => self.named(),
        };
        if self.era >= Era::Polygons {
            let colors = [[255; 4].repeat(6), vec![255, 0, 0, 255]].concat();
            arrays.push(Array::new(
                On::Corners,
                BYTE_COLOR,
                "Col",
                Data::Ints(1, colors),
            ));
        }
        arrays.retain(|usual| {
            !self
                .more
                .iter()
                .any(|own| !own.name.is_empty() && own.name == usual.name)
        });
        [arrays, self.more.clone()].concat()
    }

    fn old_outline(&self) -> Vec<Array> {
        let vertices = self.positions.chunks(3).map(|at| vec![floats("co", at)]);
        let mut edges = Vec::new();
        for &[from, to] in &self.edges {
            edges.push(vec![int("v1", from), int("v2", to)]);
        }
        edges[2].extend([int("flag", 512), int("crease", 255)]);
        vec![
            Array::structs(On::Vertices, 0, Data::Structs("MVert", vertices.collect())),
            Array::structs(On::Edges, 3, Data::Structs("MEdge", edges)),
        ]
    }

    fn quads(&self) -> Vec<Array> {
        let names = ["v1", "v2", "v3", "v4"];
        let mut faces = vec![vec![int("flag", 1)], vec![int("mat_nr", 1)]];
        for (corner, &vertex) in self.corner_vertices.iter().enumerate() {
            faces[corner / 4].push(int(names[corner % 4], vertex));
        }
        let mut maps = vec![vec![int("tpage", IMAGE)], Vec::new()];
        for (map, uvs) in maps.iter_mut().zip(self.uvs.chunks(8)) {
            map.push(floats("uv", uvs));
        }
        let faces = Array::structs(On::Quads, 4, Data::Structs("MFace", faces));
        let colors = [[255; 4].repeat(6), vec![0, 0, 0, 255, 0, 0, 0, 0]].concat();
        if self.era == Era::Pointers {
            for (map, colors) in maps.iter_mut().zip(colors.chunks(16)) {
                let (words, _) = colors.as_chunks::<4>();
                let word = |bytes: &[i64; 4]| self.float_of(bytes.map(|byte| byte as u8));
                map.push(("col", Data::Floats(words.iter().map(word).collect())));
            }
            return vec![
                faces,
                Array::structs(On::Quads, 5, Data::Structs("TFace", maps)),
            ];
        }
        vec![
            faces,
            Array::structs(On::Quads, 5, Data::Structs("MTFace", vec![Vec::new(); 2])),
            Array::structs(On::Quads, 5, Data::Structs("MTFace", maps)),
            Array::structs(On::Quads, 6, Data::Ints(1, colors)),
        ]
    }

    /// The float that is stored as `bytes`.
    fn float_of(&self, bytes: [u8; 4]) -> f32 {
        if self.layout.is_big_endian {
            f32::from_be_bytes(bytes)
        } else {
            f32::from_le_bytes(bytes)
        }
    }

    fn polygons(&self) -> Vec<Array> {
        let mut faces = vec![vec![int("flag", 1)], vec![int("mat_nr", 1)]];
        for (face, &[start, end]) in faces.iter_mut().zip(self.offsets.array_windows()) {
            face.extend([int("loopstart", start), int("totloop", end - start)]);
        }
        let corners = self.corner_vertices.iter().zip(&self.corner_edges);
        let corners = corners.map(|(&vertex, &edge)| vec![int("v", vertex), int("e", edge)]);
        let uvs = self.uvs.chunks(2).map(|uv| vec![floats("uv", uv)]);
        let images = vec![vec![int("tpage", IMAGE)], Vec::new()];
        let unused = |name, count| Data::Structs(name, vec![Vec::new(); count]);
        vec![
            Array::structs(On::Faces, 25, Data::Structs("MPoly", faces)),
            Array::structs(On::Corners, 26, Data::Structs("MLoop", corners.collect())),
            Array::new(On::Corners, [16, -1], "First", unused("MLoopUV", 7)),
            Array::new(
                On::Corners,
                [16, -1],
                "Second",
                Data::Structs("MLoopUV", uvs.collect()),
            ),
            Array::new(On::Faces, [15, -1], "First", unused("MTexPoly", 2)),
            Array::new(
                On::Faces,
                [15, -1],
                "Second",
                Data::Structs("MTexPoly", images),
            ),
        ]
    }

    fn named(&self) -> Vec<Array> {
        let words = |values: &[i64]| Data::Ints(4, values.to_vec());
        let creases = vec![0.0, 0.0, 1.0, 0.0, 0.0, 0.0];
        vec![
            Array::new(
                On::Vertices,
                FLOAT3,
                "position",
                Data::Floats(self.positions.clone()),
            ),
            Array::new(
                On::Edges,
                INT_PAIR,
                ".edge_verts",
                words(self.edges.as_flattened()),
            ),
            Array::new(
                On::Edges,
                BOOL,
                "sharp_edge",
                Data::Ints(1, vec![0, 0, 1, 0, 0, 0]),
            ),
            Array::new(On::Edges, FLOAT, "crease_edge", Data::Floats(creases)),
            Array::new(On::Faces, BOOL, "sharp_face", Data::Ints(1, vec![0, 1])),
            Array::new(On::Faces, INT, "material_index", words(&[-3, 1])),
            Array::new(
                On::Corners,
                INT,
                ".corner_vert",
                words(&self.corner_vertices),
            ),
            Array::new(On::Corners, INT, ".corner_edge", words(&self.corner_edges)),
            Array::new(On::Corners, FLOAT2, "First", Data::Floats(vec![0.0; 14])),
            Array::new(
                On::Corners,
                FLOAT2,
                "Second",
                Data::Floats(self.uvs.clone()),
            ),
        ]
    }

    pub(super) fn empty_file(layout: Layout) -> Builder {
        Builder::new(layout, STRUCTS)
    }

    /// A file that ends with the mesh.
    pub(super) fn file(&self) -> Builder {
        let mut file = Self::empty_file(self.layout);
        self.add_to(&mut file);
        file
    }

    pub(super) fn add_to(&self, file: &mut Builder) {
        let arrays = self.arrays();
        let mut fields = vec![("id.name", Text("METent")), ("totvert", Int(5))];
        if self.era <= Era::Quads {
            fields.push(("totface", Int(2)));
        } else {
            fields.extend([("totpoly", Int(2)), ("totloop", Int(7))]);
        }
        if self.era >= Era::Layers {
            fields.push(("poly_offset_indices", Int(OFFSETS)));
        }
        if self.era > Era::Pointers {
            fields.push(("totedge", Int(6)));
        }
        let writer = Writer {
            era: self.era,
            layout: self.layout,
            arrays: &arrays,
        };
        fields.extend(writer.mesh_fields());
        fields.extend(&self.fields);
        file.block("ME", "Mesh", MESH as u64, &fields);
        writer.write_data(file, self.offsets);
    }
}
