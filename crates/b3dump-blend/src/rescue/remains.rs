//! What is left of a file, and how much of that is whole.

use std::sync::Arc;

use b3dump_core::{Options, Unsupported};

use super::census::{Census, Piece};
use super::copy::Rescue;
use super::donor::{Build, Donor, own_sdna};
use super::fit::Sizes;
use super::mend;
use crate::container::{Block, Code, Compression, End, Fault, Header, packed};
use crate::data::Outline;
use crate::sdna::Sdna;

/// A file that may be cut short, as far as it can be known without an SDNA.
#[derive(Debug)]
pub struct Remains<'data> {
    stored: &'data [u8],
    options: Options<'static>,
    build: Build,
    sizes: Sizes,
    own_sdna: Option<Arc<Sdna>>,
    whole: WholePart,
    length: usize,
    is_intact: bool,
    may_be_corrupt: bool,
}

/// The groups at the start of a file that are known to be whole.
#[derive(Clone, Copy, Debug)]
struct WholePart {
    count: usize,
    end: usize,
    has_every_id: bool,
    has_work: bool,
}

impl<'data> Remains<'data> {
    /// Walks the block headers of a file as it is stored.
    pub fn read(stored: &'data [u8], options: &Options<'_>) -> Result<Self, Unsupported> {
        let walked = Census::take(stored, options, None)?;
        let outline = walked.outline;
        let census = walked.visitor;
        refuse_unread(&outline)?;
        let whole = whole_part(&census.pieces, &outline);
        let has_sdna = outline.sdna().is_some();
        let is_unpacked = matches!(outline.stream.fault, None | Some(Fault::SecondMember));
        let is_intact = has_sdna && is_unpacked && outline.end.is_complete();
        // What looks like its own SDNA may be that of a library that is packed in it.
        let fits = |sdna: &Arc<Sdna>| {
            outline.end.is_complete()
                || census
                    .sizes
                    .misfit(sdna, outline.header, whole.end)
                    .is_none()
        };
        Ok(Self {
            stored,
            options: options.renamed(""),
            build: Build {
                header: outline.header,
                subversion: census.subversion,
            },
            own_sdna: own_sdna(&outline).filter(fits),
            sizes: census.sizes,
            whole,
            length: outline.stream.length,
            is_intact,
            may_be_corrupt: matches!(outline.stream.fault, Some(Fault::Corrupt(_))),
        })
    }

    /// Whether the file ends as it should, and so needs no rescue.
    pub const fn is_intact(&self) -> bool {
        self.is_intact
    }

    /// Whether a whole ID of the user's comes before the cut. Screens and brushes don't count.
    pub const fn has_work(&self) -> bool {
        self.whole.has_work
    }

    /// Whether it has lost its SDNA.
    pub const fn needs_donor(&self) -> bool {
        self.own_sdna.is_none()
    }

    /// How many bytes it has, once unpacked.
    pub const fn length(&self) -> usize {
        self.length
    }

    /// The offset at which the last whole ID ends.
    pub const fn whole_length(&self) -> usize {
        self.whole.end
    }

    /// The Blender that a donor must be from, as in `Blender 2.79 (subversion 1, 64-bit, …)`.
    pub fn written_by(&self) -> String {
        self.build.describe()
    }

    /// Whether the header of another file allows it as a donor. Only its start is read.
    pub fn has_layout_of(&self, stored: &[u8]) -> bool {
        let header = match Compression::of(stored) {
            Compression::None => Header::parse(stored),
            _ => Header::parse(&packed::start(stored)),
        };
        header.is_ok_and(|header| self.build.has_layout_of(header))
    }

    /// Refuses a donor from another Blender, or one whose structs are not those of the blocks.
    pub fn check(&self, donor: &Donor) -> Result<(), Unsupported> {
        if !self.build.goes_with(donor.build) {
            return Err(Unsupported::new(format!(
                "it is from {}, but the cut file is from {}",
                donor.build.describe(),
                self.written_by()
            )));
        }
        let header = self.build.header;
        match self.sizes.misfit(&donor.sdna, header, self.whole.end) {
            Some(misfit) => Err(Unsupported::new(misfit)),
            None => Ok(()),
        }
    }

    /// The SDNA of `donor`, if it passes the [check](Self::check).
    pub(crate) fn borrow_sdna(&self, donor: &Donor) -> Result<Arc<Sdna>, Unsupported> {
        self.check(donor)?;
        Ok(Arc::clone(&donor.sdna))
    }

    /// Works out the copy. The donor is used only if one is [needed](Self::needs_donor).
    pub fn rescue(&self, donor: Option<&Donor>) -> Result<Rescue<'data>, Unsupported> {
        if !self.has_work() {
            return Err(Unsupported::new("no whole ID comes before the cut"));
        }
        let sdna = match (&self.own_sdna, donor) {
            (Some(own), _) => Arc::clone(own),
            (None, Some(donor)) => self.borrow_sdna(donor)?,
            (None, None) => return Err(Unsupported::new("its SDNA is lost")),
        };
        let walked = Census::take(self.stored, &self.options, Some(&sdna))?;
        refuse_unread(&walked.outline)?;
        let pieces = walked.visitor.pieces;
        let Some((kept, rest)) = pieces.split_at_checked(self.whole.count) else {
            return Err(Unsupported::new("it changed while it was being read"));
        };

        let header = self.build.header;
        let mut plan = if self.whole.has_every_id {
            mend::nothing(kept)
        } else {
            mend::losses(kept, &sdna, header)
        };
        let cut = rest.first().filter(|piece| piece.is_work());
        plan.account.cut = cut.map(|piece| piece.id.clone());
        plan.account.may_be_corrupt = self.may_be_corrupt;
        Ok(Rescue {
            stored: self.stored,
            options: self.options,
            header,
            end: self.whole.end,
            plan,
            sdna,
        })
    }
}

/// What was only not read is not lost, so a rescue must not call it that.
fn refuse_unread(outline: &Outline) -> Result<(), Unsupported> {
    let reason = match (&outline.stream.fault, outline.end) {
        (Some(Fault::Limit(limit)), _) => format!("the unpacked stream is {limit}"),
        (Some(Fault::OutOfMemory), _) => "it is over the memory limit of this process".into(),
        (Some(Fault::SecondMember), end) if !end.is_complete() => {
            "it is in several gzip members, and Blender reads only the first; unpack it".into()
        }
        (_, End::Limit { limit, .. }) => format!("the list of blocks is {limit}"),
        _ => return Ok(()),
    };
    Err(Unsupported::new(reason))
}

/// Nothing tells how many DATA blocks an ID has, so only the head of the next group shows that it is
/// whole. That also goes for a cut just between two blocks, and for a tail of zeros or of garbage
/// that begins within a block.
fn whole_part(pieces: &[Piece], outline: &Outline) -> WholePart {
    let real = pieces.iter().take_while(|piece| is_real(&piece.head));
    let real_count = real.clone().count();
    // Blender writes the SDNA after the last ID.
    let before_sdna = real.clone().position(|piece| piece.head.code == Code::DNA1);
    let reaches_endb = outline.end.is_complete() && real_count == pieces.len();
    let count = match before_sdna {
        Some(count) => count,
        None if reaches_endb => real_count,
        None => real_count.saturating_sub(1),
    };
    let mut whole = real.take(count);
    let last = whole.clone().last();
    WholePart {
        count,
        end: last.map_or(outline.header.length(), |last| last.span.end()),
        has_every_id: before_sdna.is_some() || reaches_endb,
        has_work: whole.any(Piece::is_work),
    }
}

/// Whether Blender could start a group with this block.
fn is_real(head: &Block) -> bool {
    let code = head.code;
    if code.is_id() {
        // A newer Blender may have codes that we don't know. But `DA` before zeros is half of DATA.
        return code.kind().is_some() || (code.is_plausible() && head.count == 1);
    }
    matches!(code, Code::DNA1 | Code::GLOB | Code::REND | Code::TEST) || code == "USER"
}
