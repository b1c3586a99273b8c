//! The files of routes and trains.

use b3dump_testdata::Fixture;

use super::DIVIDER;
use crate::kinds::{RAILWAY, input_for};

const CSV_ROUTE: &str = "Route.Image map.png, Train.Folder t
Train.Timetable(0).Night.Load a.png
$Sub(1) = a
With Structure, .Pole(1; 2).Load(a\\b.csv), .Rail($Rnd(0;3)) $Sub(1)\\$Chr(98).csv
Signal(3).Load(s; glow), Texture.Background(0) sky.bmp
$Include(part.txt:100; 2; b.txt; 1), $Include(ab.txt)
With Track
$If($Rnd(0;1)), .Marker(sign.png;100), $ElseIf(1), .Announce bell, $Else(), .Doppler a.wav, $EndIf()
0, .Sta(A (east);;;;;;;in.wav;;;out.wav)";

const RW_ROUTE: &str = "Prose\n[Object]\nRail(0) = a.b3d\nBack(0)=sky.bmp ; day
[Signal]\n2=s.x\n[Railway]\n25 @Marker(m.bmp,100) @Announce(a.wav)\n$Include(ab.txt)";

const ANIMATED: &str = "[Include]\r\na.b3d ; note\r\nPosition = 0,0,1\r\n[Object]\r
States = b.csv, , null, ...\\c.x\r\n[Sound]\r\nFile Name = d.wav\r
[StateChangeSound]\r\nFileNames = e.wav,f.wav";

const TRAIN_XML: &str = "<?xml version=\"1.0\"?><openBVE><Train><Car>a.xml</Car><!-- no -->
<Car><Object><![CDATA[a.x]]></Object><FrontBogie><Object> b&amp;c&#46;csv </Object></FrontBogie>
</Car><Plugin>a.dll</Plugin></Train></openBVE>";

const PANEL_XML: &str = "<openBVE><Panel><This><DaytimeImage>a.png</DaytimeImage></This></Panel>
<CarSounds><Horn><Primary><Loop><FileName>a.wav</FileName></Loop></Primary></Horn></CarSounds></openBVE>";

const DIRECTX_TEXT: &str = "template TextureFilename { STRING name; }\n// no\n# no
Material { TextureFileName t { \"C:\\\\my\\\\a.png\"; } TextureFilename { \"b.png\"; } }";

/// A list of one integer, a name, a brace, a string and a brace.
const DIRECTX_TOKENS: &[u8] = b"\x06\0\x01\0\0\0\x02\0\0\0\x01\0\x0F\0\0\0TextureFilename\x0A\0\
\x02\0\x05\0\0\0a.png\x14\0\x0B\0";

#[rustfmt::skip]
const TEXTS: [(&str, &str); 13] = [
    ("route.csv", CSV_ROUTE),
    ("route.rw", RW_ROUTE),
    ("train.dat", "OPENBVE\n#ACCELERATION\n1,2"),
    ("a.animated", ANIMATED),
    ("extensions.cfg", "[Exterior]\n0 = a.x\n[Car0]\nObject = ..\\a.csv\n[Bogie1]\nObject = C:\\b.b3d"),
    ("sound.cfg", "Version 1.0\n[Run]\n0 = old.wav\n0 = c.wav\n[Brake]\nBC Release = a.wav"),
    ("ats.cfg", "; a plugin\nplugin\\a.dll"),
    ("panel.cfg", "[Panel]\nBackground = a\n[時計]\n背景 = d.png"),
    ("panel2.cfg", "[This]\nDaytimeImage = b\nNighttimeImage =\n[Needle]\nDaytimeImage = n.png"),
    ("train.xml", TRAIN_XML),
    ("train.xml", PANEL_XML),
    ("a.obj", "v 0 0 0\nmtllib a.mtl # note"),
    ("a.mtl", "newmtl a\nmap_Kd -s 1 1 1 a.png\nmap_Ka b c.png"),
];

/// Each file with its name.
pub(super) fn files() -> Vec<(&'static str, Vec<u8>)> {
    let mut files = Vec::new();
    for (name, text) in TEXTS {
        files.push((name, text.into()));
    }
    files.push(("a.animated", super::utf16(ANIMATED)));
    for (form, content) in [
        ("txt ", DIRECTX_TEXT.into()),
        ("bin ", DIRECTX_TOKENS.into()),
        ("tzip", mszip(DIRECTX_TEXT.as_bytes())),
        ("bzip", mszip(DIRECTX_TOKENS)),
    ] {
        let header = format!("xof 0303{form}0032");
        files.push(("a.x", [header.into_bytes(), content].concat()));
    }
    files
}

pub(crate) fn all() -> Vec<Vec<u8>> {
    let mut seeds = Vec::new();
    for (name, file) in files() {
        let neighbour = match name {
            "train.dat" => PANEL_XML,
            _ => "Structure.Rail(0) a.csv\n$If($Rnd(0;1)), $Include(c.txt), $EndIf()",
        };
        let both = [file.as_slice(), neighbour.as_bytes()].join(DIVIDER);
        seeds.push(input_for(&RAILWAY, name, &both));
    }
    seeds
}

/// One block that deflate stores as it is, so that the fuzzer can change what is in it.
fn mszip(content: &[u8]) -> Vec<u8> {
    /// The mark and deflate's header.
    const OVERHEAD: u16 = 7;
    let length = content.len() as u16;
    let stream = Fixture::of(0_i32) // size of the whole
        .put([length, length + OVERHEAD])
        .put(b"CK\x01")
        .put([length, !length])
        .put(content);
    stream.bytes
}
