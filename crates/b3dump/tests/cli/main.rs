//! The command, run as its users run it.
#![cfg(test)]

mod audit;
mod browsing;
mod ci;
mod dependencies;
mod diff;
mod documents;
mod games;
#[cfg(unix)]
mod hostile;
mod inputs;
mod mistakes;
mod outputs;
mod promises;
mod sandbox;
