//! The structs of a built file: their sizes, their fields' places, and the block that lists them.

use super::layout::Layout;
use crate::fixture::Fixture;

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

/// Each basic type, with its size.
const PRIMITIVES: [(&str, usize); 9] = [
    ("char", 1),
    ("uchar", 1),
    ("short", 2),
    ("ushort", 2),
    ("int", 4),
    ("float", 4),
    ("double", 8),
    ("void", 0),
    ("uint64_t", 8),
];

/// Each of the SDNA's tables starts at a multiple of this.
const TABLE_ALIGNMENT: usize = 4;

#[derive(Clone, Debug)]
struct Field {
    type_name: String,
    /// The name as C declares it, such as `*next` or `loc[3]`.
    declarator: String,
}

impl Field {
    /// The name without stars, brackets and lengths.
    fn name(&self) -> &str {
        let name = self.declarator.trim_start_matches(['*', '(']);
        let end = name.find(['[', ')']).unwrap_or(name.len());
        &name[..end]
    }
}

#[derive(Clone, Debug)]
struct Struct {
    name: String,
    fields: Vec<Field>,
    size: usize,
}

/// Where a field lies in its struct.
pub(super) struct Place {
    pub(super) offset: usize,
    pub(super) size: usize,
}

/// The structs that a file declares.
#[derive(Clone, Debug)]
pub(super) struct Sdna {
    layout: Layout,
    structs: Vec<Struct>,
}

impl Sdna {
    /// The usual structs that `more_structs` does not replace, and then those of `more_structs`.
    pub(super) fn new(layout: Layout, more_structs: &str) -> Self {
        let mut sdna = Self {
            layout,
            structs: Vec::new(),
        };
        let more = declarations(more_structs);
        for (name, fields) in declarations(STRUCTS) {
            let is_replaced = more.iter().any(|(other, _)| *other == name);
            if !is_replaced {
                sdna.declare(name, fields);
            }
        }
        for (name, fields) in more {
            sdna.declare(name, fields);
        }
        sdna
    }

    /// Adds a struct, whose fields are written as `type field, type *pointer`.
    fn declare(&mut self, name: &str, field_list: &str) {
        let mut fields = Vec::new();
        let mut size = 0_usize;
        for text in field_list.split(", ") {
            let Some((type_name, declarator)) = text.split_once(' ') else {
                continue;
            };
            let field = Field {
                type_name: type_name.into(),
                declarator: declarator.into(),
            };
            // A test may declare an absurd size on purpose.
            size = size.saturating_add(self.field_size(&field));
            fields.push(field);
        }
        self.structs.push(Struct {
            name: name.into(),
            fields,
            size,
        });
    }

    fn find(&self, name: &str) -> Option<usize> {
        self.structs.iter().position(|known| known.name == name)
    }

    /// The number by which a block's header names a struct.
    pub(super) fn struct_number(&self, name: &str) -> usize {
        self.find(name).expect("a struct's name")
    }

    /// The size of a type, which is 0 for a struct that is not declared yet.
    pub(super) fn type_size(&self, name: &str) -> usize {
        for (primitive, size) in PRIMITIVES {
            if primitive == name {
                return size;
            }
        }
        match self.find(name) {
            Some(index) => self.structs[index].size,
            None => 0,
        }
    }

    fn field_size(&self, field: &Field) -> usize {
        let mut size = if field.declarator.contains('*') {
            self.layout.pointer_size
        } else {
            self.type_size(&field.type_name)
        };
        for dimension in field.declarator.split('[').skip(1) {
            let length = dimension.trim_end_matches(']').parse().unwrap();
            size = size.saturating_mul(length);
        }
        size
    }

    /// Where a field such as `r.xsch` lies in the struct `name`.
    pub(super) fn place(&self, name: &str, path: &str) -> Place {
        let (first, rest) = path.split_once('.').unwrap_or((path, ""));
        let mut offset = 0;
        for field in &self.structs[self.struct_number(name)].fields {
            let size = self.field_size(field);
            if field.name() != first {
                offset += size;
                continue;
            }
            if rest.is_empty() {
                return Place { offset, size };
            }
            let mut inner = self.place(&field.type_name, rest);
            inner.offset += offset;
            return inner;
        }
        panic!("{name} has no field {first}")
    }

    /// The data of the DNA1 block.
    pub(super) fn build(&self) -> Fixture {
        // The last table refers to the others by number, so it is worked out first.
        let mut names = Vec::new();
        let mut types = PRIMITIVES.map(|(name, _)| name).to_vec();
        let mut struct_table = Vec::new();
        for declared in &self.structs {
            struct_table.push(self.short(number_in(&mut types, &declared.name)));
            struct_table.push(self.short(declared.fields.len()));
            for field in &declared.fields {
                struct_table.push(self.short(number_in(&mut types, &field.type_name)));
                struct_table.push(self.short(number_in(&mut names, &field.declarator)));
            }
        }

        let mut dna = Fixture::of(b"SDNA");
        dna = start_table(dna, "NAME")
            .put(self.int(names.len()))
            .put(&names);
        dna = start_table(dna, "TYPE")
            .put(self.int(types.len()))
            .put(&types);
        dna = start_table(dna, "TLEN");
        for name in types {
            let length = self.type_size(name).min(u16::MAX.into());
            dna = dna
                .mark(format!("length of {name}"))
                .put(self.short(length));
        }
        start_table(dna, "STRC")
            .put(self.int(self.structs.len()))
            .mark("structs")
            .put(struct_table)
    }

    fn short(&self, value: usize) -> Vec<u8> {
        self.layout.number(value as u64, size_of::<u16>())
    }

    fn int(&self, value: usize) -> Vec<u8> {
        self.layout.number(value as u64, size_of::<u32>())
    }
}

/// The name and the list of fields of each line of `text`.
fn declarations(text: &str) -> Vec<(&str, &str)> {
    text.lines()
        .filter_map(|line| line.split_once(": "))
        .map(|(name, fields)| (name.trim(), fields))
        .collect()
}

/// The number of `name` in `table`, to which it is added if it is new.
fn number_in<'text>(table: &mut Vec<&'text str>, name: &'text str) -> usize {
    if let Some(index) = table.iter().position(|known| *known == name) {
        return index;
    }
    table.push(name);
    table.len() - 1
}

/// Adds the tag of a table, which is its label too.
fn start_table(dna: Fixture, tag: &str) -> Fixture {
    dna.aligned(TABLE_ALIGNMENT).mark(tag).put(tag.as_bytes())
}
