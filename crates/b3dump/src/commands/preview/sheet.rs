//! `--sheet`

use std::io::{self, Write};
use std::path::Path;

use b3dump_core::Image;
use b3dump_core::units::counted;
use b3dump_io::Input;

use super::studio::Studio;
use crate::batch;
use crate::outcome::{Exit, Outcome, complain, ignore_closed_pipe};
use crate::render::json;
use crate::render::pictures::sheet::{Grid, Sheet};
use crate::terminal::escaped;

impl Studio<'_> {
    /// Draws a contact sheet, and hands it to `deliver` unless it would have no picture.
    pub(super) fn make_sheet(
        &self,
        inputs: &[Input],
        output: Option<&Path>,
        deliver: impl FnOnce(&Image) -> Outcome<()>,
    ) -> Outcome {
        let side = self.painter.side;
        let grid = Grid { side };
        let (fitting, rest) = inputs.split_at(grid.capacity().min(inputs.len()));
        let mut cells = Vec::new();
        let worst = batch::run(
            self.context,
            fitting,
            |input, admission| {
                let (image, verdict) = self.draw(input, admission, output, || Ok(()))?;
                Some((self.cell(input, image), verdict))
            },
            |cell, _| {
                cells.push(cell);
                Ok(())
            },
        )?;

        let mut drawn = Vec::new();
        for cell in cells.iter().filter(|cell| cell.image.is_some()) {
            drawn.push(cell.path);
        }
        let mut exit = self.conclude(worst, drawn.len());
        // The sheet's own path may be a texture that only a library names.
        let is_refused = self.has_refused_output();
        if !drawn.is_empty() && !is_refused {
            let sheet = grid.draw(cells);
            deliver(&sheet.image)?;
            ignore_closed_pipe(self.list(&sheet, &drawn, output))?;
        }
        if let Some(first) = rest.first() {
            let count = counted(rest.len(), "files");
            complain(format_args!(
                "the sheet is full, and lacks {count} from {} on; choose fewer with --glob, or \
                 draw into a directory without --sheet",
                first.path().display()
            ));
            exit = exit.max(Exit::Found);
        }
        Ok(exit)
    }

    fn list(&self, sheet: &Sheet<'_>, drawn: &[&Path], output: Option<&Path>) -> io::Result<()> {
        let mut out = self.context.output();
        match output {
            // Words would spoil a sheet that is written to standard output.
            Some(output) if !output.is_file() || output.starts_with("/dev") => return Ok(()),
            Some(output) if self.context.json => {
                for path in drawn {
                    json::written_line(&mut out, path, output)?;
                }
                return out.flush();
            }
            Some(output) => {
                let count = counted(drawn.len(), "pictures");
                writeln!(out, "{}: {count}", escaped(&output.to_string_lossy()))?;
            }
            None => {}
        }
        for (number, path) in &sheet.numbered {
            writeln!(out, "#{number} is {}", escaped(&path.to_string_lossy()))?;
        }
        out.flush()
    }
}
