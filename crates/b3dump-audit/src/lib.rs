#![doc = include_str!("../README.md")]

mod admission;
mod baseline;
mod chosen_limits;
mod config;
mod examine;
mod failure;
mod globs;
mod ordered;
mod policy;
mod progress;
mod record;
pub mod registry;
mod resolve;
mod rules;
mod selection;
mod settings;
mod sniff;
mod summary;
mod unused;

pub use admission::Admission;
pub use b3dump_core;
pub use b3dump_io;
pub use baseline::Baseline;
pub use chosen_limits::{ChosenLimits, parse_amount};
pub use config::{Config, parse_blender_version};
pub use examine::{Examined, Examiner, Opened, Reading};
pub use failure::{Failure, Status};
pub use ordered::{Spool, in_order, use_threads};
pub use policy::Policy;
pub use record::{DependencyName, DependencyRecord, FindingRecord, Record, SCHEMA};
pub use resolve::{PathMap, Places, Resolver};
pub use selection::Selection;
pub use settings::{SettingsError, decode_text};
pub use summary::{RuleTally, Summary, Tally};
pub use unused::{Unmentioned, unmentioned};
