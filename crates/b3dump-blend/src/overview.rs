//! What a person wants to know first about a file.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::convert::identity;

use b3dump_core::units::{counted, grouped, share, shortened, size};
use b3dump_core::{Arrange, Path, Section, Table};
use foldhash::HashMap;

use crate::audit::{Carrier, Driver, SceneSettings, Script, SourceKind, Survey, Text};
use crate::container::{Code, Compression, version_text};
use crate::data::{Entry, Located, Mesh, OpenFile, Scope, spelt_as_selector};

// How much is shown unless all is asked for.
const NAMES_IN_ROW: usize = 3;
const LARGEST_IDS: usize = 5;
const EXPRESSION_LENGTH: usize = 60;
/// More than Blender has kinds of ID, so that the table of a real file is never cut.
const LEAST_ID_ROWS: usize = 64;

type Fact = (&'static str, String);

/// The groups that have one code.
struct Kind<'file> {
    code: Code,
    entries: Vec<&'file Entry>,
}

struct Overview<'file> {
    file: &'file OpenFile<'file>,
    survey: &'file Survey,
    /// The most rows that a table may have. `usize::MAX` asks for everything.
    rows: usize,
}

pub(crate) fn sections(file: &OpenFile<'_>, survey: &Survey, rows: usize) -> Vec<Section> {
    let overview = Overview { file, survey, rows };
    let mut facts = overview.facts();
    let mut kinds = kinds(file);
    // Without the SDNA, not even a name can be read.
    if file.sdna().is_none() {
        return vec![Section::Facts(facts), overview.blocks(&kinds)];
    }

    // Screens and brushes are in most files and can outweigh the user's work, so they get one line.
    kinds.retain(|kind| kind.code.is_id());
    let (interface, content): (Vec<_>, Vec<_>) = kinds
        .into_iter()
        .partition(|kind| kind.code.is_interface() && !overview.shows_all());
    if !interface.is_empty() {
        facts.push(("interface", interface_summary(&interface)));
    }
    vec![
        Section::Facts(facts),
        overview.scenes(),
        overview.ids(&content),
        overview.largest_ids(&content),
        overview.linked(),
        overview.scripts(),
    ]
}

/// In the order of their codes.
fn kinds<'file>(file: &'file OpenFile<'_>) -> Vec<Kind<'file>> {
    let mut by_code: BTreeMap<Code, Vec<&Entry>> = BTreeMap::new();
    for entry in file.entries() {
        by_code.entry(entry.head.code).or_default().push(entry);
    }
    let each = by_code.into_iter();
    each.map(|(code, entries)| Kind { code, entries }).collect()
}

impl Kind<'_> {
    fn bytes(&self) -> usize {
        self.entries.iter().map(|entry| entry.span.length).sum()
    }
}

fn interface_summary(kinds: &[Kind<'_>]) -> String {
    let mut counts = Vec::new();
    for kind in kinds {
        let plural = kind.code.kind().unwrap_or("IDs");
        counts.push(counted(kind.entries.len(), plural).to_string());
    }
    let total = kinds.iter().map(Kind::bytes).sum();
    format!("{}: {}", size(total), counts.join(", "))
}

impl Overview<'_> {
    fn shows_all(&self) -> bool {
        self.rows == usize::MAX
    }

    /// `usual`, or no limit if all is asked for.
    fn limit(&self, usual: usize) -> usize {
        if self.shows_all() { usize::MAX } else { usual }
    }

    /// The first few of `count` names.
    fn listed(&self, names: impl Iterator<Item = String>, count: usize) -> String {
        let most = self.limit(NAMES_IN_ROW);
        let mut names: Vec<_> = names.take(most).collect();
        if count > most {
            names.push("…".into());
        }
        names.join(", ")
    }

    fn facts(&self) -> Vec<Fact> {
        if !self.file.header().is_whole() {
            return Vec::new();
        }
        vec![("version", self.version()), ("layout", self.layout())]
    }

    fn version(&self) -> String {
        let mut text = version_text(self.file.header().version);
        if let Some(global) = &self.survey.global
            && let Some(hash) = &global.build_hash
        {
            text += &format!(", build {hash}");
        }
        if let Some(oldest) = self.survey.min_version() {
            text += &format!("; opens in {} and later", version_text(oldest.version));
        }
        text
    }

    fn layout(&self) -> String {
        let header = self.file.header();
        let bits = header.pointer_size * 8;
        let storage = match self.file.outline.compression {
            Compression::None => "not compressed".into(),
            compression => {
                let unpacked = size(self.file.stream.length());
                format!("{}, {unpacked} unpacked", compression.name())
            }
        };
        format!("{bits}-bit {}-endian, {storage}", header.endian.name())
    }

    fn blocks(&self, kinds: &[Kind<'_>]) -> Section {
        let title = "Blocks that could be read";
        let columns = &["code", "type", ">count", ">blocks", ">size"];
        Table::section(title, columns, self.rows, kinds, blocks_row)
    }

    fn scenes(&self) -> Section {
        let columns = &["name", "resolution", "frames"];
        Table::section("Scenes", columns, self.rows, &self.survey.scenes, scene_row)
    }

    fn ids(&self, kinds: &[Kind<'_>]) -> Section {
        let columns = &["code", "type", ">count", ">size", "names"];
        let rows = self.rows.max(LEAST_ID_ROWS);
        Table::section("IDs", columns, rows, kinds, |kind| self.ids_row(kind))
    }

    fn ids_row(&self, kind: &Kind<'_>) -> [String; 5] {
        let count = kind.entries.len();
        let entries = kind.entries.iter();
        let names = entries.map(|entry| self.file.name_of(entry).into_owned());
        [
            kind.code.to_string(),
            kind.code.kind().unwrap_or("unknown").into(),
            grouped(count),
            size(kind.bytes()),
            self.listed(names, count),
        ]
    }

    fn largest_ids(&self, kinds: &[Kind<'_>]) -> Section {
        let mut largest: Vec<&Entry> = Vec::new();
        for kind in kinds {
            largest.extend(&kind.entries);
        }
        largest.arrange_by_key(|entry| Reverse(entry.span.length));
        largest.truncate(self.limit(LARGEST_IDS));
        let reasons = self.reasons_for_size(largest.clone());
        let columns = &["ID", ">size", ">share", ""];
        Table::section("Largest IDs", columns, self.rows, largest, |entry| {
            self.largest_row(entry, reasons.get(&entry.span.offset))
        })
    }

    fn largest_row(&self, entry: &Entry, reason: Option<&String>) -> [String; 4] {
        let name = self.file.name_of(entry);
        let selector = Path::root().name(&entry.head.code.text()).label(&name);
        [
            selector.to_string(),
            size(entry.span.length),
            share(entry.span.length, self.file.stream.length()),
            reason.cloned().unwrap_or_default(),
        ]
    }

    /// By the offset of each entry.
    fn reasons_for_size(&self, mut entries: Vec<&Entry>) -> HashMap<usize, String> {
        entries.arrange_by_key(|entry| entry.span.offset);
        let is_mesh = |entry: &Entry| entry.head.code == "ME";
        let mut reasons = HashMap::default();
        self.file
            .pass_over_some(&mut entries.into_iter(), &is_mesh, &mut |entry, scope| {
                reasons.insert(entry.span.offset, reason_for_size(scope));
            });
        reasons
    }

    fn linked(&self) -> Section {
        let entries = self.file.entries().iter();
        let rows = entries.filter_map(|entry| self.linked_row(entry));
        let columns = &["library", ">count", "IDs"];
        Table::section("Linked", columns, self.rows, rows, identity)
    }

    /// The row of a library from which something is linked.
    fn linked_row(&self, entry: &Entry) -> Option<[String; 3]> {
        if entry.head.code != Code::LIBRARY {
            return None;
        }
        let scope = self.file.scope(entry);
        let count = scope.placeholders().count();
        if count == 0 {
            return None;
        }
        let names = scope.placeholders().filter_map(Located::id_name);
        let selectors = names.map(|name| spelt_as_selector(&name));
        Some([
            self.file.name_of(entry).into_owned(),
            grouped(count),
            self.listed(selectors, count),
        ])
    }

    fn scripts(&self) -> Section {
        // What would run comes first, so that a cut table still shows it.
        let mut running = Vec::new();
        let mut confined = Vec::new();
        let mut harmless = Vec::new();
        let mut called_texts = BTreeSet::new();
        for script in &self.survey.links.scripts {
            let row = self.script_row(script);
            match script.source.kind {
                SourceKind::Text => {
                    called_texts.insert(&script.source.name);
                    running.push(row);
                }
                SourceKind::Module => running.push(row),
                SourceKind::Shader => confined.push(row),
            }
        }
        for text in &self.survey.texts {
            if text.runs_on_load {
                running.push(text_row(text, "on load"));
            } else if !called_texts.contains(&text.name) {
                harmless.push(text_row(text, "no"));
            }
        }
        for driver in &self.survey.drivers {
            if driver.is_arithmetic {
                harmless.push(self.driver_row(driver, "as arithmetic"));
            } else if driver.can_run_code() {
                running.push(self.driver_row(driver, "as Python"));
            } else {
                confined.push(self.driver_row(driver, "as Python, only to calculate"));
            }
        }
        let rows = running.into_iter().chain(confined).chain(harmless);
        let columns = &["script", "runs", ""];
        Table::section("Scripts", columns, self.rows, rows, identity)
    }

    fn script_row(&self, script: &Script) -> [String; 3] {
        let carrier = script.caller.carrier;
        let runs = match carrier {
            Carrier::Freestyle => "at render",
            Carrier::ScriptLink | Carrier::Constraint => "in 2.49 and earlier",
            Carrier::Controller if self.survey.links.starts_game => "on load, in the game",
            Carrier::Controller => "in the game",
            Carrier::ShaderNode | Carrier::ShaderCamera => "as an OSL shader",
        };
        let role = format!("{} of {}", carrier.name(), script.caller.owner);
        let name = &script.source.name;
        match script.source.kind {
            SourceKind::Text => [text_selector(name), runs.into(), role],
            SourceKind::Module => [format!("module {name}"), runs.into(), role],
            SourceKind::Shader => [role, runs.into(), name.clone()],
        }
    }

    fn driver_row(&self, driver: &Driver, runs: &str) -> [String; 3] {
        let expression = shortened(&driver.expression, self.limit(EXPRESSION_LENGTH));
        [
            format!("driver of {}", driver.owner),
            runs.into(),
            expression.to_string(),
        ]
    }
}

/// Why an ID is as large as it is, where that is known.
fn reason_for_size(scope: Scope<'_>) -> String {
    if let Some(head) = scope.head()
        && let Some(mesh) = head.instance().and_then(Mesh::new)
    {
        let vertices = counted(mesh.vertex_count(), "vertices");
        let faces = counted(mesh.face_count(), "faces");
        return format!("{vertices}, {faces}");
    }
    let instances = scope.blocks().filter_map(Located::instance);
    let packed = instances.filter(|instance| instance.layout().name() == "PackedFile");
    match packed.count() {
        0 => String::new(),
        files => counted(files, "packed files").to_string(),
    }
}

fn blocks_row(kind: &Kind<'_>) -> [String; 5] {
    let blocks: usize = kind.entries.iter().map(|entry| entry.block_count).sum();
    [
        kind.code.to_string(),
        kind.code.kind().unwrap_or_default().into(),
        grouped(kind.entries.len()),
        grouped(blocks),
        size(kind.bytes()),
    ]
}

fn scene_row(scene: &SceneSettings) -> [String; 3] {
    [
        scene.name.clone(),
        format!(
            "{} × {} at {}%",
            scene.width, scene.height, scene.percentage
        ),
        format!("{} to {}", scene.first_frame, scene.last_frame),
    ]
}

fn text_selector(name: &str) -> String {
    Path::root().name("TX").label(name).to_string()
}

fn text_row(text: &Text, runs: &str) -> [String; 3] {
    [
        text_selector(&text.name),
        runs.into(),
        counted(text.lines, "lines").to_string(),
    ]
}
