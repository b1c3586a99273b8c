//! A pack appears whole or not at all.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::Path;

use b3dump_core::Limits;
use b3dump_io::{Archive, PackOutput};

const KINDS: [&str; 3] = ["out", "out.ZIP", "out.pk3"];

fn add(output: &mut PackOutput, name: &str, bytes: &[u8]) -> io::Result<()> {
    output.add(name, &mut |writer| writer.write_all(bytes))
}

fn pack(path: &Path, replace: bool, files: &[(&str, &[u8])]) -> io::Result<()> {
    let mut output = PackOutput::create(path, replace)?;
    for (name, bytes) in files {
        add(&mut output, name, bytes)?;
    }
    output.finish()
}

fn names_in(folder: &Path) -> Vec<String> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        names.push(entry.unwrap().file_name().into_string().unwrap());
    }
    names.sort();
    names
}

/// Bytes that deflate can't shrink.
fn noise() -> Vec<u8> {
    let mut bytes = Vec::new();
    for number in 0..30_000_u32 {
        let mixed = crc32fast::hash(&number.to_le_bytes()).wrapping_mul(number | 1);
        bytes.extend(mixed.to_le_bytes());
    }
    bytes
}

#[test]
fn an_archive_holds_its_files_and_is_the_same_each_time() {
    const STORED: u16 = 0;
    const DEFLATED: u16 = 8;

    let folder = tempfile::tempdir().unwrap();
    let files: &[(&str, &[u8])] = &[
        ("at 12:30.txt", &[b'a'; 100_000]),
        ("d/ä.tga", &noise()),
        ("empty", b""),
    ];
    let first = folder.path().join("first.pk3");
    let second = folder.path().join("second.Zip");
    pack(&first, false, files).unwrap();
    pack(&second, false, files).unwrap();

    let bytes = fs::read(first).unwrap();
    assert_eq!(bytes, fs::read(second).unwrap());
    let first_date = u16::from_le_bytes([bytes[12], bytes[13]]);
    assert_eq!(first_date, 1 << 5 | 2, "2 January 1980");
    let archive = Archive::list(&bytes, &Limits::default()).unwrap();
    assert!(archive.damage.is_none() && !archive.needs_zip64);
    for ((name, expected), method) in files.iter().zip([DEFLATED, STORED, STORED]) {
        let position = archive.position(name.as_bytes()).unwrap();
        let member = &archive.members[position];
        assert_eq!(member.method(), method, "{name}");
        let is_intact = member.read(&bytes, |read, damage| read == *expected && damage.is_none());
        assert!(is_intact.unwrap(), "{name}");
    }
}

#[test]
fn a_failed_file_leaves_nothing() {
    for kind in KINDS {
        let folder = tempfile::tempdir().unwrap();
        let mut output = PackOutput::create(&folder.path().join(kind), false).unwrap();
        add(&mut output, "a/b", b"whole").unwrap();
        let failure = output.add("c", &mut |_| Err(ErrorKind::StorageFull.into()));
        assert_eq!(failure.unwrap_err().kind(), ErrorKind::StorageFull);
        assert!(output.finish().is_err());
        assert!(names_in(folder.path()).is_empty(), "{kind}");
    }
}

#[test]
fn names_that_escape_or_repeat_are_refused() {
    let refused = [
        "", "../x", "a/../x", "/x", "a\\x", "C:/x", "c:x", "a//x", "./x", "x/", "a/b", "a", "a/b/c",
    ];
    for kind in KINDS {
        let folder = tempfile::tempdir().unwrap();
        let mut output = PackOutput::create(&folder.path().join(kind), false).unwrap();
        add(&mut output, "a/b", b"").unwrap();
        for name in refused {
            let error = add(&mut output, name, b"").unwrap_err();
            assert_eq!(error.kind(), ErrorKind::InvalidInput, "{kind}: {name}");
        }
        if kind.ends_with("pk3") {
            assert!(add(&mut output, "A/B", b"").is_err());
        }
    }
}

#[test]
fn what_exists_stays_unless_it_is_to_be_replaced() {
    for kind in KINDS {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(kind);
        pack(&path, false, &[("a", b"old")]).unwrap();
        let error = pack(&path, false, &[("a", b"new")]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::AlreadyExists);
        pack(&path, true, &[("a", b"new")]).unwrap();
        assert_eq!(names_in(folder.path()), [kind]);
    }
}

#[test]
fn a_folder_keeps_what_the_pack_has_no_namesake_of() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path();
    pack(path, false, &[("d/a", b"old"), ("d/mine", b"mine")]).unwrap();
    pack(path, true, &[("d/a", b"new"), ("e", b"")]).unwrap();
    // A file may not take the place of a folder, and then nothing else is moved either.
    assert!(pack(path, true, &[("a", b""), ("d", b""), ("e", b"newer")]).is_err());

    assert_eq!(names_in(path), ["d", "e"]);
    assert_eq!(fs::read(path.join("d/a")).unwrap(), b"new");
    assert_eq!(fs::read(path.join("d/mine")).unwrap(), b"mine");
    assert_eq!(fs::read(path.join("e")).unwrap(), b"");
}

/// The test runs itself in a second process, which is interrupted in the middle of a file.
#[cfg(unix)]
#[test]
fn an_interrupt_leaves_nothing() {
    use std::os::unix::process::ExitStatusExt;
    use std::process::Command;
    use std::time::Duration;
    use std::{env, thread};

    const OUTPUT: &str = "B3DUMP_TEST_INTERRUPTED_OUTPUT";

    if let Some(path) = env::var_os(OUTPUT) {
        let mut output = PackOutput::create(Path::new(&path), false).unwrap();
        add(&mut output, "a/b/c", b"whole").unwrap();
        let _ = output.add("d", &mut |_| {
            // SAFETY: it takes no pointer.
            unsafe { libc::raise(libc::SIGTERM) };
            thread::sleep(Duration::from_secs(60));
            Ok(())
        });
        return;
    }
    for kind in KINDS {
        let folder = tempfile::tempdir().unwrap();
        let mut command = Command::new(env::current_exe().unwrap());
        command.arg("an_interrupt_leaves_nothing");
        command.env(OUTPUT, folder.path().join(kind));
        let status = command.output().unwrap().status;
        assert_eq!(status.signal(), Some(libc::SIGTERM), "{kind}");
        assert!(names_in(folder.path()).is_empty(), "{kind}");
    }
}

#[test]
fn past_what_an_engine_reads_a_zip_becomes_a_zip64_and_a_pk3_is_refused() {
    const MOST_IN_GAME: usize = 65_534;
    let folder = tempfile::tempdir().unwrap();
    let listed = |name: &str, count: usize| -> io::Result<Archive> {
        let path = folder.path().join(name);
        let mut output = PackOutput::create(&path, false)?;
        for index in 0..count {
            add(&mut output, &index.to_string(), b"")?;
        }
        output.finish()?;
        Ok(Archive::list(&fs::read(path)?, &Limits::default()).unwrap())
    };
    let full = listed("full.pk3", MOST_IN_GAME).unwrap();
    assert_eq!(
        (full.members.len(), full.needs_zip64),
        (MOST_IN_GAME, false)
    );

    let large = listed("large.zip", 66_000).unwrap();
    assert_eq!((large.members.len(), large.needs_zip64), (66_000, true));
    assert!(large.damage.is_none());

    let refusal = listed("large.pk3", MOST_IN_GAME + 1).unwrap_err();
    assert!(refusal.to_string().contains("65534 files"), "{refusal}");
    assert_eq!(names_in(folder.path()), ["full.pk3", "large.zip"]);
}

/// Rust aborts when an allocation fails. The test runs itself again as the process that does.
#[cfg(unix)]
#[test]
fn an_abort_leaves_nothing_behind() {
    use std::os::unix::process::ExitStatusExt;
    const PLACE: &str = "B3DUMP_TEST_ABORTS_IN";

    if let Some(folder) = std::env::var_os(PLACE) {
        let mut unfinished = Vec::new();
        for index in 0..20 {
            for kind in KINDS {
                let path = Path::new(&folder).join(format!("{index}{kind}"));
                let mut output = PackOutput::create(&path, false).unwrap();
                add(&mut output, "a/b", b"c").unwrap();
                unfinished.push(output);
            }
        }
        std::process::abort();
    }
    let folder = tempfile::tempdir().unwrap();
    let mut child = std::process::Command::new(std::env::current_exe().unwrap());
    child.arg("an_abort_leaves_nothing_behind");
    let ended = child.env(PLACE, folder.path()).output().unwrap();
    assert_eq!(ended.status.signal(), Some(libc::SIGABRT), "{ended:?}");
    assert_eq!(names_in(folder.path()), [""; 0]);
}
