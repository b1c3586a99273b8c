//! The images, sounds and models that it can load.

/// Each list has the extensions that the engine tries, in order.
#[derive(Debug)]
pub(crate) struct LoaderRules {
    pub(crate) images: &'static [&'static str],
    pub(crate) sounds: &'static [&'static str],
    pub(crate) models: &'static [&'static str],
    pub(crate) movies: &'static [&'static str],
    /// A folder that holds compressed copies of images, under their own paths.
    pub(crate) dds_folder: Option<&'static str>,
    /// Further folders that the names of images may count from.
    pub(crate) image_folders: &'static [&'static str],
    /// The same for sounds and music.
    pub(crate) sound_folders: &'static [&'static str],
    /// Whether ioquake3's loaders are known to be its own, with all that they refuse.
    pub(crate) has_ioquake3_loaders: bool,
}

const QUAKE: LoaderRules = LoaderRules {
    images: &["tga", "jpg", "jpeg", "png", "pcx", "bmp", "pvr", "dds"],
    sounds: &["wav", "ogg", "opus"],
    models: &["md3", "iqm", "mdr"],
    movies: &["roq"],
    dds_folder: None,
    image_folders: &[],
    sound_folders: &[],
    has_ioquake3_loaders: false,
};

pub(super) static IOQUAKE3: LoaderRules = LoaderRules {
    has_ioquake3_loaders: true,
    ..QUAKE
};
pub(super) static DARKPLACES: LoaderRules = LoaderRules {
    images: &["tga", "png", "jpg", "pcx", "wal", "lmp"],
    sounds: &["wav", "ogg"],
    dds_folder: Some("dds"),
    image_folders: &["override", "textures"],
    sound_folders: &["sound", "sound/cdtracks"],
    ..QUAKE
};
pub(super) static DAEMON: LoaderRules = LoaderRules {
    images: &["webp", "png", "tga", "jpg", "jpeg", "dds", "crn", "ktx"],
    dds_folder: Some("dds"),
    sounds: &["wav", "opus", "ogg"],
    ..QUAKE
};
pub(super) static ETLEGACY: LoaderRules = QUAKE;
pub(super) static OPENJK: LoaderRules = LoaderRules {
    images: &["jpg", "png", "tga"],
    sounds: &["wav", "mp3"],
    ..QUAKE
};
pub(super) static QFUSION: LoaderRules = LoaderRules {
    images: &["tga", "jpg", "png", "ktx"],
    ..QUAKE
};
