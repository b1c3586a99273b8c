//! The entity lump: lists of keys and values between braces.

use crate::tokens::{Token, Tokens};

/// The entities of a map, up to the first syntax error.
#[derive(Clone, Debug)]
pub struct Entities<'data> {
    tokens: Tokens<'data>,
    /// Where the syntax error is and what it is, once it was met.
    pub(crate) error: Option<(&'data [u8], &'static str)>,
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
    text.get(..text.len().saturating_sub(rest.len()))
        .unwrap_or(text)
}

/// `Ok(None)` is the closing brace.
#[inline]
fn next_pair<'data>(
    tokens: &mut Tokens<'data>,
) -> Result<Option<Pair<'data>>, (&'data [u8], &'static str)> {
    let start = tokens.rest();
    let key = tokens
        .next()
        .ok_or((tokens.rest(), "the text ends inside an entity"))?;
    if key.starts_with(b'}') {
        return Ok(None);
    }
    let from_key = start
        .get(before(start, tokens.rest()).len() - key.stored.len()..)
        .unwrap_or(start);
    let value = tokens.next().filter(|value| !value.starts_with(b'}'));
    let Token { text: value, .. } = value.ok_or((key.stored, "a key has no value"))?;
    Ok(Some(Pair {
        key: key.text,
        value,
        stored: before(from_key, tokens.rest()),
    }))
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
        let start = self.tokens.rest();
        let opening = self.tokens.next().filter(|_| self.error.is_none())?;
        if !opening.starts_with(b'{') {
            self.error = Some((opening.stored, "an entity must start with `{`"));
            return None;
        }
        loop {
            match next_pair(&mut self.tokens) {
                Ok(Some(pair)) => take(pair),
                Ok(None) => break,
                Err(error) => {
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
    #[inline]
    pub(crate) fn is(&self, key: &str) -> bool {
        self.key.eq_ignore_ascii_case(key.as_bytes())
    }
}

impl<'data> Entity<'data> {
    /// The keys and values in file order.
    pub fn pairs(&self) -> impl Iterator<Item = Pair<'data>> + use<'data> {
        let mut tokens = Tokens::new(self.stored);
        tokens.next();
        std::iter::from_fn(move || next_pair(&mut tokens).ok()?).fuse()
    }

    /// The first value of `key`, in any letter case.
    pub fn get(&self, key: &str) -> Option<&'data [u8]> {
        self.pairs()
            .find(|pair| pair.is(key))
            .map(|pair| pair.value)
    }

    /// A value of three numbers, such as `origin`.
    pub fn vector(&self, key: &str) -> Option<[f32; 3]> {
        let mut numbers = str::from_utf8(self.get(key)?)
            .ok()?
            .split_ascii_whitespace()
            .map(str::parse);
        Some([
            numbers.next()?.ok()?,
            numbers.next()?.ok()?,
            numbers.next()?.ok()?,
        ])
    }
}

/// The `N` of a value `*N`, read as C's `atoi` does.
pub(crate) fn model_number(value: &[u8]) -> Option<usize> {
    let digits = value
        .strip_prefix(b"*")?
        .iter()
        .take_while(|byte| byte.is_ascii_digit());
    Some(digits.fold(0_usize, |number, digit| {
        number
            .saturating_mul(10)
            .saturating_add(usize::from(digit - b'0'))
    }))
}
