//! Names for the numbers in a field.

/// What the values or bits of an integer field are called.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Meaning {
    /// Each entry names a bit.
    Flags(&'static [(u32, &'static str)]),
    /// Each entry names a value.
    Choice(&'static [(i32, &'static str)]),
}

impl Meaning {
    /// `number` in words: `solid | detail`, with bits that have no name in hex. Empty if there is none to say.
    pub fn describe(&self, number: i64) -> String {
        match self {
            Self::Choice(names) => names
                .iter()
                .find(|(value, _)| i64::from(*value) == number)
                .map_or("", |(_, name)| name)
                .into(),
            Self::Flags(names) => {
                let bits = number as u32;
                let unnamed = names.iter().fold(bits, |left, (bit, _)| left & !bit);
                let named = names
                    .iter()
                    .filter(|(bit, _)| bits & bit != 0)
                    .map(|(_, name)| (*name).to_owned());
                named
                    .chain((unnamed != 0).then(|| format!("{unnamed:#x}")))
                    .collect::<Vec<_>>()
                    .join(" | ")
            }
        }
    }
}
