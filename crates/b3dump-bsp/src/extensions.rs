//! The extensions that the engine tries, in order, when a file is not there under its own.

pub(crate) const IMAGES: &[&str] = &["tga", "jpg", "jpeg", "png", "pcx", "bmp", "pvr"];
pub(crate) const MODELS: &[&str] = &["md3", "iqm", "mdr"];
pub(crate) const MOVIES: &[&str] = &["roq"];
pub(crate) const SOUNDS: &[&str] = &["wav", "ogg", "opus"];
/// Raven's games play MP3 too.
pub(crate) const RAVEN_SOUNDS: &[&str] = &["wav", "mp3"];
