//! These files as the layers above see them.

use std::io::Write;

use b3dump_core::{
    Claim, Detection, Document, Format, Neighbours, Options, Relink, RelinkError, Report, Rule,
    SharedDocument, Unsupported,
};

use super::folder::{self, TRAIN_FILE};
use super::target::PART_FORMAT;
use super::{animated, directx, parts, relink_directx, wavefront, xml};
use crate::references::ReferenceFile;
use crate::relink::{self, Spelling};

/// An openBVE train: its `train.dat`, and the files that are loaded with it.
#[derive(Clone, Copy, Debug)]
pub struct TrainFormat;

/// The `.cfg` and `.xml` files of an openBVE train, read for their references.
#[derive(Clone, Copy, Debug)]
pub struct TrainPartFormat;

/// openBVE's `.animated` objects, read for their references.
#[derive(Clone, Copy, Debug)]
pub struct AnimatedFormat;

/// DirectX `.x` objects, read for their textures.
#[derive(Clone, Copy, Debug)]
pub struct DirectXFormat;

/// Wavefront `.obj` objects and their `.mtl` libraries, read for their textures.
#[derive(Clone, Copy, Debug)]
pub struct WavefrontFormat;

/// The neighbours of a file that is read on its own.
struct Alone;

impl Neighbours for Alone {
    fn read(&self, _path: &str) -> Option<Vec<u8>> {
        None
    }

    fn has_file(&self, _path: &str) -> bool {
        false
    }

    fn has_folder(&self, _path: &str) -> bool {
        false
    }

    fn folders_above(&self) -> Vec<String> {
        Vec::new()
    }
}

/// The methods of a format whose document is made from what `inspect_among` reports.
macro_rules! opens_by_report {
    () => {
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
            let report = self.inspect(bytes, options)?;
            Ok(Box::new(ReferenceFile::new(bytes, report)))
        }

        fn inspect(&self, bytes: &[u8], options: &Options<'_>) -> Result<Report, Unsupported> {
            self.inspect_among(bytes, options, &Alone)
        }

        fn is_text(&self) -> bool {
            true
        }
    };
}

/// The method that changes the paths in a text, whose spelling follows from its options.
macro_rules! relinks_text {
    ($spelling:expr) => {
        fn relink(
            &self,
            bytes: &[u8],
            options: &Options<'_>,
            changes: &[Relink<'_>],
            copy: &mut dyn Write,
        ) -> Result<(), RelinkError> {
            let read = |copy: &[u8]| self.inspect(copy, options).ok();
            let text = relink::text(bytes, options, changes, $spelling(options), &read)?;
            Ok(copy.write_all(&text)?)
        }
    };
}

/// The methods of a format that is only read where another file names it.
macro_rules! never_detected {
    () => {
        fn claim(&self, _extension: &str) -> Option<Claim> {
            None
        }

        fn detect(&self, _bytes: &[u8], _options: &Options<'_>) -> Detection {
            Detection::No
        }
    };
}

impl Format for TrainFormat {
    opens_by_report!();
    relinks_text!(|_| Spelling::Sections);

    fn name(&self) -> &'static str {
        "openbve-train"
    }

    fn claim(&self, _extension: &str) -> Option<Claim> {
        None
    }

    fn claims_name(&self, name: &str) -> bool {
        name == TRAIN_FILE
    }

    fn starts_projects(&self) -> bool {
        true
    }

    fn detect(&self, bytes: &[u8], options: &Options<'_>) -> Detection {
        if folder::base_name(options) != TRAIN_FILE {
            Detection::No
        } else if folder::is_train(bytes, options) {
            Detection::Yes
        } else {
            Detection::Other(Unsupported::new("data of some other program than openBVE"))
        }
    }

    fn rules(&self) -> Vec<&'static Rule> {
        Vec::new()
    }

    fn inspect_among(
        &self,
        _bytes: &[u8],
        options: &Options<'_>,
        neighbours: &dyn Neighbours,
    ) -> Result<Report, Unsupported> {
        Ok(folder::read(options, neighbours))
    }
}

impl Format for TrainPartFormat {
    opens_by_report!();
    relinks_text!(parts::spelling);
    never_detected!();

    fn name(&self) -> &'static str {
        PART_FORMAT
    }

    fn rules(&self) -> Vec<&'static Rule> {
        xml::RULES.to_vec()
    }

    fn inspect_among(
        &self,
        bytes: &[u8],
        options: &Options<'_>,
        neighbours: &dyn Neighbours,
    ) -> Result<Report, Unsupported> {
        Ok(parts::read(bytes, options, neighbours))
    }
}

impl Format for AnimatedFormat {
    opens_by_report!();
    relinks_text!(|_| Spelling::Sections);

    fn name(&self) -> &'static str {
        "openbve-animated"
    }

    fn claim(&self, extension: &str) -> Option<Claim> {
        (extension == animated::EXTENSION).then_some(Claim::Own)
    }

    fn detect(&self, bytes: &[u8], options: &Options<'_>) -> Detection {
        animated::detect(bytes, options)
    }

    fn rules(&self) -> Vec<&'static Rule> {
        Vec::new()
    }

    fn inspect_among(
        &self,
        bytes: &[u8],
        options: &Options<'_>,
        _neighbours: &dyn Neighbours,
    ) -> Result<Report, Unsupported> {
        Ok(animated::read(bytes, options))
    }
}

impl Format for DirectXFormat {
    opens_by_report!();
    never_detected!();

    fn ends_chains(&self) -> bool {
        true
    }

    fn name(&self) -> &'static str {
        "directx"
    }

    fn rules(&self) -> Vec<&'static Rule> {
        Vec::new()
    }

    fn inspect_among(
        &self,
        bytes: &[u8],
        options: &Options<'_>,
        _neighbours: &dyn Neighbours,
    ) -> Result<Report, Unsupported> {
        Ok(directx::read(bytes, options))
    }

    fn relink(
        &self,
        bytes: &[u8],
        options: &Options<'_>,
        changes: &[Relink<'_>],
        copy: &mut dyn Write,
    ) -> Result<(), RelinkError> {
        Ok(copy.write_all(&relink_directx::copy(bytes, options, changes)?)?)
    }
}

impl Format for WavefrontFormat {
    opens_by_report!();
    relinks_text!(|_| Spelling::Wavefront);
    never_detected!();

    fn ends_chains(&self) -> bool {
        true
    }

    fn name(&self) -> &'static str {
        wavefront::FORMAT
    }

    fn rules(&self) -> Vec<&'static Rule> {
        Vec::new()
    }

    fn inspect_among(
        &self,
        bytes: &[u8],
        options: &Options<'_>,
        _neighbours: &dyn Neighbours,
    ) -> Result<Report, Unsupported> {
        Ok(wavefront::read(bytes, options))
    }
}
