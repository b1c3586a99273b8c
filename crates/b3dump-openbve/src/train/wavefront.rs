//! The material libraries of a Wavefront `.obj`, and the textures of a `.mtl`.

use b3dump_core::{DependencyKind, Options, Report};

use crate::references::{self, Collector};

pub(super) const FORMAT: &str = "wavefront";

pub(super) fn read(bytes: &[u8], options: &Options<'_>) -> Report {
    let description = match options.extension().as_str() {
        "mtl" => "Wavefront material library",
        _ => "Wavefront object",
    };
    Collector::run(description, bytes, options, |text, collector| {
        for line in text.split(['\r', '\n']) {
            let line = line.trim_start();
            if line.starts_with(['m', 'M']) {
                statement(line, collector);
            }
        }
    })
}

fn statement(line: &str, collector: &mut Collector<'_>) {
    let line = line.split('#').next().unwrap_or(line);
    let Some((command, arguments)) = line.split_once([' ', '\t']) else {
        return;
    };
    match command.to_ascii_lowercase().as_str() {
        "mtllib" => library(arguments, collector),
        // openBVE uses no other maps.
        "map_kd" | "map_ka" => texture(arguments.trim(), collector),
        _ => {}
    }
}

fn library(arguments: &str, collector: &mut Collector<'_>) {
    // openBVE takes the first word only, even of a name with spaces.
    if let Some(path) = arguments.split_whitespace().next() {
        let mut lookup = references::plain(path);
        lookup.read_as = &[("", FORMAT)];
        collector.add(path, DependencyKind::Other, lookup);
    }
}

/// openBVE tries the last word, which passes over options, and all words as one name.
fn texture(arguments: &str, collector: &mut Collector<'_>) {
    let last_word = arguments.split_whitespace().last().unwrap_or(arguments);
    let has_options = arguments.starts_with('-');
    let path = if has_options { last_word } else { arguments };
    let mut lookup = references::image(references::without_root(path));
    if path != last_word {
        lookup.alternatives.push(references::image(last_word).path);
    }
    collector.add(path, DependencyKind::Image, lookup);
}
