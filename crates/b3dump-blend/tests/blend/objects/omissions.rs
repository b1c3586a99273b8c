use super::*;

const CURVES: &str = "
Nurb: Nurb *next, Nurb *prev, int flagu
Curve: ID id, ListBase nurb, int flag, float ext1, float ext2";

#[test]
fn a_curve_is_named_only_if_it_has_faces() {
    const IS_3D: i64 = 1;
    const FILLS: i64 = 6;
    let cases = [
        (FILLS | IS_3D, 1, 0.0, false),
        (FILLS, 0, 0.0, false),
        (FILLS, 1, 0.0, true),
        (IS_3D, 0, 0.1, true),
    ];
    for (flag, is_closed, bevel, has_faces) in cases {
        let mut stage = stage(CURVES);
        stage.scene(&[100], &[]);
        stage.object(100, "Ring", &[("type", Int(2)), ("data", Int(300))]);
        let bevel = [bevel];
        let curve = [
            ("nurb.first", Int(1)),
            ("flag", Int(flag)),
            ("ext2", Floats(&bevel)),
        ];
        stage.file.block("CU", "Curve", 300, &curve);
        stage.list("Nurb", 1, vec![vec![("flagu", Int(is_closed))]]);
        let scene = scene_of(&stage);
        let expected = has_faces.then_some(("Ring", "curve"));
        assert_eq!(unevaluated(&scene), expected.as_slice());
    }
}

#[test]
fn a_damaged_file_shows_what_it_still_holds_and_says_so() {
    const END_BLOCK: usize = 24;
    let mut stage = stage("");
    stage
        .scene(&[100], &[])
        .mesh_object(100, "Tile", SQUARE, &[]);
    let bytes = stage.bytes();
    let cut = |length| scene_with(&bytes[..length], &NoFiles, &Options::default());

    let without_end = cut(bytes.len() - END_BLOCK);
    assert_eq!(shown(&without_end), ["Tile"]);
    assert_eq!(unevaluated(&without_end), [("", "damaged-file")]);
    assert_eq!(unevaluated(&cut(200)), [("", "damaged-file")]);
}
