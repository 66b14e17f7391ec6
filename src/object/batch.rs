//! Getting all the secrets below a prefix at once.

use foldhash::HashMap;

use super::access::{self, Action, Obstacle, Verdict};
use super::class;
use super::folder::{self, Cover};
use super::name::require_type;
use super::record::{Object, Slot};
use super::versions::Sealed;
use crate::acl::check::{self, Source};
use crate::config;
use crate::error::{Error, Result};
use crate::history::denial::Attempt;
use crate::history::object::record_gets;
use crate::identity::Caller;
use crate::pg::buffer::Buffer;
use crate::pg::db::{Reader, Snapshot};
use crate::pg::{self, memory, report};

/// All of it is in memory at once. One object may be as large.
const MOST_BYTES: usize = 256 << 20;
const MOST_NAMED: usize = 20;

/// Each name, secret and version, by name.
pub fn get_all(
    caller: &Caller,
    prefix: &str,
    object_type: &str,
) -> Result<Vec<(String, Buffer, i32)>> {
    require_type(object_type)?;
    if !class::is_plain(object_type) {
        return Err(Error::invalid(format!("cannot get objects of type {object_type} in a batch"))
            .hint("Use wallet_object_get."));
    }
    let snapshot = Snapshot::fresh();
    let objects = Object::stored_below(&snapshot, object_type, folder::manage::prefix(prefix)?);
    let objects = allowed(caller, &snapshot, objects);
    require_usable(caller, &objects, object_type, prefix)?;

    let sealed = Sealed::load_all(&snapshot, &objects, MOST_BYTES)?.ok_or_else(|| {
        let most = MOST_BYTES >> 20;
        Error::past_limit(format!(
            "cannot get all of {object_type}:{prefix}: they exceed {most}MB together"
        ))
        .hint("Give a longer prefix, or get the large ones singly.")
    })?;
    let gets =
        memory::collect(objects.iter().map(|object| (object.subject(), Some(object.version))));
    let records = record_gets(caller, &gets)?;
    let mut secrets = Vec::new();
    for ((object, sealed), recorded) in objects.iter().zip(sealed).zip(records) {
        memory::push(&mut secrets, (object.name.clone(), sealed.open(recorded)?, object.version));
    }
    Ok(secrets)
}

/// Neighbours mostly share a folder and a verdict, so each is worked out once.
fn allowed(caller: &Caller, snapshot: &Snapshot, mut objects: Vec<Object>) -> Vec<Object> {
    let (source, config, mut errors) = (Source::Snapshot(snapshot), config::current(), Vec::new());
    let mut covers: HashMap<String, Option<Cover>> = HashMap::default();
    let mut verdicts = HashMap::default();
    let mut is_doubtful = false;
    objects.retain(|object| {
        pg::check_for_interrupts();
        let parent = object.name.rsplit_once('/').filter(|(_, last)| !last.is_empty());
        if let Some((parent, _)) = parent.filter(|_| object.acl(Slot::Owner).is_none()) {
            memory::require(covers.try_reserve(1));
            let cover = covers
                .entry(parent.to_owned())
                .or_insert_with(|| Cover::of_name(snapshot, object.full_name()));
            object.cover.get_or_init(|| Some(cover.clone()?.for_object(snapshot, object.id)));
        }
        let folder = Action::Get.deciding_folder(object, &config.policies, Reader(Some(snapshot)));
        let deciders = (
            Action::Get.deciding_acl(object, &config.policies),
            folder.map(|(cover, _)| (cover.folder.prefix.clone(), cover.scope)),
        );
        if let Some(&is_allowed) = verdicts.get(&deciders) {
            return is_allowed;
        }
        let earlier_errors = errors.len();
        let Verdict { is_allowed, is_general } =
            access::judge(caller, &source, object, Action::Get, &mut errors);
        is_doubtful |= !is_allowed && errors.len() > earlier_errors;
        if is_general {
            memory::require(verdicts.try_reserve(1));
            verdicts.insert(deciders, is_allowed);
        }
        is_allowed
    });
    errors.dedup();
    check::publish_errors(errors);
    if is_doubtful {
        report::warn(
            "some objects were left out after ACL entries failed",
            "See wallet_acl_check_errors().",
        );
    }
    objects
}

/// Leaving such an object out would start a program without one of its secrets.
fn require_usable(
    caller: &Caller,
    objects: &[Object],
    object_type: &str,
    prefix: &str,
) -> Result<()> {
    let mut faults = objects.iter().filter_map(|object| match Action::Get.obstacle(object)? {
        Obstacle::Locked => Some(format!("{} is locked", object.name)),
        Obstacle::Expired(_) => Some(format!("{} has expired", object.name)),
    });
    let named: Vec<String> = faults.by_ref().take(MOST_NAMED).collect();
    if named.is_empty() {
        return Ok(());
    }
    let mut message = format!("cannot get all of {object_type}:{prefix}: {}", named.join(", "));
    if let more @ 1.. = faults.count() {
        message += &format!(", and {more} more");
    }
    let attempt = Attempt { action: "get", object_type: Some(object_type), name: Some(prefix) };
    Err(attempt.refuse(caller, Error::wrong_state(message)))
}
