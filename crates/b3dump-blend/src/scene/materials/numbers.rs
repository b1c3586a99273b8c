//! The numbers that nodes give, as far as they are constants or the opacity of an image.

use glam::Vec3;

use super::images::of_node;
use super::kinds::{
    ATTRIBUTE, COLOR_ATTRIBUTE, GEOMETRY, IMAGE, INVERT, LIGHT_PATH, MATH, RGB, VALUE,
};
use super::look::Sampled;
use super::nodes::{Node, Socket, Source, Walk};

// What a math node does.
const MATH_SUBTRACT: i64 = 1;
const MATH_MULTIPLY: i64 = 2;
const MATH_ROUND: i64 = 14;
const MATH_LESS_THAN: i64 = 15;
const MATH_GREATER_THAN: i64 = 16;

/// Linear red, green and blue count this much in a grey.
const LUMINANCE: Vec3 = Vec3::new(0.2126, 0.7152, 0.0722);
/// The share of each side of a mix whose factor differs from place to place.
pub(super) const EVEN_SHARE: f32 = 0.5;

/// A number that an input gets.
#[derive(Clone, Copy)]
pub(super) enum Number<'a> {
    Constant(f32),
    Opacity(Opacity<'a>),
    /// 1 less the opacity.
    Transparency(Opacity<'a>),
}

/// The opacity of an image, or of the mesh's colours, times a factor.
#[derive(Clone, Copy)]
pub(super) struct Opacity<'a> {
    pub(super) image: Option<Sampled<'a>>,
    pub(super) factor: f32,
    /// If there is one, the result is 0 below it and 1 above.
    pub(super) threshold: Option<f32>,
}

impl<'a> Number<'a> {
    pub(super) fn constant(self) -> Option<f32> {
        match self {
            Self::Constant(number) => Some(number),
            _ => None,
        }
    }

    /// 1 less the number.
    pub(super) fn inverted(self) -> Self {
        match self {
            Self::Constant(number) => Self::Constant(1.0 - number),
            Self::Opacity(opacity) => Self::Transparency(opacity),
            Self::Transparency(opacity) => Self::Opacity(opacity),
        }
    }

    /// The product. Of two opacities, that of an image is kept.
    pub(super) fn times(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Self::Constant(left), Self::Constant(right)) => Some(Self::Constant(left * right)),
            (Self::Constant(1.0), number) | (number, Self::Constant(1.0)) => Some(number),
            (Self::Constant(factor), Self::Opacity(mut opacity))
            | (Self::Opacity(mut opacity), Self::Constant(factor)) => {
                opacity.factor *= factor;
                Some(Self::Opacity(opacity))
            }
            (Self::Opacity(left), Self::Opacity(right)) => Some(Self::Opacity(Opacity {
                image: left.image.or(right.image),
                factor: left.factor * right.factor,
                threshold: left.threshold.or(right.threshold),
            })),
            _ => None,
        }
    }

    /// 1 where the number is over `threshold`, and 0 elsewhere.
    fn over(self, threshold: f32) -> Self {
        let cut = |opacity: Opacity<'a>, threshold: f32| Opacity {
            threshold: Some(threshold / opacity.factor),
            factor: 1.0,
            ..opacity
        };
        match self {
            Self::Constant(number) => Self::Constant(f32::from(number > threshold)),
            Self::Opacity(opacity) => Self::Opacity(cut(opacity, threshold)),
            Self::Transparency(opacity) => Self::Transparency(cut(opacity, 1.0 - threshold)),
        }
    }
}

pub(super) fn number<'a>(walk: &mut Walk<'_, 'a>, input: Socket<'a>) -> Option<Number<'a>> {
    let constant = |socket: Socket<'_>| Some(Number::Constant(grey(socket.value()?)));
    let output = match walk.source(input)? {
        Source::Set(socket) => return constant(socket),
        Source::Output(output) => output,
    };
    let node = output.node;
    let name = output.name();
    match node.kind() {
        VALUE | RGB => constant(output),
        IMAGE | COLOR_ATTRIBUTE | ATTRIBUTE if name == "Alpha" => Some(Number::Opacity(Opacity {
            image: of_node(walk, node),
            factor: 1.0,
            threshold: None,
        })),
        // What counts is the front of a face, as a camera sees it.
        LIGHT_PATH => Some(Number::Constant(f32::from(name == "Is Camera Ray"))),
        GEOMETRY if name == "Backfacing" => Some(Number::Constant(0.0)),
        INVERT => {
            let inverted = *walk.inputs(node).get(1)?;
            Some(number(walk, inverted)?.inverted())
        }
        MATH => math(walk, node),
        _ => None,
    }
}

fn grey(color: Vec3) -> f32 {
    // The weights don't add up to just 1, and a number must stay as it is.
    if color == Vec3::splat(color.x) {
        color.x
    } else {
        color.dot(LUMINANCE)
    }
}

fn math<'a>(walk: &mut Walk<'_, 'a>, node: Node<'a>) -> Option<Number<'a>> {
    let inputs = walk.inputs(node);
    let operation = node.data.int("custom1")?;
    let left = number(walk, *inputs.first()?)?;
    if operation == MATH_ROUND {
        return Some(left.over(0.5));
    }
    let right = number(walk, *inputs.get(1)?)?;
    match (operation, left.constant(), right.constant()) {
        (MATH_MULTIPLY, _, _) => left.times(right),
        (MATH_SUBTRACT, Some(left), Some(right)) => Some(Number::Constant(left - right)),
        (MATH_SUBTRACT, Some(1.0), _) => Some(right.inverted()),
        (MATH_GREATER_THAN, _, Some(limit)) => Some(left.over(limit)),
        (MATH_GREATER_THAN, Some(limit), _) => Some(right.over(limit).inverted()),
        (MATH_LESS_THAN, Some(limit), _) => Some(right.over(limit)),
        (MATH_LESS_THAN, _, Some(limit)) => Some(left.over(limit).inverted()),
        _ => None,
    }
}
