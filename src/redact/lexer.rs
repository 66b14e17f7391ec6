//! Splits SQL as PostgreSQL's scanner does, as far as telling literals from the rest needs.

use super::quotes::{is_space, quote_end, string_end};

/// PostgreSQL cuts a longer name to this.
pub const NAME_LENGTH: usize = 63;

#[derive(Clone, Copy, PartialEq, Debug, Default)]
pub enum Kind {
    #[default]
    Space,
    Comment,
    Word,
    QuotedName,
    /// `U&"…"`.
    UnicodeName,
    /// `'…'`, perhaps after `N`, `B`, `X` or `U&`, in which only a doubled quote is special.
    String,
    EscapeString,
    /// With the length of its tag, both dollar signs included.
    DollarString(usize),
    /// A string or name that never ends.
    Unclosed,
    Number,
    Parameter,
    Symbol,
}

#[derive(Clone, Copy, Default)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a [u8],
    pub start: usize,
}

/// A name as PostgreSQL would look it up, padded with at least one zero.
#[derive(Clone, Copy, PartialEq)]
pub struct Name(pub [u8; NAME_LENGTH + 1]);

impl Name {
    pub fn bytes(&self) -> &[u8] {
        self.0.split(|&byte| byte == 0).next().unwrap_or_default()
    }
}

impl<'a> Token<'a> {
    pub fn is_string(&self) -> bool {
        matches!(
            self.kind,
            Kind::String | Kind::EscapeString | Kind::DollarString(_) | Kind::Unclosed
        )
    }

    pub fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::QuotedName | Kind::UnicodeName)
    }

    /// Whether it is this symbol or keyword.
    pub fn is(&self, text: &str) -> bool {
        self.text.eq_ignore_ascii_case(text.as_bytes())
    }

    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    /// From the opening quote on.
    pub fn quoted(&self) -> &'a [u8] {
        &self.text[self.text.iter().position(|byte| b"'\"".contains(byte)).unwrap_or(0)..]
    }

    pub fn name(&self) -> Name {
        let mut name = [0; NAME_LENGTH + 1];
        let places = name[..NAME_LENGTH].iter_mut();
        match self.kind {
            Kind::QuotedName | Kind::UnicodeName => {
                let (quoted, mut is_second) = (self.quoted(), false);
                let inside = quoted[1..quoted.len() - 1].iter().filter(|&&byte| {
                    is_second = byte == b'"' && !is_second;
                    byte != b'"' || is_second
                });
                places.zip(inside).for_each(|(place, byte)| *place = *byte);
            }
            _ => places.zip(self.text).for_each(|(place, byte)| *place = byte.to_ascii_lowercase()),
        }
        Name(name)
    }
}

/// Tokens that, joined, are `sql` again.
pub fn tokens(sql: &[u8], backslash_escapes: bool) -> impl Iterator<Item = Token<'_>> {
    let mut start = 0;
    std::iter::from_fn(move || {
        token_at(sql, start, backslash_escapes).inspect(|token| start = token.end())
    })
}

/// One statement's tokens, without spaces and comments. A copy reads them again.
#[derive(Clone)]
pub struct Code<'a> {
    pub sql: &'a [u8],
    /// Stops at the semicolon.
    pub at: usize,
    pub backslash_escapes: bool,
}

impl<'a> Iterator for Code<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        loop {
            let token = token_at(self.sql, self.at, self.backslash_escapes)?;
            if let [b';'] = token.text {
                return None;
            }
            self.at = token.end();
            if !matches!(token.kind, Kind::Space | Kind::Comment) {
                return Some(token);
            }
        }
    }
}

fn token_at(sql: &[u8], start: usize, escapes: bool) -> Option<Token<'_>> {
    if start >= sql.len() {
        return None;
    }
    let (kind, length) = scan(&sql[start..], escapes);
    Some(Token { kind, text: &sql[start..start + length], start })
}

fn scan(text: &[u8], escapes: bool) -> (Kind, usize) {
    let run = |from: usize, belongs: fn(u8) -> bool| {
        from + text[from..].iter().take_while(|&&byte| belongs(byte)).count()
    };
    let closed =
        |kind, end: Option<usize>| end.map_or((Kind::Unclosed, text.len()), |at| (kind, at));
    let string = |open: usize, escapes: bool| {
        let kind = if escapes { Kind::EscapeString } else { Kind::String };
        closed(kind, string_end(text, open, escapes))
    };
    match text {
        [b'-', b'-', ..] => (Kind::Comment, run(2, |byte| !matches!(byte, b'\n' | b'\r'))),
        [b'/', b'*', ..] => (Kind::Comment, comment_end(text)),
        [b'\'', ..] => string(0, escapes),
        [b'n' | b'N', b'\'', ..] => string(1, escapes),
        [b'e' | b'E', b'\'', ..] => string(1, true),
        [b'b' | b'B' | b'x' | b'X', b'\'', ..] => string(1, false),
        [b'u' | b'U', b'&', b'\'', ..] => string(2, false),
        [b'u' | b'U', b'&', b'"', ..] => closed(Kind::UnicodeName, quote_end(text, 2, false)),
        [b'"', ..] => closed(Kind::QuotedName, quote_end(text, 0, false)),
        [b'$', b'0'..=b'9', ..] => (Kind::Parameter, run(1, |byte| byte.is_ascii_digit())),
        [b'$', ..] => match dollar_tag(text) {
            Some(tag) => {
                let end = find(&text[tag.len()..], tag).map(|at| at + 2 * tag.len());
                closed(Kind::DollarString(tag.len()), end)
            }
            None => (Kind::Symbol, 1),
        },
        [b'0'..=b'9', ..] => (Kind::Number, run(1, |byte| is_in_word(byte) || byte == b'.')),
        [b':', b':' | b'=', ..] | [b'=', b'>', ..] => (Kind::Symbol, 2),
        [first, ..] if is_in_word(*first) => {
            (Kind::Word, run(1, |byte| is_in_word(byte) || byte == b'$'))
        }
        [first, ..] if is_space(*first) => (Kind::Space, run(1, is_space)),
        _ => (Kind::Symbol, 1),
    }
}

pub fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte >= 0x80
}

/// The `$tag$` that `text` begins with.
pub fn dollar_tag(text: &[u8]) -> Option<&[u8]> {
    let name =
        text.strip_prefix(b"$").filter(|name| !name.first().is_some_and(u8::is_ascii_digit))?;
    let length = name.iter().take_while(|&&byte| is_in_word(byte)).count();
    (name.get(length) == Some(&b'$')).then(|| &text[..length + 2])
}

fn comment_end(text: &[u8]) -> usize {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 && at < text.len() {
        (depth, at) = match text[at..] {
            [b'/', b'*', ..] => (depth + 1, at + 2),
            [b'*', b'/', ..] => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    at
}

/// Takes linear time if `part` is short, or is a dollar tag, whose first byte is only at its ends.
pub fn find(text: &[u8], part: &[u8]) -> Option<usize> {
    let first = part.first()?;
    (0..text.len()).find(|&at| text[at] == *first && text[at..].starts_with(part))
}
