//! openBVE's text objects.

/// A sound `.csv` object of `count` sections, each a textured quad. `seed` varies its numbers.
pub fn sized(count: usize, seed: usize) -> String {
    let section = |index: usize| {
        let x = ((index * 37 + seed * 101) % 5000) as f32 / 1000.0;
        let corners = [(x, 0.0), (x, 2.125), (x + 0.75, 2.125), (x + 0.75, 0.0)];
        let vertices = corners
            .map(|(x, y)| format!("AddVertex,{x:.3},{y},-{}.5,\r\n", index % 9))
            .concat();
        let coordinates = [(0, 0, 1), (1, 0, 0), (2, 1, 0), (3, 1, 1)]
            .map(|(index, u, v)| format!("SetTextureCoordinates,{index},{u},{v},\r\n"))
            .concat();
        format!(
            "CreateMeshBuilder ; panel {index}\r\n{vertices}AddFace,0,1,2,3\r\nLoadTexture,panel{}.png\r\n{coordinates}\r\n",
            index % 3
        )
    };
    (0..count).map(section).collect()
}

/// Every command once, as a `.b3d`.
pub const EVERY_COMMAND: &str = "[MeshBuilder] ; a comment
Vertex 0, 0, 0, 0, 0, -1
Vertex 0, 1.5, 0
Vertex 1e0, .5, -0
Face 0, 1, 2
Face2 2, 1, 0
[Texture]
Load day.png, ..\\night.png
LightMap light.png
Coordinates 1, 0.5, 1, 0, 1
Color 255, 128, 0, 200
EmissiveColor 1, 2, 3
Transparent 0, 0, 255
BlendMode Additive, 100, DivideExponent2
WrapMode ClampRepeat
Crossfading true
DisableShadowCasting true
[MeshBuilder]
Cube 1, 2, 3
Cylinder 6, 1, -0.5, 2
Translate 1, 0, 0
Scale 1, -2, 1
Rotate 0, 1, 0, 45
Shear 0, 1, 0, 1, 0, 0, 0.5
Mirror 1, 0, 0
Text Stop
Font Serif
TextColor 0, 0, 0, 255
BackgroundColor 9, 9, 9, 255
TextPadding 2, 2
TranslateAll 0, 1, 0
ScaleAll 2, 2, 2
RotateAll 1, 0, 0, 90
ShearAll 1, 0, 0, 0, 0, 1, 1
MirrorAll 0, 0, 1, 0, 0, 1
ColorAll 1, 2, 3
EmissiveColorAll 4, 5, 6
";
