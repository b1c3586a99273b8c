//! Which arguments of which commands name files.

/// What a named file is used as, which decides where and how it is looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    /// An object that openBVE may have a replacement for.
    Structure,
    /// An object that it has none for.
    Object,
    /// An object whose extension may be left out, with a numbered texture for each aspect.
    Signal,
    /// A picture, or an XML file that names some.
    Background,
    Marker,
    /// A picture that the train may bring too.
    Timetable,
    /// A sound whose `.wav` may be left out.
    Announcement,
    ArrivalSound,
    DepartureSound,
    /// A picture beside the route.
    Picture,
    /// Another file beside the route.
    Attachment,
    /// An XML file beside the route or in the `Railway` folder.
    Lighting,
    Include,
}

impl Role {
    /// Whether its path counts from the route's own folder.
    pub(super) fn is_beside_route(self) -> bool {
        matches!(
            self,
            Self::Picture | Self::Attachment | Self::Lighting | Self::Include
        )
    }
}

/// The index and the role of each argument of `command` that names a file.
pub(super) fn file_arguments(command: &str) -> &'static [(usize, Role)] {
    match command.split_once('.').unwrap_or(("", command)) {
        // The second is the glow.
        ("", "signal") => &[(0, Role::Signal), (1, Role::Signal)],
        ("structure" | "texture", name) => of_structure(name),
        ("track", name) => of_track(name),
        ("route", "image" | "loadingscreen") => &[(0, Role::Picture)],
        ("route", "briefing" | "dynamiclight" | "tfoxml") => &[(0, Role::Attachment)],
        ("train", "timetable.day" | "timetable.night") => &[(0, Role::Timetable)],
        _ => &[],
    }
}

/// Whether `command` names the folder of the route's default train.
pub(super) fn names_train(command: &str) -> bool {
    matches!(command, "train.folder" | "train.file")
}

/// Whether `command` describes the route as a whole, as those at the top of its main file do.
pub(super) fn is_header(command: &str) -> bool {
    command.starts_with("route.") || command.starts_with("options.") || names_train(command)
}

fn of_structure(name: &str) -> &'static [(usize, Role)] {
    match name {
        "rail" | "pole" | "ground" | "walll" | "wallr" | "dikel" | "diker" | "forml" | "formr"
        | "formcl" | "formcr" | "roofl" | "roofr" | "roofcl" | "roofcr" | "crackl" | "crackr"
        | "freeobj" | "object" => &[(0, Role::Structure)],
        "beacon" | "weather" => &[(0, Role::Object)],
        "background" | "back" => &[(0, Role::Background)],
        "dynamiclight" => &[(0, Role::Lighting)],
        _ => &[],
    }
}

fn of_track(name: &str) -> &'static [(usize, Role)] {
    match name {
        "sta" => &[(7, Role::ArrivalSound), (10, Role::DepartureSound)],
        "station" => &[(5, Role::DepartureSound)],
        "stationxml" => &[(0, Role::Attachment)],
        "marker" => &[(0, Role::Marker)],
        "announce" | "announceall" | "doppler" | "dopplerall" => &[(0, Role::Announcement)],
        "railannounce" | "railannounceall" => &[(1, Role::Announcement)],
        _ => &[],
    }
}
