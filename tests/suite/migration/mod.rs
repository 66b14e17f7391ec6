//! Schema changes on linked and protected tables.

mod dumps;
mod foreign_keys;
mod retype;
mod strangers;
mod visibility;

use wallet_tests::{ADMIN, ALICE, BOB, Wallet};

/// Owns the tables, and holds no privilege in the wallet.
const OWNER: &str = "migrator";
const BEGIN: &str = "SELECT wallet_migration_begin()";
const FOR_CONNECTION: &str = "SELECT wallet_migration_begin(local => false)";
const END: &str = "SELECT wallet_migration_end()";
const COUNT: &str = "SELECT count(*) FROM tasks";

/// Alice edits org 1, with two tasks, and Bob org 2, with one. All three tables are protected.
fn app_on(wallet: Wallet) -> Wallet {
    let owner = wallet.login(OWNER);
    wallet.superuser().run("GRANT CREATE ON SCHEMA public TO PUBLIC");
    wallet.login(ADMIN).run(&format!(
        "SELECT wallet_user_create('{ALICE}'), wallet_user_create('{BOB}'), wallet_scope_type_create('org'),
                wallet_privilege_create('work'), wallet_role_create('editor');
         SELECT wallet_role_add_privilege('editor', 'work')"
    ));
    owner.run(&format!(
        "ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO PUBLIC;
         CREATE TABLE orgs (id integer PRIMARY KEY);
         CREATE TABLE members (who varchar(50), org integer REFERENCES orgs DEFERRABLE INITIALLY DEFERRED);
         CREATE TABLE tasks (id integer PRIMARY KEY, org integer, label integer);
         INSERT INTO orgs VALUES (1), (2);
         INSERT INTO members VALUES ('{ALICE}', 1), ('{BOB}', 2);
         INSERT INTO tasks VALUES (1, 1, 7), (2, 1, 7), (3, 2, 999)"
    ));
    wallet.superuser().run(
        "SELECT wallet_link_scopes('orgs', 'org', 'id');
         SELECT wallet_link_roles('members', 'who', '{editor}', 'org', 'org')",
    );
    for (table, column) in [("orgs", "id"), ("members", "org"), ("tasks", "org")] {
        owner.run(&protect(table, column));
    }
    wallet
}

fn app() -> Wallet {
    app_on(Wallet::new())
}

fn protect(table: &str, column: &str) -> String {
    format!("SELECT wallet_protect_by_scope('{table}', 'org', '{column}', 'work', 'work')")
}

/// How many tasks Alice, Bob and the owner see, each on a new connection.
fn counts(wallet: &Wallet) -> [String; 3] {
    [ALICE, BOB, OWNER].map(|role| wallet.login(role).value(COUNT))
}
