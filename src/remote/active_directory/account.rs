//! The account behind a principal, and whether its keys would give power over the domain.

use crate::remote::ldap::request::{Entry, Requests};
use crate::remote::ldap::{Outcome, Sid};

pub const KEY_VERSION: &str = "msDS-KeyVersionNumber";
const DELEGATES_TO: &str = "msDS-AllowedToDelegateTo";

// Bits of `userAccountControl`.
pub const NORMAL_ACCOUNT: i64 = 0x200;
const DOMAIN_TRUST: i64 = 0x800;
pub const WORKSTATION: i64 = 0x1000;
pub const CONTROLLER: i64 = 0x2000;
pub const PASSWORD_NEVER_EXPIRES: i64 = 0x1_0000;
const UNCONSTRAINED_DELEGATION: i64 = 0x8_0000;
const PROTOCOL_TRANSITION: i64 = 0x100_0000;
pub const NO_PAC: i64 = 0x200_0000;
pub const READ_ONLY_CONTROLLER: i64 = 0x400_0000;

/// By RID: Enterprise Read-only Domain Controllers; Domain Admins; Domain Controllers, Cert
/// Publishers, Schema Admins, Enterprise Admins, Group Policy Creator Owners, Read-only Domain
/// Controllers; the two Key Admins; Administrators; the four Operators, and Replicator.
const PRIVILEGED_GROUPS: [u32; 16] =
    [498, 512, 516, 517, 518, 519, 520, 521, 526, 527, 544, 548, 549, 550, 551, 552];

pub struct Account {
    pub(super) dn: String,
    /// `sAMAccountName`, which ends in `$` for a computer.
    pub(super) name: String,
    /// `userPrincipalName`, without its realm.
    pub(super) principal: String,
    pub(super) is_computer: bool,
    pub(super) key_version: i64,
    services: Vec<String>,
    /// What makes it too powerful to hand out.
    pub privilege: Option<&'static str>,
}

impl Account {
    pub(super) fn read(ldap: &mut Requests<'_>, dn: &str, principal: &str) -> Outcome<Self> {
        let wanted = [
            "sAMAccountName",
            "servicePrincipalName",
            "userAccountControl",
            "adminCount",
            "isCriticalSystemObject",
            "tokenGroups",
            DELEGATES_TO,
            KEY_VERSION,
        ];
        let entry = ldap.entry(dn, &wanted)?;
        let name = entry.texts("sAMAccountName").next();
        let control = entry.required_number("userAccountControl")?;
        Ok(Self {
            dn: dn.to_owned(),
            name: name.ok_or_else(|| entry.hidden("sAMAccountName"))?.to_owned(),
            principal: principal.to_owned(),
            is_computer: control & WORKSTATION != 0,
            key_version: entry.required_number(KEY_VERSION)?,
            services: entry.texts("servicePrincipalName").map(str::to_owned).collect(),
            privilege: privilege(&entry, control)?,
        })
    }

    /// The other principals that have the same keys. A computer answers without its `$` too.
    pub fn aliases(&self) -> impl Iterator<Item = &str> {
        let services = self.services.iter().map(String::as_str);
        let names = [&*self.name, self.name.trim_end_matches('$')].into_iter().chain(services);
        names.filter(|name| *name != self.principal)
    }

    /// What the domain mixes with the password to make keys.
    pub(super) fn salt(&self, realm: &str) -> String {
        let name = if self.is_computer {
            format!("host{}.{realm}", self.name.trim_end_matches('$')).to_lowercase()
        } else {
            self.principal.replace('/', "")
        };
        realm.to_uppercase() + &name
    }
}

fn privilege(entry: &Entry, control: i64) -> Outcome<Option<&'static str>> {
    // Nested and primary groups included, so every account has at least one.
    let groups = entry.values("tokenGroups");
    if groups.is_empty() {
        return Err(entry.hidden("tokenGroups"));
    }
    let is_privileged =
        |sid: &Vec<u8>| Sid::parse(sid).is_none_or(|sid| PRIVILEGED_GROUPS.contains(&sid.rid()));
    Ok(
        if control & (CONTROLLER | READ_ONLY_CONTROLLER | DOMAIN_TRUST) != 0
            || entry.is_true("isCriticalSystemObject")
        {
            Some("its account is one of the domain's own")
        } else if groups.iter().any(is_privileged) {
            Some("its account is in a privileged group")
        } else if entry.number("adminCount").is_some_and(|count| count != 0) {
            Some("its account is marked as an administrator's")
        } else if control & (UNCONSTRAINED_DELEGATION | PROTOCOL_TRANSITION) != 0
            || !entry.values(DELEGATES_TO).is_empty()
        {
            Some("its account is trusted to act as other users")
        } else {
            None
        },
    )
}
