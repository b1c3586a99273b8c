//! Running the commands, as openBVE 1.13 does.

mod arguments;
mod materials;
mod shapes;
mod transforms;

use b3dump_core::rules::{LIMIT_EXCEEDED, NO_GEOMETRY};
use b3dump_core::units::counted;
use b3dump_core::{Budget, Dependency, LimitExceeded, Limits};

use crate::check::{Diagnostics, NEEDS_NEWER_RELEASE, RELEASES_DIFFER, spreadsheet, statements};
use crate::commands::{Action, Definition, Dialect};
use crate::mesh::{Mesh, MeshSection};
use crate::syntax::{Quirk, Statement, Syntax};
use crate::text::Token;

/// One command as it is run.
#[derive(Clone, Copy)]
struct Call<'text> {
    statement: &'text Statement,
    definition: &'static Definition,
    arguments: &'text [Token],
}

/// What is known of the section that is being built, besides what goes into the mesh.
#[derive(Default)]
struct OpenSection<'text> {
    made: MeshSection,
    first: Option<&'text Statement>,
    has_header: bool,
    has_texture: bool,
    first_corner: usize,
    /// How many vertices it had after its first Cube or Cylinder.
    first_shape_end: Option<usize>,
    /// The last Color unless it is white, and how many faces the mesh had then.
    color: Option<(&'text Statement, usize)>,
}

struct Evaluator<'run, 'text> {
    text: &'text str,
    dialect: Dialect,
    out: &'run mut Diagnostics<'text>,
    mesh: Mesh,
    section: OpenSection<'text>,
    /// One for each vertex of the section. Transforms leave them alone until a face takes them.
    normals: Vec<Option<[f64; 3]>>,
    dependencies: Vec<Dependency>,
    work: Budget,
    generated: Budget,
}

pub(crate) fn run<'text>(
    syntax: &'text Syntax,
    dialect: Dialect,
    limits: &Limits,
    out: &mut Diagnostics<'text>,
) -> (Mesh, Vec<Dependency>) {
    if out.is_on {
        spreadsheet::check(out, syntax);
    }
    if let Some(first) = syntax
        .statements
        .iter()
        .skip_while(|statement| statement.column == 0)
        .min_by_key(|statement| statement.line)
    {
        let message = "a second object starts beside the first; openBVE 1.13 reads it only with its BVE hacks on";
        out.report(&NEEDS_NEWER_RELEASE, first, first.name, message);
    }
    let mut mesh = Mesh::default();
    mesh.vertices.reserve(syntax.statements.len() / 2);
    mesh.corners.reserve(syntax.statements.len() / 2);
    let mut evaluator = Evaluator {
        text: &out.text.decoded,
        dialect,
        work: limits.work_budget(out.text.stored.len()),
        generated: limits.vertex_budget(),
        out,
        mesh,
        section: OpenSection::default(),
        normals: Vec::new(),
        dependencies: Vec::new(),
    };
    for statement in &syntax.statements {
        let arguments = syntax.arguments(statement);
        statements::check(evaluator.out, dialect, statement, arguments);
        let Some(definition) = statement.definition() else {
            continue;
        };
        let arguments = if statement.quirk == Quirk::Comma {
            &[]
        } else {
            arguments
        };
        if let Err(limit) = evaluator.call(Call {
            statement,
            definition,
            arguments,
        }) {
            let message = format_args!(
                "`{}` is left out: it goes {limit}",
                definition.name(dialect)
            );
            evaluator.out.report(
                &LIMIT_EXCEEDED,
                statement,
                syntax.extent(statement),
                message,
            );
        }
    }
    evaluator.close_section();
    (evaluator.mesh, evaluator.dependencies)
}

impl<'text> Evaluator<'_, 'text> {
    #[inline]
    fn call(&mut self, call: Call<'text>) -> Result<(), LimitExceeded> {
        if call.definition.action == Action::Section {
            self.close_section();
            self.section.has_header = true;
        }
        self.section.first.get_or_insert(call.statement);
        self.count_arguments(call);
        match call.definition.action {
            Action::Section | Action::Nothing => {}
            Action::Vertex => self.vertex(call),
            Action::Face { is_two_sided } => self.face(call, is_two_sided),
            Action::Cube => self.cube(call)?,
            Action::Cylinder => self.cylinder(call)?,
            Action::Translate(scope) => self.translate(call, scope)?,
            Action::Scale(scope) => self.scale(call, scope)?,
            Action::Rotate(scope) => self.rotate(call, scope)?,
            Action::Shear(scope) => self.shear(call, scope)?,
            Action::Mirror(scope) => self.mirror(call, scope)?,
            Action::Color(scope) | Action::EmissiveColor(scope) => self.color_faces(call, scope)?,
            Action::Transparent => self.transparent(call),
            Action::BlendMode => self.blend_mode(call),
            Action::WrapMode => self.wrap_mode(call),
            Action::Load | Action::LightMap => self.load(call),
            Action::Coordinates => self.coordinates(call),
            Action::Crossfading => self.section.made.material.crossfading = self.switch(call),
            Action::DisableShadowCasting => {
                self.section.made.material.shadow_casting_disabled = self.switch(call)
            }
            Action::Text
            | Action::Font
            | Action::TextColor
            | Action::BackgroundColor
            | Action::TextPadding => self.label(call),
        }
        Ok(())
    }

    fn close_section(&mut self) {
        let (vertices, faces) = (self.mesh.vertices.len(), self.mesh.faces.len());
        let made = MeshSection {
            vertices: vertices..vertices,
            faces: faces..faces,
            ..MeshSection::default()
        };
        let next = OpenSection {
            made,
            first_corner: self.mesh.corners.len(),
            ..OpenSection::default()
        };
        let OpenSection {
            mut made,
            first: Some(first),
            color,
            ..
        } = std::mem::replace(&mut self.section, next)
        else {
            return;
        };
        (made.line, made.vertices.end, made.faces.end) = (first.line as usize, vertices, faces);
        if made.faces.is_empty() && !made.vertices.is_empty() {
            let message = format_args!(
                "the section has no face, so openBVE discards its {}",
                counted(made.vertices.len(), "vertices")
            );
            self.out.report(&NO_GEOMETRY, first, first.name, message);
        }
        if let Some((color, _)) = color.filter(|(_, colored)| *colored < faces) {
            let message =
                "the faces that follow in this section get this colour only in openBVE 1.14";
            self.out
                .report(&RELEASES_DIFFER, color, color.name, message);
        }
        self.mesh.sections.push(made);
        self.normals.clear();
    }
}
