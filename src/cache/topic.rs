//! What a change is about, and whether a cached value has outlived one that it depends on.

use std::cell::Cell;

use crate::pg::signal::Signal;
use crate::pg::time::Timestamp;
use crate::pg::{changes, memory};

#[derive(Clone, Copy)]
pub enum Topic<'a> {
    /// Whether the ACL exists, and under which name.
    AclName(i32),
    /// The ACL's entries.
    Acl(i32),
    /// The entries that nest the ACL.
    NestedEntries(i32),
    /// The `krb5` entries that name the principal.
    PrincipalEntries(&'a str),
    GroupEntries(i32),
    RoleEntries(i32),
    /// The entries that only a verifier can match to a principal.
    VerifiedEntries,
    /// Which scope has that type and key.
    ScopeKey(i32, &'a str),
    ScopesOfType(i32),
    Parents(i32),
    /// The scope's key, the scopes directly below it, and the `role` entries that name it.
    Contents(i32),
    /// The roles of the user with that id.
    Assignments(i32),
    RolesOfEveryone,
    /// Which user has that name, whether they are disabled, and their password.
    User(&'a str),
    DisabledUsers,
    /// The groups that the user with that id is directly in.
    Memberships(i32),
    /// Which group has that name.
    GroupName(&'a str),
    /// The group's roles, and the groups that it is directly in.
    Group(i32),
    Token(i64),
}

impl Topic<'_> {
    fn parts(&self) -> (Signal, u8, i32, &str) {
        match *self {
            Self::AclName(id) => (Signal::Acls, 1, id, ""),
            Self::Acl(id) => (Signal::Acls, 2, id, ""),
            Self::NestedEntries(id) => (Signal::Acls, 3, id, ""),
            Self::PrincipalEntries(name) => (Signal::Acls, 4, 0, name),
            Self::GroupEntries(id) => (Signal::Acls, 5, id, ""),
            Self::RoleEntries(id) => (Signal::Acls, 6, id, ""),
            Self::VerifiedEntries => (Signal::Acls, 7, 0, ""),
            Self::ScopeKey(kind, key) => (Signal::Scopes, 8, kind, key),
            Self::ScopesOfType(kind) => (Signal::Scopes, 9, kind, ""),
            Self::Parents(id) => (Signal::Scopes, 10, id, ""),
            Self::Contents(id) => (Signal::Scopes, 11, id, ""),
            Self::Assignments(id) => (Signal::Scopes, 12, id, ""),
            Self::RolesOfEveryone => (Signal::Scopes, 13, 0, ""),
            Self::User(name) => (Signal::Users, 14, 0, name),
            Self::DisabledUsers => (Signal::Users, 15, 0, ""),
            Self::Memberships(id) => (Signal::Users, 16, id, ""),
            Self::GroupName(name) => (Signal::Users, 17, 0, name),
            Self::Group(id) => (Signal::Users, 18, id, ""),
            Self::Token(id) => (Signal::Users, 19, id as i32, ""),
        }
    }

    /// FNV-1a, which is the same in every process. A collision only costs a reload.
    fn number(self) -> u32 {
        let (_, kind, id, text) = self.parts();
        let bytes = [kind].into_iter().chain(id.to_le_bytes()).chain(text.bytes());
        bytes.fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
    }

    /// A cache that watches a topic must also end with the broad signal that stands in for it.
    pub fn announce(self) {
        changes::send(self.number(), self.parts().0);
    }
}

/// The topics that one value depends on, and how long it lasts. Make it before loading the value.
pub struct Watch {
    checked: Cell<u64>,
    tags: Vec<u32>,
    until: Timestamp,
}

impl Watch {
    pub fn new() -> Self {
        Self { checked: Cell::new(changes::heard()), tags: Vec::new(), until: Timestamp::NEVER }
    }

    pub fn end_at(&mut self, time: Timestamp) {
        self.until = self.until.min(time);
    }

    pub fn add(&mut self, topic: Topic<'_>) {
        memory::push(&mut self.tags, changes::tag(topic.number()));
    }

    /// Returns the bytes that it holds.
    pub(super) fn finish(&mut self) -> usize {
        self.tags.sort_unstable();
        self.tags.shrink_to_fit();
        size_of_val(self.tags.as_slice())
    }

    #[inline]
    pub(super) fn is_current(&self) -> bool {
        let (then, now) = (self.checked.get(), changes::heard());
        let is_current = then == now || !changes::any_since(then, &self.tags);
        if is_current {
            self.checked.set(now);
        }
        is_current && !self.until.has_passed()
    }
}
