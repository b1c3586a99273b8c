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
    /// `number` in words: `solid | detail`, with bits that have no name in hex. Empty if there is
    /// none to say.
    pub fn describe(&self, number: i64) -> String {
        match self {
            Self::Choice(names) => describe_choice(names, number),
            // Some formats store flags in a signed field, so only the low bits count.
            Self::Flags(names) => describe_flags(names, number as u32),
        }
    }
}

fn describe_choice(names: &[(i32, &str)], number: i64) -> String {
    for &(value, name) in names {
        if i64::from(value) == number {
            return name.to_owned();
        }
    }
    String::new()
}

fn describe_flags(names: &[(u32, &str)], bits: u32) -> String {
    let mut words = Vec::new();
    let mut unnamed = bits;
    for &(bit, name) in names {
        if bits & bit != 0 {
            words.push(name.to_owned());
            unnamed &= !bit;
        }
    }
    if unnamed != 0 {
        words.push(format!("{unnamed:#x}"));
    }
    words.join(" | ")
}
