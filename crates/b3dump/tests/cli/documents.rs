//! The manual is true of the command.

use std::fs;

use serde_json::Value;

use crate::repository;
use crate::sandbox::{Sandbox, text_at};

const RULES_INTRODUCTION: &str = "# Rules

`b3dump rules NAME` prints the same. This page is generated: `B3DUMP_UPDATE=1 cargo test` writes it.
";

#[cfg(unix)]
#[test]
fn the_readme_shows_what_its_commands_print() {
    let sandbox = Sandbox::new();
    std::os::unix::fs::symlink(b3dump_testdata::path(""), sandbox.path("testdata")).unwrap();

    // Each example is a prompt, a command on the rest of that line, and what the command prints.
    let consoles = repository::code_blocks("README.md", "console").concat();
    let examples: Vec<_> = consoles
        .split("$ ")
        .filter_map(|example| example.split_once('\n'))
        .collect();
    assert!(examples.len() >= 5);
    for (command, shown) in examples {
        let run = sandbox.shell(command);
        assert_eq!(run.out.trim_end(), shown.trim_end(), "{command}");
        assert_eq!(run.err, "", "{command}");
    }

    let scripts = repository::code_blocks("README.md", "sh");
    let first_line = scripts[0].lines().next().unwrap();
    let first_command = first_line.replace("cargo run --release --", "b3dump");
    sandbox.shell(&first_command).says(0, "Blender 5.0");
}

/// A rule's part of `docs/rules.md`.
fn section_for(rule: &Value) -> String {
    let name = text_at(rule, "name");
    let severity = text_at(rule, "severity");
    let scope = match rule["format"].as_str() {
        Some(format) => format!(", in `{format}` files"),
        None => String::new(),
    };
    let what = text_at(rule, "what");
    let why = text_at(rule, "why");
    let fix = text_at(rule, "fix");
    format!("\n## {name}\n\n**{severity}**{scope}. {what} {why}\n\nFix: {fix}\n")
}

#[test]
fn the_page_of_rules_is_what_the_rules_say() {
    let mut page = RULES_INTRODUCTION.to_owned();
    for rule in Sandbox::new().run("rules --json").records() {
        page += &section_for(&rule);
    }
    if repository::is_updating() {
        fs::write(repository::path("docs/rules.md"), &page).unwrap();
    }
    assert!(
        repository::read("docs/rules.md") == page,
        "docs/rules.md is stale; run the tests with B3DUMP_UPDATE=1"
    );
}

#[test]
fn every_command_has_an_example_a_manual_page_and_a_place_in_the_docs() {
    let mut manual = String::new();
    for page in [
        "docs/commands.md",
        "docs/auditing.md",
        "docs/limits.md",
        "docs/packing.md",
    ] {
        manual += &repository::read(page);
    }
    let sandbox = Sandbox::new();
    sandbox.run("man-pages man").exits_with(0);
    let commands = sandbox.subcommands();
    assert_eq!(commands.len(), 17);

    for command in commands {
        let help = sandbox.run(&format!("{command} --help")).out;
        assert!(help.contains("Example"), "{command} has no example");
        let man_page = sandbox.path(&format!("man/b3dump-{command}.1"));
        assert!(man_page.exists(), "{command} has no manual page");
        assert!(manual.contains(&command), "the docs lack {command}");
        for flag in sandbox.flags(&command) {
            if flag.starts_with("--") {
                assert!(manual.contains(&flag), "the docs lack {flag}");
            }
        }
    }
    sandbox.run("completions bash").says(0, "--write-baseline");
}
