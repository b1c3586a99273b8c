//! Keeping a large stream outside memory. A format crate opens no file, so its caller lends this.

use std::fmt::Debug;
use std::io::{self, Write};
use std::panic::{RefUnwindSafe, UnwindSafe};

/// Keeps all that `fill` writes where the system can page it out, as in a mapped temporary file.
pub type Spill = fn(fill: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>) -> io::Result<Spilled>;

/// What a [`Spill`] has kept.
pub type Spilled = Box<dyn SpilledBytes>;

/// Bytes that stay as they were written until they are dropped.
pub trait SpilledBytes: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// All of them.
    fn bytes(&self) -> &[u8];
}
