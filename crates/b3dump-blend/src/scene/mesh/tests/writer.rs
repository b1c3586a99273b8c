//! Writing a mesh's arrays behind pointers, as layers or as attributes.

use b3dump_testdata::blend::Value::{Floats, Int, Text};
use b3dump_testdata::blend::{Builder, Field, Layout};

use super::tent::{Array, Data, Era, On};

// Addresses. Those of an array's blocks are its index past the first of their kind.
pub(super) const OFFSETS: i64 = 10;
const ATTRIBUTES: i64 = 11;
const UV_MAP_NAME: i64 = 12;
const FIRST_HOLDER: i64 = 20;
const FIRST_DATA: i64 = 100;
const FIRST_NAME: i64 = 200;
const FIRST_STORAGE: i64 = 300;

const HOLDERS: [(On, &str, &str); 5] = [
    (On::Vertices, "vdata.layers", "vdata.totlayer"),
    (On::Edges, "edata.layers", "edata.totlayer"),
    (On::Faces, "pdata.layers", "pdata.totlayer"),
    (On::Corners, "ldata.layers", "ldata.totlayer"),
    (On::Quads, "fdata.layers", "fdata.totlayer"),
];

pub(super) struct Writer<'test> {
    pub(super) era: Era,
    pub(super) layout: Layout,
    pub(super) arrays: &'test [Array],
}

impl Writer<'_> {
    /// The fields of the mesh that lead to the arrays.
    pub(super) fn mesh_fields(&self) -> Vec<Field<'static>> {
        let mut fields = Vec::new();
        match self.era {
            // The second array holds edges, which were not saved then.
            Era::Pointers => fields.extend([
                ("mvert", Int(FIRST_DATA)),
                ("mface", Int(FIRST_DATA + 2)),
                ("tface", Int(FIRST_DATA + 3)),
            ]),
            Era::Attributes => fields.extend([
                ("attribute_storage.dna_attributes", Int(ATTRIBUTES)),
                (
                    "attribute_storage.dna_attributes_num",
                    Int(self.arrays.len() as i64),
                ),
                ("default_uv_map_attribute", Int(UV_MAP_NAME)),
            ]),
            _ => {
                for (on, layers, count) in HOLDERS {
                    fields.push((layers, Int(FIRST_HOLDER + on as i64)));
                    fields.push((count, Int(self.layers(on).len() as i64)));
                }
            }
        }
        fields
    }

    pub(super) fn write_data(&self, file: &mut Builder, offsets: [i64; 3]) {
        self.write(file, OFFSETS, &Data::Ints(4, offsets.to_vec()));
        for (address, array) in (FIRST_DATA..).zip(self.arrays) {
            self.write(file, address, &array.data);
        }
        if self.era == Era::Attributes {
            self.write_attributes(file);
        } else {
            for (on, ..) in HOLDERS {
                structs(
                    file,
                    "CustomDataLayer",
                    FIRST_HOLDER + on as i64,
                    &self.layers(on),
                );
            }
        }
    }

    fn layers(&self, on: On) -> Vec<Vec<Field<'static>>> {
        let mut layers = Vec::new();
        for (address, array) in (FIRST_DATA..).zip(self.arrays) {
            if array.on == on {
                layers.push(vec![
                    ("type", Int(array.types[0])),
                    ("name", Text(array.name)),
                    ("data", Int(address)),
                    ("active_rnd", Int(1)),
                ]);
            }
        }
        layers
    }

    fn write_attributes(&self, file: &mut Builder) {
        file.raw("DATA", UV_MAP_NAME as u64, b"Second\0");
        let mut attributes = Vec::new();
        for (index, array) in (0..).zip(self.arrays) {
            let is_single = matches!(array.data, Data::Single(..));
            let storage = if is_single {
                "AttributeSingle"
            } else {
                "AttributeArray"
            };
            let data = vec![("data", Int(FIRST_DATA + index))];
            structs(file, storage, FIRST_STORAGE + index, &[data]);
            let name = format!("{}\0", array.name);
            file.raw("DATA", (FIRST_NAME + index) as u64, name.as_bytes());
            attributes.push(vec![
                ("name", Int(FIRST_NAME + index)),
                ("data_type", Int(array.types[1])),
                ("domain", Int(array.on as i64)),
                ("storage_type", Int(is_single.into())),
                ("data", Int(FIRST_STORAGE + index)),
            ]);
        }
        structs(file, "Attribute", ATTRIBUTES, &attributes);
    }

    fn write(&self, file: &mut Builder, address: i64, data: &Data) {
        let bytes = match data {
            Data::Ints(size, values) => self.numbers(*size, values),
            Data::Single(size, value) => self.numbers(*size, &[*value]),
            Data::Floats(values) => file.floats(values),
            Data::Structs(name, items) => {
                let items: Vec<Vec<_>> = items
                    .iter()
                    .map(|item| item.iter().map(field).collect())
                    .collect();
                return structs(file, name, address, &items);
            }
        };
        file.raw("DATA", address as u64, &bytes);
    }

    fn numbers(&self, size: usize, values: &[i64]) -> Vec<u8> {
        let mut bytes = Vec::new();
        for value in values {
            let mut number = value.to_le_bytes()[..size].to_vec();
            if self.layout.is_big_endian {
                number.reverse();
            }
            bytes.extend(number);
        }
        bytes
    }
}

fn field<'data>((name, data): &'data (&'static str, Data)) -> Field<'data> {
    match data {
        Data::Single(_, value) => (name, Int(*value)),
        Data::Floats(values) => (name, Floats(values)),
        _ => panic!("{name} is no field of a struct"),
    }
}

pub(super) fn structs(file: &mut Builder, name: &str, address: i64, items: &[Vec<Field<'_>>]) {
    let items: Vec<_> = items.iter().map(Vec::as_slice).collect();
    file.array("DATA", name, address as u64, &items);
}
