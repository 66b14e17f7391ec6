//! Whether a user's entry meets a condition.

use std::collections::HashSet;

use ldap3::ldap_escape;

use super::failure::{Failure, Outcome};
use super::profile::Profile;
use super::request::{Entry, NO_ATTRIBUTES, Requests};
use super::sid::Sid;
use super::user::{self, User, Users};

/// Active Directory's matching rule that follows a chain of DNs.
const IN_CHAIN: &str = "1.2.840.113556.1.4.1941";
/// How many groups a user may be in, where nested groups are followed one by one.
const MOST_GROUPS: usize = 256;

#[derive(Clone, Debug)]
pub enum Condition {
    Has { attribute: String, value: String },
    MemberOf { group: String, membership: Membership },
}

/// What makes a member.
#[derive(Clone, Debug)]
pub struct Membership {
    pub attribute: String,
    pub is_nested: bool,
    pub counts_primary: bool,
}

pub struct Query<'a, 'b> {
    pub ldap: &'a mut Requests<'b>,
    pub profile: &'a Profile,
    pub users: &'a Users,
}

impl Query<'_, '_> {
    pub fn check(&mut self, name: &str, condition: &Condition) -> Outcome<bool> {
        let Some(user) = self.users.find(self.ldap, name)? else { return Ok(false) };
        if user::is_disabled(&user.entry, self.profile.is_active_directory)? {
            return Ok(false);
        }
        match condition {
            Condition::Has { attribute, value } => self.has(&user.entry.dn, attribute, value),
            Condition::MemberOf { group, membership } => self.is_member(&user, group, membership),
        }
    }

    fn has(&mut self, dn: &str, attribute: &str, value: &str) -> Outcome<bool> {
        // Samba's Compare pastes the value into a filter, where a parenthesis or a star is syntax.
        if self.profile.is_active_directory {
            return self.matches(dn, attribute, value);
        }
        self.ldap.compare(dn, attribute, value)
    }

    fn matches(&mut self, dn: &str, test: &str, value: &str) -> Outcome<bool> {
        let filter = format!("({test}={})", ldap_escape(value));
        Ok(self.ldap.read(dn, &filter, NO_ATTRIBUTES)?.is_some())
    }

    fn is_member(&mut self, user: &User, group: &str, membership: &Membership) -> Outcome<bool> {
        let (attribute, entry) = (&membership.attribute, &user.entry);
        // A posixGroup lists names, where other groups list DNs.
        let lists_names = attribute.eq_ignore_ascii_case("memberUid");
        let is_nested = membership.is_nested && !lists_names;
        if self.has(group, attribute, if lists_names { &user.name } else { &entry.dn })?
            || is_nested && self.is_within(group, attribute, &entry.dn)?
        {
            return Ok(true);
        }
        if !(membership.counts_primary && self.profile.is_active_directory) {
            return Ok(false);
        }
        let primary = primary_group(entry)?;
        if self.matches(group, "objectSid", &primary.to_string())? {
            return Ok(true);
        }
        Ok(is_nested && {
            let primary = self.ldap.entry(&format!("<SID={primary}>"), NO_ATTRIBUTES)?;
            self.is_within(group, attribute, &primary.dn)?
        })
    }

    /// Whether a chain of groups leads from `group` down to `member`.
    fn is_within(&mut self, group: &str, attribute: &str, member: &str) -> Outcome<bool> {
        if self.profile.is_active_directory {
            return self.matches(group, &format!("{attribute}:{IN_CHAIN}:"), member);
        }
        // Upwards, since a user is in few groups, while a group may have any number of members.
        let group = self.ldap.entry(group, NO_ATTRIBUTES)?.dn;
        let holds_group = |suffix: &&String| group.to_lowercase().ends_with(&suffix.to_lowercase());
        let suffix = self.profile.suffixes.iter().find(holds_group);
        let base = suffix.map_or_else(|| common_ancestor(&group, member), String::as_str);
        let (mut seen, mut waiting) = (HashSet::new(), vec![member.to_owned()]);
        while let Some(member) = waiting.pop() {
            let filter = format!("({attribute}={})", ldap_escape(&member));
            let (parents, is_all) =
                self.ldap.search(base, &filter, NO_ATTRIBUTES, MOST_GROUPS as i32)?;
            if parents.iter().any(|parent| parent.dn == group) {
                return Ok(true);
            }
            let parents = parents.into_iter().map(|parent| parent.dn);
            waiting.extend(parents.filter(|dn| seen.insert(dn.clone())));
            if !is_all || seen.len() > MOST_GROUPS {
                return Err(Failure::Final(format!("too many groups to follow from {member}")));
            }
        }
        Ok(false)
    }
}

/// Where to search when the server hides its suffixes: the last parts that both DNs share.
fn common_ancestor<'a>(one: &'a str, other: &str) -> &'a str {
    let other = other.to_lowercase();
    let mut ancestors = one.match_indices(',').map(|(at, _)| &one[at..]);
    ancestors.find(|end| other.ends_with(&end.to_lowercase())).map_or(one, |end| &end[1..])
}

/// It does not list the account among its members.
fn primary_group(account: &Entry) -> Outcome<Sid> {
    let rid = account.number("primaryGroupID").and_then(|rid| u32::try_from(rid).ok());
    let sid = account.values("objectSid").first().and_then(|bytes| Sid::parse(bytes));
    let rid = rid.ok_or_else(|| account.hidden("primaryGroupID"))?;
    Ok(sid.ok_or_else(|| account.hidden("objectSid"))?.with_rid(rid))
}

#[cfg(test)]
mod tests {
    use super::common_ancestor;

    #[test]
    fn groups_are_sought_above_both_the_group_and_the_user() {
        let (group, user) = ("cn=a,ou=groups,dc=x,dc=org", "uid=b,ou=people,DC=x,DC=org");
        assert_eq!(common_ancestor(group, user), "dc=x,dc=org");
    }
}
