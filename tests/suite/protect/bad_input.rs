//! A bad call is a clear error, and changes neither the wallet nor the table.

use wallet_tests::{ALICE, Conn, Wallet};

use super::{BODIES, By, OWNER, bare, scopes, tenants};

const CATALOGUE: &str = "
    SELECT format('%s %s %s', oid, polrelid, polqual) FROM pg_policy
    UNION ALL SELECT oid::text FROM pg_trigger
    UNION ALL SELECT relname FROM pg_class WHERE relrowsecurity ORDER BY 1";

#[track_caller]
fn refuses(wallet: &Wallet, conn: &Conn, cases: &[(&str, &str, &str)]) {
    let before = conn.rows(CATALOGUE);
    wallet.unchanged_by(|| {
        for (call, sqlstate, fragment) in cases {
            conn.fails(&format!("SELECT wallet_{call}"), sqlstate, fragment);
        }
    });
    assert!(conn.rows(CATALOGUE) == before);
}

#[test]
fn protecting_with_bad_arguments_keeps_the_old_policies() {
    let wallet = tenants(By::Scope);
    let owner = wallet.login(OWNER);
    owner.run("CREATE VIEW v AS TABLE docs; CREATE TABLE odd (n numeric, list integer[])");
    let cases = [
        ("protect_by_scope('docs', 'org', 'tenant', 'raed')", "42704", "raed"),
        ("protect_by_scope('docs', 'org', 'tenant', 'read', 'wirte')", "42704", "wirte"),
        ("protect_by_scope('docs', 'ogr', 'tenant', 'read')", "42704", "ogr"),
        ("protect_by_scope('docs', 'global', 'tenant', 'read')", "22023", "no key"),
        ("protect_by_scope('docs', 'org', 'Tenant', 'read')", "42704", "\"Tenant\""),
        ("protect_by_scope('docs', 'org', 'ctid', 'read')", "42704", "ctid"),
        ("protect_by_scope('odd', 'org', 'n', 'read')", "22023", "has type numeric"),
        ("protect_by_scope('odd', 'org', 'list', 'read')", "22023", "has type integer[]"),
        ("protect_by_scope('v', 'org', 'tenant', 'read')", "22023", "not an application's table"),
        ("protect_by_acl('docs', 'body')", "22023", "must be integer"),
        ("protect_by_acl('docs', 'tenant', 'body')", "22023", "must be integer"),
        ("protect_by_acl('docs_pkey', 'id')", "22023", "not an application's table"),
        ("protect_by_acl(0, 'id')", "42704", "does not exist"),
        ("protect_by_user('odd', 'n')", "22023", "has type numeric"),
        ("protect_by_user('docs', 'body', prefix => E'a\\n')", "22023", "prefix"),
        ("protect_by_user('docs', 'body', also => NULL)", "22023", "also"),
        ("unprotect('odd')", "42704", "not protected"),
        ("unlink('docs')", "42704", "not linked"),
    ];
    refuses(&wallet, &owner, &cases);
    assert_eq!(wallet.login(ALICE).rows(BODIES), ["a1", "a2"]);
}

#[test]
fn only_the_owner_protects_and_linking_needs_admin_too() {
    let wallet = tenants(By::Scope);
    let denied = |call| (call, "42501", "not authorized");
    let links = [
        denied("link_scopes('docs', 'project', 'id')"),
        denied("link_roles('docs', 'body', '{editor}', 'org', 'tenant')"),
    ];
    for conn in [wallet.login(ALICE), wallet.admin()] {
        let cases = [
            denied("protect_by_acl('docs', 'id')"),
            denied("protect_by_scope('docs', 'org', 'id', 'read')"),
            denied("protect_by_user('docs', 'body', also => true)"),
            denied("protect_by_parent('docs', 'id')"),
            denied("unprotect('docs')"),
        ];
        refuses(&wallet, &conn, &[&cases[..], &links].concat());
    }
    refuses(&wallet, &wallet.login(OWNER), &links);
    refuses(&wallet, &wallet.login(ALICE), &[denied("unlink('docs')")]);
    let reserved = |call| (call, "22023", "not an application's table");
    let cases =
        [reserved("unprotect('wallet.acls')"), reserved("protect_by_acl('pg_class', 'relpages')")];
    refuses(&wallet, &wallet.superuser(), &cases);
}

#[test]
fn linking_with_bad_arguments_or_bad_rows_links_nothing() {
    let wallet = bare();
    let admin = wallet.admin();
    admin.run(
        "SELECT wallet_role_create('self', implicit => true);
         CREATE TABLE t (id integer, twin integer, who text, n numeric);
         INSERT INTO t VALUES (1, 2, 'nobody'), (2, 2, NULL);
         CREATE TEMPORARY TABLE brief (id integer); CREATE UNLOGGED TABLE unlogged (id integer);
         CREATE TABLE base (id integer); CREATE TABLE heir () INHERITS (base)",
    );
    let cases = [
        ("link_scopes('t', 'ogr', 'id')", "42704", "ogr"),
        ("link_scopes('t', 'personal', 'who')", "22023", ""),
        ("link_scopes('t', 'org', 'n')", "22023", "has type numeric"),
        ("link_scopes('t', 'org', 'twin')", "42710", "already exists"),
        ("link_scopes('t', 'project', 'id', 'org', 'twin')", "42704", "org"),
        ("link_scopes('t', 'org', 'id', 'org', 'twin')", "22023", ""),
        ("link_scopes('brief', 'org', 'id')", "22023", "temporary"),
        ("link_scopes('unlogged', 'org', 'id')", "22023", "unlogged"),
        ("link_scopes('base', 'org', 'id')", "22023", "inheritance"),
        ("link_scopes('heir', 'org', 'id')", "22023", "inheritance"),
        ("link_roles('t', 'who', '{editor}', 'global', NULL)", "42704", "nobody"),
        ("link_roles('t', 'who', '{edtior}', 'org', 'id')", "42704", "edtior"),
        ("link_roles('t', 'who', '{self}', 'org', 'id')", "22023", "implicit"),
        ("link_roles('t', 'who', '{}', 'org', 'id')", "22023", "empty"),
        ("link_roles('t', 'n', '{editor}', 'org', 'id')", "22023", "has type numeric"),
        ("link_roles('t', 'who', '{editor}', 'global', 'id')", "22023", "no key"),
    ];
    refuses(&wallet, &admin, &cases);
    admin.run("SELECT wallet_link_scopes('t', 'org', 'id')");
    refuses(&wallet, &admin, &[("link_scopes('t', 'org', 'id')", "42710", "already linked")]);
    assert_eq!(scopes(&wallet, "org"), ["1", "2"]);
}

#[test]
fn a_deleted_privilege_is_an_error_and_not_an_empty_table() {
    let wallet = tenants(By::Scope);
    wallet.admin().run("SELECT wallet_privilege_delete('read')");
    wallet.login(ALICE).fails(BODIES, "42704", "read");
}
