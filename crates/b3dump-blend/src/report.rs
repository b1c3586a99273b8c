//! What a walk found, as a report.

use b3dump_core::{Report, Value};

use crate::header::version_text;
use crate::survey::Scene;
use crate::walk::{End, Walked};
use crate::{Compression, Driver, Text, check};

impl Walked {
    fn description(&self) -> String {
        if self.header.is_whole() {
            format!("Blender {}", version_text(self.header.version))
        } else {
            "Blender".into()
        }
    }

    pub(crate) fn report(&self, blender_version: Option<u32>) -> Report {
        let (survey, header) = (&self.survey, self.header);
        let mut report = Report::new(self.description(), survey.findings.clone());
        report.shortfall = check::file(self, blender_version, &mut report.findings);
        report.is_unpacked = self.compression != Compression::None;
        if header.is_whole() {
            report.properties = vec![
                ("version", header.version.into()),
                ("pointer_size", header.pointer_size.into()),
                ("endian", header.endian.name().into()),
            ];
        }
        let global = survey.global.clone().unwrap_or_default();
        report.properties.extend(
            global
                .subversion
                .map(|subversion| ("subversion", subversion.into())),
        );
        report.properties.extend(
            global
                .min_version
                .map(|(version, _)| ("min_version", version.into())),
        );
        report.properties.extend([
            ("compression", self.compression.name().into()),
            ("unpacked_size", self.length.into()),
            (
                "scenes",
                Value::List(survey.scenes.iter().map(Scene::property).collect()),
            ),
            (
                "texts",
                Value::List(survey.texts.iter().map(Text::property).collect()),
            ),
            (
                "drivers",
                Value::List(survey.drivers.iter().map(Driver::property).collect()),
            ),
        ]);
        report.counts = vec![
            ("objects", survey.objects),
            ("meshes", survey.meshes),
            ("vertices", survey.vertices),
            ("faces", survey.faces),
            (
                "blocks",
                survey.blocks + usize::from(matches!(self.end, End::Complete { .. })),
            ),
            (
                "sdna_structs",
                self.sdna().map_or(0, |sdna| sdna.structs().len()),
            ),
        ];
        report.dependencies.clone_from(&survey.dependencies);
        report.exports.clone_from(&survey.exports);
        report.sorted()
    }
}

impl Scene {
    fn property(&self) -> Value<'static> {
        let ([xsch, ysch], [first, last]) = (self.resolution, self.frames);
        let numbers = [
            ("xsch", xsch),
            ("ysch", ysch),
            ("percentage", self.percentage),
            ("first_frame", first),
            ("last_frame", last),
        ];
        Value::Map(
            [("name", self.name.clone().into())]
                .into_iter()
                .chain(numbers.map(|(key, number)| (key, number.into())))
                .collect(),
        )
    }
}
