//! Running a script in the HTML report, in Chromium.

use crate::sandbox::Sandbox;

/// Chromium refuses to run as root with its sandbox on.
const CHROMIUM: &str = "chromium --headless --disable-gpu --disable-quic --no-first-run \
    --disable-background-networking --disable-component-update --disable-sync \
    --user-data-dir=profile $([ $(id -u) = 0 ] && echo --no-sandbox)";

pub(super) const WIDE: &str = "--window-size=1280,900";
pub(super) const NARROW: &str = "--window-size=500,900";

/// What a test's script may call, besides the page's own `byId`. `see` adds a value to the title,
/// which is the easiest thing to get back out of a headless browser.
const SCRIPT_FUNCTIONS: &str = "
    const all = (selector) => [...document.querySelectorAll(selector)];
    const one = (selector) => document.querySelector(selector);
    const texts = (selector) => all(selector).map((found) => found.textContent);
    const box = (selector) => one(selector).getBoundingClientRect();
    const paths = () => texts('.file button');
    const cards = () => all('.card').map((card) => card.title);
    const see = (value) => { document.title += '|' + value; };
    const set = (id, value) => {
        byId(id).value = value;
        byId(id).dispatchEvent(new Event('input'));
    };
    const press = (key) => {
        document.activeElement.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));
    };
    addEventListener('error', (event) => see(event.message));";

/// Runs `script` in `report.html`, in a browser started with `flags`. Returns each value that it saw.
pub(super) fn in_browser(sandbox: &Sandbox, flags: &str, script: &str) -> Vec<String> {
    let page = sandbox.read_text("report.html");
    let on_load = format!("addEventListener('load', () => {{ {script} }});");
    let driven = format!("{page}<script>{SCRIPT_FUNCTIONS} {on_load}</script>");
    sandbox.write("driven.html", driven);

    let run = sandbox.shell(&format!("{CHROMIUM} {flags} --dump-dom driven.html"));
    let Some((_, rest)) = run.out.split_once("<title>") else {
        panic!("{}", run.err);
    };
    let (title, _) = rest.split_once("</title>").unwrap();
    let mut values = title.split('|');
    assert_eq!(values.next(), Some("Asset audit"));
    values.map(str::to_owned).collect()
}
