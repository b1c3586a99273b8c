//! How it reads shader scripts.

#[derive(Debug)]
pub(crate) struct ShaderRules {}

pub(super) static IOQUAKE3: ShaderRules = ShaderRules {};
pub(super) static DARKPLACES: ShaderRules = ShaderRules {};
pub(super) static DAEMON: ShaderRules = ShaderRules {};
pub(super) static ETLEGACY: ShaderRules = ShaderRules {};
pub(super) static OPENJK: ShaderRules = ShaderRules {};
pub(super) static QFUSION: ShaderRules = ShaderRules {};
