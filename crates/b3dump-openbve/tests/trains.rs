//! The files that trains and their objects name.
#![cfg(test)]

use b3dump_openbve::b3dump_core::{Detection, Lookup, Neighbours, Report};
use b3dump_openbve::{
    AnimatedFormat, DirectXFormat, Format, Options, TrainFormat, TrainPartFormat, WavefrontFormat,
};
use flate2::{Compress, Compression, FlushCompress};

/// Files by path, with their text.
struct Folder<'a>(&'a [(&'a str, &'a str)]);

impl Neighbours for Folder<'_> {
    fn read(&self, path: &str) -> Option<Vec<u8>> {
        let (_, text) = self
            .0
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(path))?;
        Some(text.as_bytes().to_vec())
    }

    fn has_file(&self, path: &str) -> bool {
        self.read(path).is_some()
    }

    fn has_folder(&self, _path: &str) -> bool {
        false
    }

    fn folders_above(&self) -> Vec<String> {
        vec!["cab".to_owned(), "train".to_owned()]
    }
}

fn read(format: &dyn Format, name: &str, bytes: impl AsRef<[u8]>) -> Report {
    format
        .inspect(bytes.as_ref(), &Options::for_file(name))
        .unwrap()
}

/// Each dependency as its line and column, and the paths that are tried.
fn references(report: &Report) -> Vec<String> {
    let mut all = Vec::new();
    for dependency in &report.dependencies {
        let Lookup::Path(lookup) = &dependency.lookup else {
            continue;
        };
        let mut words = Vec::new();
        if let Some(position) = dependency.position {
            words.push(format!("{}:{}", position.line, position.column));
        }
        words.push(lookup.path.clone());
        words.extend(lookup.alternatives.clone());
        all.push(words.join(" "));
    }
    all
}

fn rules(report: &Report) -> Vec<&str> {
    let findings = report.findings.as_slice().iter();
    findings.map(|finding| finding.rule.name).collect()
}

fn chosen(files: &[(&str, &str)]) -> Vec<String> {
    let options = Options::for_file("train.dat");
    let report = TrainFormat.inspect_among(b"OPENBVE", &options, &Folder(files));
    let companions = report.unwrap().companions.into_iter();
    companions.map(|companion| companion.path).collect()
}

#[test]
fn a_train_takes_only_the_files_that_openbve_chooses() {
    let mut files = vec![
        ("extensions.cfg", ""),
        ("panel.cfg", ""),
        ("panel2.cfg", ""),
        ("run3.wav", ""),
    ];
    assert_eq!(chosen(&files), ["extensions.cfg", "panel2.cfg", "Run3.wav"]);
    files.push(("train.xml", "<openBVE/>"));
    files.push(("panel.animated", ""));
    files.push(("sound.cfg", ""));
    assert_eq!(chosen(&files), ["train.xml", "panel.animated", "sound.cfg"]);
    files.push(("panel.xml", "<openBVE><Panel/></openBVE>"));
    files.push(("sound.xml", "<openBVE>"));
    assert_eq!(
        chosen(&files),
        ["train.xml", "panel.xml", "sound.xml", "sound.cfg"]
    );
}

#[test]
fn a_data_set_is_no_train() {
    let options = Options::for_file("a/Train.dat");
    assert_eq!(
        TrainFormat.detect(b"BVE2000000\r\n", &options),
        Detection::Yes
    );
    assert_ne!(
        TrainFormat.detect(b"1 0.5 0.25\n", &options),
        Detection::Yes
    );
}

#[test]
fn an_animated_object_names_states_includes_and_sounds() {
    let text = "[Include]\r\na.b3d ; note\r\nPosition = 0,0,1\r\n[object]\r\n\
                States = b.csv, , null, ...\\c.x\r\nStates = ignored.csv\r\n\
                [Sound]\r\nFile Name = d.wav\r\n[Other]\r\ne.b3d";
    let report = read(&AnimatedFormat, "a.animated", text);
    assert_eq!(
        references(&report),
        ["5:25 ../../c.x", "2:1 a.b3d", "5:10 b.csv", "8:13 d.wav"]
    );
    let misnamed = Options::for_file("a.b3d");
    assert_eq!(
        AnimatedFormat.detect(text.as_bytes(), &misnamed),
        Detection::Yes
    );
}

#[test]
fn each_cfg_file_has_its_own_keys() {
    let text = "[Car0]\nObject = a.csv\n[This]\nDaytimeImage = b\nNighttimeImage =\n\
                [Run]\n0 = old.wav\n0 = c.wav\n[時計]\n背景 = d.png";
    for (name, expected) in [
        ("Extensions.cfg", "2:10 a.csv"),
        ("panel2.cfg", "4:16 b b.bmp"),
        ("sound.cfg", "8:5 c.wav"),
        ("panel.cfg", "10:6 d.png"),
    ] {
        assert_eq!(references(&read(&TrainPartFormat, name, text)), [expected]);
    }
}

#[test]
fn a_drive_letter_gets_one_finding() {
    let report = read(
        &TrainPartFormat,
        "extensions.cfg",
        "[Car0]\nObject = C:\\a.csv",
    );
    assert_eq!(rules(&report), ["illegal-path"]);
    assert!(report.dependencies.iter().all(|needed| needed.optional));
}

#[test]
fn xml_names_cars_and_objects() {
    let text = "<openBVE><Train>\n<Car>a.xml</Car><!-- <Car>no.xml</Car> -->\n\
                <Car><FrontBogie><Object>b&amp;c.csv</Object></FrontBogie></Car>\n</Train></openBVE>";
    let report = read(&TrainPartFormat, "train.xml", text);
    assert_eq!(references(&report), ["2:6 a.xml", "3:26 b&c.csv"]);
    assert!(rules(&report).is_empty());
    let report = read(&TrainPartFormat, "train.xml", "<openBVE><Train></openBVE>");
    assert_eq!(rules(&report), ["malformed-xml"]);
}

#[test]
fn an_xml_panel_counts_from_the_train() {
    let text = b"<openBVE><Panel><This><DaytimeImage>a.png</DaytimeImage></This></Panel></openBVE>";
    let around = Folder(&[("../train.dat", "")]);
    let report = TrainPartFormat.inspect_among(text, &Options::for_file("cab.xml"), &around);
    assert_eq!(references(&report.unwrap()), ["1:37 ../a.png"]);
}

#[test]
fn directx_text_names_textures() {
    let text = "xof 0303txt 0032\ntemplate TextureFilename { STRING name; }\nX { \"no\"; }\n\
                // TextureFilename { \"no.png\"; }\nTextureFileName t {\n\"C:\\\\my\\\\a.png\"; }";
    assert_eq!(
        references(&read(&DirectXFormat, "a.x", text)),
        ["6:2 a.png"]
    );
    let marked = read(&DirectXFormat, "a.x", format!("\u{FEFF}{text}"));
    assert_eq!(rules(&marked), ["invalid-value"]);
}

#[test]
fn directx_binary_names_textures_even_when_compressed() {
    let body = b"\x07\0\x01\0\0\0\x02\0\x02\0\x01\0\x0F\0\0\0TextureFilename\x0A\0\
                 \x02\0\x05\0\0\0a.png\x14\0\x0B\0";
    let plain = [b"xof 0303bin 0032".as_slice(), body].concat();
    assert_eq!(references(&read(&DirectXFormat, "a.x", &plain)), ["a.png"]);
    let (cut, _) = plain.split_at(plain.len() - 6);
    assert_eq!(rules(&read(&DirectXFormat, "a.x", cut)), ["truncated"]);

    // The second block refers back to the first.
    let mut packed = b"xof 0303bzip0032\0\0\0\0".to_vec();
    for window in [b"".as_slice(), body] {
        let mut deflater = Compress::new(Compression::best(), false);
        deflater.set_dictionary(window).unwrap();
        let mut block = Vec::with_capacity(200);
        block.extend(b"CK");
        deflater
            .compress_vec(body, &mut block, FlushCompress::Finish)
            .unwrap();
        packed.extend([body.len() as u8, 0, block.len() as u8, 0]);
        packed.extend(block);
    }
    let report = read(&DirectXFormat, "a.x", &packed);
    assert_eq!(references(&report), ["a.png"]);
    assert!(rules(&report).is_empty());
    packed.pop();
    assert_eq!(
        rules(&read(&DirectXFormat, "a.x", &packed)),
        ["broken-stream"]
    );
}

#[test]
fn wavefront_names_libraries_and_textures() {
    let object = read(&WavefrontFormat, "a.obj", "v 0 0 0\nmtllib a.mtl # note");
    assert_eq!(references(&object), ["2:8 a.mtl"]);
    let text = "map_Kd -s 1 1 1 a.png\nmap_Ka b c.png\nmap_Bump no.png";
    let library = read(&WavefrontFormat, "a.mtl", text);
    assert_eq!(references(&library), ["1:17 a.png", "2:8 b c.png c.png"]);
}
