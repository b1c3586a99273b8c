//! Shader scripts, as each engine reads them.

use b3dump_bsp::{Format, Options, ShaderFormat, parse_shader_script};
use b3dump_core::{Detection, Node, Report};

fn report(program: &str, script: &str) -> Report {
    let mut options = Options::for_file("t.shader");
    let mut programs = ShaderFormat.programs().into_iter();
    options.program = Some(programs.find(|known| known.name == program).unwrap());
    ShaderFormat.inspect(script.as_bytes(), &options).unwrap()
}

/// Each finding as its rule and the text that it marks.
fn findings(program: &str, script: &str) -> String {
    let mut all = Vec::new();
    for finding in report(program, script).findings.as_slice() {
        let excerpt = finding.excerpt.as_ref().unwrap();
        let marked = excerpt.text.get(excerpt.marked.clone()).unwrap();
        all.push(format!("{} {marked}", finding.rule.name));
    }
    all.join(", ")
}

fn shader(body: &str) -> String {
    format!("t/a\n{{\n{body}\n}}\n")
}

fn required(program: &str, body: &str) -> String {
    let needs = report(program, &shader(body)).dependencies.into_iter();
    let needs = needs.filter(|need| !need.optional);
    needs.map(|need| need.path).collect::<Vec<_>>().join(" ")
}

#[test]
fn ioquake3_gives_up_where_the_engine_does() {
    let stages = |count| "{ map a }\n".repeat(count);
    let tc_mods = |count| format!("{{\nmap a\n{}}}", "tcMod rotate 1\n".repeat(count));
    let deforms = "deformVertexes normal 1 1\n".repeat(4) + "{ map a }";
    for (body, expected) in [
        ("{ map a\nrgbGen identity }", ""),
        ("{ map a// b c\n}", ""),
        ("qer_x 1 2 3\nQ3MAP_y z\n{ map $LightMap }", ""),
        ("{\nstage normalMap\nmap a\n}", ""),
        ("surfaceparm fog", ""),
        ("surfaceparm nodraw", ""),
        ("skyParms - 512 -", ""),
        (&stages(8), ""),
        (&tc_mods(4), ""),
        (&stages(9), "invalid-shader {"),
        (&tc_mods(5), "too-many-tcmods tcMod"),
        (&deforms, "invalid-shader deformVertexes"),
        ("surfaceparm sky", "invalid-shader t/a"),
        ("surfaceparam x\n{ map a }", "invalid-shader surfaceparam"),
        ("implicitMap -", "invalid-shader implicitMap"),
        ("{ map a\ncull none }", "invalid-shader cull"),
        ("{ map a\nblendFunc add b }", "invalid-shader b"),
        ("{ map $lightmpa }", "invalid-shader $lightmpa"),
        ("{ clampMap $lightmap }", "invalid-shader $lightmap"),
        ("{ map a\ntcMod scroll 1 0 }", "invalid-shader }"),
        ("{ animMap 1 a b }", "invalid-shader }"),
        ("fogParms (1 1 1) 9\n{ map a }", "invalid-shader fogParms"),
        ("{ map a\nblendFunc x GL_ONE }", "ignored-shader-value x"),
        ("{ map a", "shader-braces t/a"),
        ("{ map a}", "shader-braces a}"),
        ("{ map a }// end", "shader-braces }//"),
        ("{ map a } }", "shader-braces }"),
    ] {
        assert_eq!(findings("ioquake3", &shader(body)), expected, "{body}");
    }
}

#[test]
fn each_engine_has_its_own_words() {
    for (program, body, needs) in [
        ("ioquake3", "{ map a/* x */b// y\n}", "ab"),
        ("etlegacy", "nofog\nimplicitMask -", "t/a"),
        (
            "openjk",
            "material Rock\n{ glow\nclampAnimMap 1 a b\n}",
            "a b",
        ),
        ("daemon", "odd 1\n{diffuseMap a\nnormalMap b}", "a b"),
        (
            "darkplaces",
            "odd 1\n{map a\nvideoMap v\ntcMod rotate 1}",
            "a",
        ),
        ("qfusion", "odd 1\n{ map a\nodd }", "a"),
    ] {
        assert_eq!(findings(program, &shader(body)), "", "{program}");
        assert_eq!(required(program, body), needs, "{program}");
    }
    assert_eq!(findings("daemon", "table t { { 0, 1 } }"), "");
    assert_eq!(findings("openjk", "# a note\nt/a { { map a } }"), "");
}

#[test]
fn only_what_is_drawn_is_required() {
    let sides = "o_bk.tga o_dn.tga o_ft.tga o_lf.tga o_rt.tga o_up.tga";
    assert_eq!(required("ioquake3", "skyParms o 512 inner"), sides);
    assert_eq!(required("openjk", "skyParms o 512 -"), "o_rt.tga");
    assert_eq!(required("ioquake3", "skyParms full 512 -"), "");

    let body = "{ map a }\nodd\n{ map b }";
    assert_eq!(required("ioquake3", body), "a");
    assert_eq!(report("ioquake3", &shader(body)).dependencies.len(), 2);
}

#[test]
fn places_count_in_the_script() {
    let script = "/* é\n*/ t/a {\r\n /* é */ { map x odd }\n}";
    let [shader] = &parse_shader_script(script.as_bytes())[..] else {
        panic!("expected one shader");
    };
    let need = shader.needs[0].position.unwrap();
    let finding = shader.findings[0].position.unwrap();
    assert_eq!((need.line, need.column), (3, 16));
    assert_eq!((finding.line, finding.column), (3, 18));
    assert_eq!(shader.span.offset, script.find("t/a").unwrap());
    assert_eq!(shader.span.end(), script.len());
}

#[test]
fn a_refused_script_has_one_finding_that_its_shaders_share() {
    let script = "t/a { { map a } }\nt/b { { map b }\nt/c { }";
    assert_eq!(findings("ioquake3", script), "shader-braces t/b");
    let shaders = parse_shader_script(script.as_bytes());
    assert_eq!(shaders.len(), 3);
    assert!(shaders.iter().all(|shader| shader.findings.len() == 1));
}

#[test]
fn the_fingerprint_follows_what_is_drawn() {
    let of = |body| parse_shader_script(shader(body).as_bytes())[0].fingerprint;
    let plain = of("{\nmap a.tga\ntcMod rotate 1\n}");
    let same = "qer_trans 1\nsurfaceparm slick\n{ MAP a.jpg // x\ntcmod rotate 1.0\n}";
    assert_eq!(plain, of(same));
    assert_ne!(plain, of("{\nmap a.tga\ntcMod rotate 2\n}"));
    assert_ne!(plain, of("{\nmap b.tga\ntcMod rotate 1\n}"));
}

#[test]
fn a_script_is_told_by_its_name_and_content() {
    let detect = |name, text: &str| ShaderFormat.detect(text.as_bytes(), &Options::for_file(name));
    assert_eq!(ShaderFormat.claim("shader"), None);
    assert_eq!(detect("t.SHADER", "t/a { }"), Detection::Yes);
    assert_eq!(detect("t.txt", "t/a { }"), Detection::No);
    assert_eq!(detect("t.shader", "// nothing"), Detection::Blank);
    let unity = detect("t.shader", "Shader \"a\" { }");
    assert!(matches!(unity, Detection::Other(_)));
}

fn assert_covered(node: &Node<'_>) {
    let mut end = node.span().offset;
    for field in node.fields() {
        assert_eq!(field.span().offset, end);
        end = field.span().end();
        if field.has_children() {
            assert_covered(&field);
        }
    }
    assert_eq!(end, node.span().end());
}

#[test]
fn the_tree_covers_every_byte_however_the_script_is_cut() {
    let script = b"// x\nt/a {\ncull none\n{ map \"a b\" /* c */ }\n}\n} t/b { { { x";
    for length in 1..=script.len() {
        let document = ShaderFormat.open(&script[..length], &Options::default());
        assert_covered(&document.unwrap().root());
    }
}
