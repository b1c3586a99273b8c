//! Following the names in one map to all that must be sent with it.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use b3dump_bsp::Extras;
use b3dump_core::{Dependency, DependencyKind, GameLookup, Lookup, Scripts, Span};
use foldhash::HashSet;

use crate::pack::plan::{Cause, Remark};
use crate::pack::planner::PackOptions;
use crate::pack::search::{Search, last_name};
use crate::resolve::{
    Content, Finder, GameFile, Part, Rivals, Shader, Standing, Supply, file_names,
};

/// What one map needs beyond the base game.
#[derive(Default)]
pub(super) struct Gathered {
    pub(super) files: Vec<Needed>,
    pub(super) shaders: Vec<Shader>,
    /// How the engine reads shaders, if the map asks for any.
    pub(super) scripts: Option<&'static Scripts>,
    pub(super) remarks: Vec<Remark>,
    pending: VecDeque<Want>,
}

/// A file to pack.
pub(super) struct Needed {
    pub(super) file: GameFile,
    /// The map, the script or the model that names it.
    pub(super) user: PathBuf,
    pub(super) is_required: bool,
    /// Whether it is named as a sound or a model, but with an extension that none of those has.
    pub(super) has_odd_extension: bool,
}

/// A name that is still to be looked up.
struct Want {
    dependency: Dependency,
    user: PathBuf,
    /// Whether the pack has a gap without it.
    is_required: bool,
    /// Whether the name is made of the map's own.
    is_namesake: bool,
}

pub(super) struct Gatherer<'own> {
    pub(super) finder: &'own Finder<'own>,
    pub(super) options: &'own PackOptions,
    pub(super) supply: &'own Supply<'own>,
    pub(super) rivals: &'own Rivals<'own>,
    pub(super) extras: Extras,
    pub(super) map: &'own [u8],
}

impl Gatherer<'_> {
    /// `wanted` has the dependencies and the companions of the map at `file`.
    pub(super) fn gather(&self, file: &Path, wanted: &[Dependency]) -> Gathered {
        let mut gathered = Gathered::default();
        self.want(file, wanted, true, &mut gathered);
        for want in &mut gathered.pending {
            // No bytes of the map name a companion.
            want.is_namesake = want.dependency.span == Span::default();
        }

        let mut seen = HashSet::default();
        while let Some(want) = gathered.pending.pop_front() {
            let Lookup::Game(lookup) = &want.dependency.lookup else {
                continue;
            };
            // A skin may be a shader that loads an image of the very same name.
            let may_be_shader = lookup.scripts.is_some();
            let path = want.dependency.path.clone();
            if seen.insert((path, want.dependency.kind, may_be_shader, want.is_required)) {
                gathered.scripts = gathered.scripts.or(lookup.scripts);
                for part in self.look_up(&want, lookup, &mut gathered) {
                    self.take(part, &want, lookup, &mut gathered);
                }
            }
        }
        gathered
    }

    fn want(&self, user: &Path, needs: &[Dependency], is_required: bool, gathered: &mut Gathered) {
        for need in needs {
            gathered.pending.push_back(Want {
                dependency: need.clone(),
                user: self.finder.folders.absolute(user),
                is_required: is_required && !need.optional,
                is_namesake: false,
            });
        }
    }

    fn look_up(&self, want: &Want, lookup: &GameLookup, gathered: &mut Gathered) -> Vec<Part> {
        let found = if want.is_namesake || lookup.beside.is_some() {
            self.supply.parts_of_namesake(lookup, self.map)
        } else {
            Ok(self.supply.parts(lookup))
        };
        let mut parts = found.unwrap_or_else(|cause| {
            gathered.note(want, &format!("it is left out, as {cause}"));
            Vec::new()
        });
        if !want.is_namesake
            && parts.iter().any(|part| part.standing == Standing::Sent)
            && let Some(conflict) = self.rivals.over(lookup)
            && conflict.is_own_loss
        {
            let winner = conflict.winner.display();
            gathered.note(
                want,
                &format!("that of {winner} is packed, as it wins over the map's own"),
            );
        }
        if !want.is_required || parts.iter().any(Part::is_used) {
            return parts;
        }

        let mut remark = want.remark(Cause::Missing, lookup.refusal.as_deref().unwrap_or(""));
        if let Some((name, namesakes)) = self.namesakes(lookup) {
            if let [only] = namesakes.as_slice() {
                let path = only.clone();
                parts.push(Part {
                    content: Content::File(GameFile { name, path }),
                    standing: Standing::Sent,
                });
                remark.cause = Cause::Found;
            }
            remark.namesakes = namesakes;
        }
        gathered.remarks.push(remark);
        parts
    }

    /// The files in the tree that a lost one may be, and the name that the engine would find them by.
    fn namesakes(&self, lookup: &GameLookup) -> Option<(String, Vec<PathBuf>)> {
        if !self.options.find_missing {
            return None;
        }
        let search = Search {
            finder: self.finder,
            options: self.options,
        };
        for name in file_names(&lookup.stem, lookup) {
            let files = search.files_called(last_name(&name));
            if !files.is_empty() {
                return Some((self.supply.name_to_give(lookup, &name)?, files));
            }
        }
        None
    }

    fn take(&self, part: Part, want: &Want, lookup: &GameLookup, gathered: &mut Gathered) {
        let is_required = want.is_required && part.is_used();
        let is_in_base_game = part.is_in_base_game();
        match part.content {
            Content::Shader(shader) => {
                self.want(
                    &shader.script,
                    &shader.definition.needs,
                    is_required,
                    gathered,
                );
                if !is_in_base_game {
                    gathered.shaders.push(shader);
                }
            }
            Content::File(file) => {
                let kind = want.dependency.kind;
                let needs = self.supply.needs_of(lookup, &file.path);
                if let Some(needs) = &needs {
                    self.want(&file.path, needs, is_required, gathered);
                }
                let extras = self.extras.of_file(&file.name, kind);
                self.want(&file.path, &extras, false, gathered);
                if is_in_base_game {
                    return;
                }
                if kind == DependencyKind::Script || needs.is_some_and(|needs| needs.is_empty()) {
                    gathered.note(
                        want,
                        "it is packed, but any files that it names are not known",
                    );
                }
                let has_odd_extension = has_odd_extension(&file.name, lookup);
                gathered.need(file, want, is_required, has_odd_extension);
            }
            Content::WholeScript { file, needs } => {
                self.want(&file.path, &needs, false, gathered);
                let detail = "it is packed whole, as it wins over the base game only by its name";
                let script = self.finder.folders.absolute(&file.path);
                let remark = Remark::on_file(Cause::Note, &script, None, detail);
                gathered.remarks.push(remark);
                gathered.need(file, want, want.is_required, false);
            }
        }
        if part.standing == Standing::Beaten {
            gathered.note(
                want,
                "the map's own is packed, but the base game's wins over it",
            );
        }
    }
}

fn has_odd_extension(name: &str, lookup: &GameLookup) -> bool {
    let (_, extension) = name.rsplit_once('.').unwrap_or_default();
    let mut usual = lookup.fallbacks.iter();
    !lookup.fallbacks.is_empty() && !usual.any(|usual| usual.eq_ignore_ascii_case(extension))
}

impl Want {
    fn remark(&self, cause: Cause, detail: &str) -> Remark {
        Remark::on_stored(cause, &self.dependency.path, &self.user, detail)
    }
}

impl Gathered {
    fn note(&mut self, want: &Want, detail: &str) {
        self.remarks.push(want.remark(Cause::Note, detail));
    }

    fn need(&mut self, file: GameFile, want: &Want, is_required: bool, has_odd_extension: bool) {
        self.files.push(Needed {
            file,
            user: want.user.clone(),
            is_required,
            has_odd_extension,
        });
    }
}
