//! What a person wants to know first about a file.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use b3dump_core::units::{counted, grouped, share, shortened, size};
use b3dump_core::{Path, Section, Table};

use crate::group::{Located, spelt_as_selector};
use crate::header::version_text;
use crate::survey::Entry;
use crate::{Blend, Code, Compression};

/// How many names a row lists, and how many of the largest IDs are shown, unless all are asked for.
const FEW: usize = 3;

pub(crate) fn sections(blend: &Blend<'_>, rows: usize) -> Vec<Section> {
    let few = if rows == usize::MAX { rows } else { FEW };
    let mut by_code: BTreeMap<Code, Vec<&Entry>> = BTreeMap::new();
    for entry in blend.entries() {
        by_code.entry(entry.head.code).or_default().push(entry);
    }
    if blend.sdna().is_none() {
        let row = |(code, entries): (&Code, &Vec<&Entry>)| {
            let blocks: usize = entries.iter().map(|entry| entry.block_count).sum();
            [
                code.to_string(),
                code.kind().unwrap_or_default().into(),
                grouped(entries.len()),
                grouped(blocks),
                size(bytes(entries)),
            ]
        };
        let columns = &["code", "type", ">count", ">blocks", ">size"];
        return vec![
            Section::Facts(facts(blend)),
            Table::section("Blocks that could be read", columns, rows, &by_code, row),
        ];
    }

    by_code.retain(|code, _| code.is_id());
    let (interface, content): (Vec<_>, Vec<_>) = by_code
        .iter()
        .partition(|(code, _)| code.is_interface() && few == FEW);
    let mut facts = facts(blend);
    if !interface.is_empty() {
        let kinds = interface.iter().map(|(code, entries)| {
            counted(entries.len(), code.kind().unwrap_or("IDs")).to_string()
        });
        let total = interface.iter().map(|(_, entries)| bytes(entries)).sum();
        facts.push((
            "interface",
            format!("{}: {}", size(total), kinds.collect::<Vec<_>>().join(", ")),
        ));
    }

    let mut largest: Vec<_> = content
        .iter()
        .flat_map(|(_, entries)| entries.iter().copied())
        .collect();
    largest.sort_by_key(|entry| Reverse(entry.span.length));
    largest.truncate(if few == FEW { 5 } else { usize::MAX });
    let libraries = by_code.get(&Code::LIBRARY).into_iter().flatten();

    vec![
        Section::Facts(facts),
        Table::section(
            "Scenes",
            &["name", "resolution", "frames"],
            rows,
            &blend.walked.survey.scenes,
            |scene| {
                let ([width, height], [first, last]) = (scene.resolution, scene.frames);
                [
                    scene.name.clone(),
                    format!("{width} × {height} at {}%", scene.percentage),
                    format!("{first} to {last}"),
                ]
            },
        ),
        Table::section(
            "IDs",
            &["code", "type", ">count", ">size", "names"],
            rows.max(64),
            &content,
            |(code, entries)| {
                let names = listed(
                    entries
                        .iter()
                        .map(|entry| blend.name_of(entry).into_owned()),
                    entries.len(),
                    few,
                );
                [
                    code.to_string(),
                    code.kind().unwrap_or("unknown").into(),
                    grouped(entries.len()),
                    size(bytes(entries)),
                    names,
                ]
            },
        ),
        Table::section(
            "Largest IDs",
            &["ID", ">size", ">share", ""],
            rows,
            largest,
            |entry| {
                let selector = Path::root()
                    .name(&entry.head.code.text())
                    .label(&blend.name_of(entry));
                [
                    selector.to_string(),
                    size(entry.span.length),
                    share(entry.span.length, blend.bytes.len()),
                    contents(blend, entry),
                ]
            },
        ),
        Table::section(
            "Linked",
            &["library", ">count", "IDs"],
            rows,
            libraries.filter_map(|entry| linked(blend, entry, few)),
            |row| row,
        ),
        Table::section(
            "Scripts",
            &["script", "runs", ""],
            rows,
            scripts(blend, few),
            |row| row,
        ),
    ]
}

fn bytes(entries: &[&Entry]) -> usize {
    entries.iter().map(|entry| entry.span.length).sum()
}

fn listed(names: impl Iterator<Item = String>, count: usize, most: usize) -> String {
    let mut names: Vec<_> = names.take(most).collect();
    names.extend((count > most).then(|| "…".into()));
    names.join(", ")
}

fn facts(blend: &Blend<'_>) -> Vec<(&'static str, String)> {
    let header = blend.header();
    if !header.is_whole() {
        return Vec::new();
    }
    let global = blend.walked.survey.global.clone().unwrap_or_default();
    let build = global
        .build_hash
        .map(|hash| format!(", build {hash}"))
        .unwrap_or_default();
    let oldest = global
        .min_version
        .map(|(version, _)| format!("; opens in {} and later", version_text(version)));
    let storage = match blend.compression() {
        Compression::None => "not compressed".into(),
        compression => format!(
            "{}, {} unpacked",
            compression.name(),
            size(blend.bytes.len())
        ),
    };
    vec![
        (
            "version",
            format!(
                "{}{build}{}",
                version_text(header.version),
                oldest.unwrap_or_default()
            ),
        ),
        (
            "layout",
            format!(
                "{}-bit {}-endian, {storage}",
                header.pointer_size * 8,
                header.endian.name()
            ),
        ),
    ]
}

/// Why an ID is as large as it is, where that is known.
fn contents(blend: &Blend<'_>, entry: &Entry) -> String {
    let scope = blend.scope(entry);
    if let Some(mesh) = scope
        .block(0)
        .and_then(Located::instance)
        .and_then(crate::Mesh::new)
    {
        return format!(
            "{}, {}",
            counted(mesh.vertex_count(), "vertices"),
            counted(mesh.face_count(), "faces")
        );
    }
    let packed = scope
        .blocks()
        .filter_map(Located::instance)
        .filter(|instance| instance.layout().name() == "PackedFile");
    match packed.count() {
        0 => String::new(),
        files => counted(files, "packed files").to_string(),
    }
}

fn linked(blend: &Blend<'_>, library: &Entry, few: usize) -> Option<[String; 3]> {
    let placeholders = || {
        blend
            .scope(library)
            .blocks()
            .filter(|located| located.block.code == Code::PLACEHOLDER)
    };
    let count = Some(placeholders().count()).filter(|count| *count > 0)?;
    let names =
        placeholders().filter_map(|placeholder| Some(spelt_as_selector(&placeholder.id_name()?)));
    Some([
        blend.name_of(library).into_owned(),
        grouped(count),
        listed(names, count, few),
    ])
}

/// What would run comes first, so that a cut table still shows it.
fn scripts(blend: &Blend<'_>, few: usize) -> Vec<[String; 3]> {
    let texts = |runs: bool| {
        blend
            .texts()
            .iter()
            .filter(move |text| text.runs_on_load == runs)
            .map(move |text| {
                let selector = Path::root().name("TX").label(&text.name).to_string();
                [
                    selector,
                    if runs { "on load" } else { "no" }.into(),
                    counted(text.lines, "lines").to_string(),
                ]
            })
    };
    let drivers = |is_arithmetic: bool| {
        blend
            .drivers()
            .iter()
            .filter(move |driver| driver.is_arithmetic == is_arithmetic)
            .map(move |driver| {
                let runs = if is_arithmetic {
                    "as arithmetic"
                } else {
                    "as Python"
                };
                let expression =
                    shortened(&driver.expression, if few == FEW { 60 } else { usize::MAX });
                [
                    format!("driver of {}", driver.owner),
                    runs.into(),
                    expression.to_string(),
                ]
            })
    };
    texts(true)
        .chain(drivers(false))
        .chain(texts(false))
        .chain(drivers(true))
        .collect()
}
