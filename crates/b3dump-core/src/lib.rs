#![doc = include_str!("../README.md")]

mod arrange;
mod dependency;
mod diff;
mod embedded;
mod encoding;
mod finding;
mod format;
mod geometry;
#[cfg(feature = "serde")]
mod json;
mod limits;
mod meaning;
pub mod memory;
mod neighbours;
mod overview;
mod packs;
pub mod parallel;
mod parts;
mod program;
mod reader;
mod record;
mod report;
pub mod rules;
pub mod scan;
pub mod scene;
mod selector;
mod span;
pub mod spelling;
mod spill;
mod tree;
mod unchanged;
pub mod units;
mod value;

pub use arrange::Arrange;
pub use dependency::{
    Definition, Dependency, DependencyKind, Edits, FilePattern, Frames, GameLookup, LoadFault,
    Loader, Lookup, NeededFile, PathLookup, PathShape, ReadNeeds, Relink, RelinkError, Scripts,
};
pub use diff::{Change, ChangeKind, DiffOptions, diff};
pub use embedded::{Embedded, EmbeddedContent, Image};
pub use encoding::Encoding;
pub use finding::{Excerpt, Finding, Findings, Reported, Rule, Severity};
pub use format::{Claim, Detection, Document, Format, Options, SharedDocument, Unsupported};
pub use geometry::{Axes, Bounds, Geometry, Surface, Viewpoint};
pub use limits::{Budget, LimitExceeded, LimitSettings, Limits};
pub use meaning::Meaning;
pub use neighbours::Neighbours;
pub use overview::{Outline, OutlineRow, Section, StoredMesh, Table};
pub use packs::{Packs, WinningScript};
pub use parts::{LoadedParts, Part, Parts};
pub use program::{JudgedBy, Mark, Program};
pub use reader::{Reader, records, until_nul};
pub use record::{Field, FixedName, Source, scalar};
pub use report::Report;
pub use scene::Scene;
pub use selector::{SearchError, Selector, SelectorError};
pub use span::{Position, Span};
pub use spill::{Spill, Spilled, SpilledBytes};
pub use tree::{Child, Elements, Match, Node, Path, Role, Storage, locate};
pub use unchanged::Unchanged;
pub use value::Value;
