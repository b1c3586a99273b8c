use b3dump_core::{Geometry, Limits, Viewpoint};
use b3dump_scene::{DrawError, DrawOptions, draw};

use crate::shapes::{BLUE, RED, ceiling, floor, geometry};

const SIDE: usize = 32;

fn options(side: usize) -> DrawOptions {
    let mut options = DrawOptions::default();
    options.side = side;
    options
}

fn middle_pixel(geometry: &Geometry) -> [u8; 4] {
    let image = draw(geometry, &options(SIDE)).unwrap().image;
    let (pixels, _) = image.rgba.as_chunks();
    pixels[SIDE / 2 * SIDE + SIDE / 2]
}

#[test]
fn the_nearer_face_is_seen_whichever_is_drawn_first() {
    let upper_first = geometry(Viewpoint::Above, vec![floor(1.0, RED), floor(0.0, BLUE)]);
    let upper_last = geometry(Viewpoint::Above, vec![floor(0.0, BLUE), floor(1.0, RED)]);
    assert!(matches!(
        middle_pixel(&upper_first),
        [220..=250, 0..30, 0..30, 255]
    ));
    assert_eq!(middle_pixel(&upper_last), middle_pixel(&upper_first));
}

#[test]
fn a_plan_looks_through_ceilings_and_skies() {
    let mut sky = floor(2.0, RED);
    sky.surface.is_backdrop = true;
    let squares = vec![floor(0.0, BLUE), ceiling(1.0, RED), sky];
    let room = geometry(Viewpoint::Above, squares);
    assert!(matches!(
        middle_pixel(&room),
        [0..30, 0..30, 220..=250, 255]
    ));
}

#[test]
fn both_sides_of_a_models_face_look_the_same() {
    let front = geometry(Viewpoint::Outside, vec![floor(0.0, RED)]);
    let back = geometry(Viewpoint::Outside, vec![ceiling(0.0, RED)]);
    assert!(matches!(
        middle_pixel(&front),
        [220..=250, 0..30, 0..30, 255]
    ));
    assert_eq!(middle_pixel(&back), middle_pixel(&front));
}

#[test]
fn a_picture_that_takes_too_much_work_is_partial_and_says_so() {
    let square = geometry(Viewpoint::Above, vec![floor(0.0, RED)]);
    let whole = draw(&square, &options(SIDE)).unwrap();
    assert_eq!(whole.cut_short, None);

    let mut limits = Limits::default();
    limits.work = 1000;
    let mut hurried = options(SIDE);
    hurried.budget = limits.work_budget(0);
    let partial = draw(&square, &hurried).unwrap();
    assert_eq!(partial.cut_short.unwrap().amount(), 1000);
    assert_ne!(partial.image.rgba, whole.image.rgba);
}

#[test]
fn what_cannot_be_drawn_says_why() {
    let mut unseen = geometry(Viewpoint::Above, vec![ceiling(0.0, RED)]);
    let error = draw(&unseen, &options(SIDE)).unwrap_err();
    assert_eq!(error, DrawError::NoFaces);

    let limit = Limits::default().members();
    unseen.cut_short = Some(limit);
    let error = draw(&unseen, &options(SIDE)).unwrap_err();
    assert_eq!(error, DrawError::CutShort(limit));

    let square = geometry(Viewpoint::Above, vec![floor(0.0, RED)]);
    for side in [0, Limits::PICTURE_SIDE + 1, usize::MAX] {
        let error = draw(&square, &options(side)).unwrap_err();
        assert_eq!(error, DrawError::Side(side));
    }
}
