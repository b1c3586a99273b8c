//! Output in a terminal of a given width, which util-linux's `script` provides.

use b3dump_testdata::blend::{Layout, scene};

use crate::sandbox::Sandbox;

const NARROW: usize = 60;
const WIDE: usize = 160;
const LONG_PATH: &str =
    "projects/spring_short_film/production/shots/010_opening/lighting/final_render.blend";

/// What b3dump prints for `line` in a terminal. No line may be wider than that.
#[track_caller]
fn on_terminal(sandbox: &Sandbox, columns: usize, line: &str) -> String {
    let command = format!("stty cols {columns} rows 24; b3dump {line} --color never");
    let run = sandbox.shell(&format!("script -qec '{command}' /dev/null"));
    assert!(matches!(run.code, Some(0 | 1)), "{run:?}");
    for line in run.out.lines() {
        assert!(line.chars().count() <= columns, "{line}");
    }
    run.out.replace('\r', "")
}

fn without_spaces(text: &str) -> String {
    text.split_whitespace().collect()
}

#[test]
fn an_overviews_title_wraps_and_its_findings_come_first() {
    let sandbox = Sandbox::new();
    sandbox.write(LONG_PATH, b3dump_testdata::read("shot.blend"));
    let title = format!("{LONG_PATH}: Blender 5.0, 84.0 kB\n\nFindings");
    assert!(sandbox.run(LONG_PATH).out.starts_with(&title));
    assert!(on_terminal(&sandbox, WIDE, LONG_PATH).starts_with(&title));

    let narrow = on_terminal(&sandbox, NARROW, LONG_PATH);
    assert!(without_spaces(&narrow).starts_with(&without_spaces(&title)));
}

#[test]
fn at_fits_a_narrow_terminal_and_uses_a_wide_one() {
    const SELECTOR: &str =
        "root.editor_data.named_object[Crate].triangle_mesh.mesh_matrix.z_axis[2]";
    let sandbox = Sandbox::with(&["crates.3ds"]);
    let line = "at crates.3ds 0x15e";

    let narrow = on_terminal(&sandbox, NARROW, line);
    assert!(without_spaces(&narrow).starts_with(SELECTOR), "{narrow}");
    assert!(narrow.contains("00000158  00 00 00 00 00 00 80 3f  "));

    let wide = on_terminal(&sandbox, WIDE, line);
    assert!(wide.starts_with(SELECTOR) && !wide.contains("00000158"));
    assert!(sandbox.run(line).out.starts_with(SELECTOR));
}

#[test]
fn what_a_rescue_says_wraps_and_loses_no_word() {
    let whole = scene(Layout::LITTLE_64).finish();
    let sandbox = Sandbox::new();
    sandbox.write("a.blend", &whole.bytes[..whole.offset("400.r")]);
    sandbox.write("a.blend1", &whole.bytes);
    let line = "rescue a.blend -o the_rescued_copy.blend --force";
    let narrow = on_terminal(&sandbox, NARROW, line);
    assert_eq!(
        without_spaces(&narrow),
        without_spaces(&sandbox.run(line).out)
    );
}
