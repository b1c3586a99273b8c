//! One pass over a route and the files that it includes, which notes every name of a file.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use b3dump_core::rules::LIMIT_EXCEEDED;
use b3dump_core::{Findings, Limits, Neighbours, Options, Position, Rule, Span};

use super::commands::{self, Role};
use super::directives::{Directives, Expanded, UNKNOWN};
use super::expressions::{Syntax, lines};
use super::rules::ENDLESS_INCLUDE;
use super::statement::Scope;
use crate::references;
use crate::text::Text;
use crate::token::Token;

/// How deep includes may nest.
const DEEPEST_INCLUDE: usize = 64;
/// How many bytes may be included or made by directives. A file counts each time it is included.
const MOST_EXPANDED: usize = 64 << 20;
/// What an include counts as besides its bytes, so that empty files have a limit too.
const INCLUDE_COST: usize = 256;
/// How many folders above a part its route is looked for.
const DEEPEST_PART: usize = 3;

/// Where something is written.
#[derive(Clone, Debug)]
pub(super) struct Place {
    /// The included file, or `None` for the route itself.
    pub(super) file: Option<Rc<str>>,
    pub(super) span: Span,
    pub(super) position: Position,
}

/// A file that a route names.
pub(super) struct Reference {
    /// As written, after the directives have run. It may hold [`UNKNOWN`].
    pub(super) name: String,
    pub(super) role: Role,
    pub(super) place: Place,
}

/// What was read.
pub(super) struct Route {
    pub(super) references: Vec<Reference>,
    /// The folder of the default train, within `Train`.
    pub(super) train: Option<String>,
    pub(super) findings: Findings,
}

/// An expression in its file.
struct Source<'text> {
    file: Option<&'text Rc<str>>,
    text: &'text Text<'text>,
    line: &'text str,
    line_number: usize,
    expression: &'text str,
}

impl Source<'_> {
    /// Where `name` is written. If directives made it, that is the whole expression.
    fn place(&self, name: &str) -> Place {
        let whole = Token::within(&self.text.decoded, self.expression);
        let mut token = whole;
        if let Some(offset) = self.offset_of(name) {
            let start = whole.start as usize + offset;
            token = Token::new(start, start + name.len());
        }
        let line = Token::within(&self.text.decoded, self.line);
        let before = Token::new(line.start as usize, token.start as usize);
        Place {
            file: self.file.cloned(),
            span: self.text.span(token),
            position: Position {
                line: self.line_number,
                column: self.text.characters(before) + 1,
            },
        }
    }

    /// Where in the expression `name` stands. After directives have run it is a copy, and must be
    /// searched for. It may then be part of a longer name too, as `a.csv` is of `extra.csv`.
    fn offset_of(&self, name: &str) -> Option<usize> {
        let expression = self.expression;
        if expression
            .as_bytes()
            .as_ptr_range()
            .contains(&name.as_ptr())
        {
            return Some(Token::within(expression, name).start as usize);
        }
        // A number would be found in the index of the command or of a directive.
        if name.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let is_border = |letter: char| letter.is_whitespace() || "();,:=".contains(letter);
        let mut offsets = expression.rmatch_indices(name).map(|(offset, _)| offset);
        offsets.find(|offset| {
            let (before, rest) = expression.split_at(*offset);
            let (_, after) = rest.split_at(name.len());
            before.chars().next_back().is_none_or(is_border)
                && after.chars().next().is_none_or(is_border)
        })
    }
}

struct Reader<'run> {
    syntax: Syntax,
    options: &'run Options<'run>,
    neighbours: Option<&'run dyn Neighbours>,
    directives: Directives,
    scope: Scope,
    has_header: bool,
    /// The files that were asked for, by their paths in lower case.
    files: HashMap<String, Option<Rc<[u8]>>>,
    /// The paths in lower case of the files that are being read, the route's first.
    open_files: Vec<String>,
    /// The route's own expression that is being read, if it has directives. Faults within an
    /// included file are reported there.
    outermost: Option<Place>,
    /// A file that is included again names nothing new, unless its variables have changed.
    noted: HashSet<(Option<Rc<str>>, Span, String)>,
    budget: usize,
    is_stopped: bool,
    route: Route,
}

/// Reads the route whose text is `text`. Without `neighbours`, includes are only noted.
pub(super) fn read(
    text: &Text<'_>,
    syntax: Syntax,
    options: &Options<'_>,
    neighbours: Option<&dyn Neighbours>,
) -> Route {
    let own_name = options.file_name.rsplit(['/', '\\']).next();
    let mut reader = Reader {
        syntax,
        options,
        neighbours,
        directives: Directives::default(),
        scope: Scope::default(),
        has_header: false,
        files: HashMap::new(),
        open_files: vec![own_name.unwrap_or_default().to_lowercase()],
        outermost: None,
        noted: HashSet::new(),
        budget: MOST_EXPANDED,
        is_stopped: false,
        route: Route {
            references: Vec::new(),
            train: None,
            findings: options.findings(),
        },
    };
    reader.read_file(text, None);
    reader.route
}

impl Reader<'_> {
    fn read_file(&mut self, text: &Text<'_>, file: Option<&Rc<str>>) {
        let syntax = self.syntax;
        let numbered = lines(&text.decoded).zip(1..);
        let code = numbered.skip_while(|(line, _)| file.is_none() && syntax.is_description(line));
        for (line, line_number) in code {
            for expression in syntax.expressions(line) {
                if self.is_stopped {
                    return;
                }
                self.read_expression(&Source {
                    file,
                    text,
                    line,
                    line_number,
                    expression,
                });
            }
        }
    }

    fn read_expression(&mut self, source: &Source<'_>) {
        if !source.expression.contains(['$', '\0']) {
            return self.read_command(source.expression, source);
        }
        if source.file.is_none() {
            self.outermost = Some(source.place(source.expression));
        }
        // Old editors left zeros in routes, and openBVE takes them out.
        let expression = source.expression.replace('\0', "");
        match self.directives.expand(&expression, &mut self.budget) {
            Some(Expanded::Command(command)) => self.read_command(command.trim(), source),
            Some(Expanded::Include(arguments)) => self.include_any(&arguments, source),
            Some(Expanded::Nothing) => {}
            None => self.stop_at_size(),
        }
    }

    fn read_command(&mut self, expression: &str, source: &Source<'_>) {
        if self.directives.is_skipping() || expression.starts_with(';') {
            return;
        }
        let Some(statement) = self.scope.read(expression, self.syntax) else {
            return;
        };
        self.has_header |= commands::is_header(&statement.command);
        if commands::names_train(&statement.command) {
            self.route.train = statement.argument(0).map(str::to_owned);
        }
        for &(index, role) in commands::file_arguments(&statement.command) {
            if let Some(name) = statement.argument(index) {
                self.note(name, role, source.place(name));
            }
        }
    }

    fn note(&mut self, name: &str, role: Role, place: Place) {
        let name = name.to_owned();
        let key = (place.file.clone(), place.span, name.clone());
        if self.noted.insert(key) {
            self.route.references.push(Reference { name, role, place });
        }
    }

    /// Reads each file of `file:offset; weight; file:offset; weight`. openBVE picks one by chance.
    fn include_any(&mut self, arguments: &str, source: &Source<'_>) {
        if self.directives.is_skipping() {
            return;
        }
        let choices: Vec<_> = arguments.split(';').step_by(2).collect();
        let is_chance = choices.len() > 1;
        let scope = self.scope.clone();
        for choice in choices {
            let name = choice.split(':').next().unwrap_or_default().trim();
            if name.is_empty() || !self.spend(INCLUDE_COST + source.expression.len()) {
                continue;
            }
            self.scope = scope.clone();
            if is_chance {
                self.directives.begin_chance();
            }
            self.include(name, source.place(name));
            if is_chance {
                self.directives.end_chance();
            }
        }
    }

    fn include(&mut self, name: &str, place: Place) {
        if name.contains(UNKNOWN) {
            self.directives.forget_variables();
            return self.note(name, Role::Include, place);
        }
        let (name, bytes) = self.find(name);
        self.note(&name, Role::Include, place);
        let path = references::plain(&name).path;
        let Some(bytes) = bytes else {
            // A missing one gets its finding as a dependency. This one would pass unchecked.
            if self.neighbours.is_some_and(|around| around.has_file(&path)) {
                self.stop(&format!("`{name}` is too large or can't be read"));
            }
            return;
        };

        let key = path.to_lowercase();
        if self.open_files.contains(&key) {
            // A condition or a chance may end the circle.
            if self.directives.is_unconditional() {
                self.report(&ENDLESS_INCLUDE, &format!("`{name}` includes itself"));
            }
        } else if self.open_files.len() > DEEPEST_INCLUDE {
            self.stop(&format!("includes nest over {DEEPEST_INCLUDE} levels deep"));
        } else if let Err(limit) = self.options.limits.check_text(bytes.len()) {
            self.stop(&format!("`{name}` is {limit}"));
        } else if self.spend(bytes.len()) {
            self.open_files.push(key);
            let text = Text::decode(&bytes, self.options.encoding);
            self.read_file(&text, Some(&path.into()));
            self.open_files.pop();
        }
    }

    /// The name of an included file from the folder of the file that is audited, and its bytes.
    ///
    /// Every include counts from the route's folder. A file without a header may be a part that
    /// only looks like a route, and then that folder may be above its own.
    fn find(&mut self, name: &str) -> (String, Option<Rc<[u8]>>) {
        let most_up = if self.has_header { 0 } else { DEEPEST_PART };
        for up in 0..=most_up {
            let candidate = "../".repeat(up) + name;
            if let Some(bytes) = self.load(&references::plain(&candidate).path) {
                return (candidate, Some(bytes));
            }
        }
        (name.to_owned(), None)
    }

    fn load(&mut self, path: &str) -> Option<Rc<[u8]>> {
        let neighbours = self.neighbours?;
        if path.len() > Limits::NAME_LENGTH {
            return None;
        }
        let file = self.files.entry(path.to_lowercase());
        file.or_insert_with(|| neighbours.read(path).map(Rc::from))
            .clone()
    }

    /// Whether the budget has that many bytes left. If not, the reading stops.
    fn spend(&mut self, bytes: usize) -> bool {
        match self.budget.checked_sub(bytes) {
            Some(left) => self.budget = left,
            None => self.stop_at_size(),
        }
        !self.is_stopped
    }

    fn stop_at_size(&mut self) {
        let mebibytes = MOST_EXPANDED >> 20;
        self.stop(&format!("includes and variables make over {mebibytes} MiB"));
    }

    fn stop(&mut self, reason: &str) {
        if !self.is_stopped {
            let message = format!("{reason}, so the rest of the route was not read");
            self.report(&LIMIT_EXCEEDED, &message);
        }
        self.is_stopped = true;
    }

    fn report(&mut self, rule: &'static Rule, message: &str) {
        if let Some(place) = &self.outermost {
            let reported = self.route.findings.report(rule, place.span, message);
            reported.amend(|finding| finding.position = Some(place.position));
        }
    }
}
