//! What a block holds: its struct, or for an untyped block the type of the pointer that leads to it.

use std::sync::{Arc, LazyLock};

use crate::group::{Located, Scope};
use crate::sdna::{Kind, Type};
use crate::{Instance, Struct};

/// The type of the elements of a block.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    ty: Arc<Type>,
    pointer_depth: usize,
    row: &'static [usize],
    plural: Option<&'static str>,
}

/// A [`Shape`] that borrows its type.
#[derive(Clone, Copy)]
pub(super) struct ShapeView<'file> {
    pub(super) ty: &'file Type,
    pub(super) pointer_depth: usize,
    /// The length of an element that is itself an array, such as a position.
    pub(super) row: &'static [usize],
    pub(super) plural: Option<&'static str>,
}

/// The types that attributes have, which the SDNA need not list.
static NUMBERS: LazyLock<[Arc<Type>; 5]> = LazyLock::new(|| {
    let types = [
        ("uchar", 1, Kind::Unsigned),
        ("int8_t", 1, Kind::Signed),
        ("short", 2, Kind::Signed),
        ("int", 4, Kind::Signed),
        ("float", 4, Kind::Float),
    ];
    types.map(|(name, size, kind)| {
        Arc::new(Type {
            name: name.into(),
            size,
            kind,
        })
    })
});

impl Shape {
    fn plain(ty: &Arc<Type>, pointer_depth: usize) -> Self {
        Self {
            ty: Arc::clone(ty),
            pointer_depth,
            row: &[],
            plural: None,
        }
    }

    fn view(&self) -> ShapeView<'_> {
        ShapeView {
            ty: &self.ty,
            pointer_depth: self.pointer_depth,
            row: self.row,
            plural: self.plural,
        }
    }
}

impl ShapeView<'_> {
    pub(super) fn size(&self, scope: Scope<'_>) -> usize {
        let one = if self.pointer_depth > 0 {
            scope.header.pointer_size
        } else {
            self.ty.size
        };
        one * self.row.iter().product::<usize>()
    }

    pub(super) fn layout<'file>(&self, scope: Scope<'file>) -> Option<&'file Struct> {
        let Kind::Struct(index) = self.ty.kind else {
            return None;
        };
        scope
            .sdna?
            .structs()
            .get(index)
            .filter(|_| self.pointer_depth == 0)
    }
}

/// The type of a block's elements and how many it holds, if that can be told.
pub(super) fn of<'file>(located: Located<'file>) -> Option<(ShapeView<'file>, usize)> {
    let scope = located.scope;
    let hint = || {
        scope
            .group
            .shapes
            .get_or_init(|| infer(scope))
            .get(located.index)?
            .as_ref()
    };
    let (view, most) = match scope.struct_of(located.block) {
        Some(layout) => {
            let plural = match layout.name() {
                "MVert" => Some("vertices"),
                "MEdge" => Some("edges"),
                "MFace" | "MPoly" => Some("faces"),
                "vec3f" => hint().and_then(|shape| shape.plural),
                _ => None,
            };
            (
                ShapeView {
                    ty: &layout.ty,
                    pointer_depth: 0,
                    row: &[],
                    plural,
                },
                usize::try_from(located.block.count).unwrap_or(0),
            )
        }
        None => (
            hint().filter(|_| located.block.sdna == 0)?.view(),
            usize::MAX,
        ),
    };
    let count = located
        .data()
        .len()
        .checked_div(view.size(scope))?
        .min(most);
    (count > 0 && (view.pointer_depth > 0 || view.ty.kind != Kind::Opaque)).then_some((view, count))
}

fn infer(scope: Scope<'_>) -> Vec<Option<Shape>> {
    let mut inference = Inference {
        scope,
        shapes: vec![None; scope.group.blocks.len()],
        unscanned: Vec::new(),
    };
    let holds_pointers = |located: &Located<'_>| {
        scope
            .struct_of(located.block)
            .is_some_and(|layout| layout.holds_pointers)
    };
    for instance in scope
        .blocks()
        .filter(holds_pointers)
        .flat_map(Located::instances)
    {
        instance.for_each_pointer_holder(&mut |holder| inference.scan_struct(holder));
    }
    while let Some((index, shape)) = inference.unscanned.pop() {
        inference.scan_block(index, &shape);
    }
    inference.shapes
}

struct Inference<'file> {
    scope: Scope<'file>,
    shapes: Vec<Option<Shape>>,
    /// Untyped blocks that have just got a type, and may hold pointers themselves.
    unscanned: Vec<(usize, Shape)>,
}

impl Inference<'_> {
    fn assign(&mut self, address: u64, shape: impl FnOnce() -> Shape) {
        let Some(index) = self.scope.group.find(address) else {
            return;
        };
        if let Some(slot @ None) = self.shapes.get_mut(index) {
            let shape = slot.insert(shape());
            if self
                .scope
                .group
                .blocks
                .get(index)
                .is_some_and(|block| block.sdna == 0)
            {
                self.unscanned.push((index, shape.clone()));
            }
        }
    }

    fn scan_struct(&mut self, holder: Instance<'_>) {
        if let Some((address, shape)) = behind_void_pointer(holder) {
            self.assign(address, || shape);
        }
        for member in holder.members().filter(|member| member.field.is_pointer()) {
            let (ty, depth) = (&member.field.ty, member.field.declarator.pointer_depth - 1);
            if depth > 0 || ty.kind != Kind::Opaque {
                for offset in
                    (member.span.offset..member.span.end()).step_by(self.scope.header.pointer_size)
                {
                    self.assign(self.scope.pointer_at(offset), || Shape::plain(ty, depth));
                }
            }
        }
    }

    fn scan_block(&mut self, index: usize, shape: &Shape) {
        let scope = self.scope;
        let (Some(located), stride @ 1..) = (scope.block(index), shape.view().size(scope)) else {
            return;
        };
        let offsets = (0..located.data().len() / stride)
            .map(|element| located.block.data.offset + element * stride);
        if let Some(depth) = shape.pointer_depth.checked_sub(1) {
            offsets.for_each(|offset| {
                self.assign(scope.pointer_at(offset), || Shape::plain(&shape.ty, depth))
            });
        } else if let Some(layout) = shape
            .view()
            .layout(scope)
            .filter(|layout| layout.holds_pointers)
        {
            for offset in offsets {
                Instance::new(scope, layout, offset)
                    .for_each_pointer_holder(&mut |holder| self.scan_struct(holder));
            }
        }
    }
}

/// Where a field beside a `void *` says what that points at.
fn behind_void_pointer(holder: Instance<'_>) -> Option<(u64, Shape)> {
    let [byte, int8, short, int, float] = &*NUMBERS;
    let (path, ty, row): (_, _, &[usize]) = match holder.layout().name() {
        "Attribute" => match holder.int("data_type")? {
            0 => ("data.data", byte, &[]),
            1 => ("data.data", int8, &[]),
            2 => ("data.data", short, &[2]),
            3 => ("data.data", int, &[]),
            4 => ("data.data", int, &[2]),
            5 => ("data.data", float, &[]),
            6 => ("data.data", float, &[2]),
            7 => ("data.data", float, &[3]),
            8 => ("data.data", float, &[16]),
            9 => ("data.data", byte, &[4]),
            10 | 11 | 13 => ("data.data", float, &[4]),
            _ => return None,
        },
        "CustomDataLayer" if holder.int("type") == Some(48) => ("data", float, &[3]),
        "KeyBlock"
            if holder.bytes("data")?.len() as i64 == holder.int("totelem")?.checked_mul(12)? =>
        {
            ("data", float, &[3])
        }
        _ => return None,
    };
    let is_position = holder.layout().name() == "KeyBlock"
        || holder
            .short_text("name")
            .is_some_and(|name| name == "position");
    Some((
        holder.address(path),
        Shape {
            row,
            plural: is_position.then_some("vertices"),
            ..Shape::plain(ty, 0)
        },
    ))
}
