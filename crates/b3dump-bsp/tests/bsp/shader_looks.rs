//! The material that a shader gives.

use b3dump_core::scene::{Alpha, Material, Primitive, Scene, Texture, TextureSource, Wrap};
use b3dump_testdata::bsp::{Room, Variant};

use crate::room::BSP;
use crate::scene::Game;

/// The room, with a shader of this `body` on its floor. A `;` stands for the end of a line.
struct Floor(Scene);

impl Floor {
    fn new(body: &str) -> Self {
        Self::in_map(Variant::Ibsp46, body)
    }

    fn in_map(variant: Variant, body: &str) -> Self {
        let game = Game {
            floor: Some(body.replace(';', "\n")),
            ..Game::default()
        };
        let bytes = Room::new(variant).build().bytes;
        Self(BSP.open(&bytes).scene(&game).unwrap())
    }

    fn primitive(&self) -> &Primitive {
        &self.0.meshes[0].primitives[0]
    }

    fn material(&self) -> &Material {
        &self.0.materials[self.primitive().material.unwrap()]
    }

    fn texture(&self) -> &Texture {
        &self.0.textures[self.material().texture.unwrap()]
    }
}

#[test]
fn the_stage_least_like_an_effect_gives_the_texture() {
    for body in [
        "{ map $lightmap } { map look blendFunc filter } { map glow blendFunc add }",
        "{ map sky tcGen environment } { map look blendFunc blend }",
        "{ map fire tcMod scroll 0 1; } { map look blendFunc blend }",
        "{ map plasma rgbGen wave sin 0 1 0 1 } { map look blendFunc blend }",
        "{ map grain detail } { map look }",
        "{ map look } { map moss blendFunc blend alphaGen vertex }",
        "qer_editorImage look.jpg; { map under } { map look blendFunc blend }",
        "qer_editorImage editor; { map look }",
        "qer_editorImage look; { map sky tcGen environment blendFunc add }",
        "qer_editorImage look; { map absent }",
        "{ animMap 5 look second third; }",
    ] {
        assert_eq!(Floor::new(body).texture().name, "look", "{body}");
    }
    let namesake = Floor::new("{ map under } { map textures/room/floor.tga blendFunc blend }");
    assert_eq!(namesake.texture().name, "textures/room/floor.tga");
    let lost = Floor::new("{ map absent }");
    assert!(matches!(lost.texture().source, TextureSource::Missing));
}

#[test]
fn a_surface_is_transparent_only_if_no_stage_covers_it() {
    for (body, alpha) in [
        ("{ map a }", Alpha::Opaque),
        ("{ map a blendFunc GL_ONE GL_ZERO }", Alpha::Opaque),
        (
            "{ map $lightmap } { map a blendFunc filter }",
            Alpha::Opaque,
        ),
        (
            "{ map b tcGen environment } { map a blendFunc blend }",
            Alpha::Opaque,
        ),
        (
            "{ map a alphaFunc GE128 } { map $lightmap depthFunc equal }",
            Alpha::Cutout(0.5),
        ),
        (
            "{ map a blendFunc blend alphaFunc GE128 depthWrite }",
            Alpha::Cutout(0.5),
        ),
        (
            "{ map a blendFunc blend } { map $lightmap blendFunc filter }",
            Alpha::Blend,
        ),
        ("{ map a blendFunc GL_DST_COLOR GL_ONE }", Alpha::Blend),
        ("{ map a blendFunc gl_one gl_one }", Alpha::Add),
    ] {
        assert_eq!(Floor::new(body).material().alpha, alpha, "{body}");
    }
}

#[test]
fn a_stage_places_and_colours_its_image() {
    let floor = Floor::new(
        "{ clampMap a; tcMod scale 2 4; tcMod transform 1 0 1 1 10 0; blendFunc blend
           rgbGen const ( 1 0 0 ) alphaGen const 0.25 }",
    );
    assert_eq!(floor.texture().wrap, [Wrap::Clamp; 2]);
    assert_eq!(floor.primitive().uvs[0], [13.0, 2.0]);
    assert_eq!(floor.material().base_color, [1.0, 0.0, 0.0, 0.25]);

    let projected = Floor::new("{ map a tcGen vector ( .5 0 0 ) ( 0 .25 0 ) }");
    assert_eq!(projected.primitive().uvs[0], [-64.0, -32.0]);
}

#[test]
fn the_stages_say_where_the_light_comes_from() {
    let bright = Floor::new("{ map a }");
    assert!(bright.material().is_unlit);
    assert_eq!(bright.primitive().lightmap, None);

    let by_vertex = Floor::new("{ map a rgbGen vertex }");
    assert!(!by_vertex.material().is_unlit);
    assert_eq!(by_vertex.primitive().colors.len(), 4);

    let named = Floor::new("{ map maps/room/lm_0003 tcGen lightmap } { map a blendFunc filter }");
    let lightmap = &named.0.textures[named.primitive().lightmap.unwrap()];
    assert_eq!(lightmap.name, "maps/room/lm_0003");
    assert_eq!(named.texture().name, "a");
}

#[test]
fn cull_says_which_sides_are_drawn() {
    assert!(Floor::new("cull none; { map a }").material().is_two_sided);
    let front = Floor::new("{ map a }");
    assert!(!front.material().is_two_sided);
    assert_eq!(front.primitive().triangles[0], [0, 2, 1]);
    let back = Floor::new("cull back; { map a }");
    assert_eq!(back.primitive().triangles[0], [0, 1, 2]);
    assert_eq!(back.primitive().normals[0], [0.0, -1.0, 0.0]);
}

#[test]
fn a_sky_is_a_backdrop_and_fog_is_left_out() {
    let sky = Floor::new("skyParms env/dusk - -");
    assert!(sky.material().is_backdrop);
    assert_eq!(sky.texture().name, "env/dusk_up");

    const ARCH: usize = 32;
    for body in [
        "surfaceparm fog; fogParms ( 1 1 1 ) 9",
        "surfaceparm nodraw",
    ] {
        assert_eq!(Floor::new(body).0.triangle_count(), ARCH, "{body}");
    }
    let clouds = Floor::new("surfaceparm fog; { map clouds blendFunc filter }");
    assert_eq!(clouds.texture().name, "clouds");
}

#[test]
fn other_engines_have_short_forms() {
    let fence = Floor::in_map(Variant::Ibsp47, "implicitMask -");
    assert_eq!(fence.texture().name, "textures/room/floor");
    assert_eq!(fence.material().alpha, Alpha::Cutout(0.5));
    assert!(fence.primitive().lightmap.is_some());

    let wall = Floor::in_map(Variant::Fbsp, "{ material wall wall_norm }");
    assert_eq!(wall.texture().name, "wall");
    assert!(wall.primitive().lightmap.is_some());
}
