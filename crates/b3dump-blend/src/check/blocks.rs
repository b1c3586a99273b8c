//! The blocks of one ID: their lengths, their addresses and their lists.

use b3dump_core::Findings;
use b3dump_core::rules::{BAD_LENGTH, INDEX_OUT_OF_RANGE};
use b3dump_core::units::counted;

use super::{DUPLICATE_ADDRESS, LIST_LOOP};
use crate::group::{Located, Scope, spelt_as_selector};
use crate::{Block, Code, Instance};

fn owner(scope: Scope<'_>) -> String {
    match scope.block(0) {
        Some(head) if !head.block.code.is_id() => head.block.code.to_string(),
        _ => spelt_as_selector(&scope.owner()),
    }
}

/// Checks one ID's blocks. Without `content`, looks only for what can't be read.
pub(crate) fn group(scope: Scope<'_>, content: bool, findings: &mut Findings) {
    let Some(sdna) = scope.sdna else { return };
    let mut points_back = false;
    for (index, block) in scope
        .group
        .blocks
        .iter()
        .enumerate()
        .filter(|(_, block)| block.sdna != 0)
    {
        let layout = sdna.structs().get(block.sdna as usize);
        let needed = layout.and_then(|layout| {
            usize::try_from(block.count)
                .ok()?
                .checked_mul(layout.size())
        });
        if needed.is_none_or(|needed| needed > block.data.length) {
            bad_block(scope, block, findings);
        } else if content && layout.is_some_and(|layout| layout.is_list_item) {
            // Lists are written in order, and a loop needs a step backwards.
            points_back |= scope.next_of(block).is_some_and(|next| next <= index);
        }
    }
    if content {
        for pair in scope.group.by_address.windows(2) {
            if let [(first, _), (second, index)] = pair
                && first == second
                && let Some(block) = scope.group.blocks.get(*index)
            {
                let (span, owner) = (
                    scope.header.block_fields(scope.header.start_of(block)).old,
                    owner(scope),
                );
                findings
                    .report(
                        &DUPLICATE_ADDRESS,
                        span,
                        format_args!("two blocks of {owner} have the address {first:#x}"),
                    )
                    .about(&owner);
            }
        }
    }
    if points_back && scope.chains().iter().any(|chain| chain.loops) {
        looping_lists(scope, findings);
    }
}

#[cold]
fn bad_block(scope: Scope<'_>, block: &Block, findings: &mut Findings) {
    // Blender reads these by their code alone.
    if matches!(block.code, Code::DNA1 | Code::REND | Code::TEST) {
        return;
    }
    let (fields, owner) = (
        scope.header.block_fields(scope.header.start_of(block)),
        owner(scope),
    );
    let reported = match scope.struct_of(block) {
        Some(layout) => {
            let (length, count, name, size) =
                (block.data.length, block.count, layout.name(), layout.size());
            let message = format_args!(
                "a block of {owner} is {length} bytes, too short for {count} × `{name}` of {size} bytes"
            );
            findings.report(&BAD_LENGTH, fields.count, message)
        }
        None => {
            let (index, count) = (
                block.sdna.cast_signed(),
                scope.sdna.map_or(0, |sdna| sdna.structs().len()),
            );
            findings.report(
                &INDEX_OUT_OF_RANGE,
                fields.sdna,
                format_args!(
                    "a block of {owner} is of struct {index}, but the SDNA has only {count}"
                ),
            )
        }
    };
    reported.about(&owner);
}

/// A stale `next` harms nothing unless a `ListBase` leads to it.
#[cold]
fn looping_lists(scope: Scope<'_>, findings: &mut Findings) {
    let owner = owner(scope);
    for instance in scope.blocks().flat_map(Located::instances) {
        instance.for_each_pointer_holder(&mut |holder| {
            let first = scope
                .group
                .find(holder.address("first"))
                .filter(|_| holder.layout().name() == "ListBase");
            if let Some(chain) = first
                .and_then(|first| scope.chains().get(first))
                .filter(|chain| chain.loops)
            {
                let message = format_args!(
                    "a list in a `{}` of {owner} loops after {}",
                    instance.layout().name(),
                    counted(chain.length, "items")
                );
                findings
                    .report(&LIST_LOOP, holder.span(), message)
                    .about(&owner);
            }
        });
    }
}

pub(crate) fn packed_file(packed: Instance<'_>, findings: &mut Findings) {
    let stored = packed
        .scope
        .group
        .find(packed.address("data"))
        .and_then(|index| packed.scope.group.blocks.get(index));
    if let (Some(size), Some(stored)) = (packed.int("size"), stored)
        && !usize::try_from(size).is_ok_and(|size| size <= stored.data.length)
    {
        let owner = owner(packed.scope);
        let message = format_args!(
            "the file packed in {owner} claims {size} bytes, but its block has {}",
            stored.data.length
        );
        findings
            .report(&BAD_LENGTH, packed.span_of("size"), message)
            .about(&owner);
    }
}
