//! What Blender shows on opening a file.
//!
//! A mesh is read into [`polygons`], goes through its [`modifiers`], and ends as triangles. All of
//! that is in Blender's own axes.

#![allow(dead_code)]

mod armature;
mod ids;
mod libraries;
mod library;
mod mesh;
mod normals;
mod polygons;
mod subdivision;
mod triangles;
