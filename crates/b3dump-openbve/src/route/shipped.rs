//! The stand-ins that openBVE ships for files of Uchibo, the route that came with BVE. Old routes
//! take those files for granted.

use super::commands::Role;

/// The objects that have a stand-in both as `.csv` and as `.b3d`.
const OBJECTS: &str = "ballast ballastl ballastr ballasts ballastsl ballastsr craball crabalr \
    cragrsl cragrsr craslbl craslbr dikel diker ditch formcl formcr forml formr formwallhl \
    formwallhr formwalll formwallr grass levee null river roofcl roofcr roofl roofr signal3 tundl \
    tundr tunentd wallgl wallgr walll wallr";
const CSV_OBJECTS: &str = "beam bridgel bridger cr_crossingdl cr_crossingdr cr_crossingsl \
    cr_crossingsr crossingd crossings formcls formcrs forml2 formls formls2 formr2 formrs formrs2 \
    grassrise pierdbll pierdblr pierh pole1 pole2 pole3 pole4 tollbardl tollbardr tollbarsl \
    tollbarsr uchibo\\re15";
const B3D_OBJECTS: &str = "ballastdark beaml beamr cratunl cratunr entwall grsrise mt pier sigpole \
    slab slabdark slabs tundark tunents tunsl tunsr";
const X_OBJECTS: &str = "1 2";
/// The folder of Uchibo for BVE 4, which is taken to have stand-ins throughout.
const X_FOLDER: &str = "uchibox\\";
const BACKGROUNDS: &str = "back_mt back_mthigh bg_fine";
const SOUNDS: &str = "crossing uchibo\\crossing";

/// Whether openBVE uses a file of its own if `name` is not there.
pub(super) fn has_stand_in(role: Role, name: &str) -> bool {
    let name = name.trim_matches('\\').to_ascii_lowercase();
    let (stem, extension) = name.rsplit_once('.').unwrap_or((&name, ""));
    let is_among = |stems: &str| stems.split(' ').any(|known| known == stem);
    match (role, extension) {
        (Role::Structure | Role::Signal, "csv") => is_among(OBJECTS) || is_among(CSV_OBJECTS),
        (Role::Structure | Role::Signal, "b3d") => is_among(OBJECTS) || is_among(B3D_OBJECTS),
        (Role::Structure | Role::Signal, "x") => is_among(X_OBJECTS) || stem.starts_with(X_FOLDER),
        (Role::Background, "bmp") => is_among(BACKGROUNDS),
        (Role::Announcement, "wav" | "") => is_among(SOUNDS),
        _ => false,
    }
}
