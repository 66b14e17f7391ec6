//! Refusing the locks that would outlast an administrator's patience: those on whole tables, which
//! stop gets too, and those of a prepared transaction, which has no session to end.

use super::{exemption, watch};
use crate::error::Error;
use crate::history::denial::Attempt;
use crate::pg::extension::{self, wallet_schema};
use crate::pg::lock_targets::{self, Targets};
use crate::pg::transaction::Local;
use crate::pg::{Oid, connection, db, lock, roles};

thread_local! {
    static MAY_HOLD_ROWS: Local<()> = const { Local::unset() };
}

/// Many statements queue for their lock before they check privileges, and everyone else then
/// queues behind them. So this refuses before the lock is asked for.
pub fn before_utility(targets: &Targets) {
    let Some(schema) = wallet_schema().filter(|_| !lock_targets::is_installing()) else {
        return;
    };
    let target = match targets {
        Targets::Relations(all) | Targets::Explicit(all) => (all.iter())
            .find_map(|&relation| lock_targets::name_in(schema, relation))
            .map(|name| format!("wallet.{name}")),
        Targets::Schema(named) => (*named == schema).then(|| "schema wallet".to_owned()),
        Targets::Database => maintains_database().then(|| "schema wallet".to_owned()),
        Targets::Cascade { schemas, owners } => return before_cascade(schemas, owners),
    };
    match target {
        Some(_) if exemption::is_admin() => {
            watch::allow_table_locks();
            watch::as_admin(schema);
        }
        _ if runs_as_superuser() => watch::allow_table_locks(),
        Some(target) => refuse(&target),
        None => watch::expect_no_table_lock(schema),
    }
}

/// Dropping the schema of the wallet's functions locks every table, and takes the history with it.
fn before_cascade(schemas: &[Oid], owners: &[Oid]) {
    if runs_as_superuser() || !extension::is_current() {
        return;
    }
    let home: Option<(Oid, Oid)> = db::row(
        "SELECT n.oid, nspowner FROM pg_extension JOIN pg_namespace n ON n.oid = extnamespace
         WHERE extname = 'wallet_ext'",
        &[],
    );
    if home.is_some_and(|(schema, owner)| schemas.contains(&schema) || owners.contains(&owner)) {
        Attempt::new("drop", Some("wallet_ext"))
            .refuse(&exemption::caller(), drop_refusal())
            .raise()
    }
}

pub fn drop_refusal() -> Error {
    Error::not_authorized("only a superuser may drop wallet_ext")
        .detail("This statement would drop the schema of its functions, and the wallet with it.")
}

/// A name can come to mean a view of the wallet while `LOCK` waits for something else.
pub fn after_lock() {
    if watch::outsider().is_some_and(|catalogue| catalogue.is_locked(lock::ROW_EXCLUSIVE + 1))
        && !exemption::is_admin()
    {
        refuse("schema wallet");
    }
}

/// As in a superuser's definer function.
fn runs_as_superuser() -> bool {
    roles::is_superuser(connection::current_role())
}

/// Whether a command for the whole database would reach tables that the role does not own.
fn maintains_database() -> bool {
    let sql = "SELECT datdba FROM pg_database WHERE datname = current_database()";
    let owner: Option<Oid> = extension::in_any_version(|| db::row(sql, &[]));
    (owner.into_iter().chain(roles::find("pg_maintain")))
        .any(|role| roles::has_rights_of(connection::current_role(), role))
}

fn refuse(target: &str) -> ! {
    Attempt::new("lock", Some(target))
        .not_authorized(&exemption::caller(), &format!("lock {target}"))
        .hint("That would hold up everyone's gets or changes, so only the ADMIN ACL may.")
        .raise()
}

/// Says that someone outside ADMIN is about to lock or change rows.
pub fn note_row_locks() {
    MAY_HOLD_ROWS.with(|may| may.set(()));
}

pub fn before_prepare() {
    if MAY_HOLD_ROWS.with(Local::get).is_some() {
        let error = Error::not_authorized(
            "cannot prepare a transaction that has changed or locked rows of the wallet",
        )
        .detail("It could hold up a revocation, and would have no session to end.")
        .hint("Commit it in one phase. Only the ADMIN ACL may prepare one.");
        Attempt::new("prepare", None).refuse(&exemption::caller(), error).raise()
    }
}
