//! What ioquake3 does with an MD3 model.

use b3dump_core::scalar::I32;
use b3dump_core::{LoadFault, NeededFile, Reader};

use super::rules::UNLOADABLE_ASSET;

const MAGIC: &[u8] = b"IDP3";
const MD3_VERSION: i64 = 15;

// Where the header keeps its fields.
const VERSION: usize = 4;
const FRAME_COUNT: usize = 76;
const END: usize = 104;

pub(crate) fn judge(file: &NeededFile<'_>) -> LoadFault {
    if file.extension != "md3" {
        return None;
    }
    let message = format!("{}; ioquake3 doesn't load it", fault(file)?);
    Some((&UNLOADABLE_ASSET, message))
}

fn fault(file: &NeededFile<'_>) -> Option<String> {
    if !file.start.starts_with(MAGIC) {
        return Some(format!(
            "it is {}",
            b3dump_media::identify(file.start, file.size)
        ));
    }
    let end = number(file.start, END).and_then(|end| u64::try_from(end).ok());
    if end.is_none_or(|end| end > file.size) {
        return Some("the MD3 is cut short".into());
    }
    let version = number(file.start, VERSION)?;
    if version != MD3_VERSION {
        return Some(format!("the MD3 has version {version}, not {MD3_VERSION}"));
    }
    (number(file.start, FRAME_COUNT)? < 1).then(|| "the MD3 has no frames".into())
}

fn number(header: &[u8], offset: usize) -> Option<i64> {
    Some(
        Reader::new(header.get(offset..)?)
            .read::<I32>()?
            .get()
            .into(),
    )
}
