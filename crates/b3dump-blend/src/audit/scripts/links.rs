//! Bringing each text together with the settings that run it.
//!
//! The walk sees one ID at a time, and a text may come before or after what points at it, even in
//! another thread's part of the file. So whichever comes first is kept, and the second reports.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use b3dump_core::Findings;

use super::carriers::{Carrier, Target};
use super::script::{Caller, Script, Source, SourceKind};
use crate::data::{Instance, Memory, Scope, spelt_as_selector};

/// In `FileGlobal.fileflags`: the game starts when the file is opened.
const G_FILE_AUTOPLAY: i64 = 1 << 2;

#[derive(Debug, Default)]
pub(crate) struct Links {
    /// Every text so far, by its address.
    texts: BTreeMap<u64, Arc<Source>>,
    /// What points at an address where no text has been met. If none comes, nothing runs.
    waiting: BTreeMap<u64, Vec<Caller>>,
    pub(crate) scripts: Vec<Script>,
    pub(crate) starts_game: bool,
}

impl Links {
    pub(crate) fn add_text(&mut self, address: u64, source: Arc<Source>, findings: &mut Findings) {
        for caller in self.waiting.remove(&address).unwrap_or_default() {
            self.add_script(caller, Arc::clone(&source), findings);
        }
        self.texts.insert(address, source);
    }

    /// Takes in the texts that are linked from a library.
    pub(crate) fn read_library(
        &mut self,
        library: Scope<'_>,
        memory: &mut Memory,
        findings: &mut Findings,
    ) {
        for placeholder in library.placeholders() {
            if let Some(id_name) = placeholder.id_name()
                && let Some(name) = id_name.strip_prefix("TX")
            {
                memory.add(Memory::ITEM_COST + name.len());
                let source = Source::elsewhere(SourceKind::Text, name, "a library");
                self.add_text(placeholder.block.address, source.into(), findings);
            }
        }
    }

    pub(crate) fn read_global(&mut self, global: Instance<'_>, findings: &mut Findings) {
        if global.has_bits("fileflags", G_FILE_AUTOPLAY) {
            self.start_game(findings);
        }
    }

    /// Takes in what `holder` runs as a `carrier`, in the project's Blender or else in the file's.
    pub(crate) fn read(
        &mut self,
        carrier: Carrier,
        holder: Instance<'_>,
        project_version: Option<u32>,
        memory: &mut Memory,
        findings: &mut Findings,
    ) {
        if !carrier.runs_in(project_version.unwrap_or(holder.scope.header.version)) {
            return;
        }
        let mut addresses = BTreeSet::new();
        carrier.find(holder, &mut |span, target| {
            if memory.is_over_limit() {
                return;
            }
            let owner = spelt_as_selector(&holder.scope.owner());
            memory.add(Memory::ITEM_COST + owner.len());
            let caller = Caller {
                carrier,
                owner,
                span,
            };
            let source = match target {
                Target::Text(address) => {
                    // Several view layers often use one module.
                    if addresses.insert(address) {
                        self.add_caller(address, caller, findings);
                    }
                    return;
                }
                Target::Module(name) => {
                    Source::elsewhere(SourceKind::Module, &name, "a text or a file of that name")
                }
                Target::Shader(Some(path)) => {
                    Source::elsewhere(SourceKind::Shader, &path, &format!("`{path}`"))
                }
                Target::Shader(None) => {
                    Source::elsewhere(SourceKind::Shader, "", "the file, compiled")
                }
            };
            memory.add(source.name.len() + source.excerpt.len());
            self.add_script(caller, source.into(), findings);
        });
    }

    /// Takes in the links of the next part of the file.
    pub(crate) fn append(&mut self, mut later: Self, findings: &mut Findings) {
        if self.starts_game || later.starts_game {
            self.start_game(findings);
            later.start_game(findings);
        }
        self.scripts.append(&mut later.scripts);
        for (address, source) in later.texts {
            self.add_text(address, source, findings);
        }
        for (address, callers) in later.waiting {
            for caller in callers {
                self.add_caller(address, caller, findings);
            }
        }
    }

    fn add_caller(&mut self, address: u64, caller: Caller, findings: &mut Findings) {
        match self.texts.get(&address) {
            Some(source) => self.add_script(caller, Arc::clone(source), findings),
            None => self.waiting.entry(address).or_default().push(caller),
        }
    }

    fn add_script(&mut self, caller: Caller, source: Arc<Source>, findings: &mut Findings) {
        let script = Script { caller, source };
        // Starting a game by hand is like running a text by hand.
        if script.caller.carrier != Carrier::Controller || self.starts_game {
            script.report(findings);
        }
        self.scripts.push(script);
    }

    /// Reports the controllers that were passed over until now.
    fn start_game(&mut self, findings: &mut Findings) {
        if self.starts_game {
            return;
        }
        self.starts_game = true;
        for script in &self.scripts {
            if script.caller.carrier == Carrier::Controller {
                script.report(findings);
            }
        }
    }
}
