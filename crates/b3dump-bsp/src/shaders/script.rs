//! A whole script, as one engine reads it.

use b3dump_core::{Definition, Dependency, Finding, Scripts, Span, memory, until_nul};

use super::body;
use super::outline::{Outline, THE_SHADERS};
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
        let mut shaders = memory::with_capacity(outline.entries.len(), THE_SHADERS);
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
            claim_for(&shader);
            shaders.push(shader);
        }

        let mut lost = memory::with_capacity(outline.lost.len(), THE_SHADERS);
        for name in outline.lost {
            let mut shader = Definition::new(&name.text(), Vec::new());
            shader.span = name.span;
            shader.is_refused = true;
            claim_for(&shader);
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
            claim_for(&shader);
            memory::push(&mut self.shaders, shader, THE_SHADERS);
        }
        self.shaders
    }
}

/// Counts what `shader` holds besides itself. Its texts are taken to be as large as its lists.
fn claim_for(shader: &Definition) {
    let needs = shader.needs.capacity() * size_of::<Dependency>();
    let findings = shader.findings.capacity() * size_of::<Finding>();
    memory::claim(shader.name.len() + 2 * (needs + findings), THE_SHADERS);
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
