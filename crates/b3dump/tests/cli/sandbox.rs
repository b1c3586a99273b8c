//! A folder of a test's own, and runs of b3dump in it.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use b3dump_testdata::blend::dna::IMA_SRC_FILE;
use b3dump_testdata::blend::{Builder, Layout};
use serde_json::Value;
use tempfile::TempDir;

const BINARY: &str = env!("CARGO_BIN_EXE_b3dump");

/// An empty list, to compare findings or names with.
pub(crate) const NOTHING: [&str; 0] = [];

/// A .blend that needs these images.
pub(crate) fn needing(images: &[&str]) -> Vec<u8> {
    let mut file = Builder::new(Layout::LARGE, "");
    for (index, path) in images.iter().enumerate() {
        file.image(100 + index as u64, path, IMA_SRC_FILE);
    }
    file.finish().bytes
}

pub(crate) struct Sandbox {
    folder: TempDir,
}

impl Sandbox {
    pub(crate) fn new() -> Self {
        Self {
            folder: tempfile::tempdir().unwrap(),
        }
    }

    /// With a copy of these files of `testdata/`.
    pub(crate) fn with(names: &[&str]) -> Self {
        let sandbox = Self::new();
        for name in names {
            sandbox.write(name, b3dump_testdata::read(name));
        }
        sandbox
    }

    /// With every built file of `testdata/`, and these others, in the folder `assets`.
    pub(crate) fn with_assets(others: &[&str]) -> Self {
        let sandbox = Self::new();
        for (name, bytes) in b3dump_testdata::built_files() {
            sandbox.write(&format!("assets/{name}"), bytes);
        }
        for name in others {
            sandbox.write(&format!("assets/{name}"), b3dump_testdata::read(name));
        }
        sandbox
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Writes a file, and makes its folder first.
    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    /// Writes a small valid file of the kind that each name says, or else a few bytes.
    pub(crate) fn touch(&self, names: &[&str]) {
        for name in names {
            self.write(name, b3dump_testdata::media::named(name));
        }
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub(crate) fn read_text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// The names in a folder, sorted.
    pub(crate) fn list(&self, folder: &str) -> Vec<String> {
        let mut names = Vec::new();
        for entry in fs::read_dir(self.path(folder)).unwrap() {
            names.push(entry.unwrap().file_name().into_string().unwrap());
        }
        names.sort();
        names
    }

    fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.folder.path());
        // CI services set this, and it would put colours in the output.
        command.env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::null());
        command
    }

    /// b3dump with the words of `line`, not started yet.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = self.program(BINARY);
        command.args(line.split(' '));
        command
    }

    /// Runs b3dump with the words of `line`.
    pub(crate) fn run(&self, line: &str) -> Run {
        Run::of(&mut self.command(line))
    }

    /// Runs a shell script that can call `b3dump`.
    pub(crate) fn shell(&self, script: &str) -> Run {
        let mut folders = vec![Path::new(BINARY).parent().unwrap().to_owned()];
        folders.extend(env::split_paths(&env::var_os("PATH").unwrap()));
        let mut shell = self.program("sh");
        shell.args(["-c", script]);
        shell.env("PATH", env::join_paths(folders).unwrap());
        Run::of(&mut shell)
    }

    /// The subcommands that `--help` lists.
    pub(crate) fn subcommands(&self) -> Vec<String> {
        let help = self.run("--help").out;
        let (_, list) = help.split_once("\nCommands:\n").unwrap();
        let mut names = Vec::new();
        for line in list.lines() {
            match line.split_whitespace().next() {
                None => break,
                Some("help") => {}
                Some(name) => names.push(name.to_owned()),
            }
        }
        names
    }

    /// The short and long flags that a subcommand's `--help` lists.
    pub(crate) fn flags(&self, subcommand: &str) -> Vec<String> {
        let help = self.run(&format!("{subcommand} --help")).out;
        let mut flags = Vec::new();
        for line in help.lines() {
            // A description is indented further, even if it starts with a flag.
            let is_heading = line.starts_with("  -") || line.starts_with("      --");
            if !is_heading {
                continue;
            }
            for flag in line
                .split_whitespace()
                .take_while(|word| word.starts_with('-'))
            {
                flags.push(flag.trim_end_matches(',').to_owned());
            }
        }
        flags
    }

    /// The findings of an audit, as `PATH RULE`.
    pub(crate) fn audit(&self, arguments: &str) -> Vec<String> {
        self.run(&format!("audit --json {arguments}")).findings()
    }
}

/// How a program ended, and what it printed.
#[derive(Debug, PartialEq)]
pub(crate) struct Run {
    pub(crate) code: Option<i32>,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Run {
    pub(crate) fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            code: output.status.code(),
            out: String::from_utf8_lossy(&output.stdout).into_owned(),
            err: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    /// Each line of the output, as JSON.
    pub(crate) fn records(&self) -> Vec<Value> {
        let mut records = Vec::new();
        for line in self.out.lines() {
            match serde_json::from_str(line) {
                Ok(record) => records.push(record),
                Err(error) => panic!("{error}: {line}"),
            }
        }
        records
    }

    pub(crate) fn first_record(&self) -> Value {
        self.records().remove(0)
    }

    /// One key of each record, which must be text.
    pub(crate) fn column(&self, key: &str) -> Vec<String> {
        let mut column = Vec::new();
        for record in self.records() {
            column.push(text_at(&record, key).to_owned());
        }
        column
    }

    /// The findings, as `PATH RULE`.
    pub(crate) fn findings(&self) -> Vec<String> {
        assert!(matches!(self.code, Some(0 | 1)), "{self:?}");
        let mut findings = Vec::new();
        for record in self.records() {
            let path = text_at(&record, "path");
            for finding in record["findings"].as_array().unwrap() {
                findings.push(format!("{path} {}", text_at(finding, "rule")));
            }
        }
        findings
    }

    /// Asserts the exit status, and that the output or the complaints hold `words`.
    #[track_caller]
    pub(crate) fn says(&self, code: i32, words: &str) {
        let has_words = self.out.contains(words) || self.err.contains(words);
        assert!(
            self.code == Some(code) && has_words,
            "want {code} and {words:?}: {self:#?}"
        );
    }

    #[track_caller]
    pub(crate) fn exits_with(&self, code: i32) {
        assert_eq!(self.code, Some(code), "{self:#?}");
    }
}

/// The text that a JSON object has under `key`.
#[track_caller]
pub(crate) fn text_at<'json>(object: &'json Value, key: &str) -> &'json str {
    match object[key].as_str() {
        Some(text) => text,
        None => panic!("no {key}: {object}"),
    }
}
