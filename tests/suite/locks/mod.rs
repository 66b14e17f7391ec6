//! Nobody outside ADMIN holds up others' gets, or a revocation.

mod blockers;
mod discard;
mod prepared;
mod tables;

use std::thread::{Scope, ScopedJoinHandle};

use wallet_tests::{ALICE, Cluster, Conn, Wallet, wait_until};

const GET: &str = "SELECT wallet_object_get_text('file', 's')";
const COMMENT: &str = "SELECT wallet_object_set_comment('file', 's', 'mine')";
const LOCK_OBJECT: &str = "SELECT wallet_object_set_flag('file', 's', 'locked')";

fn preloaded() -> Wallet {
    let cluster = Cluster::builder()
        .config("shared_preload_libraries = 'wallet_ext'")
        .config("max_prepared_transactions = 2")
        .start();
    filled(Wallet::on(&cluster))
}

/// Alice owns `file:s`, has a password, and may write the linked table `members`.
fn filled(wallet: Wallet) -> Wallet {
    wallet.superuser().run(&format!(
        "ALTER DATABASE {} SET wallet.lock_grace = '100ms';
         GRANT CREATE ON SCHEMA public TO PUBLIC;
         SELECT wallet_acl_create('a'), wallet_acl_add('a', 'krb5', '{ALICE}');
         SELECT wallet_object_create('file', 's', 'a');
         SELECT wallet_object_store('file', 's', 'secret');
         SELECT wallet_user_create('{ALICE}', 'old password'), wallet_role_create('ops');
         CREATE TABLE members (name text);
         GRANT ALL ON members TO PUBLIC;
         SELECT wallet_link_roles('members', 'name', '{{ops}}', 'global', NULL)",
        wallet.name()
    ));
    wallet
}

/// A connection that has run `sql`, and sits in the open transaction.
fn holding(conn: Conn, sql: &str) -> Conn {
    conn.run(&format!("BEGIN; {sql}"));
    conn
}

fn is_alive(conn: &Conn) -> bool {
    conn.client().batch_execute("SELECT").is_ok()
}

/// Starts `sql`, and returns once it waits for a lock. The thread gives the SQLSTATE of any error.
fn waiting<'scope>(
    scope: &'scope Scope<'scope, '_>,
    wallet: &Wallet,
    conn: Conn,
    sql: &str,
) -> ScopedJoinHandle<'scope, (Conn, Option<String>)> {
    let (pid, sql) = (conn.value("SELECT pg_backend_pid()"), sql.to_owned());
    let thread = scope.spawn(move || {
        let error = conn.client().batch_execute(&sql).err();
        (conn, error.map(|error| error.code().map_or("lost", |code| code.code()).to_owned()))
    });
    let superuser = wallet.superuser();
    wait_until("it waits", || {
        thread.is_finished() || superuser.is(&format!("SELECT pg_blocking_pids({pid}) <> '{{}}'"))
    });
    thread
}

/// Who did it, and to what, for each refusal of this kind.
fn denials(wallet: &Wallet, action: &str) -> Vec<String> {
    wallet.superuser().rows(&format!(
        "SELECT dn_by, dn_name FROM wallet.denials WHERE dn_action = '{action}' ORDER BY dn_id"
    ))
}

fn finding(wallet: &Wallet) -> String {
    wallet.admin().value(
        "SELECT concat_ws(': ', status, detail, hint) FROM wallet_doctor() WHERE \"check\" = 'locks'",
    )
}
