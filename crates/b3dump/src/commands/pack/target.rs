//! Where a pack goes, and keeping it off the files that it is made from.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};

use b3dump_audit::pack::{PackOptions, Plan};
use b3dump_io::{Input, PackOutput, paths};

use crate::context::Context;
use crate::outcome::{Outcome, Stop};

pub(super) struct Target<'run> {
    pub(super) path: &'run Path,
    options: &'run PackOptions,
    /// The assets that a walk found in the output, by their names there.
    held: Vec<PathBuf>,
}

impl<'run> Target<'run> {
    /// Takes what lies at `path` out of `inputs`, as it may be an earlier pack.
    pub(super) fn new(
        context: &Context,
        path: &'run Path,
        options: &'run PackOptions,
        inputs: &mut Vec<Input>,
    ) -> Outcome<Self> {
        if path == Path::new("-") {
            return Err(Stop::new("a pack can't go to standard output; name a path"));
        }
        let mut target = Self {
            path,
            options,
            held: Vec::new(),
        };
        let mut others = Vec::new();
        for input in inputs.drain(..) {
            let file = context.folders.absolute(input.path());
            if !options.is_in_output(&file) {
                others.push(input);
            } else if input.is_named() {
                return Err(target.refusal(input.path()));
            } else {
                target.held.push(target.name_of(&file));
            }
        }
        if others.is_empty()
            && let Some(held) = target.held.first()
        {
            return Err(target.refusal(held));
        }
        *inputs = others;
        Ok(target)
    }

    /// Refuses an output that is one of the places where files are looked for, or holds one.
    pub(super) fn check_search_paths(&self, context: &Context, all: &[PathBuf]) -> Outcome<()> {
        for path in all {
            if self.options.is_in_output(&context.folders.absolute(path)) {
                return Err(self.refusal(path));
            }
        }
        Ok(())
    }

    /// The name that the absolute `file` has in the output.
    fn name_of(&self, file: &Path) -> PathBuf {
        if let Some((_, name)) = paths::split_member(file) {
            return paths::from_bytes(name);
        }
        let real = file.canonicalize().unwrap_or_else(|_| file.to_owned());
        let output = self.options.output.as_deref().unwrap_or(self.path);
        real.strip_prefix(output).unwrap_or(&real).to_owned()
    }

    /// Refuses to write `plan` where that could change an input, or what is there without `force`.
    pub(super) fn check(&self, plan: &Plan, force: bool) -> Outcome<()> {
        let mut names = BTreeSet::new();
        for entry in &plan.entries {
            names.insert(Path::new(&entry.name));
            if let Some(file) = entry.source.file()
                && self.options.is_in_output(file)
            {
                return Err(self.refusal(file));
            }
        }
        // An earlier pack holds only copies of what is packed now. Anything else is an original.
        let mut held = self.held.iter();
        if let Some(original) = held.find(|name| !names.contains(name.as_path())) {
            return Err(self.refusal(original));
        }
        if !force && self.is_taken() {
            let error = io::Error::new(io::ErrorKind::AlreadyExists, "it is there already");
            return Err(Stop::writing(self.path, &error));
        }
        let names = Vec::from_iter(plan.entries.iter().map(|entry| entry.name.as_str()));
        PackOutput::check_names(self.path, &names).map_err(|error| Stop::writing(self.path, &error))
    }

    fn is_taken(&self) -> bool {
        match self.path.read_dir() {
            Ok(mut entries) => entries.next().is_some(),
            Err(_) => self.path.is_file(),
        }
    }

    fn refusal(&self, file: &Path) -> Stop {
        let path = self.path.display();
        let file = file.display();
        Stop::new(format_args!(
            "{path} is or holds the input {file}, and b3dump never writes to one; choose another path"
        ))
    }
}
