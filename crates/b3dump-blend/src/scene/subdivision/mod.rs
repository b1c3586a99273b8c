//! The subdivision modifier: Catmull-Clark with creases, as OpenSubdiv defines it.
//!
//! Each level splits every face into quads, one at each corner. Positions and UVs are smoothed as
//! they go, and are then moved to where endless levels would take them: the limit surface.

mod cage;
mod limit;
mod linear;
mod lists;
mod rules;
mod settings;
mod sharpness;
mod size;
mod smooth;
mod surface;
mod uvs;

pub(super) use settings::{Settings, simplify_cap};
pub(super) use size::TooMany;
pub(super) use surface::subdivide;
