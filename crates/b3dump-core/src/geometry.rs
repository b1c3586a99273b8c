//! Triangles in world space, the same for every format.

use crate::limits::{Budget, LimitExceeded};
use crate::memory;

/// A box along the axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The least x, y and z.
    pub min: [f64; 3],
    /// The greatest x, y and z.
    pub max: [f64; 3],
}

impl Bounds {
    /// The box around the finite ones of `points`, if there are any.
    pub fn around(points: impl IntoIterator<Item = [f64; 3]>) -> Option<Self> {
        let mut finite = points
            .into_iter()
            .filter(|point| point.iter().all(|axis| axis.is_finite()));
        let first = finite.next()?;
        let start = Self {
            min: first,
            max: first,
        };
        Some(finite.fold(start, Self::including))
    }

    #[inline]
    fn including(mut self, point: [f64; 3]) -> Self {
        // These become one instruction each. `f64::min` would also have to handle NaN.
        for (min, axis) in self.min.iter_mut().zip(point) {
            *min = if axis < *min { axis } else { *min };
        }
        for (max, axis) in self.max.iter_mut().zip(point) {
            *max = if axis > *max { axis } else { *max };
        }
        self
    }
}

/// The axes that a format stores its coordinates in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Axes {
    /// Right-handed with Z up. `(x, y, z)` becomes `(x, z, -y)`.
    RightHandedZUp,
    /// Left-handed with Y up. `(x, y, z)` becomes `(x, y, -z)`.
    LeftHandedYUp,
}

impl Axes {
    /// A stored point or direction in right-handed axes with Y up.
    #[inline]
    pub fn turn(self, [x, y, z]: [f32; 3]) -> [f32; 3] {
        // `-y` would turn 0 into -0, which shows in exported text.
        match self {
            Self::RightHandedZUp => [x, z, 0.0 - y],
            Self::LeftHandedYUp => [x, y, 0.0 - z],
        }
    }

    /// The matrix that does to [turned](Self::turn) points what `stored` does to stored ones. Both
    /// are four columns.
    pub fn turn_matrix(self, stored: [[f32; 4]; 4]) -> [[f32; 4]; 4] {
        let [x, y, z, translation] = stored.map(|[x, y, z, w]| {
            let [x, y, z] = self.turn([x, y, z]);
            [x, y, z, w]
        });
        let negated = |column: [f32; 4]| column.map(|number| 0.0 - number);
        match self {
            Self::RightHandedZUp => [x, z, negated(y), translation],
            Self::LeftHandedYUp => [x, y, negated(z), translation],
        }
    }
}

/// Where a picture of some geometry is best taken from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Viewpoint {
    /// From the front, a little to the side and above.
    Outside,
    /// From above, through the ceilings.
    Above,
    /// Like [`Self::Outside`], for a model whose front is towards -z rather than +z.
    Opposite,
}

/// Triangles of one material.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Surface {
    /// The object that it is part of.
    pub object: String,
    /// The material's name.
    pub material: String,
    /// Red, green and blue from 0 to 1.
    pub color: [f32; 3],
    /// Whether it is a sky, which a picture leaves out.
    pub is_backdrop: bool,
    /// Indices into [`Geometry::positions`], counter-clockwise seen from the front.
    pub triangles: Vec<[u32; 3]>,
}

impl Surface {
    /// The colour of what has no material.
    pub const PLAIN: [f32; 3] = [0.8; 3];

    /// A surface without triangles. The names are copied, so a long one from a file should be cut
    /// first.
    pub fn new(object: impl ToString, material: impl ToString, color: [f32; 3]) -> Self {
        Self {
            object: object.to_string(),
            material: material.to_string(),
            color,
            is_backdrop: false,
            triangles: Vec::new(),
        }
    }
}

/// What a file draws: right-handed, Y up, with only finite positions in its triangles.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Geometry {
    /// The axes of the file, which the positions were turned from.
    pub stored_axes: Axes,
    /// Where to look from.
    pub viewpoint: Viewpoint,
    /// The vertices.
    pub positions: Vec<[f32; 3]>,
    /// A texture coordinate for each position, with v going up.
    pub uvs: Vec<[f32; 2]>,
    /// The triangles, by material.
    pub surfaces: Vec<Surface>,
    /// The limit that kept the rest out.
    pub cut_short: Option<LimitExceeded>,
    budget: Budget,
}

impl Geometry {
    /// What a surface costs of the budget: about its size in vertices.
    const SURFACE_COST: usize = 16;

    /// Runs `fill` on empty geometry, and keeps what it added even if the budget ran out.
    pub fn build(
        stored_axes: Axes,
        viewpoint: Viewpoint,
        budget: Budget,
        fill: impl FnOnce(&mut Self) -> Result<(), LimitExceeded>,
    ) -> Self {
        let mut geometry = Self {
            stored_axes,
            viewpoint,
            positions: Vec::new(),
            uvs: Vec::new(),
            surfaces: Vec::new(),
            cut_short: None,
            budget,
        };
        geometry.cut_short = fill(&mut geometry).err();
        geometry
            .surfaces
            .retain(|surface| !surface.triangles.is_empty());
        geometry
    }

    /// Adds positions in the stored axes with their texture coordinates, and returns the index of
    /// the first.
    pub fn add_vertices(
        &mut self,
        vertices: impl IntoIterator<Item = ([f32; 3], [f32; 2])>,
    ) -> Result<u32, LimitExceeded> {
        let first = self.positions.len() as u32;
        for (position, uv) in vertices {
            self.budget.spend(1)?;
            let position = self.stored_axes.turn(position);
            memory::push(&mut self.positions, position, "geometry");
            memory::push(&mut self.uvs, uv, "geometry");
        }
        Ok(first)
    }

    /// Counts work that adds nothing, so that a file can't ask for it without end.
    pub fn spend(&mut self, steps: usize) -> Result<(), LimitExceeded> {
        self.budget.spend(steps)
    }

    /// Makes `surface` the one that triangles are added to.
    pub fn begin(&mut self, surface: Surface) -> Result<(), LimitExceeded> {
        self.budget.spend(Self::SURFACE_COST)?;
        self.surfaces.push(surface);
        Ok(())
    }

    /// Adds a triangle whose corners count from the vertex `first`. One with a bad corner is left
    /// out.
    pub fn add_triangle(&mut self, first: u32, corners: [u32; 3]) -> Result<(), LimitExceeded> {
        self.budget.spend(1)?;
        let corners = corners.map(|corner| first.saturating_add(corner));
        if corners.iter().all(|corner| self.is_valid_corner(*corner))
            && let Some(surface) = self.surfaces.last_mut()
        {
            memory::push(&mut surface.triangles, corners, "geometry");
        }
        Ok(())
    }

    /// Whether there is such a vertex, and its position is finite.
    fn is_valid_corner(&self, corner: u32) -> bool {
        match self.positions.get(corner as usize) {
            Some(point) => point.iter().all(|axis| axis.is_finite()),
            None => false,
        }
    }

    /// The corners of a triangle of one of the surfaces.
    pub fn corners(&self, triangle: [u32; 3]) -> [[f32; 3]; 3] {
        triangle.map(|corner| {
            let position = self.positions.get(corner as usize);
            position.copied().unwrap_or_default()
        })
    }

    /// How many triangles there are.
    pub fn triangle_count(&self) -> usize {
        self.surfaces
            .iter()
            .map(|surface| surface.triangles.len())
            .sum()
    }

    /// The box around the triangles.
    pub fn bounds(&self) -> Option<Bounds> {
        let triangles = self.surfaces.iter().flat_map(|surface| &surface.triangles);
        let corners = triangles.flat_map(|triangle| self.corners(*triangle));
        Bounds::around(corners.map(|point| point.map(f64::from)))
    }
}
