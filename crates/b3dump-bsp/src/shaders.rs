//! Shader scripts, read for the files that they load.

use b3dump_core::{Definition, Dependency, DependencyKind, GameLookup, Lookup, Source};

use crate::dependencies::IMAGE_EXTENSIONS;
use crate::tokens::{Token, Tokens};

const SKY_SIDES: [&str; 6] = ["rt", "bk", "lf", "ft", "up", "dn"];
const ANIMATION_FRAMES: usize = 8;

/// The shaders that a script defines, with what each loads. As in ioquake3, a script whose braces don't match
/// is [refused](Definition::is_refused) whole.
pub fn parse_shader_script(script: &[u8]) -> Vec<Definition> {
    let (source, mut tokens) = (Source::new(script, None), Tokens::new(script));
    let mut definitions = Vec::new();
    while let Some(name) = tokens.next() {
        let mut shader = Shader {
            source,
            name,
            needs: Vec::new(),
        };
        if shader.read_body(&mut tokens).is_none() {
            return refused(source, script);
        }
        definitions.push(Definition::new(&source.text(name.text), shader.needs));
    }
    definitions
}

/// With the nesting lost, a name is told by its folder and by the brace that follows it.
fn refused(source: Source<'_>, script: &[u8]) -> Vec<Definition> {
    let pairs = Tokens::new(script).zip(Tokens::new(script).skip(1));
    let names = pairs.filter(|(name, next)| next.text == b"{" && name.text.contains(&b'/'));
    let definition = |name: Token<'_>| {
        let mut definition = Definition::new(&source.text(name.text), Vec::new());
        definition.is_refused = true;
        definition
    };
    names.map(|(name, _)| definition(name)).collect()
}

struct Shader<'data> {
    source: Source<'data>,
    name: Token<'data>,
    needs: Vec<Dependency>,
}

impl<'data> Shader<'data> {
    fn read_body(&mut self, tokens: &mut Tokens<'data>) -> Option<()> {
        tokens.next().filter(|opening| opening.text == b"{")?;
        let mut depth = 1_usize;
        while depth > 0 {
            match tokens.next()?.text {
                b"{" => depth += 1,
                b"}" => depth -= 1,
                keyword => {
                    // The arguments are only looked at, so that a brace among them still counts.
                    let mut ahead = tokens.clone();
                    let line = std::iter::from_fn(|| ahead.next_on_line())
                        .take_while(|word| word.text != b"}");
                    if depth == 1 {
                        self.shader_keyword(keyword, line)
                    } else {
                        self.stage_keyword(keyword, line)
                    }
                }
            }
        }
        Some(())
    }

    fn shader_keyword(
        &mut self,
        keyword: &[u8],
        mut arguments: impl Iterator<Item = Token<'data>>,
    ) {
        if is_any(keyword, &["skyParms"]) {
            for sky_box in arguments
                .take(3)
                .step_by(2)
                .filter(|name| !is_any(name.text, &["-", "full"]))
            {
                for side in SKY_SIDES {
                    let path = format!("{}_{side}.tga", self.source.text(sky_box.text));
                    self.need(&path, sky_box, DependencyKind::Image).optional = true;
                }
            }
        } else if is_any(keyword, &["implicitMap", "implicitMask", "implicitBlend"]) {
            self.need_image(
                arguments
                    .next()
                    .filter(|image| image.text != b"-")
                    .unwrap_or(self.name),
            );
        }
    }

    fn stage_keyword(&mut self, keyword: &[u8], mut arguments: impl Iterator<Item = Token<'data>>) {
        if is_any(keyword, &["map", "clampMap"]) {
            arguments.take(1).for_each(|image| self.need_image(image));
        } else if is_any(keyword, &["animMap"]) {
            arguments
                .skip(1)
                .take(ANIMATION_FRAMES)
                .for_each(|image| self.need_image(image));
        } else if is_any(keyword, &["videoMap"])
            && let Some(video) = arguments.next()
        {
            let name = self.source.text(video.text);
            let folder = if name.contains(['/', '\\']) {
                ""
            } else {
                "video/"
            };
            self.need(&format!("{folder}{name}"), video, DependencyKind::Movie);
        }
    }

    fn need_image(&mut self, image: Token<'data>) {
        let is_built_in = matches!(image.text.first(), None | Some(b'$' | b'*'));
        if !is_built_in {
            self.need(&self.source.text(image.text), image, DependencyKind::Image);
        }
    }

    fn need(&mut self, path: &str, token: Token<'data>, kind: DependencyKind) -> &mut Dependency {
        let fallbacks = if kind == DependencyKind::Movie {
            &["roq"]
        } else {
            IMAGE_EXTENSIONS
        };
        let lookup = Lookup::Game(GameLookup::new(path, fallbacks));
        self.needs.push_mut(Dependency::new(
            path,
            kind,
            self.source.span_of(token.text),
            lookup,
        ))
    }
}

fn is_any(word: &[u8], names: &[&str]) -> bool {
    names
        .iter()
        .any(|name| word.eq_ignore_ascii_case(name.as_bytes()))
}
