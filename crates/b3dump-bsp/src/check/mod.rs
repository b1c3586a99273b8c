//! Everything that is wrong with a map, by the part that it is in.

mod directory;
mod entities;
mod faces;
mod space;

use std::fmt::Display;

use b3dump_core::rules::INDEX_OUT_OF_RANGE;
use b3dump_core::scalar::I32;
use b3dump_core::units::grouped;
use b3dump_core::{Field, Findings, Report, Rule, Span, parallel};

use crate::file::run as range;
use crate::{Lump, Map, Records};

b3dump_core::rules! {
    pub(crate) RULES;

    ENTITY_SYNTAX = "entity-syntax", Error {
        what: "A map's entity text is malformed, or doesn't start with `worldspawn`.",
        why: "The engine refuses the map. A quote inside a value is the usual cause, as there are no escapes.",
        fix: "Correct the entity in the editor and compile again; `q3map2 -onlyents` is enough.",
    }
    UNTERMINATED_ENTITIES = "unterminated-entities", Warning {
        what: "A map's entity text has no closing NUL.",
        why: "The engine reads on into whatever follows it in memory.",
        fix: "Compile the map again, or use an entity editor that writes the NUL.",
    }
    OVERLAPPING_LUMPS = "overlapping-lumps", Warning {
        what: "Two lumps of a map share bytes, or one lies in the header.",
        why: "No compiler writes that, so one of them is probably being read from the wrong place.",
        fix: "Compile the map again.",
    }
    ENGINE_LIMIT = "engine-limit", Warning {
        what: "A map has more of something than the stock engine has room for.",
        why: "The engine aborts the map or draws the default shader. Some ports have higher limits.",
        fix: "Split or simplify what the message names, or ignore this rule if your engine allows more.",
    }
    SILENT_SPEAKER = "silent-speaker", Warning {
        what: "A `target_speaker` has no `noise` key.",
        why: "Quake 3's game code aborts the map when it spawns such an entity.",
        fix: "Give it a sound, or delete it.",
    }
    UNFINISHED_MAP = "unfinished-map", Note {
        what: "A map has no visibility data, no light, or no place for a player to start.",
        why: "It runs slowly, looks flat or can't be joined. A test compile is often shipped by mistake.",
        fix: "Run the compiler's vis and light stages, and add an `info_player_deathmatch`.",
    }
    EXTERNAL_LIGHTMAPS = "external-lightmaps", Note {
        what: "A map's lightmaps are image files beside it.",
        why: "The map is unlit wherever those images are not shipped with it.",
        fix: "Ship `maps/NAME/lm_*` with the map, or compile without `-external`.",
    }
    UNKNOWN_TARGET = "unknown-target", Note {
        what: "An entity's `target` is the `targetname` of no entity.",
        why: "The trigger, teleporter or jump pad does nothing.",
        fix: "Correct the name, or delete the key.",
    }
    UNUSED_MODEL = "unused-model", Note {
        what: "No entity uses one of a map's models.",
        why: "Its faces and brushes take up space and never appear.",
        fix: "Compile the map again from its source.",
    }
}

/// Beside the map, the number of records that each lump claims, so that one cut lump is one finding.
struct Checker<'check, 'data> {
    map: &'check Map<'data>,
    findings: &'check mut Findings,
    claimed: [usize; Lump::ALL.len()],
    mesh_verts: &'data [I32],
}

/// Lumps that are checked apart from the others, and so beside them in a large map.
#[derive(Clone, Copy)]
enum Part {
    Space,
    Brushes,
    Vertices,
    Faces,
    Entities,
}

/// Fills in the findings, the shortfall and the entities' dependencies. Returns how many entities there are.
pub(crate) fn run(map: &Map<'_>, report: &mut Report) -> usize {
    let claimed = Lump::ALL.map(|lump| {
        let span = map
            .entries()
            .get(lump as usize)
            .and_then(|entry| entry.span());
        span.map_or(i32::MAX as usize, |span| {
            span.length / lump.record_size(map.variant()).unwrap_or(1)
        })
    });
    let mut checker = Checker {
        map,
        findings: &mut report.findings,
        claimed,
        mesh_verts: map.mesh_verts(),
    };
    let directory = checker.directory();
    report.shortfall = directory.shortfall;
    let checks_content = map.options.checks && directory.is_plausible;
    let parts = [
        Part::Space,
        Part::Brushes,
        Part::Vertices,
        Part::Faces,
        Part::Entities,
    ];
    let parts = parts
        .into_iter()
        .filter(|part| checks_content || matches!(part, Part::Entities));
    let mut entities = parallel::check(
        map.source.bytes().len(),
        &mut report.findings,
        parts,
        |part, findings| {
            let mut checker = Checker {
                map,
                findings,
                claimed,
                mesh_verts: map.mesh_verts(),
            };
            match (part, map.brush_sides(), map.vertices(), map.faces()) {
                (Part::Space, ..) => checker.space(),
                (Part::Brushes, Records::Quake(sides), ..) => checker.brushes(sides),
                (Part::Brushes, Records::Raven(sides), ..) => checker.brushes(sides),
                (Part::Vertices, _, Records::Quake(vertices), _) => checker.vertices(vertices),
                (Part::Vertices, _, Records::Raven(vertices), _) => checker.vertices(vertices),
                (Part::Faces, .., Records::Quake(faces)) => checker.faces(faces),
                (Part::Faces, .., Records::Raven(faces)) => checker.faces(faces),
                (Part::Entities, ..) => return Some(checker.entities(checks_content)),
            }
            None
        },
    );
    let (count, mut loaded) = entities.pop().flatten().unwrap_or_default();
    report.dependencies.append(&mut loaded);
    count
}

/// A record of a lump, to point findings at.
#[derive(Clone, Copy)]
struct Record<'data, T> {
    lump: Lump,
    index: usize,
    stored: &'data T,
}

fn each<T>(lump: Lump, records: &[T]) -> impl Iterator<Item = Record<'_, T>> {
    records
        .iter()
        .enumerate()
        .map(move |(index, stored)| Record {
            lump,
            index,
            stored,
        })
}

impl<'data> Checker<'_, 'data> {
    #[inline]
    fn claimed(&self, lump: Lump) -> usize {
        self.claimed.get(lump as usize).copied().unwrap_or(0)
    }

    fn name(&self, lump: Lump) -> &'static str {
        lump.name(self.map.variant())
    }

    /// Whether all of the lump is in the file.
    fn is_whole(&self, lump: Lump) -> bool {
        self.map
            .entries()
            .get(lump as usize)
            .is_some_and(|entry| entry.length == self.map.lump(lump).len() as i32)
    }

    fn entry_span(&self, lump: Lump) -> Span {
        self.map
            .entries()
            .get(lump as usize)
            .map_or(Span::default(), |entry| self.map.source.span_of(entry))
    }

    /// Reports a field of a record, or all of it if `field` is empty. `problem` follows its selector.
    #[cold]
    fn fault<T: Field>(
        &mut self,
        rule: &'static Rule,
        record: Record<'data, T>,
        field: &str,
        problem: impl Display,
    ) {
        let (source, lump, index) = (self.map.source, self.name(record.lump), record.index);
        let dot = if field.is_empty() { "" } else { "." };
        let message = format_args!("{lump}[{index}]{dot}{field} {problem}");
        self.findings
            .report(rule, source.span_of(record.stored), message)
            .amend(|finding| {
                let named = source
                    .field("", record.stored)
                    .fields()
                    .find(|node| node.name() == field);
                finding.span = named.map_or(finding.span, |node| node.span());
                finding.subject = Some(format!("{lump}{dot}{field}"));
            });
    }

    #[inline]
    fn index<T: Field>(&mut self, record: Record<'data, T>, field: &str, index: I32, into: Lump) {
        if index.get().cast_unsigned() as usize >= self.claimed(into) {
            self.bad_index(record, field, format_args!("is {index}"), into);
        }
    }

    /// Tells whether the run is sound. `fields` names its start and its count.
    #[inline]
    fn range<T: Field>(
        &mut self,
        record: Record<'data, T>,
        fields: [&str; 2],
        [start, count]: [I32; 2],
        into: Lump,
    ) -> bool {
        let is_sound = range(start, count, self.claimed(into)).is_some();
        if !is_sound {
            let [start_field, count_field] = fields;
            match range(start, 1.into(), self.claimed(into)).is_some() || count < 0 {
                true => self.bad_index(
                    record,
                    count_field,
                    format_args!("is {count}, from {start}"),
                    into,
                ),
                false => self.bad_index(record, start_field, format_args!("is {start}"), into),
            }
        }
        is_sound
    }

    #[cold]
    fn bad_index<T: Field>(
        &mut self,
        record: Record<'data, T>,
        field: &str,
        found: impl Display,
        into: Lump,
    ) {
        let (name, count) = (self.name(into), self.claimed(into));
        let count = std::fmt::from_fn(|f| f.write_str(&grouped(count)));
        self.fault(
            &INDEX_OUT_OF_RANGE,
            record,
            field,
            format_args!("{found}, but the {name} lump has {count}"),
        );
    }
}
