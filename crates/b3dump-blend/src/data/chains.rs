//! Measuring the linked lists among a group's blocks, all at once.
//!
//! In a damaged file a list may loop, and any number of lists may run into the same items.
//! Following each on its own would then take quadratic time, or never end.
//!
//! But a block has only one `next`. So from each block we follow a trail until it ends, meets a
//! block that is already measured, or meets itself. Then we go back along the trail and give each
//! block its length. Every block is on just one trail.
//!
//! ```text
//! a → b → c → d      c, d and e are a loop, and each has the length 3.
//!         ↑   ↓      b leads into it and has 4, and a has 5.
//!         └── e
//! ```

/// The length of a block that no trail has reached.
const UNMEASURED: usize = 0;
/// The length of a block on the trail that is being followed.
const ON_TRAIL: usize = usize::MAX;

/// The list that runs from one block, if its first bytes are taken as `next`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Chain {
    pub(crate) next: Option<usize>,
    /// How many different blocks it passes.
    pub(crate) length: usize,
    pub(crate) loops: bool,
}

/// The chain from each block, given the index of the block that each points at.
pub(super) fn measure(links: impl Iterator<Item = Option<usize>>) -> Vec<Chain> {
    let unmeasured = links.map(|next| Chain {
        next,
        length: UNMEASURED,
        loops: false,
    });
    let mut chains: Vec<_> = unmeasured.collect();
    let mut trail = Vec::new();
    for start in 0..chains.len() {
        let met = follow(&mut chains, start, &mut trail);
        settle(&mut chains, &mut trail, met);
    }
    chains
}

/// Adds unmeasured blocks to `trail`, and returns the other block that it runs into, if any.
fn follow(chains: &mut [Chain], start: usize, trail: &mut Vec<usize>) -> Option<usize> {
    let mut index = start;
    loop {
        let chain = chains.get_mut(index)?;
        if chain.length != UNMEASURED {
            return Some(index);
        }
        chain.length = ON_TRAIL;
        trail.push(index);
        index = chain.next?;
    }
}

/// Empties `trail` from its end, and gives each block on it its length.
fn settle(chains: &mut [Chain], trail: &mut Vec<usize>, met: Option<usize>) {
    let mut length = 0;
    let mut loops = false;
    let mut before_loop = trail.len();
    if let Some(met) = met
        && let Some(chain) = chains.get(met)
    {
        if chain.length == ON_TRAIL {
            // The trail met itself: from that block on, it is a loop.
            before_loop = trail.iter().rposition(|index| *index == met).unwrap_or(0);
            length = trail.len() - before_loop;
            loops = true;
        } else {
            length = chain.length;
            loops = chain.loops;
        }
    }
    while let Some(index) = trail.pop() {
        // All blocks of a loop have its length. Any other has one more than its `next`.
        if trail.len() < before_loop {
            length += 1;
        }
        if let Some(chain) = chains.get_mut(index) {
            chain.length = length;
            chain.loops = loops;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::measure;

    fn lengths_and_loops(links: &[Option<usize>]) -> Vec<(usize, bool)> {
        let chains = measure(links.iter().copied());
        let each = chains.iter().map(|chain| (chain.length, chain.loops));
        each.collect()
    }

    #[test]
    fn lists_that_share_their_end_each_count_it() {
        let found = lengths_and_loops(&[Some(1), None, Some(0), Some(1)]);
        assert_eq!(found, [(2, false), (1, false), (3, false), (2, false)]);
    }

    #[test]
    fn a_list_that_loops_counts_each_block_once() {
        let found = lengths_and_loops(&[Some(1), Some(2), Some(1), Some(0), Some(4)]);
        assert_eq!(
            found,
            [(3, true), (2, true), (2, true), (4, true), (1, true)]
        );
    }
}
