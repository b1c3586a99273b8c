//! Saving what is whole of a file that was cut short.
//!
//! The SDNA comes last, so a cut takes it, and Blender then refuses the file. But it is the same in
//! every file of one Blender. A rescue copies the IDs before the cut, mends what the loss of the
//! others breaks, and ends the copy with the SDNA of a [`Donor`].
//!
//! ```no_run
//! use b3dump_blend::Options;
//! use b3dump_blend::rescue::{Donor, Remains};
//!
//! let options = Options::default();
//! let cut = std::fs::read("scene.blend")?;
//! let donor = Donor::read(&std::fs::read("scene.blend1")?, &options)?;
//! let rescue = Remains::read(&cut, &options)?.rescue(Some(&donor))?;
//! rescue.write(&mut std::fs::File::create_new("rescued.blend")?)?;
//! println!("saved {} IDs", rescue.account().saved.len());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod account;
mod census;
mod copy;
mod donor;
mod fit;
mod mend;
mod remains;
mod splices;

pub use account::{Account, Id, LostPointers};
pub use copy::Rescue;
pub use donor::Donor;
pub use remains::Remains;
