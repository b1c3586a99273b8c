//! The files of all the maps of a pack, each under its name in the game.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use b3dump_bsp::Extras;
use b3dump_io::{Folders, paths};
use foldhash::HashMap;

use super::gather::Needed;
use super::script::Text;
use crate::pack::boundary::{Admitted, Refusal};
use crate::pack::draft::Draft;
use crate::pack::plan::{Cause, Entry, Remark, Source};
use crate::pack::planner::PackOptions;
use crate::resolve::{NeededPacks, Shader};

/// Enough to hold any magic number.
const MAGIC_SIZE: usize = 16;

pub(super) struct Shelf<'own, 'run> {
    folders: &'own Folders,
    options: &'own PackOptions,
    draft: &'own mut Draft<'run>,
    /// The source of each entry that has one, by [`Self::key`].
    sources: HashMap<String, Option<PathBuf>>,
    /// The fingerprint of each shader that is packed.
    shaders: HashMap<String, u64>,
    /// The lines of each list of needed packs.
    lists: BTreeMap<&'static str, Vec<String>>,
}

impl<'own, 'run> Shelf<'own, 'run> {
    pub(super) fn new(
        folders: &'own Folders,
        options: &'own PackOptions,
        draft: &'own mut Draft<'run>,
    ) -> Self {
        Self {
            folders,
            options,
            draft,
            sources: HashMap::default(),
            shaders: HashMap::default(),
            lists: BTreeMap::new(),
        }
    }

    /// In a folder on Linux, the engine needs a file for each spelling that it asks for.
    fn key(&self, name: &str) -> String {
        if self.options.ignores_case || cfg!(any(windows, target_os = "macos")) {
            name.to_ascii_lowercase()
        } else {
            name.to_owned()
        }
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.sources.contains_key(&self.key(name))
    }

    pub(super) fn remark(&mut self, remark: Remark) {
        self.draft.remark(remark);
    }

    pub(super) fn add_input(&mut self, name: &str, file: &Path) {
        match self.draft.boundary.admit_input(file) {
            Ok(admitted) => {
                let mut entry = Entry::of_file(name.to_owned(), file, admitted);
                entry.is_input = true;
                self.add(entry);
            }
            Err(refusal) => self.remark(Remark::on_file(refusal.cause, file, None, refusal.reason)),
        }
    }

    pub(super) fn add_needed(&mut self, needed: &Needed) {
        let file = self.folders.absolute(&needed.file.path);
        match self.admit(&file, needed) {
            Ok(admitted) => {
                let name = self.name_of(needed);
                self.add(Entry::of_file(name, &file, admitted));
            }
            Err(Refusal { cause, reason }) => {
                let remark = Remark::on_file(cause, &file, Some(&needed.user), reason);
                self.draft.lack(remark, needed.is_required);
            }
        }
    }

    /// The name of `needed` in the pack, with a remark if the engine may not find it by that.
    fn name_of(&mut self, needed: &Needed) -> String {
        let asked = &needed.file.name;
        // A folder lets `a//b` and `./a` pass, but no file can be called so.
        let mut parts = Vec::from_iter(asked.split('/'));
        parts.retain(|part| !matches!(*part, "" | "."));
        let name = parts.join("/");
        let detail = if name != *asked {
            "an engine finds this name in a folder, but not in a pk3"
        } else if !self.is_stored_as_utf8(&name, &needed.user) {
            "the pack has this name in UTF-8, and the engine asks for it in another encoding"
        } else {
            return name;
        };
        self.remark(Remark::on_stored(Cause::Note, asked, &needed.user, detail));
        name
    }

    /// Whether `user` holds the first letter of `name` that is not ASCII, with the one before it.
    fn is_stored_as_utf8(&self, name: &str, user: &Path) -> bool {
        let Some((offset, letter)) = name.char_indices().find(|(_, letter)| !letter.is_ascii())
        else {
            return true;
        };
        let range = offset.saturating_sub(1)..offset + letter.len_utf8();
        let telling = name.as_bytes().get(range).unwrap_or_default();
        let user = self.folders.load(user);
        user.is_none_or(|user| memchr::memmem::find(user.bytes(), telling).is_some())
    }

    /// What is in one of the game's archives is not private, and nor is a model or a bots' map. But
    /// the folder above `maps` may be a home folder, so being in it is not enough.
    fn admit(&self, file: &Path, needed: &Needed) -> Result<Admitted, Refusal> {
        let boundary = &self.draft.boundary;
        let verdict = if needed.has_odd_extension {
            boundary.admit_by_content(file)
        } else {
            boundary.admit(file)
        };
        let is_unknown = match &verdict {
            Ok(admitted) => admitted.is_unknown,
            Err(refusal) => refusal.cause == Cause::Withheld,
        };
        if is_unknown
            && (paths::split_member(file).is_some()
                || Extras::is_game_asset(&self.folders.start(file, MAGIC_SIZE)?.bytes))
        {
            return boundary.admit_input(file);
        }
        verdict
    }

    pub(super) fn add_text(&mut self, text: Text) {
        self.add(Entry {
            name: text.name,
            size: text.bytes.len() as u64,
            source: Source::Generated(text.bytes),
            is_input: false,
            is_outside: false,
            is_unknown: false,
        });
    }

    fn add(&mut self, entry: Entry) {
        let key = self.key(&entry.name);
        let file = entry.source.file();
        let Some(first) = self.sources.get(&key) else {
            self.sources.insert(key, file.map(Path::to_owned));
            self.draft.add(entry);
            return;
        };
        if let (Some(first), Some(file)) = (first, file)
            && !self.are_alike(first, file)
        {
            let detail = format!(
                "{} differs from it, and both would be {} in the pack",
                first.display(),
                entry.name
            );
            self.remark(Remark::on_file(Cause::Unfit, file, None, detail));
        }
    }

    fn are_alike(&self, one: &Path, other: &Path) -> bool {
        if one == other {
            return true;
        }
        match (self.folders.load(one), self.folders.load(other)) {
            (Some(one), Some(other)) => one.bytes() == other.bytes(),
            _ => false,
        }
    }

    /// Whether `shader` is still to be written. Maps of two games may disagree about one.
    pub(super) fn claim_shader(&mut self, shader: &Shader) -> bool {
        let definition = &shader.definition;
        let Some(first) = self.shaders.get(&definition.name) else {
            let name = definition.name.clone();
            self.shaders.insert(name, definition.fingerprint);
            return true;
        };
        if *first != definition.fingerprint {
            let detail = "another map of the pack has a different shader of this name";
            let script = self.folders.absolute(&shader.script);
            self.remark(Remark::on_stored(
                Cause::Unfit,
                &definition.name,
                &script,
                detail,
            ));
        }
        false
    }

    pub(super) fn add_needed_packs(&mut self, needed: NeededPacks, map: &Path) {
        for name in &needed.missing {
            let detail = "this pack is not here, so players must get it elsewhere";
            self.remark(Remark::on_stored(Cause::Note, name, map, detail));
        }
        let lines = self.lists.entry(needed.file_name).or_default();
        for line in needed.lines {
            if !lines.contains(&line) {
                lines.push(line);
            }
        }
    }

    pub(super) fn finish(mut self) {
        for (name, lines) in std::mem::take(&mut self.lists) {
            let text: String = lines.into_iter().map(|line| line + "\n").collect();
            self.add_text(Text {
                name: name.to_owned(),
                bytes: text.into_bytes(),
            });
        }
    }
}
