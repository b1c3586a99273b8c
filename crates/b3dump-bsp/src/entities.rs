//! The entity lump: lists of keys and values between braces.

use crate::tokens::Tokens;

/// The entities of a map, up to the first syntax error.
#[derive(Clone, Debug)]
pub struct Entities<'data> {
    tokens: Tokens<'data>,
    /// The syntax error, once it was met.
    pub(crate) error: Option<SyntaxError<'data>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct SyntaxError<'data> {
    /// The bytes at fault.
    pub(crate) place: &'data [u8],
    pub(crate) problem: &'static str,
}

/// One entity.
#[derive(Clone, Copy, Debug)]
pub struct Entity<'data> {
    /// From the end of the entity before to the closing brace.
    pub(crate) stored: &'data [u8],
}

/// A key with its value, both without quotes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Pair<'data> {
    /// Its letter case doesn't matter, and it may be repeated.
    pub key: &'data [u8],
    /// The text as stored: the engine knows no escapes.
    pub value: &'data [u8],
    /// From the key to the value, with their quotes.
    pub(crate) stored: &'data [u8],
}

/// The start of `text`, up to where `rest` of it begins.
fn before<'data>(text: &'data [u8], rest: &[u8]) -> &'data [u8] {
    let length = text.len().saturating_sub(rest.len());
    text.get(..length).unwrap_or(text)
}

/// The next key and its value, or `None` at the entity's closing brace.
#[inline]
fn next_pair<'data>(tokens: &mut Tokens<'data>) -> Result<Option<Pair<'data>>, SyntaxError<'data>> {
    let start = tokens.rest();
    let Some(key) = tokens.next() else {
        return Err(SyntaxError {
            place: tokens.rest(),
            problem: "the text ends inside an entity",
        });
    };
    if key.starts_with(b'}') {
        return Ok(None);
    }
    // The white space and comments before the key are no part of the pair.
    let skipped = start.len() - tokens.rest().len() - key.stored.len();
    let from_key = start.get(skipped..).unwrap_or(start);
    match tokens.next() {
        Some(value) if !value.starts_with(b'}') => Ok(Some(Pair {
            key: key.text,
            value: value.text,
            stored: before(from_key, tokens.rest()),
        })),
        _ => Err(SyntaxError {
            place: key.stored,
            problem: "a key has no value",
        }),
    }
}

impl<'data> Entities<'data> {
    /// The entities in `text`, which ends at its first NUL.
    pub fn new(text: &'data [u8]) -> Self {
        Self {
            tokens: Tokens::new(text),
            error: None,
        }
    }

    /// The next entity, whose pairs are handed to `take` on the way.
    #[inline]
    pub(crate) fn next_with(&mut self, mut take: impl FnMut(Pair<'data>)) -> Option<Entity<'data>> {
        if self.error.is_some() {
            return None;
        }
        let start = self.tokens.rest();
        let opening = self.tokens.next()?;
        if !opening.starts_with(b'{') {
            self.error = Some(SyntaxError {
                place: opening.stored,
                problem: "an entity must start with `{`",
            });
            return None;
        }
        loop {
            match next_pair(&mut self.tokens) {
                Ok(Some(pair)) => take(pair),
                Ok(None) => break,
                Err(error) => {
                    // The entity is still given out, with the pairs before the error.
                    self.error = Some(error);
                    break;
                }
            }
        }
        Some(Entity {
            stored: before(start, self.tokens.rest()),
        })
    }
}

impl<'data> Iterator for Entities<'data> {
    type Item = Entity<'data>;

    fn next(&mut self) -> Option<Entity<'data>> {
        self.next_with(|_| {})
    }
}

impl Pair<'_> {
    /// Whether its key is `key`, in any letter case.
    #[inline]
    pub(crate) fn is(&self, key: &str) -> bool {
        self.key.eq_ignore_ascii_case(key.as_bytes())
    }

    /// Whether its key starts with `prefix`, in any letter case.
    pub(crate) fn starts_with(&self, prefix: &str) -> bool {
        match self.key.get(..prefix.len()) {
            Some(start) => start.eq_ignore_ascii_case(prefix.as_bytes()),
            None => false,
        }
    }
}

impl<'data> Entity<'data> {
    /// The keys and values in file order.
    pub fn pairs(&self) -> impl Iterator<Item = Pair<'data>> + use<'data> {
        let mut tokens = Tokens::new(self.stored);
        let _opening_brace = tokens.next();
        std::iter::from_fn(move || next_pair(&mut tokens).ok()?).fuse()
    }

    /// The first value of `key`, in any letter case.
    pub fn get(&self, key: &str) -> Option<&'data [u8]> {
        let pair = self.pairs().find(|pair| pair.is(key))?;
        Some(pair.value)
    }

    /// A value of three numbers, such as `origin`.
    pub fn vector(&self, key: &str) -> Option<[f32; 3]> {
        let text = str::from_utf8(self.get(key)?).ok()?;
        let mut words = text.split_ascii_whitespace();
        let x = words.next()?.parse().ok()?;
        let y = words.next()?.parse().ok()?;
        let z = words.next()?.parse().ok()?;
        Some([x, y, z])
    }
}

/// The `N` of a value `*N`, read as C's `atoi` does: up to the first byte that is no digit.
pub(crate) fn model_number(value: &[u8]) -> Option<usize> {
    let mut number = 0_usize;
    for byte in value.strip_prefix(b"*")? {
        if !byte.is_ascii_digit() {
            break;
        }
        let digit = usize::from(byte - b'0');
        number = number.saturating_mul(10).saturating_add(digit);
    }
    Some(number)
}
