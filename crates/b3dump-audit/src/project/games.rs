//! What goes wrong between the packs of a game, and in the scripts that a map uses.

use std::path::{Path, PathBuf};

use b3dump_core::{DependencyKind, Lookup, Program, Rule};

use super::blame::Blame;
use super::findings::{file_name, finding, quoted};
use super::user::User;
use crate::examine::Examined;
use crate::record::{FindingRecord, Record};
use crate::resolve::{Conflict, Finder, Resolved, Rivals};
use crate::rules::games::{MISSING_PACK, PACK_CONFLICT, REPLACED_ASSET, REPLACED_MAP};

/// The file that `program` loads in place of `file`, if another pack has one of its name.
pub(super) fn overridden_by(
    finder: &Finder<'_>,
    file: &Path,
    program: &'static Program,
) -> Option<PathBuf> {
    finder.rivals(file, program.packs?).overridden_by()
}

/// The findings of `user` itself. Those of other files go to `blame`.
pub(super) fn check(
    finder: &Finder<'_>,
    user: User<'_>,
    all: &[Resolved<'_>],
    blame: &Blame,
) -> Vec<FindingRecord> {
    for shader in all.iter().flat_map(|resolved| resolved.found.shaders()) {
        let findings = shader.definition.findings.iter();
        let findings = findings.map(FindingRecord::from).collect();
        blame.add_findings(&shader.script, "shader", findings, user);
    }

    let mut findings = Vec::new();
    let Some(rules) = user.program.and_then(|program| program.packs) else {
        return findings;
    };
    let rivals = finder.rivals(user.path, rules);
    blame_unread_scripts(&rivals, all, user, blame);
    if !rivals.name.to_ascii_lowercase().starts_with("maps/") {
        return findings;
    }
    for (name, list) in &rivals.game.missing_packs {
        let message = format!(
            "pack {}, which `{}` names, is missing",
            quoted(name),
            blame.shown(list).display()
        );
        findings.push(about(&MISSING_PACK, name, message));
    }
    if let Some(conflict) = rivals.over_itself() {
        blame_winner(&REPLACED_MAP, "map", &rivals.name, &conflict, user, blame);
    }
    if user.is_loaded {
        for resolved in all {
            findings.extend(check_asset(&rivals, resolved, user, blame));
        }
    }
    findings
}

/// A shader that is called missing may be in a script that was not read, so each of those is named.
fn blame_unread_scripts(rivals: &Rivals<'_>, all: &[Resolved<'_>], user: User<'_>, blame: &Blame) {
    let scripts = all
        .iter()
        .find_map(|resolved| match &resolved.dependency.lookup {
            Lookup::Game(lookup) => lookup.scripts,
            _ => None,
        });
    let Some(scripts) = scripts else { return };
    for script in rivals.unread_scripts(scripts) {
        let examined = Examined::<()>::from(script.obstacle);
        blame.add_for(Record::new(&blame.shown(&script.path), &examined), user);
    }
}

/// A map that loses its own asset gets the finding. Any other loss is the winning pack's doing.
fn check_asset(
    rivals: &Rivals<'_>,
    resolved: &Resolved<'_>,
    user: User<'_>,
    blame: &Blame,
) -> Option<FindingRecord> {
    let dependency = &resolved.dependency;
    let Lookup::Game(lookup) = &dependency.lookup else {
        return None;
    };
    let noun = match dependency.kind {
        _ if resolved.found.shader.is_some() => "shader",
        DependencyKind::Shader | DependencyKind::Image => "image",
        DependencyKind::Model | DependencyKind::Sound => dependency.kind.name(),
        _ => return None,
    };
    let conflict = rivals.over(lookup)?;
    if !conflict.is_own_loss {
        let name = lookup.stem.to_ascii_lowercase();
        blame_winner(&PACK_CONFLICT, noun, &name, &conflict, user, blame);
        return None;
    }
    let message = format!(
        "`{}` has a different {noun} {}, which {} over the map's own",
        file_name(&conflict.winner),
        quoted(&dependency.path),
        verdict(&conflict)
    );
    Some(finding(&REPLACED_ASSET, resolved, message))
}

/// Every map that meets the conflict words it alike, so it is reported once.
fn blame_winner(
    rule: &'static Rule,
    noun: &str,
    name: &str,
    conflict: &Conflict,
    user: User<'_>,
    blame: &Blame,
) {
    let message = format!(
        "{noun} {} {} over a different one in `{}`",
        quoted(name),
        verdict(conflict),
        blame.shown(&conflict.loser).display()
    );
    // The winning pack is loaded, even if the map that noticed is not.
    let user = User {
        is_loaded: true,
        ..user
    };
    let findings = vec![about(rule, name, message)];
    blame.add_findings(&conflict.winner, "pk3", findings, user);
}

fn verdict(conflict: &Conflict) -> &'static str {
    if conflict.is_undecided {
        "may win"
    } else {
        "wins"
    }
}

fn about(rule: &'static Rule, subject: &str, message: String) -> FindingRecord {
    FindingRecord {
        subject: Some(subject.to_owned()),
        ..FindingRecord::new(rule, None, None, message)
    }
}
