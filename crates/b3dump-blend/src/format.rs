//! The crate as the layers above it see it.

use std::borrow::Cow;
use std::io::Write;

use b3dump_core::{
    Claim, Detection, Document, Format, Options, Relink, RelinkError, Report, Rule, SharedDocument,
    Unsupported,
};

use crate::audit::{self, Inspection};
use crate::container::{Compression, Consumer, Header, MAGIC, Whole, packed};
use crate::data::Request;
use crate::file::Blend;
use crate::relink::relink;

/// Blender's `.blend`.
#[derive(Clone, Copy, Debug)]
pub struct BlendFormat;

impl Format for BlendFormat {
    fn name(&self) -> &'static str {
        "blend"
    }

    fn claim(&self, extension: &str) -> Option<Claim> {
        // Blender keeps earlier saves as .blend1, .blend2 and so on.
        let backup_number = extension.strip_prefix("blend")?;
        let is_number = backup_number.bytes().all(|byte| byte.is_ascii_digit());
        is_number.then_some(Claim::Own)
    }

    fn detect(&self, bytes: &[u8], options: &Options<'_>) -> Detection {
        let start = match Compression::of(bytes) {
            Compression::None => Cow::Borrowed(bytes),
            _ => Cow::Owned(packed::start(bytes)),
        };
        if !start.starts_with(MAGIC) {
            // If the file is too short to hold the magic, go by its extension.
            let is_cut_in_magic = !bytes.is_empty() && MAGIC.starts_with(&start);
            if !is_cut_in_magic || self.claim(&options.extension()).is_none() {
                return Detection::No;
            }
        }
        match Header::parse(&start) {
            Ok(_) => Detection::Yes,
            Err(unsupported) => Detection::Other(unsupported),
        }
    }

    fn rules(&self) -> Vec<&'static Rule> {
        audit::rules()
    }

    fn open<'data>(
        &self,
        bytes: &'data [u8],
        options: &Options<'_>,
    ) -> Result<Box<dyn Document + 'data>, Unsupported> {
        Ok(self.open_shared(bytes, options)?)
    }

    fn open_shared<'data>(
        &self,
        bytes: &'data [u8],
        options: &Options<'_>,
    ) -> Result<SharedDocument<'data>, Unsupported> {
        Ok(Box::new(Blend::parse(bytes, options)?))
    }

    fn inspect(&self, bytes: &[u8], options: &Options<'_>) -> Result<Report, Unsupported> {
        if options.donor.is_some() {
            return Ok(Blend::parse(bytes, options)?.report());
        }
        // A report needs no index, so a compressed file need never be in memory whole.
        let inspection = Inspection(Request {
            options,
            stored: bytes,
            keeps_index: false,
        });
        match Compression::of(bytes) {
            Compression::None => inspection.consume(&Whole::intact(bytes)),
            _ => packed::feed(bytes, &options.limits, &inspection),
        }
    }

    fn relink(
        &self,
        bytes: &[u8],
        options: &Options<'_>,
        changes: &[Relink<'_>],
        copy: &mut dyn Write,
    ) -> Result<(), RelinkError> {
        relink(bytes, options, changes, copy)
    }

    fn memory_to_open(&self, bytes: &[u8]) -> usize {
        packed::likely_length(bytes)
    }

    fn memory_to_inspect(&self, bytes: &[u8]) -> usize {
        packed::memory_to_feed(bytes)
    }

    fn packs_images(&self) -> bool {
        true
    }

    fn has_parts(&self) -> bool {
        true
    }

    fn versioned_by(&self) -> Option<&'static str> {
        Some("Blender")
    }
}
