//! Files that a file needs, and how its own program looks for them.

mod edits;
mod loader;
mod needed;
mod path;
mod relink;

pub use edits::Edits;
pub use loader::{LoadFault, Loader, NeededFile};
pub use needed::{Definition, Dependency, DependencyKind, GameLookup, Lookup, ReadNeeds, Scripts};
pub use path::{FilePattern, Frames, PathLookup, PathShape};
pub use relink::{Relink, RelinkError};
