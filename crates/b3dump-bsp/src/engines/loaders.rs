//! The images, sounds and models that it can load.

use crate::extensions;

/// Each list has the extensions that the engine tries, in order.
#[derive(Debug)]
pub(crate) struct LoaderRules {
    pub(crate) images: &'static [&'static str],
    pub(crate) sounds: &'static [&'static str],
    pub(crate) models: &'static [&'static str],
    pub(crate) movies: &'static [&'static str],
}

const QUAKE: LoaderRules = LoaderRules {
    images: extensions::IMAGES,
    sounds: extensions::SOUNDS,
    models: extensions::MODELS,
    movies: extensions::MOVIES,
};

pub(super) static IOQUAKE3: LoaderRules = QUAKE;
pub(super) static DARKPLACES: LoaderRules = QUAKE;
pub(super) static DAEMON: LoaderRules = QUAKE;
pub(super) static ETLEGACY: LoaderRules = QUAKE;
pub(super) static OPENJK: LoaderRules = LoaderRules {
    sounds: extensions::RAVEN_SOUNDS,
    ..QUAKE
};
pub(super) static QFUSION: LoaderRules = QUAKE;
