//! The file as UTF-8, with the way back to its stored bytes.

mod scheme;
mod transcode;

use std::borrow::Cow;
use std::sync::OnceLock;

use b3dump_core::rules::LIMIT_EXCEEDED;
use b3dump_core::{Encoding, Findings, LimitExceeded, Options, Span};

use self::scheme::{Scheme, UTF_8, strip_mark};
use self::transcode::{Anchor, transcode};
use crate::token::Token;

/// Characters are counted ahead in blocks of this many bytes, so that many findings on one very
/// long line don't each count it from its start.
const BLOCK: usize = 256;

/// A decoded file.
#[derive(Clone, Debug)]
pub(crate) struct Text<'data> {
    pub(crate) stored: &'data [u8],
    pub(crate) decoded: Cow<'data, str>,
    /// Whether nothing named the encoding, and the bytes are not UTF-8.
    pub(crate) is_guess: bool,
    /// The length of the byte order mark, or 0.
    mark_length: usize,
    scheme: Scheme,
    anchors: Vec<Anchor>,
    characters_before_block: OnceLock<Vec<u32>>,
}

/// The start of a file in a form whose ASCII can be searched, without guessing a code page.
pub(crate) fn searchable(stored: &[u8], chosen: Option<Encoding>) -> Cow<'_, [u8]> {
    let marked = strip_mark(stored);
    let evident = marked.scheme.or(Scheme::unmarked_utf16(stored));
    match evident.or(chosen.map(Scheme::of)) {
        Some(scheme) if scheme.ascii_width() > 1 => {
            let decoded = Text::decode(stored, chosen).decoded;
            Cow::Owned(decoded.into_owned().into_bytes())
        }
        _ => Cow::Borrowed(marked.body),
    }
}

/// Reports `stored` if it is over the limit on a text, and then returns that limit.
pub(crate) fn report_size(
    stored: &[u8],
    options: &Options<'_>,
    findings: &mut Findings,
) -> Option<LimitExceeded> {
    let limit = options.limits.check_text(stored.len()).err()?;
    let message = format_args!("the text is not read: it is {limit}");
    findings.report(&LIMIT_EXCEEDED, Span::new(0, stored.len()), message);
    Some(limit)
}

impl<'data> Text<'data> {
    /// All of `stored`, or none of it if it is over the limit on a text.
    pub(crate) fn within_limit(stored: &'data [u8], options: &Options<'_>) -> Self {
        match options.limits.check_text(stored.len()) {
            Ok(()) => Self::decode(stored, options.encoding),
            Err(_) => Self::decode(&[], options.encoding),
        }
    }

    /// A byte order mark decides. Without one `chosen` does, then the zeros of UTF-16, then whether
    /// the bytes are valid UTF-8. The last resort is to guess a code page.
    pub(crate) fn decode(stored: &'data [u8], chosen: Option<Encoding>) -> Self {
        let marked = strip_mark(stored);
        let declared = marked.scheme.or(chosen.map(Scheme::of));
        let known = declared.or(Scheme::unmarked_utf16(stored));
        let mut text = Self {
            stored,
            decoded: Cow::Borrowed(""),
            is_guess: false,
            mark_length: stored.len() - marked.body.len(),
            scheme: known.unwrap_or(UTF_8),
            anchors: Vec::new(),
            characters_before_block: OnceLock::new(),
        };
        if text.scheme == UTF_8
            && let Ok(valid) = str::from_utf8(marked.body)
        {
            text.decoded = Cow::Borrowed(valid);
            return text;
        }

        if known.is_none() {
            text.scheme = Scheme::guess(marked.body);
        }
        let transcoded = transcode(marked.body, text.scheme);
        text.decoded = Cow::Owned(transcoded.text);
        text.anchors = transcoded.anchors;
        text.is_guess = declared.is_none();
        text
    }

    pub(crate) fn encoding_name(&self) -> &'static str {
        self.scheme.name()
    }

    pub(crate) fn has_byte_order_mark(&self) -> bool {
        self.mark_length > 0
    }

    /// Whether it is in an encoding from before Unicode.
    pub(crate) fn is_in_code_page(&self) -> bool {
        self.scheme != UTF_8 && !self.is_wide()
    }

    /// Whether even ASCII takes several bytes a character.
    pub(crate) fn is_wide(&self) -> bool {
        self.scheme.ascii_width() > 1
    }

    /// `text` as the file would store it, if its encoding has all the characters.
    pub(crate) fn encode(&self, text: &str) -> Option<Vec<u8>> {
        self.scheme.encode(text)
    }

    /// What the stored bytes at `span` say.
    pub(crate) fn decode_part(&self, span: Span) -> String {
        transcode(span.slice(self.stored), self.scheme).text
    }

    /// Where `token` lies in the file as stored.
    pub(crate) fn span(&self, token: Token) -> Span {
        let start = self.stored_offset(token.start);
        let end = self.stored_offset(token.end);
        Span::between(start, end)
    }

    fn stored_offset(&self, decoded: u32) -> usize {
        let passed = self
            .anchors
            .partition_point(|anchor| anchor.decoded <= decoded);
        let (before, after) = self.anchors.split_at(passed);
        let anchor = before.last().copied().unwrap_or_default();
        let distance = (decoded - anchor.decoded) as usize * self.scheme.ascii_width();
        let mut offset = anchor.stored as usize + distance;
        // Invalid bytes can decode to more than was stored, so counting on may overshoot.
        if let Some(next) = after.first() {
            offset = offset.min(next.stored as usize);
        }
        (self.mark_length + offset).min(self.stored.len())
    }

    /// How many characters `token` has.
    pub(crate) fn characters(&self, token: Token) -> usize {
        let start = token.start as usize;
        let end = token.end as usize;
        if end.saturating_sub(start) <= BLOCK {
            return self.count_between(start, end);
        }
        let before_start = self.characters_before(start);
        self.characters_before(end).saturating_sub(before_start)
    }

    fn characters_before(&self, offset: usize) -> usize {
        let totals = self
            .characters_before_block
            .get_or_init(|| running_totals(&self.decoded));
        let block = offset / BLOCK;
        let before_block = totals.get(block).copied().unwrap_or(0) as usize;
        before_block + self.count_between(block * BLOCK, offset)
    }

    fn count_between(&self, start: usize, end: usize) -> usize {
        count_characters(Span::between(start, end).slice(self.decoded.as_bytes()))
    }
}

/// How many characters start before each block of `text`, and before its end.
fn running_totals(text: &str) -> Vec<u32> {
    let mut totals = vec![0];
    let mut total = 0;
    for block in text.as_bytes().chunks(BLOCK) {
        total += count_characters(block) as u32;
        totals.push(total);
    }
    totals
}

/// How many characters start in `utf8`, which may be cut within one at either end.
fn count_characters(utf8: &[u8]) -> usize {
    const TOP_BITS: u8 = 0b1100_0000;
    const CONTINUATION: u8 = 0b1000_0000;
    utf8.iter()
        .filter(|byte| *byte & TOP_BITS != CONTINUATION)
        .count()
}
