//! Who can reach an object.

use std::collections::BTreeSet;

use foldhash::HashMap;

use crate::acl::ADMIN;
use crate::acl::members::{self, Member};
use crate::config::{self, Config};
use crate::entity::PRIVILEGE;
use crate::error::Result;
use crate::object::access::{Action, Obstacle};
use crate::object::name::Name;
use crate::object::record::{Object, Slot};
use crate::pg::db::{Reader, Snapshot};
use crate::pg::memory;
use crate::role::holders;
use crate::role::scope::{self, Place};

/// `manage` stands for all that only ADMIN may do.
const MANAGE: (&str, Action) = ("manage", Action::SetOwner);
/// Listed only where a folder gives it, since `manage` covers it otherwise.
const RENAME: (&str, Action) = ("rename", Action::Rename);

/// What makes someone a member.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Grant {
    Acl(i32),
    Privilege { privilege: i32, scope: i32 },
}

/// One way in which someone is allowed an action.
pub struct Access {
    pub action: &'static str,
    /// Why the ACL has a say.
    pub source: String,
    pub member: Member,
    pub blocked: Option<&'static str>,
}

pub fn to_object(name: Name<'_>) -> Result<Vec<Access>> {
    let (snapshot, config) = (Snapshot::fresh(), config::current());
    let object = Object::named(&snapshot, name).ok_or_else(|| name.not_found())?;
    let mut listed: HashMap<Grant, Vec<Member>> = HashMap::default();
    let mut found = Vec::new();
    let is_managed = by_folder(&snapshot, &object, RENAME.1, &config).next().is_some();
    let actions = Action::NAMED.into_iter().chain(is_managed.then_some(RENAME)).chain([MANAGE]);
    for (action_name, action) in actions {
        let blocked = action.obstacle(&object).map(|obstacle| match obstacle {
            Obstacle::Locked => "locked",
            Obstacle::Expired(_) => "expired",
        });
        let mut add = |source: &str, grant| {
            let members = listed.entry(grant).or_insert_with(|| match grant {
                Grant::Acl(acl) => members::of(&snapshot, acl),
                Grant::Privilege { privilege, scope } => holders_of(privilege, scope),
            });
            let access =
                |member| Access { action: action_name, source: source.to_owned(), member, blocked };
            memory::extend(&mut found, members.iter().cloned().map(access));
            let names = members
                .iter()
                .flat_map(|member| member.principal.iter().chain([&member.identifier]));
            let managers = names
                .filter_map(|name| config.namespaces.of(name.trim_start_matches('^'))?.managers);
            (members.len(), managers.collect::<BTreeSet<i32>>())
        };
        let (ways, managers): (Vec<usize>, Vec<_>) = sources(&object, action, &config)
            .map(|(why, acl)| (why.to_owned(), Grant::Acl(acl)))
            .chain(by_folder(&snapshot, &object, action, &config))
            .map(|(why, grant)| add(&why, grant))
            .unzip();
        // A manager may act as those in the namespace, and a delegate as any of them.
        for acl in managers.into_iter().flatten().collect::<BTreeSet<i32>>() {
            add("manager", Grant::Acl(acl));
        }
        if let Some(acl) = config.delegate_acl.filter(|_| ways.iter().any(|&count| count > 0)) {
            add("delegate", Grant::Acl(acl));
        }
    }
    Ok(found)
}

fn sources(
    object: &Object,
    action: Action,
    config: &Config,
) -> impl Iterator<Item = (&'static str, i32)> {
    let own = action
        .deciding_slot(object, &config.policies)
        .and_then(|slot: Slot| Some((slot.field().trim_start_matches("acl_"), object.acl(slot)?)));
    let admin = action.is_open_to_admin(&config.policies).then_some(("ADMIN", ADMIN));
    let audit = config.audit_acl.filter(|_| action.only_reads_metadata());
    [own, admin, audit.map(|acl| ("audit", acl))].into_iter().flatten()
}

fn by_folder(
    snapshot: &Snapshot,
    object: &Object,
    action: Action,
    config: &Config,
) -> impl Iterator<Item = (String, Grant)> {
    let folder = action.deciding_folder(object, &config.policies, Reader(Some(snapshot)));
    folder.into_iter().flat_map(|(cover, level)| {
        let ids: BTreeSet<i32> = cover.folder.giving(level).collect();
        ids.into_iter().filter_map(|id| {
            let grant = match cover.folder.scope_type {
                Some(_) => Grant::Privilege { privilege: id, scope: cover.scope? },
                None => Grant::Acl(id),
            };
            Some((format!("folder {}", cover.folder.prefix), grant))
        })
    })
}

/// They are on no ACL, so those names are empty.
fn holders_of(privilege: i32, scope: i32) -> Vec<Member> {
    let Some((name, (kind, key))) =
        PRIVILEGE.name(privilege).zip(scope::describe(vec![scope]).pop())
    else {
        return Vec::new();
    };
    let place = Place { kind: &kind, key: key.as_deref() };
    let member = |principal| Member {
        principal: Some(principal),
        acl: String::new(),
        entry_acl: String::new(),
        scheme: "privilege".to_owned(),
        identifier: format!("{name}@{place}"),
        expires: None,
    };
    memory::collect(holders::of_privilege(&name, place).unwrap_or_default().into_iter().map(member))
}
