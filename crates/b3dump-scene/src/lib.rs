#![doc = include_str!("../README.md")]

pub mod glb;
pub mod images;
mod numbers;
pub mod obj;
mod picture;

pub use b3dump_core;
pub use picture::{
    DrawError, DrawOptions, ImageCache, Picture, TextureLeftOut, Up, View, draw, draw_scene,
};
