//! The brushes, their sides, and the fogs that fill some of them.

use b3dump_core::Field;
use b3dump_core::rules::{COUNT_MISMATCH, INDEX_OUT_OF_RANGE};

use super::checker::{Checker, Run, each};
use crate::flags::NO_INDEX;
use crate::lumps::Lump;
use crate::records::BrushSide;
use crate::stored::at;

/// The engine takes a brush's box from its first six sides.
const AXIAL_SIDES: i32 = 6;

impl<'data> Checker<'_, 'data> {
    pub(super) fn brushes<S: Field + Copy + Into<BrushSide>>(&mut self, sides: &'data [S]) {
        for record in each(Lump::Brushes, self.map.brushes()) {
            let brush = record.stored;
            self.check_index(record, "texture", brush.texture, Lump::Textures);
            let own_sides = Run {
                start_field: "brushside",
                start: brush.brushside,
                count_field: "n_brushsides",
                count: brush.n_brushsides,
                into: Lump::BrushSides,
            };
            if self.check_run(record, own_sides) && brush.n_brushsides < AXIAL_SIDES {
                let problem = format_args!(
                    "is {}, but the engine takes a box from the first {AXIAL_SIDES}",
                    brush.n_brushsides
                );
                self.report_field(&COUNT_MISMATCH, record, "n_brushsides", problem);
            }
        }
        // A Raven side's `face` is not checked: it is out of range in maps that Warfork ships.
        for record in each(Lump::BrushSides, sides) {
            let side: BrushSide = (*record.stored).into();
            self.check_index(record, "plane", side.plane, Lump::Planes);
            self.check_index(record, "texture", side.texture, Lump::Textures);
        }
    }

    pub(super) fn effects(&mut self) {
        for record in each(Lump::Effects, self.map.effects()) {
            let effect = record.stored;
            if self.rules.has_global_fog && effect.brush == NO_INDEX {
                continue;
            }
            self.check_index(record, "brush", effect.brush, Lump::Brushes);
            let Some(brush) = at(self.map.brushes(), effect.brush) else {
                continue;
            };
            let side = effect.visible_side.get();
            let sides = brush.n_brushsides.get();
            if self.rules.reads_fog_side && !(NO_INDEX..sides).contains(&side) {
                let problem = format_args!("is {side}, but its brush has {sides} sides");
                self.report_field(&INDEX_OUT_OF_RANGE, record, "visible_side", problem);
            }
        }
    }
}
