//! Scopes, roles and privileges, and what they have in common with users, groups and rules.

mod authorization;
mod bad_input;
mod changes;
mod dump;
mod groups;
mod model;
mod privileges;
mod races;
mod revocation;
mod scale;
mod schemes;

use wallet_tests::{Conn, Wallet};

use crate::users::staffed;

/// Project `rocket` is in org `acme`, and `widget` in `globex`. An `operator` may `deploy`, and
/// is a `viewer`, who may `view`. Amy is an operator of `acme`, which calls that `pilot`.
fn company(wallet: Wallet) -> Wallet {
    let wallet = staffed(wallet);
    wallet.admin().run(
        "SELECT wallet_scope_type_create('org'), wallet_scope_type_create('project');
         SELECT wallet_scope_create('org', 'acme'), wallet_scope_create('org', 'globex');
         SELECT wallet_scope_create('project', 'rocket', 'org', 'acme');
         SELECT wallet_scope_create('project', 'widget', 'org', 'globex');
         SELECT wallet_privilege_create('view'), wallet_privilege_create('deploy');
         SELECT wallet_role_type_create('job');
         SELECT wallet_role_create('viewer'), wallet_role_create('operator', 'job');
         SELECT wallet_role_add_privilege('viewer', 'view');
         SELECT wallet_role_add_privilege('operator', 'deploy');
         SELECT wallet_role_add_role('operator', 'viewer');
         SELECT wallet_role_alias('operator', 'pilot', 'org', 'acme');
         SELECT wallet_role_assign('amy', 'operator', 'org', 'acme')",
    );
    wallet
}

/// Each table that ADMIN may change, with one of its columns. `company` leaves none empty.
const TABLES: [(&str, &str); 14] = [
    ("users", "us_name"),
    ("groups", "gr_name"),
    ("group_members", "gm_user"),
    ("rules", "ru_allows"),
    ("scope_types", "sy_comment"),
    ("scopes", "sc_key"),
    ("scope_parents", "sp_parent"),
    ("privileges", "pr_comment"),
    ("role_types", "rt_name"),
    ("roles", "ro_name"),
    ("role_privileges", "rp_role"),
    ("role_roles", "rr_role"),
    ("role_aliases", "ra_name"),
    ("assignments", "ag_role"),
];

/// A call that `company` admits, the call that undoes it, and the table that they change.
#[rustfmt::skip]
const CHANGES: [(&str, &str, &str); 17] = [
    ("user_create('cy')", "user_delete('cy')", "users"),
    ("user_update('ben', 'benny')", "user_update('benny', 'ben')", "users"),
    ("group_create('dev')", "group_delete('dev')", "groups"),
    ("group_update('ops', 'sre')", "group_update('sre', 'ops')", "groups"),
    ("group_add_user('idle', 'amy')", "group_remove_user('idle', 'amy')", "group_members"),
    ("grant('user', 'amy', 't', 'p')", "revoke('user', 'amy', 't', 'p')", "rules"),
    ("deny('default', NULL, 't', 'p')", "revoke('default', NULL, 't', 'p')", "rules"),
    ("scope_type_create('team')", "scope_type_delete('team')", "scope_types"),
    ("scope_create('project', 'x', 'org', 'acme')", "scope_delete('project', 'x')", "scopes"),
    ("scope_add_parent('project', 'widget', 'org', 'acme')", "scope_remove_parent('project', 'widget', 'org', 'acme')", "scope_parents"),
    ("privilege_create('bill', 'org')", "privilege_delete('bill')", "privileges"),
    ("role_type_create('rank')", "role_type_delete('rank')", "role_types"),
    ("role_create('clerk')", "role_delete('clerk')", "roles"),
    ("role_add_privilege('viewer', 'deploy')", "role_remove_privilege('viewer', 'deploy')", "role_privileges"),
    ("role_add_role('viewer', 'operator')", "role_remove_role('viewer', 'operator')", "role_roles"),
    ("role_alias('viewer', 'guest', 'org', 'acme')", "role_unalias('viewer', 'org', 'acme')", "role_aliases"),
    ("role_assign('amy', 'superuser')", "role_unassign('amy', 'superuser')", "assignments"),
];

/// `arguments` are those of `wallet_has_privilege`, in SQL.
#[track_caller]
fn has(conn: &Conn, arguments: &str) -> bool {
    conn.is(&format!("SELECT wallet_has_privilege({arguments})"))
}

const VIEW_ROCKET: &str = "'view', 'project', 'rocket'";
const MY_PRIVILEGES: &str = "SELECT * FROM wallet_my_privileges()";
