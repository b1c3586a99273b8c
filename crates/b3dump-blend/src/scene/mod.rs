//! What Blender shows on opening a file.
//!
//! [`visibility`] finds the objects, [`placement`] where they are, and [`nodes`] makes a tree of them
//! and their instances. That tells which [`shapes`] are needed and how often, so [`evaluation`] can
//! bound the triangles as it makes each once. [`assembly`] joins it all.
//!
//! A mesh is read into [`polygons`], goes through its [`modifiers`], gets the UVs that its
//! materials ask for in [`layering`], and ends as triangles. All of that is in Blender's own axes.

mod armature;
mod assembly;
mod evaluation;
mod hierarchy;
mod ids;
mod instancing;
mod layering;
mod libraries;
mod library;
mod materials;
mod mesh;
mod modifiers;
mod nodes;
mod normals;
mod objects;
mod omissions;
mod placement;
mod polygons;
mod shapes;
mod subdivision;
mod triangles;
mod visibility;

pub(crate) use assembly::read;
