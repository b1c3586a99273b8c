//! The files of a pack that none of its maps loads.
//!
//! People delete what is listed here, so a file in doubt counts as used. That is why uses go by
//! name, and not by where a file was found: another pack may hide this one's copy today.

use b3dump_bsp::Map;
use b3dump_core::units::{counted, size};
use b3dump_core::{Definition, Dependency, Document, Lookup, Options, Scripts};
use b3dump_io::Folders;
use foldhash::HashSet;

use super::conventions;
use super::pack::{Pack, PackedFile, last_part, split_extension};
use crate::record::FindingRecord;
use crate::rules::packs::UNUSED_IN_PACK;

/// How many files the finding names.
const NAMED_FILES: usize = 5;

/// The names that the maps of a pack ask for.
#[derive(Default)]
pub(super) struct Uses {
    /// In lower case, and without extensions.
    stems: HashSet<String>,
    /// How the engine reads shaders, if any map asks for one.
    scripts: Option<&'static Scripts>,
}

impl Uses {
    pub(super) fn add_name(&mut self, name: &str) {
        let name = name.to_ascii_lowercase().replace('\\', "/");
        let (stem, _) = split_extension(name.trim_start_matches('/'));
        self.stems.insert(stem.to_owned());
    }

    pub(super) fn add(&mut self, dependency: &Dependency) {
        let Lookup::Game(lookup) = &dependency.lookup else {
            return;
        };
        self.scripts = self.scripts.or(lookup.scripts);
        self.stems.insert(lookup.stem.to_ascii_lowercase());
        for stem in &lookup.other_stems {
            self.stems.insert(stem.to_ascii_lowercase());
        }
    }

    /// Adds each word of `bytes` that could be a path.
    fn add_words(&mut self, bytes: &[u8]) {
        let ends_word = |byte: &u8| !byte.is_ascii_graphic() || b"\"',;=<>(){}[]".contains(byte);
        for word in bytes.split(ends_word).filter(|word| word.len() > 1) {
            self.add_name(&String::from_utf8_lossy(word));
        }
    }

    fn includes(&self, file: &PackedFile<'_>) -> bool {
        let stem = file.stem();
        self.has(stem) || conventions::main_stem(stem).is_some_and(|main| self.has(main))
    }

    /// A name may count from the folder of the file that has it, or from `sound/` or `env/`.
    fn has(&self, stem: &str) -> bool {
        let (_, inner) = stem.split_once('/').unwrap_or_default();
        [stem, inner, last_part(stem)]
            .iter()
            .any(|name| self.stems.contains(*name))
    }
}

/// The finding for what `uses` leave over. There is none unless all that could name a file is read.
pub(super) fn check(folders: &Folders, pack: &Pack, mut uses: Uses) -> Option<FindingRecord> {
    let mut unused: Vec<_> = pack.files().filter(conventions::is_for_maps).collect();
    unused.retain(|file| !uses.includes(file));
    // What follows reads much of the pack again.
    if unused.is_empty() {
        return None;
    }
    add_doubtful_uses(folders, pack, &mut uses)?;
    unused.retain(|file| !uses.includes(file));
    (!unused.is_empty()).then(|| finding(&unused))
}

/// `None` if a file can't be read, so that its names are not known.
fn add_doubtful_uses(folders: &Folders, pack: &Pack, uses: &mut Uses) -> Option<()> {
    let scripts = uses.scripts?;
    let mut models = Vec::new();
    let mut shaders = Vec::new();
    for file in pack.files().filter(conventions::may_name_files) {
        if conventions::is_model(&file) {
            models.push(file);
            continue;
        }
        let loaded = pack.load(folders, &file)?;
        if file.is_map() {
            add_entity_values(loaded.bytes(), uses)?;
        } else if file.extension() == scripts.extension {
            shaders.extend((scripts.parse)(loaded.bytes()));
        } else {
            uses.add_words(loaded.bytes());
        }
    }
    // Models name shaders, so they come first.
    for model in models {
        if uses.includes(&model) || !conventions::is_for_maps(&model) {
            uses.add_words(pack.load(folders, &model)?.bytes());
        }
    }
    add_shader_images(&shaders, uses)
}

/// A mod may load files for keys that we don't know. `None` if the map is damaged.
fn add_entity_values(bytes: &[u8], uses: &mut Uses) -> Option<()> {
    let map = Map::parse(bytes, &Options::default()).ok()?;
    if map.report().findings.has_damage() {
        return None;
    }
    for entity in map.entities() {
        for pair in entity.pairs() {
            uses.add_words(pair.value);
        }
    }
    Some(())
}

/// `None` if a script is broken: once it is mended, it may load any of the images.
fn add_shader_images(shaders: &[Definition], uses: &mut Uses) -> Option<()> {
    let mut images = Vec::new();
    for shader in shaders {
        if shader.is_refused {
            return None;
        }
        if uses.stems.contains(&shader.name) || !conventions::is_left_to_maps(&shader.name) {
            images.extend(&shader.needs);
        }
    }
    for image in images {
        uses.add(image);
    }
    Some(())
}

fn finding(unused: &[PackedFile<'_>]) -> FindingRecord {
    let mut bytes = 0_usize;
    let mut names = Vec::new();
    for file in unused {
        bytes = bytes.saturating_add(file.member.size());
        if names.len() < NAMED_FILES {
            names.push(format!("`{}`", file.shown()));
        }
    }
    let mut message = format!(
        "{} ({} unpacked) that no map of the pack loads: {}",
        counted(unused.len(), "files"),
        size(bytes),
        names.join(", ")
    );
    if unused.len() > names.len() {
        message += &format!(" and {} more", unused.len() - names.len());
    }
    FindingRecord::new(&UNUSED_IN_PACK, None, None, message)
}
