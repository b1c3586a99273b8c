//! Every format and every rule that b3dump knows.

use std::sync::LazyLock;

use b3dump_core::{Claim, Format, Rule, spelling};

use crate::rules::{dependencies, reading};
use crate::settings::SettingsError;

/// The formats, in the order that they are asked about some bytes. Text comes last, as it has no
/// magic.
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
    let mut strongest = None;
    for format in FORMATS {
        match format.claim(extension) {
            Some(Claim::Own) => return Some(Claim::Own),
            weaker => strongest = strongest.or(weaker),
        }
    }
    strongest
}

/// Every rule by name, with the format that alone has it.
pub fn rules() -> &'static [(&'static Rule, Option<&'static str>)] {
    static RULES: LazyLock<Vec<(&Rule, Option<&str>)>> = LazyLock::new(collect_rules);
    &RULES
}

fn collect_rules() -> Vec<(&'static Rule, Option<&'static str>)> {
    let mut rules = Vec::new();
    for rule in [b3dump_core::rules::ALL, reading::RULES, dependencies::RULES].concat() {
        rules.push((rule, None));
    }
    for format in FORMATS {
        for rule in format.rules() {
            rules.push((rule, Some(format.name())));
        }
    }
    rules.sort_by_key(|(rule, _)| rule.name);
    rules
}

/// The rule of that name, or an error that offers the nearest one.
pub fn rule(name: &str) -> Result<&'static Rule, SettingsError> {
    if let Some((rule, _)) = rules().iter().find(|(rule, _)| rule.name == name) {
        return Ok(rule);
    }
    let hint = match suggestion(name) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => "`b3dump rules` lists them".to_owned(),
    };
    Err(SettingsError::new(format!(
        "there is no rule `{name}`; {hint}"
    )))
}

/// The name of the rule that `word` was probably meant to be.
fn suggestion(word: &str) -> Option<&'static str> {
    let mut names = rules().iter().map(|(rule, _)| rule.name);
    if let Some(name) = spelling::nearest(word, names.clone()) {
        return Some(name);
    }
    if let Some(name) = spelling::completion(word, names.clone()) {
        return Some(name);
    }
    // People remember the telling part of a name, such as `sdna` of `invalid-sdna`.
    let whole_part = format!("-{}-", word.to_lowercase());
    names.find(|name| format!("-{name}-").contains(&whole_part))
}
