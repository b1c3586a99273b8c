//! `.arena` files, which tell the menus and the bots about maps.

use b3dump_core::{Span, until_nul};

use crate::tokens::{Token, Tokens};

/// What the game reads of an `.arena` file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Arenas {
    /// Where the name of each entry's map is, without its quotes.
    pub maps: Vec<Span>,
    /// Where each of those entries is, with its braces.
    pub entries: Vec<Span>,
    /// The word at which the game gives up, as it expects a `{` there.
    pub stray_word: Option<Span>,
}

impl Arenas {
    /// Reads entries of keys and values in braces, as the game's `G_ParseInfos` does.
    ///
    /// ```
    /// let text = b"{\nmap \"room\"\nlongname \"A Room\"\n}";
    /// let arenas = b3dump_bsp::Arenas::parse(text);
    /// assert_eq!(arenas.maps[0].slice(text), b"room");
    /// ```
    pub fn parse(text: &[u8]) -> Self {
        let text = until_nul(text);
        let mut tokens = Tokens::new(text);
        let mut arenas = Self::default();
        while let Some(opening) = tokens.next().filter(is_word) {
            if opening.text != b"{" {
                arenas.stray_word = Some(span_of(opening, text, &tokens));
                break;
            }
            let start = text.len() - tokens.rest().len() - opening.stored.len();
            if let Some(map) = read_entry(text, &mut tokens) {
                let end = text.len() - tokens.rest().len();
                arenas.maps.push(map);
                arenas.entries.push(Span::between(start, end));
            }
        }
        arenas
    }
}

/// Reads up to the closing brace, and gives the place of the map's name.
fn read_entry(text: &[u8], tokens: &mut Tokens<'_>) -> Option<Span> {
    let mut map = None;
    while let Some(key) = tokens.next().filter(is_word) {
        if key.text == b"}" {
            break;
        }
        let value = tokens.next_on_line().filter(is_word);
        // Of two values for one key, the later counts.
        if key.is("map") {
            map = value.map(|value| span_of(value, text, tokens));
        }
    }
    map
}

/// The game takes `""` for the end of the text.
fn is_word(token: &Token<'_>) -> bool {
    !token.text.is_empty()
}

/// The place in `text` of the token that `tokens` gave last.
fn span_of(token: Token<'_>, text: &[u8], tokens: &Tokens<'_>) -> Span {
    let start = text.len() - tokens.rest().len() - token.stored.len();
    let quote = usize::from(token.stored.starts_with(b"\""));
    Span::new(start + quote, token.text.len())
}
