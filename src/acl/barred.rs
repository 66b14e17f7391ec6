//! The ACLs on which no principal in a namespace counts, whichever entry would match.

use std::rc::Rc;

use super::ADMIN;
use crate::config::{self, Config};

pub struct Barred(Rc<Config>);

impl Barred {
    pub fn now() -> Self {
        Self(config::current())
    }

    /// `None` if the principal is in no namespace.
    #[inline]
    pub fn to(principal: &str) -> Option<Self> {
        config::namespace_of(principal).map(|_| Self::now())
    }

    pub fn contains(&self, acl: i32) -> bool {
        let Config { audit_acl, delegate_acl, namespaces, .. } = &*self.0;
        [Some(ADMIN), *audit_acl, *delegate_acl].contains(&Some(acl))
            || namespaces.are_managed_by(acl)
    }
}
