//! The light grid, and whether the map is lit at all.

use b3dump_core::rules::COUNT_MISMATCH;
use b3dump_core::scalar::I32;
use b3dump_core::scan;
use b3dump_core::units::grouped;

use super::checker::{Checker, WHOLE_RECORD, each};
use super::rules::{EXTERNAL_LIGHTMAPS, UNFINISHED_MAP};
use crate::lumps::Lump;

impl Checker<'_, '_> {
    /// The engine drops a light grid that has not one point for each cell of the world's box.
    pub(super) fn light_grid(&mut self) {
        let lump = if self.map.variant().has_raven_records() {
            Lump::Extra
        } else {
            Lump::LightVolumes
        };
        let stored = self.claimed(lump);
        // Cut entities may have lost the `gridsize` that the size depends on.
        if stored == 0 || !self.is_whole(lump) || !self.is_whole(Lump::Entities) {
            return;
        }
        if let Some(grid) = self.map.light_grid()
            && grid.point_count() != stored
        {
            let name = self.name(lump);
            let points = grouped(stored);
            let [x, y, z] = grid.size;
            let message = format_args!(
                "the {name} lump has {points} points, but the light grid is {x} × {y} × {z}"
            );
            self.report_lump(&COUNT_MISMATCH, lump, message);
        }
    }

    pub(super) fn light_array(&mut self) {
        let points = self.map.light_array();
        if usize::from(scan::largest_short_index(points)) < self.claimed(Lump::LightVolumes) {
            return;
        }
        for point in each(Lump::Extra, points) {
            let index = I32::new(point.stored.get().into());
            self.check_index(point, WHOLE_RECORD, index, Lump::LightVolumes);
        }
    }

    /// Says why a map holds no lightmaps, unless it is lit by its vertices.
    pub(super) fn lightmaps(&mut self, has_lit_face: bool) {
        if self.claimed(Lump::Lightmaps) > 0 {
            return;
        }
        let span = self.entry_span(Lump::Lightmaps);
        if has_lit_face {
            let message = "faces use lightmaps, but the map holds none";
            self.findings.report(&EXTERNAL_LIGHTMAPS, span, message);
        } else if self.claimed(Lump::LightVolumes) == 0 {
            let message = "the map has no lightmaps and no light grid";
            self.findings
                .report(&UNFINISHED_MAP, span, message)
                .about("light");
        }
    }
}
