//! The HTML report as a browser shows it.

use b3dump_testdata::studio;

use super::assets;
use super::browser::{NARROW, WIDE, in_browser};
use crate::sandbox::Sandbox;

/// If the page took this name for HTML, its title would change.
const HOSTILE_NAME: &str = "</script><img src=x onerror=document.title='pwned'>";

fn audited(sandbox: Sandbox) -> Sandbox {
    let run = sandbox.run("audit assets --html report.html");
    run.says(1, "Failed");
    sandbox
}

/// The page of a saved audit with `count` records, which `edit` makes from that of `crates.3ds`.
fn reported(count: usize, edit: impl Fn(usize, &str) -> String) -> Sandbox {
    let sandbox = assets();
    let record = sandbox.run("audit --json assets/crates.3ds").out;
    let mut records = String::new();
    for index in 0..count {
        records += &edit(index, &record).replace("crates.3ds", &format!("{index}.3ds"));
    }
    sandbox.write("all.jsonl", records);
    let run = sandbox.run("report all.jsonl --html report.html");
    run.says(1, "Failed");
    sandbox
}

#[test]
#[ignore = "needs chromium"]
fn the_page_sorts_filters_searches_and_keeps_text_as_text() {
    // A face without vertices is an error, whose message names the mesh.
    let mesh = studio::mesh(HOSTILE_NAME, [studio::faces(&[[0, 1, 2]], [])]);
    let sandbox = assets();
    sandbox.write("assets/<b>.3ds", studio::file([mesh], []).bytes);

    let script = "
        see(byId('verdict').textContent);
        see(paths().length);

        one('.file').click();
        one('.card').click();
        see(one('.opened code').textContent.includes('<img src=x'));
        see(one('#viewer code').textContent.includes('<img src=x'));
        see(all('.facts img, b').length);
        byId('viewer-close').click();

        one('[data-sort=size]').click();
        see(paths()[0]);

        set('severity', 'error');
        see(paths().length);
        set('severity', '');

        set('rule', 'big-endian');
        see(paths());
        set('rule', '');

        set('format', 'blend');
        see(paths().length);
        set('format', '');

        set('search', 'FELT.png');
        see(paths());

        set('search', 'assets/props');
        one('.file').click();
        see(texts('.opened li').at(-1));";
    let expected = [
        "Failed",
        "8",                        // files
        "true",                     // the hostile name is there as text,
        "true",                     // in the card's dialog too,
        "0",                        // and made no element
        "assets/props.blend",       // first by size
        "1",                        // files with errors
        "assets/old/powerpc.blend", // by rule
        "3",                        // of any version of Blender
        "assets/shot.blend",        // by the name of an image
        "assets/shot.blend",        // the user of the library
    ];
    assert_eq!(in_browser(&audited(sandbox), WIDE, script), expected);
}

#[test]
#[ignore = "needs chromium"]
fn the_gallery_is_beside_the_table_and_follows_it() {
    let script = "
        see(all('.card img').filter((image) => image.naturalWidth > 0).length);
        see(box('.card img').width >= 176);
        see(box('#gallery').right <= box('#table').left);

        one('[data-sort=triangles]').click();
        const triangles = texts('.file .triangles').map(Number);
        see(triangles.every((count, index) => index === 0 || count <= triangles[index - 1]));
        see(cards()[0] + ' ' + triangles[0]);
        see(cards().join() === paths().join());
        set('sort', 'path');
        byId('reverse').click();
        see(cards()[0]);
        set('search', 'crates');
        see(cards());

        one('.card').click();
        see(byId('viewer').open);
        see(texts('#viewer li')[0].startsWith('warning image WOOD.PNG is missing'));
        byId('viewer-close').click();

        one('[value=gallery]').click();
        see(box('#table').width);
        see(performance.getEntriesByType('resource').length);";
    let expected = [
        "7",    // every file has a picture,
        "true", // which is large,
        "true", // beside the table
        "true", // the most triangles first
        "assets/props.blend 62",
        "true",              // cards and rows are in one order
        "assets/shot.blend", // last by path
        "assets/crates.3ds", // by a search
        "true",              // a card opens
        "true",              // to its findings
        "0",                 // the gallery alone
        "0",                 // files loaded
    ];
    assert_eq!(in_browser(&audited(assets()), WIDE, script), expected);
}

#[test]
#[ignore = "needs chromium"]
fn the_keyboard_moves_through_the_gallery_and_its_dialog() {
    let script = "
        const focused = () => all('.card').indexOf(document.activeElement);
        one('.card').focus();
        press('ArrowRight');
        see(focused());
        press('ArrowDown');
        see(focused());
        see(all('.card[tabindex=\"0\"]').length);

        document.activeElement.click();
        press('ArrowRight');
        see(byId('viewer-title').textContent === cards()[5]);
        byId('viewer-close').click();
        press('/');
        see(document.activeElement.id);";
    let expected = ["1", "4", "1", "true", "search"];
    assert_eq!(in_browser(&audited(assets()), WIDE, script), expected);
}

#[test]
#[ignore = "needs chromium"]
fn names_are_shown_as_code_and_not_in_backticks() {
    let sandbox = assets();
    let textured = |name| format!("CreateMeshBuilder\nCube,1,1,1\nLoadTexture,{name}");
    sandbox.write("assets/a.csv", textured("gone.png"));
    sandbox.write("assets/b.csv", textured("gone.png"));
    sandbox.write("assets/c.csv", textured("it`s.png"));

    let script = "
        see(texts('#causes code').includes('gone.png'));
        for (const row of all('.file')) row.click();
        see(texts('.opened code').includes('it`s.png'));
        see(document.body.innerText.replaceAll('it`s', '').includes('`'));
        set('search', 'gone.png is missing');
        see(paths());";
    let expected = ["true", "true", "false", "assets/a.csv,assets/b.csv"];
    assert_eq!(in_browser(&audited(sandbox), WIDE, script), expected);
}

#[test]
#[ignore = "needs chromium"]
fn the_newest_versions_come_first_and_no_chart_scrolls() {
    let sandbox = reported(30, |index, record| {
        let record = record.replace(r#""format":"3ds""#, r#""format":"blend""#);
        record.replace("3D Studio scene", &format!("Blender {index}.0"))
    });
    let script = "
        const shown = () => all('#versions .label').filter((label) => label.offsetHeight);
        see(shown().slice(0, 2).map((label) => label.textContent));
        see(one('#versions + button').textContent);
        one('#versions + button').click();
        see(shown().length);
        see(byId('versions').scrollHeight - byId('versions').clientHeight);";
    let expected = ["Blender 29.0,Blender 28.0", "Show 22 older", "30", "0"];
    assert_eq!(in_browser(&sandbox, WIDE, script), expected);
}

#[test]
#[ignore = "needs chromium"]
fn a_narrow_window_gives_a_path_the_width_of_its_row() {
    let sandbox = assets();
    let long_path = format!("assets/{}/{}.csv", "a".repeat(80), "b".repeat(80));
    sandbox.write(&long_path, "CreateMeshBuilder\nCube,1,1,1");
    let script = "
        const overflow = (made) => made.scrollWidth - made.clientWidth;
        see(innerWidth);
        see(all('.file .path').every((cell) => cell.offsetWidth > 350));
        for (const row of all('.file')) row.click();
        see(overflow(document.documentElement));
        set('search', 'bbbb');
        one('.card').click();
        see(overflow(byId('viewer')));";
    let seen = in_browser(&audited(sandbox), NARROW, script);
    assert_eq!(seen, ["500", "true", "0", "0"]);
}

#[test]
#[ignore = "needs chromium"]
fn the_page_follows_the_theme_of_the_system() {
    let sandbox = audited(assets());
    let script = "see(getComputedStyle(document.body).backgroundColor);";
    let dark = in_browser(&sandbox, "--blink-settings=preferredColorScheme=0", script);
    let light = in_browser(&sandbox, "--blink-settings=preferredColorScheme=1", script);
    assert_eq!(dark, ["rgb(20, 23, 28)"]);
    assert_eq!(light, ["rgb(246, 247, 249)"]);
}

#[test]
#[ignore = "needs chromium"]
fn fifty_thousand_saved_records_are_shown_a_page_at_a_time() {
    // All but one are as a release without the count of triangles saved them.
    let sandbox = reported(50_000, |index, record| match index {
        777 => record.to_owned(),
        _ => record.replace(r#""triangles":24,"#, ""),
    });
    let script = "
        see([paths().length, cards().length]);
        see(byId('picture-notes').innerText.startsWith('50,000 files could not be found'));
        byId('next-page').click();
        see(byId('shown').textContent.includes('page 2 of 417'));
        set('page', '416');
        see([paths().length, byId('next-page').disabled]);

        set('sort', 'triangles');
        see(paths()[0]);
        byId('reverse').click();
        see(texts('.file .triangles').slice(0, 2));
        set('search', '49999');
        see(paths());";
    let expected = [
        "120,120",
        "true",
        "true",
        "80,true",        // the last page
        "assets/777.3ds", // files without the count come last,
        "24,",            // in either direction
        "assets/49999.3ds",
    ];
    assert_eq!(in_browser(&sandbox, WIDE, script), expected);
}
