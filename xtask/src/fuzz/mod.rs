//! `cargo xtask fuzz`

mod coverage;
mod run;
mod targets;

use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::thread;

use self::run::{Length, Outcome};
use self::targets::Target;
use crate::shell::{self, Result};

const LEAN_EXECUTIONS: u64 = 10_000_000;
const THOROUGH_SECONDS: u64 = 600;

#[derive(clap::Args)]
pub struct Arguments {
    /// The targets that docs/limits.md lists; without any, all
    targets: Vec<String>,
    /// End each target after this long. With neither this nor --executions, a lean target runs ten
    /// million times and any other for ten minutes
    #[arg(long, value_parser = clap::value_parser!(u64).range(1..))]
    seconds: Option<u64>,
    /// End each target after this many inputs
    #[arg(long)]
    executions: Option<u64>,
    /// How many targets to run at once
    #[arg(long, short, default_value = "1")]
    jobs: NonZeroUsize,
    /// Don't fuzz, but print the line coverage of what was found so far. Needs llvm-profdata and
    /// llvm-cov
    #[arg(long)]
    coverage: bool,
}

impl Arguments {
    pub fn run(self) -> Result {
        let targets = self.choose(targets::build()?)?;
        if self.coverage {
            return coverage::print(&targets);
        }
        let outcomes = self.fuzz(&targets);

        println!("| target | minutes | executions | per second |");
        println!("|---|--:|--:|--:|");
        let mut failed = Vec::new();
        for (target, outcome) in targets.iter().zip(outcomes) {
            match outcome {
                Some(outcome) => println!("| `{}` | {outcome} |", target.name),
                None => failed.push(target.name.as_str()),
            }
        }
        if failed.is_empty() {
            return Ok(());
        }
        let logs = shell::target().join("fuzz/logs");
        Err(format!("{} failed; see {}", failed.join(", "), logs.display()).into())
    }

    fn choose(&self, mut all: Vec<Target>) -> Result<Vec<Target>> {
        let known: Vec<_> = all.iter().map(|target| target.name.as_str()).collect();
        for name in &self.targets {
            if !known.contains(&name.as_str()) {
                let known = known.join(", ");
                return Err(format!("there is no target `{name}`; there are {known}").into());
            }
        }
        if !self.targets.is_empty() {
            all.retain(|target| self.targets.contains(&target.name));
        }
        Ok(all)
    }

    fn length_for(&self, target: &Target) -> Length {
        let mut length = Length {
            seconds: self.seconds,
            executions: self.executions,
        };
        if self.seconds.is_none() && self.executions.is_none() {
            if target.is_lean() {
                length.executions = Some(LEAN_EXECUTIONS);
            } else {
                length.seconds = Some(THOROUGH_SECONDS);
            }
        }
        length
    }

    /// Each job takes the next target that is left. One that fails has no outcome, and doesn't stop
    /// the others.
    fn fuzz(&self, targets: &[Target]) -> Vec<Option<Outcome>> {
        let mut outcomes = vec![None; targets.len()];
        let queue = Mutex::new(targets.iter().zip(&mut outcomes));
        let next = || queue.lock().expect("no job panics").next();
        thread::scope(|scope| {
            for _ in 0..self.jobs.get() {
                scope.spawn(|| {
                    while let Some((target, outcome)) = next() {
                        match run::fuzz(target, self.length_for(target)) {
                            Ok(done) => {
                                eprintln!("{} | {done}", target.name);
                                *outcome = Some(done);
                            }
                            Err(error) => eprintln!("{} failed: {error}", target.name),
                        }
                    }
                });
            }
        });
        outcomes
    }
}
