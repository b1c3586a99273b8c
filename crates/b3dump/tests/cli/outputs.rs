//! `extract`, `preview` and the HTML report, and what happens when writing fails.

use b3dump_testdata::blend::{Layout, scene};
use b3dump_testdata::{openbve, read};

use crate::sandbox::Sandbox;

/// The width and the RGBA pixels.
fn decode(png: &[u8]) -> (usize, Vec<[u8; 4]>) {
    let mut reader = png::Decoder::new(std::io::Cursor::new(png))
        .read_info()
        .unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    (
        reader.next_frame(&mut pixels).unwrap().width as usize,
        pixels.as_chunks().0.to_vec(),
    )
}

#[test]
fn extract_writes_what_is_inside_and_overwrites_only_when_forced() {
    let sandbox = Sandbox::with(&["old/powerpc.blend", "shot.blend", "baseq3/maps/room.bsp"]);
    assert_eq!(
        sandbox.run("extract old/powerpc.blend -o out").out,
        "out/thumbnail.png\nout/packed/flag.png\nout/texts/notes.py\n"
    );
    assert_eq!(
        (
            sandbox.read("out/packed/flag.png"),
            sandbox.read("out/texts/notes.py")
        ),
        (b"pixels".into(), b"import bpy\nprint(1)".into())
    );
    assert_eq!(
        decode(&sandbox.read("out/thumbnail.png")),
        (1, vec![[0, 0, 255, 255], [255, 0, 0, 255]])
    );

    sandbox
        .write("out/texts/notes.py", "mine")
        .run("extract old/powerpc.blend -o out")
        .says(2, "--force");
    assert_eq!(sandbox.read("out/texts/notes.py"), b"mine");
    sandbox
        .run("extract old/powerpc.blend -o out --force")
        .says(0, "notes.py");

    sandbox
        .run("extract shot.blend -o shot")
        .says(0, "setup.py");
    assert_eq!(
        decode(&sandbox.read(&format!("shot/packed/{}", sandbox.list("shot/packed")[0]))).1[0],
        [255, 128, 0, 255]
    );
    sandbox
        .run("extract baseq3/maps/room.bsp -o map")
        .says(0, "room.obj");
    assert_eq!(
        sandbox.read("map/entities.txt"),
        b3dump_testdata::bsp::ENTITIES.as_bytes()
    );
    assert_eq!(
        decode(&sandbox.read("map/lightmaps/lm_0000.png")).1[128 * 3 + 5],
        [5, 3, 7, 255]
    );
}

#[test]
fn an_obj_is_in_world_space() {
    let sandbox = Sandbox::new();
    sandbox.write("a.b3d", "Vertex 9,9,9\nVertex 0,0,1\nVertex 0,1,1\nVertex 1,0,1\nFace 1,2,3\nTranslate 5,0,0\nColor 255,0,0").run("extract a.b3d -o .");
    let obj = String::from_utf8(sandbox.read("a.obj")).unwrap();
    let lines: Vec<_> = obj
        .lines()
        .filter(|line| line.starts_with("v ") || line.starts_with("f "))
        .collect();
    assert_eq!(lines, ["v 5 0 -1", "v 6 0 -1", "v 5 1 -1", "f 1/1 2/2 3/3"]);
    assert_eq!(sandbox.read("a.mtl"), b"newmtl material\nKd 1 0 0\n");
}

#[test]
fn names_from_a_file_stay_inside_the_directory_and_apart() {
    let (sandbox, mut file) = (Sandbox::new(), scene(Layout::LARGE));
    for (name, address) in ["../../evil.py", "/tmp/evil.py", "..", "C:\\EVIL.py"]
        .into_iter()
        .zip((700..).step_by(10))
    {
        file.text(address, name, 0, &["x"]);
    }
    sandbox
        .write("a.blend", file.finish().bytes)
        .run("extract a.blend -o a/b")
        .says(0, "evil");
    assert_eq!(
        (sandbox.list(""), sandbox.list("a")),
        (vec!["a".into(), "a.blend".into()], vec!["b".into()])
    );
    assert_eq!(
        sandbox.list("a/b/texts"),
        ["EVIL-3.py", "_", "evil-2.py", "evil.py", "notes.py"]
    );
    #[cfg(unix)]
    sandbox
        .shell("mkdir c; ln -s ../a c/texts; b3dump extract a.blend -o c --force")
        .says(2, "is a link");
}

#[test]
fn a_preview_is_framed_upright_and_in_its_colours() {
    let sandbox = Sandbox::with(&[
        "hut.b3d",
        "baseq3/maps/room.bsp",
        "scene.blend",
        "old/powerpc.blend",
    ]);
    sandbox
        .run("preview hut.b3d -o hut.png --size 100")
        .says(0, "");
    let (side, pixels) = decode(&sandbox.read("hut.png"));
    let ([red, green, ..], background) = (pixels[25 * side + 50], pixels[0]);
    assert!(red > 2 * green, "the roof is on top");
    assert!(
        pixels[70 * side..]
            .iter()
            .any(|[red, green, ..]| u16::from(*green) > 3 * u16::from(*red) / 2),
        "the door faces the camera"
    );
    let rows: Vec<_> = pixels
        .chunks(side)
        .map(|row| row.iter().any(|pixel| *pixel != background))
        .collect();
    assert!(!rows[0] && !rows[99] && rows.iter().filter(|is_drawn| **is_drawn).count() > 70);

    sandbox
        .run("preview baseq3/maps/room.bsp -o map.png --size 100")
        .says(0, "");
    assert_ne!(
        decode(&sandbox.read("map.png")).1[10 * side + 10],
        background,
        "the floor is seen from above"
    );
    sandbox
        .run("preview old/powerpc.blend -o thumbnail.png")
        .says(0, "");
    assert_eq!(decode(&sandbox.read("thumbnail.png")).0, 1);
    sandbox
        .run("preview scene.blend -o none.png")
        .says(1, "stores no thumbnail");
    sandbox
        .run("preview hut.b3d -o big.png --size 99999")
        .says(2, "picture size limit");
    assert!(!sandbox.path("none.png").exists());
}

#[test]
fn a_damaged_file_gives_what_can_be_had_and_its_finding() {
    let sandbox = Sandbox::new();
    sandbox.write("cut.3ds", &read("crates.3ds")[..700]);
    sandbox
        .run("preview cut.3ds -o cut.png")
        .says(1, "the file ends at offset 700");
    sandbox
        .run("extract cut.3ds -o .")
        .says(1, "the file ends at offset 700");
    assert_eq!(
        sandbox.list(""),
        ["cut.3ds", "cut.mtl", "cut.obj", "cut.png"]
    );
}

#[test]
fn an_input_is_never_written_to() {
    let sandbox = Sandbox::with(&["hut.b3d"]);
    sandbox.write("model", read("arm.b3d"));
    for line in [
        "preview model -o model",
        "audit . --html hut.b3d",
        "audit model --sarif ./model",
        "audit . --write-baseline hut.b3d",
    ] {
        sandbox.run(line).says(2, "never writes to one");
    }
    assert_eq!(
        (sandbox.read("model"), sandbox.read("hut.b3d")),
        (read("arm.b3d"), read("hut.b3d"))
    );
}

#[test]
fn the_page_holds_text_from_files_only_as_escaped_data() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.b3d", "Cube 1,1,1\n</script><img src=x onerror=alert(1)>")
        .run("audit . --html out.html")
        .says(1, "Failed");
    let page = String::from_utf8(sandbox.read("out.html")).unwrap();
    assert!(
        page.contains(r"\u003c/script\u003e\u003cimg")
            && !page.contains("<img src=x")
            && !page.contains("http://")
            && !page.contains("https://")
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_closed_pipe_is_quiet_and_a_full_disk_leaves_nothing_half_written() {
    let sandbox = Sandbox::with(&["scene.blend", "hut.b3d"]);
    let run = sandbox
        .shell("(b3dump tree --all scene.blend scene.blend hut.b3d; echo status $? >&2) | head -1");
    assert_eq!(run.err, "status 0\n");
    sandbox
        .shell("b3dump scene.blend > /dev/full")
        .says(2, "no space left on device");
    sandbox
        .run("preview hut.b3d -o /dev/full")
        .says(2, "can't write /dev/full");
    sandbox
        .run("audit . --html nowhere/out.html")
        .says(2, "make its folder first");
    sandbox
        .write("out.html", "old")
        .shell("ulimit -f 1; b3dump audit hut.b3d --html out.html > /dev/null")
        .says(2, "can't write out.html");
    assert_eq!(
        (sandbox.read("out.html"), sandbox.list("")),
        (
            b"old".into(),
            vec!["hut.b3d".into(), "out.html".into(), "scene.blend".into()]
        )
    );
}

#[cfg(unix)]
#[test]
fn an_interrupt_leaves_nothing_half_written() {
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", openbve::sized(1, 0));
    for (name, number) in [("INT", 2), ("TERM", 15)] {
        // It waits for standard input, with its output file begun.
        let mut audit = Command::new(crate::sandbox::BINARY);
        let mut child = audit
            .args(["audit", "-", "--html", "out.html"])
            .current_dir(sandbox.path(""))
            .stdin(Stdio::piped())
            .spawn()
            .unwrap();
        let input = child.stdin.take();
        while sandbox.list("").len() < 2 {
            std::thread::yield_now();
        }
        std::thread::sleep(std::time::Duration::from_millis(100));
        sandbox.shell(&format!("kill -{name} {}", child.id()));
        drop(input);
        // A shell that runs tests in the background has them ignore SIGINT, and then the run just ends.
        if child.wait().unwrap().signal() == Some(number) || name == "TERM" {
            assert_eq!(sandbox.list(""), ["a.csv"]);
        }
        _ = std::fs::remove_file(sandbox.path("out.html"));
    }
}
