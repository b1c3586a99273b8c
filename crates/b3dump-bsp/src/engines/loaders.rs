//! The images, sounds and models that it can load.

#[derive(Debug)]
pub(crate) struct LoaderRules {}

pub(super) static IOQUAKE3: LoaderRules = LoaderRules {};
pub(super) static DARKPLACES: LoaderRules = LoaderRules {};
pub(super) static DAEMON: LoaderRules = LoaderRules {};
pub(super) static ETLEGACY: LoaderRules = LoaderRules {};
pub(super) static OPENJK: LoaderRules = LoaderRules {};
pub(super) static QFUSION: LoaderRules = LoaderRules {};
