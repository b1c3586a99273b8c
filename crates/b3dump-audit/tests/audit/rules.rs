//! Finding rules by name.

use b3dump_audit::registry;

fn refusal(word: &str) -> String {
    registry::rule(word).unwrap_err().to_string()
}

#[test]
fn no_two_rules_share_a_name() {
    assert!(registry::rules().is_sorted_by(|(one, _), (other, _)| one.name < other.name));
}

#[test]
fn a_slip_a_start_or_a_whole_part_gets_a_suggestion() {
    let cases = [
        ("missing-fle", "missing-file"),
        ("Truncated", "truncated"),
        ("index_out_of_range", "index-out-of-range"),
        ("degen", "degenerate-face"),
        ("autorun", "autorun-script"),
        ("lfs", "lfs-pointer"),
        ("SDNA", "invalid-sdna"),
        ("line-endings", "mangled-line-endings"),
    ];
    for (word, meant) in cases {
        let expected = format!("there is no rule `{word}`; did you mean `{meant}`?");
        assert_eq!(refusal(word), expected);
    }
}

#[test]
fn any_other_word_is_told_where_the_rules_are_listed() {
    for word in ["", "-", "dna", "everything"] {
        let expected = format!("there is no rule `{word}`; `b3dump rules` lists them");
        assert_eq!(refusal(word), expected);
    }
}
