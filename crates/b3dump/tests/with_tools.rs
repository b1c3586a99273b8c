//! Tests that need programs which `cargo test` can't count on. `cargo xtask ci` runs them.
#![cfg(test)]
#![cfg(unix)]

#[expect(dead_code, reason = "shared with the tests that need nothing")]
#[path = "cli/sandbox.rs"]
mod sandbox;

use b3dump_testdata::{built_files, read, studio};
use sandbox::Sandbox;

const HOSTILE: &str = "</script><img src=x onerror=document.title='pwned'>";

/// Loads the page with `script` after its own, and returns what that leaves in the title.
fn in_browser(sandbox: &Sandbox, script: &str) -> String {
    let page = String::from_utf8(sandbox.read("report.html")).unwrap();
    let helpers = "const all = (selector) => [...document.querySelectorAll(selector)];
        const paths = () => all('.file button').map((button) => button.textContent);
        const set = (id, value) => { byId(id).value = value; byId(id).dispatchEvent(new Event('input')); };";
    let wrapped = format!(
        "<script>{helpers} addEventListener('load', () => {{ document.title += '|' + (() => {{ {script} }})().join('|'); }});</script>"
    );
    sandbox.write("driven.html", page + &wrapped);
    let run = sandbox.shell(
        "chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update \
         --disable-sync --user-data-dir=profile $([ $(id -u) = 0 ] && echo --no-sandbox) --dump-dom driven.html",
    );
    let title = run
        .out
        .split_once("<title>")
        .and_then(|(_, rest)| rest.split_once("</title>"));
    title.unwrap_or_else(|| panic!("{}", run.err)).0.to_owned()
}

fn assets() -> Sandbox {
    let sandbox = Sandbox::new();
    let saved = ["shot.blend", "props.blend", "hut.b3d"].map(|name| (name, read(name)));
    built_files()
        .into_iter()
        .chain(saved)
        .for_each(|(name, bytes)| _ = sandbox.write(&format!("assets/{name}"), bytes));
    sandbox
}

#[test]
#[ignore = "needs chromium"]
fn the_page_sorts_filters_searches_and_keeps_text_as_text() {
    let sandbox = assets();
    sandbox.write(
        "assets/<b>.3ds",
        studio::file(
            [studio::mesh(HOSTILE, [studio::faces(&[[0, 1, 2]], [])])],
            [],
        )
        .bytes,
    );
    sandbox
        .run("audit assets --html report.html")
        .says(1, "Failed");
    let script = "const seen = [byId('verdict').textContent, paths().length, all('.file img').filter((image) => image.naturalWidth).length];
        all('.file')[0].click();
        seen.push(all('.details')[0].textContent.includes('<img src=x'), all('.details img, td b').length);
        all('[data-sort=size]')[0].click(); seen.push(paths()[0]);
        set('severity', '3'); seen.push(paths().length); set('severity', '0');
        set('rule', 'big-endian'); seen.push(paths()); set('rule', '');
        set('search', 'FELT.png'); seen.push(paths());
        set('search', 'assets/props'); all('.file')[0].click(); seen.push(all('.details li').at(-1).textContent);
        return seen;";
    let due = "Asset audit|Failed|8|5|true|0|assets/props.blend|1|assets/old/powerpc.blend|assets/shot.blend|assets/shot.blend";
    assert_eq!(in_browser(&sandbox, script), due);
}

#[test]
#[ignore = "needs chromium"]
fn the_page_of_fifty_thousand_files_shows_a_hundred_rows_and_says_that_previews_are_capped() {
    let sandbox = assets();
    let record = sandbox.run("audit --json assets/crates.3ds").out;
    sandbox.write(
        "all.jsonl",
        (0..50_000)
            .map(|index| record.replace("crates.3ds", &format!("{index}.3ds")))
            .collect::<String>(),
    );
    sandbox
        .run("report all.jsonl --html report.html")
        .says(1, "in 50,000 files");
    let script = "const seen = [paths().length, byId('cap').textContent.includes('capped')];
        byId('more').click(); seen.push(paths().length); set('search', '49999'); return [...seen, paths()];";
    assert_eq!(
        in_browser(&sandbox, script),
        "Asset audit|100|true|200|assets/49999.3ds"
    );
}

#[test]
#[ignore = "needs GNU parallel and Python's duckdb"]
fn the_recipes_for_many_machines_give_the_result_of_one_run() {
    let page = include_str!("../../../docs/auditing.md");
    let block = |words: &str| {
        page.split("```")
            .skip(1)
            .step_by(2)
            .find(|block| block.contains(words))
            .unwrap()
            .split_once('\n')
            .unwrap()
            .1
    };
    let sandbox = assets();
    let run = sandbox.shell(&block("parallel").replace("-N 1000", "-N 3"));
    assert_eq!(
        (run.out, sandbox.list("results").len()),
        (sandbox.run("audit assets").out, 3),
        "{}",
        run.err
    );

    sandbox.write("query.sql", block("SELECT"));
    let run = sandbox.shell(
        r#"python3 -c "import duckdb; print(duckdb.sql(open('query.sql').read()).fetchall()[0])""#,
    );
    assert_eq!(
        run.out, "('missing-file', 'warning', 3, 3)\n",
        "{}",
        run.err
    );
}
