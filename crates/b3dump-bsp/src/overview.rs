//! What a person wants to know first about a map.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use b3dump_core::units::{grouped, share};
use b3dump_core::{Section, Table};

use crate::{Lump, Map};

pub(crate) fn sections(map: &Map<'_>, rows: usize) -> Vec<Section> {
    let source = map.source;
    let title = map.entities().next().and_then(|world| world.get("message"));
    // q3map2 leaves a line break and a stray bracket after its date.
    let compiler = map
        .signature()
        .and_then(|text| text.split(|byte| *byte == b'\n').next());
    let named = [("title", title), ("compiler", compiler)];
    let mut facts: Vec<_> = named
        .into_iter()
        .filter_map(|(caption, text)| Some((caption, source.quoted(text?).to_string())))
        .collect();
    if let Some(world) = map.models().first() {
        let sides = world
            .maxs
            .iter()
            .zip(world.mins)
            .map(|(max, min)| format!("{:.0}", max.get() - min.get()));
        facts.push((
            "world",
            format!("{} units", sides.collect::<Vec<_>>().join(" × ")),
        ));
    }

    let mut classes = BTreeMap::<&[u8], usize>::new();
    map.entities().for_each(|entity| {
        *classes
            .entry(entity.get("classname").unwrap_or(b"(none)"))
            .or_default() += 1
    });
    let entities: usize = classes.values().sum();
    let mut classes: Vec<_> = classes.into_iter().collect();
    classes.sort_by_key(|(_, count)| Reverse(*count));

    let columns = &[
        ">#", "name", ">offset", ">length", ">record", ">count", ">share",
    ];
    let lumps = Table::section(
        "Lumps",
        columns,
        usize::MAX,
        map.directory(),
        |(lump, entry)| {
            let (length, record) = (map.lump(lump).len(), lump.record_size(map.variant()));
            let count = match lump {
                Lump::Entities => entities,
                Lump::VisData => map
                    .visibility()
                    .map_or(0, |(header, _)| header.n_vecs.get().max(0) as usize),
                _ => length / record.unwrap_or(1),
            };
            let [offset, claimed] = [entry.offset, entry.length].map(|number| {
                usize::try_from(number.get()).map_or_else(|_| number.to_string(), grouped)
            });
            let (index, name) = (grouped(lump as usize), lump.name(map.variant()).to_owned());
            [
                index,
                name,
                offset,
                claimed,
                record.map(grouped).unwrap_or_default(),
                grouped(count),
                share(length, source.bytes().len()),
            ]
        },
    );
    let classes = Table::section(
        "Entities",
        &["class", ">count"],
        rows,
        classes,
        |(class, count)| [source.quoted(class).to_string(), grouped(count)],
    );
    vec![Section::Facts(facts), lumps, classes]
}
