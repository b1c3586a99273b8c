//! A shader script as a file of its own.

use b3dump_core::{
    Claim, Definition, Detection, Document, Finding, Format, JudgedBy, Node, Options, Program,
    Report, Rule, Section, SharedDocument, Span, Table, Unsupported,
};

use super::script::Script;
use super::words::Words;
use super::{rules, tree};
use crate::engines::shaders::Syntax;
use crate::engines::{self, Engine};

/// The first words of Unity's and Godot's shaders, and of GLSL, which use the extension too.
const OTHER_LANGUAGES: &[&str] = &[
    "shader",
    "shader_type",
    "#version",
    "#shader",
    "#include",
    "#define",
    "#pragma",
    "#ifdef",
    "#ifndef",
    "uniform",
    "precision",
    "varying",
    "attribute",
    "void",
    "struct",
];

/// A script has a brace long before this many bytes.
const LONGEST_LOOK: usize = 1 << 20;

/// The `.shader` scripts of Quake 3 and its relatives.
///
/// It claims no extension, so a walk passes over them: other programs use the name, and an engine
/// parses no shader that nothing uses.
#[derive(Clone, Copy, Debug)]
pub struct ShaderFormat;

impl Format for ShaderFormat {
    fn name(&self) -> &'static str {
        "shader"
    }

    fn claim(&self, _extension: &str) -> Option<Claim> {
        None
    }

    fn detect(&self, bytes: &[u8], options: &Options<'_>) -> Detection {
        // The start is enough to tell what a text is that will be refused for its size.
        let bytes = match options.limits.check_text(bytes.len()) {
            Ok(()) => bytes,
            Err(_) => bytes.get(..LONGEST_LOOK).unwrap_or(bytes),
        };
        if options.extension() != "shader" || bytes.contains(&0) {
            return Detection::No;
        }
        let syntax = Syntax {
            splits_braces: true,
            ..engines::IOQUAKE3.shaders.syntax
        };
        let mut words = Words::new(bytes, Span::new(0, bytes.len()), syntax);
        match words.next() {
            None => Detection::Blank,
            Some(first) if first.is_any(OTHER_LANGUAGES) => Detection::Other(Unsupported::new(
                "this is a shader in another language, not a Quake 3 shader script",
            )),
            Some(_) if words.any(|word| word.is_brace()) => Detection::Yes,
            Some(_) => Detection::No,
        }
    }

    fn rules(&self) -> Vec<&'static Rule> {
        rules::RULES.to_vec()
    }

    fn programs(&self) -> Vec<&'static Program> {
        engines::ALL.map(|engine| &engine.program).to_vec()
    }

    fn is_text(&self) -> bool {
        true
    }

    fn open<'data>(
        &self,
        bytes: &'data [u8],
        options: &Options<'_>,
    ) -> Result<Box<dyn Document + 'data>, Unsupported> {
        Ok(self.open_shared(bytes, options)?)
    }

    fn open_shared<'data>(
        &self,
        bytes: &'data [u8],
        options: &Options<'_>,
    ) -> Result<SharedDocument<'data>, Unsupported> {
        if let Err(limit) = options.limits.check_text(bytes.len()) {
            return Err(Unsupported::new(format!(
                "the text is not read: it is {limit}"
            )));
        }
        let (engine, reason) = choose_engine(options);
        Ok(Box::new(OpenScript {
            bytes,
            engine,
            reason,
            script: Script::parse(bytes, engine),
            options: options.renamed(""),
        }))
    }
}

/// The engine to judge by, and why if it was not named.
fn choose_engine(options: &Options<'_>) -> (&'static Engine, Option<&'static str>) {
    if let Some(engine) = engines::named(options) {
        return (engine, None);
    }
    let folder = options.file_name.rsplit(['/', '\\']).nth(1);
    if folder == Some(engines::OPENJK.shaders.folder) {
        (&engines::OPENJK, Some("the script is in `shaders`"))
    } else {
        (&engines::IOQUAKE3, Some("the default for shader scripts"))
    }
}

struct OpenScript<'data> {
    bytes: &'data [u8],
    engine: &'static Engine,
    reason: Option<&'static str>,
    script: Script,
    options: Options<'static>,
}

impl OpenScript<'_> {
    fn definitions(&self) -> impl Iterator<Item = &Definition> {
        self.script.shaders.iter().chain(&self.script.lost)
    }

    fn findings(&self) -> impl Iterator<Item = &Finding> {
        let of_shaders = self.definitions().flat_map(|shader| &shader.findings);
        let checked = of_shaders.filter(|_| self.options.checks);
        self.script.refusal.iter().chain(checked)
    }
}

impl Document for OpenScript<'_> {
    fn bytes(&self) -> &[u8] {
        self.bytes
    }

    fn root(&self) -> Node<'_> {
        tree::root(self.bytes, self.engine.shaders.syntax)
    }

    fn report(&self) -> Report {
        let mut report = Report::new("Quake 3 shader script", self.options.findings());
        report.judged_by = Some(JudgedBy::new(&self.engine.program, self.reason));
        report.counts = vec![("shaders", self.definitions().count())];
        for found in self.findings() {
            let reported = report.findings.report(found.rule, found.span, "");
            reported.amend(|finding| finding.clone_from(found));
        }
        for shader in self.definitions() {
            report.dependencies.extend_from_slice(&shader.needs);
        }
        report.sorted()
    }

    fn overview(&self, rows: usize) -> Vec<Section> {
        let columns = &["shader", ">files", "state"];
        let row = |shader: &Definition| {
            let files = shader.needs.len().to_string();
            [shader.name.clone(), files, state(shader).to_owned()]
        };
        vec![Table::section(
            "Shaders",
            columns,
            rows,
            self.definitions(),
            row,
        )]
    }
}

fn state(shader: &Definition) -> &'static str {
    let breaks = |rule: &Rule| shader.findings.iter().any(|found| found.rule == rule);
    if shader.is_refused {
        "dropped"
    } else if breaks(&rules::INVALID_SHADER) || breaks(&rules::TOO_MANY_TCMODS) {
        "invalid"
    } else {
        "valid"
    }
}
