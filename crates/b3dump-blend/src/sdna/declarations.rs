//! The SDNA as a C header.

use std::fmt::Write;

use foldhash::{HashMap, HashSet};

use super::catalog::Sdna;
use super::name::bracketed;
use super::structs::{Field, Struct};
use super::types::{Kind, Type};

/// The keywords of C, up to C23 and with GNU's. Those with a leading `_` need no list.
const KEYWORDS: &str = "alignas alignof asm auto bool break case char const constexpr continue \
    default do double else enum extern false float for goto if inline int long nullptr register \
    restrict return short signed sizeof static static_assert struct switch thread_local true \
    typedef typeof typeof_unqual union unsigned void volatile while";
/// The macros without a leading `_` that gcc and clang, or their headers, have on some system.
const PLAIN_MACROS: &str = "AVR MIPSEB MIPSEL MSP430 NULL PPC WIN32 WIN64 WINNT i386 linux \
    mc68000 mips powerpc sparc sun unix";
/// How the names end that C keeps for the macros of `<stdint.h>`, such as `SIZE_MAX`.
const MACRO_ENDINGS: [&str; 4] = ["_MAX", "_MIN", "_WIDTH", "_C"];

/// How wide a field's declaration is padded, so that the comments after them line up.
const DECLARATION_WIDTH: usize = 48;

impl Sdna {
    /// A C header that declares `only` and the structs within it, or every struct, and asserts
    /// their sizes.
    pub fn c_declarations(&self, only: Option<&Struct>) -> String {
        let wanted = match only {
            Some(only) => with_inner_structs(self, only),
            None => (0..self.structs().len()).collect(),
        };
        let mut writer = Writer::default();
        // C needs a struct before any that holds it, and has no empty ones.
        for layout in self.inner_first() {
            if wanted.contains(&layout.index()) && layout.size() > 0 {
                writer.define(layout);
            }
        }

        let bits = self.tables.pointer_size * 8;
        let definitions = writer.definitions;
        let assertions = writer.assertions;
        format!(
            "/* The structs of a .blend file with {bits}-bit pointers. Comments give offsets. */\n\
             #include <stdint.h>\n\n#pragma pack(push, 1)\n{definitions}\n#pragma pack(pop)\n\n\
             #if UINTPTR_MAX == UINT{bits}_MAX\n{assertions}#endif\n"
        )
    }
}

/// The indices of `outermost` and of every struct within it.
fn with_inner_structs(sdna: &Sdna, outermost: &Struct) -> HashSet<usize> {
    let mut wanted = HashSet::default();
    wanted.insert(outermost.index());
    // Outer structs come first in this order, so one pass reaches every level.
    for outer in sdna.inner_first().rev() {
        if wanted.contains(&outer.index()) {
            let inners = outer.fields().iter().filter_map(|field| sdna.inner(field));
            wanted.extend(inners.map(Struct::index));
        }
    }
    wanted
}

/// Hands out C identifiers, each once. Names come from the file, so nothing else of them gets
/// through.
#[derive(Default)]
struct Identifiers {
    taken: HashSet<String>,
}

impl Identifiers {
    fn claim(&mut self, wanted: &str) -> String {
        let mut name = wanted.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
        if name.is_empty() || name.starts_with(|first: char| first.is_ascii_digit()) {
            name.insert(0, '_');
        }
        if is_kept_for_compilers(&name) {
            // One more `_` at its end might make it another such name.
            name.insert(0, 'x');
        } else if is_keyword_or_macro(&name) {
            name.push('_');
        }
        while !self.taken.insert(name.clone()) {
            name = format!("{name}_{}", self.taken.len());
        }
        name
    }
}

/// C leaves every name such as `_Bool` or `__GNUC__` to the compiler and its library.
fn is_kept_for_compilers(name: &str) -> bool {
    matches!(name.as_bytes(), [b'_', b'_' | b'A'..=b'Z', ..])
}

fn is_keyword_or_macro(name: &str) -> bool {
    let is_listed = |list: &str| list.split(' ').any(|word| word == name);
    let is_in_capitals = !name.contains(|letter: char| letter.is_ascii_lowercase());
    let ends_like_macro = MACRO_ENDINGS.iter().any(|ending| name.ends_with(ending));
    is_listed(KEYWORDS) || is_listed(PLAIN_MACROS) || (is_in_capitals && ends_like_macro)
}

#[derive(Default)]
struct Writer<'sdna> {
    tags: Identifiers,
    tag_of_type: HashMap<&'sdna str, String>,
    /// The tags that have a definition.
    defined: HashSet<String>,
    definitions: String,
    assertions: String,
}

impl<'sdna> Writer<'sdna> {
    /// What follows `struct` for that type.
    fn tag(&mut self, ty: &'sdna Type) -> &str {
        let entry = self.tag_of_type.entry(&ty.name);
        entry.or_insert_with(|| self.tags.claim(&ty.name))
    }

    fn define(&mut self, layout: &'sdna Struct) {
        let tag = self.tag(&layout.ty).to_owned();
        // A damaged SDNA may have two structs of one name.
        if !self.defined.insert(tag.clone()) {
            return;
        }
        let size = layout.size();
        let mut names = Identifiers::default();
        let mut end = 0;
        _ = writeln!(self.definitions, "\nstruct {tag} {{");
        for field in layout.fields().iter().filter(|field| field.size() > 0) {
            let line = self.declaration(field, &names.claim(field.name())) + ";";
            let offset = field.offset();
            _ = writeln!(
                self.definitions,
                "    {line:<DECLARATION_WIDTH$} /* {offset} */"
            );
            end = offset + field.size();
        }
        // Fields may stop short of the size, as where 2.48's split field has been merged.
        if end < size {
            let name = names.claim("_unused");
            let length = size - end;
            _ = writeln!(self.definitions, "    unsigned char {name}[{length}];");
        }
        self.definitions.push_str("};\n");
        _ = writeln!(
            self.assertions,
            "_Static_assert(sizeof(struct {tag}) == {size}, \"{tag}\");"
        );
    }

    fn declaration(&mut self, field: &'sdna Field, name: &str) -> String {
        let mut dimensions = bracketed(field.dimensions());
        let size = field.ty.size;
        let base = match field.ty.kind {
            Kind::Char => "char".into(),
            Kind::Float if size == size_of::<f32>() => "float".into(),
            Kind::Float => "double".into(),
            Kind::Signed if size == size_of::<i16>() => "short".into(),
            // The SDNA's `long` is 4 bytes everywhere.
            Kind::Signed if size == size_of::<i32>() => "int".into(),
            Kind::Signed => format!("int{}_t", size * 8),
            Kind::Unsigned => format!("uint{}_t", size * 8),
            // Of an unknown type that is held in place, only the size is known.
            Kind::Opaque if !field.is_pointer() => {
                dimensions = format!("{dimensions}[{size}]");
                "unsigned char".into()
            }
            Kind::Opaque if field.type_name() == "void" => "void".into(),
            Kind::Struct(_) | Kind::Opaque => format!("struct {}", self.tag(&field.ty)),
        };
        let stars = "*".repeat(field.declarator.pointer_depth);
        if field.declarator.is_function && field.is_pointer() {
            format!("{base} ({stars}{name}{dimensions})(void)")
        } else {
            format!("{base} {stars}{name}{dimensions}")
        }
    }
}
