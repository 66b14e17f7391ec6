//! Where a policy's keys come from. Each source can decide one key, or list them all.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use crate::acl::authority::Authority;
use crate::acl::check;
use crate::acl::reverse_lookup::{self, Verify};
use crate::error::{Error, Result};
use crate::identity::Caller;
use crate::input::{self, required};
use crate::object::record::Slot;
use crate::object::visibility;
use crate::pg::keys::{Form, Key, KeySet, Listing};
use crate::pg::memory;
use crate::role::descendants::{self, Wanted};
use crate::role::evaluate;
use crate::role::key_check::KeyCheck;
use crate::role::scope::Place;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Source {
    Scopes {
        privilege: String,
        kind: String,
        inherit: bool,
    },
    Acls,
    /// The objects that the caller may show.
    Objects,
    /// The ACLs that those objects name.
    ObjectAcls,
    /// Every key, for those who hold the privilege globally.
    Global(String),
    /// Every key, for ADMIN and auditors.
    Auditor,
    /// The row that is being inserted, and none that is stored.
    NewRow,
}

impl Source {
    /// From the arguments of a policy's call.
    pub fn named([source, privilege, kind]: [Option<&str>; 3]) -> Result<Self> {
        let text = |what: &str, text| input::name(what, required(what, text)?).map(str::to_owned);
        let scopes = |inherit| {
            Ok(Self::Scopes {
                privilege: text("privilege", privilege)?,
                kind: text("type", kind)?,
                inherit,
            })
        };
        match required("source", source)? {
            "scope" => scopes(true),
            "direct scope" => scopes(false),
            "acl" => Ok(Self::Acls),
            "object" => Ok(Self::Objects),
            "object acl" => Ok(Self::ObjectAcls),
            "global" => text("privilege", privilege).map(Self::Global),
            "auditor" => Ok(Self::Auditor),
            "new row" => Ok(Self::NewRow),
            _ => Err(Error::invalid("unknown source of keys")),
        }
    }

    /// `None` unless it gives every key or none.
    pub fn gives_all(&self, caller: &Caller) -> Result<Option<bool>> {
        let is_auditor = || Authority::Audit.is_held(caller, &check::Source::cache());
        Ok(match self {
            Self::Global(privilege) => {
                Some(evaluate::privilege(caller, privilege, Place::GLOBAL, true)?)
            }
            Self::Auditor => Some(is_auditor()),
            Self::NewRow => Some(false),
            Self::Objects | Self::ObjectAcls => is_auditor().then_some(true),
            Self::Scopes { .. } | Self::Acls => None,
        })
    }

    pub fn allows(&self, caller: &Caller, key: Key<'_>, check: &KeyCheck) -> Result<bool> {
        let acl = || key.number().and_then(|number| i32::try_from(number).ok());
        Ok(match self {
            Self::Scopes { privilege, kind, inherit } => check.holds(
                caller,
                privilege,
                Place { kind, key: Some(&key.to_text()) },
                *inherit,
            )?,
            Self::Acls => acl().is_some_and(|acl| reverse_lookup::has(caller, acl)),
            Self::Objects => key.number().is_some_and(|id| visibility::sees_object(caller, id)),
            Self::ObjectAcls => acl().is_some_and(|acl| visibility::sees_acl(caller, acl)),
            Self::Global(_) | Self::Auditor | Self::NewRow => false,
        })
    }

    /// The keys that `allows` accepts, if they are cached or take no more than `most` rows to list.
    pub fn list(
        &self,
        caller: &Caller,
        form: Form,
        verify: Verify,
        most: Option<usize>,
    ) -> Result<Option<Listing>> {
        let mut ids: Vec<i64> = Vec::new();
        match self {
            Self::Scopes { privilege, kind, inherit } => {
                return evaluate::keys(
                    caller,
                    Wanted { privilege, kind, inherit: *inherit, form },
                    most,
                );
            }
            Self::Acls => {
                let each: Option<Vec<Listing>> = caller
                    .personas()
                    .map(|persona| reverse_lookup::list(persona.subject(), verify, most))
                    .collect();
                return Ok(each.and_then(|each| each.into_iter().reduce(Listing::shared_with)));
            }
            _ if most.is_none() || verify == Verify::None => return Ok(None),
            Self::Objects => {
                visibility::each_shown(caller, |object| memory::push(&mut ids, object.id))
            }
            Self::ObjectAcls => visibility::each_shown(caller, |object| {
                memory::extend(
                    &mut ids,
                    Slot::ALL.into_iter().filter_map(|slot| object.acl(slot)).map(i64::from),
                );
            }),
            Self::Global(_) | Self::Auditor | Self::NewRow => {}
        }
        Ok(Some(Listing::whole(KeySet::of_ids(ids.into_iter()), 0)))
    }

    /// How many rows' worth of work each query must do again to have the keys, however much is cached.
    /// `size` is how many there were last time.
    pub fn work_in_each_query(&self, caller: &Caller, size: impl FnOnce() -> usize) -> usize {
        let verifying = if matches!(self, Self::Scopes { .. }) {
            0
        } else {
            reverse_lookup::entries_to_verify()
        };
        match self {
            Self::Scopes { .. } | Self::Acls if caller.limit.is_none() => verifying,
            Self::Scopes { .. } | Self::Acls => verifying + 1 + size() / 16,
            _ => verifying + 2 + size() / 4,
        }
    }

    /// A number that is the same for callers who have the same keys, and seldom for others.
    pub fn likeness(&self, caller: &Caller, form: Form) -> Result<u64> {
        let of = |persona: &Caller| match self {
            Self::Scopes { privilege, kind, inherit } => descendants::likeness(
                persona.subject(),
                Wanted { privilege, kind, inherit: *inherit, form },
            ),
            _ => Ok(FixedState::default().hash_one((self, &persona.principal, persona.context))),
        };
        caller.personas().try_fold(0, |sum: u64, persona| Ok(sum.rotate_left(1) ^ of(persona)?))
    }
}
