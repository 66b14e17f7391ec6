//! LDAP's operations, each within the deadline.

use std::collections::HashMap;

use ldap3::{LdapConn, Scope, SearchEntry, SearchOptions, SearchResult};

use super::failure::{Failure, Outcome};
use crate::remote::Deadline;

// Result codes, from RFC 4511.
pub const SUCCESS: u32 = 0;
const SIZE_LIMIT_EXCEEDED: u32 = 4;
const COMPARE_FALSE: u32 = 5;
const COMPARE_TRUE: u32 = 6;
const NO_SUCH_ATTRIBUTE: u32 = 16;
const BUSY: u32 = 51;
const UNAVAILABLE: u32 = 52;

/// Asks for entries' DNs alone.
pub const NO_ATTRIBUTES: &[&str] = &["1.1"];
const ANY_ENTRY: &str = "(objectClass=*)";

pub struct Entry {
    pub dn: String,
    /// By the attribute's name in lower case.
    pub(super) attributes: HashMap<String, Vec<Vec<u8>>>,
}

impl Entry {
    fn new(SearchEntry { dn, attrs, bin_attrs }: SearchEntry) -> Self {
        let texts = (attrs.into_iter())
            .map(|(name, values)| (name, values.into_iter().map(String::into_bytes).collect()));
        let all = texts.chain(bin_attrs).map(|(name, values)| (name.to_ascii_lowercase(), values));
        Self { dn, attributes: all.collect() }
    }

    pub fn values(&self, attribute: &str) -> &[Vec<u8>] {
        self.attributes.get(&attribute.to_ascii_lowercase()).map_or(&[], Vec::as_slice)
    }

    pub fn texts(&self, attribute: &str) -> impl Iterator<Item = &str> {
        self.values(attribute).iter().filter_map(|value| str::from_utf8(value).ok())
    }

    pub fn number(&self, attribute: &str) -> Option<i64> {
        self.texts(attribute).next()?.parse().ok()
    }

    pub fn required_number(&self, attribute: &str) -> Outcome<i64> {
        self.number(attribute).ok_or_else(|| self.hidden(attribute))
    }

    pub fn is_true(&self, attribute: &str) -> bool {
        self.texts(attribute).any(|value| value.eq_ignore_ascii_case("TRUE"))
    }

    /// For an attribute that the entry must have, and that has not come with it.
    pub fn hidden(&self, attribute: &str) -> Failure {
        Failure::Final(format!("not allowed to read {attribute} of {}", self.dn))
    }
}

pub struct Requests<'a> {
    pub(super) ldap: &'a mut LdapConn,
    pub(super) deadline: &'a Deadline,
}

impl Requests<'_> {
    /// For one request.
    pub fn timed(&mut self) -> Outcome<&mut LdapConn> {
        Ok(self.ldap.with_timeout(self.deadline.remaining()?))
    }

    /// Up to `most` entries under `base`, and whether that is all of them.
    pub fn search(
        &mut self,
        base: &str,
        filter: &str,
        attributes: &[&str],
        most: i32,
    ) -> Outcome<(Vec<Entry>, bool)> {
        let limit = SearchOptions::new().sizelimit(most);
        let ldap = self.timed()?.with_search_options(limit);
        entries("search", base, ldap.search(base, Scope::Subtree, filter, attributes)?)
    }

    /// The entry, if it matches `filter`. A DN that names none is an error.
    pub fn read(&mut self, dn: &str, filter: &str, attributes: &[&str]) -> Outcome<Option<Entry>> {
        let found = self.timed()?.search(dn, Scope::Base, filter, attributes)?;
        Ok(entries("read", dn, found)?.0.pop())
    }

    pub fn entry(&mut self, dn: &str, attributes: &[&str]) -> Outcome<Entry> {
        let entry = self.read(dn, ANY_ENTRY, attributes)?;
        entry.ok_or_else(|| Failure::Final(format!("not allowed to read {dn}")))
    }

    /// The server's entry about itself, unless it will not show that.
    pub fn root(&mut self, attributes: &[&str]) -> Outcome<Option<Entry>> {
        let found = self.timed()?.search("", Scope::Base, ANY_ENTRY, attributes)?;
        if ![SUCCESS, BUSY, UNAVAILABLE].contains(&found.1.rc) {
            return Ok(None);
        }
        Ok(entries("read", "the root entry", found)?.0.pop())
    }

    pub fn compare(&mut self, dn: &str, attribute: &str, value: &str) -> Outcome<bool> {
        let result = self.timed()?.compare(dn, attribute, value)?.0;
        match result.rc {
            COMPARE_TRUE => Ok(true),
            COMPARE_FALSE | NO_SUCH_ATTRIBUTE => Ok(false),
            _ => Err(Failure::refusal(&format!("compare {attribute} of {dn}"), &result)),
        }
    }
}

fn entries(verb: &str, base: &str, found: SearchResult) -> Outcome<(Vec<Entry>, bool)> {
    let SearchResult(entries, result) = found;
    if ![SUCCESS, SIZE_LIMIT_EXCEEDED].contains(&result.rc) {
        return Err(Failure::refusal(&format!("{verb} {base}"), &result));
    }
    let entries = entries.into_iter().map(SearchEntry::construct).map(Entry::new);
    Ok((entries.collect(), result.rc == SUCCESS))
}
