//! What a block holds: its struct, or else the type of the pointer that leads to it.
//!
//! Blender writes strings, numbers and arrays of pointers as bare bytes. To find their types, we go
//! over the pointers of every typed block in the group, and give each target the type of the first
//! pointer to it. A block that turns out to hold pointers is then gone over too.

use std::sync::{Arc, LazyLock};

use b3dump_core::memory;

use crate::data::{Instance, Located, Scope, Shape, ShapeView};
use crate::sdna::{Kind, Type};

/// The values of `Attribute.data_type`, which are Blender's `AttrType`.
mod attribute_type {
    pub(super) const BOOL: i64 = 0;
    pub(super) const INT8: i64 = 1;
    pub(super) const INT16_2D: i64 = 2;
    pub(super) const INT32: i64 = 3;
    pub(super) const INT32_2D: i64 = 4;
    pub(super) const FLOAT: i64 = 5;
    pub(super) const FLOAT2: i64 = 6;
    pub(super) const FLOAT3: i64 = 7;
    pub(super) const FLOAT4X4: i64 = 8;
    pub(super) const COLOR_BYTE: i64 = 9;
    pub(super) const COLOR_FLOAT: i64 = 10;
    pub(super) const QUATERNION: i64 = 11;
    pub(super) const FLOAT4: i64 = 13;
}

/// The `CustomDataLayer.type` of three floats. Layers and attributes number their types apart.
const CD_PROP_FLOAT3: i64 = 48;
const POSITION_SIZE: i64 = size_of::<[f32; 3]>() as i64;

/// The types that attributes have, which the SDNA need not list.
struct Numbers {
    uchar: Arc<Type>,
    int8: Arc<Type>,
    short: Arc<Type>,
    int: Arc<Type>,
    float: Arc<Type>,
}

static NUMBERS: LazyLock<Numbers> = LazyLock::new(|| Numbers {
    uchar: number_type::<u8>("uchar", Kind::Unsigned),
    int8: number_type::<i8>("int8_t", Kind::Signed),
    short: number_type::<i16>("short", Kind::Signed),
    int: number_type::<i32>("int", Kind::Signed),
    float: number_type::<f32>("float", Kind::Float),
});

fn number_type<T>(name: &str, kind: Kind) -> Arc<Type> {
    Arc::new(Type {
        name: name.into(),
        size: size_of::<T>(),
        kind,
    })
}

/// The elements of a block. There is at least one.
#[derive(Clone, Copy)]
pub(super) struct Contents<'file> {
    pub(super) shape: ShapeView<'file>,
    pub(super) count: usize,
}

/// What a block holds, if that can be told.
pub(super) fn contents(located: Located<'_>) -> Option<Contents<'_>> {
    let shape = shape_of(located)?;
    if shape.pointer_depth == 0 && shape.ty.kind == Kind::Opaque {
        return None;
    }
    let stride = shape.stride(located.scope.header.pointer_size);
    let mut count = located.data().len().checked_div(stride)?;
    // The header of an untyped block says 1, whatever it holds.
    if located.block.is_typed() {
        count = count.min(usize::try_from(located.block.count).unwrap_or(0));
    }
    (count > 0).then_some(Contents { shape, count })
}

fn shape_of(located: Located<'_>) -> Option<ShapeView<'_>> {
    if !located.block.is_typed() {
        return inferred(located).map(Shape::view);
    }
    let layout = located.scope.struct_of(located.block)?;
    let plural = match layout.name() {
        "MVert" => Some("vertices"),
        "MEdge" => Some("edges"),
        "MFace" | "MPoly" => Some("faces"),
        // Only the layer that points at three floats knows whether they are positions.
        "vec3f" => inferred(located).and_then(|shape| shape.plural),
        _ => None,
    };
    Some(ShapeView {
        ty: &layout.ty,
        pointer_depth: 0,
        row: &[],
        plural,
    })
}

/// What the pointer to `located` says it is. The first call works that out for the whole group.
fn inferred(located: Located<'_>) -> Option<&Shape> {
    let scope = located.scope;
    let shapes = scope.group.shapes.get_or_init(|| infer(scope));
    shapes.get(located.index)?.as_deref()
}

fn infer(scope: Scope<'_>) -> Vec<Option<Arc<Shape>>> {
    let mut inference = Inference {
        scope,
        shapes: memory::filled(None, scope.group.blocks.len(), "the types of blocks"),
        unscanned: Vec::new(),
    };
    for located in scope.blocks() {
        // This passes over a million vertices in one step.
        if let Some(layout) = scope.struct_of(located.block)
            && layout.holds_pointers
        {
            for instance in located.instances() {
                inference.scan_instance(instance);
            }
        }
    }
    while let Some(unscanned) = inference.unscanned.pop() {
        inference.scan_block(unscanned.index, &unscanned.shape);
    }
    inference.shapes
}

struct Inference<'file> {
    scope: Scope<'file>,
    /// One for each block. It is set only once, so the work ends.
    shapes: Vec<Option<Arc<Shape>>>,
    unscanned: Vec<Unscanned>,
}

/// An untyped block that has just got a type, and may hold pointers itself.
struct Unscanned {
    index: usize,
    shape: Arc<Shape>,
}

impl Inference<'_> {
    /// Most pointers lead nowhere, so the shape is made only if a block takes it.
    fn assign(&mut self, address: u64, make_shape: impl FnOnce() -> Shape) {
        let group = self.scope.group;
        let Some(index) = group.find(address) else {
            return;
        };
        let Some(slot @ None) = self.shapes.get_mut(index) else {
            return;
        };
        let shape = slot.insert(make_shape().shared());
        if let Some(block) = group.blocks.get(index)
            && !block.is_typed()
        {
            let shape = Arc::clone(shape);
            self.unscanned.push(Unscanned { index, shape });
        }
    }

    /// Types what the pointer at `offset` leads to.
    fn assign_target(&mut self, offset: usize, ty: &Arc<Type>, pointer_depth: usize) {
        let address = self.scope.pointer_at(offset);
        self.assign(address, || Shape::plain(ty, pointer_depth));
    }

    fn scan_instance(&mut self, instance: Instance<'_>) {
        instance.for_each_pointer_holder(&mut |holder| self.scan_own_pointers(holder));
    }

    fn scan_own_pointers(&mut self, holder: Instance<'_>) {
        if let Some(pointer) = void_pointer(holder) {
            self.assign(pointer.address, || pointer.shape);
        }
        let pointer_size = self.scope.header.pointer_size;
        for member in holder.members() {
            let ty = &member.field.ty;
            let Some(target_depth) = member.field.declarator.pointer_depth.checked_sub(1) else {
                continue;
            };
            // A `void *` tells nothing, and must not get in the way of a pointer that does.
            if target_depth == 0 && ty.kind == Kind::Opaque {
                continue;
            }
            for offset in (member.span.offset..member.span.end()).step_by(pointer_size) {
                self.assign_target(offset, ty, target_depth);
            }
        }
    }

    fn scan_block(&mut self, index: usize, shape: &Shape) {
        let scope = self.scope;
        let Some(located) = scope.block(index) else {
            return;
        };
        let stride = shape.view().stride(scope.header.pointer_size);
        let count = located.data().len().checked_div(stride).unwrap_or(0);
        let offsets = (0..count).map(|element| located.block.data.offset + element * stride);

        if let Some(target_depth) = shape.pointer_depth.checked_sub(1) {
            for offset in offsets {
                self.assign_target(offset, &shape.ty, target_depth);
            }
        } else if let Some(layout) = shape.view().layout(scope.sdna)
            && layout.holds_pointers
        {
            for offset in offsets {
                self.scan_instance(Instance::new(scope, layout, offset));
            }
        }
    }
}

/// A `void *`, and what a field beside it says that it points at.
struct VoidPointer {
    address: u64,
    shape: Shape,
}

fn void_pointer(holder: Instance<'_>) -> Option<VoidPointer> {
    let struct_name = holder.layout().name();
    let (path, mut shape) = match struct_name {
        "Attribute" => ("data.data", attribute_shape(holder.int("data_type")?)?),
        "CustomDataLayer" if holder.int("type")? == CD_PROP_FLOAT3 => ("data", three_floats()),
        "KeyBlock" if holds_positions(holder)? => ("data", three_floats()),
        _ => return None,
    };
    if struct_name == "KeyBlock" || holder.is_named_position() {
        shape.plural = Some("vertices");
    }
    Some(VoidPointer {
        address: holder.address(path),
        shape,
    })
}

/// A shape key has a position for each element, unless it is a curve's. Its length tells.
fn holds_positions(key: Instance<'_>) -> Option<bool> {
    let length = key.bytes("data")?.len() as i64;
    Some(length == key.int("totelem")?.checked_mul(POSITION_SIZE)?)
}

fn attribute_shape(data_type: i64) -> Option<Shape> {
    use attribute_type::*;

    let numbers = &*NUMBERS;
    Some(match data_type {
        BOOL => rows_of(&numbers.uchar, &[]),
        INT8 => rows_of(&numbers.int8, &[]),
        INT16_2D => rows_of(&numbers.short, &[2]),
        INT32 => rows_of(&numbers.int, &[]),
        INT32_2D => rows_of(&numbers.int, &[2]),
        FLOAT => rows_of(&numbers.float, &[]),
        FLOAT2 => rows_of(&numbers.float, &[2]),
        FLOAT3 => three_floats(),
        FLOAT4X4 => rows_of(&numbers.float, &[16]),
        COLOR_BYTE => rows_of(&numbers.uchar, &[4]),
        COLOR_FLOAT | QUATERNION | FLOAT4 => rows_of(&numbers.float, &[4]),
        _ => return None,
    })
}

fn three_floats() -> Shape {
    rows_of(&NUMBERS.float, &[3])
}

fn rows_of(ty: &Arc<Type>, row: &'static [usize]) -> Shape {
    Shape {
        row,
        ..Shape::plain(ty, 0)
    }
}
