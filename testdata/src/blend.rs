//! `.blend` files with a small SDNA of their own, in layouts that today's Blender can't save.

use crate::Fixture;

/// The structs of every built file. Struct 0 is never decoded, as its number marks untyped blocks.
const STRUCTS: &str = "
Link: Link *next, Link *prev
ListBase: void *first, void *last
ID: void *next, void *prev, Library *lib, char name[24]
FileGlobal: char subvstr[4], short subversion, short minversion
RenderData: int sfra, int efra, short xsch, short ysch, short size, short pad
Base: Base *next, Base *prev, Object *object
Scene: ID id, Object *camera, ListBase base, RenderData r
Object: ID id, void *data, Object *parent, Material **mat, float loc[3], int totcol, float obmat[2][2], void (*draw)()
Material: ID id, float r, float g, double energy
MVert: float co[3], short no[3], char flag, char pad
Mesh: ID id, MVert *mvert, float *weights, int totvert, int totface
PackedFile: int size, int seek, void *data
ImageTile: ImageTile *next, ImageTile *prev, int tile_number, int pad
Image: ID id, char name[64], int source, int flag, PackedFile *packedfile, ListBase tiles
Library: ID id, char name[64], PackedFile *packedfile
TextLine: TextLine *next, TextLine *prev, char *line
Text: ID id, char *name, int flags, int pad, ListBase lines
ChannelDriver: char expression[64], int type, int pad
";

#[rustfmt::skip]
const PRIMITIVES: [(&str, usize); 9] = [
    ("char", 1), ("uchar", 1), ("short", 2), ("ushort", 2), ("int", 4), ("float", 4), ("double", 8), ("void", 0), ("uint64_t", 8),
];

/// How numbers, pointers and headers are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// Whether the most significant byte comes first.
    pub is_big_endian: bool,
    /// 4 or 8.
    pub pointer_size: usize,
    /// Whether it has the headers of Blender 5.
    pub is_large: bool,
    /// Major times 100, plus minor.
    pub version: u32,
}

#[expect(missing_docs, reason = "named after their byte order and pointer size")]
impl Layout {
    pub const LITTLE_32: Self = Self {
        is_big_endian: false,
        pointer_size: 4,
        is_large: false,
        version: 254,
    };
    pub const LITTLE_64: Self = Self {
        pointer_size: 8,
        version: 304,
        ..Self::LITTLE_32
    };
    pub const BIG_32: Self = Self {
        is_big_endian: true,
        version: 249,
        ..Self::LITTLE_32
    };
    pub const BIG_64: Self = Self {
        is_big_endian: true,
        version: 260,
        ..Self::LITTLE_64
    };
    pub const LARGE: Self = Self {
        is_large: true,
        version: 500,
        ..Self::LITTLE_64
    };
    pub const ALL: [Self; 5] = [
        Self::LITTLE_32,
        Self::LITTLE_64,
        Self::BIG_32,
        Self::BIG_64,
        Self::LARGE,
    ];

    fn number(self, value: u64, size: usize) -> Vec<u8> {
        if self.is_big_endian {
            value.to_be_bytes()[8 - size..].to_vec()
        } else {
            value.to_le_bytes()[..size].to_vec()
        }
    }
}

/// The value of a field.
#[derive(Clone, Copy, Debug)]
pub enum Value<'text> {
    /// An integer or an address, of the field's size.
    Int(i64),
    /// 32-bit floats.
    Floats(&'text [f32]),
    /// The start of an array of `char`.
    Text(&'text str),
}

use Value::{Floats, Int, Text};

/// A struct's name, and the type and the declarator of each field.
type Declaration = (String, Vec<(String, String)>);

/// Writes blocks one after the other.
#[derive(Clone, Debug)]
pub struct Builder {
    layout: Layout,
    structs: Vec<Declaration>,
    sizes: Vec<usize>,
    file: Fixture,
}

impl Builder {
    /// A file header. `more_structs` has a line for each, as `Name: type field, type *pointer`.
    /// One with the name of a usual struct replaces it.
    pub fn new(layout: Layout, more_structs: &str) -> Self {
        let marks = [
            if layout.pointer_size == 4 { '_' } else { '-' },
            if layout.is_big_endian { 'V' } else { 'v' },
        ];
        let header = match layout.is_large {
            true => format!("BLENDER17-01v{:04}", layout.version),
            false => format!("BLENDER{}{}{}", marks[0], marks[1], layout.version),
        };
        let mut builder = Self {
            layout,
            structs: Vec::new(),
            sizes: Vec::new(),
            file: Fixture::of(header.as_bytes()),
        };
        let more: Vec<_> = more_structs
            .lines()
            .filter_map(|line| line.split_once(": "))
            .collect();
        let usual = STRUCTS.lines().filter_map(|line| line.split_once(": "));
        let kept = usual.filter(|(name, _)| more.iter().all(|(own, _)| own.trim() != *name));
        for (name, fields) in kept.chain(more.iter().copied()) {
            let fields: Vec<(String, String)> = fields
                .split(", ")
                .filter_map(|field| field.split_once(' '))
                .map(|(kind, name)| (kind.into(), name.into()))
                .collect();
            let size = fields.iter().fold(0_usize, |sum, (kind, declarator)| {
                sum.saturating_add(builder.field_size(kind, declarator))
            });
            builder.structs.push((name.trim().into(), fields));
            builder.sizes.push(size);
        }
        builder
    }

    fn index(&self, name: &str) -> Option<usize> {
        self.structs.iter().position(|(known, _)| known == name)
    }

    /// A struct that is not declared yet has no size.
    fn type_size(&self, name: &str) -> usize {
        let primitive = PRIMITIVES
            .iter()
            .find(|(known, _)| *known == name)
            .map(|(_, size)| *size);
        primitive
            .or(self.index(name).map(|index| self.sizes[index]))
            .unwrap_or(0)
    }

    fn field_size(&self, kind: &str, declarator: &str) -> usize {
        let one = if declarator.contains('*') {
            self.layout.pointer_size
        } else {
            self.type_size(kind)
        };
        declarator.split('[').skip(1).fold(one, |size, length| {
            size.saturating_mul(length.trim_end_matches(']').parse().unwrap())
        })
    }

    /// The offset and the size of a field such as `r.xsch`.
    fn place(&self, name: &str, path: &str) -> (usize, usize) {
        let (first, rest) = path.split_once('.').unwrap_or((path, ""));
        let mut offset = 0;
        for (kind, declarator) in &self.structs[self.index(name).expect("a struct's name")].1 {
            if declarator
                .trim_start_matches(['*', '('])
                .split(['[', ')'])
                .next()
                == Some(first)
            {
                let (inner, size) = if rest.is_empty() {
                    (0, self.field_size(kind, declarator))
                } else {
                    self.place(kind, rest)
                };
                return (offset + inner, size);
            }
            offset += self.field_size(kind, declarator);
        }
        panic!("{name} has no field {first}")
    }

    /// The header's fields are labelled `ADDRESS/len`, `/old`, `/sdna` and `/count`.
    fn push(
        &mut self,
        code: &str,
        address: u64,
        sdna: usize,
        count: usize,
        data: Fixture,
    ) -> &mut Self {
        let layout = self.layout;
        let code = if code.len() == 2 && layout.is_big_endian {
            format!("\0\0{code}")
        } else {
            format!("{code:\0<4}")
        };
        let (wide, length) = (if layout.is_large { 8 } else { 4 }, data.bytes.len());
        let mut fields = [
            ("len", length as u64, wide),
            ("old", address, layout.pointer_size),
            ("sdna", sdna as u64, 4),
            ("count", count as u64, wide),
        ];
        if layout.is_large {
            fields.swap(0, 2);
        }
        let header = fields.map(|(name, value, size)| {
            Fixture::default()
                .mark(format!("{address}/{name}"))
                .put(layout.number(value, size))
        });
        self.file = std::mem::take(&mut self.file)
            .put(code.as_bytes())
            .then(header)
            .then([data]);
        self
    }

    /// A block of several structs. Each field that is set is labelled `ADDRESS.PATH`.
    pub fn array(
        &mut self,
        code: &str,
        name: &str,
        address: u64,
        items: &[&[(&str, Value<'_>)]],
    ) -> &mut Self {
        let (size, mut data) = (self.type_size(name), Fixture::default());
        data.bytes.resize(size * items.len(), 0);
        for (index, (path, value)) in items
            .iter()
            .enumerate()
            .flat_map(|(index, fields)| fields.iter().map(move |field| (index, field)))
        {
            let (offset, length) = self.place(name, path);
            let bytes = match value {
                Int(number) => self.layout.number(*number as u64, length),
                Floats(floats) => self.floats(floats),
                Text(text) => text.as_bytes().to_vec(),
            };
            data.bytes[index * size + offset..][..length][..bytes.len()].copy_from_slice(&bytes);
            data = data.mark_at(format!("{address}.{path}"), index * size + offset);
        }
        self.push(
            code,
            address,
            self.index(name).expect("a struct's name"),
            items.len(),
            data,
        )
    }

    /// A block of one struct.
    pub fn block(
        &mut self,
        code: &str,
        name: &str,
        address: u64,
        fields: &[(&str, Value<'_>)],
    ) -> &mut Self {
        self.array(code, name, address, &[fields])
    }

    /// An untyped block.
    pub fn raw(&mut self, code: &str, address: u64, bytes: &[u8]) -> &mut Self {
        self.push(code, address, 0, 1, Fixture::of(bytes))
    }

    /// Floats in the file's byte order.
    pub fn floats(&self, floats: &[f32]) -> Vec<u8> {
        floats
            .iter()
            .flat_map(|float| self.layout.number(float.to_bits().into(), 4))
            .collect()
    }

    /// A text with its lines, at the addresses from `address` on.
    pub fn text(&mut self, address: i64, name: &str, flags: i64, lines: &[&str]) -> &mut Self {
        let (name, line_at) = (format!("TX{name}"), |index: usize| {
            if index < lines.len() {
                address + 1 + 2 * index as i64
            } else {
                0
            }
        });
        self.block(
            "TX",
            "Text",
            address as u64,
            &[
                ("id.name", Text(&name)),
                ("flags", Int(flags)),
                ("lines.first", Int(line_at(0))),
            ],
        );
        for (index, line) in lines.iter().enumerate() {
            self.block(
                "DATA",
                "TextLine",
                line_at(index) as u64,
                &[
                    ("next", Int(line_at(index + 1))),
                    ("line", Int(line_at(index) + 1)),
                ],
            );
            self.raw(
                "DATA",
                line_at(index) as u64 + 1,
                format!("{line}\0").as_bytes(),
            );
        }
        self
    }

    /// An image whose pixels are in an external file.
    pub fn image(&mut self, address: u64, path: &str, source: i64) -> &mut Self {
        self.block(
            "IM",
            "Image",
            address,
            &[
                ("id.name", Text(&format!("IM{address}"))),
                ("name", Text(path)),
                ("source", Int(source)),
            ],
        )
    }

    /// A library, and a placeholder for each ID that is linked from it.
    pub fn library(&mut self, address: u64, path: &str, linked: &[&str]) -> &mut Self {
        self.block(
            "LI",
            "Library",
            address,
            &[
                ("id.name", Text(&format!("LI{address}"))),
                ("name", Text(path)),
            ],
        );
        for (name, own) in linked.iter().zip(address + 1..) {
            self.block(
                "ID",
                "ID",
                own,
                &[("name", Text(name)), ("lib", Int(address as i64))],
            );
        }
        self
    }

    /// The data of the DNA1 block. Each struct's length is labelled `length of NAME`.
    pub fn sdna(&self) -> Fixture {
        fn number_of<'text>(known: &mut Vec<&'text str>, name: &'text str) -> usize {
            known
                .iter()
                .position(|own| *own == name)
                .unwrap_or_else(|| {
                    known.push(name);
                    known.len() - 1
                })
        }
        let (mut names, mut types, mut numbers) = (
            Vec::new(),
            PRIMITIVES.map(|(name, _)| name).to_vec(),
            Vec::new(),
        );
        for (name, fields) in &self.structs {
            numbers.extend([number_of(&mut types, name), fields.len()]);
            numbers.extend(fields.iter().flat_map(|(kind, declarator)| {
                [
                    number_of(&mut types, kind),
                    number_of(&mut names, declarator),
                ]
            }));
        }
        let number = |value: usize, size| self.layout.number(value as u64, size);
        let section = |mut dna: Fixture, tag: &str| {
            dna.bytes.resize(dna.bytes.len().next_multiple_of(4), 0);
            dna.mark(tag).put(tag.as_bytes())
        };
        let dna = section(Fixture::of(b"SDNA"), "NAME")
            .put(number(names.len(), 4))
            .put(&names);
        let dna = section(dna, "TYPE").put(number(types.len(), 4)).put(&types);
        let lengths = types.iter().map(|name| {
            Fixture::default()
                .mark(format!("length of {name}"))
                .put(number(self.type_size(name).min(0xFFFF), 2))
        });
        let dna =
            section(section(dna, "TLEN").then(lengths), "STRC").put(number(self.structs.len(), 4));
        dna.mark("structs").put(
            numbers
                .into_iter()
                .map(|value| number(value, 2))
                .collect::<Vec<_>>(),
        )
    }

    /// The file, with DNA1 and ENDB after its blocks.
    pub fn finish(&self) -> Fixture {
        let mut whole = self.clone();
        whole
            .push("DNA1", 9, 0, 1, self.sdna())
            .push("ENDB", 0, 0, 0, Fixture::default());
        whole.file
    }
}

/// A scene of 800 by 600 with a triangle and its parent, a packed image, a text and a thumbnail of 1 by 2.
pub fn scene(layout: Layout) -> Builder {
    let mut file = Builder::new(layout, "");
    let rend = [
        layout.number(1, 4),
        layout.number(250, 4),
        crate::fixture::padded("Scene", 24),
    ]
    .concat();
    let thumbnail = [
        layout.number(1, 4),
        layout.number(2, 4),
        vec![255, 0, 0, 255, 0, 0, 255, 255],
    ]
    .concat();
    file.raw("REND", 1, &rend).raw("TEST", 2, &thumbnail);
    file.block(
        "GLOB",
        "FileGlobal",
        3,
        &[
            ("subvstr", Text("   1")),
            ("subversion", Int(1)),
            ("minversion", Int(layout.version.into())),
        ],
    );
    let render = [
        ("r.xsch", Int(800)),
        ("r.ysch", Int(600)),
        ("r.size", Int(100)),
        ("r.sfra", Int(1)),
        ("r.efra", Int(250)),
    ];
    file.block(
        "SC",
        "Scene",
        100,
        &[
            &render[..],
            &[
                ("id.name", Text("SCScene")),
                ("base.first", Int(10)),
                ("base.last", Int(11)),
            ],
        ]
        .concat(),
    );
    file.block(
        "DATA",
        "Base",
        10,
        &[("next", Int(11)), ("object", Int(200))],
    );
    file.block(
        "DATA",
        "Base",
        11,
        &[("next", Int(0)), ("prev", Int(10)), ("object", Int(201))],
    );
    let links = [
        ("data", Int(300)),
        ("parent", Int(201)),
        ("mat", Int(10)),
        ("totcol", Int(1)),
    ];
    file.block(
        "OB",
        "Object",
        200,
        &[
            &links[..],
            &[
                ("id.name", Text("OBSail")),
                ("loc", Floats(&[1.0, 2.0, 3.0])),
            ],
        ]
        .concat(),
    );
    // The addresses of DATA blocks repeat from ID to ID, as they do in real files.
    file.raw("DATA", 10, &layout.number(400, layout.pointer_size));
    file.block(
        "OB",
        "Object",
        201,
        &[("id.name", Text("OBMast")), ("parent", Int(0))],
    );
    file.block(
        "ME",
        "Mesh",
        300,
        &[
            ("id.name", Text("MECloth")),
            ("mvert", Int(10)),
            ("weights", Int(11)),
            ("totvert", Int(3)),
            ("totface", Int(1)),
        ],
    );
    let corners = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 0.0, 5.0]];
    file.array(
        "DATA",
        "MVert",
        10,
        &[
            &[("co", Floats(&corners[0]))],
            &[("co", Floats(&corners[1]))],
            &[("co", Floats(&corners[2]))],
        ],
    );
    file.raw("DATA", 11, &file.floats(&[0.25, 0.5, 1.0]));
    file.block(
        "MA",
        "Material",
        400,
        &[("id.name", Text("MACanvas")), ("r", Floats(&[0.75]))],
    );
    file.block(
        "IM",
        "Image",
        500,
        &[
            ("id.name", Text("IMflag")),
            ("name", Text("//flag.png")),
            ("source", Int(1)),
            ("packedfile", Int(10)),
        ],
    );
    file.block(
        "DATA",
        "PackedFile",
        10,
        &[("size", Int(6)), ("data", Int(12))],
    )
    .raw("DATA", 12, b"pixels\0\0");
    file.text(600, "notes.py", 0, &["import bpy", "print(1)"]);
    file
}

/// A sound file that grows with `count`.
pub fn sized(count: usize) -> Vec<u8> {
    let mut file = scene(Layout::LARGE);
    for index in 0..count as u64 {
        file.block(
            "ME",
            "Mesh",
            1000 + index,
            &[
                ("id.name", Text(&format!("ME{index}"))),
                ("weights", Int(10)),
                ("totvert", Int(64)),
            ],
        );
        file.raw("DATA", 10, &file.floats(&[index as f32; 64]));
    }
    file.finish().bytes
}
