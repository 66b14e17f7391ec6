//! Where redacted text is written. It is the only thing that grows with a client's text.
//!
//! A failed allocation in Rust would restart the cluster, so here it is a result.

use std::borrow::Cow;

/// How much longer markers may make a text. After that each is `?`, which lengthens nothing.
pub const MOST_GROWTH: usize = 64 * 1024;

#[derive(Debug)]
pub struct NoMemory;

pub type Written<'a> = Result<Cow<'a, [u8]>, NoMemory>;

/// The kind of quoted string that is being written into.
#[derive(Clone, Copy, PartialEq)]
pub enum Quoting {
    None,
    Csv,
    Json,
}

/// Copies nothing for as long as what is written is the original again.
pub struct Output<'a> {
    original: &'a [u8],
    state: State,
    may_copy: bool,
    growth: usize,
    quoting: Quoting,
}

enum State {
    /// With how much of the original has been written.
    Same(usize),
    Changed(Vec<u8>),
    Failed,
}

/// The text that `write` puts in place of `original`.
pub fn rewritten<'a>(original: &'a [u8], write: impl FnOnce(&mut Output<'a>)) -> Written<'a> {
    Output::run(original, true, write)
}

/// Whether `write` would change `original`.
pub fn changes<'a>(original: &'a [u8], write: impl FnOnce(&mut Output<'a>)) -> bool {
    Output::run(original, false, write).is_err()
}

impl<'a> Output<'a> {
    fn run(original: &'a [u8], may_copy: bool, write: impl FnOnce(&mut Self)) -> Written<'a> {
        let mut out =
            Self { original, state: State::Same(0), may_copy, growth: 0, quoting: Quoting::None };
        write(&mut out);
        if matches!(out.state, State::Same(length) if length < original.len()) {
            out.copy(b"");
        }
        match out.state {
            State::Same(_) => Ok(Cow::Borrowed(original)),
            State::Changed(bytes) => Ok(Cow::Owned(bytes)),
            State::Failed => Err(NoMemory),
        }
    }

    pub fn push(&mut self, text: &[u8]) {
        let quoting = self.quoting;
        if quoting == Quoting::None {
            return self.push_raw(text);
        }
        let is_special = |byte: &u8| {
            *byte == b'"' || quoting == Quoting::Json && (*byte == b'\\' || *byte < b' ')
        };
        for piece in text.split_inclusive(is_special) {
            match piece.split_last() {
                Some((last, plain)) if is_special(last) => {
                    self.push_raw(plain);
                    self.push_escaped(*last);
                }
                _ => self.push_raw(piece),
            }
        }
    }

    /// Writes `marker` in place of `hidden`.
    pub fn hide(&mut self, hidden: &[u8], marker: &[u8]) {
        let growth = self.growth + marker.len().saturating_sub(hidden.len());
        if growth > MOST_GROWTH {
            return self.push(b"?");
        }
        self.growth = growth;
        self.push(marker);
    }

    /// Puts what `write` writes between double quotes.
    pub fn quote(&mut self, quoting: Quoting, write: impl FnOnce(&mut Self)) {
        self.push_raw(b"\"");
        self.quoting = quoting;
        write(self);
        self.quoting = Quoting::None;
        self.push_raw(b"\"");
    }

    /// Hands `write` a text that had to be decoded first.
    pub fn with(&mut self, decoded: Written<'_>, write: impl FnOnce(&mut Self, &[u8])) {
        match decoded {
            Ok(text) => write(self, &text),
            Err(NoMemory) => self.state = State::Failed,
        }
    }

    fn push_escaped(&mut self, byte: u8) {
        let digit = |value: u8| b"0123456789abcdef"[usize::from(value & 15)];
        match (self.quoting, byte) {
            (Quoting::Csv, _) => self.push_raw(b"\"\""),
            (_, b'"' | b'\\') => self.push_raw(&[b'\\', byte]),
            (_, 8..=10 | 12 | 13) => self.push_raw(&[b'\\', b"btn-fr"[usize::from(byte - 8)]]),
            _ => self.push_raw(&[b'\\', b'u', b'0', b'0', digit(byte >> 4), digit(byte)]),
        }
    }

    fn push_raw(&mut self, text: &[u8]) {
        match &mut self.state {
            State::Same(length) if self.original[*length..].starts_with(text) => {
                *length += text.len();
            }
            _ => self.copy(text),
        }
    }

    fn copy(&mut self, text: &[u8]) {
        let (mut bytes, same) = match std::mem::replace(&mut self.state, State::Failed) {
            State::Same(length) if self.may_copy => (Vec::new(), &self.original[..length]),
            State::Changed(bytes) => (bytes, &[][..]),
            _ => return,
        };
        // One more for the terminator, and an eighth to spare, where doubling would waste much.
        let needed = same.len() + text.len() + 1;
        if bytes.capacity() - bytes.len() >= needed
            || bytes.try_reserve_exact(needed + bytes.len() / 8 + 64).is_ok()
        {
            bytes.extend_from_slice(same);
            bytes.extend_from_slice(text);
            self.state = State::Changed(bytes);
        }
    }
}
