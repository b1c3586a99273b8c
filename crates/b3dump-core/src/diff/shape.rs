//! What a comparison needs to know of single nodes: when values are the same, and what counts as an
//! array, a list or an item.

use foldhash::HashMap;

use crate::tree::{Elements, Match, Node, Path, Role};
use crate::value::Value;

/// An array of up to this many numbers is compared number by number.
pub(super) const SMALL_ARRAY: usize = 16;
/// So is one of up to this many such arrays.
const MATRIX_ROWS: usize = 4;

/// Numbers compare across widths, as a field may grow between versions. NaN equals NaN.
pub(super) fn are_same_value(old: &Value<'_>, new: &Value<'_>) -> bool {
    // Integers go first, because large ones lose digits as floats.
    if let Some(old) = old.as_int()
        && let Some(new) = new.as_int()
    {
        return old == new;
    }
    if let Some(old) = old.as_float()
        && let Some(new) = new.as_float()
    {
        return old == new || (old.is_nan() && new.is_nan());
    }
    old == new
}

/// Whether two paths differ at most in their separators, which Blender turns round when it saves on
/// another system.
pub(super) fn are_same_path(old: &Value<'_>, new: &Value<'_>) -> bool {
    match (old, new) {
        (Value::Text(old), Value::Text(new)) => old.split(['/', '\\']).eq(new.split(['/', '\\'])),
        _ => false,
    }
}

/// Whether `node` is a vector, a colour or a matrix, and not bulk data.
pub(super) fn is_small_array(node: &Node<'_>) -> bool {
    let Some(elements) = node.elements() else {
        return false;
    };
    // Elements that have a noun, such as vertices, are bulk data however few they are.
    if elements.count() > SMALL_ARRAY || elements.noun.is_some() || node.fields.is_some() {
        return false;
    }
    let Some(first) = elements.get(0) else {
        return false;
    };
    first.value().is_some() || (elements.count() <= MATRIX_ROWS && is_small_array(&first))
}

/// Whether a field is part of what the file says, and not told better by a view.
pub(super) fn is_meant(field: &Node<'_>) -> bool {
    matches!(field.role(), Role::Content | Role::View) && !field.is_behind_view
}

/// Whether the bytes of `node` say all there is to it.
pub(super) fn is_told_by_bytes(node: &Node<'_>) -> bool {
    // A view may gather its children from anywhere.
    let is_gathered = node.role() == Role::View && node.fields.is_some();
    !node.holds_pointers && !is_gathered && !is_linked_list(node) && node.span().length > 0
}

/// Whether an element is bulk data, known only by its place.
pub(super) fn is_plain(element: &Node<'_>) -> bool {
    element.label().is_none() && is_told_by_bytes(element)
}

/// Whether two arrays are a field of a struct that is declared with different lengths.
pub(super) fn is_resized_field(old: &Node<'_>, new: &Node<'_>) -> bool {
    let is_field = |node: &Node<'_>| node.role() == Role::Content && !node.name().is_empty();
    is_field(old) && is_field(new) && old.type_name() != new.type_name()
}

/// Whether the fields of two nodes are to be compared.
pub(super) fn have_comparable_fields(old: &Node<'_>, new: &Node<'_>) -> bool {
    // A list's fields are only the pointers to its ends, and its items say more.
    if is_linked_list(old) || is_linked_list(new) {
        return false;
    }
    old.elements().is_some() == new.elements().is_some()
}

pub(super) fn is_linked_list(node: &Node<'_>) -> bool {
    node.elements()
        .is_some_and(|elements| elements.span().is_none())
}

/// The elements of `node`, to compare with those of `other`.
pub(super) fn elements_against<'data>(
    node: &Node<'data>,
    other: &Node<'data>,
) -> Option<Elements<'data>> {
    // A block of one struct is that struct, and a block of several is an array of them. To compare
    // one with the other, the struct becomes an array of one.
    if node.role() == Role::Pointee && node.elements().is_none() && other.elements().is_some() {
        let only = node.clone().with_role(Role::Content);
        return Some(Elements::new(1, node.span(), move |_| Some(only.clone())));
    }
    node.elements().cloned()
}

/// The elements of the array at `path`, each under its label if that is unique.
pub(super) fn labelled_items<'data>(path: &Path, elements: &Elements<'data>) -> Vec<Match<'data>> {
    let mut uses: HashMap<_, usize> = HashMap::default();
    for element in elements.iter() {
        if let Some(label) = element.label {
            *uses.entry(label).or_default() += 1;
        }
    }
    let mut items = Vec::new();
    for (index, node) in elements.iter().enumerate() {
        let path = match node.label() {
            Some(label) if uses.get(label) == Some(&1) => path.label(label),
            _ => path.element(index),
        };
        items.push(Match { path, node });
    }
    items
}

/// What to call the `elements` of `array` in a count.
pub(super) fn plural<'node>(array: &'node Node<'_>, elements: &Elements<'_>) -> &'node str {
    if let Some(noun) = elements.noun {
        return noun;
    }
    // A pointee is named after its block, which says nothing of what it holds.
    if array.name().ends_with('s') && array.role() != Role::Pointee {
        array.name()
    } else {
        "elements"
    }
}
