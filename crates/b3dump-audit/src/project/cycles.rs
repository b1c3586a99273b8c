//! Telling cheaply which files can't be on a circle of libraries.
//!
//! Following every file's links to see whether they lead back would take quadratic time on a long
//! chain. So the graph of whole files is peeled first: a file that nothing links from, or that
//! links from nothing, is on no circle, and taking it away may free its neighbours. Only what is
//! left needs a closer look. Each file is peeled once a run.

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use foldhash::HashMap;

use super::files::Files;
use crate::resolve::Finder;

#[derive(Default)]
pub(super) struct Cycles {
    /// By absolute path: whether the file may be on a circle. With each file, all that it links
    /// from is here too.
    verdicts: Mutex<HashMap<Arc<Path>, bool>>,
}

/// Files by their position in `paths`.
#[derive(Default)]
struct Graph {
    paths: Vec<Arc<Path>>,
    /// From the file that links to its library.
    edges: Vec<(usize, usize)>,
}

impl Cycles {
    pub(super) fn may_hold(&self, finder: &Finder<'_>, files: &Files, file: &Path) -> bool {
        let file = Arc::<Path>::from(finder.folders.absolute(file));
        if let Some(verdict) = self.verdicts().get(&file) {
            return *verdict;
        }
        let graph = self.discover(finder, files, &file);
        let reversed: Vec<_> = graph.edges.iter().map(|(from, to)| (*to, *from)).collect();
        let is_after_circle = left_after_peeling(graph.paths.len(), &graph.edges);
        let is_before_circle = left_after_peeling(graph.paths.len(), &reversed);

        let mut verdicts = self.verdicts();
        let sides = is_after_circle.into_iter().zip(is_before_circle);
        for (path, (is_after, is_before)) in graph.paths.into_iter().zip(sides) {
            // Another thread may have been first, and then this one saw only part of the graph.
            verdicts.entry(path).or_insert(is_after && is_before);
        }
        verdicts.get(&file).copied().unwrap_or(true)
    }

    /// The files without a verdict that `start` leads to.
    fn discover(&self, finder: &Finder<'_>, files: &Files, start: &Arc<Path>) -> Graph {
        let mut graph = Graph::default();
        graph.paths.push(Arc::clone(start));
        let mut positions = HashMap::from_iter([(Arc::clone(start), 0)]);

        let mut next = 0;
        while let Some(path) = graph.paths.get(next).cloned() {
            for import in &files.node(finder, &path).links(finder, &path).imports {
                if self.verdicts().contains_key(&import.library) {
                    continue;
                }
                let library = Arc::clone(&import.library);
                let position = *positions.entry(library).or_insert_with(|| {
                    graph.paths.push(Arc::clone(&import.library));
                    graph.paths.len() - 1
                });
                graph.edges.push((next, position));
            }
            next += 1;
        }
        graph
    }

    fn verdicts(&self) -> MutexGuard<'_, HashMap<Arc<Path>, bool>> {
        self.verdicts.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Takes away each of `count` nodes that no edge leads to, again and again. Tells which are left.
fn left_after_peeling(count: usize, edges: &[(usize, usize)]) -> Vec<bool> {
    let mut targets = vec![Vec::new(); count];
    let mut incoming = vec![0_usize; count];
    for (from, to) in edges {
        if let Some(targets) = targets.get_mut(*from)
            && let Some(incoming) = incoming.get_mut(*to)
        {
            targets.push(*to);
            *incoming += 1;
        }
    }
    let mut free: Vec<_> = (0..count)
        .filter(|node| incoming.get(*node) == Some(&0))
        .collect();
    while let Some(node) = free.pop() {
        for target in targets.get(node).into_iter().flatten() {
            if let Some(incoming) = incoming.get_mut(*target) {
                *incoming -= 1;
                if *incoming == 0 {
                    free.push(*target);
                }
            }
        }
    }
    incoming.iter().map(|incoming| *incoming > 0).collect()
}
