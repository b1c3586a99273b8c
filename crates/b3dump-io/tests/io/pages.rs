//! Giving the pages of a file back.

use std::fs;

use b3dump_io::{Contents, IoMode, release_pages};

const SIZE: usize = 4 << 20;

fn has_only_ones(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| *byte == 1)
}

/// The kilobytes in memory of the mapping that starts with `bytes`.
#[cfg(target_os = "linux")]
fn resident_kilobytes(bytes: &[u8]) -> usize {
    let maps = fs::read_to_string("/proc/self/smaps").unwrap();
    let start = format!("\n{:x}-", bytes.as_ptr().addr());
    let (_, mapping) = maps.split_once(&start).unwrap();
    let (_, size) = mapping.split_once("Rss:").unwrap();
    size.split_whitespace().next().unwrap().parse().unwrap()
}

#[test]
fn a_mapped_file_leaves_memory_and_reads_the_same() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(file.path(), vec![1; SIZE]).unwrap();
    let contents = Contents::open(file.path(), IoMode::Mmap).unwrap();
    assert!(has_only_ones(&contents));
    #[cfg(target_os = "linux")]
    assert_eq!(resident_kilobytes(&contents), SIZE >> 10);

    release_pages(&contents);
    #[cfg(target_os = "linux")]
    assert_eq!(resident_kilobytes(&contents), 0);
    assert!(has_only_ones(&contents));
}

/// The system would fill such pages with zeros.
#[test]
fn bytes_that_are_not_a_mapped_file_are_left_alone() {
    const LARGEST_PAGE: usize = 64 << 10;
    let bytes = vec![1; SIZE];
    let to_page = bytes.as_ptr().align_offset(LARGEST_PAGE);
    release_pages(bytes.get(to_page..to_page + LARGEST_PAGE).unwrap());
    assert!(has_only_ones(&bytes));
}
