//! Telling an object from the route files and spreadsheets that share its extension.

use b3dump_core::{Detection, Options, Unsupported};

use crate::commands::{self, Action, Dialect};
use crate::text;

/// An object has a command long before this.
const SEARCHED: usize = 1 << 20;
const ROUTE_WORDS: [&str; 7] = [
    "with ",
    "route.",
    "track.",
    "options.",
    "structure.",
    "train.",
    "$include",
];

fn starts_with(text: &[u8], prefix: &str) -> bool {
    text.get(..prefix.len())
        .is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
}

/// What the lines of a text look like.
#[derive(Default)]
struct Evidence {
    /// The dialect of the first line that only an object would have.
    certain: Option<Dialect>,
    /// Lines that start with a command which is also an ordinary word, such as `Color`.
    likely: usize,
    others: usize,
    has_route_word: bool,
    has_header_in_comment: bool,
    is_binary: bool,
}

fn gather(text: &[u8]) -> Evidence {
    let mut evidence = Evidence::default();
    for line in text
        .split(|byte| matches!(byte, b'\n' | b'\r'))
        .map(<[u8]>::trim_ascii)
    {
        if line
            .iter()
            .take_while(|byte| **byte != b';')
            .any(|byte| *byte == 0)
        {
            evidence.is_binary = true;
            break;
        }
        let unquoted = line.strip_prefix(b"\"").unwrap_or(line);
        let mut words = unquoted.split(|byte| b",; \t\"".contains(byte));
        let name = words.next().unwrap_or_default();
        let has_number = matches!(
            words.find(|word| !word.is_empty()),
            Some([b'0'..=b'9' | b'-' | b'+' | b'.', ..])
        );
        match commands::find(name, Dialect::B3d) {
            Some((_, true)) => evidence.certain = Some(Dialect::Csv),
            Some((command, _)) if command.action == Action::Section => {
                evidence.certain = Some(Dialect::B3d)
            }
            Some((command, _))
                if has_number || !command.takes_numbers() && line.len() > name.len() =>
            {
                evidence.likely += 1
            }
            _ if line
                .iter()
                .take_while(|byte| **byte != b';')
                .all(|byte| b", \t\x1A".contains(byte)) =>
            {
                evidence.has_header_in_comment |= line
                    .windows(11)
                    .any(|word| starts_with(word, "meshbuilder"));
            }
            _ => {
                evidence.others += 1;
                evidence.has_route_word |= ROUTE_WORDS.iter().any(|word| starts_with(line, word));
            }
        }
        if evidence.certain.is_some() {
            break;
        }
    }
    evidence
}

fn evidence(bytes: &[u8], options: &Options<'_>) -> Evidence {
    // A look at the first lines nearly always settles it, and spares decoding the rest twice.
    let start = |length: usize| {
        gather(&text::searchable(
            bytes.get(..length).unwrap_or(bytes),
            options.encoding,
        ))
    };
    Some(start(512))
        .filter(|evidence| evidence.certain.is_some())
        .unwrap_or_else(|| start(SEARCHED))
}

/// The extension picks the dialect. Without one, the commands do.
pub(crate) fn dialect(bytes: &[u8], options: &Options<'_>) -> Dialect {
    Dialect::of_extension(&options.extension())
        .or_else(|| evidence(bytes, options).certain)
        .unwrap_or(Dialect::B3d)
}

pub(crate) fn encrypted(bytes: &[u8]) -> Option<Unsupported> {
    bytes
        .starts_with(b"NTLUSDRM")
        .then(|| Unsupported::new("an encrypted add-on, which openBVE refuses too"))
}

pub(crate) fn detect(bytes: &[u8], options: &Options<'_>) -> Detection {
    if let Some(encrypted) = encrypted(bytes) {
        return Detection::Other(encrypted);
    }
    let (evidence, extension) = (
        evidence(bytes, options),
        Dialect::of_extension(&options.extension()),
    );
    let other =
        |what: &str| Detection::Other(Unsupported::new(format!("{what}, not an openBVE object")));
    match (extension, evidence) {
        (
            _,
            Evidence {
                certain: Some(_), ..
            },
        ) => Detection::Yes,
        (
            _,
            Evidence {
                is_binary: true, ..
            },
        ) => Detection::No,
        (
            Some(_),
            Evidence {
                has_route_word: true,
                ..
            },
        ) => other("an openBVE route file"),
        (Some(Dialect::B3d), Evidence { likely: 1.., .. }) => Detection::Yes,
        (_, Evidence { likely, others, .. }) if likely > others => Detection::Yes,
        (None, _) => Detection::No,
        (
            _,
            Evidence {
                others: 0,
                has_header_in_comment: true,
                ..
            },
        ) => Detection::Yes,
        (_, Evidence { others: 0, .. }) => Detection::Blank,
        _ if starts_with(
            &text::searchable(bytes.get(..32).unwrap_or(bytes), None),
            "bvets ",
        ) =>
        {
            other("a table of BVE 5")
        }
        (Some(Dialect::Csv), _) => other("a spreadsheet or some other text"),
        (Some(Dialect::B3d), _) => Detection::No,
    }
}
