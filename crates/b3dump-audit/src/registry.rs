//! Every format and every rule that b3dump knows.

use std::path::Path;
use std::sync::LazyLock;

use b3dump_core::{Arrange, Claim, Format, Program, Rule, spelling};

use crate::rules::{budget, dependencies, games, packs, reading};
use crate::settings::SettingsError;

/// The formats, in the order that they are asked about some bytes. Text comes last, as it has no
/// magic.
pub static FORMATS: &[&dyn Format] = &[
    &b3dump_blend::BlendFormat,
    &b3dump_blitz3d::Blitz3dFormat,
    &b3dump_bsp::BspFormat,
    &b3dump_3ds::Autodesk3dsFormat,
    &b3dump_openbve::TrainFormat,
    &b3dump_openbve::AnimatedFormat,
    &b3dump_bsp::ShaderFormat,
    &b3dump_openbve::RouteFormat,
    &b3dump_openbve::OpenBveFormat,
    &b3dump_openbve::TrainPartFormat,
    &b3dump_openbve::DirectXFormat,
    &b3dump_openbve::WavefrontFormat,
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

/// The extension of `file` as a format is asked about it: in lower case, and empty if it has none.
pub(crate) fn extension_of(file: &Path) -> String {
    let extension = file.extension().unwrap_or_default();
    extension.to_string_lossy().to_ascii_lowercase()
}

/// Whether any format claims this whole file name, given in lower case.
pub(crate) fn claims_name(name: &str) -> bool {
    FORMATS.iter().any(|format| format.claims_name(name))
}

/// Every rule by name, with the format that alone has it.
pub fn rules() -> &'static [(&'static Rule, Option<&'static str>)] {
    static RULES: LazyLock<Vec<(&Rule, Option<&str>)>> = LazyLock::new(collect_rules);
    &RULES
}

fn collect_rules() -> Vec<(&'static Rule, Option<&'static str>)> {
    let mut rules = Vec::new();
    for rule in [
        b3dump_core::rules::ALL,
        reading::RULES,
        dependencies::RULES,
        packs::RULES,
        games::RULES,
        budget::RULES,
    ]
    .concat()
    {
        rules.push((rule, None));
    }
    for format in FORMATS {
        for rule in format.rules() {
            rules.push((rule, Some(format.name())));
        }
    }
    rules.arrange_by_key(|(rule, _)| rule.name);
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

/// Every program that a format can be judged by, each once.
pub fn programs() -> Vec<&'static Program> {
    let mut all: Vec<&Program> = Vec::new();
    for program in FORMATS.iter().flat_map(|format| format.programs()) {
        if all.iter().all(|known| known.name != program.name) {
            all.push(program);
        }
    }
    all
}

/// The program of that name in any letter case, or an error that offers the nearest one.
pub fn program(name: &str) -> Result<&'static Program, SettingsError> {
    let all = programs();
    let name = name.trim();
    if let Some(program) = all
        .iter()
        .find(|known| known.name.eq_ignore_ascii_case(name))
    {
        return Ok(program);
    }
    let names: Vec<_> = all.iter().map(|program| program.name).collect();
    let hint = match spelling::nearest(name, names.iter().copied()) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => format!("there are {}", names.join(", ")),
    };
    Err(SettingsError::new(format!(
        "there is no program `{name}`; {hint}"
    )))
}
