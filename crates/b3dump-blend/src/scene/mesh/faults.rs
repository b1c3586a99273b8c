//! What could not be read of a mesh.

use std::cell::RefCell;

/// Vertices, edges or faces were dropped, or data that belongs to them.
pub(super) const DAMAGED_MESH: &str = "damaged-mesh";
pub(super) const DAMAGED_SHAPE_KEY: &str = "damaged-shape-key";
/// The mesh overrides one whose file was not found.
pub(super) const MISSING_LIBRARY: &str = "missing-library";
/// A face has too many corners to be cut into triangles with care.
pub(super) const HUGE_FACE: &str = "huge-face";

/// Each fault of one mesh, once.
#[derive(Debug, Default)]
pub(super) struct Faults(RefCell<Vec<&'static str>>);

impl Faults {
    #[cold]
    pub(super) fn add(&self, feature: &'static str) {
        let mut features = self.0.borrow_mut();
        if !features.contains(&feature) {
            features.push(feature);
        }
    }

    pub(super) fn into_features(self) -> Vec<&'static str> {
        self.0.into_inner()
    }
}
