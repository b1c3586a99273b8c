//! Geometry made of level squares.

use b3dump_core::{Axes, Geometry, Limits, Surface, Viewpoint};

pub(crate) const RED: [f32; 3] = [1.0, 0.0, 0.0];
pub(crate) const BLUE: [f32; 3] = [0.0, 0.0, 1.0];

/// A square from (0, 0) to (1, 1).
pub(crate) struct Square {
    pub(crate) surface: Surface,
    pub(crate) height: f32,
    pub(crate) faces_up: bool,
}

pub(crate) fn floor(height: f32, color: [f32; 3]) -> Square {
    Square {
        surface: Surface::new("Room", "Paint", color),
        height,
        faces_up: true,
    }
}

pub(crate) fn ceiling(height: f32, color: [f32; 3]) -> Square {
    Square {
        faces_up: false,
        ..floor(height, color)
    }
}

pub(crate) fn geometry(viewpoint: Viewpoint, squares: Vec<Square>) -> Geometry {
    let budget = Limits::default().geometry_budget(0);
    Geometry::build(Axes::RightHandedZUp, viewpoint, budget, |geometry| {
        for square in squares {
            let mut corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
            if !square.faces_up {
                corners.reverse();
            }
            let vertices = corners.map(|[x, y]| ([x, y, square.height], [x, y]));
            let first = geometry.add_vertices(vertices)?;
            geometry.begin(square.surface)?;
            geometry.add_triangle(first, [0, 1, 2])?;
            geometry.add_triangle(first, [0, 2, 3])?;
        }
        Ok(())
    })
}
