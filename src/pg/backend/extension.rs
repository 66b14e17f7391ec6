//! Finding the extension's own objects, and making sure that they are its own.
//!
//! The library's SQL names them as text and runs as a superuser. The extension can be dropped at
//! any moment, and the database's owner can then make a schema `wallet` of their own.

use std::cell::Cell;

use pgrx::PgSqlErrorCode;
use pgrx::pg_sys::SysCacheIdentifier::{AUTHOID, NAMESPACEOID, PROCOID};
use pgrx::pg_sys::{self, Datum, Oid};

use super::transaction::Mark;
use crate::pg::types::value::Tuple;

const VERSION: &str = env!("CARGO_PKG_VERSION");
const SHARE: i32 = pg_sys::AccessShareLock as i32;

/// An installation whose schema belongs to the extension, and to a superuser.
#[derive(Clone, Copy)]
struct Installed {
    extension: Oid,
    schema: Oid,
    /// A relation that every version has, and that no `LOCK` can name.
    anchor: Oid,
    is_current: bool,
    /// Set if this transaction installed or updated it, and so may yet take that back.
    uncommitted: Option<Mark>,
}

#[derive(Clone, Copy)]
enum Flaw {
    Missing,
    NotSuperusers,
}

thread_local! {
    static IS_LISTENING: Cell<bool> = const { Cell::new(false) };
    /// Counts changes to schemas, roles and functions.
    static CHANGES: Cell<u64> = const { Cell::new(0) };
    /// Only ever a current one, since an update need not send any invalidation.
    static KNOWN: Cell<Option<Installed>> = const { Cell::new(None) };
    static ANY_VERSION: Cell<bool> = const { Cell::new(false) };
}

extern "C-unwind" fn on_change(_: Datum, _: i32, _: u32) {
    CHANGES.set(CHANGES.get() + 1);
    KNOWN.set(None);
}

#[inline]
fn find() -> Result<Installed, Flaw> {
    let known = KNOWN.get().filter(|known| known.uncommitted.is_none_or(Mark::stands));
    known.map_or_else(find_afresh, Ok)
}

#[cold]
fn find_afresh() -> Result<Installed, Flaw> {
    if !IS_LISTENING.replace(true) {
        for cache in [NAMESPACEOID, AUTHOID, PROCOID] {
            // SAFETY: the callback lives as long as the process, and cannot fail.
            unsafe {
                pg_sys::CacheRegisterSyscacheCallback(cache as i32, Some(on_change), Datum::null());
            }
        }
    }
    let changes = CHANGES.get();
    let found = examine();
    KNOWN.set(found.ok().filter(|found| found.is_current && CHANGES.get() == changes));
    found
}

fn examine() -> Result<Installed, Flaw> {
    // SAFETY: catalogue look-ups, which check no permissions and give an invalid id for nothing.
    let (extension, schema, anchor, member_of) = unsafe {
        let extension = pg_sys::get_extension_oid(c"wallet_ext".as_ptr(), true);
        let schema = pg_sys::get_namespace_oid(c"wallet".as_ptr(), true);
        let anchor = pg_sys::get_relname_relid(c"config_signal".as_ptr(), schema);
        (
            extension,
            schema,
            anchor,
            pg_sys::getExtensionOfObject(pg_sys::NamespaceRelationId, schema),
        )
    };
    if extension == Oid::INVALID || member_of != extension || anchor == Oid::INVALID {
        return Err(Flaw::Missing);
    }
    if !super::roles::is_superuser(owner_of(schema).ok_or(Flaw::Missing)?) {
        return Err(Flaw::NotSuperusers);
    }
    let (version, is_uncommitted) = version_of(extension).ok_or(Flaw::Missing)?;
    let (is_current, uncommitted) = (version == VERSION, is_uncommitted.then(Mark::now));
    Ok(Installed { extension, schema, anchor, is_current, uncommitted })
}

fn owner_of(schema: Oid) -> Option<Oid> {
    let (cache, column) = (NAMESPACEOID as i32, pg_sys::Anum_pg_namespace_nspowner as i16);
    // SAFETY: the column is an id and never NULL, and is read before the row is released.
    unsafe {
        let row = pg_sys::SearchSysCache1(cache, schema.into());
        (!row.is_null()).then(|| {
            let owner = pg_sys::SysCacheGetAttr(cache, row, column, &mut false);
            pg_sys::ReleaseSysCache(row);
            Oid::from_u32(owner.value() as u32)
        })
    }
}

/// The installed version, and whether this transaction wrote it.
fn version_of(extension: Oid) -> Option<(String, bool)> {
    let mut key = pg_sys::ScanKeyData::default();
    let (equal, index) = (pg_sys::BTEqualStrategyNumber as u16, pg_sys::ExtensionOidIndexId.into());
    // SAFETY: a catalogue scan by its first column, which is the id. The row is copied out first.
    unsafe {
        let catalogue = pg_sys::table_open(pg_sys::ExtensionRelationId, SHARE);
        pg_sys::ScanKeyInit(&mut key, 1, equal, pg_sys::F_OIDEQ.into(), extension.into());
        let scan =
            pg_sys::systable_beginscan(catalogue, index, true, std::ptr::null_mut(), 1, &mut key);
        let found = pg_sys::systable_getnext(scan).as_ref().and_then(|data| {
            let writer = (*data.t_data).t_choice.t_heap.t_xmin;
            let version = Tuple { data, descriptor: (*catalogue).rd_att }.text("extversion")?;
            Some((version, pg_sys::TransactionIdIsCurrentTransactionId(writer)))
        });
        pg_sys::systable_endscan(scan);
        pg_sys::table_close(catalogue, SHARE);
        found
    }
}

#[cold]
fn refuse(message: String, hint: &str) -> ! {
    let code = PgSqlErrorCode::ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE;
    crate::pg::runtime::report::raise(code, message, None, Some(hint.to_owned()))
}

#[inline]
fn installed() -> Installed {
    find().unwrap_or_else(|flaw| match flaw {
        Flaw::Missing => refuse(
            "wallet_ext has been dropped from this database".to_owned(),
            "Schema wallet is missing, or is not the extension's.",
        ),
        Flaw::NotSuperusers => refuse(
            "schema wallet is not owned by a superuser".to_owned(),
            "Give the schema and all that is in it to a superuser, as REASSIGN OWNED does.",
        ),
    })
}

impl Installed {
    #[cold]
    fn ask_for_update(self) -> ! {
        let (version, _) = version_of(self.extension).unwrap_or_default();
        refuse(
            format!(
                "wallet_ext is at version {version} and its library at {VERSION}: run ALTER EXTENSION wallet_ext UPDATE"
            ),
            "A superuser runs ALTER EXTENSION wallet_ext UPDATE in this database. If that has been done, connect again.",
        )
    }

    #[inline]
    fn usable(self) -> Self {
        if self.is_current || ANY_VERSION.get() { self } else { self.ask_for_update() }
    }
}

/// Whether this database has the extension, at the library's own version. It needs a transaction.
#[inline]
pub fn is_current() -> bool {
    find().is_ok_and(|found| found.is_current)
}

/// Raises an error that says what to do, unless `is_current`.
#[inline]
pub fn require_current() {
    let found = installed();
    if !found.is_current {
        found.ask_for_update();
    }
}

/// The same, but `in_any_version` lets another version pass.
#[inline]
pub fn require_usable() {
    installed().usable();
}

/// Lets `work` run SQL before an update. That SQL must suit every version so far.
pub fn in_any_version<T>(work: impl FnOnce() -> T) -> T {
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            ANY_VERSION.set(self.0);
        }
    }
    let _restore = Restore(ANY_VERSION.replace(true));
    work()
}

/// Whether the extension's own install or upgrade script is running.
pub fn is_in_own_script() -> bool {
    // SAFETY: reads variables of this backend.
    let script = unsafe { pg_sys::creating_extension.then_some(pg_sys::CurrentExtensionObject) };
    script.is_some_and(|script| find().is_ok_and(|found| found.extension == script))
}

/// Schema `wallet` at whatever version, for hooks, which also run where there is no wallet.
pub fn wallet_schema() -> Option<Oid> {
    // SAFETY: a catalogue look-up, which is cached where that of an extension is not.
    let has_schema =
        || unsafe { pg_sys::get_namespace_oid(c"wallet".as_ptr(), true) } != Oid::INVALID;
    Some((KNOWN.get().is_some() || has_schema()).then(find)?.ok()?.schema)
}

/// The id of schema `wallet`, at whatever version.
pub(in crate::pg) fn schema() -> Oid {
    installed().schema
}

/// The id of a relation in schema `wallet`. It runs no SQL, and works in parallel mode.
pub(in crate::pg) fn relation_id(name: &str) -> Oid {
    let found = installed();
    // SAFETY: catalogue look-ups, which check no permissions.
    let (id, kind) = unsafe {
        let id = pg_sys::get_relname_relid(crate::pg::c_string(name).as_ptr(), found.schema);
        (id, pg_sys::get_rel_relkind(id) as u8)
    };
    // A signal has no rows, and a restore into an older version sends them.
    if !found.is_current && kind != pg_sys::RELKIND_COMPOSITE_TYPE {
        found.ask_for_update();
    }
    if id == Oid::INVALID {
        refuse(format!("wallet.{name} is missing"), "Restore the wallet from a dump.");
    }
    id
}

/// Keeps the extension from being dropped, so that `wallet.` goes on meaning its schema. Another
/// connection waits for the lock, and this one may not drop a relation that it has open.
pub(in crate::pg) struct Pin(pg_sys::Relation);

impl Pin {
    pub fn new() -> Self {
        loop {
            let anchor = installed().anchor;
            // SAFETY: gives null if the relation has been dropped. Taking the lock brings in the
            // invalidations of whoever held it.
            let relation = unsafe { pg_sys::try_relation_open(anchor, SHARE) };
            if relation.is_null() {
                KNOWN.set(None);
            } else {
                let pin = Self(relation);
                if installed().usable().anchor == anchor {
                    return pin;
                }
            }
            crate::pg::check_for_interrupts();
        }
    }
}

impl Drop for Pin {
    fn drop(&mut self) {
        // During an error the abort releases it.
        if !std::thread::panicking() {
            // SAFETY: opened by `new`, with the resource owner that is current again now.
            unsafe { pg_sys::relation_close(self.0, SHARE) };
        }
    }
}
