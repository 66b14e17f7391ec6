//! At every commit, what the wallet holds from a link equals what the table's rows say.

mod columns;
mod copies;
mod creators;
mod duplicates;
mod ending;
mod groups;
mod namesakes;
mod order;
mod property;
mod races;
mod switches;

use wallet_tests::{Conn, Wallet};

const NONE: [&str; 0] = [];

const TABLES: &str = "
    CREATE TABLE org (id integer PRIMARY KEY);
    CREATE TABLE project (id integer PRIMARY KEY, org integer);
    CREATE TABLE member (who text, org integer, role text)";

const LINK_ORG: &str = "SELECT wallet_link_scopes('org', 'org', 'id')";
const LINK_PROJECT: &str = "SELECT wallet_link_scopes('project', 'project', 'id', 'org', 'org')";
const LINK_MEMBER: &str =
    "SELECT wallet_link_roles('member', 'who', '{viewer,editor}', 'org', 'org', 'role')";

/// Users, scope types and roles. ADMIN will own the tables, and anyone may write them.
fn bare_on(wallet: Wallet) -> Wallet {
    wallet.superuser().run("GRANT CREATE ON SCHEMA public TO PUBLIC");
    wallet.admin().run(
        "ALTER DEFAULT PRIVILEGES GRANT SELECT, INSERT, UPDATE, DELETE ON TABLES TO PUBLIC;
         SELECT wallet_user_create(name) FROM unnest('{ann,bea}'::text[]) name;
         SELECT wallet_scope_type_create(name) FROM unnest('{org,team,project}'::text[]) name;
         SELECT wallet_privilege_create('read'), wallet_role_create('viewer'), wallet_role_create('editor');
         SELECT wallet_role_add_privilege('viewer', 'read'), wallet_role_add_privilege('editor', 'read')",
    );
    wallet
}

fn bare() -> Wallet {
    bare_on(Wallet::new())
}

/// Ann views org 1 with its project 10, and Bea edits org 2 with 20. There are no foreign keys.
fn linked() -> Wallet {
    let wallet = bare();
    wallet.admin().run(&format!(
        "{TABLES}; {LINK_ORG}; {LINK_PROJECT}; {LINK_MEMBER};
         INSERT INTO org VALUES (1), (2); INSERT INTO project VALUES (10, 1), (20, 2);
         INSERT INTO member VALUES ('ann', 1, 'viewer'), ('bea', 2, 'editor')"
    ));
    wallet
}

/// The keys of the scopes of that type in which the caller may read.
#[track_caller]
fn readable(conn: &Conn, kind: &str) -> Vec<String> {
    conn.rows(&format!("SELECT unnest(wallet_my_scopes('read', '{kind}')) ORDER BY 1"))
}

/// Every assignment, as `user role key`.
#[track_caller]
fn assignments(admin: &Conn) -> Vec<String> {
    admin.rows(
        "SELECT concat_ws(' ', us_name, ro_name, nullif(sc_key, '')) FROM wallet.assignments
         JOIN wallet.users ON us_id = ag_user JOIN wallet.roles ON ro_id = ag_role
         JOIN wallet.scopes ON sc_id = ag_scope ORDER BY 1",
    )
}

#[track_caller]
fn doctor(admin: &Conn) -> String {
    admin.value(
        "SELECT concat_ws(': ', status, detail) FROM wallet_doctor() WHERE \"check\" = 'links'",
    )
}

/// Asserts that comparing each linked table with the wallet finds nothing to mend.
#[track_caller]
fn assert_in_step(admin: &Conn) {
    let mended =
        "SELECT sum(wallet_link_sync(li_table)) FROM wallet.links WHERE li_part = li_table";
    assert_eq!(admin.value(mended), "0");
}
