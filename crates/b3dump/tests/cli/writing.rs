//! Writing never harms an input, and leaves nothing half done when it fails.

use b3dump_testdata::read;

use crate::sandbox::Sandbox;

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
    assert_eq!(sandbox.read("model"), read("arm.b3d"));
    assert_eq!(sandbox.read("hut.b3d"), read("hut.b3d"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_closed_pipe_is_quiet_and_a_full_disk_leaves_nothing_half_written() {
    let sandbox = Sandbox::with(&["scene.blend", "hut.b3d"]);
    let cut_off =
        "(b3dump tree --all scene.blend scene.blend hut.b3d; echo status $? >&2) | head -1";
    assert_eq!(sandbox.shell(cut_off).err, "status 0\n");
    sandbox
        .shell("b3dump scene.blend > /dev/full")
        .says(2, "no space left on device");
    sandbox
        .run("preview hut.b3d -o /dev/full")
        .says(2, "can't write /dev/full");
    sandbox
        .run("audit . --html nowhere/out.html")
        .says(2, "make its folder first");

    // A cap on the size of files stands in for a disk that fills up on the way.
    sandbox.write("out.html", "old");
    sandbox
        .shell("ulimit -f 1; b3dump audit hut.b3d --html out.html > /dev/null")
        .says(2, "can't write out.html");
    assert_eq!(sandbox.read_text("out.html"), "old");
    assert_eq!(sandbox.list(""), ["hut.b3d", "out.html", "scene.blend"]);
}

#[cfg(unix)]
#[test]
fn an_interrupt_leaves_nothing_half_written() {
    use std::os::unix::process::ExitStatusExt;
    use std::process::Stdio;
    use std::thread;
    use std::time::Duration;

    const SIGINT: i32 = 2;
    const SIGTERM: i32 = 15;

    for signal in [SIGINT, SIGTERM] {
        let sandbox = Sandbox::new();
        sandbox.write("a.csv", b3dump_testdata::openbve::sized(1, 0));

        // The audit begins its output file, and then waits for standard input.
        let mut audit = sandbox.command("audit - --html out.html");
        let mut child = audit.stdin(Stdio::piped()).spawn().unwrap();
        let input = child.stdin.take();
        while sandbox.list("") == ["a.csv"] {
            thread::yield_now();
        }
        thread::sleep(Duration::from_millis(100));
        sandbox.shell(&format!("kill -{signal} {}", child.id()));
        drop(input);

        // A shell that runs tests in the background has them ignore SIGINT, and the run just ends.
        let status = child.wait().unwrap();
        let was_ignored = signal == SIGINT && status.signal() != Some(SIGINT);
        if !was_ignored {
            assert_eq!(sandbox.list(""), ["a.csv"]);
        }
    }
}
