//! The shader script of a pack, which holds only the definitions that are used.

use std::collections::BTreeSet;

use b3dump_bsp::Extras;
use b3dump_core::Scripts;
use b3dump_io::Folders;

use crate::resolve::Shader;

/// The whole name must fit in the 63 bytes that engines have for a path.
const LONGEST_STEM: usize = 32;
const GAP: &[u8] = b"\n\n";

/// A file that the pack makes up.
pub(super) struct Text {
    pub(super) name: String,
    pub(super) bytes: Vec<u8>,
}

impl Text {
    /// Of two files with one name, an engine reads only one. So the name ends in a hash of the
    /// contents: it can hide, or be hidden by, only a file that says the same.
    pub(super) fn with_own_name(folder: &str, map: &str, extension: &str, bytes: Vec<u8>) -> Self {
        let name = format!("{folder}/{}_{:08x}.{extension}", plain(map), hash(&bytes));
        Self { name, bytes }
    }
}

/// `map` as part of a file's name.
pub(super) fn plain(map: &str) -> String {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || letter == '-';
    let plain = map.replace(|letter| !is_plain(letter), "_");
    plain
        .to_ascii_lowercase()
        .chars()
        .take(LONGEST_STEM)
        .collect()
}

/// FNV-1a, which is the same on every machine and in every release.
fn hash(bytes: &[u8]) -> u32 {
    const START: u32 = 0x811c_9dc5;
    const PRIME: u32 = 0x0100_0193;

    let mut hash = START;
    for byte in bytes {
        hash = (hash ^ u32::from(*byte)).wrapping_mul(PRIME);
    }
    hash
}

pub(super) struct ScriptWriter<'own> {
    pub(super) folders: &'own Folders,
    pub(super) scripts: &'static Scripts,
    pub(super) extras: Extras,
    pub(super) map: &'own str,
}

impl ScriptWriter<'_> {
    /// The scripts that hold `shaders`, as their authors wrote them. An error has the shader whose
    /// script can't be read whole.
    pub(super) fn write<'shader>(
        &self,
        shaders: &'shader [Shader],
    ) -> Result<Vec<Text>, &'shader Shader> {
        let mut tables = BTreeSet::new();
        let mut definitions = Vec::new();
        let mut texts = Vec::new();
        for of_one_script in shaders.chunk_by(|a, b| a.script == b.script) {
            let Some(first) = of_one_script.first() else {
                continue;
            };
            let script = self.folders.load(&first.script).ok_or(first)?;
            if script.damage().is_some() {
                return Err(first);
            }
            for shader in of_one_script {
                let span = shader.definition.span;
                for table in self.extras.of_definition(script.bytes(), span) {
                    tables.insert(table.slice(script.bytes()).to_vec());
                }
                let definition = span.slice(script.bytes()).to_vec();
                if self.is_closed(&definition) {
                    definitions.push(definition);
                } else {
                    // Even a line break after it could become part of its last word.
                    texts.push(definition);
                }
            }
        }
        let parts: Vec<_> = tables.into_iter().chain(definitions).collect();
        if !parts.is_empty() {
            let mut text = parts.join(GAP);
            text.push(b'\n');
            texts.push(text);
        }
        Ok(texts.into_iter().map(|text| self.script(text)).collect())
    }

    /// Some engines let a script end within a shader, which would swallow any that came after it.
    fn is_closed(&self, definition: &[u8]) -> bool {
        let twice = [definition, definition].join(GAP);
        let shaders = (self.scripts.parse)(&twice);
        shaders.iter().filter(|shader| !shader.is_refused).count() == 2
    }

    fn script(&self, bytes: Vec<u8>) -> Text {
        Text::with_own_name(self.scripts.folder, self.map, self.scripts.extension, bytes)
    }
}
