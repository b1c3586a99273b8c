//! Loose numbers.

use crate::read::{CSV, NO_FINDINGS, after_triangle, b3d, csv};

/// The x of a vertex whose only argument is `text`.
fn x(text: &str) -> f64 {
    csv(&format!("AddVertex,{text}")).mesh.vertices()[0].position[0]
}

/// The findings of that vertex.
fn findings(text: &str) -> Vec<String> {
    csv(&format!("AddVertex,{text}")).findings
}

#[test]
fn the_longest_prefix_counts() {
    let tidy = [
        (".5", 0.5),
        ("5.", 5.0),
        ("+3", 3.0),
        ("1e2", 100.0),
        ("- 0.5", -0.5),
        ("0.105-----", 0.105),
        ("-2.5.", -2.5),
        ("3]", 3.0),
        ("\u{2013}1", -1.0),
        ("\u{2014}1", -1.0),
        ("\u{FFFD}1", -1.0),
    ];
    for (text, value) in tidy {
        assert_eq!(x(text), value, "{text}");
        assert_eq!(findings(text), NO_FINDINGS, "{text}");
    }
    for (text, value) in [("1.5m", 1.5), ("1e", 1.0), ("11.4 door", 11.4)] {
        assert_eq!(x(text), value, "{text}");
        assert_eq!(findings(text), ["2 text-after-number"], "{text}");
    }
    let lossy = [
        ("1 2 . 5", 12.5),
        ("2.0.80", 2.0),
        ("1-2", 1.0),
        ("1/2", 1.0),
        ("1O", 1.0),
        ("1d2", 1.0),
        ("0x10", 0.0),
        ("1e999", 1e99),
    ];
    for (text, value) in lossy {
        assert_eq!(x(text), value, "{text}");
        assert_eq!(findings(text), ["2 suspicious-number"], "{text}");
    }
    assert!(
        CSV.messages("CreateMeshBuilder\nCube,2.0.80,1,1")
            .contains("probably a comma was lost")
    );
}

#[test]
fn a_plain_decimal_is_rounded_as_any_other_number() {
    for text in [
        "0.1",
        "-123456.78901234",
        "999999999999999",
        "0.3000000000000001",
        "9007199254740993",
        "-0",
        "00.070",
    ] {
        assert_eq!(
            x(text).to_bits(),
            text.parse::<f64>().unwrap().to_bits(),
            "{text}"
        );
    }
}

#[test]
fn what_starts_with_no_number_is_zero() {
    for text in ["-", ".", "--1", "abc", "inf", "\u{2212}1", "１"] {
        assert_eq!(x(text), 0.0, "{text}");
        assert_eq!(findings(text), ["2 bad-number"], "{text}");
    }
}

#[test]
fn nan_and_infinity_are_numbers_but_stay_out_of_the_bounds() {
    assert!(x("NaN").is_nan());
    assert_eq!(x("-Infinity"), f64::NEG_INFINITY);
    assert_eq!(findings("-Infinity"), ["2 non-finite"]);
    assert_eq!(
        b3d("Vertex NaN\nVertex 1").mesh.bounds().unwrap().min,
        [1.0, 0.0, 0.0]
    );
}

#[test]
fn a_dash_is_no_minus_in_integers_colours_and_texture_coordinates() {
    let findings =
        after_triangle("Face \u{2013}0,1,2\nColor \u{2013}0\nCoordinates 0,\u{2013}1,0").findings;
    assert_eq!(findings, ["6 bad-number", "7 bad-number", "8 bad-number"]);
    // 1e39 overflows an f32, and so loses its last digit.
    assert_eq!(
        after_triangle("Coordinates 0,1e39,0.1").mesh.vertices()[0].uv,
        [1e3, 0.1]
    );
}

#[test]
fn integers_are_rounded_half_to_even() {
    assert_eq!(
        after_triangle("Color 0.5,1.5,2.5,2.6").mesh.faces()[0].color,
        [0, 2, 2, 3]
    );
    assert_eq!(after_triangle("Face 0.5,0.6,2.5").faces()[1], [0, 1, 2]);
    assert_eq!(
        after_triangle("Color 3000000000").findings,
        ["6 bad-number"]
    );
}
