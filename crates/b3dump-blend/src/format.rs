//! The crate as the layers above it see it.

use b3dump_core::{
    Claim, Detection, Document, Embedded, Format, Image, Node, Options, Report, Rule, Section,
    Unsupported,
};

use crate::header::MAGIC;
use crate::stream::{Whole, packed};
use crate::walk::Request;
use crate::{Blend, Compression, Header, check, embedded, overview, scripts, tree};

/// Blender's `.blend`.
#[derive(Clone, Copy, Debug)]
pub struct BlendFormat;

impl Format for BlendFormat {
    fn name(&self) -> &'static str {
        "blend"
    }

    fn claim(&self, extension: &str) -> Option<Claim> {
        extension
            .strip_prefix("blend")?
            .bytes()
            .all(|byte| byte.is_ascii_digit())
            .then_some(Claim::Own)
    }

    fn detect(&self, bytes: &[u8], options: &Options<'_>) -> Detection {
        let unpacked = (Compression::of(bytes) != Compression::None).then(|| packed::start(bytes));
        let start = unpacked.as_deref().unwrap_or(bytes);
        // Only the name can vouch for a file that is cut within its magic.
        let is_stub = || {
            !bytes.is_empty()
                && MAGIC.starts_with(start)
                && self.claim(&options.extension()).is_some()
        };
        if !start.starts_with(MAGIC) && !is_stub() {
            return Detection::No;
        }
        Header::parse(start).map_or_else(Detection::Other, |_| Detection::Yes)
    }

    fn rules(&self) -> Vec<&'static Rule> {
        [check::RULES, scripts::RULES].concat()
    }

    fn open<'data>(
        &self,
        bytes: &'data [u8],
        options: &Options<'_>,
    ) -> Result<Box<dyn Document + 'data>, Unsupported> {
        Ok(Box::new(Blend::parse(bytes, options)?))
    }

    fn inspect(&self, bytes: &[u8], options: &Options<'_>) -> Result<Report, Unsupported> {
        let walked = match Compression::of(bytes) {
            Compression::None => Request {
                options,
                stored: bytes,
                keeps_index: false,
            }
            .walk(&Whole { bytes, fault: None }),
            _ => packed::walk(bytes, options),
        };
        Ok(walked?.report(options.blender_version))
    }

    fn memory_to_open(&self, bytes: &[u8]) -> usize {
        packed::likely_length(bytes)
    }

    fn memory_to_inspect(&self, bytes: &[u8]) -> usize {
        packed::memory_to_walk(bytes)
    }

    fn versioned_by(&self) -> Option<&'static str> {
        Some("Blender")
    }
}

impl Document for Blend<'_> {
    fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    fn root(&self) -> Node<'_> {
        tree::root(self)
    }

    fn report(&self) -> Report {
        self.walked.report(self.blender_version)
    }

    fn overview(&self, rows: usize) -> Vec<Section> {
        overview::sections(self, rows)
    }

    fn thumbnail(&self) -> Option<Image> {
        embedded::thumbnail(self)
    }

    fn thumbnail_advice(&self) -> Option<&'static str> {
        Some("Blender saves one when Preferences, Save & Load, File Preview is on")
    }

    fn embedded(&self, take: &mut dyn FnMut(Embedded<'_>)) {
        embedded::each(self, take);
    }
}
