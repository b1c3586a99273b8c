//! Many pictures in one, each over its file's name.

use std::path::Path;

use b3dump_core::Image;

use super::labels::{LETTER_WIDTH, LINE_HEIGHT, labels, write_line};
use super::paste::{Rgb, filled, paste};

/// Pixels along the longer side of a sheet. Browsers and viewers refuse much more.
const LONGEST_SIDE: usize = 8192;
/// Pictures are made no smaller than this to fit, and a label needs no less.
const NARROWEST_CELL: usize = 96;
const GAP: usize = 4;
const LABEL_HEIGHT: usize = 2 * LINE_HEIGHT + GAP;
/// So many pictures stand in one row before a second is begun.
const FEWEST_COLUMNS: usize = 4;

const PAPER: Rgb = [24, 25, 28];
const EMPTY_CELL: Rgb = [34, 35, 40];
const NAME_COLOR: Rgb = [240, 240, 240];
const MUTED_COLOR: Rgb = [160, 165, 175];

/// One file on a sheet.
pub(crate) struct Cell<'run> {
    pub(crate) path: &'run Path,
    /// No larger than the sheet's pictures are.
    pub(crate) image: Option<Image>,
}

pub(crate) struct Sheet<'run> {
    pub(crate) image: Image,
    /// The files whose labels would be alike, with the numbers that they got.
    pub(crate) numbered: Vec<(usize, &'run Path)>,
}

/// The size of a sheet's pictures, and what follows from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Grid {
    pub(crate) side: usize,
}

impl Grid {
    /// With pictures of `wanted` pixels, or smaller ones if `count` of them need that.
    pub(crate) fn holding(count: usize, wanted: usize) -> Self {
        let mut grid = Self { side: wanted };
        while grid.capacity() < count && grid.side > NARROWEST_CELL {
            grid.side -= 1;
        }
        grid
    }

    pub(crate) fn capacity(self) -> usize {
        self.most_columns() * self.most_rows()
    }

    fn cell_width(self) -> usize {
        self.side.max(NARROWEST_CELL)
    }

    fn column_step(self) -> usize {
        self.cell_width() + GAP
    }

    fn row_step(self) -> usize {
        self.side + LABEL_HEIGHT + GAP
    }

    fn most_columns(self) -> usize {
        ((LONGEST_SIDE - GAP) / self.column_step()).max(1)
    }

    fn most_rows(self) -> usize {
        ((LONGEST_SIDE - GAP) / self.row_step()).max(1)
    }

    /// As many as make the sheet a little wider than it is high.
    fn columns(self, count: usize) -> usize {
        let pleasing = (count * 3 / 2).isqrt() + 1;
        let needed = count.div_ceil(self.most_rows());
        let columns = pleasing.max(needed).max(FEWEST_COLUMNS);
        let columns = columns.min(self.most_columns()).max(1);
        // The same rows, filled evenly.
        let rows = count.div_ceil(columns).max(1);
        count.div_ceil(rows).max(1)
    }

    pub(crate) fn draw(self, cells: Vec<Cell<'_>>) -> Sheet<'_> {
        let columns = self.columns(cells.len());
        let rows = cells.len().div_ceil(columns);
        let width = GAP + columns * self.column_step();
        let height = GAP + rows * self.row_step();
        let mut image = filled(width, height, PAPER);

        let paths: Vec<_> = cells.iter().map(|cell| cell.path).collect();
        let labels = labels(&paths, self.cell_width() / LETTER_WIDTH);
        let mut numbered = Vec::new();
        for (index, (cell, label)) in cells.into_iter().zip(labels).enumerate() {
            let left = GAP + index % columns * self.column_step();
            let top = GAP + index / columns * self.row_step();
            self.draw_picture(&mut image, cell.image.as_ref(), left, top);

            let middle = left + self.cell_width() / 2;
            let name_top = top + self.side + GAP;
            let folder_top = name_top + LINE_HEIGHT;
            write_line(&mut image, &label.name, middle, name_top, NAME_COLOR);
            write_line(&mut image, &label.folder, middle, folder_top, MUTED_COLOR);
            if let Some(number) = label.number {
                numbered.push((number, cell.path));
            }
        }
        Sheet { image, numbered }
    }

    fn draw_picture(self, sheet: &mut Image, picture: Option<&Image>, left: usize, top: usize) {
        let width = self.cell_width();
        paste(sheet, &filled(width, self.side, EMPTY_CELL), left, top);
        let Some(picture) = picture else {
            let line_top = top + self.side.saturating_sub(LINE_HEIGHT) / 2;
            write_line(sheet, "no picture", left + width / 2, line_top, MUTED_COLOR);
            return;
        };
        let left = left + width.saturating_sub(picture.width) / 2;
        let top = top + self.side.saturating_sub(picture.height) / 2;
        paste(sheet, picture, left, top);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pictures_shrink_so_that_a_sheet_stays_within_its_size() {
        assert_eq!(Grid::holding(300, 256).side, 256);
        assert_eq!(Grid::holding(100_000, 256).capacity(), 4860);
        for count in [1, 2, 7, 837, 838, 2000, 4859, 4860] {
            for wanted in [16, 256, 4096] {
                let grid = Grid::holding(count, wanted);
                let columns = grid.columns(count);
                let rows = count.div_ceil(columns);
                assert!(GAP + columns * grid.column_step() <= LONGEST_SIDE);
                assert!(GAP + rows * grid.row_step() <= LONGEST_SIDE);
            }
        }
    }
}
