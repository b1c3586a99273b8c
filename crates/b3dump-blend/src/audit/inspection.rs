//! The whole report of a stream: that of its walk, and what its packed libraries add.

use b3dump_core::{Report, Unsupported};

use super::packed_libraries;
use super::report::report;
use super::survey::Survey;
use crate::container::{Consumer, Stream};
use crate::data::{Outline, Request, Walked};

/// Makes the report of a stream.
pub(crate) struct Inspection<'walk>(pub(crate) Request<'walk>);

impl Consumer<Report> for Inspection<'_> {
    fn consume(&self, stream: &impl Stream) -> Result<Report, Unsupported> {
        let walked: Walked<Survey> = self.0.consume(stream)?;
        Ok(self.report(&walked.outline, &walked.visitor, stream))
    }
}

impl Inspection<'_> {
    /// `outline` and `survey` are from a walk over `stream`.
    pub(crate) fn report(
        &self,
        outline: &Outline,
        survey: &Survey,
        stream: &impl Stream,
    ) -> Report {
        let mut report = report(outline, survey, self.0.options);
        let libraries = survey.needs.packed_libraries();
        if libraries.is_empty() {
            return report;
        }
        packed_libraries::add(libraries, stream, &self.0, &mut report);
        report.sorted()
    }
}
