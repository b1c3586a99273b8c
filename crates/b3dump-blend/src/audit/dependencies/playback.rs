//! Which files of a sequence are shown in the frames of a scene.

use std::ops::RangeInclusive;

use b3dump_core::Arrange;

pub(super) type Run = RangeInclusive<i64>;

/// What is shown after the last file.
#[derive(Clone, Copy, Debug)]
pub(super) enum Ending {
    Nothing,
    /// The last file stays. Before the start, we ask for nothing: Blender looks for the file
    /// before the first then, which no sequence has.
    Hold,
    /// The last file stays, and the first is shown before the start.
    Extend,
    Repeat,
    PingPong,
}

/// How a sequence is played. The numbers are those of 32-bit fields.
#[derive(Clone, Copy, Debug)]
pub(super) struct Playback {
    /// The scene's frame that shows the first file.
    pub(super) start: i64,
    /// How many files are played.
    pub(super) length: i64,
    /// One less than the number of the first file.
    pub(super) offset: i64,
    pub(super) ending: Ending,
}

impl Playback {
    /// The scene's frames in which it is played once through.
    pub(super) fn once(self) -> Run {
        self.start..=self.start + self.length - 1
    }

    /// The numbers of the files that the frames of `scene` show.
    pub(super) fn files(self, scene: &Run) -> Vec<Run> {
        let length = self.length;
        if length < 1 || scene.is_empty() {
            return Vec::new();
        }
        // Steps count from 1 at the start.
        let first = scene.start() - self.start + 1;
        let last = scene.end() - self.start + 1;
        let steps = match self.ending {
            Ending::Nothing => vec![first.max(1)..=last.min(length)],
            Ending::Hold => vec![first.clamp(1, length)..=last.min(length)],
            Ending::Extend => vec![first.clamp(1, length)..=last.clamp(1, length)],
            Ending::Repeat => wrapped(first, last, length),
            Ending::PingPong => there_and_back(first, last, length),
        };
        let runs = steps.into_iter().filter(|run| !run.is_empty());
        runs.map(|run| run.start() + self.offset..=run.end() + self.offset)
            .collect()
    }
}

/// The steps from `first` to `last`, if they start again at 1 after `period`.
fn wrapped(first: i64, last: i64, period: i64) -> Vec<Run> {
    if last - first + 1 >= period {
        return vec![1..=period];
    }
    let first = (first - 1).rem_euclid(period) + 1;
    let last = (last - 1).rem_euclid(period) + 1;
    if first <= last {
        vec![first..=last]
    } else {
        vec![1..=last, first..=period]
    }
}

/// The steps from `first` to `last`, if they turn round at 1 and at `length`.
fn there_and_back(first: i64, last: i64, length: i64) -> Vec<Run> {
    let period = (2 * length - 2).max(1);
    let mut runs = Vec::new();
    for run in wrapped(first, last, period) {
        let (first, last) = run.into_inner();
        runs.push(first..=last.min(length));
        runs.push(2 * length - last..=2 * length - first.max(length + 1));
    }
    runs
}

/// The same numbers in order, with runs that touch joined.
pub(super) fn joined(mut runs: Vec<Run>) -> Vec<Run> {
    runs.arrange_by_key(|run| *run.start());
    runs.dedup_by(|later, earlier| {
        let touches = *later.start() <= earlier.end() + 1;
        if touches {
            *earlier = *earlier.start()..=*earlier.end().max(later.end());
        }
        touches
    });
    runs
}

#[cfg(test)]
mod tests {
    use super::{Ending, Playback, Run, joined};

    /// The files that a scene shows of 101 to 105, which start at its frame 10.
    fn files(ending: Ending, scene: Run) -> Vec<(i64, i64)> {
        let playback = Playback {
            start: 10,
            length: 5,
            offset: 100,
            ending,
        };
        let runs = joined(playback.files(&scene));
        runs.into_iter().map(Run::into_inner).collect()
    }

    #[test]
    fn outside_its_frames_a_sequence_shows_an_end_or_nothing() {
        assert_eq!(files(Ending::Nothing, 1..=11), [(101, 102)]);
        assert_eq!(files(Ending::Nothing, 20..=30), []);
        assert_eq!(files(Ending::Hold, 20..=30), [(105, 105)]);
        assert_eq!(files(Ending::Hold, 1..=9), []);
        assert_eq!(files(Ending::Extend, 1..=9), [(101, 101)]);
    }

    #[test]
    fn a_loop_shows_only_the_files_that_the_scene_reaches() {
        assert_eq!(files(Ending::Repeat, 1..=250), [(101, 105)]);
        assert_eq!(files(Ending::Repeat, 9..=11), [(101, 102), (105, 105)]);
        assert_eq!(files(Ending::PingPong, 14..=16), [(103, 105)]);
        assert_eq!(files(Ending::PingPong, 17..=18), [(101, 102)]);
    }
}
