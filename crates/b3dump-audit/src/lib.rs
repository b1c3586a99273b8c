//! Examining many files of any format: telling what each is, finding what it needs, and judging the findings.
//!
//! ```
//! use b3dump_audit::{Admission, Examiner, Places, Resolver};
//! use b3dump_io::{Folders, IoMode};
//!
//! let examiner = Examiner::default();
//! let folders = Folders::new(IoMode::Auto, examiner.options.limits);
//! let resolver = Resolver::new(&folders, &examiner, Places::default());
//!
//! let input = folders.input("../../testdata/signal.csv".as_ref());
//! let record = resolver.examine(&input, &Admission::unlimited()).ok_or("passed over")?;
//! assert_eq!(record.format.as_deref(), Some("openbve"));
//! assert_eq!(record.findings()[1].rule, "missing-file");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod baseline;
mod config;
mod examine;
mod failure;
mod ordered;
mod policy;
mod record;
mod record_fields;
pub mod registry;
mod resolve;
mod selection;
mod settings;
mod sniff;
mod summary;

pub use b3dump_core;
pub use b3dump_io;
pub use baseline::Baseline;
pub use config::{Config, parse_blender_version};
pub use examine::{Examined, Examiner, Opened, Reading};
pub use failure::Failure;
pub use ordered::{Admission, Spool, in_order, use_threads};
pub use policy::Policy;
pub use record::{DependencyName, DependencyRecord, FindingRecord, Record, SCHEMA, Status};
pub use resolve::{PathMap, Places, Resolver};
pub use selection::Selection;
pub use settings::SettingsError;
#[doc(hidden)]
pub use settings::decode_text;
pub use summary::{RuleTally, Summary, Tally};
