//! Active Directory's security identifiers.

use std::fmt;

pub struct Sid {
    authority: u64,
    /// The domain's numbers, and then the relative identifier (RID) within it.
    numbers: Vec<u32>,
}

impl Sid {
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let (&[1, count, a, b, c, d, e, f], rest) = bytes.split_first_chunk()? else { return None };
        let (numbers, []) = rest.as_chunks() else { return None };
        (count > 0 && numbers.len() == usize::from(count)).then(|| Self {
            authority: u64::from_be_bytes([0, 0, a, b, c, d, e, f]),
            numbers: numbers.iter().copied().map(u32::from_le_bytes).collect(),
        })
    }

    pub fn rid(&self) -> u32 {
        self.numbers.last().copied().unwrap_or_default()
    }

    /// Another in the same domain.
    pub fn with_rid(mut self, rid: u32) -> Self {
        self.numbers.pop();
        self.numbers.push(rid);
        self
    }
}

impl fmt::Display for Sid {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "S-1-{}", self.authority)?;
        self.numbers.iter().try_for_each(|number| write!(formatter, "-{number}"))
    }
}
