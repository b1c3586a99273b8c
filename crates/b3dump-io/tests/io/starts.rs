//! The first bytes of files and members, and why a name can't be looked up.

use std::fs;
use std::path::Path;

use b3dump_core::Limits;
use b3dump_io::{Folders, IoMode, Obstacle, paths};
use b3dump_testdata::pack::{self, Method};

fn folders() -> Folders {
    Folders::new(IoMode::Auto, Limits::default())
}

fn reason(path: &Path) -> String {
    match folders().start(path, 4096) {
        Err(Obstacle::Unreadable(reason)) => reason,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_file_and_a_member_give_their_first_bytes_and_their_size() {
    let folder = tempfile::tempdir().unwrap();
    let bytes: Vec<u8> = (0..9000_u32).flat_map(u32::to_le_bytes).collect();
    let loose = folder.path().join("a.tga");
    fs::write(&loose, &bytes).unwrap();
    let mut files = vec![loose];
    for method in [Method::Stored, Method::Deflated] {
        let archive = folder.path().join(format!("{method:?}.pk3"));
        let members = [("first", vec![1]), ("a.tga", bytes.clone())];
        fs::write(&archive, pack::zip(&members, method)).unwrap();
        files.push(paths::join_member(&archive, b"A.tga"));
    }
    for file in files {
        for most in [0, 18, 20_000, usize::MAX] {
            let start = folders().start(&file, most).unwrap();
            assert_eq!(start.bytes, bytes[..most.min(bytes.len())]);
            assert_eq!(start.size, bytes.len() as u64);
        }
    }
}

#[test]
fn a_damaged_member_is_not_taken_for_a_short_one() {
    let folder = tempfile::tempdir().unwrap();
    let archive = folder.path().join("a.pk3");
    let mut zip = pack::zip(&[("a", vec![7; 500])], Method::Deflated);
    // The data follows a header of 30 bytes and the name. No block starts like this.
    zip[31] = 0xFF;
    fs::write(&archive, zip).unwrap();
    let member = paths::join_member(&archive, b"a");
    assert_eq!(reason(&member), "its data in the archive is damaged");
}

#[cfg(unix)]
#[test]
fn only_regular_files_are_read() {
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("pipe.png");
    let made = std::process::Command::new("mkfifo").arg(&pipe).status();
    assert!(made.unwrap().success());
    assert_eq!(reason(&pipe), "not a regular file");
    assert_eq!(reason(folder.path()), "a folder, not a file");
}

#[test]
fn a_name_that_is_there_or_absent_is_not_refused() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path();
    fs::write(
        root.join("a.pk3"),
        pack::zip(&[("a", vec![])], Method::Stored),
    )
    .unwrap();
    for inner in ["", "gone", "a.pk3", "a.pk3!"] {
        for name in ["a.pk3", "a", "nul\0", &"long".repeat(100)] {
            assert_eq!(folders().refusal(&root.join(inner), name), None);
        }
    }
}

#[cfg(unix)]
#[test]
fn a_folder_that_cannot_be_entered_is_refused() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let closed = folder.path().join("closed");
    fs::create_dir(&closed).unwrap();
    fs::write(closed.join("a.png"), "").unwrap();
    symlink("closed/a.png", folder.path().join("link.png")).unwrap();
    for mode in [0o000, 0o400] {
        fs::set_permissions(&closed, fs::Permissions::from_mode(mode)).unwrap();
        // The superuser is refused nothing.
        let is_refused = fs::metadata(closed.join("a.png")).is_err();
        let expected = is_refused.then(|| "permission denied".to_owned());
        assert_eq!(folders().refusal(&closed, "a.png"), expected);
        assert_eq!(folders().refusal(&closed.join("deeper"), "a.png"), expected);
        assert_eq!(folders().refusal(folder.path(), "link.png"), expected);
    }
    fs::set_permissions(&closed, fs::Permissions::from_mode(0o700)).unwrap();
}
