//! Trains, and the objects that are read only for the files that they name.

mod animated;
mod config;
mod directx;
mod folder;
mod formats;
mod mszip;
mod parts;
mod relink_directx;
mod sections;
mod target;
mod wavefront;
mod xml;

pub use formats::{AnimatedFormat, DirectXFormat, TrainFormat, TrainPartFormat, WavefrontFormat};
