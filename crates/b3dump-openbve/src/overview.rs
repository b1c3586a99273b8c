//! What a person wants to know first about an object.

use b3dump_core::units::{grouped, shortened};
use b3dump_core::{Section, Table};

use crate::{BlendMode, Face, Mesh, MeshSection, Object};

pub(crate) fn sections(object: &Object<'_>, rows: usize) -> Vec<Section> {
    let (mesh, mut encoding) = (object.mesh(), object.encoding().to_owned());
    if object.is_encoding_guessed() {
        encoding.push_str(" (a guess; --encoding overrides it)");
    } else if object.text.mark_length > 0 {
        encoding.push_str(" with a byte order mark");
    }
    let mut facts = vec![("encoding", encoding)];
    if let Some(bounds) = mesh.bounds() {
        let metres = |value: f64| ((value * 1000.0).round() / 1000.0 + 0.0) as f32;
        let axes = ["x", "y", "z"]
            .into_iter()
            .zip(bounds.min.map(metres))
            .zip(bounds.max.map(metres));
        facts.push((
            "bounds",
            axes.map(|((axis, min), max)| format!("{axis} {min} to {max}"))
                .collect::<Vec<_>>()
                .join(", "),
        ));
    }
    let columns = &[">#", ">line", ">vertices", ">faces", "colour", "textures"];
    let table = Table::section(
        "Sections",
        columns,
        rows,
        mesh.sections().iter().enumerate(),
        |(index, section)| {
            let material = &section.material;
            let textures = [
                &material.daytime_texture,
                &material.nighttime_texture,
                &material.light_map,
            ];
            let textures: Vec<_> = textures
                .into_iter()
                .flatten()
                .map(|path| shortened(path, 100).to_string())
                .collect();
            let [vertices, faces] = [section.vertices.len(), section.faces.len()].map(grouped);
            [
                index.to_string(),
                section.line.to_string(),
                vertices,
                faces,
                colour(mesh, section),
                textures.join(", "),
            ]
        },
    );
    vec![Section::Facts(facts), table]
}

fn colour(mesh: &Mesh, section: &MeshSection) -> String {
    let faces = mesh.faces().get(section.faces.clone()).unwrap_or_default();
    let Some(&Face {
        color: color @ [red, green, blue, alpha],
        ..
    }) = faces.first()
    else {
        return String::new();
    };
    let alpha = if alpha == u8::MAX {
        String::new()
    } else {
        format!(",{alpha}")
    };
    let remarks = [
        (faces.iter().any(|face| face.color != color), " and others"),
        (
            faces.iter().any(|face| face.emissive.is_some()),
            ", emissive",
        ),
        (section.material.blend == BlendMode::Additive, ", additive"),
    ];
    let remarks: String = remarks
        .into_iter()
        .filter(|(holds, _)| *holds)
        .map(|(_, remark)| remark)
        .collect();
    format!("{red},{green},{blue}{alpha}{remarks}")
}
