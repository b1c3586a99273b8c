//! What a caller can ask of a picture.

use b3dump_core::{Budget, Limits};

const DEFAULT_SIDE: usize = 512;

/// How to draw.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DrawOptions {
    /// Pixels along a side, from 1 to [`Limits::PICTURE_SIDE`]. The default is 512.
    pub side: usize,
    /// The work that drawing may take, as from [`Limits::work_budget`].
    pub budget: Budget,
    /// The side to look from.
    pub view: View,
    /// The axis of the file that points up, if that is not the usual one of its format.
    pub up: Option<Up>,
}

impl Default for DrawOptions {
    fn default() -> Self {
        Self {
            side: DEFAULT_SIDE,
            budget: Limits::default().work_budget(0),
            view: View::ThreeQuarter,
            up: None,
        }
    }
}

/// The side that a picture is taken from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum View {
    /// From the front, a little to the side and above, in perspective. A flat thing is seen from
    /// its front, and a map from high above.
    #[default]
    ThreeQuarter,
    /// From the front.
    Front,
    /// From behind.
    Back,
    /// From the left of someone who looks at the front.
    Left,
    /// From the right of someone who looks at the front.
    Right,
    /// From above.
    Top,
    /// From below.
    Bottom,
}

/// An axis of the file, as it is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Up {
    /// +x.
    X,
    /// +y.
    Y,
    /// +z.
    Z,
    /// -x.
    NegativeX,
    /// -y.
    NegativeY,
    /// -z.
    NegativeZ,
}
