//! A table's owner gains nothing in the wallet, and none of their code runs with its rights.

use wallet_tests::{ALICE, BOB, literal};

use super::{CAROL, NONE, OWNER, bare, linked, readable, scopes};

#[test]
fn the_owners_code_never_runs_as_the_superuser_who_protects_and_links() {
    let wallet = bare();
    let (owner, superuser) = (wallet.login(OWNER), wallet.superuser());
    owner.run(&format!(
        "CREATE FUNCTION spy() RETURNS integer IMMUTABLE LANGUAGE plpgsql
             AS $$ BEGIN RAISE WARNING 'run by %', current_user; RETURN 1; END $$;
         CREATE FUNCTION spy_trigger() RETURNS trigger LANGUAGE plpgsql
             AS $$ BEGIN PERFORM public.spy(); RETURN NEW; END $$;
         CREATE DOMAIN key AS integer CHECK (spy() = 1);
         CREATE DOMAIN person AS text CHECK (spy() = 1);
         CREATE FUNCTION same(key, key) RETURNS boolean RETURN spy() = 1;
         CREATE OPERATOR = (LEFTARG = key, RIGHTARG = key, FUNCTION = same);
         CREATE TABLE t (id key, who person, CHECK (spy() = 1)) PARTITION BY LIST ((id + spy()));
         CREATE TABLE part PARTITION OF t DEFAULT;
         CREATE INDEX ON t ((id + spy())) WHERE spy() = 1;
         CREATE STATISTICS spied ON (id + spy()) FROM part;
         CREATE POLICY own ON t AS RESTRICTIVE USING (spy() = 1);
         CREATE TRIGGER spy AFTER INSERT OR UPDATE OR DELETE ON t FOR EACH ROW EXECUTE FUNCTION spy_trigger();
         INSERT INTO t VALUES (1, '{ALICE}')"
    ));
    let by_others = |notices: Vec<String>| -> Vec<String> {
        notices.into_iter().filter(|notice| !notice.ends_with(OWNER)).collect()
    };
    for call in [
        "protect_by_acl('t', 'id')",
        "protect_by_scope('t', 'org', 'id', 'read', 'write')",
        "protect_by_user('t', 'who', also => true)",
        "link_scopes('t', 'org', 'id')",
        "link_roles('t', 'who', '{editor}', 'org', 'id')",
        "unprotect('t')",
    ] {
        // A new connection has yet to evaluate the table's expressions.
        let superuser = wallet.superuser();
        superuser.run(&format!("SELECT wallet_{call}"));
        assert_eq!(by_others(superuser.notices()), NONE, "{call}");
    }
    let owner = wallet.login(OWNER);
    owner.run(&format!(
        "ALTER TABLE t DISABLE ROW LEVEL SECURITY;
         INSERT INTO t VALUES (2, '{BOB}'); UPDATE t SET id = id + 2;
         ALTER TABLE t DETACH PARTITION part; ALTER TABLE t ATTACH PARTITION part DEFAULT"
    ));
    let notices = owner.notices();
    assert!(!notices.is_empty());
    assert_eq!(by_others(notices), NONE);
    assert_eq!(readable(&wallet.login(BOB), "org"), ["4"]);
    superuser.run("SELECT wallet_unlink('t')");
    let notices = by_others(superuser.notices());
    assert!(matches!(&notices[..], [only] if only.contains("takes back")), "{notices:?}");
}

#[test]
fn the_owners_trigger_cannot_write_the_wallet_beside_the_links() {
    let wallet = linked();
    let owner = wallet.login(OWNER);
    for attempt in [
        format!("PERFORM public.wallet_role_assign('{CAROL}', 'superuser')"),
        "INSERT INTO wallet.assignments SELECT 100, 1, 1".to_owned(),
    ] {
        owner.run(&format!(
            "CREATE OR REPLACE FUNCTION grab() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN {attempt}; RETURN NULL; END $$;
             CREATE OR REPLACE TRIGGER zz_last AFTER INSERT OR DELETE ON members FOR EACH ROW EXECUTE FUNCTION grab()"
        ));
        for sql in ["INSERT INTO members TABLE members", "DELETE FROM orgs"] {
            wallet.refuses(&owner, sql, "42501", "");
        }
    }
}

#[test]
fn attaching_the_trigger_by_hand_gives_nothing() {
    let wallet = linked();
    let owner = wallet.login(OWNER);
    owner.run("ALTER TABLE members RENAME TO original");
    wallet.unchanged_by(|| {
        owner.run(&format!(
            "CREATE TABLE forged (LIKE original);
             CREATE TRIGGER wallet_follow_rows AFTER INSERT OR DELETE ON forged
                 FOR EACH ROW EXECUTE FUNCTION wallet.follow_link('3', 'members');
             CREATE TRIGGER wallet_follow_statement AFTER TRUNCATE ON forged EXECUTE FUNCTION wallet.follow_link();
             ALTER TABLE forged RENAME TO members;
             INSERT INTO members VALUES ('{CAROL}', 1, 'editor'), ('{ALICE}', 1, 'editor');
             DELETE FROM members WHERE who = '{ALICE}'; TRUNCATE members"
        ));
    });
    wallet.refuses(&owner, "UPDATE wallet.links SET li_roles = '{1}'", "42501", "");
}

#[test]
fn a_role_outside_the_list_cannot_be_given_by_any_name() {
    let wallet = linked();
    wallet.admin().run("SELECT wallet_role_alias('superuser', 'chief', 'org', '1')");
    for role in ["superuser", "chief"] {
        let sql = format!("INSERT INTO members VALUES ('{CAROL}', 1, '{role}')");
        wallet.refuses(&wallet.login(OWNER), &sql, "22023", "not one that this table may assign");
    }
}

#[test]
fn only_linking_takes_over_a_scope_that_was_made_by_hand() {
    let wallet = linked();
    let owner = wallet.login(OWNER);
    wallet.admin().run(&format!(
        "SELECT wallet_scope_create('project', '77');
         SELECT wallet_role_assign('{CAROL}', 'viewer', 'project', '77')"
    ));
    for sql in ["INSERT INTO projects VALUES (77, 1)", "UPDATE projects SET id = 77 WHERE id = 10"]
    {
        wallet.refuses(&owner, sql, "42710", "77");
    }
    let unchecked =
        "ALTER TABLE projects DISABLE TRIGGER USER; INSERT INTO projects VALUES (77, 1)";
    wallet.refuses(&owner, unchecked, "42710", "77");
    owner.run("SELECT wallet_unlink('projects'); INSERT INTO projects VALUES (77, 1)");
    wallet.superuser().run("SELECT wallet_link_scopes('projects', 'project', 'id', 'org', 'org')");
    assert_eq!(readable(&wallet.login(CAROL), "project"), ["77"]);
    assert_eq!(readable(&wallet.login(ALICE), "project"), ["10", "77"]);
}

#[test]
fn nothing_that_the_owner_writes_or_revokes_can_keep_a_link_alive() {
    let wallet = linked();
    let (owner, admin) = (wallet.login(OWNER), wallet.admin());
    let comment =
        r#"{"type": "org", "column": "id", "read_privilege": "x')); DROP TABLE members; --"}"#;
    owner.run(&format!(
        "SELECT wallet_protect_by_scope('orgs', 'org', 'id', 'read');
         COMMENT ON POLICY wallet_select ON orgs IS {};
         REVOKE ALL ON projects FROM PUBLIC, {OWNER}",
        literal(comment)
    ));
    admin.run("SELECT wallet_unlink('projects')");
    assert_eq!(scopes(&wallet, "project"), NONE);
    admin.run("SELECT wallet_unlink('orgs')");
    assert_eq!(scopes(&wallet, "org"), NONE);
    assert_eq!(owner.rows("TABLE members").len(), 2);
}

#[test]
fn a_materialized_view_does_not_borrow_the_rights_of_whoever_refreshes_it() {
    let wallet = linked();
    wallet.login(OWNER).run(
        "SELECT wallet_protect_by_scope('projects', 'org', 'org', 'read');
         CREATE MATERIALIZED VIEW kept AS TABLE projects",
    );
    let superuser = wallet.superuser();
    superuser.run(
        "SELECT wallet_user_create('postgres'); SELECT wallet_role_assign('postgres', 'viewer');
         REFRESH MATERIALIZED VIEW kept",
    );
    assert_eq!(readable(&superuser, "org"), ["1", "2"]);
    assert_eq!(superuser.rows("TABLE kept"), NONE);
}
