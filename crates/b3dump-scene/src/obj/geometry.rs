//! [`Geometry`] as OBJ.

use std::io::{self, Write};

use b3dump_core::{Geometry, Surface};
use foldhash::HashMap;

use super::text::{word, write_header};
use crate::numbers::finite_or_zero;

/// An OBJ counts its vertices from 1.
const NOT_WRITTEN: usize = 0;

/// Writes the vertices and the faces, in world space, right-handed with Y up.
///
/// `library` is the name of the file that [`write_materials`] goes to. An OBJ can't name a file
/// with white space or a control character in it, so `_` is written for those.
pub fn write(out: &mut impl Write, geometry: &Geometry, library: &str) -> io::Result<()> {
    write_header(out, geometry.stored_axes, library)?;
    let mut vertices = Vertices::new(geometry);
    let mut materials = Materials::default();
    let mut object = None;
    for surface in &geometry.surfaces {
        if object != Some(&surface.object) {
            object = Some(&surface.object);
            writeln!(out, "o {}", word(&surface.object, "object"))?;
        }
        for index in surface.triangles.as_flattened() {
            vertices.write_once(out, *index as usize)?;
        }
        writeln!(out, "usemtl {}", materials.of(surface).name)?;
        for triangle in &surface.triangles {
            let [a, b, c] = triangle.map(|index| vertices.number(index as usize));
            writeln!(out, "f {a}/{a} {b}/{b} {c}/{c}")?;
        }
    }
    Ok(())
}

/// Writes the library (`.mtl`) with the colour of each material that [`write()`] names.
pub fn write_materials(out: &mut impl Write, geometry: &Geometry) -> io::Result<()> {
    let mut materials = Materials::default();
    for surface in &geometry.surfaces {
        let material = materials.of(surface);
        if material.is_new {
            let [red, green, blue] = surface.color.map(finite_or_zero);
            writeln!(out, "newmtl {}\nKd {red} {green} {blue}", material.name)?;
        }
    }
    Ok(())
}

/// Writes only the vertices that a face uses, and numbers them as they come.
struct Vertices<'geometry> {
    geometry: &'geometry Geometry,
    /// The OBJ's number for each of the geometry's positions.
    numbers: Vec<usize>,
    written: usize,
}

impl<'geometry> Vertices<'geometry> {
    fn new(geometry: &'geometry Geometry) -> Self {
        Self {
            geometry,
            numbers: vec![NOT_WRITTEN; geometry.positions.len()],
            written: 0,
        }
    }

    fn write_once(&mut self, out: &mut impl Write, index: usize) -> io::Result<()> {
        if let Some(number) = self.numbers.get_mut(index)
            && *number == NOT_WRITTEN
            && let Some([x, y, z]) = self.geometry.positions.get(index)
            && let Some(uv) = self.geometry.uvs.get(index)
        {
            let [u, v] = uv.map(finite_or_zero);
            writeln!(out, "v {x} {y} {z}\nvt {u} {v}")?;
            self.written += 1;
            *number = self.written;
        }
        Ok(())
    }

    fn number(&self, index: usize) -> usize {
        self.numbers.get(index).copied().unwrap_or(NOT_WRITTEN)
    }
}

/// Names the materials. Surfaces may share a name and differ in colour, which an OBJ's can't, so
/// the later colours become `name~1`, `name~2` and so on.
#[derive(Default)]
struct Materials {
    /// For each name, the bits of each colour that it came with, and that colour's number.
    colors: HashMap<String, HashMap<[u32; 3], usize>>,
}

struct Material {
    name: String,
    /// Whether no earlier surface has it.
    is_new: bool,
}

impl Materials {
    fn of(&mut self, surface: &Surface) -> Material {
        let mut name = word(&surface.material, "material");
        let colors = self.colors.entry(name.clone()).or_default();
        let next_number = colors.len();
        let color = surface.color.map(f32::to_bits);
        let number = *colors.entry(color).or_insert(next_number);
        if number > 0 {
            name = format!("{name}~{number}");
        }
        Material {
            name,
            is_new: number == next_number,
        }
    }
}
