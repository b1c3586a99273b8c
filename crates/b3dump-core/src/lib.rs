//! What every format crate of b3dump shares, and all that the layers above know about a format.
//!
//! A [`Format`] turns bytes into a [`Report`] (counts, dependencies, findings) or a [`Document`], whose lazy
//! tree of [`Node`]s is what [`Selector`], [`locate`] and [`diff()`] work on.
//!
//! ```
//! use b3dump_core::{Selector, Source, record, scalar::I32};
//!
//! record! {
//!     /// A point on a grid.
//!     pub struct Point(8) {
//!         /// The column.
//!         x: I32,
//!         /// The row.
//!         y: I32,
//!     }
//! }
//!
//! let bytes = [1, 0, 0, 0, 2, 0, 0, 0, 3, 0, 0, 0, 4, 0, 0, 0];
//! let source = Source::new(&bytes, None);
//! let root = source.root().with_fields(|| [source.array("points", b3dump_core::records::<Point>(&bytes))]);
//!
//! let found = Selector::parse("points[1].y")?.find_all(&root)?;
//! assert_eq!(found[0].node.value().unwrap().to_string(), "4");
//! assert_eq!(found[0].node.span().offset, 12);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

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
mod overview;
pub mod parallel;
mod reader;
mod record;
mod report;
pub mod rules;
pub mod scan;
mod selector;
mod span;
pub mod spelling;
mod tree;
pub mod units;
mod value;

pub use dependency::{
    Definition, Dependency, DependencyKind, GameLookup, Lookup, PathLookup, PathShape, ReadNeeds,
    Scripts,
};
pub use diff::{Change, ChangeKind, DiffOptions, diff};
pub use embedded::{Embedded, EmbeddedContent, Image};
pub use encoding::Encoding;
pub use finding::{Excerpt, Finding, Findings, Reported, Rule, Severity};
pub use format::{Claim, Detection, Document, Format, Options, Unsupported};
pub use geometry::{Axes, Bounds, Geometry, Surface, Viewpoint};
pub use limits::{Budget, LimitExceeded, LimitSettings, Limits};
pub use meaning::Meaning;
pub use overview::{Outline, OutlineRow, Section, Table};
pub use reader::{Reader, records, until_nul};
pub use record::{Field, FixedName, Source, scalar};
pub use report::Report;
pub use selector::{SearchError, Selector, SelectorError};
pub use span::{Position, Span};
pub use tree::{Child, Elements, Match, Node, Path, Role, locate};
pub use value::Value;
