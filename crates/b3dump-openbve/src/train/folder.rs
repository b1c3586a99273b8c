//! The files that openBVE chooses from a train's folder, by their names alone.

use b3dump_core::{Dependency, Lookup, Neighbours, Options, Report, Span};

use super::target::Target;
use super::{config, xml};
use crate::text::Text;

/// The file that makes a folder a train.
pub(super) const TRAIN_FILE: &str = "train.dat";
/// How its header or one of its first sections starts.
const TELLING_LINES: [&str; 5] = ["openbve", "bve1", "bve2", "#acceleration", "#performance"];
/// One of those comes within this many bytes.
const LONGEST_LOOK: usize = 4096;

/// What a train without a list of sounds plays, each with `.wav`.
const DEFAULT_SOUNDS: &[&str] = &[
    "Adjust", "Air", "AirHigh", "AirZero", "Brake", "CpEnd", "CpLoop", "CpStart", "DoorCls",
    "DoorClsL", "DoorClsR", "DoorOpn", "DoorOpnL", "DoorOpnR", "EmrBrake", "Halt", "Klaxon",
    "Klaxon0", "Klaxon1", "Klaxon2", "Leave", "Loop", "Point", "Rub", "SpringL", "SpringR",
];
/// It also plays these with any number, as in `Run3.wav`.
const NUMBERED_SOUNDS: [&str; 3] = ["Flange", "Motor", "Run"];
/// The numbers that are tried for them.
const SOUND_NUMBERS: std::ops::Range<u32> = 0..100;

/// The last part of the file's name, in lower case.
pub(super) fn base_name(options: &Options<'_>) -> String {
    let name = options.file_name.rsplit(['/', '\\']).next();
    name.unwrap_or_default().to_ascii_lowercase()
}

/// Whether a `train.dat` is a train's. Data sets for machine learning often have that name too.
pub(super) fn is_train(bytes: &[u8], options: &Options<'_>) -> bool {
    let start = bytes.get(..LONGEST_LOOK).unwrap_or(bytes);
    let text = Text::decode(start, options.encoding);
    config::lines(&text.decoded).any(|line| {
        let line = line.to_ascii_lowercase();
        TELLING_LINES.iter().any(|start| line.starts_with(start))
    })
}

/// The path from a file's folder up to the nearest train's, such as `../`.
pub(super) fn way_to_train(neighbours: &dyn Neighbours) -> String {
    let mut way = String::new();
    for _ in neighbours.folders_above() {
        if neighbours.has_file(&format!("{way}{TRAIN_FILE}")) {
            return way;
        }
        way.push_str("../");
    }
    String::new()
}

/// A file that is loaded if it is there.
pub(super) fn companion(name: &str, target: Target) -> Dependency {
    let lookup = Lookup::Path(target.lookup(name));
    let mut companion = Dependency::new(name, target.kind(), Span::default(), lookup);
    companion.optional = true;
    companion
}

/// The report of a `train.dat`, which names nothing itself.
pub(super) fn read(options: &Options<'_>, neighbours: &dyn Neighbours) -> Report {
    let mut folder = Folder {
        neighbours,
        options,
        chosen: Vec::new(),
    };
    folder.choose_exterior();
    folder.choose_panel();
    folder.choose_sounds();
    folder.choose(&["ats.cfg"], Target::Part);
    folder.choose(&["train.ai"], Target::Data);
    folder.choose(&["train.png", "train.gif", "train.bmp"], Target::Image);
    folder.choose(&["train.txt", "readme.txt", "read me.txt"], Target::Data);

    let mut report = Report::new("openBVE train", options.findings());
    report.companions = folder.chosen;
    report
}

struct Folder<'a> {
    neighbours: &'a dyn Neighbours,
    options: &'a Options<'a>,
    chosen: Vec<Dependency>,
}

impl Folder<'_> {
    /// Takes the first of `names` that is there.
    fn choose<'name>(&mut self, names: &[&'name str], target: Target) -> Option<&'name str> {
        let name = names.iter().find(|name| self.neighbours.has_file(name))?;
        self.chosen.push(companion(name, target));
        Some(name)
    }

    /// The elements just below the root of an XML file, unless it is malformed.
    fn top_elements(&self, name: &str) -> Option<Vec<String>> {
        let bytes = self.neighbours.read(name)?;
        xml::top_elements(&Text::within_limit(&bytes, self.options).decoded)
    }

    /// Takes the XML file `name`, and tells whether openBVE can use it.
    fn choose_xml(&mut self, name: &str) -> bool {
        self.choose(&[name], Target::Part).is_some() && self.top_elements(name).is_some()
    }

    fn choose_exterior(&mut self) {
        if !self.choose_xml("train.xml") {
            self.choose(&["extensions.cfg"], Target::Part);
        }
    }

    fn choose_panel(&mut self) {
        if let Some(name) = self.choose(&["panel.xml", "panel.animated.xml"], Target::Part) {
            // A malformed panel stops the loading. One that holds no panel is passed over.
            let Some(elements) = self.top_elements(name) else {
                return;
            };
            if elements.iter().any(|element| xml::is_panel(element)) {
                return;
            }
        } else if self.choose(&["panel.animated"], Target::Object).is_some() {
            return;
        }
        self.choose(&["panel2.cfg", "panel.cfg"], Target::Part);
    }

    fn choose_sounds(&mut self) {
        if self.choose_xml("sound.xml") || self.choose(&["sound.cfg"], Target::Part).is_some() {
            return;
        }
        for stem in DEFAULT_SOUNDS {
            self.choose(&[&format!("{stem}.wav")], Target::Sound);
        }
        for stem in NUMBERED_SOUNDS {
            for number in SOUND_NUMBERS {
                self.choose(&[&format!("{stem}{number}.wav")], Target::Sound);
            }
        }
    }
}
