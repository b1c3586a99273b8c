//! The command, run as its users run it.
#![cfg(test)]

mod archives;
mod audit;
mod baselines;
mod browsing;
mod budgets;
mod causes;
mod chains;
mod compressed;
mod dependencies;
mod diff;
mod diff_memory;
mod documents;
mod duplicates;
mod edits;
mod export;
mod figures;
mod games;
#[cfg(unix)]
mod git_driver;
#[cfg(unix)]
mod hostile;
mod huge_ids;
mod inputs;
mod libraries;
mod library;
mod limits;
mod loaders;
#[cfg(target_os = "linux")]
mod memory;
mod mistakes;
mod mounts;
#[cfg(target_os = "linux")]
mod narrow;
mod needed;
mod outputs;
mod packing;
mod packing_formats;
mod packing_generated;
mod packing_maps;
mod packing_safety;
mod packs;
mod page_pictures;
mod picture;
mod policy;
mod preview;
mod preview_many;
mod programs;
mod promises;
#[cfg(unix)]
mod recipes;
mod repository;
mod rescue;
mod sandbox;
mod sarif;
#[cfg(target_os = "linux")]
mod splitting;
mod trains;
mod whole_trees;
#[cfg(unix)]
mod with_tools;
mod writing;
