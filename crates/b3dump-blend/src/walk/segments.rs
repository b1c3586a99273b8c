//! Walking a large stream on several threads.
//!
//! Each header tells only where the next one is. So a segment guesses where its first ID starts and walks on
//! from there, and its result is used only if the walk before it arrives at exactly that place.

use b3dump_core::{LimitExceeded, parallel};

use super::End;
use super::run::{Next, Run, Stop, next};
use crate::stream::{Fault, Stream, Window};
use crate::survey::{Context, Survey};

/// Not tied to the number of threads, so that the result isn't either.
const SEGMENT: usize = 24 << 20;
/// How far into a segment its first ID is looked for, a step at a time.
const SEARCH: usize = 1 << 20;
const SEARCH_STEP: usize = 64 << 10;
/// A guess doesn't go through groups larger than this, so that a wrong one stays cheap.
const LARGEST_GROUP: usize = 8 << 20;

struct Segment {
    start: usize,
    survey: Survey,
    stop: Stop,
}

pub(super) fn walk(
    stream: &impl Stream,
    context: &Context<'_>,
    limit: LimitExceeded,
) -> (Survey, End, (usize, Option<Fault>)) {
    let count = stream
        .seekable_length()
        .filter(|_| context.sdna.is_some())
        .map_or(0, |length| length / SEGMENT);
    let segments: Vec<_> = match stream.seekable_length() {
        Some(length) if count > 1 => {
            // Threads finish together more often on an even number.
            let count = count.next_multiple_of(2);
            let size = length.div_ceil(count);
            let allowance = (LARGEST_GROUP, limit.amount() / count);
            let guess = |index| {
                guess_and_walk(
                    stream,
                    context,
                    Run {
                        start: index * size,
                        until: (index + 1) * size,
                        limit,
                        allowance: Some(allowance),
                    },
                )
            };
            parallel::map(0..count, guess)
        }
        _ => Vec::new(),
    };

    let mut survey = Survey::new(context.options);
    let mut segments = segments.into_iter().flatten().peekable();
    let mut at = context.header.length();
    loop {
        while segments.next_if(|segment| segment.start < at).is_some() {}
        let mut window = stream.window(at);
        let stop = match segments.next_if(|segment| segment.start == at) {
            Some(segment) => {
                survey.append(segment.survey);
                segment.stop
            }
            None => {
                let until = segments.peek().map_or(usize::MAX, |segment| segment.start);
                Run {
                    start: at,
                    until,
                    limit,
                    allowance: None,
                }
                .walk(&mut window, context, &mut survey)
            }
        };
        match stop {
            Stop::Paused(next) => at = next,
            Stop::Ended(end) => return (survey, end, window.finish()),
        }
    }
}

fn guess_and_walk(stream: &impl Stream, context: &Context<'_>, mut run: Run) -> Option<Segment> {
    let mut window = stream.window(run.start);
    run.start = if run.start == 0 {
        context.header.length()
    } else {
        find_id(&mut window, context, run.start)?
    };
    let mut survey = Survey::new(context.options);
    let stop = run.walk(&mut window, context, &mut survey);
    Some(Segment {
        start: run.start,
        survey,
        stop,
    })
}

/// The first place from `from` that looks like the header of an ID: one struct, of just the right length.
fn find_id(window: &mut impl Window, context: &Context<'_>, from: usize) -> Option<usize> {
    let (header, structs) = (context.header, context.sdna?.structs());
    (from..from + SEARCH).step_by(SEARCH_STEP).find_map(|step| {
        let bytes = window.fill(step, step + SEARCH_STEP + header.block_header_size());
        let is_id = |(offset, candidate): &(usize, &[u8])| {
            matches!(candidate, [b'A'..=b'Z', b'A'..=b'Z', 0, 0, ..] | [0, 0, b'A'..=b'Z', b'A'..=b'Z', ..])
                && matches!(next(header, candidate, step + offset), Next::Block(block) if block.count == 1
                    && block.code.kind().is_some()
                    && structs.get(block.sdna as usize).is_some_and(|layout| layout.size() == block.data.length))
        };
        bytes.windows(header.block_header_size()).take(SEARCH_STEP).enumerate().find(is_id).map(|(offset, _)| step + offset)
    })
}
