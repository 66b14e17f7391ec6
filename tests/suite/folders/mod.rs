//! Folders, batch gets and destroyed objects, as their users meet them.

mod batch;
mod by_acl;
mod by_scope;
mod destroyed;
mod kept_versions;

use wallet_tests::{Conn, Wallet};

use crate::object::fixture::acl;

/// `shop/` has `rita` for a reader, `will` for a writer and `mona` for a manager, and holds `shop/db`.
fn shop() -> Wallet {
    open_shop(Wallet::new())
}

fn open_shop(wallet: Wallet) -> Wallet {
    let admin = wallet.admin();
    for (name, member) in [("readers", "rita"), ("writers", "will"), ("managers", "mona")] {
        acl(&admin, name, member);
    }
    admin.run("SELECT wallet_folder_by_acl('shop/', 'readers', 'writers', 'managers')");
    put(&wallet.login("will"), "shop/db", "one");
    wallet
}

/// The call of `wallet_object_<function>` on a file.
fn on(function: &str, name: &str) -> String {
    format!("SELECT wallet_object_{function}('file', '{name}')")
}

fn with(function: &str, name: &str, argument: &str) -> String {
    format!("SELECT wallet_object_{function}('file', '{name}', '{argument}')")
}

fn get(name: &str) -> String {
    on("get_text", name)
}

#[track_caller]
fn put(conn: &Conn, name: &str, data: &str) {
    conn.run(&format!("{}; {}", on("create", name), with("store", name, data)));
}

/// What the caller sees, which every way of listing must agree on.
#[track_caller]
fn seen(conn: &Conn) -> Vec<String> {
    let names = conn.rows("SELECT ob_name FROM wallet.objects ORDER BY 1");
    for sql in [
        "SELECT name COLLATE \"C\" FROM wallet_my_objects() WHERE 'show' = ANY (actions) ORDER BY 1",
        "SELECT name COLLATE \"C\" FROM wallet_report_objects() ORDER BY 1",
        "SELECT ob_name FROM wallet.objects WHERE ob_id IN (SELECT oh_object FROM wallet.object_history) ORDER BY 1",
    ] {
        assert_eq!(conn.rows(sql), names, "{sql}");
    }
    let histories = conn.value("SELECT count(DISTINCT oh_object) FROM wallet.object_history");
    assert_eq!(histories, names.len().to_string());
    names
}

#[track_caller]
fn denied(wallet: &Wallet, conn: &Conn, sql: &str) {
    wallet.refuses(conn, sql, "42501", "not authorized");
}
