//! The crate as its users see it.
#![cfg(test)]

#[cfg(feature = "pixels")]
mod pixels;

use b3dump_media::{
    Content, FIRST_BYTES, Image, ImageDetails, Sound, SoundDetails, Stub, identify, tga,
};
use b3dump_testdata::media;

fn whole(file: &[u8]) -> Content {
    identify(file, file.len() as u64)
}

fn image(file: &[u8]) -> Image {
    match whole(file) {
        Content::Image(image) => image,
        other => panic!("{other}"),
    }
}

fn sound(file: &[u8]) -> Sound {
    match whole(file) {
        Content::Sound(sound) => sound,
        other => panic!("{other}"),
    }
}

#[test]
fn every_format_is_told_with_its_size() {
    for (kind, file) in media::one_of_each() {
        if kind.ends_with("image") {
            assert_eq!(whole(&file).to_string(), format!("{kind} of 3 × 2"));
            assert!(!image(&file).is_cut, "{kind}");
        } else {
            assert_eq!(whole(&file).to_string(), kind);
            assert!(!sound(&file).is_cut, "{kind}");
        }
    }
}

#[test]
fn a_whole_file_is_not_called_cut_however_little_of_it_is_seen() {
    for (kind, file) in media::one_of_each() {
        for length in 0..file.len() {
            match identify(&file[..length], file.len() as u64) {
                Content::Image(image) => assert!(!image.is_cut, "{kind} at {length}"),
                Content::Sound(sound) => assert!(!sound.is_cut, "{kind} at {length}"),
                _ => {}
            }
        }
    }
}

#[test]
fn a_cut_is_told_where_the_header_proves_it() {
    for file in [media::tga(8, 8), media::tga_of(10, 24, 64, 64)] {
        assert!(image(&file[..file.len() - 1]).is_cut);
    }
    let png = media::png(8, 8);
    for length in 8..33 {
        assert!(image(&png[..length]).is_cut, "{length}");
    }
    assert!(image(&png[..png.len() - 14]).is_cut);
    assert!(image(&media::jpeg(8, 8)[..9]).is_cut);
    let wav = media::wav();
    for length in 12..wav.len() {
        assert!(sound(&wav[..length]).is_cut, "{length}");
    }
}

#[test]
fn a_long_header_asks_for_more() {
    // The long segment holds a thumbnail, whose size is not the picture's.
    let mut segment = media::jpeg(1, 1);
    segment.resize(0x7000 - 2, 0);
    let jpeg = [
        b"\xFF\xD8\xFF\xE1\x70\0",
        &*segment,
        &media::jpeg(640, 480)[2..],
    ]
    .concat();
    let wav = media::wav();
    let wav = [
        &wav[..12],
        &media::riff_chunk(b"JUNK", &[0; 9001]),
        &wav[12..],
    ]
    .concat();
    for file in [&jpeg, &wav] {
        let first = identify(&file[..FIRST_BYTES], file.len() as u64);
        let wanted = first.bytes_wanted().unwrap();
        assert_eq!(identify(&file[..wanted], file.len() as u64), whole(file));
        assert_eq!(whole(file).bytes_wanted(), None);
    }
    assert_eq!(image(&jpeg).size, Some([640, 480]));
    assert_eq!(sound(&wav).details, sound(&media::wav()).details);
}

#[test]
fn details_are_those_of_the_header() {
    let ImageDetails::Jpeg(jpeg) = image(&media::jpeg_of(0xCA, 4, 1, 1)).details else {
        panic!("no JPEG");
    };
    assert_eq!((jpeg.components, jpeg.precision), (4, 8));
    assert!(jpeg.is_progressive && jpeg.is_arithmetic && !jpeg.is_lossless);

    let SoundDetails::Wav(wav) = sound(&media::wav_of(3, 2, 48_000, 32)).details else {
        panic!("no WAV");
    };
    assert_eq!(
        (wav.format_tag, wav.channels, wav.rate, wav.bits),
        (3, 2, 48_000, 32)
    );
    assert!(wav.has_data);

    // A program that goes by the name reads any bytes as a header.
    let odd = media::tga_of(2, 7, 1, 1);
    assert_eq!(whole(&odd), Content::Unknown);
    assert_eq!(tga::Header::parse(&odd).unwrap().depth, 7);
}

#[test]
fn stand_ins_are_told() {
    let stubs: [(&[u8], Stub); 9] = [
        (b"", Stub::Empty),
        (
            b"\xEF\xBB\xBFversion https://git-lfs.github.com/spec/v1\r\n",
            Stub::LfsPointer,
        ),
        (b"/annex/objects/SHA256E-s1--ab.png\n", Stub::AnnexPointer),
        (b"../.git/annex/objects/a/b.png", Stub::AnnexPointer),
        (b"\n\n<!DOCTYPE html>\n<svg>", Stub::WebPage),
        (b"<?xml version='1.0'?><!-- <svg> --><HTML>", Stub::WebPage),
        (b"\0\x05\x16\x07\0\x02", Stub::ResourceFork),
        (&[0; 100], Stub::Zeros),
        (b"../shared/wood.png", Stub::SymlinkText),
    ];
    for (file, stub) in stubs {
        assert_eq!(whole(file), Content::Stub(stub));
    }
}

#[test]
fn text_is_not_taken_for_what_it_starts_like() {
    let texts: [&[u8]; 6] = [
        b"BMW is a make of car, and no bitmap",
        b"P1 is the first player",
        b"ID3 tags",
        b"../a.png\n../b.png\n",
        b"<scene><html/></scene>",
        b"\xFF\xFEa\0b\0",
    ];
    for text in texts {
        assert_eq!(whole(text), Content::Text);
    }
    let svg = whole(b"<?xml version='1.0'?>\n<!-- <html> -->\n<svg>");
    assert_eq!(svg.to_string(), "an SVG image");
    assert_eq!(whole(b"PK\x03\x04"), Content::Other("a zip archive"));
}
