//! What a file needs from others, and what it offers them.

use b3dump_core::{Dependency, Options, Report};

use super::dependencies::{Collector, PathSource};
use crate::data::{Memory, Scope};
use crate::sdna::Sdna;

/// Which structs hold a path, by SDNA index.
pub(crate) struct NeedsPlan(Vec<Option<&'static PathSource>>);

impl NeedsPlan {
    pub(super) fn new(sdna: Option<&Sdna>) -> Self {
        let structs = sdna.map(Sdna::structs).unwrap_or_default();
        let sources = structs.iter().map(|layout| PathSource::of(layout.name()));
        Self(sources.collect())
    }
}

#[derive(Debug, Default)]
pub(super) struct Needs {
    dependencies: Vec<Dependency>,
    /// The name of every ID, which other files may link.
    exports: Vec<String>,
}

impl Needs {
    pub(super) fn visit(
        &mut self,
        plan: &NeedsPlan,
        options: &Options<'_>,
        scope: Scope<'_>,
        memory: &mut Memory,
    ) {
        let Some(head) = scope.head() else { return };
        if options.exports && head.block.code.is_id() {
            let name = scope.owner().into_owned();
            memory.add(name.len());
            self.exports.push(name);
        }
        let mut collector = Collector {
            file_name: options.file_name,
            found: &mut self.dependencies,
            memory,
        };
        // Paths hang off IDs in many ways, so they are found by their struct.
        for (index, block) in scope.group.blocks.iter().enumerate() {
            if let Some(Some(source)) = plan.0.get(block.sdna as usize)
                && let Some(located) = scope.block(index)
            {
                for instance in located.instances() {
                    if !collector.memory.is_over_limit() {
                        source.read(instance, &mut collector);
                    }
                }
            }
        }
    }

    pub(super) fn append(&mut self, mut later: Self) {
        self.dependencies.append(&mut later.dependencies);
        self.exports.append(&mut later.exports);
    }

    pub(super) fn add_to(&self, report: &mut Report) {
        report.dependencies.clone_from(&self.dependencies);
        report.exports.clone_from(&self.exports);
    }
}
