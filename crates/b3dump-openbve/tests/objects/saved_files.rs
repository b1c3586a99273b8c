//! Files as people save them, and files that are no objects.

use b3dump_core::{Detection, Encoding, Format};
use b3dump_openbve::{Document, Object, OpenBveFormat, Options};

use crate::read::{CSV, NO_FINDINGS, b3d, csv};

/// A cube with a remark and a texture, and with a typo on line 5.
fn object(remark: &str, texture: &str) -> String {
    format!("; {remark}\nCreateMeshBuilder\nCube,1,2,3\nLoadTexture,{texture}\nVertx,1\n")
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn utf32le(text: &str) -> Vec<u8> {
    text.chars()
        .map(u32::from)
        .flat_map(u32::to_le_bytes)
        .collect()
}

/// What a file of this name and text is taken for.
fn detected(name: &str, text: &str) -> String {
    match OpenBveFormat.detect(text.as_bytes(), &Options::for_file(name)) {
        Detection::Other(reason) => reason.to_string(),
        other => format!("{other:?}"),
    }
}

/// Asserts that `bytes`, which are an [`object`] in `encoding`, lose nothing by it.
fn assert_same_as_utf8(bytes: &[u8], texture: &str, encoding: &str, is_guess: bool) {
    let options = Options::for_file("a.csv");
    assert_eq!(OpenBveFormat.detect(bytes, &options), Detection::Yes);
    let object = Object::parse(bytes, &options).unwrap();
    assert_eq!(object.encoding(), encoding);
    assert_eq!(object.is_encoding_guessed(), is_guess, "{encoding}");

    let report = CSV.report(bytes);
    assert_eq!(CSV.needs(bytes), [format!("image {texture}")], "{encoding}");
    assert_eq!(report.count("vertices"), Some(8), "{encoding}");

    let typo = report.findings.as_slice().last().unwrap();
    assert_eq!(typo.position.unwrap().line, 5, "{encoding}");
    // Without its zeros, ASCII is the same in every encoding.
    let mut stored = typo.span.slice(bytes).to_vec();
    stored.retain(|byte| *byte != 0);
    assert_eq!(stored, b"Vertx", "{encoding}");
}

/// Asserts that `text` is still taken for an object, and that its one finding names `cause`.
#[track_caller]
fn assert_only_finding(text: &str, rule: &str, cause: &str) {
    assert_eq!(detected("a.csv", text), "Yes");
    assert_eq!(CSV.rules(text), [rule], "{text}");
    assert!(CSV.messages(text).contains(cause), "{text}");
}

#[test]
fn unicode_is_read_in_every_form() {
    let texture = "表示.png";
    let text = object("ü 𝄞", texture);
    let marked = format!("\u{FEFF}{text}");
    assert_same_as_utf8(text.as_bytes(), texture, "UTF-8", false);
    assert_same_as_utf8(marked.as_bytes(), texture, "UTF-8", false);
    assert_same_as_utf8(
        &utf16(&marked, u16::to_le_bytes),
        texture,
        "UTF-16LE",
        false,
    );
    assert_same_as_utf8(
        &utf16(&marked, u16::to_be_bytes),
        texture,
        "UTF-16BE",
        false,
    );
    assert_same_as_utf8(&utf16(&text, u16::to_le_bytes), texture, "UTF-16LE", true);
    assert_same_as_utf8(&utf32le(&marked), texture, "UTF-32LE", false);
}

#[test]
fn a_code_page_is_guessed() {
    let cases = [
        (encoding_rs::SHIFT_JIS, "", "表示.png"),
        (encoding_rs::SHIFT_JIS, "", "a\\表.png"),
        (encoding_rs::SHIFT_JIS, "ホームの屋根", "やね.png"),
        (
            encoding_rs::WINDOWS_1252,
            "it’s the señal’s “post”",
            "façade.png",
        ),
        (encoding_rs::WINDOWS_1251, "крыша платформы", "стена.png"),
        (encoding_rs::BIG5, "這是車站的屋頂", "月台.png"),
        (encoding_rs::GBK, "这是车站的屋顶", "站台.png"),
        (encoding_rs::EUC_KR, "승강장 지붕입니다", "지붕.png"),
    ];
    for (encoding, remark, texture) in cases {
        let text = object(remark, texture);
        let (bytes, _, _) = encoding.encode(&text);
        assert_same_as_utf8(&bytes, texture, encoding.name(), true);
        assert_eq!(CSV.rules(&bytes), ["guessed-encoding", "unknown-command"]);
    }
}

#[test]
fn a_nul_in_a_comment_makes_no_binary_file() {
    assert_same_as_utf8(
        object("padded\0\0", "a.png").as_bytes(),
        "a.png",
        "UTF-8",
        false,
    );
}

#[test]
fn a_chosen_encoding_wins_over_the_guess() {
    let mut options = Options::for_file("a.b3d");
    options.encoding = Encoding::from_label("cp1251");
    let object = Object::parse(b"Load caf\xE9.png", &options).unwrap();
    assert!(!object.is_encoding_guessed());
    assert_eq!(object.report().dependencies[0].path, "cafй.png");
}

#[test]
fn one_finding_names_what_a_spreadsheet_did() {
    let clean = "CreateMeshBuilder,,,\n\
                 AddVertex,0.5,0,0\n\
                 AddVertex,1.25,0,0\n\
                 AddVertex,0.5,1,0\n\
                 AddFace,0,1,2\n\
                 LoadTexture,a.png\n";
    let export = "spreadsheet-export";

    let semicolons = clean.replace(',', ";");
    assert_only_finding(&semicolons, export, "semicolons");
    let with_hint = format!("sep=;\n{}", semicolons.replace(".5", ",5"));
    assert_only_finding(&with_hint, export, "semicolons");
    assert_only_finding(&clean.replace(',', "\t"), export, "tabs");

    let quoted: String = clean
        .lines()
        .map(|line| format!("\"{}\"\n", line.replace(',', "\",\"")))
        .collect();
    assert_only_finding(&quoted, export, "quotes");
    let quoted_commas = clean.replace("0.5", "\"0,5\"").replace("1.25", "\"1,25\"");
    assert_only_finding(&quoted_commas, export, "decimal commas");
    let bare_commas = clean.replace("0.5", "0,5").replace("1.25", "1,25");
    assert_only_finding(&bare_commas, "suspicious-number", "decimal commas");
    assert_only_finding(&format!("sep=,\n{clean}"), "stray-text", "sep=");

    // A comment may start with a number.
    let commented = clean.replace("AddFace,0,1,2", "AddFace,0,1,2;3\nCube,1,1,1;2");
    assert_eq!(CSV.rules(commented), NO_FINDINGS);
}

#[test]
fn a_habit_on_a_few_lines_hides_no_fault_on_the_others() {
    let text = format!(
        "{}{}Cubee,1\nSetText,\"a\"",
        "Cube,1,1,1\n".repeat(9),
        "Translate,\"0,5\",0,0\n".repeat(3)
    );
    assert_eq!(
        csv(&text).findings,
        ["11 spreadsheet-export", "14 unknown-command"]
    );
    assert_eq!(
        b3d("Translate 1;2 m to the right\n,a remark").findings,
        ["3 stray-text"]
    );
}

#[test]
fn routes_and_spreadsheets_are_no_objects() {
    let route = "With Route\n.Gauge 1435\nTexture.Background(0) a.png";
    assert_eq!(
        detected("a.csv", route),
        "an openBVE route file, not an openBVE object"
    );
    assert_eq!(
        detected("a.csv", "Color,Size\nred,1\nCube,2\nblue,3"),
        "a spreadsheet or some other text, not an openBVE object"
    );
    assert_eq!(
        detected("a.csv", "BveTs Structure List 1.00\na,b.x"),
        "a table of BVE 5, not an openBVE object"
    );
    assert_eq!(
        detected("a.b3d", "NTLUSDRM...."),
        "an encrypted add-on, which openBVE refuses too"
    );
    assert_eq!(detected("a.b3d", ""), "Blank");
    assert_eq!(detected("a.csv", "\u{FEFF}"), "Blank");
    assert_eq!(detected("a.txt", ""), "No");
    assert_eq!(detected("a.b3d", "BB3D\0\0\0\0"), "No");
    assert_eq!(detected("a.b3d", "My house\nVertex 1"), "Yes");
    assert_eq!(detected("a.csv", ";CreateMeshBuilder"), "Yes");
    assert_eq!(detected("-", "addvertex,1"), "Yes");
}
