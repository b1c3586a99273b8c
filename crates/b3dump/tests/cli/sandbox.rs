//! A folder of a test's own, and runs of b3dump in it.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use b3dump_testdata::blend::{Builder, Layout};
use serde_json::Value;

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_b3dump");

pub(crate) struct Sandbox(tempfile::TempDir);

#[derive(Debug, PartialEq)]
pub(crate) struct Run {
    pub(crate) code: Option<i32>,
    pub(crate) out: String,
    pub(crate) err: String,
}

/// A .blend that needs these images.
pub(crate) fn needing(images: &[&str]) -> Vec<u8> {
    let mut file = Builder::new(Layout::LARGE, "");
    for (path, address) in images.iter().zip(100..) {
        file.image(address, path, 1);
    }
    file.finish().bytes
}

impl Sandbox {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With a copy of these files of `testdata/`.
    pub(crate) fn with(names: &[&str]) -> Self {
        let sandbox = Self::new();
        names
            .iter()
            .for_each(|name| _ = sandbox.write(name, b3dump_testdata::read(name)));
        sandbox
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap())
            .and_then(|()| fs::write(self.path(name), bytes))
            .unwrap();
        self
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// The names in a folder, sorted.
    pub(crate) fn list(&self, name: &str) -> Vec<String> {
        let mut names: Vec<_> = fs::read_dir(self.path(name))
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    fn finish(&self, command: &mut Command) -> Run {
        let output = command
            .current_dir(self.path(""))
            .env_remove("CLICOLOR_FORCE")
            .stdin(Stdio::null())
            .output()
            .unwrap();
        let [out, err] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Run {
            code: output.status.code(),
            out,
            err,
        }
    }

    /// Runs b3dump with the words of `line`.
    pub(crate) fn run(&self, line: &str) -> Run {
        self.finish(Command::new(BINARY).args(line.split(' ')))
    }

    /// Runs a shell script that can call `b3dump`.
    pub(crate) fn shell(&self, script: &str) -> Run {
        let own = PathBuf::from(BINARY).parent().unwrap().to_owned();
        let path = std::env::join_paths(
            [own]
                .into_iter()
                .chain(std::env::split_paths(&std::env::var_os("PATH").unwrap())),
        );
        self.finish(
            Command::new("sh")
                .args(["-c", script])
                .env("PATH", path.unwrap()),
        )
    }

    /// The subcommands that `--help` lists.
    pub(crate) fn commands(&self) -> Vec<String> {
        let help = self.run("--help").out;
        let listed = help
            .lines()
            .skip_while(|line| *line != "Commands:")
            .skip(1)
            .take_while(|line| !line.is_empty());
        listed
            .filter_map(|line| line.split_whitespace().next())
            .filter(|name| *name != "help")
            .map(Into::into)
            .collect()
    }

    /// The short and long flags that a subcommand's `--help` lists.
    pub(crate) fn flags(&self, command: &str) -> Vec<String> {
        let help = self.run(&format!("{command} --help")).out;
        let headings = help
            .lines()
            .filter(|line| line.starts_with("  -") || line.starts_with("      --"));
        let words = headings.flat_map(|line| {
            line.split_whitespace()
                .take_while(|word| word.starts_with('-'))
        });
        words
            .map(|flag| flag.trim_end_matches(',').into())
            .collect()
    }

    /// The findings of an audit, as `PATH RULE`.
    pub(crate) fn audit(&self, arguments: &str) -> Vec<String> {
        self.run(&format!("audit --json {arguments}")).findings()
    }
}

impl Run {
    pub(crate) fn records(&self) -> Vec<Value> {
        self.out
            .lines()
            .map(|line| {
                serde_json::from_str(line).unwrap_or_else(|error| panic!("{error}: {line}"))
            })
            .collect()
    }

    /// One key of each record, which must be text.
    pub(crate) fn column(&self, key: &str) -> Vec<String> {
        self.records()
            .iter()
            .map(|record| {
                record[key]
                    .as_str()
                    .unwrap_or_else(|| panic!("no {key}: {record}"))
                    .to_owned()
            })
            .collect()
    }

    /// As `PATH RULE`.
    pub(crate) fn findings(&self) -> Vec<String> {
        assert!(matches!(self.code, Some(0 | 1)), "{self:?}");
        let of = |record: Value| {
            let findings = record["findings"].as_array().unwrap().iter();
            findings
                .map(|finding| {
                    format!(
                        "{} {}",
                        record["path"].as_str().unwrap(),
                        finding["rule"].as_str().unwrap()
                    )
                })
                .collect::<Vec<_>>()
        };
        self.records().into_iter().flat_map(of).collect()
    }

    /// Asserts the exit status, and that the output or the complaints hold `words`.
    #[track_caller]
    pub(crate) fn says(&self, code: i32, words: &str) {
        assert!(
            self.code == Some(code) && (self.out.contains(words) || self.err.contains(words)),
            "want {code} and {words:?}: {self:#?}"
        );
    }
}
