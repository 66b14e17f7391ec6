//! The keys that a policy lets through, in a form that is quick to search.

use std::rc::Rc;

use foldhash::HashSet;

use crate::pg::runtime::memory;

/// How a column's values are compared.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Form {
    Number,
    Uuid,
    Text,
}

#[derive(Clone, Copy)]
pub enum Key<'a> {
    Number(i64),
    Uuid([u8; 16]),
    Text(&'a [u8]),
}

impl<'a> Key<'a> {
    /// Only the text that PostgreSQL would print for a value, so that `07` is never row 7's key.
    pub fn parse(form: Form, text: &'a str) -> Option<Self> {
        match form {
            Form::Number => {
                let is_plain =
                    text == "0" || !(text.starts_with(['0', '+']) || text.starts_with("-0"));
                text.parse().ok().filter(|_| is_plain).map(Self::Number)
            }
            Form::Uuid => {
                let mut bytes = [0; 16];
                let is_plain = text.split('-').map(str::len).eq([8, 4, 4, 4, 12])
                    && !text.bytes().any(|byte| byte.is_ascii_uppercase());
                (is_plain && hex::decode_to_slice(text.replace('-', ""), &mut bytes).is_ok())
                    .then_some(Self::Uuid(bytes))
            }
            Form::Text => Some(Self::Text(text.as_bytes())),
        }
    }

    /// The inverse of `parse`.
    pub fn to_text(self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Uuid(bytes) => {
                [0..4, 4..6, 6..8, 8..10, 10..16].map(|part| hex::encode(&bytes[part])).join("-")
            }
            Self::Text(bytes) => memory::copy_text(&String::from_utf8_lossy(bytes)),
        }
    }

    pub fn number(self) -> Option<i64> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }
}

enum Members {
    /// A bit for each number from `least` on.
    Dense {
        least: i64,
        bits: Vec<u64>,
    },
    Sparse(HashSet<i64>),
    Uuid(HashSet<[u8; 16]>),
    Text(HashSet<Box<[u8]>>),
}

pub struct KeySet {
    members: Members,
    count: usize,
}

impl KeySet {
    /// It leaves out keys of another form.
    pub fn new<'a>(form: Form, keys: impl Iterator<Item = Key<'a>>) -> Self {
        let members = match form {
            Form::Number => numbers(&memory::collect(keys.filter_map(Key::number))),
            Form::Uuid => Members::Uuid(memory::collect_set(keys.filter_map(|key| match key {
                Key::Uuid(bytes) => Some(bytes),
                _ => None,
            }))),
            Form::Text => Members::Text(memory::collect_set(keys.filter_map(|key| match key {
                Key::Text(bytes) => Some(memory::copy(bytes).into()),
                _ => None,
            }))),
        };
        let count = match &members {
            Members::Dense { bits, .. } => bits.iter().map(|word| word.count_ones() as usize).sum(),
            Members::Sparse(set) => set.len(),
            Members::Uuid(set) => set.len(),
            Members::Text(set) => set.len(),
        };
        Self { members, count }
    }

    pub fn of_texts<'a>(form: Form, texts: impl Iterator<Item = &'a str>) -> Self {
        Self::new(form, texts.filter_map(|text| Key::parse(form, text)))
    }

    pub fn of_ids(ids: impl Iterator<Item = impl Into<i64>>) -> Self {
        Self::new(Form::Number, ids.map(|id| Key::Number(id.into())))
    }

    #[inline(always)]
    pub fn contains(&self, key: Key<'_>) -> bool {
        match (&self.members, key) {
            (Members::Dense { least, bits }, Key::Number(number)) => {
                let offset = number.wrapping_sub(*least) as u64;
                bits.get((offset / 64) as usize).is_some_and(|word| word >> (offset % 64) & 1 == 1)
            }
            _ => self.has_hashed(key),
        }
    }

    #[inline(never)]
    fn has_hashed(&self, key: Key<'_>) -> bool {
        match (&self.members, key) {
            (Members::Sparse(set), Key::Number(number)) => set.contains(&number),
            (Members::Uuid(set), Key::Uuid(bytes)) => set.contains(&bytes),
            (Members::Text(set), Key::Text(bytes)) => set.contains(bytes),
            _ => false,
        }
    }

    /// In no particular order.
    pub fn iter(&self) -> Box<dyn Iterator<Item = Key<'_>> + '_> {
        match &self.members {
            Members::Dense { least, bits } => Box::new((0..).zip(bits).flat_map(|(at, &word)| {
                let rest = |word: &u64| Some(word & (word - 1)).filter(|&rest| rest != 0);
                let first = least.wrapping_add(64 * at);
                std::iter::successors((word != 0).then_some(word), rest)
                    .map(move |word| Key::Number(first + i64::from(word.trailing_zeros())))
            })),
            Members::Sparse(set) => Box::new(set.iter().copied().map(Key::Number)),
            Members::Uuid(set) => Box::new(set.iter().copied().map(Key::Uuid)),
            Members::Text(set) => Box::new(set.iter().map(|bytes| Key::Text(bytes))),
        }
    }

    /// The keys that can be the id of an ACL, in order.
    pub fn ids(&self) -> Vec<i32> {
        let mut ids = memory::collect(self.iter().filter_map(|key| key.number()?.try_into().ok()));
        ids.sort_unstable();
        ids
    }

    pub fn form(&self) -> Form {
        match self.members {
            Members::Dense { .. } | Members::Sparse(_) => Form::Number,
            Members::Uuid(_) => Form::Uuid,
            Members::Text(_) => Form::Text,
        }
    }

    /// What it holds on the heap.
    pub fn bytes(&self) -> usize {
        match &self.members {
            Members::Dense { bits, .. } => 8 * bits.len(),
            Members::Sparse(set) => 11 * set.capacity(),
            Members::Uuid(set) => 20 * set.capacity(),
            Members::Text(set) => {
                20 * set.capacity() + set.iter().map(|bytes| bytes.len() + 24).sum::<usize>()
            }
        }
    }

    /// Appends what `unpack` reads.
    pub(super) fn pack(&self, out: &mut Vec<u8>) {
        for key in self.iter() {
            match key {
                Key::Number(number) => memory::extend(out, number.to_le_bytes()),
                Key::Uuid(bytes) => memory::extend(out, bytes),
                Key::Text(bytes) => memory::extend(out, bytes.iter().copied().chain([0])),
            }
        }
    }

    pub(super) fn unpack(form: Form, packed: &[u8]) -> Self {
        match form {
            Form::Number => {
                Self::of_ids(packed.as_chunks().0.iter().copied().map(i64::from_le_bytes))
            }
            Form::Uuid => Self::new(form, packed.as_chunks().0.iter().copied().map(Key::Uuid)),
            Form::Text => {
                let texts = packed.split_inclusive(|&byte| byte == 0);
                Self::of_texts(
                    form,
                    texts.filter_map(|text| str::from_utf8(&text[..text.len() - 1]).ok()),
                )
            }
        }
    }
}

fn numbers(numbers: &[i64]) -> Members {
    let least = numbers.iter().copied().min().unwrap_or(0);
    let words = numbers.iter().map(|number| number.abs_diff(least) / 64 + 1).max().unwrap_or(0);
    if words > 2 * numbers.len() as u64 + 16 {
        return Members::Sparse(memory::collect_set(numbers.iter().copied()));
    }
    let mut bits = memory::collect(std::iter::repeat_n(0, words as usize));
    for offset in numbers.iter().map(|number| number.abs_diff(least)) {
        bits[(offset / 64) as usize] |= 1 << (offset % 64);
    }
    Members::Dense { least, bits }
}

/// What came of trying to list a caller's keys within a limit.
#[derive(Clone)]
pub struct Listing {
    /// `None` if that would have passed the limit.
    pub set: Option<Rc<KeySet>>,
    pub size: Size,
    /// How many of the wallet's rows it takes to list them, at the least.
    pub work: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Size {
    About(usize),
    AtLeast(usize),
}

impl Size {
    pub fn count(self) -> usize {
        let (Self::About(count) | Self::AtLeast(count)) = self;
        count
    }
}

impl Listing {
    pub fn whole(set: KeySet, work: usize) -> Self {
        Self { size: Size::About(set.count), set: Some(Rc::new(set)), work }
    }

    pub fn cut_short(size: Size, work: usize) -> Self {
        Self { set: None, size, work }
    }

    /// The keys that both have.
    pub fn shared_with(self, other: Self) -> Self {
        let work = self.work + other.work;
        match self.set.zip(other.set) {
            Some((one, other)) => {
                let shared = one.iter().filter(|&key| other.contains(key));
                Self::whole(KeySet::new(one.form(), shared), work)
            }
            None if self.size.count() <= other.size.count() => Self::cut_short(self.size, work),
            None => Self::cut_short(other.size, work),
        }
    }

    /// For a listing that had no limit.
    pub fn into_set(self) -> Rc<KeySet> {
        self.set.unwrap_or_else(|| Rc::new(KeySet::new(Form::Number, std::iter::empty())))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
        })]

        #[test]
        fn a_key_and_its_text_name_each_other(number: i64, uuid: [u8; 16]) {
            let text = Key::Number(number).to_text();
            prop_assert_eq!(Key::parse(Form::Number, &text).and_then(Key::number), Some(number));
            prop_assert!(Key::parse(Form::Number, &format!("0{text}")).is_none(), "0{}", text);
            let text = Key::Uuid(uuid).to_text();
            prop_assert!(matches!(Key::parse(Form::Uuid, &text), Some(Key::Uuid(same)) if same == uuid));
        }
    }
}
