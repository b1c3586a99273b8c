//! The paths in a train's XML files: the train, its cars, its panel and its sounds.

use b3dump_core::memory;
use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::Event;

use super::config;
use super::target::Target;
use crate::references::Collector;

b3dump_core::rules! {
    pub(super) RULES;

    MALFORMED_XML = "malformed-xml", Error {
        what: "An XML file of an openBVE train is not well-formed.",
        why: "openBVE uses nothing of it. It falls back on the .cfg file, or refuses the train if this is its panel.",
        fix: "Close every element, and write `&` as `&amp;`.",
    }
}

/// An element that was read to its end.
struct Element<'text> {
    /// In lower case.
    name: String,
    has_children: bool,
    /// Its text, without escapes and comments.
    value: String,
    /// Where its content starts.
    start: usize,
    /// Its content as written.
    content: &'text str,
}

/// Where a text stops being XML, and why.
struct Fault {
    offset: usize,
    reason: String,
}

/// Hands each element to `visit` at its end, with those around it, the outermost first.
fn walk<'text>(
    text: &'text str,
    mut visit: impl FnMut(&Element<'text>, &[Element<'text>]),
) -> Result<(), Fault> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut open: Vec<Element<'text>> = Vec::new();
    let mut has_root = false;
    loop {
        let offset = reader.buffer_position() as usize;
        let fault = |reason: String| Fault { offset, reason };
        let event = reader.read_event();
        let event = event.map_err(|error| fault(error.to_string()))?;
        let end = reader.buffer_position() as usize;
        let written = text.get(offset..end).unwrap_or_default();
        match event {
            Event::Start(_) => {
                if let Some(parent) = open.last_mut() {
                    parent.has_children = true;
                }
                has_root = true;
                memory::reserve(&mut open, 1, "the open elements of XML");
                open.push(Element {
                    name: tag_name(written),
                    has_children: false,
                    value: String::new(),
                    start: end,
                    content: "",
                });
            }
            Event::End(_) => {
                if let Some(mut element) = open.pop() {
                    element.content = text.get(element.start..offset).unwrap_or_default();
                    visit(&element, &open);
                }
            }
            Event::Text(_) | Event::GeneralRef(_) => {
                let plain = unescape(written).map_err(|error| fault(error.to_string()))?;
                if let Some(element) = open.last_mut() {
                    element.value.push_str(&plain);
                }
            }
            Event::CData(_) => {
                if let Some(element) = open.last_mut() {
                    let inner = written.trim_start_matches("<![CDATA[");
                    element.value.push_str(inner.trim_end_matches("]]>"));
                }
            }
            Event::Eof => {
                return match open.last() {
                    Some(element) => Err(fault(format!("<{}> is never closed", element.name))),
                    None if has_root => Ok(()),
                    None => Err(fault("it has no element".to_owned())),
                };
            }
            _ => {}
        }
    }
}

/// The name in a start tag, in lower case.
fn tag_name(tag: &str) -> String {
    let mut words = tag.split(['<', '>', '/', ' ', '\t', '\r', '\n']);
    let name = words.find(|word| !word.is_empty());
    name.unwrap_or_default().to_ascii_lowercase()
}

/// The names of the root's children in lower case, unless `text` is malformed.
pub(super) fn top_elements(text: &str) -> Option<Vec<String>> {
    let mut names = Vec::new();
    let outcome = walk(text, |element, around| {
        if around.len() == 1 {
            names.push(element.name.clone());
        }
    });
    outcome.ok().map(|()| names)
}

/// Whether a child of the root holds a panel.
pub(super) fn is_panel(name: &str) -> bool {
    matches!(name, "panel" | "panelanimated")
}

/// Adds the paths in `text`. `to_train` leads from its folder to the train's.
pub(super) fn collect(text: &str, to_train: &str, collector: &mut Collector<'_>) {
    let outcome = walk(text, |element, around| {
        let (Some(top), Some(parent)) = (around.get(1), around.last()) else {
            return;
        };
        if element.has_children {
            return;
        }
        // These count from the train's folder, wherever their file is.
        let is_from_train = is_panel(&top.name) || parent.name == "coupler";
        let base = if is_from_train { to_train } else { "" };
        let mut add = |path: &str, place: &str, target: Target| {
            let lookup = target.lookup(&format!("{base}{path}"));
            collector.add_spelled(path, place, target.kind(), lookup);
        };

        let value = element.value.trim();
        if top.name == "panel" && is_image_list(&element.name) {
            for path in config::list(element.content) {
                add(path, path, Target::Image);
            }
        } else if let Some(target) = target(&top.name, &parent.name, &element.name, value) {
            add(value, element.content.trim(), target);
        }
    });
    if let Err(Fault { offset, reason }) = outcome {
        let place = text.get(offset..offset).or(text.get(..0));
        let message = format_args!("openBVE can't read this XML: {reason}");
        collector.report(&MALFORMED_XML, place.unwrap_or(text), message);
    }
}

fn is_image_list(name: &str) -> bool {
    matches!(
        name,
        "daytimedrops" | "nighttimedrops" | "daytimeflakes" | "nighttimeflakes"
    )
}

/// What the element `name` names, if it holds a path. `top` is the root's child that it is in.
fn target(top: &str, parent: &str, name: &str, value: &str) -> Option<Target> {
    match (top, name) {
        ("carsounds", "filename") => Some(Target::Sound),
        ("panelanimated", "filename") => Some(Target::Object),
        ("panel", "daytimeimage" | "nighttimeimage") => Some(Target::Image),
        ("panel" | "panelanimated", "cursor") => Some(Target::Image),
        ("carsounds" | "panel" | "panelanimated", _) => None,
        (_, "object") => Some(Target::Object),
        (_, "interiorview") => Some(Target::Part),
        (_, "texture") => Some(Target::Image),
        (_, "powerfreq" | "powervol" | "brakefreq" | "brakevol") => Some(Target::Data),
        (_, "plugin") => Some(Target::Code),
        (_, "file") if parent == "plugin" => Some(Target::Code),
        // Any block, such as a car, may be in a file of its own.
        _ if value.to_ascii_lowercase().ends_with(".xml") => Some(Target::Part),
        _ => None,
    }
}
