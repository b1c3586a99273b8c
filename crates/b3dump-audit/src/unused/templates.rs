//! The pieces that code builds names from: `"wool_" .. color`, `"step%d.ogg"`, `frame_####.png`.
//!
//! No language is parsed. Whatever lies between two like quotes on a line is taken for a string,
//! which finds every real one, and some more that can only keep a file.

/// What stands for the unknown part of a name in a [`Template`].
pub(super) const HOLE: char = '*';

const QUOTES: [char; 3] = ['"', '\'', '`'];
/// No path in a string is longer, and data that is should not be looked through.
const LONGEST_STRING: usize = 1024;
/// How languages join strings. PHP's dot needs its space, or it would be any method's.
const JOINS: [&str; 8] = ["..", "+", "&", "<<", "||", "~", ". ", " ."];
/// What lies between names in one string, as in Luanti's `a.png^[mask:b.png`.
const DIVIDERS: [char; 11] = ['>', ' ', '\t', '^', ':', ',', ';', '=', '|', '(', ')'];

/// The last two parts of a path that code may build.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Template {
    /// The last folder that is spelled out, or nothing.
    pub(super) folder: String,
    /// The file's name, with at least one [`HOLE`].
    pub(super) name: String,
}

impl Template {
    /// `path` has its holes marked.
    fn new(path: &str) -> Option<Self> {
        let mut parts = path.rsplit(['/', '\\']);
        let name = parts.next().filter(|name| name.contains(HOLE))?;
        let folder = parts.find(|part| !part.is_empty() && !part.contains(HOLE));
        Some(Self {
            folder: folder.unwrap_or_default().to_owned(),
            name: name.to_owned(),
        })
    }
}

/// A string in quotes, with the text on either side.
pub(super) struct Quoted<'text> {
    before: &'text str,
    pub(super) inside: &'text str,
    after: &'text str,
}

/// Hands `take` all that may be a string.
pub(super) fn for_each_quoted<'text>(text: &'text str, mut take: impl FnMut(Quoted<'text>)) {
    for quote in QUOTES {
        let mut previous = None;
        for (end, _) in text.match_indices(quote) {
            let Some(start) = previous.replace(end) else {
                continue;
            };
            let inside = text.get(start + 1..end).unwrap_or_default();
            if inside.is_empty() || inside.len() > LONGEST_STRING || inside.contains('\n') {
                continue;
            }
            take(Quoted {
                before: text.get(..start).unwrap_or_default(),
                inside,
                after: text.get(end + 1..).unwrap_or_default(),
            });
        }
    }
}

impl Quoted<'_> {
    /// The templates that the string may be, as a whole or in part.
    pub(super) fn templates(&self) -> Vec<Template> {
        let mut path = with_holes(self.inside);
        if self.is_open_at_start() {
            path.insert(0, HOLE);
        }
        if self.is_open_at_end() {
            path.push(HOLE);
        }
        if !path.contains(HOLE) {
            // A path of folders may be one whose files are all loaded.
            let is_folder =
                path.contains('/') && !path.rsplit('/').take(1).any(|last| last.contains('.'));
            if !is_folder {
                return Vec::new();
            }
            path.extend(['/', HOLE]);
        }
        let pieces = path.split(DIVIDERS).chain([path.as_str()]);
        pieces.filter_map(Template::new).collect()
    }

    fn is_open_at_start(&self) -> bool {
        // Python's strings may have a letter before the quote.
        let before = self.before.trim_end_matches(['f', 'r', 'u']);
        let is_extension = self.inside.strip_prefix('.').is_some_and(|rest| {
            !rest.is_empty() && rest.bytes().all(|byte| byte.is_ascii_alphanumeric())
        });
        is_extension
            || self.inside.starts_with(['_', '-'])
            || before.trim_end().ends_with("+=")
            || JOINS.iter().any(|join| before.trim_end().ends_with(join))
    }

    fn is_open_at_end(&self) -> bool {
        let after = self.after.trim_start();
        self.inside.ends_with(['_', '-', '/', '\\'])
            || self.after.starts_with('$')
            || after.starts_with(".$")
            || JOINS.iter().any(|join| after.starts_with(join))
    }
}

/// The templates that need no quotes, because they end in an extension that `is_wanted`.
pub(super) fn unquoted(text: &str, is_wanted: impl Fn(&str) -> bool) -> Vec<Template> {
    const LONGEST_NAME: usize = 255;
    let mut templates = Vec::new();
    for (dot, _) in text.match_indices('.') {
        let (before, after) = text.split_at(dot);
        let letters = after.bytes().skip(1).take_while(u8::is_ascii_alphanumeric);
        let end = dot + 1 + letters.count();
        if !text.get(dot + 1..end).is_some_and(&is_wanted) {
            continue;
        }
        let is_in_word = |(_, c): &(usize, char)| !c.is_whitespace() && !QUOTES.contains(c);
        let word = before
            .char_indices()
            .rev()
            .take(LONGEST_NAME)
            .take_while(is_in_word);
        if let Some((start, _)) = word.last() {
            let path = with_holes(text.get(start..end).unwrap_or_default());
            templates.extend(path.rsplit(DIVIDERS).next().and_then(Template::new));
        }
    }
    templates
}

/// `text` with one [`HOLE`] for each run of placeholders.
fn with_holes(text: &str) -> String {
    let mut marked = String::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let placeholder = placeholder_length(rest.as_bytes());
        match placeholder {
            Some(_) if marked.ends_with(HOLE) => {}
            Some(_) => marked.push(HOLE),
            None => marked.push(first),
        }
        let length = placeholder.unwrap_or(first.len_utf8());
        rest = rest.get(length..).unwrap_or_default();
    }
    marked
}

/// The length of the placeholder that `text` starts with.
fn placeholder_length(text: &[u8]) -> Option<usize> {
    const LONGEST: usize = 80;
    let up_to = |end: u8| Some(1 + text.iter().take(LONGEST).position(|byte| *byte == end)?);
    let run =
        |is_part: fn(&u8) -> bool| text.iter().skip(1).take_while(|byte| is_part(byte)).count();
    match text {
        [b'{', b'{', ..] => Some(up_to(b'}')? + 1),
        [b'{', ..] | [b'$' | b'#', b'{', ..] => up_to(b'}'),
        [b'$' | b'\\', b'(', ..] => up_to(b')'),
        [b'%', b'(', ..] => Some(up_to(b')')? + 1),
        [b'[', b'0'..=b'9' | b'a'..=b'z', b'-', ..] => up_to(b']'),
        // The tiles of a texture. Any other word in such brackets is more likely a tag.
        [b'<', b'u' | b'v', b'>' | b'd' | b'v', ..] | [b'<', b'f', b'>' | b'r', ..] => up_to(b'>'),
        [b'$', ..] => Some(1 + run(|byte| byte.is_ascii_alphanumeric())),
        [b'%', ..] => {
            let flags = run(|byte| byte.is_ascii_digit() || b"-.$l".contains(byte));
            let has_type = text
                .get(1 + flags)
                .is_some_and(|kind| b"sdiuxcvf@".contains(kind));
            has_type.then_some(flags + 2)
        }
        [b'*' | b'?' | b'#', ..] => Some(1),
        _ => None,
    }
}
