//! The command, run as its users run it.
#![cfg(test)]

mod archives;
mod audit;
mod baselines;
mod browsing;
mod dependencies;
mod diff;
mod documents;
mod games;
#[cfg(unix)]
mod hostile;
mod inputs;
mod library;
mod mistakes;
mod outputs;
mod policy;
mod promises;
mod repository;
mod sandbox;
#[cfg(unix)]
mod with_tools;
mod writing;
