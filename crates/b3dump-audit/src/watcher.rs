//! Telling a caller how far a long piece of work has got.

/// Is told of each stage of some work, and of each file that is done. `()` ignores it all.
pub trait Watcher: Sync {
    /// A stage of this many files begins.
    fn start(&self, _files: usize) {}

    /// One more file of the stage is done.
    fn advance(&self) {}
}

impl Watcher for () {}
