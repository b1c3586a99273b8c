//! The few things that each input needs and that a filter keeps, such as the missing ones.
//!
//! Each ask is answered once a run. One that brings something to keep becomes a *stop*. Any other
//! is only remembered as the jumps to the stops behind it, so an input crosses a long chain in one
//! jump. Where that can't give the right list, as on a circle, the input is followed the slow way.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

use b3dump_core::Arrange;
use foldhash::{HashMap, HashSet};

use super::ask::{Answer, Ask};
use crate::project::Resolver;
use crate::record::{DependencyRecord, Record};

/// An ask with more jumps becomes a stop itself, so that long lists aren't copied up a chain.
const MOST_JUMPS: usize = 8;
/// Each way to a library may ask it for other parts, and the ways can multiply at every level.
const MOST_ASKS_OF_A_LIBRARY: usize = 16;

/// Follows libraries for only the dependencies that a filter keeps.
pub struct FollowFiltered<'run> {
    keeps: Box<dyn Fn(&DependencyRecord) -> bool + Send + 'run>,
    /// `None` while an ask is being worked out, and for good if that was given up.
    jumps: HashMap<Ask, Option<Vec<Jump>>>,
    stops: Vec<Stop>,
}

struct Stop {
    /// An absolute path.
    library: PathBuf,
    needs: Vec<DependencyRecord>,
    onward: Vec<Jump>,
}

#[derive(Clone, Copy)]
struct Jump {
    /// How many libraries deep it goes.
    distance: usize,
    /// A position in the list of stops.
    stop: usize,
}

enum Task {
    Start(Ask),
    /// All its further asks are worked out by now.
    Finish(Ask, Answer),
}

impl fmt::Debug for FollowFiltered<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FollowFiltered").finish_non_exhaustive()
    }
}

impl<'run> FollowFiltered<'run> {
    /// `keeps` tells whether a dependency is wanted.
    pub fn new(keeps: Box<dyn Fn(&DependencyRecord) -> bool + Send + 'run>) -> Self {
        Self {
            keeps,
            jumps: HashMap::default(),
            stops: Vec::new(),
        }
    }

    /// Like [`Resolver::follow_libraries`], but may leave out what the filter doesn't keep.
    pub fn follow(&mut self, resolver: &Resolver<'_>, record: &mut Record) {
        if record.has_library()
            && let Some(needs) = self.needs_of(resolver, &record.exact_path())
        {
            resolver.follow_whole_files(record);
            record.dependencies.extend(needs);
        } else {
            resolver.follow_libraries(record);
        }
    }

    /// What is kept of all that the libraries of `input` need, nearest first.
    fn needs_of(&mut self, resolver: &Resolver<'_>, input: &Path) -> Option<Vec<DependencyRecord>> {
        let asks = Ask::all_of(resolver, input);
        self.work_out(resolver, &asks)?;
        let input = resolver.folders().absolute(input);

        let mut needs = Vec::new();
        let mut libraries = HashSet::default();
        for stop in self.stops_behind(&self.jumps_over(&asks)?) {
            // If a library links back, the input's own record has those needs already.
            if stop.needs.is_empty() || stop.library == input {
                continue;
            }
            // Two asks of one library overlap, and only the slow way merges them.
            if !libraries.insert(&stop.library) {
                return None;
            }
            needs.extend_from_slice(&stop.needs);
        }
        Some(needs)
    }

    /// Every stop that `jumps` lead to, each once and the nearest first.
    fn stops_behind(&self, jumps: &[Jump]) -> Vec<&Stop> {
        let mut by_depth = BTreeMap::<usize, Vec<usize>>::new();
        for jump in jumps {
            by_depth.entry(jump.distance).or_default().push(jump.stop);
        }
        let mut visited = HashSet::default();
        let mut stops = Vec::new();
        while let Some((depth, mut level)) = by_depth.pop_first() {
            level.retain(|position| visited.insert(*position));
            for stop in level
                .iter()
                .filter_map(|position| self.stops.get(*position))
            {
                stops.push(stop);
                for jump in &stop.onward {
                    let deeper = by_depth.entry(depth + jump.distance).or_default();
                    deeper.push(jump.stop);
                }
            }
        }
        stops
    }

    /// Finds the jumps of `asks` and of all behind them, depth first. `None` if it gives up.
    fn work_out(&mut self, resolver: &Resolver<'_>, asks: &[Ask]) -> Option<()> {
        let mut asks_by_library = HashMap::<PathBuf, usize>::default();
        let mut tasks = Vec::from_iter(asks.iter().rev().cloned().map(Task::Start));
        while let Some(task) = tasks.pop() {
            match task {
                Task::Start(ask) if self.jumps.contains_key(&ask) => {}
                Task::Start(ask) => {
                    let count = asks_by_library.entry(ask.library.clone()).or_default();
                    *count += 1;
                    if *count > MOST_ASKS_OF_A_LIBRARY {
                        return None;
                    }
                    self.jumps.insert(ask.clone(), None);
                    let answer = ask.answer(resolver);
                    let further = answer.further.clone();
                    tasks.push(Task::Finish(ask, answer));
                    tasks.extend(further.into_iter().rev().map(Task::Start));
                }
                Task::Finish(ask, answer) => self.finish(resolver, ask, answer)?,
            }
        }
        Some(())
    }

    fn finish(&mut self, resolver: &Resolver<'_>, ask: Ask, mut answer: Answer) -> Option<()> {
        let mut jumps = self.jumps_over(&answer.further)?;
        answer.needs.retain(&self.keeps);
        if !answer.needs.is_empty() || jumps.len() > MOST_JUMPS {
            let stop = self.stops.len();
            self.stops.push(Stop {
                library: resolver.folders().absolute(&ask.library),
                needs: answer.needs,
                onward: jumps,
            });
            jumps = vec![Jump { distance: 0, stop }];
        }
        self.jumps.insert(ask, Some(jumps));
        Some(())
    }

    /// The jumps of a file that has these asks: the shortest to each stop. `None` if one of them
    /// isn't worked out, as it is on a circle.
    fn jumps_over(&self, asks: &[Ask]) -> Option<Vec<Jump>> {
        let mut jumps = Vec::new();
        for ask in asks {
            for jump in self.jumps.get(ask)?.as_ref()? {
                jumps.push(Jump {
                    distance: jump.distance + 1,
                    stop: jump.stop,
                });
            }
        }
        jumps.arrange_by_key(|jump| jump.distance);
        let mut seen = HashSet::default();
        jumps.retain(|jump| seen.insert(jump.stop));
        Some(jumps)
    }
}
