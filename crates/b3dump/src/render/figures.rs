//! Tables of meshes, materials and textures.

use std::cmp::Reverse;
use std::io::{self, Write};

use b3dump_audit::{MaterialFigures, MeshFigures, SceneFigures, TextureFigures, TextureOrigin};
use b3dump_core::units::{counted, grouped, size};
use b3dump_core::{Arrange, Section, StoredMesh, Table};

use super::sections;
use crate::terminal::Look;

/// Rows of a scene's table, unless all are asked for.
const ROWS: usize = 10;

/// The meshes that have the most triangles.
pub(crate) fn stored_meshes(title: &'static str, mut all: Vec<StoredMesh>, rows: usize) -> Section {
    all.retain(|mesh| mesh.triangles > 0);
    all.arrange_by_key(|mesh| Reverse(mesh.triangles));
    let columns = &["name", ">triangles", ">vertices"];
    Table::section(title, columns, rows, all, |mesh| {
        [mesh.name, grouped(mesh.triangles), grouped(mesh.vertices)]
    })
}

pub(crate) fn textures(title: &'static str, all: &[TextureFigures], rows: usize) -> Section {
    let columns = &["name", ">pixels", ">size", ">memory", ""];
    Table::section(title, columns, rows, all, texture_row)
}

fn texture_row(texture: &TextureFigures) -> [String; 5] {
    let pixels = match texture.width.zip(texture.height) {
        Some((width, height)) => format!("{width} × {height}"),
        None => String::new(),
    };
    let kind = match (texture.source, &texture.format) {
        (TextureOrigin::Missing, _) => "missing".into(),
        (TextureOrigin::Packed, Some(format)) => format!("{format}, packed"),
        (TextureOrigin::Packed, None) => "packed".into(),
        (_, Some(format)) => format.clone(),
        (_, None) => "no known image".into(),
    };
    [
        texture.name.clone(),
        pixels,
        texture.bytes.map(size).unwrap_or_default(),
        texture.memory.map(size).unwrap_or_default(),
        kind,
    ]
}

/// All that `info --scene` says of one file, below its row.
pub(crate) fn write_scene(
    out: &mut impl Write,
    look: Look,
    scene: &SceneFigures,
) -> io::Result<()> {
    sections::facts(out, look, &facts(scene))?;
    let rows = look.at_most(ROWS);
    let mesh_columns = &["name", ">triangles", ">vertices", ">instances"];
    let material_columns = &["name", "alpha", ">sides", "texture"];
    let unevaluated = &scene.unevaluated;
    for table in [
        Table::section("Meshes", mesh_columns, rows, &scene.meshes, mesh_row),
        Table::section(
            "Materials",
            material_columns,
            rows,
            &scene.materials,
            material_row,
        ),
        textures("Textures", &scene.textures, rows),
        Table::section(
            "Not evaluated",
            &["object", "feature"],
            rows,
            unevaluated,
            |item| [item.object.clone(), item.feature.clone()],
        ),
    ] {
        sections::write(out, look, &table)?;
    }
    Ok(())
}

fn facts(scene: &SceneFigures) -> Vec<(&'static str, String)> {
    let shown = format!(
        "{}, {}, in {} of {}",
        counted(scene.triangles, "triangles"),
        counted(scene.vertices, "vertices"),
        counted(scene.instances, "instances"),
        counted(scene.meshes.len(), "meshes"),
    );
    let mut facts = vec![("shows", shown)];
    if let Some(sides) = scene.dimensions {
        let [x, y, z] = sides.map(length);
        facts.push(("dimensions", format!("{x} × {y} × {z} (y is up)")));
    }
    if scene.texture_memory > 0 {
        let stored = size(scene.texture_bytes);
        let memory = size(scene.texture_memory);
        facts.push(("textures", format!("{stored} in files, {memory} on a GPU")));
    }
    facts
}

/// To three decimals, without the zeros at the end.
fn length(side: f32) -> String {
    let text = format!("{side:.3}");
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}

fn mesh_row(mesh: &MeshFigures) -> [String; 4] {
    [
        mesh.name.clone(),
        grouped(mesh.triangles),
        grouped(mesh.vertices),
        grouped(mesh.instances),
    ]
}

fn material_row(material: &MaterialFigures) -> [String; 4] {
    [
        material.name.clone(),
        material.alpha.clone(),
        if material.two_sided { "2" } else { "1" }.into(),
        material.texture.clone().unwrap_or_default(),
    ]
}
