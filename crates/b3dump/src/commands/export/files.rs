//! Writing the files of one export.

use std::io::{self, Write};
use std::path::Path;

use b3dump_core::Scene;
use b3dump_io::OutputFile;
use b3dump_scene::glb;
use b3dump_scene::images::Images;
use b3dump_scene::obj::SceneObj;

use super::target::{Kind, Target};
use crate::batch::{Keeper, make_folder};
use crate::outcome::{Outcome, Stop};
use crate::scenes::{image_folder, image_names, name_in_obj, refuse_texture_of};
use crate::writing::write_file;

pub(super) struct Writer<'run> {
    pub(super) target: &'run Target<'run>,
    pub(super) keeper: Keeper<'run>,
}

impl Writer<'_> {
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
            self.keeper.check(&companion)?;
        }

        // The OBJ is the likeliest to fill the disk, so it is written first. It appears last.
        let obj = SceneObj::new(scene, None);
        let failed = |error| Stop::writing(path, &error);
        let mut faces = self.keeper.create(path).map_err(failed)?;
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
        write_file(path, self.keeper.create(path), write)
    }
}
