//! Where openBVE looks for each file that a route names.

use b3dump_core::{Dependency, DependencyKind, Lookup, Neighbours, PathLookup, PathShape};

use super::commands::Role;
use super::directives::UNKNOWN;
use super::reader::{Place, Reference};
use super::shipped;
use crate::references;

/// What route editors write for a station without an arrival sound.
const NO_SOUND: &str = "0";
/// The extensions that the texture of a signal's aspect may have.
const ASPECT_EXTENSIONS: [&str; 9] = [
    "bmp", "png", "gif", "jpg", "jpeg", "tif", "tiff", "dds", "ace",
];
/// The search for a signal's textures ends after this many numbers in a row that have none.
const LONGEST_ASPECT_GAP: usize = 10;

/// The folders that a route's names count from.
pub(super) struct Surroundings<'run> {
    /// The way to the `Railway` folder, if there is one.
    pub(super) railway: Option<&'run str>,
    /// The folder of the default train, within `Train`.
    pub(super) train: Option<&'run str>,
    pub(super) neighbours: Option<&'run dyn Neighbours>,
}

impl Surroundings<'_> {
    /// Adds what `reference` makes openBVE load.
    pub(super) fn add(&self, reference: &Reference, all: &mut Vec<Dependency>) {
        let Reference { name, role, place } = reference;
        if *role == Role::ArrivalSound && name == NO_SOUND {
            return;
        }
        if let Some((known, _)) = name.split_once(UNKNOWN) {
            let folder = known.rsplit_once(['/', '\\']).unwrap_or_default().0;
            all.extend(self.anything_in(folder, *role, place));
            if *role == Role::Include {
                // A file that can't be read may name any object or sound.
                all.extend(self.anything_in("", Role::Object, place));
                all.extend(self.anything_in("", Role::Announcement, place));
            }
            return;
        }
        let Some(base) = self.base(*role) else {
            return;
        };

        // `a ?? b` is `b` if there is no `a`.
        let mut choices = name.split("??").map(str::trim);
        let mut lookup = lookup_of(*role, &base, choices.next().unwrap_or_default());
        for choice in choices {
            lookup.alternatives.push(path(&base, choice));
        }
        let mut is_optional = shipped::has_stand_in(*role, name);
        match role {
            Role::Timetable => is_optional |= self.look_in_train(name, &mut lookup),
            Role::Lighting => {
                let in_railway = self.railway.map(|railway| path(railway, name));
                lookup.alternatives.extend(in_railway);
            }
            Role::Signal => {
                for texture in self.aspect_textures(&lookup) {
                    let name = texture.strip_prefix(&base).unwrap_or(&texture);
                    let lookup = references::image(&texture);
                    all.push(dependency(name, DependencyKind::Image, lookup, place));
                }
            }
            _ => {}
        }
        let mut dependency = dependency(name, kind(*role), lookup, place);
        dependency.optional = is_optional;
        all.push(dependency);
    }

    /// The way to the folder that names of that role count from.
    fn base(&self, role: Role) -> Option<String> {
        if role.is_beside_route() {
            return Some(String::new());
        }
        let folder = match kind(role) {
            DependencyKind::Sound => "Sound",
            _ => "Object",
        };
        Some(format!("{}{folder}/", self.railway?))
    }

    /// Stands for a name that can't be known: all that is under `folder` may be loaded.
    fn anything_in(&self, folder: &str, role: Role, place: &Place) -> Option<Dependency> {
        let mut lookup = lookup_of(role, &self.base(role)?, folder);
        lookup.shape = PathShape::Folder;
        lookup.alternatives.clear();
        if lookup.path.is_empty() {
            lookup.path.push('.');
        }
        let name = format!("{}/", lookup.path);
        let mut dependency = dependency(&name, kind(role), lookup, place);
        dependency.optional = true;
        Some(dependency)
    }

    /// Has a timetable looked for in the default train too. Tells whether it may well be in a
    /// train that is not here to be asked.
    fn look_in_train(&self, name: &str, lookup: &mut PathLookup) -> bool {
        let (Some(railway), Some(train)) = (self.railway, self.train) else {
            return false;
        };
        let folder = path(railway, &format!("../Train/{train}"));
        lookup.alternatives.push(path(&format!("{folder}/"), name));
        let has_train = self.neighbours.is_some_and(|all| all.has_folder(&folder));
        // A name with a folder is meant for `Object`.
        !has_train && !name.contains(['/', '\\'])
    }

    /// The pictures that are named like a signal's object, with the number of an aspect.
    fn aspect_textures(&self, object: &PathLookup) -> Vec<String> {
        let mut textures = Vec::new();
        let Some(neighbours) = self.neighbours else {
            return textures;
        };
        let mut paths = std::iter::once(&object.path).chain(&object.alternatives);
        let found = paths.find(|path| neighbours.has_file(path));
        let Some((stem, extension)) = found.and_then(|path| path.rsplit_once('.')) else {
            return textures;
        };
        if extension.eq_ignore_ascii_case("animated") {
            return textures;
        }
        let mut aspect = 0;
        let mut end = LONGEST_ASPECT_GAP;
        while aspect < end {
            for extension in ASPECT_EXTENSIONS {
                let texture = format!("{stem}{aspect}.{extension}");
                if neighbours.has_file(&texture) {
                    textures.push(texture);
                    end = aspect + 1 + LONGEST_ASPECT_GAP;
                }
            }
            aspect += 1;
        }
        textures
    }
}

fn kind(role: Role) -> DependencyKind {
    match role {
        Role::Structure | Role::Object | Role::Signal => DependencyKind::Model,
        Role::Background | Role::Marker | Role::Timetable | Role::Picture => DependencyKind::Image,
        Role::Announcement | Role::ArrivalSound | Role::DepartureSound => DependencyKind::Sound,
        Role::Attachment | Role::Lighting | Role::Include => DependencyKind::Other,
    }
}

fn path(base: &str, name: &str) -> String {
    references::plain(&format!("{base}{name}")).path
}

fn lookup_of(role: Role, base: &str, name: &str) -> PathLookup {
    let path = format!("{base}{name}");
    let mut lookup = match kind(role) {
        // Of a route's objects, only a signal is found without its extension.
        DependencyKind::Model if role == Role::Signal => references::object(&path),
        DependencyKind::Model => references::exact_object(&path),
        DependencyKind::Image => references::image(&path),
        DependencyKind::Sound => references::sound(&path),
        _ => references::plain(&path),
    };
    if role == Role::Announcement {
        references::add_extensions(&mut lookup, &["wav"]);
    }
    lookup
}

fn dependency(
    name: &str,
    kind: DependencyKind,
    mut lookup: PathLookup,
    place: &Place,
) -> Dependency {
    lookup.named_in = place.file.as_deref().map(str::to_owned);
    let mut dependency = Dependency::new(name, kind, place.span, Lookup::Path(lookup));
    dependency.position = Some(place.position);
    dependency
}
