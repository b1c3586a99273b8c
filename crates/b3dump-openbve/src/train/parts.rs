//! The `.cfg` and `.xml` files of a train, which openBVE tells apart by name.

use b3dump_core::{Neighbours, Options, Report};

use super::config::{self, Paths};
use super::folder::{self, base_name};
use super::target::Target;
use super::{sections, xml};
use crate::references::Collector;
use crate::relink::Spelling;

pub(super) fn read(bytes: &[u8], options: &Options<'_>, neighbours: &dyn Neighbours) -> Report {
    if options.extension() == "xml" {
        let to_train = folder::way_to_train(neighbours);
        return Collector::run("openBVE train XML", bytes, options, |text, collector| {
            xml::collect(text, &to_train, collector);
        });
    }
    let by_table = |description: &str, table: &[Paths]| {
        Collector::run(description, bytes, options, |text, collector| {
            config::collect(text, table, collector);
        })
    };
    match base_name(options).as_str() {
        "extensions.cfg" => by_table("openBVE train exterior", sections::EXTENSIONS),
        "sound.cfg" => by_table("openBVE train sounds", sections::SOUND),
        "ats.cfg" => Collector::run("openBVE train plugin list", bytes, options, plugin),
        "panel.cfg" => {
            let mut report = by_table("openBVE panel", sections::PANEL);
            let background = folder::companion("panel.bmp", Target::Image);
            report.companions.push(background);
            report
        }
        // A car's interior may have any name.
        _ => by_table("openBVE panel", sections::PANEL2),
    }
}

pub(super) fn spelling(options: &Options<'_>) -> Spelling {
    match options.extension().as_str() {
        "xml" => Spelling::Xml,
        _ => Spelling::Sections,
    }
}

fn plugin(text: &str, collector: &mut Collector<'_>) {
    if let Some(path) = config::lines(text).next() {
        collector.add(path, Target::Code.kind(), Target::Code.lookup(path));
    }
}
