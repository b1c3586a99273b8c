//! Shader scripts, read for the files that they load.
//!
//! A script is a list of `NAME { ... }`. Within a shader, each inner pair of braces is a stage,
//! which draws one image. A keyword's arguments are the rest of its line.

use b3dump_core::{Definition, Dependency, DependencyKind, GameLookup, Lookup, Scripts, Source};

use crate::engines::{self, Engine};
use crate::extensions;
use crate::tokens::{Token, Tokens};

const SKY_SIDES: [&str; 6] = ["rt", "bk", "lf", "ft", "up", "dn"];
/// The engine ignores the frames of an `animMap` after these.
const MOST_FRAMES: usize = 8;

/// Where `engine` keeps its shader scripts, and how it reads them.
pub(crate) fn scripts(engine: &'static Engine) -> &'static Scripts {
    static SCRIPTS: Scripts = Scripts::new("scripts", "shader", parse_shader_script);
    static RAVEN_SCRIPTS: Scripts = Scripts::new("shaders", "shader", parse_shader_script);
    if std::ptr::eq(engine, &engines::OPENJK) {
        &RAVEN_SCRIPTS
    } else {
        &SCRIPTS
    }
}

/// The shaders that a script defines, with what each loads.
///
/// As in ioquake3, a script whose braces don't match is [refused](Definition::is_refused) whole.
pub fn parse_shader_script(script: &[u8]) -> Vec<Definition> {
    let source = Source::new(script, None);
    let mut tokens = Tokens::new(script);
    let mut definitions = Vec::new();
    while let Some(name) = tokens.next() {
        let mut shader = Shader {
            source,
            name,
            needs: Vec::new(),
        };
        if shader.read_body(&mut tokens).is_none() {
            return refused_definitions(source);
        }
        definitions.push(Definition::new(&source.text(name.text), shader.needs));
    }
    definitions
}

/// The shaders that a script with unmatched braces was meant to define.
fn refused_definitions(source: Source<'_>) -> Vec<Definition> {
    let mut definitions = Vec::new();
    let mut previous: &[u8] = b"";
    for token in Tokens::new(source.bytes()) {
        // The nesting can't be trusted, so any path before an opening brace is taken for a name.
        if token.text == b"{" && previous.contains(&b'/') {
            let mut definition = Definition::new(&source.text(previous), Vec::new());
            definition.is_refused = true;
            definitions.push(definition);
        }
        previous = token.text;
    }
    definitions
}

/// The tokens after a keyword, up to the end of the line or a closing brace.
struct Arguments<'data> {
    tokens: Tokens<'data>,
    has_ended: bool,
}

impl<'data> Iterator for Arguments<'data> {
    type Item = Token<'data>;

    fn next(&mut self) -> Option<Token<'data>> {
        if self.has_ended {
            return None;
        }
        match self.tokens.next_on_line() {
            Some(token) if token.text != b"}" => Some(token),
            _ => {
                self.has_ended = true;
                None
            }
        }
    }
}

/// One shader, while it is being read.
struct Shader<'data> {
    source: Source<'data>,
    name: Token<'data>,
    needs: Vec<Dependency>,
}

impl<'data> Shader<'data> {
    /// Reads from the opening brace to the closing one. `None` if either is missing.
    fn read_body(&mut self, tokens: &mut Tokens<'data>) -> Option<()> {
        if tokens.next()?.text != b"{" {
            return None;
        }
        let mut depth = 1_usize;
        while depth > 0 {
            let token = tokens.next()?;
            // The arguments are read from a copy, so that a brace among them still counts here.
            let arguments = Arguments {
                tokens: tokens.clone(),
                has_ended: false,
            };
            match token.text {
                b"{" => depth += 1,
                b"}" => depth -= 1,
                _ if depth == 1 => self.shader_keyword(token, arguments),
                _ => self.stage_keyword(token, arguments),
            }
        }
        Some(())
    }

    fn shader_keyword(&mut self, keyword: Token<'data>, mut arguments: Arguments<'data>) {
        if keyword.is("skyParms") {
            let outer_box = arguments.next();
            let _cloud_height = arguments.next();
            let inner_box = arguments.next();
            for sky_box in [outer_box, inner_box].into_iter().flatten() {
                self.need_sky_box(sky_box);
            }
        } else if keyword.is("implicitMap")
            || keyword.is("implicitMask")
            || keyword.is("implicitBlend")
        {
            // Enemy Territory's short form of a stage. `-` stands for the shader's own name.
            match arguments.next() {
                Some(image) if !image.is("-") => self.need_image(image),
                _ => self.need_image(self.name),
            }
        }
    }

    fn stage_keyword(&mut self, keyword: Token<'data>, mut arguments: Arguments<'data>) {
        if keyword.is("map") || keyword.is("clampMap") {
            if let Some(image) = arguments.next() {
                self.need_image(image);
            }
        } else if keyword.is("animMap") {
            let _frame_rate = arguments.next();
            for image in arguments.take(MOST_FRAMES) {
                self.need_image(image);
            }
        } else if keyword.is("videoMap")
            && let Some(video) = arguments.next()
        {
            self.need_video(video);
        }
    }

    fn need_sky_box(&mut self, name: Token<'data>) {
        // Only `-` is meant for "none", but many of OpenArena's skies have `full` there.
        if name.is("-") || name.is("full") {
            return;
        }
        for side in SKY_SIDES {
            let path = format!("{}_{side}.tga", self.source.text(name.text));
            // The engine still draws a sky that lacks a side.
            self.need(&path, name, DependencyKind::Image).optional = true;
        }
    }

    fn need_image(&mut self, image: Token<'data>) {
        // The engine makes images such as `$lightmap` and `*white` itself.
        let is_built_in = matches!(image.text.first(), None | Some(b'$' | b'*'));
        if !is_built_in {
            self.need(&self.source.text(image.text), image, DependencyKind::Image);
        }
    }

    fn need_video(&mut self, video: Token<'data>) {
        let name = self.source.text(video.text);
        let has_folder = name.contains(['/', '\\']);
        let folder = if has_folder { "" } else { "video/" };
        self.need(&format!("{folder}{name}"), video, DependencyKind::Movie);
    }

    fn need(&mut self, path: &str, token: Token<'data>, kind: DependencyKind) -> &mut Dependency {
        let fallbacks = match kind {
            DependencyKind::Movie => extensions::MOVIES,
            _ => extensions::IMAGES,
        };
        let lookup = Lookup::Game(GameLookup::new(path, fallbacks));
        let span = self.source.span_of(token.text);
        self.needs
            .push_mut(Dependency::new(path, kind, span, lookup))
    }
}
