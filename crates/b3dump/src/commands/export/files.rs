//! Writing the files of one export, and nothing over what must stay.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use b3dump_core::Scene;
use b3dump_io::{Input, OutputFile, paths};
use b3dump_scene::glb;
use b3dump_scene::images::Images;
use b3dump_scene::obj::SceneObj;
use foldhash::HashSet;

use super::target::{Kind, Target};
use crate::inputs::file_on_disk;
use crate::outcome::{Outcome, Stop};
use crate::scenes::{image_folder, image_names, name_in_obj, refuse_texture_of};
use crate::writing::write_file;

pub(super) struct Writer<'run> {
    target: &'run Target<'run>,
    inputs: &'run [Input],
    /// Their canonical paths, which matter only once an output is there already.
    real_inputs: OnceLock<HashSet<PathBuf>>,
    force: bool,
}

impl<'run> Writer<'run> {
    pub(super) fn new(target: &'run Target<'run>, inputs: &'run [Input], force: bool) -> Self {
        Self {
            target,
            inputs,
            real_inputs: OnceLock::new(),
            force,
        }
    }

    /// Refuses a path that holds something which must stay.
    pub(super) fn check(&self, path: &Path) -> Outcome<()> {
        let Ok(existing) = path.symlink_metadata() else {
            return Ok(());
        };
        let reason = if self.is_input(path) {
            "is an input, and is left as it is"
        } else if !existing.is_file() && !existing.is_symlink() {
            "is there already, and is no file"
        } else if !self.force {
            "is there already; --force overwrites it"
        } else {
            return Ok(());
        };
        Err(Stop::new(format_args!("{} {reason}", path.display())))
    }

    fn is_input(&self, path: &Path) -> bool {
        let real_inputs = self.real_inputs.get_or_init(|| {
            let files = self.inputs.iter().map(file_on_disk);
            files.filter_map(|file| file.canonicalize().ok()).collect()
        });
        path.canonicalize()
            .is_ok_and(|real| real_inputs.contains(&real))
    }

    pub(super) fn write(&self, path: &Path, scene: &Scene, images: &Images<'_>) -> Outcome<()> {
        if self.target.is_folder {
            make_folder(self.target.path, path.parent().unwrap_or(path))?;
        }
        match self.target.kind {
            Kind::Glb => self.write_file(path, |file| glb::write(file, scene, images)),
            Kind::Obj => self.write_obj(path, scene, images),
        }
    }

    /// Writes `NAME.obj`, `NAME.mtl`, and the images in `NAME_textures`.
    fn write_obj(&self, path: &Path, scene: &Scene, images: &Images<'_>) -> Outcome<()> {
        let folder = path.parent().unwrap_or(path);
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let library = name_in_obj(&format!("{stem}.mtl"));
        let image_folder = image_folder(&stem);
        let mut image_paths = Vec::new();
        for name in image_names(images) {
            image_paths.push(format!("{image_folder}/{name}"));
        }
        for companion in image_paths.iter().chain([&library]) {
            let companion = folder.join(companion);
            refuse_texture_of(scene, &companion)?;
            self.check(&companion)?;
        }

        // The OBJ is the likeliest to fill the disk, so it is written first. It appears last.
        let obj = SceneObj::new(scene, None);
        let failed = |error| Stop::writing(path, &error);
        let mut faces = self.create(path).map_err(failed)?;
        obj.write(&mut faces, &library).map_err(failed)?;
        if !image_paths.is_empty() {
            make_folder(folder, &folder.join(&image_folder))?;
        }
        for (image, path) in images.files().iter().zip(&image_paths) {
            self.write_file(&folder.join(path), |file| file.write_all(&image.bytes))?;
        }
        self.write_file(&folder.join(&library), |file| {
            obj.write_materials(file, images, &image_paths)
        })?;
        faces.finish().map_err(failed)
    }

    fn write_file(
        &self,
        path: &Path,
        write: impl FnOnce(&mut OutputFile) -> io::Result<()>,
    ) -> Outcome<()> {
        write_file(path, self.create(path), write)
    }

    fn create(&self, path: &Path) -> io::Result<OutputFile> {
        if self.force {
            OutputFile::replace(path)
        } else {
            OutputFile::create_new(path)
        }
    }
}

/// Makes `folder`, which is `top` or below it. Only `top` may be a link, as the user chose that.
fn make_folder(top: &Path, folder: &Path) -> Outcome<()> {
    let depth = top.components().count();
    let mut below_top = folder
        .ancestors()
        .take_while(|above| above.components().count() > depth);
    if let Some(link) = below_top.find(|above| above.is_symlink()) {
        let link = link.display();
        return Err(Stop::new(format_args!(
            "{link} is a link, which could lead out of the directory; remove it"
        )));
    }
    fs::create_dir_all(folder).map_err(|error| {
        let reason = paths::reason(&error);
        Stop::new(format_args!("can't make {}: {reason}", folder.display()))
    })
}
