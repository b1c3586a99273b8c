//! Looks inside 3D asset files: Blender `.blend`, Autodesk `.3ds`, Quake 3 `.bsp`, Blitz3D `.b3d`,
//! and openBVE `.b3d` and `.csv`.
//!
//! [`open`] and [`from_bytes`] tell the format by content and give an [`Asset`], which has three
//! views of any format:
//!
//! - The [`Report`]: counts, the other files that it needs, and what is wrong with it.
//! - The tree of [`Node`]s: every byte of the file, made only as far as it is asked for.
//! - The [`Scene`]: its hierarchy, meshes, materials, textures, skins and clips.
//!
//! ```
//! let text = "CreateMeshBuilder\nCube, 1, 1, 1\nLoadTexture, bricks.png";
//! let asset = b3dump::from_bytes("hut.csv", text)?;
//!
//! let report = asset.report();
//! assert_eq!(report.count("vertices"), Some(8));
//! assert_eq!(report.dependencies[0].path, "bricks.png");
//! assert_eq!(asset.root().span().length, text.len());
//! # Ok::<(), b3dump::Error>(())
//! ```
//!
//! This gets the triangles of any format in world space, with their UVs and textures:
//!
//! ```
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("sign.csv");
//! # let text = "CreateMeshBuilder\nAddVertex,0,0,0\nAddVertex,0,1,0\nAddVertex,1,0,0\n\
//! #     AddFace,0,1,2\nSetTextureCoordinates,1,0,1\nTranslate,0,0,5\nLoadTexture,paint.png";
//! # std::fs::write(&path, text)?;
//! # std::fs::write(folder.path().join("Paint.PNG"), "image")?;
//! # let mut drawn = Vec::new();
//! # let mut draw = |corners, uvs, image: Option<&[u8]>| {
//! #     drawn.push((corners, uvs, image.map(<[u8]>::to_vec)));
//! # };
//! let scene = b3dump::open(path)?.scene().ok_or("it shows nothing")?;
//! for shown in scene.shown() {
//!     let image = shown.texture.and_then(|texture| texture.source.file_bytes());
//!     for triangle in shown.triangles() {
//!         let corners = triangle.map(|corner| shown.positions[corner as usize]);
//!         let uvs = triangle.map(|corner| shown.primitive.uvs.get(corner as usize));
//!         draw(corners, uvs, image);
//!     }
//! }
//! # let corners = [[0.0, 0.0, -5.0], [1.0, 0.0, -5.0], [0.0, 1.0, -5.0]];
//! # let uvs = [Some(&[0.0, 0.0]), Some(&[0.0, 0.0]), Some(&[0.0, 1.0])];
//! # assert_eq!(drawn, [(corners, uvs, Some(b"image".to_vec()))]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A damaged file is no error: what could be read is there, and the report's findings say what
//! could not.
//!
//! The `b3dump` command is behind the default feature `cli`. A program that wants only the library
//! sets `default-features = false`. One that wants a single format, with typed views of its
//! records, uses that format's crate. To look for dependencies on disk, use `b3dump-audit`.

mod asset;

pub use asset::{Asset, Error, ErrorKind, from_bytes, open};
pub use b3dump_core::scene::{self, Scene};
pub use b3dump_core::{
    self, Dependency, Document, Finding, Format, Limits, Match, Node, Options, Report, Selector,
    Severity, Span, Value,
};

/// Runs the README's examples as tests.
#[cfg(doctest)]
#[doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]
struct Readme;
