//! Which dependencies were asked for, and the quickest way to them.

use std::path::PathBuf;

use b3dump_audit::{DependencyRecord, FollowFiltered, FollowOnce, Record, Resolver};

use super::flags::Arguments;
use super::identity::{identity, involves};
use super::listing::{is_unread_library, unread_libraries};
use crate::context::Context;

pub(super) struct Question<'run> {
    arguments: &'run Arguments,
    context: &'run Context,
    /// The [`identity`] of the path after `--users-of`.
    used: Option<PathBuf>,
}

/// A way to follow libraries that learns from the inputs before, and so takes them in turn.
pub(super) enum Follower<'run> {
    Once(FollowOnce),
    Filtered(FollowFiltered<'run>),
}

impl<'run> Question<'run> {
    pub(super) fn new(arguments: &'run Arguments, context: &'run Context) -> Self {
        let used = arguments.users_of.as_ref();
        Self {
            arguments,
            context,
            used: used.map(|used| identity(context, used)),
        }
    }

    /// `None` if each input's whole list is printed, or no list at all.
    pub(super) fn follower(&self) -> Option<Follower<'_>> {
        let arguments = self.arguments;
        if arguments.unused {
            None
        } else if arguments.plain && self.used.is_none() {
            Some(Follower::Once(FollowOnce::default()))
        } else if arguments.missing || self.used.is_some() {
            let keeps = |needed: &DependencyRecord| self.wants(needed) || is_unread_library(needed);
            Some(Follower::Filtered(FollowFiltered::new(Box::new(keeps))))
        } else {
            None
        }
    }

    /// Keeps only the dependencies that were asked for. Returns the libraries that were not read.
    pub(super) fn narrow(&self, record: &mut Record) -> Vec<DependencyRecord> {
        let unread = unread_libraries(record);
        record.dependencies.retain(|needed| self.wants(needed));
        unread
    }

    fn wants(&self, needed: &DependencyRecord) -> bool {
        match &self.used {
            Some(used) => involves(self.context, needed, used),
            None if self.arguments.missing => needed.missing && !needed.optional,
            None => true,
        }
    }
}

impl Follower<'_> {
    pub(super) fn follow(&mut self, resolver: &Resolver<'_>, record: &mut Record) {
        match self {
            Self::Once(follower) => follower.follow(resolver, record),
            Self::Filtered(follower) => follower.follow(resolver, record),
        }
    }
}
