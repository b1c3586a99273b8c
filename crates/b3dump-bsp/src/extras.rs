//! What goes with a map, an image or a model, although nothing names it.

use b3dump_core::{Dependency, DependencyKind, GameLookup, Lookup, Program, Span};

use crate::dependencies::named;
use crate::engines::{self, Engine};
use crate::loaders::lookups;
use crate::shaders;

/// MD3, MDR and IQM models, RoQ videos and AAS files.
const MAGICS: [&[u8]; 5] = [
    b"IDP3",
    b"RDM5",
    b"INTERQUAKEMODEL\0",
    b"\x84\x10\xFF\xFF\xFF\xFF",
    b"EAAS",
];

/// The files that one engine looks for by itself. A map plays without them, but belongs with them.
///
/// ```
/// use b3dump_bsp::{BspFormat, Extras, Format};
///
/// let ioquake3 = BspFormat.programs()[0];
/// let extras = Extras::of(ioquake3).unwrap();
/// assert_eq!(extras.of_map("room")[0].path, "levelshots/room");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Extras {
    engine: &'static Engine,
}

impl Extras {
    /// `None` if `program` loads no maps.
    pub fn of(program: &Program) -> Option<Self> {
        let mut all = engines::ALL.into_iter();
        let engine = all.find(|engine| engine.program.name == program.name)?;
        Some(Self { engine })
    }

    /// Whether `start` is that of a model, a video or a bots' map for one of the engines.
    pub fn is_game_asset(start: &[u8]) -> bool {
        MAGICS.iter().any(|magic| start.starts_with(magic))
    }

    /// The folder of its shader scripts.
    pub fn script_folder(self) -> &'static str {
        self.engine.shaders.folder
    }

    /// Whether the games of this engine list their maps in [`Arenas`](crate::Arenas).
    pub fn has_arenas(self) -> bool {
        self.engine.extras.reads_arenas
    }

    /// Those of the map `maps/NAME.bsp`. One of the kind `Script` may name further files.
    pub fn of_map(self, name: &str) -> Vec<Dependency> {
        let rules = self.engine.extras;
        let mut extras = Vec::new();
        for path in filled(rules.pictures, name) {
            let kind = DependencyKind::Image;
            extras.push(named::shader_or_image(
                self.engine,
                &path,
                Span::default(),
                kind,
            ));
        }
        extras.extend(filled(rules.data, name).map(|path| plain(&path, DependencyKind::Other)));
        extras.extend(filled(rules.scripts, name).map(|path| plain(&path, DependencyKind::Script)));
        optional(extras)
    }

    /// The parts of `script` that are no shaders, and that its shader at `definition` may refer to.
    pub fn of_definition(self, script: &[u8], definition: Span) -> Vec<Span> {
        let mut parts = Vec::new();
        for (name, table) in shaders::tables(script, self.engine) {
            let shader = definition.slice(script).to_ascii_lowercase();
            let name = name.slice(script).to_ascii_lowercase();
            if memchr::memmem::find(&shader, &name).is_some() {
                parts.push(table);
            }
        }
        parts
    }

    /// Those of the file `name`, which was loaded as a `kind`.
    pub fn of_file(self, name: &str, kind: DependencyKind) -> Vec<Dependency> {
        let rules = self.engine.extras;
        let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
        let mut extras = Vec::new();
        match kind {
            DependencyKind::Shader | DependencyKind::Image => {
                for path in filled(rules.layers, stem) {
                    // Without an extension, a dot in the name would be taken for the start of one.
                    let path = format!("{path}.{extension}");
                    extras.push(lookups::image(self.engine, &path, Span::default()));
                }
            }
            DependencyKind::Model => {
                for path in filled(rules.simpler_models, stem) {
                    extras.push(named::model(self.engine, &path, Span::default()));
                }
                extras.extend(filled(rules.skins, name).map(|path| skin(&path)));
            }
            _ => {}
        }
        optional(extras)
    }
}

fn filled(patterns: &[&str], name: &str) -> impl Iterator<Item = String> {
    patterns
        .iter()
        .map(move |pattern| pattern.replace('*', name))
}

fn optional(mut extras: Vec<Dependency>) -> Vec<Dependency> {
    for extra in &mut extras {
        extra.optional = true;
    }
    extras
}

fn plain(path: &str, kind: DependencyKind) -> Dependency {
    let lookup = Lookup::Game(GameLookup::new(path, &[]));
    Dependency::new(path, kind, Span::default(), lookup)
}

fn skin(path: &str) -> Dependency {
    let mut skin = plain(path, DependencyKind::Other);
    if let Lookup::Game(lookup) = &mut skin.lookup {
        lookup.needs = Some(shaders_of_skin);
    }
    skin
}

/// Only DarkPlaces looks for skins by itself. A line is `MESH,SHADER` or `replace MESH SHADER`.
fn shaders_of_skin(skin: &[u8]) -> Vec<Dependency> {
    let mut shaders = Vec::new();
    for line in String::from_utf8_lossy(skin).lines() {
        let mut words = line
            .split([',', '"', ' ', '\t'])
            .filter(|word| !word.is_empty());
        let shader = match words.next() {
            Some("replace") => words.nth(1),
            _ => words.next(),
        };
        if let Some(name) = shader {
            let engine = &engines::DARKPLACES;
            let kind = DependencyKind::Image;
            shaders.push(named::shader_or_image(engine, name, Span::default(), kind));
        }
    }
    shaders
}
