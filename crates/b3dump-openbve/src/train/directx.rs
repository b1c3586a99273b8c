//! The texture names of a DirectX `.x` object: text or binary, plain or compressed.

use b3dump_core::rules::{BROKEN_STREAM, INVALID_VALUE, LIMIT_EXCEEDED, TRUNCATED};
use b3dump_core::{
    Dependency, DependencyKind, Encoding, Lookup, Options, PathLookup, Report, Span,
};

use super::mszip::{self, Stop};
use crate::references::{self, Collector};

const DESCRIPTION: &str = "DirectX object";
const MAGIC: &str = "xof ";
/// The header is the magic, a version, the form and the bits of a float, four bytes each.
pub(super) const HEADER_SIZE: usize = 16;
pub(super) const FORM: Span = Span::new(8, 4);
const FLOAT_BITS: Span = Span::new(12, 4);
/// The template whose one string is a texture's path.
const TEXTURE_TEMPLATE: &str = "TextureFilename";

const TOKEN_NAME: u16 = 1;
const TOKEN_STRING: u16 = 2;
const TOKEN_INTEGER: u16 = 3;
const TOKEN_GUID: u16 = 5;
const TOKEN_INTEGER_LIST: u16 = 6;
const TOKEN_FLOAT_LIST: u16 = 7;
const TOKEN_CBRACE: u16 = 11;
const GUID_SIZE: usize = 16;

pub(super) fn read(bytes: &[u8], options: &Options<'_>) -> Report {
    match FORM.slice(bytes) {
        b"bin " => binary(bytes, options),
        b"tzip" => compressed(bytes, options, text),
        b"bzip" => compressed(bytes, options, binary),
        _ => text(bytes, options),
    }
}

fn texture(path: &str) -> PathLookup {
    references::image(references::without_root(path))
}

fn compressed(
    bytes: &[u8],
    options: &Options<'_>,
    read: fn(&[u8], &Options<'_>) -> Report,
) -> Report {
    let (header, body) = bytes.split_at(HEADER_SIZE.min(bytes.len()));
    let mut unpacked = header.to_vec();
    let outcome = mszip::unpack(body, &mut unpacked, &options.limits);
    let mut report = read(&unpacked, options);

    // No stored bytes spell a name, so each is placed at the packed data as a whole.
    let packed = Span::between(header.len(), bytes.len());
    for dependency in &mut report.dependencies {
        dependency.span = packed;
        dependency.position = None;
        dependency.repeats.clear();
    }
    report.findings = options.findings();
    match outcome {
        Ok(()) => {}
        Err(Stop::Broken) => {
            let message = "a block can't be unpacked, so later texture names were not read";
            report.findings.report(&BROKEN_STREAM, packed, message);
        }
        Err(Stop::TooLarge(limit)) => {
            let message = format_args!("the unpacked object is {limit}");
            report.findings.report(&LIMIT_EXCEEDED, packed, message);
        }
    }
    report
}

fn text(bytes: &[u8], options: &Options<'_>) -> Report {
    Collector::run(DESCRIPTION, bytes, options, |text, collector| {
        let text = text.trim();
        if text.starts_with(MAGIC) {
            if !bytes.starts_with(MAGIC.as_bytes()) {
                let message = "a byte order mark or a blank comes before `xof`, so openBVE doesn't load the object";
                collector.report(
                    &INVALID_VALUE,
                    text.get(..MAGIC.len()).unwrap_or(text),
                    message,
                );
            }
            text_textures(text, collector);
        } else if is_redirection(text) {
            collector.add(text, DependencyKind::Model, references::object(text));
        } else if !text.is_empty() {
            let message = "a DirectX object starts with `xof`, and this file doesn't";
            collector.report(&INVALID_VALUE, text.get(..0).unwrap_or(text), message);
        }
    })
}

/// Whether `text` is only the path of another object, which openBVE loads in its place.
fn is_redirection(text: &str) -> bool {
    text.ends_with(".x") && !text.contains(['\r', '\n'])
}

fn text_textures(text: &str, collector: &mut Collector<'_>) {
    let mut is_in_texture = false;
    let mut rest = text;
    while let Some(start) = rest.bytes().position(|byte| b"\"#/}Tt".contains(&byte)) {
        rest = rest.get(start..).unwrap_or_default();
        if let Some(quoted) = rest.strip_prefix('"') {
            let (string, after) = quoted.split_once('"').unwrap_or_default();
            if is_in_texture {
                collector.add(string, DependencyKind::Image, texture(string));
            }
            is_in_texture = false;
            rest = after;
        } else if rest.starts_with('#') || rest.starts_with("//") {
            (_, rest) = rest.split_once(['\r', '\n']).unwrap_or_default();
        } else {
            let word = rest.get(..TEXTURE_TEMPLATE.len()).unwrap_or_default();
            if word.eq_ignore_ascii_case(TEXTURE_TEMPLATE) {
                is_in_texture = true;
            } else if rest.starts_with('}') {
                is_in_texture = false;
            }
            rest = rest.get(1..).unwrap_or_default();
        }
    }
}

fn binary(bytes: &[u8], options: &Options<'_>) -> Report {
    let mut report = Report::new(DESCRIPTION, options.findings());
    let mut is_in_texture = false;
    let mut offset = HEADER_SIZE;
    while let Some(&[low, high]) = bytes.get(offset..offset + size_of::<u16>()) {
        let token = u16::from_le_bytes([low, high]);
        let Some(span) = payload(bytes, token, offset + size_of::<u16>()) else {
            let message = "the file ends within a token";
            let rest = Span::between(offset, bytes.len());
            report.findings.report(&TRUNCATED, rest, message);
            break;
        };
        let content = span.slice(bytes);
        match token {
            TOKEN_NAME if content.eq_ignore_ascii_case(TEXTURE_TEMPLATE.as_bytes()) => {
                is_in_texture = true;
            }
            TOKEN_STRING if is_in_texture && !content.is_empty() => {
                let path = Encoding::decode_name(content, options.encoding);
                let lookup = Lookup::Path(texture(&path));
                let dependency = Dependency::new(path, DependencyKind::Image, span, lookup);
                references::add(&mut report.dependencies, dependency);
            }
            TOKEN_CBRACE => is_in_texture = false,
            _ => {}
        }
        offset = span.end();
    }
    let mut report = report.sorted();
    report.counts = vec![("references", report.dependencies.len())];
    report
}

/// The data of a `token` that goes on at `offset`, unless the file ends first.
fn payload(bytes: &[u8], token: u16, offset: usize) -> Option<Span> {
    let counted = |item_size: usize| {
        let count = u32::from_le_bytes(*bytes.get(offset..)?.first_chunk()?);
        let length = (count as usize).checked_mul(item_size)?;
        Some(Span::new(offset + size_of::<u32>(), length))
    };
    let span = match token {
        TOKEN_NAME | TOKEN_STRING => counted(1)?,
        TOKEN_INTEGER => Span::new(offset, size_of::<u32>()),
        TOKEN_GUID => Span::new(offset, GUID_SIZE),
        TOKEN_INTEGER_LIST => counted(size_of::<u32>())?,
        TOKEN_FLOAT_LIST if FLOAT_BITS.slice(bytes) == b"0064" => counted(size_of::<f64>())?,
        TOKEN_FLOAT_LIST => counted(size_of::<f32>())?,
        _ => Span::new(offset, 0),
    };
    (span.end() <= bytes.len()).then_some(span)
}
