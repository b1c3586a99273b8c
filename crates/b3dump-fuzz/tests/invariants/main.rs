//! What holds for whole families of files, and for the inputs of the fuzz targets.

mod committed;
mod exports;
mod families;
mod properties;
mod replay;
mod round_trips;
mod truncation;
