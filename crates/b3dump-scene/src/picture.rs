//! Framing and lighting some geometry.

use std::fmt;

use b3dump_core::{Budget, Geometry, Image, LimitExceeded, Limits, Scene, Viewpoint};
use glam::{DMat3, DVec3, Vec3};

use crate::canvas::Canvas;
use crate::images::Reason;

const DEFAULT_SIDE: usize = 512;
/// The share of the picture that the geometry fills.
const FILL: f64 = 0.92;
const YAW_DEGREES: f64 = -35.0;
const PITCH_DEGREES: f64 = 22.0;
const PLAN_PITCH_DEGREES: f64 = 90.0;
/// Towards the light, as the camera sees it: from above its left shoulder.
const LIGHT: DVec3 = DVec3::new(-0.35, 0.6, 0.72);
/// The light that every face gets, and what one that is turned to the light gets besides.
const AMBIENT: f64 = 0.35;
const DIFFUSE: f64 = 0.65;
/// Black would hide the shape.
const DARKEST_COLOR: f32 = 0.45;

/// How to [`draw`].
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

/// What [`draw`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Picture {
    /// The pixels, all opaque.
    pub image: Image,
    /// The limit that kept part of the geometry out, when it was read or when it was drawn.
    pub cut_short: Option<LimitExceeded>,
    /// The textures that were needed and gave no image, each once.
    pub left_out: Vec<TextureLeftOut>,
}

/// A texture that gave no image, so that its materials were drawn in their colour.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextureLeftOut {
    /// One of the scene's textures.
    pub texture: usize,
    /// Why.
    pub reason: Reason,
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

/// The decoded images that the pictures of a run share.
#[derive(Debug)]
pub struct ImageCache {
    limits: Limits,
}

impl ImageCache {
    /// An empty cache, which decodes images up to [`Limits::image_pixels`].
    pub fn new(limits: &Limits) -> Self {
        Self { limits: *limits }
    }
}

/// Draws what `scene` shows.
pub fn draw_scene(
    scene: &Scene,
    options: &DrawOptions,
    images: &ImageCache,
) -> Result<Picture, DrawError> {
    let budget = images.limits.triangle_budget();
    draw(&Geometry::from_scene(scene, budget), options)
}

/// Why there is no picture.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DrawError {
    /// No face can be seen.
    NoFaces,
    /// A limit cut the geometry short before any face that can be seen.
    CutShort(LimitExceeded),
    /// [`DrawOptions::side`] is out of its range.
    Side(usize),
}

impl fmt::Display for DrawError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoFaces => f.write_str("it has no faces to draw"),
            Self::CutShort(limit) => write!(f, "its geometry is {limit}"),
            Self::Side(side) => {
                let most = Limits::PICTURE_SIDE;
                write!(f, "a picture's side is 1 to {most} pixels, not {side}")
            }
        }
    }
}

impl std::error::Error for DrawError {}

/// Draws an orthographic view of `geometry` from its [`Viewpoint`].
pub fn draw(geometry: &Geometry, options: &DrawOptions) -> Result<Picture, DrawError> {
    if !(1..=Limits::PICTURE_SIDE).contains(&options.side) {
        return Err(DrawError::Side(options.side));
    }
    // The faces are gone through twice, to frame and to draw them, so that none has to be kept.
    let camera = Camera::new(geometry.viewpoint);
    let Some(extent) = Extent::around(camera.faces(geometry)) else {
        return Err(match geometry.cut_short {
            Some(limit) => DrawError::CutShort(limit),
            None => DrawError::NoFaces,
        });
    };

    let mut canvas = Canvas::new(options.side);
    let frame = Frame::new(&extent, canvas.side());
    let mut budget = options.budget.clone();
    let drawn = camera.faces(geometry).try_for_each(|face| {
        let corners = face.corners.map(|corner| frame.place(corner));
        canvas.fill(corners, face.lit_color(), &mut budget)
    });
    Ok(Picture {
        image: canvas.to_image(camera.is_plan),
        cut_short: geometry.cut_short.or(drawn.err()),
        left_out: Vec::new(),
    })
}

/// Turns the world so that x is to the viewer's right, y up and z towards the viewer.
struct Camera {
    rotation: DMat3,
    is_plan: bool,
}

impl Camera {
    fn new(viewpoint: Viewpoint) -> Self {
        let is_plan = viewpoint == Viewpoint::Above;
        let rotation = if is_plan {
            DMat3::from_rotation_x(PLAN_PITCH_DEGREES.to_radians())
        } else {
            let pitch = DMat3::from_rotation_x(PITCH_DEGREES.to_radians());
            let yaw = DMat3::from_rotation_y(YAW_DEGREES.to_radians());
            pitch * yaw
        };
        Self { rotation, is_plan }
    }

    /// The faces that are drawn. A sky is not, as it would hide the rest.
    fn faces(&self, geometry: &Geometry) -> impl Iterator<Item = Face> {
        let surfaces = geometry.surfaces.iter();
        let solid = surfaces.filter(|surface| !surface.is_backdrop);
        solid.flat_map(move |surface| {
            let triangles = surface.triangles.iter();
            triangles.filter_map(|triangle| self.face(geometry.corners(*triangle), surface.color))
        })
    }

    /// Nothing for a triangle without area, or for a ceiling in a plan.
    fn face(&self, corners: [[f32; 3]; 3], color: [f32; 3]) -> Option<Face> {
        let corners = corners.map(|corner| self.rotation * Vec3::from(corner).as_dvec3());
        let [a, b, c] = corners;
        let normal = (b - a).cross(c - a).try_normalize()?;
        if self.is_plan && normal.z <= 0.0 {
            return None;
        }
        Some(Face {
            corners,
            // Both sides of a model's face are drawn, so the side that is seen gets the light.
            normal: normal * normal.z.signum(),
            color,
        })
    }
}

/// A triangle as the camera sees it.
struct Face {
    corners: [DVec3; 3],
    normal: DVec3,
    color: [f32; 3],
}

impl Face {
    fn lit_color(&self) -> Vec3 {
        let color = Vec3::from(self.color.map(valid_channel));
        // A dark colour gets enough grey to stand out from the background.
        let grey = (DARKEST_COLOR - color.max_element()).max(0.0);
        let light = AMBIENT + DIFFUSE * self.normal.dot(LIGHT).max(0.0);
        (color + grey) * light as f32
    }
}

/// A file can hold any number where a colour belongs.
fn valid_channel(channel: f32) -> f32 {
    if channel.is_nan() {
        0.0
    } else {
        channel.clamp(0.0, 1.0)
    }
}

/// The box around some faces.
struct Extent {
    low: DVec3,
    high: DVec3,
}

impl Extent {
    fn around(faces: impl Iterator<Item = Face>) -> Option<Self> {
        let mut corners = faces.flat_map(|face| face.corners);
        let mut low = corners.next()?;
        let mut high = low;
        for corner in corners {
            low = low.min(corner);
            high = high.max(corner);
        }
        Some(Self { low, high })
    }
}

/// Moves and scales what the camera sees to the middle of the canvas.
struct Frame {
    middle: DVec3,
    scale: DVec3,
    half_side: f64,
}

impl Frame {
    fn new(extent: &Extent, side: usize) -> Self {
        let side = side as f64;
        let size = extent.high - extent.low;
        let longest = size.x.max(size.y).max(f64::MIN_POSITIVE);
        let scale = FILL * side / longest;
        Self {
            middle: extent.low.midpoint(extent.high),
            // Rows count from the top.
            scale: DVec3::new(scale, -scale, scale),
            half_side: side / 2.0,
        }
    }

    fn place(&self, point: DVec3) -> Vec3 {
        ((point - self.middle) * self.scale + self.half_side).as_vec3()
    }
}
