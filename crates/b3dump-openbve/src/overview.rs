//! What a person wants to know first about an object.

use b3dump_core::units::{grouped, shortened};
use b3dump_core::{Bounds, Section, StoredMesh, Table};

use crate::file::Object;
use crate::mesh::{BlendMode, Face, Material, Mesh, MeshSection};

/// Characters of a texture's path that are shown.
const LONGEST_PATH: usize = 100;
const MILLIMETRES_PER_METRE: f64 = 1000.0;

pub(crate) fn sections(object: &Object<'_>, rows: usize) -> Vec<Section> {
    let mesh = object.mesh();
    let mut facts = vec![("encoding", encoding(object))];
    if let Some(bounds) = mesh.bounds() {
        facts.push(("bounds", ranges(&bounds)));
    }
    let columns = &[">#", ">line", ">vertices", ">faces", "colour", "textures"];
    let numbered = mesh.sections().iter().enumerate();
    let table = Table::section("Sections", columns, rows, numbered, |(index, section)| {
        [
            index.to_string(),
            section.line.to_string(),
            grouped(section.vertices.len()),
            grouped(section.faces.len()),
            colour(mesh, section),
            textures(&section.material),
        ]
    });
    vec![Section::Facts(facts), table]
}

pub(crate) fn meshes(object: &Object<'_>) -> Vec<StoredMesh> {
    let mesh = object.mesh();
    let mut meshes = Vec::new();
    for section in mesh.sections() {
        let name = format!("section at line {}", section.line);
        let faces = mesh.faces_of(section).iter();
        let triangles = faces.map(Face::triangle_count).sum();
        meshes.push(StoredMesh::new(name, section.vertices.len(), triangles));
    }
    meshes
}

/// The encoding, and how it is known.
fn encoding(object: &Object<'_>) -> String {
    let mut encoding = object.encoding().to_owned();
    if object.is_encoding_guessed() {
        encoding.push_str(" (a guess; --encoding overrides it)");
    } else if object.text.has_byte_order_mark() {
        encoding.push_str(" with a byte order mark");
    }
    encoding
}

/// Such as `x -1 to 1, y 0 to 4, z -3 to 3`.
fn ranges(bounds: &Bounds) -> String {
    let [min_x, min_y, min_z] = bounds.min.map(to_nearest_millimetre);
    let [max_x, max_y, max_z] = bounds.max.map(to_nearest_millimetre);
    format!("x {min_x} to {max_x}, y {min_y} to {max_y}, z {min_z} to {max_z}")
}

fn to_nearest_millimetre(metres: f64) -> f32 {
    let rounded = (metres * MILLIMETRES_PER_METRE).round() / MILLIMETRES_PER_METRE;
    // Adding zero turns -0 into 0.
    (rounded + 0.0) as f32
}

/// The colour of the section's first face, and what else there is to say of its faces.
fn colour(mesh: &Mesh, section: &MeshSection) -> String {
    let faces = mesh.faces_of(section);
    let Some(first) = faces.first() else {
        return String::new();
    };
    let [red, green, blue, alpha] = first.color;
    let mut colour = if alpha == u8::MAX {
        format!("{red},{green},{blue}")
    } else {
        format!("{red},{green},{blue},{alpha}")
    };
    if faces.iter().any(|face| face.color != first.color) {
        colour.push_str(" and others");
    }
    if faces.iter().any(|face| face.emissive.is_some()) {
        colour.push_str(", emissive");
    }
    if section.material.blend == BlendMode::Additive {
        colour.push_str(", additive");
    }
    colour
}

fn textures(material: &Material) -> String {
    let paths = [
        &material.daytime_texture,
        &material.nighttime_texture,
        &material.light_map,
    ];
    let mut shown = Vec::new();
    for path in paths.into_iter().flatten() {
        shown.push(shortened(path, LONGEST_PATH).to_string());
    }
    shown.join(", ")
}
