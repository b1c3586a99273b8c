//! Declaring an on-disk record once, for both its view and its nodes.

use std::borrow::Cow;
use std::fmt::{self, Display};

use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use crate::encoding::Encoding;
use crate::reader::until_nul;
use crate::span::Span;
use crate::tree::{Elements, Node, Role, Storage};
use crate::units::shortened;
use crate::value::Value;

/// How many characters of a name a message shows.
const QUOTED_CHARACTERS: usize = 100;
/// The most bytes that a character takes, in any encoding.
const LONGEST_CHARACTER: usize = 4;

/// The little-endian numbers of alignment 1 that records are made of.
pub mod scalar {
    pub use zerocopy::little_endian::{F32, I16, I32, U16, U32};

    /// Three floats: a point, a direction or a colour.
    pub type Vec3 = [F32; 3];

    /// Stored floats as native ones.
    #[inline]
    pub fn floats<const N: usize>(stored: &[F32; N]) -> [f32; N] {
        stored.map(F32::get)
    }
}

/// A whole file, which knows where any view into it lies and how its names are encoded.
#[derive(Clone, Copy, Debug)]
pub struct Source<'data> {
    bytes: &'data [u8],
    encoding: Option<Encoding>,
}

impl<'data> Source<'data> {
    /// `encoding` is for names that are not UTF-8; without it they are guessed.
    pub const fn new(bytes: &'data [u8], encoding: Option<Encoding>) -> Self {
        Self { bytes, encoding }
    }

    /// The file's bytes.
    pub const fn bytes(self) -> &'data [u8] {
        self.bytes
    }

    /// Where `view` lies in the file. A view of other memory gives an empty span at the end.
    #[inline]
    pub fn span_of<T: IntoBytes + Immutable + ?Sized>(self, view: &T) -> Span {
        let address = view.as_bytes().as_ptr().addr();
        // An address before the file wraps round to a huge offset, and is clamped like one after
        // it.
        let offset = address.wrapping_sub(self.bytes.as_ptr().addr());
        let offset = offset.min(self.bytes.len());
        let length = size_of_val(view).min(self.bytes.len() - offset);
        Span::new(offset, length)
    }

    /// A stored name as text, up to its first NUL.
    pub fn text(self, stored: &[u8]) -> Cow<'_, str> {
        Encoding::decode_name(until_nul(stored), self.encoding)
    }

    /// A stored name for a message. It is cut to a line's length, and decoded only if it is shown.
    pub fn quoted(self, stored: &[u8]) -> impl Display {
        let encoding = self.encoding;
        fmt::from_fn(move |f| {
            let text = Encoding::decode_name(until_nul(start_to_quote(stored)), encoding);
            shortened(&text, QUOTED_CHARACTERS).fmt(f)
        })
    }

    /// A node for the whole file, to be given fields.
    pub fn root(self) -> Node<'data> {
        Node::new("", "file", Span::new(0, self.bytes.len()))
    }

    /// The node of a record or one of its fields.
    pub fn field<T: Field>(self, name: &'static str, view: &'data T) -> Node<'data> {
        view.fill(Node::new(name, T::type_name(), self.span_of(view)), self)
    }

    /// The node of a run of records.
    pub fn array<T: Field>(self, name: &'static str, views: &'data [T]) -> Node<'data> {
        let type_name = array_type_name(&T::type_name(), views.len());
        Node::new(name, type_name, self.span_of(views)).with_elements(self.elements(views))
    }

    /// A run of records as the elements of some node.
    pub fn elements<T: Field>(self, views: &'data [T]) -> Elements<'data> {
        let make = move |index| Some(self.field("", views.get(index)?));
        Elements::new(views.len(), self.span_of(views), make).with_stride(size_of::<T>())
    }

    /// The node of a string, given with its NUL.
    pub fn string(self, name: &'static str, stored: &'data [u8]) -> Node<'data> {
        Node::new(name, "string", self.span_of(stored)).with_value(self.text(stored))
    }

    /// The node of bytes that have no known structure.
    pub fn opaque(self, name: &'static str, stored: &'data [u8]) -> Node<'data> {
        Node::new(name, "bytes", self.span_of(stored)).with_value(Value::Bytes(stored))
    }

    /// The node of a length, a count or a tag: something that only holds the content together.
    pub fn framing<T: Field>(self, name: &'static str, view: &'data T) -> Node<'data> {
        self.field(name, view).with_role(Role::Framing)
    }
}

/// As much of a name as a message needs. The name itself may be as long as the file.
fn start_to_quote(stored: &[u8]) -> &[u8] {
    const SHOWN_BYTES: usize = QUOTED_CHARACTERS * LONGEST_CHARACTER;

    // One character more than is shown tells that the name goes on.
    let start = stored
        .get(..SHOWN_BYTES + LONGEST_CHARACTER)
        .unwrap_or(stored);
    // If that cut a character in two, drop the half, or UTF-8 would be taken for a legacy encoding.
    match str::from_utf8(start) {
        Err(error) if error.valid_up_to() > SHOWN_BYTES => {
            start.get(..error.valid_up_to()).unwrap_or(start)
        }
        _ => start,
    }
}

/// The type of an array of `count` elements. The outer dimension comes first, as in C.
fn array_type_name(element: &str, count: usize) -> String {
    match element.split_once('[') {
        Some((base, inner)) => format!("{base}[{count}][{inner}"),
        None => format!("{element}[{count}]"),
    }
}

/// Something stored that can show itself as a node. [`record!`](crate::record) implements it.
pub trait Field: FromBytes + IntoBytes + KnownLayout + Immutable + Unaligned {
    /// What the tree shows as its type.
    fn type_name() -> Cow<'static, str>;

    /// Gives `node`, which has a name and a span already, its value or children.
    fn fill<'data>(&'data self, node: Node<'data>, source: Source<'data>) -> Node<'data>;
}

macro_rules! scalar_fields {
    ($($stored:ty => $native:ty, $storage:ident);*) => {$(
        impl Field for $stored {
            fn type_name() -> Cow<'static, str> {
                Cow::Borrowed(stringify!($native))
            }

            fn fill<'data>(&'data self, node: Node<'data>, _: Source<'data>) -> Node<'data> {
                node.with_value(<$native>::from(*self)).stored_as(Storage::$storage)
            }
        }
    )*};
}

scalar_fields! {
    u8 => u8, Unsigned;
    scalar::I16 => i16, Signed;
    scalar::U16 => u16, Unsigned;
    scalar::I32 => i32, Signed;
    scalar::U32 => u32, Unsigned;
    scalar::F32 => f32, Float
}

impl<T: Field, const N: usize> Field for [T; N] {
    fn type_name() -> Cow<'static, str> {
        array_type_name(&T::type_name(), N).into()
    }

    fn fill<'data>(&'data self, node: Node<'data>, source: Source<'data>) -> Node<'data> {
        node.with_elements(source.elements(self))
    }
}

/// A name in a field of `N` bytes. It ends at the first NUL, if there is one.
#[derive(Clone, Copy, Debug, FromBytes, IntoBytes, KnownLayout, Immutable, Unaligned)]
#[repr(transparent)]
pub struct FixedName<const N: usize>(pub [u8; N]);

impl<const N: usize> FixedName<N> {
    /// The name without its NUL and whatever follows that.
    pub fn bytes(&self) -> &[u8] {
        until_nul(&self.0)
    }
}

impl<const N: usize> Field for FixedName<N> {
    fn type_name() -> Cow<'static, str> {
        format!("char[{N}]").into()
    }

    fn fill<'data>(&'data self, node: Node<'data>, source: Source<'data>) -> Node<'data> {
        node.with_value(source.text(&self.0))
    }
}

/// Declares a `#[repr(C)]` record of alignment 1, asserts its size, and implements [`Field`] for
/// it.
///
/// `field as "name"` shows a field under a name that Rust reserves, and `=> MEANING` names its
/// values. The calling crate depends on `zerocopy` with its `derive` feature. See the [crate's
/// example](crate).
#[macro_export]
macro_rules! record {
    ($(
        $(#[$meta:meta])*
        $visibility:vis struct $name:ident($size:expr) {$(
            $(#[$field_meta:meta])*
            $field:ident $(as $shown:literal)?: $type:ty $(=> $meaning:expr)?
        ),* $(,)?}
    )*) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug)]
        #[derive(::zerocopy::FromBytes, ::zerocopy::IntoBytes, ::zerocopy::KnownLayout)]
        #[derive(::zerocopy::Immutable, ::zerocopy::Unaligned)]
        #[repr(C)]
        $visibility struct $name {$(
            $(#[$field_meta])*
            $visibility $field: $type,
        )*}

        const _: () = assert!(size_of::<$name>() == $size);

        impl $crate::Field for $name {
            fn type_name() -> ::std::borrow::Cow<'static, str> {
                stringify!($name).into()
            }

            fn fill<'data>(
                &'data self,
                node: $crate::Node<'data>,
                source: $crate::Source<'data>,
            ) -> $crate::Node<'data> {
                node.with_fields(move || [$({
                    // The name after `as` if there is one, and else the field's own.
                    let [name, ..] = [$($shown,)? stringify!($field)];
                    source.field(name, &self.$field)$(.with_meaning(&$meaning))?
                }),*])
            }
        }
    )*};
}
