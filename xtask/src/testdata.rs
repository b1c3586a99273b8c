//! `cargo xtask testdata`

use std::path::PathBuf;

use crate::shell::{self, Result};

#[derive(clap::Args)]
pub struct Arguments {
    /// A Python with `bpy`, to save the .blend files again too. No two saves are the same bytes
    #[arg(long)]
    python: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self) -> Result {
        for (name, bytes) in b3dump_testdata::built_files() {
            shell::write(&b3dump_testdata::path(name), bytes)?;
        }
        if let Some(python) = self.python {
            let mut save = shell::command(&python, "testdata/save_blends.py testdata");
            shell::run(&mut save)?;
            let mut save = shell::command(&python, "testdata/save_showroom.py testdata/showroom");
            shell::run(&mut save)?;
        }
        Ok(())
    }
}
