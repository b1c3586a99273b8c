//! The bytes as an image or a sound: its header, what an engine makes of it, and its pixels.

use b3dump_core::NeededFile;
use b3dump_media::pixels::{decode, write_png};
use b3dump_media::{MOST_BYTES, identify, tga};

use super::shaders::LOOKUPS;
use crate::invariants::check_image;

const MOST_PIXELS: usize = 1 << 12;
/// The extensions that an engine picks its loader by.
const EXTENSIONS: [&str; 7] = ["tga", "jpg", "png", "bmp", "pcx", "wav", "ogg"];

pub(crate) fn run(bytes: &[u8]) {
    check_header(bytes);
    ask_loaders(bytes);

    let Ok(image) = decode(bytes, MOST_PIXELS) else {
        return;
    };
    check_image(&image);
    assert!((1..=MOST_PIXELS).contains(&(image.width * image.height)));

    let mut png = Vec::new();
    write_png(&mut png, &image).expect("what is decoded can be written");
    let again = decode(&png, MOST_PIXELS).expect("what is written can be decoded");
    assert!(again.width == image.width && again.rgba == image.rgba);
}

/// The bytes as a whole file, and as the start of longer ones.
fn check_header(bytes: &[u8]) {
    let length = bytes.len() as u64;
    for size in [0, length, length + 1, u64::MAX] {
        let content = identify(bytes, size);
        assert!(!content.to_string().is_empty());
        // A caller that reads on for as long as more is wanted must come to an end.
        if let Some(wanted) = content.bytes_wanted() {
            assert!(wanted > bytes.len() && wanted as u64 <= size);
            assert!(wanted <= MOST_BYTES);
        }
    }
    _ = tga::Header::parse(bytes).map(|header| header.least_file_size());
}

fn ask_loaders(bytes: &[u8]) {
    let extension = EXTENSIONS[bytes.len() % EXTENSIONS.len()];
    let file = NeededFile::new(extension, bytes, bytes.len() as u64, &[]);
    for loader in LOOKUPS.iter().filter_map(|lookup| lookup.loader) {
        if let Some((rule, message)) = (loader.judge)(&file) {
            assert!(!message.is_empty(), "{} gives no cause", rule.name);
        }
    }
}
