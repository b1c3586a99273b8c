//! The blocks of one ID: their lengths, their addresses and their lists.

use b3dump_core::Findings;
use b3dump_core::rules::{BAD_LENGTH, INDEX_OUT_OF_RANGE};
use b3dump_core::units::counted;

use super::rules::{DUPLICATE_ADDRESS, LIST_LOOP};
use crate::container::{Block, Code};
use crate::data::{Instance, Located, Scope, spelt_as_selector};
use crate::sdna::{Sdna, Struct};

/// Checks one ID's blocks. Without `checks_content`, looks only for what can't be read.
pub(crate) fn group(scope: Scope<'_>, checks_content: bool, findings: &mut Findings) {
    let Some(sdna) = scope.sdna else { return };
    let mut points_back = false;
    for (index, block) in scope.group.blocks.iter().enumerate() {
        if !block.is_typed() {
            continue;
        }
        match sdna.struct_of(block) {
            Some(layout) if holds_its_structs(block, layout) => {
                if checks_content && layout.is_list_item {
                    points_back |= scope.next_of(block).is_some_and(|next| next <= index);
                }
            }
            _ => bad_block(scope, sdna, block, findings),
        }
    }
    if checks_content {
        duplicate_addresses(scope, findings);
    }
    // Lists are written in order, and a loop needs a step backwards. Without one, there is no need
    // to measure them.
    if points_back && scope.chains().iter().any(|chain| chain.loops) {
        looping_lists(scope, findings);
    }
}

/// What messages call a group: the selector of its ID, or else its code.
pub(super) fn owner(scope: Scope<'_>) -> String {
    match scope.head() {
        Some(head) if !head.block.code.is_id() => head.block.code.to_string(),
        _ => spelt_as_selector(&scope.owner()),
    }
}

/// Whether a block is long enough for as many structs as it claims.
#[inline]
pub(crate) fn holds_its_structs(block: &Block, layout: &Struct) -> bool {
    let Ok(count) = usize::try_from(block.count) else {
        return false;
    };
    let needed = count.checked_mul(layout.size());
    needed.is_some_and(|needed| needed <= block.data.length)
}

#[cold]
fn bad_block(scope: Scope<'_>, sdna: &Sdna, block: &Block, findings: &mut Findings) {
    // Blender reads these by their code alone.
    if matches!(block.code, Code::DNA1 | Code::REND | Code::TEST) {
        return;
    }
    let fields = scope.header.fields_of(block);
    let owner = owner(scope);
    let reported = if let Some(layout) = sdna.struct_of(block) {
        let message = format_args!(
            "a block of {owner} is {} bytes, too short for {} × `{}` of {} bytes",
            block.data.length,
            block.count,
            layout.name(),
            layout.size()
        );
        findings.report(&BAD_LENGTH, fields.count, message)
    } else {
        let index = block.sdna.cast_signed();
        let count = sdna.structs().len();
        let message =
            format_args!("a block of {owner} is of struct {index}, but the SDNA has only {count}");
        findings.report(&INDEX_OUT_OF_RANGE, fields.sdna, message)
    };
    reported.about(&owner);
}

#[inline]
fn duplicate_addresses(scope: Scope<'_>, findings: &mut Findings) {
    for position in scope.group.by_address.repeats() {
        if let Some(block) = scope.group.blocks.get(*position) {
            let owner = owner(scope);
            let address = block.address;
            let span = scope.header.fields_of(block).old;
            let message = format_args!("two blocks of {owner} have the address {address:#x}");
            findings
                .report(&DUPLICATE_ADDRESS, span, message)
                .about(&owner);
        }
    }
}

/// A stale `next` harms nothing unless a `ListBase` leads to it.
#[cold]
fn looping_lists(scope: Scope<'_>, findings: &mut Findings) {
    let owner = owner(scope);
    for instance in scope.blocks().flat_map(Located::instances) {
        instance.for_each_pointer_holder(&mut |holder| {
            if holder.layout().name() == "ListBase"
                && let Some(chain) = scope.chain_at(holder.address("first"))
                && chain.loops
            {
                let name = instance.layout().name();
                let items = counted(chain.length, "items");
                let message = format_args!("a list in a `{name}` of {owner} loops after {items}");
                findings
                    .report(&LIST_LOOP, holder.span(), message)
                    .about(&owner);
            }
        });
    }
}

/// Checks that a `PackedFile` fits in the block that it points at, which may be padded.
pub(crate) fn packed_file(packed: Instance<'_>, findings: &mut Findings) {
    let group = packed.scope.group;
    if let Some(size) = packed.int("size")
        && let Some(index) = group.find(packed.address("data"))
        && let Some(block) = group.blocks.get(index)
    {
        let length = block.data.length;
        if usize::try_from(size).is_ok_and(|size| size <= length) {
            return;
        }
        let owner = owner(packed.scope);
        let message = format_args!(
            "the file packed in {owner} claims {size} bytes, but its block has {length}"
        );
        findings
            .report(&BAD_LENGTH, packed.span_of("size"), message)
            .about(&owner);
    }
}
