//! A file of any format as a scene, its exports and its picture.

use std::sync::LazyLock;

use b3dump_core::scene::{SceneFile, SceneFiles, SharedBytes};
use b3dump_core::{Dependency, DependencyKind};
use b3dump_testdata::bsp::SHADERS;
use b3dump_testdata::media;

use crate::invariants::{check_scene, tight_options, with_some_program};
use crate::kinds::{self, ASSETS};

/// Answers every request: with one picture, one library and one shader.
pub(super) struct Surroundings<'input> {
    pub(super) library: &'input [u8],
    pub(super) shader: &'input [u8],
}

impl SceneFiles for Surroundings<'_> {
    fn read(&self, needed: &Dependency, _: Option<&SceneFile>) -> Option<SceneFile> {
        static PICTURE: LazyLock<SharedBytes> =
            LazyLock::new(|| SharedBytes::new(media::png(2, 2)));
        Some(match needed.kind {
            DependencyKind::Library => {
                SceneFile::new("library.blend", SharedBytes::new(self.library.to_vec()))
            }
            _ => SceneFile::new("picture.png", PICTURE.clone()),
        })
    }

    fn definition(&self, _: &Dependency) -> Option<Vec<u8>> {
        Some(self.shader.to_vec())
    }
}

pub(crate) fn run(input: &[u8]) {
    let Some(((name, format), bytes)) = kinds::pick(&ASSETS, input) else {
        return;
    };
    let options = with_some_program(tight_options(name), &format.programs(), bytes);
    let Ok(document) = format.open(bytes, &options) else {
        return;
    };
    // A file that is its own library has all that it links to, and a cycle.
    let files = Surroundings {
        library: bytes,
        shader: SHADERS.as_bytes(),
    };
    if let Some(scene) = document.scene(&files) {
        check_scene(&scene, &options.limits);
    }
}
