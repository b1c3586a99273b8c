//! What the walk asks of whoever looks at the IDs.

use b3dump_core::{LimitExceeded, Options};

use crate::container::{Block, Header, Pages};
use crate::data::group::Group;
use crate::data::outline::Schema;
use crate::data::scope::Scope;
use crate::sdna::Sdna;

/// Gathers something from each group as the walk passes it.
///
/// Each part of a large file gets a visitor of its own, and some of those are thrown away. So a
/// visitor must change nothing but itself.
pub(crate) trait Visitor: Send {
    /// What is worked out once from the SDNA, and shared by all visitors of a walk.
    type Plan: Sync;

    fn plan(sdna: Option<&Sdna>) -> Self::Plan;

    fn new(options: &Options<'_>) -> Self;

    /// Whether it looks at `block` only if a pointer leads it there. Such blocks may be left out
    /// of a huge group.
    fn ignores(_plan: &Self::Plan, _sdna: Option<&Sdna>, _block: &Block) -> bool {
        false
    }

    /// Looks at one group. What it keeps of that, it adds to `memory`.
    fn visit(&mut self, context: &Context<'_, Self::Plan>, scope: Scope<'_>, memory: &mut Memory);

    /// Takes in what the visitor of the next part of the file has gathered.
    fn append(&mut self, later: Self);
}

/// What stays the same through one walk.
pub(crate) struct Context<'walk, Plan> {
    pub(crate) options: &'walk Options<'walk>,
    pub(crate) plan: Plan,
    /// The stream, if it is read in place.
    pub(super) stored: &'walk [u8],
    /// The file before unpacking.
    pub(super) file: &'walk [u8],
    pub(super) header: Header,
    pub(super) schema: Option<&'walk Schema>,
    pub(super) sdna: Option<&'walk Sdna>,
    pub(super) keeps_index: bool,
    /// The most memory that the walk may keep.
    pub(super) limit: LimitExceeded,
}

impl<Plan> Context<'_, Plan> {
    /// `bytes` are those of `group`, and lie at `start`.
    #[inline]
    pub(super) fn scope<'scope>(
        &'scope self,
        group: &'scope Group,
        start: usize,
        bytes: &'scope [u8],
    ) -> Scope<'scope> {
        Scope {
            header: self.header,
            sdna: self.sdna,
            encoding: self.options.encoding,
            bytes,
            base: start,
            group,
            file: None,
        }
    }

    /// Gives back the pages of the file. Which of them a stretch of a compressed stream came from
    /// is not known, so all go.
    pub(super) fn release_all_pages(&self) {
        for bytes in [self.file, self.stored] {
            Pages::of(self.options).release_all(bytes);
        }
    }
}

/// About how many bytes a walk has kept. A small compressed file can hold millions of blocks.
pub(crate) struct Memory {
    pub(super) used: usize,
    most: usize,
}

impl Memory {
    /// About what a kept item, such as a dependency, takes besides its text.
    pub(crate) const ITEM_COST: usize = 256;

    pub(super) const fn new(most: usize) -> Self {
        Self { used: 0, most }
    }

    #[inline]
    pub(crate) const fn add(&mut self, bytes: usize) {
        self.used += bytes;
    }

    /// Once it is, the walk ends at the next group, so nothing more need be kept.
    #[inline]
    pub(crate) const fn is_over_limit(&self) -> bool {
        self.used > self.most
    }
}
