//! A [`Scene`] as OBJ: what it shows, with normals and textures.

use std::collections::BTreeMap;
use std::io::{self, Write};

use b3dump_core::scene::{Alpha, Material, Shown};
use b3dump_core::{Budget, LimitExceeded, Scene, memory};
use foldhash::HashMap;

use super::text::{file_name, word, write_header};
use crate::images::{ImageKind, Images};
use crate::numbers::{finite_or_zero, whole_triangles};

/// A scene that is ready to be written as an OBJ and its library.
#[derive(Debug)]
pub struct SceneObj<'scene> {
    scene: &'scene Scene,
    /// The name of each material that is shown. `None` stands for the lack of one.
    materials: BTreeMap<Option<usize>, String>,
    /// How many of the shown primitives are written.
    primitives: usize,
    cut_short: Option<LimitExceeded>,
}

/// The numbers of the next vertex and the next normal. An OBJ counts from 1.
struct Next {
    vertex: usize,
    normal: usize,
}

/// The triangles of one primitive, with only the vertices that they use, in the order of use.
struct Faces {
    /// Indices of the primitive's vertices.
    vertices: Vec<usize>,
    /// Indices into those, three for each triangle.
    corners: Vec<usize>,
}

impl<'scene> SceneObj<'scene> {
    /// An OBJ has no instances, so it can be far larger than its scene. With a `budget` of vertices
    /// and triangles, it ends before the first primitive that doesn't fit.
    pub fn new(scene: &'scene Scene, mut budget: Option<Budget>) -> Self {
        let mut obj = Self {
            scene,
            materials: BTreeMap::new(),
            primitives: 0,
            cut_short: None,
        };
        let mut uses: HashMap<String, usize> = HashMap::default();
        let meshes = scene.nodes.iter().filter_map(|node| scene.mesh_of(node));
        for primitive in meshes.flat_map(|mesh| &mesh.primitives) {
            if primitive.triangles.is_empty() {
                continue;
            }
            if let Some(budget) = &mut budget
                && let Err(limit) =
                    budget.spend(primitive.positions.len() + primitive.triangles.len())
            {
                obj.cut_short = Some(limit);
                break;
            }
            obj.primitives += 1;
            let material = primitive.material.and_then(|at| scene.materials.get(at));
            obj.materials.entry(primitive.material).or_insert_with(|| {
                let name = material.map_or("", |material| &material.name);
                unique(word(name, "material"), &mut uses)
            });
        }
        obj
    }

    /// Whether it has no faces.
    pub fn is_empty(&self) -> bool {
        self.primitives == 0
    }

    /// The limit of the budget, if that keeps the rest out.
    pub fn cut_short(&self) -> Option<LimitExceeded> {
        self.cut_short
    }

    /// Writes the faces, posed and in world space, right-handed with Y up.
    ///
    /// `library` is the [name](super::file_name) of the file that [`Self::write_materials`] goes to.
    pub fn write(&self, out: &mut impl Write, library: &str) -> io::Result<()> {
        write_header(out, self.scene.stored_axes, library)?;
        let mut next = Next {
            vertex: 1,
            normal: 1,
        };
        let mut last_node = None;
        let all = self.scene.shown();
        let with_faces = all.filter(|shown| !shown.primitive.triangles.is_empty());
        for shown in with_faces.take(self.primitives) {
            if !last_node.is_some_and(|node| std::ptr::eq(node, shown.node)) {
                last_node = Some(shown.node);
                writeln!(out, "o {}", word(&shown.node.name, "object"))?;
            }
            let faces = Faces::of(&shown);
            faces.write_vertices(out, &shown)?;
            if let Some(name) = self.materials.get(&shown.primitive.material) {
                writeln!(out, "usemtl {name}")?;
            }
            faces.write(out, has_normals(&shown), &mut next)?;
        }
        Ok(())
    }

    /// Writes the library (`.mtl`).
    ///
    /// `paths` lead from its folder to each of the [files](Images::files) of `images`.
    pub fn write_materials(
        &self,
        out: &mut impl Write,
        images: &Images<'_>,
        paths: &[String],
    ) -> io::Result<()> {
        let plain = Material::new("");
        for (index, name) in &self.materials {
            let index = index.unwrap_or(usize::MAX);
            let material = self.scene.materials.get(index).unwrap_or(&plain);
            let [red, green, blue, opacity] = images.color_of(index, material);
            writeln!(out, "newmtl {name}\nKd {red} {green} {blue}")?;
            if matches!(material.alpha, Alpha::Blend | Alpha::Add) {
                writeln!(out, "d {opacity}")?;
            }
            if let Some(file) = images.file_of(index)
                && let Some((image, path)) = images.files().get(file).zip(paths.get(file))
            {
                let path = file_name(path);
                writeln!(out, "map_Kd {path}")?;
                if material.alpha != Alpha::Opaque && image.kind == ImageKind::Png {
                    writeln!(out, "map_d {path}")?;
                }
            }
        }
        Ok(())
    }
}

/// Materials may share a name, which an OBJ's can't, so the later ones become `name~1`, `name~2`
/// and so on.
fn unique(name: String, uses: &mut HashMap<String, usize>) -> String {
    let count = uses.entry(name.clone()).or_default();
    *count += 1;
    match *count - 1 {
        0 => name,
        earlier => format!("{name}~{earlier}"),
    }
}

fn has_normals(shown: &Shown<'_>) -> bool {
    shown.normals.len() == shown.positions.len()
}

impl Faces {
    fn of(shown: &Shown<'_>) -> Self {
        const BYTES_PER_ELEMENT: usize = 36;
        let elements = shown.primitive.triangles.len() + shown.positions.len();
        memory::claim(elements * BYTES_PER_ELEMENT, "the faces of an OBJ");
        let triangles: Vec<_> = shown.triangles().collect();
        let mut numbers = vec![None; shown.positions.len()];
        let mut vertices = Vec::new();
        let mut corners = Vec::with_capacity(triangles.len() * 3);
        for &vertex in whole_triangles(&triangles, numbers.len()).iter() {
            if let Some(number) = numbers.get_mut(vertex as usize) {
                corners.push(*number.get_or_insert_with(|| {
                    vertices.push(vertex as usize);
                    vertices.len() - 1
                }));
            }
        }
        Self { vertices, corners }
    }

    fn write_vertices(&self, out: &mut impl Write, shown: &Shown<'_>) -> io::Result<()> {
        for &vertex in &self.vertices {
            let position = shown.positions.get(vertex).copied().unwrap_or_default();
            let [x, y, z] = position.map(finite_or_zero);
            // In an OBJ, v goes up.
            let uv = shown.primitive.uvs.get(vertex);
            let [u, v] = uv.map_or([0.0; 2], |[u, v]| [*u, 1.0 - v].map(finite_or_zero));
            writeln!(out, "v {x} {y} {z}\nvt {u} {v}")?;
            if has_normals(shown)
                && let Some(normal) = shown.normals.get(vertex)
            {
                let [x, y, z] = normal.map(finite_or_zero);
                writeln!(out, "vn {x:.4} {y:.4} {z:.4}")?;
            }
        }
        Ok(())
    }

    fn write(&self, out: &mut impl Write, has_normals: bool, next: &mut Next) -> io::Result<()> {
        let (triangles, _) = self.corners.as_chunks::<3>();
        for triangle in triangles {
            let [a, b, c] = triangle.map(|corner| next.vertex + corner);
            if has_normals {
                let [na, nb, nc] = triangle.map(|corner| next.normal + corner);
                writeln!(out, "f {a}/{a}/{na} {b}/{b}/{nb} {c}/{c}/{nc}")?;
            } else {
                writeln!(out, "f {a}/{a} {b}/{b} {c}/{c}")?;
            }
        }
        next.vertex += self.vertices.len();
        if has_normals {
            next.normal += self.vertices.len();
        }
        Ok(())
    }
}
