//! One struct in a file, read through the SDNA.

use std::borrow::Cow;

use b3dump_core::{Limits, Span, Value};

use super::addresses::NULL;
use super::names::without_code;
use super::open::OpenFile;
use super::outline::Entry;
use super::scope::{Located, Scope};
use crate::sdna::{Field, Kind, Sdna, Struct};

/// A view of one struct.
///
/// Its methods take a path of field names such as `r.xsch`, which may lead through pointers. They
/// give nothing if this Blender has no such field, so test for a field and not for a version.
#[derive(Clone, Copy, Debug)]
pub struct Instance<'file> {
    pub(crate) scope: Scope<'file>,
    layout: &'file Struct,
    offset: usize,
}

/// A field of an instance.
#[derive(Clone, Copy)]
pub(crate) struct Member<'file> {
    pub(crate) scope: Scope<'file>,
    pub(crate) field: &'file Field,
    pub(crate) span: Span,
}

/// Structs of one layout that lie side by side.
struct Instances<'file> {
    /// The next one, if `left` is not 0.
    next: Option<Instance<'file>>,
    left: usize,
}

impl<'file> Instances<'file> {
    const NONE: Self = Self {
        next: None,
        left: 0,
    };

    /// As many as fit in `span`, up to `most`.
    fn within(scope: Scope<'file>, layout: &'file Struct, span: Span, most: usize) -> Self {
        // A damaged SDNA may give a struct no size.
        let fitting = span.length.checked_div(layout.size()).unwrap_or(0);
        Self {
            next: Some(Instance::new(scope, layout, span.offset)),
            left: fitting.min(most),
        }
    }

    fn of_block(located: Located<'file>) -> Self {
        let Some(layout) = located.scope.struct_of(located.block) else {
            return Self::NONE;
        };
        let declared = usize::try_from(located.block.count).unwrap_or(0);
        Self::within(located.scope, layout, located.data_span(), declared)
    }
}

impl<'file> Iterator for Instances<'file> {
    type Item = Instance<'file>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        let next = self.next.as_mut()?;
        let instance = *next;
        next.offset += next.layout.size();
        Some(instance)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl<'file> Located<'file> {
    /// The structs of a typed block, as far as they fit in it.
    pub(crate) fn instances(self) -> impl Iterator<Item = Instance<'file>> {
        Instances::of_block(self)
    }

    /// The struct called `name`, which the block holds though it may have been saved without a
    /// type. Its size is not 0.
    pub(crate) fn layout_as(self, name: &str) -> Option<&'file Struct> {
        let layout = match self.scope.struct_of(self.block) {
            Some(layout) if layout.name() == name => layout,
            _ => self.scope.sdna?.get(name)?,
        };
        (layout.size() > 0).then_some(layout)
    }

    /// The first struct of a typed block.
    pub(crate) fn instance(self) -> Option<Instance<'file>> {
        self.instances().next()
    }
}

impl OpenFile<'_> {
    /// The struct that starts an entry.
    pub(crate) fn instance_of<'file>(&'file self, entry: &'file Entry) -> Option<Instance<'file>> {
        self.scope(entry).head()?.instance()
    }

    /// The struct of the first entry with a code such as `GLOB`.
    pub(crate) fn first_with(&self, code: &str) -> Option<Instance<'_>> {
        self.instance_of(self.entries_with(code).next()?)
    }
}

impl<'file> Scope<'file> {
    /// The address and the first struct of each block whose struct is called `name`.
    pub(crate) fn instances_of(self, name: &str) -> impl Iterator<Item = (u64, Instance<'file>)> {
        let structs = self.sdna.map(Sdna::structs).unwrap_or_default();
        self.group.seek(&|index| {
            let layout = structs.get(index as usize);
            layout.is_some_and(|layout| layout.name() == name)
        });
        let blocks = self.group.blocks.iter().enumerate();
        blocks.filter_map(move |(index, block)| {
            if self.struct_of(block)?.name() != name {
                return None;
            }
            Some((block.address, self.block(index)?.instance()?))
        })
    }
}

impl<'file> Member<'file> {
    fn address(self) -> u64 {
        if self.field.is_pointer() {
            self.scope.pointer_at(self.span.offset)
        } else {
            NULL
        }
    }

    fn target(self) -> Option<Located<'file>> {
        self.scope.resolve(self.address())
    }

    /// The structs that it holds in place or points at.
    fn instances(self) -> Instances<'file> {
        if let Some(sdna) = self.scope.sdna
            && let Some(inner) = sdna.inner(self.field)
        {
            Instances::within(self.scope, inner, self.span, usize::MAX)
        } else if let Some(target) = self.target() {
            Instances::of_block(target)
        } else {
            Instances::NONE
        }
    }

    /// The bytes that it holds in place or points at.
    fn bytes(self) -> Option<&'file [u8]> {
        if self.field.is_pointer() {
            self.target().map(Located::data)
        } else {
            Some(self.scope.slice(self.span))
        }
    }

    fn numbers(self) -> impl Iterator<Item = Value<'static>> {
        let ty = &self.field.ty;
        let endian = self.scope.header.endian;
        // A `float **` leads to pointers, not to numbers.
        let stored = if self.field.declarator.pointer_depth > 1 {
            &[]
        } else {
            self.bytes().unwrap_or_default()
        };
        let numbers = stored.chunks_exact(ty.size.max(1));
        numbers.map_while(move |number| ty.kind.number(number, endian))
    }
}

impl<'file> Instance<'file> {
    pub(crate) const fn new(scope: Scope<'file>, layout: &'file Struct, offset: usize) -> Self {
        Self {
            scope,
            layout,
            offset,
        }
    }

    /// The struct that it is one of.
    pub fn layout(&self) -> &'file Struct {
        self.layout
    }

    /// Where it is.
    pub fn span(&self) -> Span {
        Span::new(self.offset, self.layout.size())
    }

    /// The struct that lies `places` further on in its array.
    pub(crate) fn neighbour(self, places: usize) -> Self {
        Self::new(
            self.scope,
            self.layout,
            self.offset + places * self.layout.size(),
        )
    }

    /// The name of an ID, without its two-letter code.
    pub fn name(&self) -> Option<Cow<'file, str>> {
        // The placeholder of a linked ID is a bare `ID`. Every other starts with one.
        let path = match self.layout.name() {
            "ID" => "name",
            _ => "id.name",
        };
        self.text(path).map(without_code)
    }

    fn member_for(&self, field: &'file Field) -> Member<'file> {
        Member {
            scope: self.scope,
            field,
            span: Span::new(self.offset + field.offset(), field.size()),
        }
    }

    pub(crate) fn members(self) -> impl Iterator<Item = Member<'file>> {
        let fields = self.layout.fields().iter();
        fields.map(move |field| self.member_for(field))
    }

    fn member(&self, path: &str) -> Option<Member<'file>> {
        let mut names = path.split('.');
        let mut member = self.member_for(self.layout.field(names.next()?)?);
        for name in names {
            let inner = member.instances().next()?;
            member = inner.member_for(inner.layout.field(name)?);
        }
        Some(member)
    }

    /// An integer of any width.
    pub fn int(&self, path: &str) -> Option<i64> {
        self.ints(path).next()
    }

    /// A number of any type.
    pub fn float(&self, path: &str) -> Option<f64> {
        self.floats(path).next()
    }

    /// The integers of an array, or of the block that a pointer such as `int *` leads to.
    pub fn ints(&self, path: &str) -> impl Iterator<Item = i64> + use<'file> {
        self.numbers(path).map_while(|number| number.as_int())
    }

    /// The numbers of an array, row by row, or of the block that a pointer such as `float *` leads
    /// to.
    pub fn floats(&self, path: &str) -> impl Iterator<Item = f64> + use<'file> {
        self.numbers(path).map_while(|number| number.as_float())
    }

    fn numbers(&self, path: &str) -> impl Iterator<Item = Value<'static>> + use<'file> {
        self.member(path).into_iter().flat_map(Member::numbers)
    }

    /// The text in a `char` array, or behind a `char *`.
    pub fn text(&self, path: &str) -> Option<Cow<'file, str>> {
        Some(self.scope.text(self.chars(path)?))
    }

    /// Like [`Self::text`], but never empty, and cut to a length that many structs may share: they
    /// could all point at one huge block.
    pub(crate) fn short_text(&self, path: &str) -> Option<Cow<'file, str>> {
        let stored = Span::new(0, Limits::NAME_LENGTH).slice(self.chars(path)?);
        let text = self.scope.text(stored);
        (!text.is_empty()).then_some(text)
    }

    fn chars(&self, path: &str) -> Option<&'file [u8]> {
        let member = self.member(path)?;
        if member.field.ty.kind != Kind::Char {
            return None;
        }
        member.bytes()
    }

    /// The bytes of a field, or of the block that a pointer leads to.
    pub fn bytes(&self, path: &str) -> Option<&'file [u8]> {
        self.member(path)?.bytes()
    }

    /// The struct that a field holds or points at. Its type is that of its block, not that of the
    /// pointer.
    pub fn follow(&self, path: &str) -> Option<Self> {
        self.array(path).next()
    }

    /// Every struct that a field holds or points at, as with a mesh's `mvert`.
    pub fn array(&self, path: &str) -> impl Iterator<Item = Self> + use<'file> {
        self.member(path).map_or(Instances::NONE, Member::instances)
    }

    /// As many structs of an [`array`](Self::array) as the field `count` says.
    pub(crate) fn counted(
        &self,
        path: &str,
        count: &str,
    ) -> impl Iterator<Item = Self> + use<'file> {
        let count = usize::try_from(self.int(count).unwrap_or(0)).unwrap_or(0);
        self.array(path).take(count)
    }

    /// The data that a pointer leads to. A stale one may hold the address of some ID, which is no
    /// data.
    pub(crate) fn own_block(&self, path: &str) -> Option<Located<'file>> {
        self.scope.block(self.scope.group.find(self.address(path))?)
    }

    /// What each pointer behind a field such as `Material **mat` leads to.
    pub fn pointers(&self, path: &str) -> impl Iterator<Item = Option<Self>> + use<'file> {
        let scope = self.scope;
        let stored = self.bytes(path).unwrap_or_default();
        let pointers = stored.chunks_exact(scope.header.pointer_size);
        pointers.map(move |pointer| {
            let address = scope.header.endian.unsigned(pointer);
            scope.resolve(address)?.instance()
        })
    }

    /// The items of a `ListBase`. A list that loops ends after its last new item.
    pub fn list(&self, path: &str) -> impl Iterator<Item = Self> + use<'file> {
        // The path may have led into another ID, and the items are blocks of that one.
        let items = match self.follow(path) {
            Some(list) => list.scope.list(list.address("first")),
            None => self.scope.list(NULL),
        };
        items.filter_map(Located::instance)
    }

    /// A pointer as stored; 0 if there is no such field.
    pub fn address(&self, path: &str) -> u64 {
        self.member(path).map_or(NULL, Member::address)
    }

    /// Whether there is such a pointer and it is not null. It may still lead nowhere.
    pub(crate) fn has_pointer(&self, path: &str) -> bool {
        self.address(path) != NULL
    }

    /// Whether there is such an integer and it has any of `bits`.
    pub(crate) fn has_bits(&self, path: &str, bits: i64) -> bool {
        self.int(path).unwrap_or(0) & bits != 0
    }

    /// Whether there is such an integer and it is not 0.
    pub(crate) fn is_on(&self, path: &str) -> bool {
        self.int(path).unwrap_or(0) != 0
    }

    /// Where a field is, or the whole struct if it has no such field.
    pub(crate) fn span_of(&self, path: &str) -> Span {
        match self.member(path) {
            Some(member) => member.span,
            None => self.span(),
        }
    }

    /// Calls `visit` with this struct and each struct within it that holds pointers.
    pub(crate) fn for_each_pointer_holder(self, visit: &mut impl FnMut(Self)) {
        if !self.layout.holds_pointers {
            return;
        }
        visit(self);
        // The SDNA was checked for how deeply its structs nest, so this recursion is bounded.
        for member in self.members().filter(|member| !member.field.is_pointer()) {
            for inner in member.instances() {
                inner.for_each_pointer_holder(visit);
            }
        }
    }
}
