//! What the commands have made so far, and the section that they are adding to.

use std::fmt::Display;

use b3dump_core::rules::NO_GEOMETRY;
use b3dump_core::units::counted;
use b3dump_core::{Budget, Dependency, Limits, Rule};

use crate::commands::{Definition, Scope};
use crate::diagnostics::Diagnostics;
use crate::dialect::Dialect;
use crate::mesh::{Material, Mesh, MeshSection, Vertex};
use crate::releases::{COLOR_BEFORE_FACES, Difference};
use crate::syntax::{Statement, Syntax};
use crate::token::Token;

/// An estimate, by which the lists of vertices and corners are sized ahead.
const STATEMENTS_PER_VERTEX: usize = 2;

/// One command as it is run.
#[derive(Clone, Copy)]
pub(super) struct Call<'text> {
    pub(super) statement: &'text Statement,
    pub(super) definition: &'static Definition,
    pub(super) arguments: &'text [Token],
}

/// A place in each of the mesh's lists.
#[derive(Clone, Copy, Default)]
pub(super) struct Start {
    pub(super) vertex: usize,
    pub(super) face: usize,
    pub(super) corner: usize,
}

/// A Color command that has been run.
#[derive(Clone, Copy)]
pub(super) struct Coloring<'text> {
    pub(super) statement: &'text Statement,
    /// How many faces the mesh had then.
    pub(super) face_count: usize,
}

/// The section that is being built.
#[derive(Default)]
pub(super) struct OpenSection<'text> {
    pub(super) start: Start,
    pub(super) material: Material,
    pub(super) first_statement: Option<&'text Statement>,
    pub(super) has_header: bool,
    pub(super) has_texture: bool,
    /// How many vertices it had after its first Cube or Cylinder.
    pub(super) first_shape_end: Option<usize>,
    /// How many of its vertices a Cube or a Cylinder made.
    pub(super) shape_vertices: usize,
    /// Its last Color, unless that was white.
    pub(super) last_color: Option<Coloring<'text>>,
}

/// Runs the commands of one object.
pub(super) struct Evaluator<'run, 'text> {
    pub(super) text: &'text str,
    pub(super) dialect: Dialect,
    pub(super) diagnostics: &'run mut Diagnostics<'text>,
    pub(super) mesh: Mesh,
    pub(super) section: OpenSection<'text>,
    /// One for each vertex of the section, or `None` if a Cube or a Cylinder made it. As in
    /// openBVE, transforms leave a normal alone until a face has taken it.
    pub(super) normals: Vec<Option<[f64; 3]>>,
    pub(super) dependencies: Vec<Dependency>,
    /// For transforms and colours, each of which can touch the whole mesh.
    pub(super) work: Budget,
    /// For the vertices of cubes and cylinders, of which one short line can ask for billions.
    pub(super) generated: Budget,
}

impl Call<'_> {
    /// The argument at `index`, unless it is missing or blank.
    #[inline]
    pub(super) fn argument(&self, index: usize) -> Option<Token> {
        let token = *self.arguments.get(index)?;
        if token.is_empty() { None } else { Some(token) }
    }

    pub(super) fn omits(&self, index: usize) -> bool {
        self.argument(index).is_none()
    }

    /// What a message calls the argument at `index`.
    pub(super) fn name_of(&self, index: usize) -> &'static str {
        match self.definition.parameters.get(index) {
            Some(parameter) => parameter.name,
            // Only a face reads arguments that have no name.
            None => "the index",
        }
    }
}

impl<'run, 'text> Evaluator<'run, 'text> {
    pub(super) fn new(
        syntax: &Syntax,
        dialect: Dialect,
        limits: &Limits,
        diagnostics: &'run mut Diagnostics<'text>,
    ) -> Self {
        let expected_vertices = syntax.statements.len() / STATEMENTS_PER_VERTEX;
        let mut mesh = Mesh::default();
        mesh.vertices.reserve(expected_vertices);
        mesh.corners.reserve(expected_vertices);
        let text = diagnostics.text;
        Self {
            text: &text.decoded,
            dialect,
            diagnostics,
            mesh,
            section: OpenSection::default(),
            normals: Vec::new(),
            dependencies: Vec::new(),
            work: limits.work_budget(text.stored.len()),
            generated: limits.vertex_budget(),
        }
    }

    /// The material of the open section.
    pub(super) fn material(&mut self) -> &mut Material {
        &mut self.section.material
    }

    /// Where the part of the mesh that `scope` covers starts.
    pub(super) fn start_of(&self, scope: Scope) -> Start {
        match scope {
            Scope::Section => self.section.start,
            Scope::All => Start::default(),
        }
    }

    /// `normal` is `None` for a vertex that a Cube or a Cylinder makes.
    #[inline]
    pub(super) fn add_vertex(&mut self, position: [f64; 3], normal: Option<[f64; 3]>) {
        self.mesh.vertices.push(Vertex {
            position,
            ..Vertex::default()
        });
        self.normals.push(normal);
        if normal.is_none() {
            self.section.shape_vertices += 1;
        }
    }

    /// Adds the open section to the mesh, and opens the next.
    pub(super) fn close_section(&mut self) {
        let next = Start {
            vertex: self.mesh.vertices.len(),
            face: self.mesh.faces.len(),
            corner: self.mesh.corners.len(),
        };
        let section = std::mem::take(&mut self.section);
        self.section.start = next;
        // Before the first header there is a section only if a command stands there.
        let Some(first) = section.first_statement else {
            return;
        };
        let closed = MeshSection {
            line: first.line as usize,
            vertices: section.start.vertex..next.vertex,
            faces: section.start.face..next.face,
            material: section.material,
        };
        if closed.faces.is_empty() && !closed.vertices.is_empty() {
            let vertices = counted(closed.vertices.len(), "vertices");
            let message =
                format_args!("the section has no face, so openBVE discards its {vertices}");
            self.diagnostics.report_name(&NO_GEOMETRY, first, message);
        }
        // 1.13 colours the faces that exist so far, and 1.14 the whole section.
        if let Some(color) = section.last_color
            && color.face_count < next.face
        {
            self.diagnostics
                .report_difference(&COLOR_BEFORE_FACES, color.statement);
        }
        self.mesh.sections.push(closed);
        self.normals.clear();
    }

    /// Reports the argument at `index`, or the command's name if there is none.
    #[cold]
    pub(super) fn report_argument(
        &mut self,
        rule: &'static Rule,
        call: Call<'text>,
        index: usize,
        message: impl Display,
    ) {
        let token = call.arguments.get(index).unwrap_or(&call.statement.name);
        self.diagnostics
            .report(rule, call.statement, *token, message);
    }

    /// Reports the command as a whole, if `difference` matters to the release.
    #[cold]
    pub(super) fn report_difference(&mut self, difference: &Difference, call: Call<'text>) {
        self.diagnostics
            .report_difference(difference, call.statement);
    }

    /// Reports the command as a whole.
    #[cold]
    pub(super) fn report_command(
        &mut self,
        rule: &'static Rule,
        call: Call<'text>,
        message: impl Display,
    ) {
        self.diagnostics.report_name(rule, call.statement, message);
    }
}
