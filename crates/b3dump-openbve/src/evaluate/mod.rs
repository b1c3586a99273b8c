//! Running the commands, as openBVE 1.13 does. If 1.14 is named, its rules decide which lines and
//! faces count.
//!
//! `state` holds what has been made so far, and `arguments` reads a command's arguments. Each of
//! the other modules runs one family of commands.

mod arguments;
mod materials;
mod polygons;
mod shapes;
mod state;
mod transforms;

use b3dump_core::rules::LIMIT_EXCEEDED;
use b3dump_core::{Dependency, LimitExceeded, Limits};

use self::state::{Call, Evaluator};
use crate::check::{spreadsheet, statements};
use crate::commands::Action;
use crate::diagnostics::Diagnostics;
use crate::dialect::Dialect;
use crate::mesh::Mesh;
use crate::releases::{Release, SECOND_OBJECT, UNMARKED_UTF_16};
use crate::syntax::{Quirk, Syntax};

/// What an object's commands make, and the files that they name.
pub(crate) struct Outcome {
    pub(crate) mesh: Mesh,
    pub(crate) dependencies: Vec<Dependency>,
    /// The first limit that kept a command out.
    pub(crate) cut_short: Option<LimitExceeded>,
}

pub(crate) fn run<'text>(
    syntax: &'text Syntax,
    dialect: Dialect,
    limits: &Limits,
    diagnostics: &mut Diagnostics<'text>,
) -> Outcome {
    // This comes first because it can silence the findings that follow.
    if diagnostics.is_on {
        spreadsheet::check(diagnostics, syntax);
    }
    report_second_object(diagnostics, syntax);
    if diagnostics.text.is_wide()
        && !diagnostics.text.has_byte_order_mark()
        && let Some(first) = syntax.statements.first()
    {
        diagnostics.report_difference(&UNMARKED_UTF_16, first);
    }

    let mut evaluator = Evaluator::new(syntax, dialect, limits, diagnostics);
    let mut cut_short = None;
    for statement in &syntax.statements {
        let mut arguments = syntax.arguments(statement);
        statements::check(evaluator.diagnostics, dialect, statement, arguments);
        let Some(definition) = statement.definition() else {
            continue;
        };
        if statement.quirk == Quirk::Comma {
            if evaluator.diagnostics.release != Release::V1_14 || definition.takes_nothing() {
                // In a .b3d, 1.13 still runs `Vertex,1,2,3`, but without its arguments.
                arguments = &[];
            } else if statement.has_space_after_name(evaluator.text) {
                arguments = syntax.arguments_from_blank(statement);
            } else {
                continue;
            }
        }
        let call = Call {
            statement,
            definition,
            arguments,
        };
        if let Err(limit) = evaluator.call(call) {
            cut_short.get_or_insert(limit);
            let name = definition.name(dialect);
            let message = format_args!("`{name}` is left out: it goes {limit}");
            let extent = syntax.extent(statement);
            evaluator
                .diagnostics
                .report(&LIMIT_EXCEEDED, statement, extent, message);
        }
    }
    evaluator.close_section();
    Outcome {
        mesh: evaluator.mesh,
        dependencies: evaluator.dependencies,
        cut_short,
    }
}

/// Reports the first line on which two objects stand side by side.
fn report_second_object(diagnostics: &mut Diagnostics<'_>, syntax: &Syntax) {
    let beside = syntax
        .statements
        .iter()
        .skip_while(|statement| statement.column == 0);
    if let Some(first) = beside.min_by_key(|statement| statement.line) {
        diagnostics.report_difference(&SECOND_OBJECT, first);
    }
}

impl<'text> Evaluator<'_, 'text> {
    /// Runs one command.
    #[inline]
    fn call(&mut self, call: Call<'text>) -> Result<(), LimitExceeded> {
        if call.definition.action == Action::Section {
            self.close_section();
            self.section.has_header = true;
        }
        self.section.first_statement.get_or_insert(call.statement);
        self.check_argument_count(call);
        match call.definition.action {
            Action::Section | Action::Nothing => {}
            Action::Vertex => self.vertex(call),
            Action::Face { is_two_sided } => self.face(call, is_two_sided),
            Action::Coordinates => self.coordinates(call),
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
            Action::Load => self.load(call),
            Action::LightMap => self.material().light_map = self.texture(call, 0),
            Action::Crossfading => self.material().crossfading = self.switch(call),
            Action::DisableShadowCasting => {
                self.material().shadow_casting_disabled = self.switch(call)
            }
            Action::Text
            | Action::Font
            | Action::TextColor
            | Action::BackgroundColor
            | Action::TextPadding => self.label(call),
        }
        Ok(())
    }
}
