//! The names that a game's scripts define.

use std::path::Path;
use std::sync::Arc;

use b3dump_core::{Dependency, Scripts};
use b3dump_io::Folders;
use foldhash::HashMap;

use super::layers::Layers;

/// The definition of a name that the engine uses.
pub(super) struct Defined {
    pub(super) script: Arc<Path>,
    /// The files that the definition loads.
    pub(super) needs: Vec<Dependency>,
}

/// What all the scripts of one kind define, by name in lower case.
#[derive(Default)]
pub(super) struct Definitions {
    pub(super) valid: HashMap<String, Defined>,
    /// The names in scripts that the engine refuses whole, each with its script.
    pub(super) refused: HashMap<String, Arc<Path>>,
}

impl Definitions {
    pub(super) fn read(folders: &Folders, layers: &Layers, scripts: &Scripts) -> Self {
        let mut definitions = Self::default();
        // Real games define many names more than once. The script that is listed last wins, and
        // within one script the first definition does.
        for file in layers.script_files(folders, scripts).into_iter().rev() {
            let Some(text) = folders.load(&file) else {
                continue;
            };
            let file = Arc::<Path>::from(file);
            for definition in (scripts.parse)(text.bytes()) {
                let script = Arc::clone(&file);
                if definition.is_refused {
                    definitions.refused.insert(definition.name, script);
                } else {
                    let defined = Defined {
                        script,
                        needs: definition.needs,
                    };
                    definitions.valid.entry(definition.name).or_insert(defined);
                }
            }
        }
        definitions
    }
}
