//! Pictures and OBJ files of geometry that the tests make.
#![cfg(test)]

mod glb;
mod images;
mod obj;
mod picture;
mod read_back;
mod scene_obj;
mod scenes;
mod shapes;
mod studio;
mod surfaces;
mod views;
