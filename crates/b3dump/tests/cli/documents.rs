//! The manual is true of the command.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use crate::sandbox::Sandbox;

fn in_repository(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../..")
        .join(name)
}

fn blocks(page: &str, language: &str) -> Vec<String> {
    let text = fs::read_to_string(in_repository(page)).unwrap();
    text.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| Some(block.strip_prefix(language)?.strip_prefix('\n')?.to_owned()))
        .collect()
}

/// The shell block of a page in `docs/` that holds `words`.
pub(crate) fn recipe(page: &str, words: &str) -> String {
    blocks(&format!("docs/{page}"), "sh")
        .into_iter()
        .find(|block| block.contains(words))
        .unwrap_or_else(|| panic!("{page} has no recipe with {words}"))
}

#[cfg(unix)]
#[test]
fn the_readme_shows_what_its_commands_print() {
    let sandbox = Sandbox::new();
    std::os::unix::fs::symlink(b3dump_testdata::path(""), sandbox.path("testdata")).unwrap();
    let consoles = blocks("README.md", "console").concat();
    let examples: Vec<_> = consoles
        .split("$ ")
        .filter_map(|example| example.split_once('\n'))
        .collect();
    assert!(examples.len() >= 5);
    for (command, shown) in examples {
        let run = sandbox.shell(command);
        assert_eq!(
            (run.out.trim_end(), run.err.as_str()),
            (shown.trim_end(), ""),
            "{command}"
        );
    }
    let first_command = blocks("README.md", "sh")[0]
        .lines()
        .next()
        .unwrap()
        .replace("cargo run --release --", "b3dump");
    sandbox.shell(&first_command).says(0, "Blender 5.0");
}

#[test]
fn the_page_of_rules_is_what_the_rules_say() {
    let mut page = "# Rules\n\n`b3dump rules NAME` prints the same. This page is generated: `B3DUMP_UPDATE=1 cargo test` writes it.\n".to_owned();
    for rule in Sandbox::new().run("rules --json").records() {
        let [name, severity, what, why, fix] =
            ["name", "severity", "what", "why", "fix"].map(|key| rule[key].as_str().unwrap());
        let only = rule["format"]
            .as_str()
            .map(|format| format!(", in `{format}` files"))
            .unwrap_or_default();
        write!(
            page,
            "\n## {name}\n\n**{severity}**{only}. {what} {why}\n\nFix: {fix}\n"
        )
        .unwrap();
    }
    if std::env::var_os("B3DUMP_UPDATE").is_some() {
        fs::write(in_repository("docs/rules.md"), &page).unwrap();
    }
    assert!(
        fs::read_to_string(in_repository("docs/rules.md")).unwrap() == page,
        "docs/rules.md is stale; run the tests with B3DUMP_UPDATE=1"
    );
}

#[test]
fn every_command_has_an_example_a_manual_page_and_a_place_in_the_docs() {
    let (sandbox, manual) = (
        Sandbox::new(),
        ["commands", "auditing", "limits"]
            .map(|page| fs::read_to_string(in_repository(&format!("docs/{page}.md"))).unwrap())
            .concat(),
    );
    let commands = sandbox.commands();
    assert_eq!(
        (commands.len(), sandbox.run("man-pages man").code),
        (14, Some(0))
    );
    for command in commands {
        let help = sandbox.run(&format!("{command} --help")).out;
        assert!(
            help.contains("Example") && sandbox.path(&format!("man/b3dump-{command}.1")).exists(),
            "{command}"
        );
        for word in sandbox
            .flags(&command)
            .into_iter()
            .filter(|flag| flag.starts_with("--"))
            .chain([command])
        {
            assert!(manual.contains(&word), "the docs lack {word}");
        }
    }
    sandbox.run("completions bash").says(0, "--write-baseline");
}
