//! Pictures and OBJ files of geometry that the tests make.
#![cfg(test)]

mod obj;
mod picture;
mod shapes;
