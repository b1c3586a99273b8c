//! The audit of one file: what is wrong inside it, and with what it needs.

use b3dump_io::Input;

use crate::{Admission, Policy, Record, Resolver};

/// Audits files one by one, from any number of threads.
pub struct Auditor<'run> {
    resolver: Resolver<'run>,
    policy: Policy,
}

impl<'run> Auditor<'run> {
    /// An auditor that looks for dependencies with `resolver`.
    pub fn new(resolver: Resolver<'run>, policy: Policy) -> Self {
        Self { resolver, policy }
    }

    /// The record of `input`, unless a walk passes over it.
    pub fn audit(&self, input: &Input, admission: &Admission<'_>) -> Option<Record> {
        let mut record = self.resolver.examine(input, admission)?;
        self.policy.apply(&mut record);
        Some(record)
    }
}
