//! Telling from a map's path which game folder it belongs to.

use std::path::{Path, PathBuf};

use b3dump_io::{Folders, paths};

use super::pack::{is_pack_archive, is_pack_folder};

/// Where a map or a shader script lies in its game.
pub(crate) struct MapLocation {
    /// The folder that holds `maps`, or the map's pk3.
    pub(crate) game_folder: PathBuf,
    /// The map's archive or pack folder. Without one, the game folder.
    pub(crate) pack: PathBuf,
    /// The map's folder as the game names it, such as `maps/mp/`. Empty for the game folder.
    pub(crate) own_folder: String,
}

impl MapLocation {
    pub(crate) fn of(folders: &Folders, map: &Path) -> Self {
        if let Some((archive, member)) = paths::split_member(map)
            && is_pack_archive(&archive)
        {
            let member = String::from_utf8_lossy(member);
            return Self {
                game_folder: parent(&archive),
                pack: paths::normalized(&archive),
                own_folder: member.trim_end_matches(|letter| letter != '/').to_owned(),
            };
        }

        // The absolute path has the folders' names even if the audit runs inside `maps`.
        let absolute = folders.absolute(map);
        let above = absolute.ancestors().skip(1);
        // A map may lie in a subfolder of `maps`. Without any `maps`, its own folder is the game's.
        let depth = match above.clone().position(is_maps_folder) {
            _ if is_script(&absolute) => 1,
            Some(subfolders) => subfolders + 1,
            None => 0,
        };
        let mut own_folder = String::new();
        for name in above.take(depth).filter_map(Path::file_name) {
            own_folder = format!("{}/{own_folder}", name.display());
        }

        // One more `..` drops the map's own name.
        let pack = paths::normalized(&map.join("../".repeat(depth + 1)));
        let mut game_folder = pack.clone();
        // The engine treats a folder called `x.pk3dir` as an archive of the folder above.
        if is_pack_folder(&folders.absolute(&pack)) {
            game_folder = parent(&game_folder);
        }
        Self {
            game_folder,
            pack,
            own_folder,
        }
    }

    /// Someone who zips a game folder, and not what is in it, gets `NAME/maps/`. This gives the path
    /// of that folder in the archive, and makes the map's own folder count from there.
    pub(super) fn leave_wrapper(&mut self) -> Option<PathBuf> {
        let lower = self.own_folder.to_ascii_lowercase();
        if lower.starts_with("maps/") {
            return None;
        }
        let (wrapper, inner) = self.own_folder.split_at_checked(lower.rfind("/maps/")?)?;
        let wrapper = paths::join_member(&self.pack, wrapper.as_bytes());
        self.own_folder = inner.trim_start_matches('/').to_owned();
        Some(wrapper)
    }
}

fn is_maps_folder(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default();
    name.eq_ignore_ascii_case("maps")
}

/// Whether `file` is a shader script in a folder where some engine looks for them.
fn is_script(file: &Path) -> bool {
    let folder = file.parent().and_then(Path::file_name).unwrap_or_default();
    paths::has_extension(file, "shader")
        && (folder.eq_ignore_ascii_case("scripts") || folder.eq_ignore_ascii_case("shaders"))
}

/// Unlike [`Path::parent`], this also climbs out of `.` and `..`.
fn parent(path: &Path) -> PathBuf {
    paths::normalized(&path.join(".."))
}
