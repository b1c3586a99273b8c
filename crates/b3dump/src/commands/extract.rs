//! `b3dump extract`

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use b3dump_core::units::is_unprintable;
use b3dump_core::{Document, Embedded, EmbeddedContent};
use b3dump_io::{Input, OutputFile};
use b3dump_scene::obj;
use clap::Args;
use foldhash::HashMap;

use crate::context::{Context, Output};
use crate::inputs::single;
use crate::outcome::{Exit, Outcome, Stop, complain};
use crate::picture::write_png;
use crate::reading::with_document;
use crate::render::json;
use crate::render::text::escaped;
use crate::writing::write_file;

/// Bytes of a name, which leaves room for a number within what file systems take.
const LONGEST_NAME: usize = 200;
const WINDOWS_DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];

/// Write out what is inside a file: packed files, texts, pictures and geometry
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  b3dump extract scene.blend -o scene/      thumbnail, packed files and texts
  b3dump extract q3dm1.bsp -o q3dm1/        entities, lightmaps and an OBJ")]
pub(crate) struct Arguments {
    /// Any file that b3dump reads
    file: PathBuf,
    /// The directory to write into; it is made if need be
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Overwrite files that are there
    #[arg(long)]
    force: bool,
}

struct Extraction<'run> {
    arguments: &'run Arguments,
    input: &'run Input,
    json: bool,
    out: Output,
    /// How often each path was wanted, in lower case for the file systems that ignore it.
    taken: HashMap<String, usize>,
    exit: Exit,
}

/// The last part of a name from a file, with nothing in it that any system gives a meaning.
fn safe_name(name: &str) -> String {
    let last = name
        .rsplit(['/', '\\'])
        .find(|part| !part.is_empty())
        .unwrap_or_default();
    let last = last
        .get(last.ceil_char_boundary(last.len().saturating_sub(LONGEST_NAME))..)
        .unwrap_or_default();
    let plain = last.replace(
        |character| is_unprintable(character) || "<>:\"|?*".contains(character),
        "_",
    );
    let plain = plain.trim_end_matches(['.', ' ']);
    let stem = plain
        .split('.')
        .next()
        .unwrap_or_default()
        .trim_end_matches(|digit: char| digit.is_ascii_digit());
    let is_special = plain.starts_with(['.', '-'])
        || WINDOWS_DEVICES
            .iter()
            .any(|device| stem.eq_ignore_ascii_case(device));
    format!(
        "{}{plain}",
        if is_special || plain.is_empty() {
            "_"
        } else {
            ""
        }
    )
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let input = single(context, &self.file)?;
        with_document(context, &input, |document, _| {
            let mut extraction = Extraction {
                arguments: &self,
                input: &input,
                json: context.json,
                out: context.output(),
                taken: HashMap::default(),
                exit: Exit::Fine,
            };
            let extracted = extraction.all(document);
            extraction.out.flush()?;
            extracted?;
            if extraction.taken.is_empty() {
                complain(format_args!(
                    "{}: there is nothing to extract",
                    input.path().display()
                ));
                return Ok(Exit::Found);
            }
            Ok(extraction.exit)
        })
    }
}

impl Extraction<'_> {
    fn all(&mut self, document: &dyn Document) -> Outcome<()> {
        let mut outcome = Ok(());
        document.embedded(&mut |Embedded {
                                    folder,
                                    name,
                                    content,
                                    ..
                                }| {
            if outcome.is_ok() {
                outcome = self.write(folder, &name, |file| match &content {
                    EmbeddedContent::Bytes(bytes) => file.write_all(bytes),
                    EmbeddedContent::Image(image) => write_png(file, image),
                    _ => Err(io::ErrorKind::Unsupported.into()),
                });
            }
        });
        outcome?;
        let Some(geometry) = document.geometry() else {
            return Ok(());
        };
        if let Some(limit) = geometry.cut_short {
            complain(format_args!(
                "{}: the rest of the geometry is left out: it is {limit}",
                self.input.path().display()
            ));
            self.exit = self.exit.max(Exit::Found);
        }
        if geometry.triangle_count() > 0 {
            let stem = self
                .input
                .path()
                .file_stem()
                .filter(|_| !self.input.is_stdin())
                .map_or("geometry".into(), |stem| stem.to_string_lossy());
            // An OBJ can't name a library with a space in it.
            let library = safe_name(&format!("{stem}.mtl")).replace(char::is_whitespace, "_");
            self.write("", &format!("{stem}.obj"), |file| {
                obj::write(file, &geometry, &library)
            })?;
            self.write("", &library, |file| obj::write_materials(file, &geometry))?;
        }
        Ok(())
    }

    /// A path in `folder` that nothing else of this run has.
    fn fresh_path(&mut self, folder: &str, name: &str) -> PathBuf {
        let mut name = safe_name(name);
        loop {
            let uses = self
                .taken
                .entry(format!("{folder}/{name}").to_lowercase())
                .or_default();
            *uses += 1;
            name = match (*uses, name.rsplit_once('.')) {
                (1, _) => return self.arguments.output.join(folder).join(name),
                (uses, Some((stem, extension))) => format!("{stem}-{uses}.{extension}"),
                (uses, None) => format!("{name}-{uses}"),
            };
        }
    }

    /// A file that is there already costs only that file. Any other failure ends the run.
    fn write(
        &mut self,
        folder: &str,
        name: &str,
        write: impl FnOnce(&mut OutputFile) -> io::Result<()>,
    ) -> Outcome<()> {
        let (path, parent) = (
            self.fresh_path(folder, name),
            self.arguments.output.join(folder),
        );
        if !folder.is_empty() && parent.is_symlink() {
            return Err(Stop::new(format_args!(
                "{} is a link, which could lead out of the directory; remove it",
                parent.display()
            )));
        }
        fs::create_dir_all(&parent).map_err(|error| {
            Stop::new(format_args!(
                "can't make {}: {}",
                parent.display(),
                b3dump_io::paths::reason(&error)
            ))
        })?;
        if path.symlink_metadata().is_ok() {
            let real = |path: &Path| fs::canonicalize(path).ok();
            let is_input = real(self.input.archive().unwrap_or(self.input.path()))
                .is_some_and(|input| Some(input) == real(&path));
            if is_input || !self.arguments.force {
                complain(format_args!(
                    "{} {}",
                    path.display(),
                    if is_input {
                        "is the input, and is left as it is"
                    } else {
                        "is there already; --force overwrites it"
                    }
                ));
                self.exit = Exit::Trouble;
                return Ok(());
            }
        }
        let file = if self.arguments.force {
            OutputFile::replace(&path)
        } else {
            OutputFile::create_new(&path)
        };
        write_file(&path, file, write)?;
        let (written, source) = (path.to_string_lossy(), self.input.path().to_string_lossy());
        // The files matter more than their list, so a closed pipe stops nothing.
        _ = match self.json {
            true => json::line(
                &mut self.out,
                &serde_json::json!({"schema": b3dump_audit::SCHEMA, "path": source, "written": written}),
            ),
            false => writeln!(self.out, "{}", escaped(&written)),
        };
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::safe_name;

    #[test]
    fn a_name_from_a_file_is_one_plain_part() {
        let names = [
            "../../etc/passwd",
            "C:\\a\\b.png",
            "..",
            "",
            "//",
            ".bashrc",
            "NUL.txt",
            "com1",
            "a:b\x1b.py ",
            "-rf",
        ];
        let safe = [
            "passwd", "b.png", "_", "_", "_", "_.bashrc", "_NUL.txt", "_com1", "a_b_.py", "_-rf",
        ];
        assert_eq!(names.map(safe_name), safe);
        assert_eq!(safe_name(&format!("{}.png", "ü".repeat(500))).len(), 200);
    }
}
