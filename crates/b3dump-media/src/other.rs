//! Kinds of file that are known by their first bytes, and are no image or sound that is read here.

use crate::start::Start;

/// An offset, the magic there, and the kind. The first that matches counts.
const MAGICS: &[(u64, &[u8], &str)] = &[
    (0, b"PK\x03\x04", "a zip archive"),
    (0, b"PK\x05\x06", "a zip archive"),
    (0, b"Rar!\x1A\x07", "a RAR archive"),
    (0, b"7z\xBC\xAF", "a 7-Zip archive"),
    (257, b"ustar", "a tar archive"),
    (0, b"\x1F\x8B\x08", "gzip data"),
    (0, b"\x28\xB5\x2F\xFD", "zstd data"),
    (0, b"\xFD7zXZ\0", "xz data"),
    (4, b"1AY&SY", "bzip2 data"),
    (0, b"%PDF", "a PDF document"),
    (0, b"\xD0\xCF\x11\xE0", "an OLE document"),
    (0, b"\x7FELF", "a program"),
    (0, b"BLENDER", "a .blend file"),
    (0, b"Kaydara FBX", "an FBX file"),
    (0, b"glTF", "a binary glTF file"),
    (0, b"xof 03", "a DirectX model"),
    (0, b"PXR-USDC", "a USD model"),
    (0, b"#usda ", "a USD model"),
    (0, b"Ogawa\xFF", "an Alembic cache"),
    (0, b" BDV\0\0\0\0", "an OpenVDB cache"),
    (0, b"BPHYSICS", "a point cache of Blender"),
    (0, b"gimp xcf ", "a GIMP image"),
    (0, b"\0\0\x01\0", "a Windows icon"),
    (0, b"qoif", "a QOI image"),
    (0, b"\xFF\x0A", "a JPEG XL image"),
    (4, b"JXL \r\n", "a JPEG XL image"),
    (4, b"ftyphei", "a HEIF image"),
    (4, b"ftypmif1", "a HEIF image"),
    (4, b"ftypM4A ", "an MPEG-4 sound"),
    (0, b"MThd\0", "a MIDI file"),
    (4, b"ftypqt", "a QuickTime movie"),
    (4, b"moov", "a QuickTime movie"),
    (4, b"mdat", "a QuickTime movie"),
    (4, b"ftyp", "an MPEG-4 movie"),
    (8, b"AVI LIST", "an AVI movie"),
    (0, b"\x1A\x45\xDF\xA3", "a Matroska or WebM movie"),
    (0, b"\0\0\x01\xBA", "an MPEG movie"),
    (0, b"\0\0\x01\xB3", "an MPEG movie"),
    (0, b"FLV\x01", "a Flash movie"),
    (0, b"\x30\x26\xB2\x75", "a Windows Media movie or sound"),
    (0, b"\x84\x10\xFF\xFF\xFF\xFF", "a RoQ movie"),
    (0, b"OggS", "an Ogg movie or other stream"),
    (0, b"\0\x01\0\0\0", "a TrueType font"),
    (0, b"ttcf\0", "a TrueType font"),
    (0, b"OTTO\0", "an OpenType font"),
    (0, b"wOFF", "a WOFF font"),
    (0, b"wOF2", "a WOFF font"),
];

pub(crate) fn identify(start: &Start<'_>) -> Option<&'static str> {
    for (offset, magic, kind) in MAGICS {
        if start.has(*offset, magic) {
            return Some(kind);
        }
    }
    None
}
