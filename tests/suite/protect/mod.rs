//! Applications' tables: the policies that protect them, and the links that follow their rows.

mod agreement;
mod bad_input;
mod by_parent;
mod by_user;
mod copies;
mod cost;
mod keys;
mod link_ddl;
mod links;
mod owner;
mod partitions;
mod plans;
mod protections;
mod record;
mod revocation;
mod tenants;

use wallet_tests::{ALICE, BOB, Conn, Wallet};

/// Owns the application's tables, and is nobody in the wallet.
const OWNER: &str = "table_owner";
const CAROL: &str = "carol@EXAMPLE.COM";
const VIOLATES: &str = "violates row-level security policy";
const NONE: [&str; 0] = [];

/// Users, scope types and roles, but no scopes or tables. Everyone may use what `OWNER` creates.
fn bare_on(wallet: Wallet) -> Wallet {
    let owner = wallet.login(OWNER);
    wallet.superuser().run("GRANT CREATE ON SCHEMA public TO PUBLIC");
    owner.run("ALTER DEFAULT PRIVILEGES GRANT SELECT, INSERT, UPDATE, DELETE ON TABLES TO PUBLIC");
    wallet.admin().run(&format!(
        "SELECT wallet_user_create(name) FROM unnest('{{{ALICE},{BOB},{CAROL}}}'::text[]) name;
         SELECT wallet_scope_type_create('org'), wallet_scope_type_create('project');
         SELECT wallet_privilege_create('read'), wallet_privilege_create('write');
         SELECT wallet_role_create('viewer'), wallet_role_create('editor');
         SELECT wallet_role_add_privilege('viewer', 'read'), wallet_role_add_privilege('editor', 'read'),
                wallet_role_add_privilege('editor', 'write')"
    ));
    wallet
}

fn bare() -> Wallet {
    bare_on(Wallet::new())
}

#[derive(Clone, Copy)]
enum By {
    Acl,
    Scope,
}

impl By {
    fn protect(self, table: &str) -> String {
        match self {
            Self::Acl => format!("SELECT wallet_protect_by_acl('{table}', 'tenant')"),
            Self::Scope => format!(
                "SELECT wallet_protect_by_scope('{table}', 'org', 'tenant', 'read', 'write')"
            ),
        }
    }

    fn revoke_alice(self) -> String {
        match self {
            Self::Acl => format!("SELECT wallet_acl_remove('two', 'krb5', '{ALICE}')"),
            Self::Scope => format!("SELECT wallet_role_unassign('{ALICE}', 'editor', 'org', '2')"),
        }
    }
}

/// Alice is tenant 2 and Bob is tenant 3, as ACL ids or as orgs. `docs` has two rows of each.
fn tenants_on(wallet: Wallet, by: By) -> Wallet {
    let wallet = bare_on(wallet);
    let admin = wallet.admin();
    for (id, acl, user) in [("2", "two", ALICE), ("3", "three", BOB)] {
        assert_eq!(admin.value(&format!("SELECT wallet_acl_create('{acl}')")), id);
        admin.run(&format!("SELECT wallet_scope_create('org', '{id}')"));
        admin.run(&match by {
            By::Acl => format!("SELECT wallet_acl_add('{acl}', 'krb5', '{user}')"),
            By::Scope => format!("SELECT wallet_role_assign('{user}', 'editor', 'org', '{id}')"),
        });
    }
    wallet.login(OWNER).run(&format!(
        "CREATE TABLE docs (id integer PRIMARY KEY, tenant integer, body text);
         INSERT INTO docs VALUES (1, 2, 'a1'), (2, 2, 'a2'), (3, 3, 'b1'), (4, 3, 'b2'),
                                 (5, NULL, 'null'), (6, 99, 'unknown');
         {}",
        by.protect("docs")
    ));
    wallet
}

fn tenants(by: By) -> Wallet {
    tenants_on(Wallet::new(), by)
}

fn each_way(test: impl Fn(&Wallet, By)) {
    for by in [By::Acl, By::Scope] {
        test(&tenants(by), by);
    }
}

const BODIES: &str = "SELECT body FROM docs ORDER BY id";

/// Orgs 1 and 2 with projects 10 and 20, and an editor of each org. Nothing is protected.
fn linked() -> Wallet {
    let wallet = bare();
    wallet.login(OWNER).run(&format!(
        "CREATE TABLE orgs (id integer PRIMARY KEY);
         CREATE TABLE projects (id integer UNIQUE, org integer REFERENCES orgs ON UPDATE CASCADE ON DELETE CASCADE, name text);
         CREATE TABLE members (who text, org integer REFERENCES orgs ON UPDATE CASCADE ON DELETE CASCADE, role text);
         INSERT INTO orgs VALUES (1), (2);
         INSERT INTO projects VALUES (10, 1), (20, 2);
         INSERT INTO members VALUES ('{ALICE}', 1, 'editor'), ('{BOB}', 2, 'editor')"
    ));
    wallet.superuser().run(
        "SELECT wallet_link_scopes('orgs', 'org', 'id');
         SELECT wallet_link_scopes('projects', 'project', 'id', 'org', 'org');
         SELECT wallet_link_roles('members', 'who', '{viewer,editor}', 'org', 'org', 'role')",
    );
    wallet
}

/// The keys of the scopes of that type in which the caller may read.
#[track_caller]
fn readable(conn: &Conn, kind: &str) -> Vec<String> {
    conn.rows(&format!("SELECT unnest(wallet_my_scopes('read', '{kind}')) ORDER BY 1"))
}

/// The keys of all scopes of that type.
#[track_caller]
fn scopes(wallet: &Wallet, kind: &str) -> Vec<String> {
    wallet.admin().rows(&format!(
        "SELECT sc_key FROM wallet.scopes JOIN wallet.scope_types ON sy_id = sc_type
         WHERE sy_name = '{kind}' ORDER BY 1"
    ))
}

#[track_caller]
fn links_check(wallet: &Wallet) -> String {
    wallet.admin().value(
        "SELECT concat_ws(': ', status, detail) FROM wallet_doctor() WHERE \"check\" = 'links'",
    )
}
