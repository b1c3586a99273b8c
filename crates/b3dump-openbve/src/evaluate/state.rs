//! What the commands have made so far, and the section that they are adding to.

use std::fmt::Display;

use b3dump_core::rules::NO_GEOMETRY;
use b3dump_core::units::counted;
use b3dump_core::{Budget, LimitExceeded, Options, Rule, memory};

use super::made::{Keep, Made, THE_MESH};
use super::pending::{Change, Place};
use crate::commands::{Definition, Scope};
use crate::dependencies::Textures;
use crate::diagnostics::Diagnostics;
use crate::dialect::Dialect;
use crate::mesh::{Material, MeshSection};
use crate::releases::{COLOR_BEFORE_FACES, Difference};
use crate::syntax::Statement;
use crate::text::Text;
use crate::token::Token;

/// Few sections have more, so the list of their normals seldom grows.
const USUAL_SECTION_VERTICES: usize = 128;

/// One command as it is run.
#[derive(Clone, Copy)]
pub(super) struct Call<'line> {
    pub(super) statement: &'line Statement,
    pub(super) definition: &'static Definition,
    pub(super) arguments: &'line [Token],
}

/// A Color command that has been run.
#[derive(Clone, Copy)]
pub(super) struct Coloring {
    pub(super) statement: Statement,
    /// How many faces the mesh had then.
    pub(super) face_count: usize,
}

/// The section that is being built.
#[derive(Default)]
pub(super) struct OpenSection {
    pub(super) start: Place,
    /// How many faces there were before it.
    pub(super) faces_before: usize,
    pub(super) material: Material,
    pub(super) first_statement: Option<Statement>,
    pub(super) has_header: bool,
    pub(super) has_texture: bool,
    /// How many vertices it had after its first Cube or Cylinder.
    pub(super) first_shape_end: Option<usize>,
    /// How many of its vertices a Cube or a Cylinder made.
    pub(super) shape_vertices: usize,
    /// Its last Color, unless that was white.
    pub(super) last_color: Option<Coloring>,
}

/// Runs the commands of one object.
pub(super) struct Evaluator<'text> {
    pub(super) text: &'text str,
    pub(super) dialect: Dialect,
    pub(super) diagnostics: Diagnostics<'text>,
    pub(super) made: Made,
    pub(super) section: OpenSection,
    /// One for each vertex of the section, or `None` if a Cube or a Cylinder made it. As in
    /// openBVE, transforms leave a normal alone until a face has taken it.
    pub(super) normals: Vec<Option<[f64; 3]>>,
    pub(super) textures: Textures,
    /// The indices of the face that is being read, counted within the section.
    pub(super) indices: Vec<usize>,
    /// The first limit that kept a command out.
    pub(super) cut_short: Option<LimitExceeded>,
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

impl<'text> Evaluator<'text> {
    pub(super) fn new(
        text: &'text Text<'text>,
        dialect: Dialect,
        options: &Options<'_>,
        keep: Keep,
    ) -> Self {
        Self {
            text: &text.decoded,
            dialect,
            diagnostics: Diagnostics::new(text, options),
            made: Made::new(keep, text.decoded.len()),
            section: OpenSection::default(),
            normals: Vec::with_capacity(USUAL_SECTION_VERTICES),
            textures: Textures::default(),
            indices: Vec::new(),
            cut_short: None,
            generated: options.limits.vertex_budget(),
        }
    }

    /// The material of the open section.
    pub(super) fn material(&mut self) -> &mut Material {
        &mut self.section.material
    }

    /// Makes `change` to all that `scope` covers.
    pub(super) fn change(&mut self, scope: Scope, change: &Change) {
        self.made.change(self.section.start, scope, change);
    }

    /// `normal` is `None` for a vertex that a Cube or a Cylinder makes.
    #[inline]
    pub(super) fn add_vertex(&mut self, position: [f64; 3], normal: Option<[f64; 3]>) {
        self.made.add_vertex(position);
        memory::push(&mut self.normals, normal, THE_MESH);
        if normal.is_none() {
            self.section.shape_vertices += 1;
        }
    }

    /// Adds the open section to the mesh, and opens the next.
    pub(super) fn close_section(&mut self) {
        self.made.close_section();
        let end = Place::end_of(&self.made.mesh);
        let section = std::mem::take(&mut self.section);
        self.section.start = end;
        self.section.faces_before = self.made.totals.faces;
        // Before the first header there is a section only if a command stands there.
        let Some(first) = &section.first_statement else {
            return;
        };
        let vertices = section.start.vertex..end.vertex;
        let faces = section.faces_before..self.made.totals.faces;
        if faces.is_empty() && !vertices.is_empty() {
            let vertices = counted(vertices.len(), "vertices");
            let message =
                format_args!("the section has no face, so openBVE discards its {vertices}");
            self.diagnostics.report_name(&NO_GEOMETRY, first, message);
        }
        // 1.13 colours the faces that exist so far, and 1.14 the whole section.
        if let Some(color) = &section.last_color
            && color.face_count < faces.end
        {
            self.diagnostics
                .report_difference(&COLOR_BEFORE_FACES, &color.statement);
        }
        self.normals.clear();
        self.made.totals.sections += 1;
        if self.made.keep == Keep::Mesh {
            memory::reserve(&mut self.made.mesh.sections, 1, THE_MESH);
            self.made.mesh.sections.push(MeshSection {
                line: first.line as usize,
                vertices,
                faces,
                material: section.material,
            });
        }
    }

    /// Reports the argument at `index`, or the command's name if there is none.
    #[cold]
    pub(super) fn report_argument(
        &mut self,
        rule: &'static Rule,
        call: Call<'_>,
        index: usize,
        message: impl Display,
    ) {
        let token = call.arguments.get(index).unwrap_or(&call.statement.name);
        self.diagnostics
            .report(rule, call.statement, *token, message);
    }

    /// Reports the command as a whole, if `difference` matters to the release.
    #[cold]
    pub(super) fn report_difference(&mut self, difference: &Difference, call: Call<'_>) {
        self.diagnostics
            .report_difference(difference, call.statement);
    }

    /// Reports the command as a whole.
    #[cold]
    pub(super) fn report_command(
        &mut self,
        rule: &'static Rule,
        call: Call<'_>,
        message: impl Display,
    ) {
        self.diagnostics.report_name(rule, call.statement, message);
    }
}
