//! Who may do what to an object. Functions and triggers both ask here.

use std::cell::Cell;

use super::class;
use super::folder::{Cover, Level};
use super::name::Name;
use super::record::{Object, Slot};
use crate::acl::ADMIN;
use crate::acl::authority::Authority;
use crate::acl::check::{self, Check, Source};
use crate::config;
use crate::config::policy::Policies;
use crate::error::{Error, Result};
use crate::history::denial::Attempt;
use crate::identity::Caller;
use crate::pg::db::{self, Reader, Snapshot};
use crate::pg::time::Timestamp;

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Get,
    /// A get that stores new data first.
    Update,
    Store,
    Show,
    Destroy,
    Restore,
    Purge,
    Flags,
    Comment,
    GetAttributes,
    SetAttributes,
    Rename,
    SetOwner,
    SetAcl,
    SetExpires,
}

/// What stops an action whatever the ACLs say.
pub enum Obstacle {
    Locked,
    Expired(Timestamp),
}

impl Action {
    /// Those that an object's own ACLs can allow, as listings name them.
    pub const NAMED: [(&str, Self); 6] = [
        ("get", Self::Get),
        ("store", Self::Store),
        ("show", Self::Show),
        ("comment", Self::Comment),
        ("flags", Self::Flags),
        ("destroy", Self::Destroy),
    ];

    /// As in "not authorized to ...".
    fn deed(self) -> &'static str {
        match self {
            Self::Get | Self::Update => "get",
            Self::Restore => "restore",
            Self::Purge => "purge",
            Self::Store => "store",
            Self::Show => "show",
            Self::Destroy => "destroy",
            Self::Rename => "rename",
            Self::Flags => "set flags for",
            Self::Comment => "set comment for",
            Self::GetAttributes => "get attributes for",
            Self::SetAttributes => "set attributes for",
            Self::SetOwner => "set owner for",
            Self::SetAcl => "set ACL for",
            Self::SetExpires => "set expires for",
        }
    }

    /// Where the object names the one ACL that decides, besides ADMIN.
    pub fn deciding_slot(self, object: &Object, policies: &Policies) -> Option<Slot> {
        let set = |slot| object.acl(slot).map(|_| slot);
        let owner = set(Slot::Owner);
        match self {
            Self::Get | Self::Update => set(Slot::Get).or(owner),
            Self::Store | Self::SetAttributes => set(Slot::Store).or(owner),
            Self::Show | Self::GetAttributes => set(Slot::Show).or(owner),
            Self::Destroy | Self::Restore | Self::Purge => {
                set(Slot::Destroy).or(owner.filter(|_| policies.owner_can_destroy))
            }
            Self::Flags => set(Slot::Flags),
            Self::Comment => owner,
            Self::Rename | Self::SetOwner | Self::SetAcl | Self::SetExpires => None,
        }
    }

    pub fn deciding_acl(self, object: &Object, policies: &Policies) -> Option<i32> {
        object.acl(self.deciding_slot(object, policies)?)
    }

    /// The folder that decides where no ACL of the object's does, and what it takes there.
    pub fn deciding_folder<'a>(
        self,
        object: &'a Object,
        policies: &Policies,
        reader: Reader<'_>,
    ) -> Option<(&'a Cover, Level)> {
        let level = match self {
            _ if self.deciding_slot(object, policies).is_some() => return None,
            Self::Get | Self::Show | Self::GetAttributes => Level::Reader,
            Self::Update | Self::Store | Self::SetAttributes => Level::Writer,
            Self::Rename | Self::Destroy | Self::Restore | Self::Purge => Level::Manager,
            Self::Flags | Self::Comment | Self::SetOwner | Self::SetAcl | Self::SetExpires => {
                return None;
            }
        };
        Some((object.cover(reader)?, level))
    }

    fn releases_data(self) -> bool {
        matches!(self, Self::Get | Self::Update)
    }

    pub fn is_open_to_admin(self, policies: &Policies) -> bool {
        policies.admin_data_access || !(self.releases_data() || self == Self::Store)
    }

    pub fn obstacle(self, object: &Object) -> Option<Obstacle> {
        if object.is_locked && !self.only_reads_metadata() && self != Self::Flags {
            return Some(Obstacle::Locked);
        }
        let expires =
            object.expires.filter(|expires| self.releases_data() && expires.has_passed())?;
        config::current().policies.enforce_expiry.then_some(Obstacle::Expired(expires))
    }

    pub fn only_reads_metadata(self) -> bool {
        matches!(self, Self::Show | Self::GetAttributes)
    }

    pub(super) fn attempt_on(self, object: &Object) -> Attempt<'_> {
        let action = self.deed().trim_end_matches(" for");
        Attempt { action, object_type: Some(&object.object_type), name: Some(&object.name) }
    }
}

/// Whether the ACLs allow the action, whatever the object's state.
pub fn allows(
    caller: &Caller,
    source: &Source<'_>,
    object: &Object,
    action: Action,
    errors: &mut Vec<String>,
) -> bool {
    judge(caller, source, object, action, errors).is_allowed
}

#[derive(Clone, Copy)]
pub struct Verdict {
    pub is_allowed: bool,
    /// Whether it holds for every object that has the same ACL or folder.
    pub is_general: bool,
}

pub fn judge(
    caller: &Caller,
    source: &Source<'_>,
    object: &Object,
    action: Action,
    errors: &mut Vec<String>,
) -> Verdict {
    let (name, is_general) = ((&*object.object_type, &*object.name), Cell::new(true));
    let is_allowed = check::for_each_persona(caller, source, name, errors, |persona, check| {
        let is_allowed = allows_alone(persona, check, object, action);
        is_general.set(is_general.get() && !check.may_depend_on_object);
        is_allowed
    });
    Verdict { is_allowed, is_general: is_general.get() }
}

fn allows_alone(caller: &Caller, check: &mut Check<'_>, object: &Object, action: Action) -> bool {
    let config = config::current();
    let admin_may = action.is_open_to_admin(&config.policies);
    admin_may && caller.is_superuser
        || action.deciding_acl(object, &config.policies).is_some_and(|acl| check.grants(acl))
        || admin_may && check.grants(ADMIN)
        || action.only_reads_metadata() && config.audit_acl.is_some_and(|acl| check.grants(acl))
        || action
            .deciding_folder(object, &config.policies, Reader(check.snapshot()))
            .is_some_and(|(cover, level)| cover.allows(caller, check, level))
}

/// Refuses, on record, unless both the ACLs and the object's state allow the action.
/// `object` must come from `snapshot`.
pub fn authorize(
    caller: &Caller,
    snapshot: &Snapshot,
    object: &Object,
    action: Action,
) -> Result<()> {
    let mut errors = Vec::new();
    let is_allowed = allows(caller, &Source::Snapshot(snapshot), object, action, &mut errors);
    let met_errors = !errors.is_empty();
    check::publish_errors(errors);
    if !is_allowed {
        let mut error = action
            .attempt_on(object)
            .not_authorized(caller, &format!("{} {object}", action.deed()));
        let folder =
            action.deciding_folder(object, &config::current().policies, Reader(Some(snapshot)));
        error.detail = folder.map(|(cover, level)| cover.explain(level));
        return Err(if met_errors {
            error.hint("Some ACL entries failed: see wallet_acl_check_errors().")
        } else {
            error
        });
    }
    require_usable(caller, object, action)
}

/// The state of the object, which binds ADMIN too.
pub fn require_usable(caller: &Caller, object: &Object, action: Action) -> Result<()> {
    let error = match action.obstacle(object) {
        Some(Obstacle::Locked) => {
            let verb = if action.deed().contains(' ') { "modify" } else { action.deed() };
            Error::wrong_state(format!("cannot {verb} {object}: object is locked"))
        }
        Some(Obstacle::Expired(expires)) => {
            Error::wrong_state(format!("cannot get {object}: object has expired"))
                .detail(format!("It expired at {expires} UTC."))
        }
        None => return Ok(()),
    };
    Err(action.attempt_on(object).refuse(caller, error))
}

/// Returns whether it is a folder that allows it. `is_bare` says that the object is to have no
/// owner, nor anything else that only ADMIN may give it.
pub fn authorize_create(caller: &Caller, name: Name<'_>, is_bare: bool) -> Result<bool> {
    let (attempt, deed) = (create_attempt(name), format!("create {name}"));
    if class::is_pg_password(name.object_type) {
        return Authority::Superuser.require(caller, attempt, &deed).map(|()| false);
    }
    let snapshot = Snapshot::fresh();
    let (source, cover) = (Source::Snapshot(&snapshot), Cover::of_name(&snapshot, name));
    let Some(cover) = cover.filter(|_| is_bare && !Authority::Admin.is_held(caller, &source))
    else {
        return Authority::Admin.require(caller, attempt, &deed).map(|()| false);
    };
    if !has_level(caller, &source, name, &cover, Level::Writer) {
        return Err(attempt.not_authorized(caller, &deed).detail(cover.explain(Level::Writer)));
    }
    Ok(true)
}

fn has_level(
    caller: &Caller,
    source: &Source<'_>,
    name: Name<'_>,
    cover: &Cover,
    level: Level,
) -> bool {
    let (name, mut errors) = ((name.object_type, name.name), Vec::new());
    let is_allowed =
        check::for_each_persona(caller, source, name, &mut errors, |persona, check| {
            persona.is_superuser || cover.allows(persona, check, level) || check.grants(ADMIN)
        });
    check::publish_errors(errors);
    is_allowed
}

/// For a caller who may rename the object. A manager must keep it within its folder and scope.
pub fn authorize_new_name(
    caller: &Caller,
    snapshot: &Snapshot,
    object: &Object,
    new_name: &str,
) -> Result<()> {
    let source = Source::Snapshot(snapshot);
    let target = Name::parse(&object.object_type, new_name)?;
    let from = object.cover(Reader(Some(snapshot)));
    let stays = |from: &Cover| {
        Cover::of_name(snapshot, target).is_some_and(|to| {
            (&to.folder.prefix, &to.path) == (&from.folder.prefix, &from.path)
                && has_level(caller, &source, target, &to, Level::Manager)
        })
    };
    if Authority::Admin.is_held(caller, &source) || from.is_some_and(stays) {
        return Ok(());
    }
    Err(Action::Rename
        .attempt_on(object)
        .not_authorized(caller, &format!("rename {object} to {new_name}"))
        .hint("Only the ADMIN ACL may move an object out of its folder, or into another."))
}

pub fn create_attempt(name: Name<'_>) -> Attempt<'_> {
    Attempt { action: "create", object_type: Some(name.object_type), name: Some(name.name) }
}

/// An object on which the caller has been allowed an action, and the snapshot that showed it.
pub struct Permit {
    pub object: Object,
    pub snapshot: Snapshot,
    _sealed: (),
}

impl Permit {
    /// Takes no lock, so a reader holds nobody up.
    pub fn to_read(caller: &Caller, name: Name<'_>, action: Action) -> Result<Self> {
        let snapshot = Snapshot::fresh();
        let object = Object::named(&snapshot, name).ok_or_else(|| name.not_found())?;
        authorize(caller, &snapshot, &object, action)?;
        Ok(Self { object, snapshot, _sealed: () })
    }

    /// Asks before locking, so that a stranger never queues for the lock, and again after, since
    /// the transaction that held it may have changed the answer.
    pub fn to_change(caller: &Caller, name: Name<'_>, action: Action) -> Result<Self> {
        let mut permit = Self::to_read(caller, name, action)?;
        loop {
            let locked = permit.object.id;
            db::write("SELECT FROM wallet.objects WHERE ob_id = $1 FOR NO KEY UPDATE", &[&locked]);
            permit = Self::to_read(caller, name, action)?;
            if permit.object.id == locked {
                return Ok(permit);
            }
        }
    }
}
