//! Drawing a scene without a GPU.
//!
//! `instances` lists what is drawn, `subject` finds the part of it that is worth framing, and
//! `direction` and `camera` aim at that. `assembly` makes triangles on the `canvas`, `raster` fills
//! them with their `paint`, and `develop` sets the exposure and the background.

mod assembly;
mod cache;
mod camera;
mod canvas;
mod clip;
mod color;
mod develop;
mod direction;
mod extent;
mod geometry;
mod instances;
mod mipmap;
mod options;
mod outcome;
mod outline;
mod paint;
mod pixel;
mod raster;
mod subject;
mod textures;

use b3dump_core::{Budget, Geometry, LimitExceeded, Limits, Scene, Viewpoint};

use self::assembly::Assembly;
pub use self::cache::ImageCache;
use self::camera::Camera;
use self::canvas::Canvas;
use self::color::Packed;
use self::develop::develop;
use self::instances::Instances;
pub use self::options::{DrawOptions, Up, View};
pub use self::outcome::{DrawError, Picture, TextureLeftOut};
use self::paint::{Paint, Strictness};
use self::subject::Subject;
use self::textures::Textures;

/// Draws what `scene` shows, with its textures. `images` decodes them.
pub fn draw_scene(
    scene: &Scene,
    options: &DrawOptions,
    images: &ImageCache,
) -> Result<Picture, DrawError> {
    if !(1..=Limits::PICTURE_SIDE).contains(&options.side) {
        return Err(DrawError::Side(options.side));
    }
    let mut budget = options.budget.clone();
    let instances = Instances::of(scene, &mut budget);
    let cut_short = scene.cut_short.or(instances.cut_short);
    let nothing = cut_short.map_or(DrawError::NoFaces, DrawError::CutShort);

    let is_map = scene.viewpoint == Viewpoint::Above;
    let upright = direction::upright(scene, options.up);
    let Some(subject) = Subject::find(&instances, upright, is_map) else {
        return Err(nothing);
    };
    let direction = direction::choose(&subject, options.view, is_map);
    let camera = Camera::framing(&instances, &subject, direction, options.side);
    let textures = Textures::load(scene, &instances, options.side, images);

    let mut drawn = expose(
        &instances,
        &camera,
        &textures,
        Strictness::AsStored,
        &mut budget,
    );
    if drawn.is_blank() && !is_map {
        drawn = expose(
            &instances,
            &camera,
            &textures,
            Strictness::ShowAll,
            &mut budget,
        );
    }
    if drawn.is_blank() {
        return Err(drawn.cut_short.map_or(nothing, DrawError::CutShort));
    }
    let has_own_light = is_map || instances.primitives().any(|it| it.lightmap.is_some());
    Ok(Picture {
        image: develop(drawn.pixels, options.side, has_own_light),
        cut_short: cut_short.or(drawn.cut_short),
        left_out: textures.left_out,
    })
}

/// Draws `geometry` in the colours of its surfaces. By default a map is a plan from straight above.
pub fn draw(geometry: &Geometry, options: &DrawOptions) -> Result<Picture, DrawError> {
    let mut options = options.clone();
    if geometry.viewpoint == Viewpoint::Above && options.view == View::ThreeQuarter {
        options.view = View::Top;
    }
    let images = ImageCache::new(&Limits::default());
    draw_scene(&geometry::to_scene(geometry), &options, &images)
}

/// The pixels of the triangles alone, without a background.
struct Exposure {
    pixels: Vec<Packed>,
    cut_short: Option<LimitExceeded>,
}

impl Exposure {
    fn is_blank(&self) -> bool {
        self.pixels.iter().all(|pixel| *pixel == color::NOTHING)
    }
}

fn expose(
    instances: &Instances<'_>,
    camera: &Camera,
    textures: &Textures,
    strictness: Strictness,
    budget: &mut Budget,
) -> Exposure {
    let mut canvas = Canvas::new(camera.side);
    let mut has_transparent = false;
    let mut drawn = Ok(());
    // What is transparent goes over everything that is not.
    for is_transparent_pass in [false, true] {
        if is_transparent_pass && !has_transparent {
            break;
        }
        instances.for_each(|shown| {
            let paint = Paint::new(shown, textures, strictness);
            has_transparent |= paint.is_transparent();
            if drawn.is_ok() && paint.is_transparent() == is_transparent_pass {
                drawn = Assembly::new(camera, paint, &mut canvas, budget).add(shown);
            }
        });
    }
    Exposure {
        pixels: canvas.finish(),
        cut_short: drawn.err(),
    }
}
