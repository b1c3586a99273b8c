//! Every format and every rule that b3dump knows.

use std::sync::LazyLock;

use b3dump_core::{Claim, Format, Rule};

use crate::{SettingsError, failure, resolve};

/// The formats, in the order that they are asked about some bytes. Text comes last, as it has no magic.
pub static FORMATS: &[&dyn Format] = &[
    &b3dump_blend::BlendFormat,
    &b3dump_blitz3d::Blitz3dFormat,
    &b3dump_bsp::BspFormat,
    &b3dump_3ds::Autodesk3dsFormat,
    &b3dump_openbve::OpenBveFormat,
];

/// The format of that name.
pub fn format(name: &str) -> Option<&'static dyn Format> {
    FORMATS.iter().copied().find(|format| format.name() == name)
}

/// The strongest claim that any format has on an extension in lower case.
pub fn claim(extension: &str) -> Option<Claim> {
    FORMATS
        .iter()
        .filter_map(|format| format.claim(extension))
        .min_by_key(|claim| *claim != Claim::Own)
}

/// Every rule by name, with the format that alone has it.
pub fn rules() -> &'static [(&'static Rule, Option<&'static str>)] {
    static RULES: LazyLock<Vec<(&Rule, Option<&str>)>> = LazyLock::new(|| {
        let shared = [b3dump_core::rules::ALL, failure::RULES, resolve::RULES]
            .concat()
            .into_iter()
            .map(|rule| (rule, None));
        let own = FORMATS.iter().flat_map(|format| {
            format
                .rules()
                .into_iter()
                .map(|rule| (rule, Some(format.name())))
        });
        let mut rules: Vec<_> = shared.chain(own).collect();
        rules.sort_by_key(|(rule, _)| rule.name);
        rules
    });
    &RULES
}

/// The rule of that name, or an error that offers the nearest one.
pub fn rule(name: &str) -> Result<&'static Rule, SettingsError> {
    let all = || rules().iter().map(|(rule, _)| *rule);
    all().find(|rule| rule.name == name).ok_or_else(|| {
        let folded = name.to_lowercase();
        let scored = all().map(|rule| (strsim::jaro_winkler(&folded, rule.name), rule.name));
        let nearest = scored
            .filter(|(score, _)| *score > 0.8)
            .max_by(|a, b| a.0.total_cmp(&b.0));
        let hint = nearest.map_or_else(
            || "`b3dump rules` lists them".into(),
            |(_, name)| format!("did you mean `{name}`?"),
        );
        SettingsError::new(format!("there is no rule `{name}`; {hint}"))
    })
}
