//! What openBVE 1.13 makes of an object's text.
#![cfg(test)]

mod commands;
mod large;
mod lines;
mod materials;
mod numbers;
mod read;
mod releases;
mod relink;
mod saved_files;
mod scene;
mod shapes;
mod short_cuts;
mod transforms;
