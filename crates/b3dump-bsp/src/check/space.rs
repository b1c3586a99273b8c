//! The tree, what its leafs hold, and the data that is stored by place.

use b3dump_core::rules::{BAD_LENGTH, COUNT_MISMATCH, CYCLE, INDEX_OUT_OF_RANGE, NON_FINITE};
use b3dump_core::scalar::I32;
use b3dump_core::units::grouped;
use b3dump_core::{Field, scan};

use super::{Checker, ENGINE_LIMIT, Record, UNFINISHED_MAP, each};
use crate::file::at;
use crate::records::{BrushSide, Node, VisibilityHeader};
use crate::{Lump, Variant};

const MOST_AREAS: i32 = 256;
/// The engine takes a brush's box from its first six sides.
const AXIAL_SIDES: i32 = 6;

impl<'data> Checker<'_, 'data> {
    pub(super) fn space(&mut self) {
        let map = self.map;
        if !scan::all_finite(map.planes()) {
            for plane in
                each(Lump::Planes, map.planes()).filter(|plane| !scan::all_finite(plane.stored))
            {
                let field = if scan::all_finite(&plane.stored.normal) {
                    "dist"
                } else {
                    "normal"
                };
                self.fault(&NON_FINITE, plane, field, "is not finite");
            }
        }
        self.nodes();
        let clusters = self.visibility();
        self.leafs(clusters);
        self.indices(Lump::LeafFaces, map.leaf_faces(), Lump::Faces);
        self.indices(Lump::LeafBrushes, map.leaf_brushes(), Lump::Brushes);
        self.models();
        self.effects();
        self.light_grid();
    }

    fn indices(&mut self, lump: Lump, indices: &'data [I32], into: Lump) {
        if scan::largest_index(indices) as usize >= self.claimed(into) {
            each(lump, indices).for_each(|record| self.index(record, "", *record.stored, into));
        }
    }

    fn nodes(&mut self) {
        let (nodes, leafs) = (self.claimed(Lump::Nodes), self.claimed(Lump::Leafs));
        let mut points_back = false;
        for node in each(Lump::Nodes, self.map.nodes()) {
            self.index(node, "plane", node.stored.plane, Lump::Planes);
            for child in node.stored.children.map(I32::get) {
                // Without branches: whether a child is a leaf is a coin toss.
                let (index, count) = (
                    (child ^ (child >> 31)) as usize,
                    if child < 0 { leafs } else { nodes },
                );
                points_back |= child.cast_unsigned() as usize <= node.index;
                if index >= count {
                    let (what, into) = if child < 0 {
                        ("leaf", Lump::Leafs)
                    } else {
                        ("node", Lump::Nodes)
                    };
                    self.bad_index(
                        node,
                        "children",
                        format_args!("has {child}, which is {what} {index}"),
                        into,
                    );
                }
            }
        }
        if points_back && let Some(node) = first_in_cycle(self.map.nodes()) {
            self.fault(&CYCLE, node, "children", "leads back to a node above it");
        }
    }

    /// Returns how many clusters have a row.
    fn visibility(&mut self) -> Option<i32> {
        let (map, length) = (self.map, self.claimed(Lump::VisData));
        if length == 0 {
            let message = "the map has no visibility data, so all of it is drawn from everywhere";
            self.findings
                .report(&UNFINISHED_MAP, self.entry_span(Lump::VisData), message)
                .about("visdata");
        } else if length < size_of::<VisibilityHeader>() {
            let message =
                format_args!("the visdata lump is {length} bytes, too short for its header of 8");
            self.findings
                .report(&BAD_LENGTH, self.entry_span(Lump::VisData), message)
                .about("visdata");
        }
        let (header, _) = map.visibility()?;
        let (rows, row) = (
            i64::from(header.n_vecs.get()),
            i64::from(header.sz_vecs.get()),
        );
        let (span, room) = (
            map.source.span_of(header),
            length - size_of::<VisibilityHeader>(),
        );
        if rows < 0 || row < 0 || rows * row > room as i64 {
            let message = format_args!(
                "visdata claims {rows} rows of {row} bytes, but has {room} bytes for them"
            );
            self.findings
                .report(&BAD_LENGTH, span, message)
                .about("visdata");
            return None;
        }
        if row * 8 < rows {
            let message =
                format_args!("a row of visdata is {row} bytes, too few bits for {rows} clusters");
            self.findings
                .report(
                    &INDEX_OUT_OF_RANGE,
                    map.source.span_of(&header.sz_vecs),
                    message,
                )
                .about("visdata");
        }
        Some(header.n_vecs.get())
    }

    fn leafs(&mut self, clusters: Option<i32>) {
        let most_areas = if self.map.variant() == Variant::Fbsp {
            i32::MAX
        } else {
            MOST_AREAS
        };
        for record in each(Lump::Leafs, self.map.leafs()) {
            let leaf = record.stored;
            self.range(
                record,
                ["leafface", "n_leaffaces"],
                [leaf.leafface, leaf.n_leaffaces],
                Lump::LeafFaces,
            );
            self.range(
                record,
                ["leafbrush", "n_leafbrushes"],
                [leaf.leafbrush, leaf.n_leafbrushes],
                Lump::LeafBrushes,
            );
            if let Some(clusters) = clusters.filter(|clusters| leaf.cluster >= *clusters) {
                let problem =
                    format_args!("is {}, but visdata has {clusters} clusters", leaf.cluster);
                self.fault(&COUNT_MISMATCH, record, "cluster", problem);
            }
            if leaf.area >= most_areas {
                let problem = format_args!(
                    "is {}, but the engine has room for {MOST_AREAS} areas",
                    leaf.area
                );
                self.fault(&ENGINE_LIMIT, record, "area", problem);
            }
        }
    }

    fn models(&mut self) {
        for record in each(Lump::Models, self.map.models()) {
            let model = record.stored;
            self.range(
                record,
                ["face", "n_faces"],
                [model.face, model.n_faces],
                Lump::Faces,
            );
            self.range(
                record,
                ["brush", "n_brushes"],
                [model.brush, model.n_brushes],
                Lump::Brushes,
            );
        }
        let most = match self.map.variant() {
            Variant::Ibsp46 => 256,
            Variant::Ibsp47 => 512,
            Variant::Rbsp | Variant::Fbsp => return,
        };
        if self.map.models().len() > most {
            let message = format_args!(
                "the map has {} models, but the engine has room for {most}",
                self.map.models().len()
            );
            self.findings
                .report(&ENGINE_LIMIT, self.entry_span(Lump::Models), message)
                .about("models");
        }
    }

    pub(super) fn brushes<S: Field + Copy + Into<BrushSide>>(&mut self, sides: &'data [S]) {
        for record in each(Lump::Brushes, self.map.brushes()) {
            let brush = record.stored;
            self.index(record, "texture", brush.texture, Lump::Textures);
            let run = [brush.brushside, brush.n_brushsides];
            if self.range(record, ["brushside", "n_brushsides"], run, Lump::BrushSides)
                && brush.n_brushsides < AXIAL_SIDES
            {
                let problem = format_args!(
                    "is {}, but the engine takes a box from the first 6",
                    brush.n_brushsides
                );
                self.fault(&COUNT_MISMATCH, record, "n_brushsides", problem);
            }
        }
        for record in each(Lump::BrushSides, sides) {
            let side: BrushSide = (*record.stored).into();
            self.index(record, "plane", side.plane, Lump::Planes);
            self.index(record, "texture", side.texture, Lump::Textures);
        }
    }

    fn effects(&mut self) {
        let has_global_fog = self.map.variant() != Variant::Ibsp46;
        for record in each(Lump::Effects, self.map.effects()) {
            let (brush, side) = (record.stored.brush, record.stored.visible_side);
            if !(has_global_fog && brush == -1) {
                self.index(record, "brush", brush, Lump::Brushes);
            }
            if let Some(sides) = at(self.map.brushes(), brush).map(|brush| brush.n_brushsides.get())
                && !(-1..sides).contains(&side.get())
            {
                let problem = format_args!("is {side}, but its brush has {sides} sides");
                self.fault(&INDEX_OUT_OF_RANGE, record, "visible_side", problem);
            }
        }
    }

    fn light_grid(&mut self) {
        let map = self.map;
        let lump = if map.variant().has_raven_records() {
            Lump::Extra
        } else {
            Lump::LightVolumes
        };
        let stored = self.claimed(lump);
        if let Some(grid) = map
            .light_grid()
            .filter(|grid| stored != 0 && grid.point_count() != stored)
            && self.is_whole(lump)
            && self.is_whole(Lump::Entities)
        {
            let ([x, y, z], name) = (grid.size, self.name(lump));
            let message = format_args!(
                "the {name} lump has {} points, but the light grid is {x} × {y} × {z}",
                grouped(stored)
            );
            self.findings
                .report(&COUNT_MISMATCH, self.entry_span(lump), message)
                .about(name);
        }
        let pool = self.claimed(Lump::LightVolumes);
        if usize::from(scan::largest_short_index(map.light_array())) >= pool {
            for cell in each(Lump::Extra, map.light_array()) {
                self.index(
                    cell,
                    "",
                    i32::from(cell.stored.get()).into(),
                    Lump::LightVolumes,
                );
            }
        }
    }
}

/// A node with a child that is also above it, on a way from the root.
fn first_in_cycle(nodes: &[Node]) -> Option<Record<'_, Node>> {
    #[derive(Clone, Copy)]
    enum Visit {
        Unseen,
        Open,
        Done,
    }
    let mut visits = vec![Visit::Unseen; nodes.len()];
    *visits.first_mut()? = Visit::Open;
    let mut way = vec![(0, 0)];
    while let Some((index, side)) = way.pop() {
        let stored = nodes.get(index)?;
        let Some(child) = stored.children.get(side) else {
            *visits.get_mut(index)? = Visit::Done;
            continue;
        };
        way.push((index, side + 1));
        let child = child.get().cast_unsigned() as usize;
        match visits.get_mut(child) {
            Some(Visit::Open) => {
                return Some(Record {
                    lump: Lump::Nodes,
                    index,
                    stored,
                });
            }
            Some(visit @ Visit::Unseen) => {
                *visit = Visit::Open;
                way.push((child, 0));
            }
            _ => {}
        }
    }
    None
}
