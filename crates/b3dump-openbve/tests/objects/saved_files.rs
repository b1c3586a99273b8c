//! Files as people save them, and files that are no objects.

use b3dump_core::{Detection, Encoding, Format};

use super::*;

fn object(remark: &str, texture: &str) -> String {
    format!("; {remark}\nCreateMeshBuilder\nCube,1,2,3\nLoadTexture,{texture}\nVertx,1\n")
}

fn assert_same_as_utf8(bytes: &[u8], texture: &str, encoding: &str, is_guess: bool) {
    let (report, object) = (
        CSV.report(bytes),
        Object::parse(bytes, &Options::for_file("a.csv")).unwrap(),
    );
    assert_eq!(
        OpenBveFormat.detect(bytes, &Options::for_file("a.csv")),
        Detection::Yes
    );
    assert_eq!(
        (object.encoding(), object.is_encoding_guessed()),
        (encoding, is_guess)
    );
    assert_eq!(
        (CSV.needs(bytes), report.count("vertices")),
        (vec![format!("image {texture}")], Some(8)),
        "{encoding}"
    );
    let typo = report.findings.as_slice().last().unwrap();
    let stored: Vec<u8> = typo
        .span
        .slice(bytes)
        .iter()
        .copied()
        .filter(|byte| *byte != 0)
        .collect();
    assert_eq!(
        (typo.position.unwrap().line, &*stored),
        (5, &b"Vertx"[..]),
        "{encoding}"
    );
}

#[test]
fn unicode_is_read_in_every_form() {
    let text = object("ü 𝄞", "表示.png");
    let marked = format!("\u{FEFF}{text}");
    assert_same_as_utf8(text.as_bytes(), "表示.png", "UTF-8", false);
    assert_same_as_utf8(marked.as_bytes(), "表示.png", "UTF-8", false);
    assert_same_as_utf8(
        &marked
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
        "表示.png",
        "UTF-16LE",
        false,
    );
    assert_same_as_utf8(
        &marked
            .encode_utf16()
            .flat_map(u16::to_be_bytes)
            .collect::<Vec<_>>(),
        "表示.png",
        "UTF-16BE",
        false,
    );
    assert_same_as_utf8(
        &text
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
        "表示.png",
        "UTF-16LE",
        true,
    );
    assert_same_as_utf8(
        &marked
            .chars()
            .flat_map(|letter| u32::from(letter).to_le_bytes())
            .collect::<Vec<_>>(),
        "表示.png",
        "UTF-32LE",
        false,
    );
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
        let bytes = encoding.encode(&object(remark, texture)).0.into_owned();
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
    assert_eq!(
        (
            object.is_encoding_guessed(),
            &*object.report().dependencies[0].path
        ),
        (false, "cafй.png")
    );
}

#[test]
fn one_finding_names_what_a_spreadsheet_did() {
    let clean = "CreateMeshBuilder,,,\nAddVertex,0.5,0,0\nAddVertex,1.25,0,0\nAddVertex,0.5,1,0\nAddFace,0,1,2\nLoadTexture,a.png\n";
    let quoted: String = clean
        .lines()
        .map(|line| format!("\"{}\"\n", line.replace(',', "\",\"")))
        .collect();
    let cases = [
        (clean.replace(',', ";"), "spreadsheet-export", "semicolons"),
        (
            format!("sep=;\n{}", clean.replace(',', ";").replace(".5", ",5")),
            "spreadsheet-export",
            "semicolons",
        ),
        (clean.replace(',', "\t"), "spreadsheet-export", "tabs"),
        (quoted, "spreadsheet-export", "quotes"),
        (
            clean.replace("0.5", "\"0,5\"").replace("1.25", "\"1,25\""),
            "spreadsheet-export",
            "decimal commas",
        ),
        (
            clean.replace("0.5", "0,5").replace("1.25", "1,25"),
            "suspicious-number",
            "decimal commas",
        ),
        (format!("sep=,\n{clean}"), "stray-text", "sep="),
    ];
    for (text, rule, cause) in cases {
        assert_eq!(
            OpenBveFormat.detect(text.as_bytes(), &Options::for_file("a.csv")),
            Detection::Yes
        );
        assert_eq!(CSV.rules(&text), [rule], "{text}");
        assert!(CSV.messages(&text).contains(cause), "{text}");
    }
    assert_eq!(
        CSV.rules(clean.replace("AddFace,0,1,2", "AddFace,0,1,2;3\nCube,1,1,1;2")),
        [""; 0],
        "comments that start with a number"
    );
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
    let what =
        |name, text: &str| match OpenBveFormat.detect(text.as_bytes(), &Options::for_file(name)) {
            Detection::Other(reason) => reason.to_string(),
            other => format!("{other:?}"),
        };
    assert_eq!(
        what(
            "a.csv",
            "With Route\n.Gauge 1435\nTexture.Background(0) a.png"
        ),
        "an openBVE route file, not an openBVE object"
    );
    assert_eq!(
        what("a.csv", "Color,Size\nred,1\nCube,2\nblue,3"),
        "a spreadsheet or some other text, not an openBVE object"
    );
    assert_eq!(
        what("a.csv", "BveTs Structure List 1.00\na,b.x"),
        "a table of BVE 5, not an openBVE object"
    );
    assert_eq!(
        what("a.b3d", "NTLUSDRM...."),
        "an encrypted add-on, which openBVE refuses too"
    );
    assert_eq!(
        [
            what("a.b3d", ""),
            what("a.csv", "\u{FEFF}"),
            what("a.txt", ""),
            what("a.b3d", "BB3D\0\0\0\0")
        ],
        ["Blank", "Blank", "No", "No"]
    );
    assert_eq!(
        [
            what("a.b3d", "My house\nVertex 1"),
            what("a.csv", ";CreateMeshBuilder"),
            what("-", "addvertex,1")
        ],
        ["Yes"; 3]
    );
}
