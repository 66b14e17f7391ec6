//! What in SQL says that a secret may be near.

use super::lexer::{Name, find, is_in_word};

/// A function that takes a secret.
#[derive(Clone, Copy)]
pub struct SecretFunction {
    /// How many leading arguments are no secret.
    pub open: usize,
    /// With fewer arguments than this, one was left out, and a secret may have taken its place.
    pub least: usize,
}

impl SecretFunction {
    pub const OF_ANY_ARGUMENT: Self = Self { open: 0, least: 0 };
}

const FUNCTIONS: [(&str, SecretFunction); 11] = [
    ("wallet_object_store", SecretFunction { open: 2, least: 3 }),
    ("wallet_user_create", SecretFunction { open: 1, least: 1 }),
    ("wallet_user_set_password", SecretFunction { open: 1, least: 2 }),
    ("wallet_user_set_password_hash", SecretFunction { open: 1, least: 2 }),
    ("wallet_user_check_password", SecretFunction { open: 1, least: 2 }),
    ("wallet_login", SecretFunction { open: 1, least: 2 }),
    ("wallet_session_open", SecretFunction::OF_ANY_ARGUMENT),
    ("wallet_token_login", SecretFunction::OF_ANY_ARGUMENT),
    ("wallet_issuer_register", SecretFunction { open: 3, least: 4 }),
    ("import_secret", SecretFunction { open: 1, least: 2 }),
    ("import_verify", SecretFunction { open: 1, least: 2 }),
];

/// The tables of schema `wallet` that hold hashes and tokens.
const TABLES: [&str; 2] = ["passwords", "sessions"];

/// What reading a connection's SQL depends on.
#[derive(Clone, Copy)]
pub struct Rules<'a> {
    /// The site's own functions that take secrets, separated by commas.
    pub wrappers: &'a [u8],
    pub backslash_escapes: bool,
    /// Whether a prepared statement of this name is known, and takes no secret.
    pub is_harmless: &'a dyn Fn(&Name) -> bool,
}

impl Rules<'_> {
    pub fn function(&self, name: &[u8]) -> Option<SecretFunction> {
        let own = FUNCTIONS.iter().find(|(known, _)| name.eq_ignore_ascii_case(known.as_bytes()));
        own.map(|&(_, function)| function).or_else(|| {
            let is_wrapper = self.wrapper_names().any(|known| name.eq_ignore_ascii_case(known));
            is_wrapper.then_some(SecretFunction::OF_ANY_ARGUMENT)
        })
    }

    pub fn names(&self) -> impl Iterator<Item = &[u8]> {
        FUNCTIONS.iter().map(|(name, _)| name.as_bytes()).chain(self.wrapper_names())
    }

    /// A call need not name the schema, so that is ignored.
    fn wrapper_names(&self) -> impl Iterator<Item = &[u8]> {
        self.wrappers.split(|&byte| byte == b',').filter_map(|name| {
            let name = name.rsplit(|&byte| byte == b'.').next()?.trim_ascii();
            name.split(|&byte| byte == b'"').find(|name| !name.is_empty())
        })
    }

    /// The end of the first such function's name anywhere in `text`, in quotes and comments too.
    pub fn mention(&self, text: &[u8]) -> Option<usize> {
        word_end(text, |word| self.function(word).is_some())
    }

    /// Whether `text` holds code that calls such a function or uses such a table, and not just a name.
    pub fn has_call(&self, mut text: &[u8]) -> bool {
        if uses_table(text) {
            return true;
        }
        while let Some(end) = self.mention(text) {
            text = &text[end..];
            let next = text.iter().find(|&&byte| byte != b'"' && !byte.is_ascii_whitespace());
            if matches!(next, Some(b'(' | b'/' | b'-' | b'\\')) {
                return true;
            }
        }
        false
    }

    /// A quick test that nearly all other SQL fails.
    pub fn may_concern(&self, text: &[u8]) -> bool {
        let is_key = |word: &[u8]| {
            word.eq_ignore_ascii_case(b"execute") || is_table(word) || self.function(word).is_some()
        };
        word_end(text, is_key).is_some() || find(text, b"&\"").is_some()
    }
}

pub fn is_table(name: &[u8]) -> bool {
    TABLES.iter().any(|table| name.eq_ignore_ascii_case(table.as_bytes()))
}

fn uses_table(mut text: &[u8]) -> bool {
    while let Some(end) = word_end(text, is_table) {
        let before = text[..end].iter().rev().skip_while(|&&byte| is_in_word(byte));
        let before = before.filter(|&&byte| byte != b'"').map(u8::to_ascii_lowercase);
        text = &text[end..];
        let next = text.iter().find(|&&byte| byte != b'"');
        if before.take(7).eq("wallet.".bytes().rev()) && next.is_some_and(|&byte| byte != b'\'') {
            return true;
        }
    }
    false
}

fn word_end(text: &[u8], is_wanted: impl Fn(&[u8]) -> bool) -> Option<usize> {
    let mut at = 0;
    while at < text.len() {
        let start = at;
        while at < text.len() && is_in_word(text[at]) {
            at += 1;
        }
        if start < at {
            // In a string, a word may follow an escape such as `\n`.
            let follows_escape = text[..start].ends_with(b"\\");
            if is_wanted(&text[start..at]) || follows_escape && is_wanted(&text[start + 1..at]) {
                return Some(at);
            }
        }
        at += 1;
    }
    None
}
