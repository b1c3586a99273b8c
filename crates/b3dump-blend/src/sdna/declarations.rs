//! The SDNA as a C header.

use std::fmt::Write;

use foldhash::{HashMap, HashSet};

use super::{Field, Kind, Sdna, Struct, Type};

/// Words that C, or a compiler's default macros, keep for themselves.
const RESERVED: &str = "alignas alignof asm auto bool break case char const constexpr continue default do \
    double else enum extern false float for goto i386 if inline int linux long nullptr register restrict \
    return short signed sizeof static static_assert struct switch thread_local true typedef typeof union \
    unix unsigned void volatile while";

/// Hands out C identifiers, each once. Names come from the file, so nothing else of them gets through.
#[derive(Default)]
struct Identifiers(HashSet<String>);

impl Identifiers {
    fn claim(&mut self, wanted: &str) -> String {
        let mut name: String = wanted
            .chars()
            .map(|letter| {
                if letter.is_ascii_alphanumeric() {
                    letter
                } else {
                    '_'
                }
            })
            .collect();
        if !name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_') {
            name.insert(0, '_');
        }
        if RESERVED.split(' ').any(|word| word == name) {
            name.push('_');
        }
        while !self.0.insert(name.clone()) {
            name = format!("{name}_{}", self.0.len());
        }
        name
    }
}

#[derive(Default)]
struct Tags<'sdna> {
    identifiers: Identifiers,
    by_type: HashMap<&'sdna str, String>,
}

impl<'sdna> Tags<'sdna> {
    fn of(&mut self, ty: &'sdna Type) -> &str {
        self.by_type
            .entry(&ty.name)
            .or_insert_with(|| self.identifiers.claim(&ty.name))
    }

    fn declaration(&mut self, field: &'sdna Field, name: &str) -> String {
        let mut dimensions: String = field
            .dimensions()
            .iter()
            .map(|length| format!("[{length}]"))
            .collect();
        let base = match (field.ty.kind, field.ty.size) {
            (Kind::Char, _) => "char".into(),
            (Kind::Float, 4) => "float".into(),
            (Kind::Float, _) => "double".into(),
            (Kind::Signed, 2) => "short".into(),
            // The SDNA's `long` is 4 bytes everywhere.
            (Kind::Signed, 4) => "int".into(),
            (Kind::Signed, size) => format!("int{}_t", size * 8),
            (Kind::Unsigned, size) => format!("uint{}_t", size * 8),
            (Kind::Opaque, _) if field.is_pointer() && field.type_name() == "void" => "void".into(),
            (Kind::Opaque, size) if !field.is_pointer() => {
                dimensions = format!("{dimensions}[{size}]");
                "unsigned char".into()
            }
            (Kind::Struct(_) | Kind::Opaque, _) => format!("struct {}", self.of(&field.ty)),
        };
        let stars = "*".repeat(field.declarator.pointer_depth);
        if field.declarator.is_function && field.is_pointer() {
            format!("{base} ({stars}{name}{dimensions})(void)")
        } else {
            format!("{base} {stars}{name}{dimensions}")
        }
    }
}

pub(super) fn header(sdna: &Sdna, only: Option<&Struct>) -> String {
    let mut wanted: HashSet<usize> = only.map_or_else(
        || (0..sdna.structs.len()).collect(),
        |only| [only.index].into_iter().collect(),
    );
    let inner_first = || {
        sdna.inner_first
            .iter()
            .filter_map(|index| sdna.structs.get(*index))
    };
    for outer in inner_first().rev() {
        if wanted.contains(&outer.index) {
            wanted.extend(
                outer
                    .fields()
                    .iter()
                    .filter_map(|field| sdna.inner(field))
                    .map(Struct::index),
            );
        }
    }

    let (mut tags, mut defined) = (Tags::default(), HashSet::default());
    let (mut definitions, mut assertions) = (String::new(), String::new());
    for layout in inner_first().filter(|layout| wanted.contains(&layout.index) && layout.size() > 0)
    {
        let tag = tags.of(&layout.ty).to_owned();
        if !defined.insert(tag.clone()) {
            continue;
        }
        let (mut names, mut end) = (Identifiers::default(), 0);
        _ = writeln!(definitions, "\nstruct {tag} {{");
        for field in layout.fields().iter().filter(|field| field.size > 0) {
            let declaration = tags.declaration(field, &names.claim(field.name()));
            _ = writeln!(
                definitions,
                "    {:<48} /* {} */",
                declaration + ";",
                field.offset
            );
            end = field.offset + field.size;
        }
        if end < layout.size() {
            _ = writeln!(
                definitions,
                "    unsigned char {}[{}];",
                names.claim("_unused"),
                layout.size() - end
            );
        }
        definitions.push_str("};\n");
        _ = writeln!(
            assertions,
            "_Static_assert(sizeof(struct {tag}) == {}, \"{tag}\");",
            layout.size()
        );
    }

    let bits = sdna.tables.pointer_size * 8;
    format!(
        "/* The structs of a .blend file with {bits}-bit pointers. Comments give offsets. */\n\
         #include <stdint.h>\n\n#pragma pack(push, 1)\n{definitions}\n#pragma pack(pop)\n\n\
         #if UINTPTR_MAX == UINT{bits}_MAX\n{assertions}#endif\n"
    )
}
