//! The namespaces: prefixes of the principals and groups that applications manage.

use foldhash::{HashMap, HashSet};

use crate::pg::db::Snapshot;

#[derive(Clone, Copy)]
pub struct Namespace<'a> {
    pub prefix: &'a str,
    pub managers: Option<i32>,
}

#[derive(Default)]
pub struct Namespaces {
    managers: HashMap<String, Option<i32>>,
    manager_acls: HashSet<i32>,
}

impl Namespaces {
    pub(super) fn load(snapshot: &Snapshot) -> Self {
        let rows: Vec<(String, Option<i32>)> =
            snapshot.rows("SELECT ns_prefix, ns_managers FROM wallet.namespaces", &[]);
        let manager_acls = rows.iter().filter_map(|row| row.1).collect();
        Self { managers: rows.into_iter().collect(), manager_acls }
    }

    /// The one that a principal or group is in. No prefix begins with another.
    pub fn of(&self, name: &str) -> Option<Namespace<'_>> {
        name.match_indices(':').find_map(|(colon, _)| {
            let (prefix, &managers) = self.managers.get_key_value(&name[..=colon])?;
            Some(Namespace { prefix, managers })
        })
    }

    pub fn iter(&self) -> impl Iterator<Item = Namespace<'_>> {
        self.managers.iter().map(|(prefix, &managers)| Namespace { prefix, managers })
    }

    pub fn are_managed_by(&self, acl: i32) -> bool {
        self.manager_acls.contains(&acl)
    }
}
