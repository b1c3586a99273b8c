//! How space is divided: the leafs of the tree, what they hold and see, and the models.

use b3dump_core::rules::{BAD_LENGTH, COUNT_MISMATCH, INDEX_OUT_OF_RANGE};
use b3dump_core::scalar::I32;
use b3dump_core::scan;

use super::checker::{Checker, Run, WHOLE_RECORD, each};
use super::rules::{ENGINE_LIMIT, ENGINE_OVERFLOW, UNFINISHED_MAP};
use crate::lumps::Lump;
use crate::records::VisibilityHeader;

impl<'data> Checker<'_, 'data> {
    pub(super) fn space(&mut self) {
        self.planes();
        self.nodes();
        let clusters = self.visibility();
        self.leafs(clusters);
        self.indices(Lump::LeafFaces, self.map.leaf_faces(), Lump::Faces);
        self.indices(Lump::LeafBrushes, self.map.leaf_brushes(), Lump::Brushes);
        self.models();
        self.model_count();
        self.effects();
        self.light_grid();
        self.light_array();
    }

    /// Checks a lump that holds nothing but indices.
    fn indices(&mut self, lump: Lump, indices: &'data [I32], into: Lump) {
        // One quick pass over the whole lump settles nearly every map.
        if (scan::largest_index(indices) as usize) < self.claimed(into) {
            return;
        }
        for record in each(lump, indices) {
            self.check_index(record, WHOLE_RECORD, *record.stored, into);
        }
    }

    /// Returns how many clusters have a row, if the header can be believed.
    fn visibility(&mut self) -> Option<i32> {
        const HEADER_SIZE: usize = size_of::<VisibilityHeader>();

        let length = self.claimed(Lump::VisData);
        if length == 0 {
            let message = "the map has no visibility data, so all of it is drawn from everywhere";
            self.report_lump(&UNFINISHED_MAP, Lump::VisData, message);
        } else if length < HEADER_SIZE {
            let message = format_args!(
                "the visdata lump is {length} bytes, too short for its header of {HEADER_SIZE}"
            );
            self.report_lump(&BAD_LENGTH, Lump::VisData, message);
        }
        let (header, _) = self.map.visibility()?;
        // In 64 bits, their product can't overflow.
        let rows = i64::from(header.n_vecs.get());
        let row_size = i64::from(header.sz_vecs.get());
        let room = length - HEADER_SIZE;
        if rows < 0 || row_size < 0 || rows * row_size > room as i64 {
            let span = self.map.source.span_of(header);
            let message = format_args!(
                "visdata claims {rows} rows of {row_size} bytes, but has {room} bytes for them"
            );
            self.findings
                .report(&BAD_LENGTH, span, message)
                .about("visdata");
            return None;
        }
        // A row has a bit for each cluster. A longer one is normal: compilers round up to 8 bytes.
        if row_size * i64::from(u8::BITS) < rows {
            let span = self.map.source.span_of(&header.sz_vecs);
            let message = format_args!(
                "a row of visdata is {row_size} bytes, too few bits for {rows} clusters"
            );
            self.findings
                .report(&INDEX_OUT_OF_RANGE, span, message)
                .about("visdata");
        }
        Some(header.n_vecs.get())
    }

    fn leafs(&mut self, clusters: Option<i32>) {
        for record in each(Lump::Leafs, self.map.leafs()) {
            let leaf = record.stored;
            let faces = Run {
                start_field: "leafface",
                start: leaf.leafface,
                count_field: "n_leaffaces",
                count: leaf.n_leaffaces,
                into: Lump::LeafFaces,
            };
            self.check_run(record, faces);
            let brushes = Run {
                start_field: "leafbrush",
                start: leaf.leafbrush,
                count_field: "n_leafbrushes",
                count: leaf.n_leafbrushes,
                into: Lump::LeafBrushes,
            };
            self.check_run(record, brushes);

            // A negative cluster or area is normal: such a leaf is outside the playable space.
            if let Some(clusters) = clusters
                && leaf.cluster >= clusters
            {
                let problem =
                    format_args!("is {}, but visdata has {clusters} clusters", leaf.cluster);
                self.report_field(&COUNT_MISMATCH, record, "cluster", problem);
            }
            if let Some(most) = self.rules.most_areas
                && leaf.area >= most
            {
                let problem =
                    format_args!("is {}, but the engine has room for {most} areas", leaf.area);
                self.report_field(&ENGINE_LIMIT, record, "area", problem);
            }
        }
    }

    fn models(&mut self) {
        for record in each(Lump::Models, self.map.models()) {
            let model = record.stored;
            let faces = Run {
                start_field: "face",
                start: model.face,
                count_field: "n_faces",
                count: model.n_faces,
                into: Lump::Faces,
            };
            self.check_run(record, faces);
            let brushes = Run {
                start_field: "brush",
                start: model.brush,
                count_field: "n_brushes",
                count: model.n_brushes,
                into: Lump::Brushes,
            };
            self.check_run(record, brushes);
        }
    }

    fn model_count(&mut self) {
        let count = self.map.models().len();
        if let Some(most) = self.rules.most_models
            && count > most
        {
            let engine = self.engine_name();
            let message =
                format_args!("the map has {count} models, but {engine} has room for {most}");
            self.report_lump(&ENGINE_OVERFLOW, Lump::Models, message);
        }
    }
}
