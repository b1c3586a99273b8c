//! What a walk found, as a report.

use b3dump_core::{Options, Report, Value};

use super::check;
use super::facts::SceneSettings;
use super::scripts::{Driver, Text};
use super::survey::Survey;
use crate::container::{Compression, Header, version_text};
use crate::data::Outline;

pub(super) fn report(outline: &Outline, survey: &Survey, options: &Options<'_>) -> Report {
    let mut report = Report::new(description(outline.header), survey.findings.clone());
    let findings = &mut report.findings;
    check::schema(outline, findings);
    check::byte_order(outline.header, findings);
    if let Some(project_version) = options.blender_version {
        check::version(
            outline.header,
            survey.min_version(),
            project_version,
            findings,
        );
    }
    report.shortfall = check::ending(outline, options.rescue_command, findings);

    report.is_unpacked = outline.compression != Compression::None;
    report.properties = properties(outline, survey);
    report.counts = counts(outline, survey);
    survey.needs.add_to(&mut report);
    report.sorted()
}

fn description(header: Header) -> String {
    if header.is_whole() {
        format!("Blender {}", version_text(header.version))
    } else {
        "Blender".into()
    }
}

fn properties(outline: &Outline, survey: &Survey) -> Vec<(&'static str, Value<'static>)> {
    let mut properties = Vec::new();
    let header = outline.header;
    if header.is_whole() {
        properties.extend([
            ("version", header.version.into()),
            ("pointer_size", header.pointer_size.into()),
            ("endian", header.endian.name().into()),
        ]);
    }
    if let Some(global) = &survey.global
        && let Some(subversion) = global.subversion
    {
        properties.push(("subversion", subversion.into()));
    }
    if let Some(oldest) = survey.min_version() {
        properties.push(("min_version", oldest.version.into()));
    }
    properties.extend([
        ("compression", outline.compression.name().into()),
        ("unpacked_size", outline.stream.length.into()),
        ("scenes", list(&survey.scenes, SceneSettings::property)),
        ("texts", list(&survey.texts, Text::property)),
        ("drivers", list(&survey.drivers, Driver::property)),
    ]);
    properties
}

fn list<T>(items: &[T], property: fn(&T) -> Value<'static>) -> Value<'static> {
    Value::List(items.iter().map(property).collect())
}

fn counts(outline: &Outline, survey: &Survey) -> Vec<(&'static str, usize)> {
    // ENDB counts as a block, though it is in no group.
    let blocks = outline.block_count + usize::from(outline.end.is_complete());
    let structs = outline.sdna().map_or(0, |sdna| sdna.structs().len());
    vec![
        ("objects", survey.counts.objects),
        ("meshes", survey.counts.meshes),
        ("vertices", survey.counts.vertices),
        ("faces", survey.counts.faces),
        ("triangles", survey.counts.triangles),
        ("blocks", blocks),
        ("sdna_structs", structs),
    ]
}
