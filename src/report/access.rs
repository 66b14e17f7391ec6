//! Who can reach an object.

use std::collections::BTreeSet;

use foldhash::HashMap;

use crate::acl::ADMIN;
use crate::acl::members::{self, Member};
use crate::config::{self, Config};
use crate::error::Result;
use crate::object::access::{Action, Obstacle};
use crate::object::record::{Name, Object, Slot};
use crate::pg::db::Snapshot;
use crate::pg::memory;

/// `manage` stands for all that only ADMIN may do.
const MANAGE: (&str, Action) = ("manage", Action::SetOwner);

/// One way in which someone is allowed an action.
pub struct Access {
    pub action: &'static str,
    /// Why the ACL has a say.
    pub source: &'static str,
    pub member: Member,
    pub blocked: Option<&'static str>,
}

pub fn to_object(name: Name<'_>) -> Result<Vec<Access>> {
    let (snapshot, config) = (Snapshot::fresh(), config::current());
    let object = Object::named(&snapshot, name).ok_or_else(|| name.not_found())?;
    let mut listed: HashMap<i32, Vec<Member>> = HashMap::default();
    let mut found = Vec::new();
    for (action_name, action) in Action::NAMED.into_iter().chain([MANAGE]) {
        let blocked = action.obstacle(&object).map(|obstacle| match obstacle {
            Obstacle::Locked => "locked",
            Obstacle::Expired(_) => "expired",
        });
        let mut add = |source, acl| {
            let members = listed.entry(acl).or_insert_with(|| members::of(&snapshot, acl));
            let access = |member| Access { action: action_name, source, member, blocked };
            memory::extend(&mut found, members.iter().cloned().map(access));
            let names = members
                .iter()
                .flat_map(|member| member.principal.iter().chain([&member.identifier]));
            let managers = names
                .filter_map(|name| config.namespaces.of(name.trim_start_matches('^'))?.managers);
            (members.len(), managers.collect::<BTreeSet<i32>>())
        };
        let (ways, managers): (Vec<usize>, Vec<_>) =
            sources(&object, action, &config).map(|(why, acl)| add(why, acl)).unzip();
        // A manager may act as those in the namespace, and a delegate as any of them.
        for acl in managers.into_iter().flatten().collect::<BTreeSet<i32>>() {
            add("manager", acl);
        }
        if let Some(acl) = config.delegate_acl.filter(|_| ways.iter().any(|&count| count > 0)) {
            add("delegate", acl);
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
