//! Finding a user's entry.

use std::time::{SystemTime, UNIX_EPOCH};

use ldap3::ldap_escape;

use super::failure::{Failure, Outcome};
use super::profile::Profile;
use super::request::{Entry, Requests};

/// How many entries that differ only in case or spacing are sifted for the exact one.
const MOST_CANDIDATES: i32 = 16;

/// What is read beside the name. A server ignores those that it does not know.
const STATUS: [&str; 5] =
    ["userAccountControl", "accountExpires", "nsAccountLock", "objectSid", "primaryGroupID"];
const ACCOUNT_DISABLED: i64 = 2;
/// Active Directory counts tenths of a microsecond from 1601.
const TICKS_A_SECOND: i64 = 10_000_000;
const SECONDS_BEFORE_1970: i64 = 11_644_473_600;

/// Where users' entries are, and how they are named.
#[derive(Clone, Debug, PartialEq)]
pub struct Users {
    pub base: String,
    pub attribute: String,
    pub ignores_case: bool,
}

pub struct User {
    pub entry: Entry,
    /// As the entry spells it.
    pub name: String,
}

impl Users {
    /// The entry that holds exactly `name`. The server's own matching is not enough: for most
    /// attributes it ignores case, repeated spaces and the differences between Unicode forms.
    pub(super) fn find(&self, ldap: &mut Requests<'_>, name: &str) -> Outcome<Option<User>> {
        let (entries, is_all) = self.search(ldap, &ldap_escape(name), MOST_CANDIDATES)?;
        let is_exact = entries.iter().any(|entry| self.names(entry).any(|held| held == name));
        let is_match =
            |held: &&str| if is_exact { *held == name } else { is_caseless_match(held, name) };
        let mut users = entries.into_iter().filter_map(|entry| {
            let name = self.names(&entry).find(is_match)?.to_owned();
            Some(User { entry, name })
        });
        let user = users.next();
        if users.next().is_some() || !is_all {
            return Err(Failure::Final(format!("more than one entry found for {name}")));
        }
        match user {
            Some(user) if !is_exact && !self.ignores_case => Err(Failure::Final(format!(
                "{name} differs only in case from {} in the directory; see wallet.ldap_ignore_case",
                user.name
            ))),
            user => Ok(user),
        }
    }

    /// A wrong attribute or too little access would otherwise just refuse everybody.
    pub(super) fn probe(&self, ldap: &mut Requests<'_>) -> Outcome<()> {
        let Some(entry) = self.search(ldap, "*", 1)?.0.pop() else {
            let Self { base, attribute, .. } = self;
            return Err(Failure::Final(format!("no visible entry under {base} has {attribute}")));
        };
        if !Profile::read(ldap)?.is_active_directory {
            return Ok(());
        }
        // The entry above may be a group's.
        let account = ldap.search(&self.base, "(objectClass=user)", &STATUS, 1)?.0.pop();
        is_disabled(&account.unwrap_or(entry), true).map(drop)
    }

    fn search(
        &self,
        ldap: &mut Requests<'_>,
        pattern: &str,
        most: i32,
    ) -> Outcome<(Vec<Entry>, bool)> {
        let Self { base, attribute, .. } = self;
        let wanted = [&[attribute.as_str()][..], &STATUS].concat();
        let (entries, is_all) =
            ldap.search(base, &format!("({attribute}={pattern})"), &wanted, most)?;
        match entries.iter().find(|entry| self.names(entry).next().is_none()) {
            Some(entry) => Err(entry.hidden(attribute)),
            None => Ok((entries, is_all)),
        }
    }

    /// The server may return the attribute under another of its names.
    fn names<'a>(&self, entry: &'a Entry) -> impl Iterator<Item = &'a str> {
        let is_status = |name: &str| STATUS.iter().any(|status| status.eq_ignore_ascii_case(name));
        (entry.attributes.keys())
            .filter(move |name| !is_status(name))
            .flat_map(|name| entry.texts(name))
    }
}

/// Both ways, since some signs turn into a plain letter in one: the Kelvin sign, or a long s.
fn is_caseless_match(one: &str, other: &str) -> bool {
    one.to_lowercase() == other.to_lowercase() && one.to_uppercase() == other.to_uppercase()
}

/// By Active Directory's marks, or FreeIPA's. A ticket from before then is still valid.
pub(super) fn is_disabled(entry: &Entry, is_active_directory: bool) -> Outcome<bool> {
    // Every account in a domain has both, so one that is missing is hidden.
    let number = |attribute| match entry.number(attribute) {
        None if is_active_directory => Err(entry.hidden(attribute)),
        number => Ok(number.unwrap_or(0)),
    };
    let (control, expires) = (number("userAccountControl")?, number("accountExpires")?);
    let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs() as i64;
    Ok(control & ACCOUNT_DISABLED != 0
        || expires > 0 && expires / TICKS_A_SECOND - SECONDS_BEFORE_1970 <= now
        || entry.is_true("nsAccountLock"))
}
