//! The values of the flags that say how to draw.

use b3dump_core::{LimitExceeded, Limits};
use b3dump_scene::{Up, View};
use clap::ValueEnum;

const SMALLEST_SIDE: usize = 16;

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum Side {
    ThreeQuarter,
    Front,
    Back,
    Left,
    Right,
    Top,
    Bottom,
}

impl From<Side> for View {
    fn from(side: Side) -> Self {
        match side {
            Side::ThreeQuarter => Self::ThreeQuarter,
            Side::Front => Self::Front,
            Side::Back => Self::Back,
            Side::Left => Self::Left,
            Side::Right => Self::Right,
            Side::Top => Self::Top,
            Side::Bottom => Self::Bottom,
        }
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum Axis {
    #[value(alias = "+x")]
    X,
    #[value(alias = "+y")]
    Y,
    #[value(alias = "+z")]
    Z,
    #[value(name = "-x")]
    NegativeX,
    #[value(name = "-y")]
    NegativeY,
    #[value(name = "-z")]
    NegativeZ,
}

impl From<Axis> for Up {
    fn from(axis: Axis) -> Self {
        match axis {
            Axis::X => Self::X,
            Axis::Y => Self::Y,
            Axis::Z => Self::Z,
            Axis::NegativeX => Self::NegativeX,
            Axis::NegativeY => Self::NegativeY,
            Axis::NegativeZ => Self::NegativeZ,
        }
    }
}

pub(super) fn size(text: &str) -> Result<usize, String> {
    match text.parse() {
        Ok(side @ SMALLEST_SIDE..=Limits::PICTURE_SIDE) => Ok(side),
        Ok(SMALLEST_SIDE..) => Err(format!("that is {}", LimitExceeded::PICTURE_SIDE)),
        _ => Err(format!(
            "write a number from {SMALLEST_SIDE} to {}",
            Limits::PICTURE_SIDE
        )),
    }
}
