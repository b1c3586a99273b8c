//! The files that lie beside a map in a game's folder.

use crate::fixture::{Fixture, padded};

/// A script that defines the shaders of the room.
pub const SHADERS: &str = "// The arch glows.
textures/room/arch
{
\tqer_editorimage textures/room/editor.tga
\t{
\t\tmap $lightmap
\t}
\t{
\t\tmap textures/room/glow.tga
\t}
}
textures/room/mist
{
\tsurfaceparm fog
}
";

/// Everything that the room needs.
pub fn game_files() -> Vec<(&'static str, Vec<u8>)> {
    vec![
        ("music/theme.ogg", crate::media::ogg_vorbis()),
        ("textures/room/Floor.jpg", crate::media::jpeg(8, 8)),
        ("textures/room/glow.png", crate::media::png(8, 8)),
        ("scripts/room.shader", SHADERS.into()),
    ]
}

/// An MD3 model of one surface, which has the shader `skin` and no triangles.
pub fn md3(skin: &str) -> Vec<u8> {
    /// The model's header and a surface's header happen to be of one size.
    const HEADER_SIZE: i32 = 108;
    /// A name and an index.
    const SHADER_SIZE: i32 = 68;

    let surface = Fixture::of([0_u8; 76]) // magic, name, flags and count of frames
        .put(1_i32) // count of shaders
        .put([0_i32; 3]) // counts of vertices and triangles, and offset of the triangles
        .put(HEADER_SIZE) // offset of the shaders
        .put([0_i32; 2]) // offsets of the texture coordinates and the vertices
        .put(HEADER_SIZE + SHADER_SIZE) // offset of the next surface
        .put(padded(skin, SHADER_SIZE as usize));
    let header = Fixture::of(b"IDP3")
        .put([0_u8; 80]) // version, name, flags, and counts of frames and tags
        .put(1_i32) // count of surfaces
        .put([0_i32; 3]) // count of skins, and offsets of the frames and the tags
        .put(HEADER_SIZE) // offset of the surfaces
        .put(0_i32); // offset of the end
    header.then([surface]).bytes
}
