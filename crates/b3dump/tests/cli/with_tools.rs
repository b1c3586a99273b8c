//! Tests that need programs which `cargo test` can't count on. `cargo xtask ci` runs them.

use b3dump_testdata::studio;

use crate::repository::recipe;
use crate::sandbox::Sandbox;

/// If the page took this name for HTML, its title would change.
const HOSTILE_NAME: &str = "</script><img src=x onerror=document.title='pwned'>";

/// Chromium refuses to run as root with its sandbox on.
const CHROMIUM: &str = "chromium --headless --disable-gpu --disable-quic --no-first-run \
    --disable-background-networking --disable-component-update --disable-sync \
    --user-data-dir=profile $([ $(id -u) = 0 ] && echo --no-sandbox)";

/// What a test's script may call, besides the page's own `byId`. `see` adds a value to the title,
/// which is the easiest thing to get back out of a headless browser.
const SCRIPT_FUNCTIONS: &str = "
    const all = (selector) => [...document.querySelectorAll(selector)];
    const paths = () => all('.file button').map((button) => button.textContent);
    const see = (value) => { document.title += '|' + value; };
    const set = (id, value) => {
        byId(id).value = value;
        byId(id).dispatchEvent(new Event('input'));
    };";

fn assets() -> Sandbox {
    Sandbox::with_assets(&["shot.blend", "props.blend", "hut.b3d"])
}

/// Runs `script` in `report.html`. Returns the page's title, and then each value that it saw.
fn in_browser(sandbox: &Sandbox, script: &str) -> Vec<String> {
    let page = sandbox.read_text("report.html");
    let on_load = format!("addEventListener('load', () => {{ {script} }});");
    let driven = format!("{page}<script>{SCRIPT_FUNCTIONS} {on_load}</script>");
    sandbox.write("driven.html", driven);

    let run = sandbox.shell(&format!("{CHROMIUM} --dump-dom driven.html"));
    let Some((_, rest)) = run.out.split_once("<title>") else {
        panic!("{}", run.err);
    };
    let (title, _) = rest.split_once("</title>").unwrap();
    title.split('|').map(str::to_owned).collect()
}

#[test]
#[ignore = "needs chromium"]
fn the_page_sorts_filters_searches_and_keeps_text_as_text() {
    // A face without vertices is an error, whose message names the mesh.
    let mesh = studio::mesh(HOSTILE_NAME, [studio::faces(&[[0, 1, 2]], [])]);
    let sandbox = assets();
    sandbox.write("assets/<b>.3ds", studio::file([mesh], []).bytes);
    sandbox
        .run("audit assets --html report.html")
        .says(1, "Failed");

    let script = "
        see(byId('verdict').textContent);
        see(paths().length);
        see(all('.file img').filter((image) => image.naturalWidth).length);

        all('.file')[0].click();
        see(all('.details')[0].textContent.includes('<img src=x'));
        see(all('.details img, td b').length);

        all('[data-sort=size]')[0].click();
        see(paths()[0]);

        set('severity', '3');
        see(paths().length);
        set('severity', '0');

        set('rule', 'big-endian');
        see(paths());
        set('rule', '');

        set('search', 'FELT.png');
        see(paths());

        set('search', 'assets/props');
        all('.file')[0].click();
        see(all('.details li').at(-1).textContent);";
    let expected = [
        "Asset audit",
        "Failed",
        "8",                        // files
        "5",                        // previews
        "true",                     // the hostile name is there as text
        "0",                        // and made no element
        "assets/props.blend",       // first by size
        "1",                        // files with errors
        "assets/old/powerpc.blend", // by rule
        "assets/shot.blend",        // by the name of an image
        "assets/shot.blend",        // the user of the library
    ];
    assert_eq!(in_browser(&sandbox, script), expected);
}

#[test]
#[ignore = "needs chromium"]
fn the_page_of_fifty_thousand_files_shows_a_hundred_rows_and_says_that_previews_are_capped() {
    let sandbox = assets();
    let record = sandbox.run("audit --json assets/crates.3ds").out;
    let records: String = (0..50_000)
        .map(|index| record.replace("crates.3ds", &format!("{index}.3ds")))
        .collect();
    sandbox.write("all.jsonl", records);
    sandbox
        .run("report all.jsonl --html report.html")
        .says(1, "in 50,000 files");

    let script = "
        see(paths().length);
        see(byId('cap').textContent.includes('capped'));
        byId('more').click();
        see(paths().length);
        set('search', '49999');
        see(paths());";
    let expected = ["Asset audit", "100", "true", "200", "assets/49999.3ds"];
    assert_eq!(in_browser(&sandbox, script), expected);
}

#[test]
#[ignore = "needs GNU parallel and Python's duckdb"]
fn the_recipes_for_many_machines_give_the_result_of_one_run() {
    let sandbox = assets();
    // With batches of three, even these few files are split.
    let split = recipe("auditing.md", "sh", "parallel").replace("-N 1000", "-N 3");
    let run = sandbox.shell(&split);
    assert_eq!(run.out, sandbox.run("audit assets").out, "{}", run.err);
    assert_eq!(sandbox.list("results").len(), 3, "{}", run.err);

    sandbox.write("query.sql", recipe("auditing.md", "sql", "SELECT"));
    let query = "import duckdb; print(duckdb.sql(open('query.sql').read()).fetchall()[0])";
    let run = sandbox.shell(&format!("python3 -c \"{query}\""));
    assert_eq!(
        run.out, "('missing-file', 'warning', 3, 3)\n",
        "{}",
        run.err
    );
}
