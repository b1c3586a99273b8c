//! Routes as the layers above see them.

use std::io::Write;

use b3dump_core::{
    Claim, Detection, Document, Format, Neighbours, Options, Relink, RelinkError, Report, Rule,
    SharedDocument, Span, Unsupported,
};

use super::dependencies::Surroundings;
use super::directives::UNKNOWN;
use super::expressions::Syntax;
use super::reader::{self, Route};
use super::rules::{NO_RAILWAY_FOLDER, RULES};
use super::{detect, railway};
use crate::references::ReferenceFile;
use crate::relink::{self, Spelling};
use crate::text::{self, Text};

/// The way to `Railway` from a route in `Railway/Route`, for when no folder can be asked for.
const USUAL_RAILWAY: &str = "../";

/// openBVE's routes, `.csv` and `.rw`. They are read only for the files that they name.
#[derive(Clone, Copy, Debug)]
pub struct RouteFormat;

impl Format for RouteFormat {
    fn name(&self) -> &'static str {
        "openbve-route"
    }

    fn claim(&self, extension: &str) -> Option<Claim> {
        Syntax::of_extension(extension).map(|_| Claim::Shared)
    }

    fn usual_folder(&self) -> Option<&'static str> {
        Some("Route")
    }

    fn starts_projects(&self) -> bool {
        true
    }

    fn detect(&self, bytes: &[u8], options: &Options<'_>) -> Detection {
        detect::detect(bytes, options)
    }

    fn rules(&self) -> Vec<&'static Rule> {
        RULES.to_vec()
    }

    fn open<'data>(
        &self,
        bytes: &'data [u8],
        options: &Options<'_>,
    ) -> Result<Box<dyn Document + 'data>, Unsupported> {
        Ok(self.open_shared(bytes, options)?)
    }

    fn open_shared<'data>(
        &self,
        bytes: &'data [u8],
        options: &Options<'_>,
    ) -> Result<SharedDocument<'data>, Unsupported> {
        let report = report(bytes, options, None);
        Ok(Box::new(ReferenceFile::new(bytes, report)))
    }

    fn inspect_among(
        &self,
        bytes: &[u8],
        options: &Options<'_>,
        neighbours: &dyn Neighbours,
    ) -> Result<Report, Unsupported> {
        Ok(report(bytes, options, Some(neighbours)))
    }

    fn is_text(&self) -> bool {
        true
    }

    fn relink(
        &self,
        bytes: &[u8],
        options: &Options<'_>,
        changes: &[Relink<'_>],
        copy: &mut dyn Write,
    ) -> Result<(), RelinkError> {
        let syntax = Syntax::of_extension(&options.extension()).unwrap_or(Syntax::Csv);
        let spelling = match syntax {
            Syntax::Rw => Spelling::RwRoute,
            Syntax::Csv => Spelling::CsvRoute,
        };
        let read = |bytes: &[u8]| names(bytes, syntax, options);
        Ok(copy.write_all(&relink::route(bytes, options, changes, spelling, &read)?)?)
    }
}

/// Each name of a file and its place, without those of included files.
fn names(bytes: &[u8], syntax: Syntax, options: &Options<'_>) -> Vec<(Span, String)> {
    let text = Text::within_limit(bytes, options);
    let mut names = Vec::new();
    for reference in reader::read(&text, syntax, options, None).references {
        names.push((reference.place.span, reference.name));
    }
    names
}

fn report(bytes: &[u8], options: &Options<'_>, neighbours: Option<&dyn Neighbours>) -> Report {
    let syntax = Syntax::of_extension(&options.extension()).unwrap_or(Syntax::Csv);
    let text = Text::within_limit(bytes, options);
    let mut route = reader::read(&text, syntax, options, neighbours);
    text::report_size(bytes, options, &mut route.findings);
    let railway = match neighbours {
        Some(neighbours) => railway::find(neighbours),
        None => Some(USUAL_RAILWAY.to_owned()),
    };
    if railway.is_none() {
        report_no_railway(&mut route);
    }

    let description = format!("openBVE route (.{})", syntax.name());
    let mut report = Report::new(description, route.findings);
    let surroundings = Surroundings {
        railway: railway.as_deref(),
        train: route.train.as_deref(),
        neighbours,
    };
    let mut unknown_names = 0;
    for reference in &route.references {
        surroundings.add(reference, &mut report.dependencies);
        unknown_names += usize::from(reference.name.contains(UNKNOWN));
    }
    if neighbours.is_none() {
        // Where `Railway` is was only assumed, so nothing can be called missing.
        for dependency in &mut report.dependencies {
            dependency.optional = true;
        }
    }
    report.counts = vec![("references", route.references.len())];
    report.properties = vec![
        ("dialect", syntax.name().into()),
        ("encoding", text.encoding_name().into()),
        ("encoding_guessed", text.is_guess.into()),
        ("unknown_names", unknown_names.into()),
    ];
    report.sorted()
}

fn report_no_railway(route: &mut Route) {
    let roles = route.references.iter().map(|reference| reference.role);
    let unchecked = roles.filter(|role| !role.is_beside_route()).count();
    if unchecked > 0 {
        let message = format_args!(
            "there is no `Railway` folder above the route, so its objects and sounds \
             ({unchecked} in all) can't be found"
        );
        let findings = &mut route.findings;
        findings.report(&NO_RAILWAY_FOLDER, Span::default(), message);
    }
}
