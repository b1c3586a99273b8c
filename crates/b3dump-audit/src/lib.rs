#![doc = include_str!("../README.md")]

mod admission;
mod baseline;
mod budget;
mod chosen_limits;
mod config;
mod duplicates;
mod examine;
mod failure;
mod figures;
mod globs;
mod ordered;
mod overrides;
pub mod pack;
mod packing;
mod policy;
mod progress;
mod project;
mod record;
pub mod registry;
mod resolve;
mod rules;
mod selection;
mod settings;
mod sniff;
mod summary;
mod unused;
mod watcher;

pub use admission::Admission;
pub use b3dump_core;
pub use b3dump_io;
pub use baseline::Baseline;
pub use budget::Budget;
pub use chosen_limits::{ChosenLimits, parse_amount};
pub use config::{Config, parse_blender_version};
pub use duplicates::{Duplicate, DuplicateGroup, DuplicateSearch, Duplicates, Uncompared};
pub use examine::{Examined, Examiner, Opened, Reading};
pub use failure::{Failure, Status};
pub use figures::{
    MaterialFigures, MeshFigures, SceneFigures, TextureFigures, TextureOrigin, UnevaluatedFeature,
};
pub use ordered::{Spool, in_order, use_threads};
pub use overrides::Override;
pub use policy::Policy;
pub use project::{FollowFiltered, FollowOnce, Resolver, SceneFinder};
pub use record::{DependencyName, DependencyRecord, FindingRecord, Record, SCHEMA};
pub use resolve::{NamedPrograms, PathMap, Places};
pub use selection::Selection;
pub use settings::{SettingsError, decode_text};
pub use summary::{ProgramTally, RuleTally, Summary, Tally};
pub use unused::{Unmentioned, unmentioned, unmentioned_watched};
pub use watcher::Watcher;
