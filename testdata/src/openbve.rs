//! openBVE's text objects.

/// A valid `.csv` object of `count` sections, each a textured quad. `seed` varies its numbers.
pub fn sized(count: usize, seed: usize) -> String {
    (0..count).map(|index| panel(index, seed)).collect()
}

/// One section, with the line endings and the trailing commas that a spreadsheet leaves.
fn panel(index: usize, seed: usize) -> String {
    // The primes scatter the panels over five metres.
    let millimetres = (index * 37 + seed * 101) % 5000;
    let left = millimetres as f32 / 1000.0;
    let right = left + 0.75;
    let top = 2.125;
    let depth = index % 9;

    let mut text = format!("CreateMeshBuilder ; panel {index}\r\n");
    for (x, y) in [(left, 0.0), (left, top), (right, top), (right, 0.0)] {
        text += &format!("AddVertex,{x:.3},{y},-{depth}.5,\r\n");
    }
    text += "AddFace,0,1,2,3\r\n";
    text += &format!("LoadTexture,panel{}.png\r\n", index % 3);
    for (vertex, [u, v]) in [[0, 1], [0, 0], [1, 0], [1, 1]].iter().enumerate() {
        text += &format!("SetTextureCoordinates,{vertex},{u},{v},\r\n");
    }
    text + "\r\n"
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
