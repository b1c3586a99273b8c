//! One struct in a file, read through the SDNA.

use std::borrow::Cow;

use b3dump_core::{Limits, Span, Value};

use crate::group::{Located, Scope, without_code};
use crate::sdna::Kind;
use crate::{Field, Struct};

/// A view of one struct.
///
/// Its methods take a path of field names such as `r.xsch`, which may lead through pointers. They give
/// nothing if this Blender has no such field, so test for a field and not for a version.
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

impl<'file> Member<'file> {
    pub(crate) fn address(self) -> u64 {
        if self.field.is_pointer() {
            self.scope.pointer_at(self.span.offset)
        } else {
            0
        }
    }

    fn target(self) -> Option<Located<'file>> {
        self.scope.resolve(self.address())
    }

    /// The structs that it holds in place or points at.
    pub(crate) fn instances(self) -> impl Iterator<Item = Instance<'file>> {
        let inner = self
            .scope
            .sdna
            .and_then(|sdna| sdna.inner(self.field))
            .filter(|inner| inner.size() > 0);
        let in_place = inner.into_iter().flat_map(move |inner| {
            (self.span.offset..self.span.end())
                .step_by(inner.size())
                .map(move |offset| Instance::new(self.scope, inner, offset))
        });
        in_place.chain(self.target().into_iter().flat_map(Located::instances))
    }

    fn bytes(self) -> Option<&'file [u8]> {
        if self.field.is_pointer() {
            self.target().map(Located::data)
        } else {
            Some(self.scope.slice(self.span))
        }
    }

    fn numbers(self) -> impl Iterator<Item = Value<'static>> {
        let ty = &self.field.ty;
        let stored = self
            .bytes()
            .filter(|_| self.field.declarator.pointer_depth < 2)
            .unwrap_or_default();
        stored
            .chunks_exact(ty.size.max(1))
            .map_while(move |number| ty.kind.number(number, self.scope.header.endian))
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

    /// The name of an ID, without its two-letter code.
    pub fn name(&self) -> Option<Cow<'file, str>> {
        self.text(if self.layout.name() == "ID" {
            "name"
        } else {
            "id.name"
        })
        .map(without_code)
    }

    fn member_for(&self, field: &'file Field) -> Member<'file> {
        Member {
            scope: self.scope,
            field,
            span: Span::new(self.offset + field.offset(), field.size()),
        }
    }

    pub(crate) fn members(self) -> impl Iterator<Item = Member<'file>> {
        self.layout
            .fields()
            .iter()
            .map(move |field| self.member_for(field))
    }

    pub(crate) fn member(&self, path: &str) -> Option<Member<'file>> {
        let mut names = path.split('.');
        let first = self.member_for(self.layout.field(names.next()?)?);
        names.try_fold(first, |outer, name| {
            let inner = outer.instances().next()?;
            Some(inner.member_for(inner.layout.field(name)?))
        })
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
        self.member(path)
            .into_iter()
            .flat_map(Member::numbers)
            .map_while(|number| number.as_int())
    }

    /// The numbers of an array, row by row, or of the block that a pointer such as `float *` leads to.
    pub fn floats(&self, path: &str) -> impl Iterator<Item = f64> + use<'file> {
        self.member(path)
            .into_iter()
            .flat_map(Member::numbers)
            .map_while(|number| number.as_float())
    }

    /// The text in a `char` array, or behind a `char *`.
    pub fn text(&self, path: &str) -> Option<Cow<'file, str>> {
        let member = self
            .member(path)
            .filter(|member| member.field.ty.kind == Kind::Char)?;
        Some(self.scope.text(member.bytes()?))
    }

    /// Like [`Self::text`], for a name that many structs may share: its length is limited, and it isn't empty.
    pub(crate) fn short_text(&self, path: &str) -> Option<Cow<'file, str>> {
        let member = self
            .member(path)
            .filter(|member| member.field.ty.kind == Kind::Char)?;
        Some(
            self.scope
                .text(Span::new(0, Limits::NAME_LENGTH).slice(member.bytes()?)),
        )
        .filter(|text| !text.is_empty())
    }

    /// The bytes of a field, or of the block that a pointer leads to.
    pub fn bytes(&self, path: &str) -> Option<&'file [u8]> {
        self.member(path)?.bytes()
    }

    /// The struct that a field holds or points at. Its type is that of its block, not that of the pointer.
    pub fn follow(&self, path: &str) -> Option<Self> {
        self.array(path).next()
    }

    /// Every struct that a field holds or points at, as with a mesh's `mvert`.
    pub fn array(&self, path: &str) -> impl Iterator<Item = Self> + use<'file> {
        self.member(path).into_iter().flat_map(Member::instances)
    }

    /// What each pointer behind a field such as `Material **mat` leads to.
    pub fn pointers(&self, path: &str) -> impl Iterator<Item = Option<Self>> + use<'file> {
        let (scope, stored) = (self.scope, self.bytes(path).unwrap_or_default());
        let addresses = stored
            .chunks_exact(scope.header.pointer_size)
            .map(move |pointer| scope.header.endian.unsigned(pointer));
        addresses.map(move |address| scope.resolve(address)?.instance())
    }

    /// The items of a `ListBase`. A list that loops ends after its last new item.
    pub fn list(&self, path: &str) -> impl Iterator<Item = Self> + use<'file> {
        let list = self
            .follow(path)
            .map(|list| list.scope.list(list.address("first")));
        list.into_iter().flatten().filter_map(Located::instance)
    }

    /// A pointer as stored; 0 if there is no such field.
    pub fn address(&self, path: &str) -> u64 {
        self.member(path).map_or(0, Member::address)
    }

    pub(crate) fn has_bits(&self, path: &str, bits: i64) -> bool {
        self.int(path).is_some_and(|flags| flags & bits != 0)
    }

    /// Where a field is, or the whole struct if it has no such field.
    pub(crate) fn span_of(&self, path: &str) -> Span {
        self.member(path).map_or(self.span(), |member| member.span)
    }

    /// Calls `visit` with this struct and each struct within it that holds pointers.
    pub(crate) fn for_each_pointer_holder(self, visit: &mut impl FnMut(Self)) {
        if self.layout.holds_pointers {
            visit(self);
            for member in self.members().filter(|member| !member.field.is_pointer()) {
                member
                    .instances()
                    .for_each(|inner| inner.for_each_pointer_holder(visit));
            }
        }
    }
}
