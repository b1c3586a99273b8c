//! A mesh's arrays against its counts, its indices against its arrays, and its positions.
//!
//! Blender checks none of this on loading: it reads out of bounds later. Each array gets one quick
//! pass, and is searched for the place only if that fails.

use std::fmt::Arguments;

use b3dump_core::rules::{BAD_LENGTH, COUNT_MISMATCH, INDEX_OUT_OF_RANGE, NON_FINITE};
use b3dump_core::units::{counted, grouped};
use b3dump_core::{Findings, Rule, Span};

use super::blocks::owner;
use crate::data::{Column, Count, Faces, Geometry, Located, MeshFields, Scope};

/// The elements of one kind.
#[derive(Clone, Copy)]
struct Elements {
    count: Count,
    singular: &'static str,
    plural: &'static str,
}

struct Check<'check> {
    scope: Scope<'check>,
    findings: &'check mut Findings,
    /// Whether an array that can't be found is known to be missing.
    needs_arrays: bool,
}

pub(crate) fn mesh(head: Located<'_>, fields: &MeshFields, findings: &mut Findings) {
    let Some(mesh) = Geometry::read(head, fields) else {
        return;
    };
    if is_cut(head.scope) {
        return;
    }
    let vertices = Elements::new(mesh.vertex_count, "vertex", "vertices");
    let edges = Elements::new(mesh.edge_count, "edge", "edges");
    let corners = Elements::new(mesh.corner_count, "corner", "corners");
    let faces = Elements::new(mesh.face_count, "face", "faces");
    let mut check = Check {
        scope: head.scope,
        findings,
        needs_arrays: mesh.has_layers,
    };
    // With a wrong count, every index would be blamed too.
    if !check.counts([vertices, edges, corners, faces]) {
        return;
    }

    if let Some(positions) = check.array(mesh.positions, vertices, "positions") {
        check.positions(positions);
    }
    // Blender works out the edges of a mesh that has no corners to refer to them.
    if mesh.edge_vertices.is_some() || corners.len() > 0 {
        check.indices(mesh.edge_vertices, edges, vertices);
    }
    match mesh.faces {
        Some(Faces::Offsets(offsets)) => check.offsets(offsets, faces, corners),
        Some(Faces::Polygons(ranges)) => check.polygons(ranges, faces, corners),
        Some(Faces::Quads(quads)) => return check.indices(Some(quads), faces, vertices),
        None if corners.len() > 0 => check.missing(faces, "corners"),
        None => {}
    }
    check.indices(mesh.corner_vertices, corners, vertices);
    check.indices(mesh.corner_edges, corners, edges);
}

/// Whether the file ends within the group, which has a finding of its own.
fn is_cut(scope: Scope<'_>) -> bool {
    let last = scope.block(scope.group.blocks.len().wrapping_sub(1));
    last.is_some_and(|last| last.data_span() != last.block.data)
}

impl Elements {
    const fn new(count: Count, singular: &'static str, plural: &'static str) -> Self {
        Self {
            count,
            singular,
            plural,
        }
    }

    fn len(self) -> usize {
        self.count.get()
    }
}

impl Check<'_> {
    /// Tells whether all counts can be used.
    fn counts(&mut self, all: [Elements; 4]) -> bool {
        let Some(bad) = all.iter().find(|elements| elements.count.stored < 0) else {
            return true;
        };
        let fault = format_args!("claims {} {}", bad.count.stored, bad.plural);
        self.report(&BAD_LENGTH, bad.count.span, fault);
        false
    }

    /// The rows that `elements` have in an array of their `content`, as far as it has them.
    fn array<'file>(
        &mut self,
        column: Option<Column<'file>>,
        elements: Elements,
        content: &str,
    ) -> Option<Column<'file>> {
        let Some(column) = column else {
            self.missing(elements, content);
            return None;
        };
        let mut needed = elements.len();
        if column.is_single {
            needed = needed.min(1);
        }
        if column.rows() < needed {
            self.too_short(elements, content, column.rows());
        }
        Some(column.first(needed))
    }

    fn missing(&mut self, elements: Elements, content: &str) {
        if self.needs_arrays && elements.len() > 0 {
            let claimed = counted(elements.len(), elements.plural);
            let fault = format_args!("claims {claimed}, but has no array of their {content}");
            self.report(&COUNT_MISMATCH, elements.count.span, fault);
        }
    }

    #[cold]
    fn too_short(&mut self, elements: Elements, content: &str, held: usize) {
        let claimed = counted(elements.len(), elements.plural);
        let held = grouped(held);
        let fault = format_args!("claims {claimed}, but has the {content} of only {held}");
        self.report(&BAD_LENGTH, elements.count.span, fault);
    }

    fn positions(&mut self, positions: Column<'_>) {
        if positions.all_finite() {
            return;
        }
        let mut cells = positions.cells();
        if let Some(bad) = cells.find(|cell| !f32::from_bits(cell.bits).is_finite()) {
            let value = f32::from_bits(bad.bits);
            let fault = format_args!("has {value} in the position of vertex {}", bad.row);
            self.report(&NON_FINITE, bad.span, fault);
        }
    }

    /// Checks the indices with which `users` refer to `targets`.
    fn indices(&mut self, column: Option<Column<'_>>, users: Elements, targets: Elements) {
        let Some(indices) = self.array(column, users, targets.plural) else {
            return;
        };
        if (indices.largest_index() as usize) < targets.len() {
            return;
        }
        let mut cells = indices.cells();
        if let Some(bad) = cells.find(|cell| cell.bits as usize >= targets.len()) {
            let fault = format_args!(
                "has {}, but its {} {} uses {} {}",
                counted(targets.len(), targets.plural),
                users.singular,
                bad.row,
                targets.singular,
                bad.bits.cast_signed(),
            );
            self.report(&INDEX_OUT_OF_RANGE, bad.span, fault);
        }
    }

    /// Offsets must rise from 0 to the number of corners.
    fn offsets(&mut self, offsets: Column<'_>, faces: Elements, corners: Elements) {
        if offsets.rows() <= faces.len() {
            return self.too_short(faces, "corners", offsets.rows().saturating_sub(1));
        }
        let offsets = offsets.first(faces.len() + 1);
        let first = offsets.cell(0, 0);
        let last = offsets.cell(faces.len(), 0);
        if !offsets.is_ascending() || last.bits as usize > corners.len() {
            self.find_bad_offset(offsets, corners);
        } else if first.bits != 0 || last.bits as usize != corners.len() {
            let blamed = if first.bits == 0 { last } else { first };
            let all = counted(corners.len(), corners.plural);
            let used = grouped((last.bits - first.bits) as usize);
            let fault = format_args!("has {all}, but its faces use {used}");
            self.report(&COUNT_MISMATCH, blamed.span, fault);
        }
    }

    #[cold]
    fn find_bad_offset(&mut self, offsets: Column<'_>, corners: Elements) {
        for (start, end) in offsets.cells().zip(offsets.cells().skip(1)) {
            let blamed = if start.bits as usize > corners.len() {
                start
            } else if end.bits < start.bits || end.bits as usize > corners.len() {
                end
            } else {
                continue;
            };
            let range = [start, end].map(|cell| cell.bits.cast_signed().into());
            return self.bad_face(start.row, range, blamed.span, corners);
        }
    }

    /// Polygons may come in any order, so each is only compared with the number of corners.
    fn polygons(&mut self, ranges: Column<'_>, faces: Elements, corners: Elements) {
        let Some(ranges) = self.array(Some(ranges), faces, "corners") else {
            return;
        };
        let most = corners.len() as u64;
        for face in 0..ranges.rows() {
            let start = ranges.cell(face, 0);
            let length = ranges.cell(face, 1);
            if u64::from(start.bits) + u64::from(length.bits) > most {
                let starts_within = u64::from(start.bits) < most;
                let blamed = if starts_within { length } else { start };
                let from = i64::from(start.bits.cast_signed());
                let until = from + i64::from(length.bits.cast_signed());
                return self.bad_face(face, [from, until], blamed.span, corners);
            }
        }
    }

    #[cold]
    fn bad_face(&mut self, face: usize, [from, until]: [i64; 2], span: Span, corners: Elements) {
        let all = counted(corners.len(), corners.plural);
        let fault = format_args!("has {all}, but its face {face} runs from {from} to {until}");
        self.report(&INDEX_OUT_OF_RANGE, span, fault);
    }

    /// `fault` is what follows the mesh's name.
    #[cold]
    fn report(&mut self, rule: &'static Rule, span: Span, fault: Arguments<'_>) {
        let owner = owner(self.scope);
        self.findings
            .report(rule, span, format_args!("{owner} {fault}"))
            .about(&owner);
    }
}
