//! Geometry as Wavefront OBJ.

use std::io::{self, Write};

use b3dump_core::{Axes, Geometry, Surface};
use foldhash::HashMap;

/// One word that no reader takes for a comment or a line that goes on.
fn word(name: &str, fallback: &str) -> String {
    let name = if name.is_empty() { fallback } else { name };
    name.replace(
        |character: char| !character.is_alphanumeric() && !"_-./".contains(character),
        "_",
    )
}

/// A name for each surface's material, and whether it is the first with that name.
fn material_names(geometry: &Geometry) -> impl Iterator<Item = (&Surface, String, bool)> {
    let mut known = HashMap::<String, HashMap<[u32; 3], usize>>::default();
    geometry.surfaces.iter().map(move |surface| {
        let name = word(&surface.material, "material");
        let colors = known.entry(name.clone()).or_default();
        let count = colors.len();
        let number = *colors
            .entry(surface.color.map(f32::to_bits))
            .or_insert(count);
        (
            surface,
            if number == 0 {
                name
            } else {
                format!("{name}~{number}")
            },
            number == count,
        )
    })
}

pub(crate) fn write(out: &mut impl Write, geometry: &Geometry, library: &str) -> io::Result<()> {
    let turned = if geometry.stored_axes == Axes::RightHandedZUp {
        "(x, z, -y)"
    } else {
        "(x, y, -z)"
    };
    writeln!(
        out,
        "# World space, right-handed with Y up: the file's (x, y, z) is {turned} here.\nmtllib {library}"
    )?;
    // Only the vertices that are used are written, as they come. 0 is one that has no number yet.
    let (mut numbers, mut written, mut object) = (vec![0_usize; geometry.positions.len()], 0, None);
    for (surface, material, _) in material_names(geometry) {
        if object.replace(&surface.object) != Some(&surface.object) {
            writeln!(out, "o {}", word(&surface.object, "object"))?;
        }
        for index in surface
            .triangles
            .iter()
            .flatten()
            .map(|index| *index as usize)
        {
            if let (Some(number @ 0), Some([x, y, z]), Some(uv)) = (
                numbers.get_mut(index),
                geometry.positions.get(index),
                geometry.uvs.get(index),
            ) {
                let [u, v] = uv.map(|axis| if axis.is_finite() { axis } else { 0.0 });
                writeln!(out, "v {x} {y} {z}\nvt {u} {v}")?;
                written += 1;
                *number = written;
            }
        }
        writeln!(out, "usemtl {material}")?;
        for triangle in &surface.triangles {
            let [a, b, c] = triangle.map(|index| numbers.get(index as usize).copied().unwrap_or(0));
            writeln!(out, "f {a}/{a} {b}/{b} {c}/{c}")?;
        }
    }
    Ok(())
}

pub(crate) fn write_materials(out: &mut impl Write, geometry: &Geometry) -> io::Result<()> {
    material_names(geometry)
        .filter(|(_, _, is_new)| *is_new)
        .try_for_each(|(surface, name, _)| {
            let [red, green, blue] = surface
                .color
                .map(|channel| if channel.is_finite() { channel } else { 0.0 });
            writeln!(out, "newmtl {name}\nKd {red} {green} {blue}")
        })
}
