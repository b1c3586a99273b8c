//! The kinds of file, for targets that take several. The first byte of an input picks one.

use b3dump_3ds::Autodesk3dsFormat;
use b3dump_blend::BlendFormat;
use b3dump_blitz3d::Blitz3dFormat;
use b3dump_bsp::BspFormat;
use b3dump_core::Format;
use b3dump_openbve::{
    AnimatedFormat, DirectXFormat, OpenBveFormat, RouteFormat, TrainFormat, TrainPartFormat,
    WavefrontFormat,
};

/// A file name, and the format that reads such a file.
pub type Kind = (&'static str, &'static dyn Format);

/// The files that show a scene. Text comes last, as it has no magic.
pub static ASSETS: [Kind; 6] = [
    ("a.blend", &BlendFormat),
    ("model.b3d", &Blitz3dFormat),
    ("maps/a.bsp", &BspFormat),
    ("a.3ds", &Autodesk3dsFormat),
    ("object.b3d", &OpenBveFormat),
    ("object.csv", &OpenBveFormat),
];

/// The files of routes and trains, which are read for the files that they name.
pub static RAILWAY: [Kind; 13] = [
    ("route.csv", &RouteFormat),
    ("route.rw", &RouteFormat),
    ("train.dat", &TrainFormat),
    ("a.animated", &AnimatedFormat),
    ("extensions.cfg", &TrainPartFormat),
    ("sound.cfg", &TrainPartFormat),
    ("ats.cfg", &TrainPartFormat),
    ("panel.cfg", &TrainPartFormat),
    ("panel2.cfg", &TrainPartFormat),
    ("train.xml", &TrainPartFormat),
    ("a.x", &DirectXFormat),
    ("a.obj", &WavefrontFormat),
    ("a.mtl", &WavefrontFormat),
];

/// The kind that the first byte picks, and the rest of the input.
pub(crate) fn pick<'input>(kinds: &[Kind], input: &'input [u8]) -> Option<(Kind, &'input [u8])> {
    let (choice, file) = input.split_first()?;
    Some((kinds[usize::from(*choice) % kinds.len()], file))
}

/// The input that has `file` read under that name.
pub(crate) fn input_for(kinds: &[Kind], name: &str, file: &[u8]) -> Vec<u8> {
    let index = kinds.iter().position(|(known, _)| *known == name);
    [&[index.expect("a known kind") as u8], file].concat()
}

/// Both lists as one.
pub(crate) fn all() -> Vec<Kind> {
    [ASSETS.as_slice(), &RAILWAY].concat()
}
