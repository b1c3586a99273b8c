//! What `--sort` orders by.

use std::borrow::Cow;
use std::collections::BTreeSet;

use b3dump_audit::{Record, SceneFigures};
use b3dump_core::spelling;

use crate::outcome::{Outcome, Stop};

const SIZE: &str = "size";
/// These are keys even where no file has them, so that a script works on any folder.
const USUAL_KEYS: [&str; 4] = [SIZE, "triangles", "vertices", "faces"];
/// These are no counts of any format.
const ONLY_OF_SCENES: [&str; 3] = ["instances", "texture_bytes", "texture_memory"];

pub(super) struct SortKey {
    /// As JSON spells it.
    pub(super) name: String,
    is_of_scene: bool,
    has_scenes: bool,
}

impl SortKey {
    /// With scenes, their figure wins over a stored count of its name, unless `counts.` starts it.
    pub(super) fn new(typed: &str, has_scenes: bool) -> Outcome<Self> {
        let whole = typed.trim().to_lowercase().replace('-', "_");
        let stored = whole.strip_prefix("counts.");
        let shown = whole.strip_prefix("scene.");
        let name = stored.or(shown).unwrap_or(&whole);
        if !has_scenes && (shown.is_some() || ONLY_OF_SCENES.contains(&name)) {
            return Err(Stop::new(format_args!("--sort {typed} needs --scene")));
        }
        Ok(Self {
            name: name.to_owned(),
            is_of_scene: has_scenes && stored.is_none() && SceneFigures::COUNTS.contains(&name),
            has_scenes,
        })
    }

    /// `None` for a file that has no such figure.
    pub(super) fn figure(&self, record: &Record) -> Option<usize> {
        if self.name == SIZE {
            return record.size;
        }
        if !self.is_of_scene {
            return record.count(&self.name);
        }
        let mut counts = record.scene.as_ref()?.counts();
        let (_, figure) = counts.find(|(name, _)| *name == self.name)?;
        Some(figure)
    }

    /// Whether every row shows the figure in a column.
    pub(super) fn has_column(&self) -> bool {
        self.name == SIZE || (self.name == "triangles" && self.is_of_scene == self.has_scenes)
    }

    /// Refuses a key that is none of the usual ones, nor among the `counts` of the files.
    pub(super) fn check(&self, counts: &BTreeSet<Cow<'static, str>>) -> Outcome<()> {
        let mut keys = Vec::from(USUAL_KEYS);
        let of_scenes: &[&str] = if self.has_scenes {
            &SceneFigures::COUNTS
        } else {
            &[]
        };
        for key in of_scenes
            .iter()
            .copied()
            .chain(counts.iter().map(|name| &**name))
        {
            if !keys.contains(&key) {
                keys.push(key);
            }
        }
        let name = self.name.as_str();
        if keys.contains(&name) {
            return Ok(());
        }
        let hint = match spelling::nearest(name, keys.iter().copied()) {
            Some(meant) => format!(" (did you mean `{meant}`?)"),
            None => String::new(),
        };
        Err(Stop::new(format_args!(
            "--sort: these files have no `{name}`{hint}; they have {}",
            keys.join(", ")
        )))
    }
}
