//! Running the commands, as openBVE 1.13 does. If 1.14 is named, its rules decide which lines and
//! faces count.
//!
//! `state` holds the open section, `made` and `pending` the mesh, and `arguments` reads a command's
//! arguments. Each of the other modules runs one family of commands.

mod arguments;
mod made;
mod materials;
mod pending;
mod polygons;
mod shapes;
mod state;
mod transforms;

use b3dump_core::rules::LIMIT_EXCEEDED;
use b3dump_core::{Dependency, Findings, LimitExceeded, Options};

pub(crate) use self::made::{Keep, Totals};
use self::state::{Call, Evaluator};
use crate::check::spreadsheet::{self, Suspicion};
use crate::check::statements;
use crate::commands::Action;
use crate::diagnostics::Diagnostics;
use crate::dialect::Dialect;
use crate::mesh::Mesh;
use crate::releases::{Release, SECOND_OBJECT, UNMARKED_UTF_16};
use crate::syntax::{self, Parser, Plain, Quirk, Statement, Syntax};
use crate::text::Text;

/// What an object's commands make, the files that they name, and what is wrong with them.
pub(crate) struct Outcome {
    pub(crate) mesh: Mesh,
    pub(crate) totals: Totals,
    pub(crate) dependencies: Vec<Dependency>,
    pub(crate) findings: Findings,
    /// The first limit that kept a command out.
    pub(crate) cut_short: Option<LimitExceeded>,
}

pub(crate) fn run(text: &Text<'_>, dialect: Dialect, options: &Options<'_>, keep: Keep) -> Outcome {
    match run_line_by_line(text, dialect, options, keep) {
        Some(outcome) => outcome,
        None => run_whole(text, dialect, options, keep),
    }
}

/// Runs each line as it is read, and keeps none. Gives up on the few objects that can only be judged
/// as a whole: two side by side, one that a spreadsheet spoilt, and UTF-16 without a mark.
fn run_line_by_line(
    text: &Text<'_>,
    dialect: Dialect,
    options: &Options<'_>,
    keep: Keep,
) -> Option<Outcome> {
    if is_unmarked_utf16(text) {
        return None;
    }
    let mut evaluator = Evaluator::new(text, dialect, options, keep);
    let mut parser = Parser::new(&text.decoded, dialect);
    let mut suspicion = Suspicion::default();
    while !parser.is_done() {
        if let Some((line, length)) = parser.peek_plain(&mut evaluator.indices)
            && !(suspicion.watches_vertices() && matches!(line, Plain::Vertex { .. }))
            && evaluator.try_plain(line)
        {
            parser.skip_line(length);
            continue;
        }
        let line = parser.next_line();
        for statement in &line.statements {
            if statement.column > 0 {
                return None;
            }
            suspicion.add(&text.decoded, line, statement);
            evaluator.run(line, statement);
        }
    }
    if suspicion.is_raised() {
        return None;
    }
    Some(evaluator.finish())
}

/// Parses the whole text, and then runs it.
fn run_whole(text: &Text<'_>, dialect: Dialect, options: &Options<'_>, keep: Keep) -> Outcome {
    let syntax = syntax::parse(&text.decoded, dialect);
    let mut evaluator = Evaluator::new(text, dialect, options, keep);
    let diagnostics = &mut evaluator.diagnostics;
    // This comes first because it can silence the findings that follow.
    if diagnostics.is_on {
        spreadsheet::check(diagnostics, &syntax);
    }
    report_second_object(diagnostics, &syntax);
    if is_unmarked_utf16(text)
        && let Some(first) = syntax.statements.first()
    {
        diagnostics.report_difference(&UNMARKED_UTF_16, first);
    }

    for statement in &syntax.statements {
        evaluator.run(&syntax, statement);
    }
    evaluator.finish()
}

fn is_unmarked_utf16(text: &Text<'_>) -> bool {
    text.is_wide() && !text.has_byte_order_mark()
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

impl Evaluator<'_> {
    /// Checks one statement of `syntax`, and runs it if it is a command.
    fn run(&mut self, syntax: &Syntax, statement: &Statement) {
        let mut arguments = syntax.arguments(statement);
        statements::check(&mut self.diagnostics, self.dialect, statement, arguments);
        let Some(definition) = statement.definition() else {
            return;
        };
        if statement.quirk == Quirk::Comma {
            if self.diagnostics.release != Release::V1_14 || definition.takes_nothing() {
                // In a .b3d, 1.13 still runs `Vertex,1,2,3`, but without its arguments.
                arguments = &[];
            } else if statement.has_space_after_name(self.text) {
                arguments = syntax.arguments_from_blank(statement);
            } else {
                return;
            }
        }
        let call = Call {
            statement,
            definition,
            arguments,
        };
        if let Err(limit) = self.call(call) {
            self.cut_short.get_or_insert(limit);
            let name = definition.name(self.dialect);
            let message = format_args!("`{name}` is left out: it goes {limit}");
            let extent = syntax.extent(statement);
            self.diagnostics
                .report(&LIMIT_EXCEEDED, statement, extent, message);
        }
    }

    fn finish(mut self) -> Outcome {
        self.close_section();
        Outcome {
            totals: self.made.totals,
            mesh: self.made.finish(),
            dependencies: self.textures.dependencies,
            findings: self.diagnostics.findings,
            cut_short: self.cut_short,
        }
    }

    /// Runs one command.
    #[inline]
    fn call(&mut self, call: Call<'_>) -> Result<(), LimitExceeded> {
        if call.definition.action == Action::Section {
            self.close_section();
            self.section.has_header = true;
        }
        self.section.first_statement.get_or_insert(*call.statement);
        self.check_argument_count(call);
        match call.definition.action {
            Action::Section | Action::Nothing => {}
            Action::Vertex => self.vertex(call),
            Action::Face { is_two_sided } => self.face(call, is_two_sided),
            Action::Coordinates => self.coordinates(call),
            Action::Cube => self.cube(call)?,
            Action::Cylinder => self.cylinder(call)?,
            Action::Translate(scope) => self.translate(call, scope),
            Action::Scale(scope) => self.scale(call, scope),
            Action::Rotate(scope) => self.rotate(call, scope),
            Action::Shear(scope) => self.shear(call, scope),
            Action::Mirror(scope) => self.mirror(call, scope),
            Action::Color(scope) | Action::EmissiveColor(scope) => self.color_faces(call, scope),
            Action::Transparent => self.transparent(call),
            Action::BlendMode => self.blend_mode(call),
            Action::WrapMode => self.wrap_mode(call),
            Action::Load => self.load(call),
            Action::LightMap => self.light_map(call),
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
