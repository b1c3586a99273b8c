//! A whole script, as one engine reads it.

use b3dump_core::{Definition, Finding, Scripts, Span, until_nul};

use super::body;
use super::outline::Outline;
use super::places::Places;
use crate::engines::{self, Engine};

#[derive(Debug)]
pub(super) struct Script {
    /// The shaders that the engine finds.
    pub(super) shaders: Vec<Definition>,
    /// Those that it drops, as yet without the reason.
    pub(super) lost: Vec<Definition>,
    /// The reason, if any part of the script is dropped.
    pub(super) refusal: Vec<Finding>,
}

impl Script {
    pub(super) fn parse(stored: &[u8], engine: &'static Engine) -> Self {
        let text = until_nul(stored);
        let outline = Outline::of(text, engine.shaders);

        let mut places = Places::new(text);
        let mut shaders = Vec::with_capacity(outline.entries.len());
        for entry in &outline.entries {
            let body = body::read(text, entry, engine);
            let mut shader = Definition::new(&entry.name.text(), body.needs);
            shader.span = entry.span();
            shader.fingerprint = body.fingerprint;

            let position = places.position(shader.span.offset);
            let mut within = places;
            for need in &mut shader.needs {
                // An implicit image is named by the shader's own name.
                let is_name = need.span == entry.name.span;
                need.position = Some(if is_name {
                    position
                } else {
                    within.position(need.span.offset)
                });
            }
            if !body.faults.is_empty() {
                shader.findings = places.findings(body.faults, &shader.name);
            }
            shaders.push(shader);
        }

        let mut lost = Vec::new();
        for name in outline.lost {
            let mut shader = Definition::new(&name.text(), Vec::new());
            shader.span = name.span;
            shader.is_refused = true;
            lost.push(shader);
        }
        let refusal = Places::new(text).findings(Vec::from_iter(outline.fault), "braces");
        Self {
            shaders,
            lost,
            refusal,
        }
    }

    fn into_definitions(mut self) -> Vec<Definition> {
        for mut shader in self.lost {
            shader.findings.clone_from(&self.refusal);
            self.shaders.push(shader);
        }
        self.shaders
    }
}

/// The shaders that a script defines, with what each loads and what is wrong with it.
///
/// It is read as ioquake3 reads it, so a script whose braces don't match is
/// [refused](Definition::is_refused) whole.
pub fn parse_shader_script(script: &[u8]) -> Vec<Definition> {
    Script::parse(script, &engines::IOQUAKE3).into_definitions()
}

/// The name and the whole text of each `table` of numbers, which shaders may refer to.
pub(crate) fn tables(script: &[u8], engine: &Engine) -> Vec<(Span, Span)> {
    if !engine.shaders.syntax.has_tables {
        return Vec::new();
    }
    Outline::of(until_nul(script), engine.shaders).tables
}

/// Where `engine` keeps its shader scripts, and how it reads them.
pub(crate) fn scripts(engine: &'static Engine) -> &'static Scripts {
    // `Scripts` holds a plain function, so each engine needs one of its own.
    macro_rules! of {
        ($engine:expr) => {
            (
                &$engine,
                Scripts::new($engine.shaders.folder, "shader", |script| {
                    Script::parse(script, &$engine).into_definitions()
                }),
            )
        };
    }
    static ALL: [(&Engine, Scripts); engines::ALL.len()] = [
        of!(engines::IOQUAKE3),
        of!(engines::DARKPLACES),
        of!(engines::DAEMON),
        of!(engines::ETLEGACY),
        of!(engines::OPENJK),
        of!(engines::QFUSION),
    ];
    let [usual, ..] = &ALL;
    let own = ALL.iter().find(|(known, _)| std::ptr::eq(*known, engine));
    let (_, scripts) = own.unwrap_or(usual);
    scripts
}
