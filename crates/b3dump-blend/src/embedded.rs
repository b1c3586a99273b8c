//! The thumbnail, packed files and texts.

use b3dump_core::{Embedded, Image, Limits, Span};
use foldhash::{HashMap, HashSet};

use crate::group::{Located, Scope, without_code};
use crate::scripts::text_content;
use crate::{Blend, Code};

pub(crate) fn thumbnail(blend: &Blend<'_>) -> Option<Image> {
    let data = blend
        .entries()
        .iter()
        .find(|entry| entry.head.code == Code::TEST)?
        .head
        .data
        .slice(&blend.bytes);
    let side = |offset| {
        let side = blend
            .header()
            .endian
            .unsigned(data.get(offset..offset + 4)?) as usize;
        (1..=Limits::PICTURE_SIDE).contains(&side).then_some(side)
    };
    let (width, height) = (side(0)?, side(4)?);
    let bottom_up = data.get(8..8 + 4 * width * height)?;
    Some(Image {
        width,
        height,
        rgba: bottom_up
            .rchunks_exact(4 * width)
            .flatten()
            .copied()
            .collect(),
    })
}

pub(crate) fn each(blend: &Blend<'_>, take: &mut dyn FnMut(Embedded<'_>)) {
    if let Some(thumbnail) = thumbnail(blend) {
        take(Embedded::image("", "thumbnail.png", thumbnail));
    }
    for entry in blend
        .entries()
        .iter()
        .filter(|entry| entry.head.code.is_id())
    {
        let scope = blend.scope(entry);
        if let Some(text) = scope
            .block(0)
            .filter(|head| head.block.code == "TX")
            .and_then(Located::instance)
        {
            take(Embedded::bytes(
                "texts",
                blend.name_of(entry),
                text_content(text),
            ));
        }
        packed_files(scope, take);
    }
}

fn packed_files(scope: Scope<'_>, take: &mut dyn FnMut(Embedded<'_>)) {
    let is_packed_file = |located: &Located<'_>| {
        scope
            .struct_of(located.block)
            .is_some_and(|layout| layout.name() == "PackedFile")
    };
    if !scope.blocks().any(|located| is_packed_file(&located)) {
        return;
    }
    // An image's tiles and views come after the image, so their own paths win over its pattern.
    let mut paths = HashMap::default();
    for holder in scope
        .blocks()
        .filter_map(Located::instance)
        .filter(|holder| holder.address("packedfile") != 0)
    {
        let fields =
            if holder.layout().name() == "Volume" || holder.layout().field("name").is_none() {
                "filepath"
            } else {
                "name"
            };
        paths.extend(
            holder
                .short_text(fields)
                .map(|path| (holder.address("packedfile"), path)),
        );
    }
    let mut written = HashSet::default();
    for located in scope.blocks().filter(is_packed_file) {
        let Some(packed) = located
            .instance()
            .filter(|packed| written.insert(packed.address("data")))
        else {
            continue;
        };
        let Some((size, data)) = packed.int("size").zip(packed.bytes("data")) else {
            continue;
        };
        let base_name = paths
            .get(&located.block.address)
            .and_then(|path| path.rsplit(['/', '\\']).next());
        let name = base_name
            .filter(|name| !name.is_empty())
            .map_or_else(|| without_code(scope.owner()), Into::into);
        take(Embedded::bytes(
            "packed",
            name,
            Span::new(0, usize::try_from(size).unwrap_or(usize::MAX)).slice(data),
        ));
    }
}
