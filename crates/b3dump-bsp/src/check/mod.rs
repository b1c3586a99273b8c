//! Everything that is wrong with a map, by the part that it is in.

mod brushes;
mod checker;
mod directory;
mod entities;
mod faces;
mod light;
mod nodes;
pub(crate) mod rules;
mod space;
mod spawning;

use b3dump_core::{Report, parallel};

use self::checker::Checker;
use self::entities::EntitySummary;
use crate::file::Map;
use crate::stored::Records;

/// Lumps whose checks don't depend on each other, so that a large map can have a thread for each.
#[derive(Clone, Copy)]
enum Part {
    Space,
    Brushes,
    Vertices,
    Faces,
    Entities,
}

impl Part {
    const ALL: &[Self] = &[
        Self::Space,
        Self::Brushes,
        Self::Vertices,
        Self::Faces,
        Self::Entities,
    ];
}

/// Fills in the findings, the shortfall and the entities' dependencies, and returns how many
/// entities there are.
pub(crate) fn run(map: &Map<'_>, report: &mut Report) -> usize {
    let directory = Checker::new(map, &mut report.findings).directory();
    report.shortfall = directory.shortfall;

    // Even without checks, the entities are read for their count and for what they load.
    let checks_content = map.options.checks && directory.is_plausible;
    let parts = if checks_content {
        Part::ALL
    } else {
        &[Part::Entities]
    };
    let size = map.source.bytes().len();
    let summaries = parallel::check(size, &mut report.findings, parts, |part, findings| {
        check_part(&mut Checker::new(map, findings), *part, checks_content)
    });

    let entities = summaries.into_iter().flatten().next().unwrap_or_default();
    report.dependencies.extend(entities.dependencies);
    entities.count
}

/// Only the entities have a result beside their findings.
fn check_part(
    checker: &mut Checker<'_, '_>,
    part: Part,
    checks_content: bool,
) -> Option<EntitySummary> {
    // The form of the records is chosen here, once, so that the loops over them don't have to ask.
    match part {
        Part::Space => checker.space(),
        Part::Brushes => match checker.map.brush_sides() {
            Records::Quake(sides) => checker.brushes(sides),
            Records::Raven(sides) => checker.brushes(sides),
        },
        Part::Vertices => match checker.map.vertices() {
            Records::Quake(vertices) => checker.vertices(vertices),
            Records::Raven(vertices) => checker.vertices(vertices),
        },
        Part::Faces => match checker.map.faces() {
            Records::Quake(faces) => checker.faces(faces),
            Records::Raven(faces) => checker.faces(faces),
        },
        Part::Entities => return Some(checker.entities(checks_content)),
    }
    None
}
