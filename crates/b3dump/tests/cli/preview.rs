//! `preview` of one file.

use b3dump_testdata::read;

use crate::picture::{Picture, cube, is_blue, is_green, is_red};
use crate::repository;
use crate::sandbox::Sandbox;

fn drawn(sandbox: &Sandbox, arguments: &str) -> Picture {
    let line = format!("preview {arguments} -o drawn.png --size 100");
    sandbox.run(&line).exits_with(0);
    Picture::read(sandbox, "drawn.png")
}

#[test]
fn a_preview_is_framed_upright_and_in_its_colours() {
    let sandbox = Sandbox::with(&["hut.b3d", "baseq3/maps/room.bsp"]);
    let hut = drawn(&sandbox, "hut.b3d");
    assert!(is_red(hut.at(50, 30)), "the roof is on top");
    let lower_part = &hut.pixels[60 * hut.width..];
    assert!(
        lower_part.iter().copied().any(is_green),
        "the door faces the camera"
    );

    let mut drawn_rows = Vec::new();
    for (row, pixels) in hut.pixels.chunks(hut.width).enumerate() {
        if pixels
            .iter()
            .any(|pixel| pixel[0].abs_diff(pixels[0][0]) > 10)
        {
            drawn_rows.push(row);
        }
    }
    assert!(!drawn_rows.contains(&0), "there is a margin above");
    assert!(!drawn_rows.contains(&99), "there is a margin below");
    assert!(drawn_rows.len() > 70, "the hut fills most of the picture");

    let map = drawn(&sandbox, "baseq3/maps/room.bsp --view top");
    assert_ne!(
        map.at(15, 15),
        map.at(0, 15),
        "the floor is seen from above"
    );
    sandbox
        .run("preview hut.b3d -o big.png --size 99999")
        .says(2, "picture size limit");
}

#[test]
fn flags_choose_the_side_and_the_axis_that_is_up() {
    let sandbox = Sandbox::with(&["hut.b3d"]);
    assert!(drawn(&sandbox, "hut.b3d --view front").count(is_green) > 200);
    assert_eq!(drawn(&sandbox, "hut.b3d --view back").count(is_green), 0);
    assert!(is_red(drawn(&sandbox, "hut.b3d --view top").at(30, 50)));

    let upright = drawn(&sandbox, "hut.b3d --view left");
    let upside_down = drawn(&sandbox, "hut.b3d --view left --up -y");
    let roof = upright.at(50, 30);
    assert_ne!(upright.at(50, 70), roof);
    assert!(upside_down.at(50, 70)[1] < upside_down.at(50, 30)[1] / 2);
}

#[test]
fn a_blend_is_drawn_with_its_textures_and_a_missing_one_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("globe.blend", read("showroom/globe.blend"));
    sandbox
        .run("preview globe.blend -o bare.png --size 100")
        .says(0, "1 texture left out (//textures/world.png): not found");
    assert_eq!(Picture::read(&sandbox, "bare.png").count(is_blue), 0);

    sandbox.write("textures/world.png", "no image");
    sandbox
        .run("preview globe.blend -o bare.png --size 100")
        .says(0, "1 texture left out (//textures/world.png): it is");

    sandbox.write("textures/world.png", read("showroom/textures/world.png"));
    let globe = drawn(&sandbox, "globe.blend");
    assert!(globe.count(is_blue) > 300, "it has seas");
    assert!(globe.count(is_green) > 100, "it has land");
}

#[test]
fn a_thumbnail_stands_in_for_nothing_to_draw_and_can_be_asked_for() {
    let sandbox = Sandbox::with(&["scene.blend", "old/powerpc.blend"]);
    sandbox
        .run("preview old/powerpc.blend -o thumbnail.png")
        .says(0, "the thumbnail that it stores");
    let thumbnail = Picture::read(&sandbox, "thumbnail.png");
    assert_eq!(thumbnail.width, 1);
    assert!(drawn(&sandbox, "old/powerpc.blend --thumbnail") == thumbnail);

    sandbox
        .run("preview scene.blend -o none.png --thumbnail")
        .says(1, "stores no thumbnail");
    assert!(!sandbox.path("none.png").exists());
    sandbox
        .run("preview . -o stored --thumbnail")
        .says(0, "scene.blend: it stores no thumbnail");
    assert!(Picture::read(&sandbox, "stored/old/powerpc.png") == thumbnail);
}

#[test]
fn the_name_of_the_output_tells_its_format() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", cube("255,0,0"));
    for (name, magic) in [
        ("a.JPG", &b"\xFF\xD8"[..]),
        ("a.jpeg", b"\xFF\xD8"),
        ("a", b"\x89PNG"),
    ] {
        sandbox
            .run(&format!("preview a.csv --size 32 -o {name}"))
            .exits_with(0);
        assert!(sandbox.read(name).starts_with(magic), "{name}");
        assert!(is_red(Picture::read(&sandbox, name).middle()), "{name}");
    }
    sandbox
        .run("preview a.csv -o a.gif")
        .says(2, "name a .png or .jpg file");
    sandbox
        .run("preview a.csv -o a.gif --to png")
        .says(2, "doesn't fit");
    sandbox.run("preview a.csv").says(2, "--output");
    assert_eq!(sandbox.list(""), ["a", "a.JPG", "a.csv", "a.jpeg"]);
}

#[test]
fn a_limit_cuts_a_picture_short_and_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", cube("255,0,0") + "Cylinder,500,0.1,0.1,1");
    for flag in ["--max-geometry", "--max-triangles"] {
        sandbox
            .run(&format!("preview a.csv --size 32 -o a.png {flag} 200"))
            .says(1, flag);
    }
}

#[test]
fn a_broken_config_file_stops_no_picture() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", cube("255,0,0"));
    sandbox.write("b3dump.toml", "[");
    sandbox
        .run("preview a.csv --size 32 -o a.png")
        .says(0, "going on without");
    assert!(is_red(Picture::read(&sandbox, "a.png").middle()));
}

#[test]
fn the_thumbnailers_command_works_as_file_managers_call_it() {
    let entry = repository::read("xtask/desktop/b3dump.thumbnailer");
    let command = entry
        .lines()
        .find_map(|line| line.strip_prefix("Exec=b3dump "));
    let sandbox = Sandbox::new();
    sandbox.write("-a.b3d", "[MeshBuilder]\nCube 1,1,1\nColor 0,0,255");

    // A file manager makes the output first, and some end its name in random letters.
    for output in ["thumbnail.png", "thumbnail", ".desktop_thumbnail.X7Q2ZK"] {
        sandbox.write(output, "");
        let line = command
            .unwrap()
            .replace("%s", "128")
            .replace("%i", "-a.b3d");
        sandbox.run(&line.replace("%o", output)).exits_with(0);
        assert!(sandbox.read(output).starts_with(b"\x89PNG"));
        let thumbnail = Picture::read(&sandbox, output);
        assert_eq!([thumbnail.width, thumbnail.height], [128, 128]);
        assert!(is_blue(thumbnail.middle()));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_terminal_gets_the_picture_in_the_way_that_it_knows() {
    use base64::prelude::{BASE64_STANDARD, Engine};

    let sandbox = Sandbox::new();
    sandbox.write("a.csv", cube("0,255,0"));
    let shown = |variables: &str| {
        let run = sandbox.shell(&format!(
            "unset NO_COLOR CLICOLOR TMUX TERM_PROGRAM; {variables} \
             script -qec 'stty cols 60 rows 23; b3dump preview a.csv' /dev/null"
        ));
        run.exits_with(0);
        run.out
    };

    let blocks = shown("TERM=xterm");
    let lines: Vec<_> = blocks.lines().collect();
    assert_eq!(lines.len(), 20);
    assert!(lines.iter().all(|line| line.matches('▀').count() == 40));
    assert!(lines.iter().all(|line| line.ends_with("\x1b[0m")));
    let (left_half, _) = lines[10].split_at(lines[10].match_indices('▀').nth(20).unwrap().0);
    let (_, color) = left_half.rsplit_once("[38;2;").unwrap();
    let mut channels = color
        .split([';', 'm'])
        .map(|number| number.parse().unwrap());
    let mut next = || channels.next().unwrap();
    assert!(is_green([next(), next(), next(), 0]));
    assert_eq!(shown("TERM=xterm-kitty TMUX=yes"), blocks);

    let mut kitty = String::new();
    for command in shown("TERM=xterm-kitty")
        .trim_end()
        .split_terminator("\x1b\\")
    {
        let (_, chunk) = command.split_once(';').unwrap();
        assert!(chunk.len() <= 4096);
        kitty += chunk;
    }
    let picture = Picture::of(&BASE64_STANDARD.decode(&kitty).unwrap());
    assert_eq!(picture.width, 512);
    assert!(is_green(picture.middle()));
    let iterm = shown("TERM=xterm TERM_PROGRAM=iTerm.app");
    assert!(iterm.starts_with("\x1b]1337;File=inline=1;") && iterm.contains(&kitty));
}
