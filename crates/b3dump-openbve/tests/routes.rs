//! What openBVE loads for a route.
#![cfg(test)]

use b3dump_core::{
    Dependency, Detection, Format, Lookup, Neighbours, Options, PathLookup, PathShape, Report,
};
use b3dump_openbve::RouteFormat;

/// Files by their paths from a route, and the folders that the route is in.
struct Files<'test> {
    files: &'test [(&'test str, &'test str)],
    above: &'test [&'test str],
}

impl Neighbours for Files<'_> {
    fn read(&self, path: &str) -> Option<Vec<u8>> {
        let mut files = self.files.iter();
        let (_, text) = files.find(|(name, _)| name.eq_ignore_ascii_case(path))?;
        Some(text.as_bytes().to_vec())
    }

    fn has_file(&self, path: &str) -> bool {
        self.read(path).is_some()
    }

    fn has_folder(&self, path: &str) -> bool {
        let start = format!("{path}/");
        self.files.iter().any(|(name, _)| name.starts_with(&start))
    }

    fn folders_above(&self) -> Vec<String> {
        self.above.iter().map(|name| name.to_string()).collect()
    }
}

fn read_among(name: &str, text: &[u8], files: &Files<'_>) -> Report {
    let report = RouteFormat.inspect_among(text, &Options::for_file(name), files);
    report.unwrap()
}

fn read(text: &str, files: &[(&str, &str)]) -> Report {
    let above = &["Route", "Railway"];
    read_among("line.csv", text.as_bytes(), &Files { files, above })
}

fn lookup(dependency: &Dependency) -> &PathLookup {
    match &dependency.lookup {
        Lookup::Path(lookup) => lookup,
        other => panic!("{other:?}"),
    }
}

/// Each path in order, with `/` after a folder and `?` after what is optional.
fn paths(report: &Report) -> String {
    let mut paths = Vec::new();
    for dependency in &report.dependencies {
        let lookup = lookup(dependency);
        let mut path = lookup.path.replace("../Object/", "");
        if lookup.shape == PathShape::Folder {
            path.push('/');
        }
        if dependency.optional {
            path.push('?');
        }
        paths.push(path);
    }
    paths.sort();
    paths.join(" ")
}

fn rules(report: &Report) -> Vec<&str> {
    let findings = report.findings.as_slice().iter();
    findings.map(|finding| finding.rule.name).collect()
}

#[test]
fn every_way_to_write_a_command_names_its_file() {
    for line in [
        "Structure.Rail(0) a\\b.csv",
        "Structure. Rail(0) a\\b.csv",
        "structure.rail (0)\ta/b.csv ; a remark",
        "With Structure, .Pole(1; 2).Load(a\\b.csv),,,",
        "With(Structure)\r.FreeObj(0).Load a\\b.csv",
        "With Structure\n.FreeObj(0)(a\\b.csv",
        "; a comment ends here, Structure.Ground(0) \\a\\b.csv\0",
        "Structure.Rail($Rnd(0;3)) a\\$Chr(98).csv",
        "$Sub(1) = a\nStructure.Rail(0) $Sub(1)\\b.csv",
        "Signal(3).Load(a\\b.csv)",
        "Train.Timetable(0).Night.Load a\\b.csv",
    ] {
        assert_eq!(paths(&read(line, &[])), "a/b.csv", "{line}");
    }
    let report = read("Structure.Rail(0).Load(a(2009)\\b,c.csv)", &[]);
    assert_eq!(paths(&report), "a(2009)/b,c.csv");
}

#[test]
fn other_commands_name_nothing() {
    let text = ";Structure.Rail(0) a.csv\nStructure.Rail(1)\nTexture.Background(0).X 6\n\
        With Track\n0, .Rail(1; 2), .FreeObj 0;1, .Signal(2), .Back 0, .TextMarker Slow;100\n\
        .Sta A;;;;;;;0\n$Sub(0) = $Chr(59)\n$Sub(0).Marker a.png";
    assert_eq!(paths(&read(text, &[])), "");
}

#[test]
fn sounds_and_pictures_have_their_own_folders() {
    let text = "Route.Image map.png\nWith Track\n.Sta(A (east);;;;;;;in.wav;;;out.wav)\n\
        .Marker(sign.png;100), .RailAnnounce 1;bell";
    let report = read(text, &[]);
    let expected = "../Sound/bell ../Sound/in.wav ../Sound/out.wav map.png sign.png";
    assert_eq!(paths(&report), expected);
    let bell = lookup(&report.dependencies[0]);
    assert_eq!(bell.alternatives, ["../Sound/bell.wav"]);
}

#[test]
fn an_rw_route_has_a_description_and_sections() {
    let text = b"Structure.Rail(0) prose.b3d\n[Object]\nRail(0) = a.b3d\nBack(0)=sky.bmp ; day\n\
        ;Rail(1)=off.b3d\n[Signal]\n2=s.x\n[Railway]\n25 @Marker(m.bmp,100) ; @Marker(off.bmp)";
    let files = Files {
        files: &[],
        above: &["Route", "Railway"],
    };
    let report = read_among("line.RW", text, &files);
    assert_eq!(paths(&report), "a.b3d m.bmp s.x sky.bmp");
}

#[test]
fn only_branches_that_can_be_taken_count() {
    let text = "With Track\n$If(0), .Marker a, $If(1), .Marker b, $EndIf(), $Else(), .Marker c\n\
        $EndIf()\n$If(1), .Marker d, $Else(), .Marker e, $EndIf()\n\
        $If($Rnd(0;1)), .Marker f, $ElseIf(1), .Marker g, $Else(), .Marker h, $EndIf()";
    assert_eq!(paths(&read(text, &[])), "c d f g");
}

#[test]
fn a_name_that_chance_decides_stands_for_its_folder() {
    let report = read("Structure.FreeObj(0) town\\house$Rnd(1;3).csv", &[]);
    assert_eq!(paths(&report), "town/?");
    assert!(!lookup(&report.dependencies[0]).read_as.is_empty());

    let text = "$Sub(0) = a\n$If($Rnd(0;1)), $Sub(0) = b, Track.Marker $Sub(0), $EndIf()\n\
        Track.Marker(signs\\$Sub(0))";
    assert_eq!(paths(&read(text, &[])), "b signs/?");
    let report = read("$Include(parts\\$Rnd(1;2).txt)", &[]);
    assert_eq!(paths(&report), "../Object/? ../Sound/? parts/?");
}

#[test]
fn every_choice_of_an_include_is_read_from_the_routes_folder() {
    let files = [
        ("parts/a.txt", "\n  .Rail(0) a.csv\n$Include(parts\\c.txt)"),
        ("parts/b.txt", ".Rail(0) b.csv"),
    ];
    let text = "With Structure\n$Include(parts\\A.txt:100; 2; parts\\b.txt; 1)";
    let report = read(text, &files);
    let expected = "a.csv b.csv parts/A.txt parts/b.txt parts/c.txt";
    assert_eq!(paths(&report), expected);
    let rail = &report.dependencies[0];
    let position = rail.position.unwrap();
    assert_eq!((position.line, position.column), (2, 12));
    assert_eq!(rail.span.slice(files[0].1.as_bytes()), b"a.csv");
    assert_eq!(lookup(rail).named_in.as_deref(), Some("parts/A.txt"));
}

#[test]
fn includes_and_variables_end() {
    let report = read("$Include(a)", &[("a", "$Include(b)"), ("b", "$Include(A)")]);
    assert_eq!(rules(&report), ["endless-include"]);
    let by_chance = [("a", "$If($Rnd(0;1)), $Include(a), $EndIf()")];
    assert!(rules(&read("$Include(a)", &by_chance)).is_empty());

    let doubling = "$Sub(0) = x\n".to_owned() + &"$Sub(0) = $Sub(0)$Sub(0)\n".repeat(64);
    assert_eq!(rules(&read(&doubling, &[])), ["limit-exceeded"]);
    let chain: Vec<_> = (0..100)
        .map(|level| (level.to_string(), format!("$Include({}.)", level + 1)))
        .map(|(name, text)| (name + ".", text))
        .collect();
    let files: Vec<_> = chain.iter().map(|(a, b)| (&**a, &**b)).collect();
    assert_eq!(rules(&read("$Include(0.)", &files)), ["limit-exceeded"]);
}

#[test]
fn the_railway_folder_is_found_or_missed_once() {
    let text = b"Structure.Rail(0) a.csv\nStructure.Rail(1) b.csv";
    let among = |files| {
        let above = &["line", "Route", "addon"];
        read_among("line.csv", text, &Files { files, above })
    };
    let report = among(&[("../../Route/x", ""), ("../../Object/x", "")]);
    assert_eq!(lookup(&report.dependencies[0]).path, "../../Object/a.csv");
    let report = among(&[("../Railway/Object/x", "")]);
    let found = lookup(&report.dependencies[0]);
    assert_eq!(found.path, "../Railway/Object/a.csv");
    let report = among(&[]);
    assert_eq!(rules(&report), ["no-railway-folder"]);
    assert!(report.dependencies.is_empty());
}

#[test]
fn signals_bring_their_textures_and_stand_ins_are_optional() {
    let files = [
        ("../Object/s.x", ""),
        ("../Object/s0.bmp", ""),
        ("../Object/s4.png", ""),
    ];
    let text = "Signal(0) s\nStructure.Rail(0) Ballast.csv\nTexture.Background(0) Back_Mt.bmp";
    let expected = "Back_Mt.bmp? Ballast.csv? s s0.bmp s4.png";
    assert_eq!(paths(&read(text, &files)), expected);
}

#[test]
fn routes_are_told_from_what_shares_their_extension() {
    let detect = |text: &str| RouteFormat.detect(text.as_bytes(), &Options::for_file("a.csv"));
    for route in [
        "With Structure\n.Rail(0) a.csv\nWith Track\n0",
        "\u{FEFF}Route.Gauge 1435\n0, Track.Sta A",
        "Route.Comment A\n$Include(rest.txt)",
        "$Sub(0) = 1\n$Include(rest.txt)",
        "$Include(top.txt)\nWith Track\n0",
    ] {
        assert_eq!(detect(route), Detection::Yes, "{route}");
    }
    for part in [
        "With Structure\n.Rail(0) a.csv",
        "With Track\n0, .Sta A\n$Include(b.csv)",
        "100, .FreeObj 0;0\n$Include(b.csv)",
    ] {
        assert!(matches!(detect(part), Detection::Other(_)), "{part}");
    }
    for other in ["", "CreateMeshBuilder", "route.id,track.id,signal\n1,2,3"] {
        assert_eq!(detect(other), Detection::No, "{other}");
    }
}

#[test]
fn an_include_that_is_there_but_is_not_handed_over_is_reported() {
    struct Unreadable;
    impl Neighbours for Unreadable {
        fn read(&self, _: &str) -> Option<Vec<u8>> {
            None
        }
        fn has_file(&self, path: &str) -> bool {
            path == "huge.csv"
        }
        fn has_folder(&self, _: &str) -> bool {
            false
        }
        fn folders_above(&self) -> Vec<String> {
            Vec::new()
        }
    }

    let text = b"With Route\n.Gauge 1435\n$Include(lost.csv)\n$Include(huge.csv)\n";
    let report = RouteFormat.inspect_among(text, &Options::for_file("a.csv"), &Unreadable);
    let findings = report.unwrap().findings;
    let [finding] = findings.as_slice() else {
        panic!("{findings:?}")
    };
    assert_eq!(finding.rule.name, "limit-exceeded");
    assert!(finding.message.starts_with("`huge.csv` is too large"));
}
