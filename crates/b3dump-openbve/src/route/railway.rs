//! Finding the folder that holds a route's `Object` and `Sound` folders.

use b3dump_core::Neighbours;

const RAILWAY: &str = "Railway";

/// The way from the route to that folder. It is empty or ends in `/`.
pub(super) fn find(neighbours: &dyn Neighbours) -> Option<String> {
    let names = neighbours.folders_above();
    let ways_up: Vec<_> = (0..=names.len()).map(|up| "../".repeat(up)).collect();
    let holds = |way: &str, folder: &str| neighbours.has_folder(&format!("{way}{folder}"));

    for (up, way) in ways_up.iter().enumerate() {
        // openBVE passes over a `Railway` folder that is empty.
        let beside = format!("{way}{RAILWAY}/");
        if holds(&beside, "Object") || holds(&beside, "Route") || holds(&beside, "Sound") {
            return Some(beside);
        }
        let name = names.get(up);
        if name.is_some_and(|name| name.eq_ignore_ascii_case(RAILWAY)) {
            return Some(way.clone());
        }
    }

    // A folder of any name will do: the nearest with all three, or else the farthest with two.
    let mut without_sounds = None;
    for way in ways_up {
        if holds(&way, "Route") && holds(&way, "Object") {
            if holds(&way, "Sound") {
                return Some(way);
            }
            without_sounds = Some(way);
        }
    }
    without_sounds
}
