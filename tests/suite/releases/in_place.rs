//! An update keeps what users have built on the extension, and widens nobody's access.

use wallet_tests::Wallet;

use super::sample;

/// A view of every table and view, and one that depends on every function that a view can call.
const BUILD_ON_EVERYTHING: &str = "CREATE SCHEMA mine; DO $$
    DECLARE found record;
    BEGIN
        FOR found IN SELECT relname FROM pg_class
                     WHERE relnamespace = 'wallet'::regnamespace AND relkind IN ('r', 'v') LOOP
            EXECUTE format('CREATE VIEW mine.%1$I WITH (security_invoker) AS TABLE wallet.%1$I', found.relname);
        END LOOP;
        FOR found IN SELECT oid, proname, (SELECT string_agg(format('NULL::%s', type::regtype), ', ' ORDER BY n)
                                           FROM unnest(proargtypes) WITH ORDINALITY a (type, n)) AS arguments
                     FROM pg_proc WHERE pronamespace = 'public'::regnamespace AND starts_with(proname, 'wallet_') LOOP
            EXECUTE format('CREATE VIEW mine.call_%s AS SELECT %I(%s)::text AS answer',
                           found.oid, found.proname, found.arguments);
        END LOOP;
    END $$;
    GRANT USAGE ON SCHEMA mine TO PUBLIC;
    GRANT SELECT ON ALL TABLES IN SCHEMA mine TO PUBLIC;
    CREATE TABLE mine.pages (body text);
    INSERT INTO mine.pages VALUES ('for web');
    ALTER TABLE mine.pages ENABLE ROW LEVEL SECURITY;
    CREATE POLICY own ON mine.pages USING (wallet_acl_check(wallet_whoami(), 'web'));
    GRANT SELECT ON mine.pages TO PUBLIC";

const VIEWS: &str = "SELECT count(*) FROM pg_views WHERE schemaname = 'mine'";

/// What anyone may do to each of the first version's tables.
fn rights(wallet: &Wallet) -> Vec<String> {
    wallet.superuser().rows(
        "SELECT viewname, privilege FROM pg_views, unnest('{SELECT,INSERT,UPDATE,DELETE,TRUNCATE}'::text[]) privilege
         WHERE schemaname = 'mine' AND has_table_privilege('bob', to_regclass('wallet.' || viewname), privilege)
         ORDER BY 1, 2",
    )
}

#[test]
fn users_own_views_and_policies_outlive_the_update() {
    let wallet = sample::in_the_first_version();
    let superuser = wallet.superuser();
    superuser.run(BUILD_ON_EVERYTHING);
    let (views, before) = (superuser.value(VIEWS), rights(&wallet));

    superuser.run("ALTER EXTENSION wallet_ext UPDATE");

    assert_eq!(superuser.value(VIEWS), views);
    assert!(!before.is_empty() && rights(&wallet).iter().all(|right| before.contains(right)));
    let [admin, alice, bob] = ["admin", "alice", "bob"].map(|role| wallet.login(role));
    assert_eq!(alice.rows("TABLE mine.pages"), ["for web"]);
    for table in ["pages", "object_history", "objects", "object_details", "acl_entries"] {
        assert_eq!(bob.rows(&format!("TABLE mine.{table}")), [""; 0], "{table}");
    }
    sample::assert_works(&wallet);
    let gets = |schema| {
        admin.rows(&format!(
            "SELECT oh_id, oh_by FROM {schema}.object_history WHERE oh_action = 'get' ORDER BY 1"
        ))
    };
    assert!(gets("mine").len() > 4);
    assert_eq!(gets("mine"), gets("wallet"));
}

#[test]
fn tables_that_were_protected_get_the_new_plans_unless_their_policy_was_altered() {
    let wallet = sample::in_the_first_version();
    let superuser = wallet.superuser();
    // As 0.1.0 protects linked tables by their own scopes. Only a restore may do it with this library.
    let policy = |table: &str, kind: &str, above: &str| {
        format!(
            r#"CREATE POLICY wallet_select ON public.{table} FOR SELECT USING (
                   wallet.in_set(id, (SELECT wallet.scope_keys('read', '{kind}', NULL::integer)))
                   OR id IS NOT NULL AND ({above} (SELECT wallet.holds_globally('read'))));
               COMMENT ON POLICY wallet_select ON public.{table} IS '{{"column":"id","read_privilege":"read","type":"{kind}"}}';"#
        )
    };
    let in_org = "wallet.in_set(org, (SELECT wallet.scope_keys('read', 'org', NULL::integer))) OR";
    superuser.run(&format!(
        "ALTER EVENT TRIGGER wallet_follow_partitions DISABLE; ALTER EVENT TRIGGER wallet_follow_drops DISABLE;
         {} DROP POLICY wallet_select ON zone_1; {}
         ALTER TABLE orgs ENABLE ROW LEVEL SECURITY;
         ALTER EVENT TRIGGER wallet_follow_partitions ENABLE ALWAYS; ALTER EVENT TRIGGER wallet_follow_drops ENABLE ALWAYS",
        policy("orgs", "org", ""),
        policy("zone_1", "project", &format!("id <> 10 AND {in_org}")),
    ));
    let altered =
        "SELECT qual FROM pg_policies WHERE tablename = 'zone_1' AND policyname = 'wallet_select'";
    let before = superuser.value(altered);

    superuser.warns("ALTER EXTENSION wallet_ext UPDATE", "has been altered");

    assert_eq!(superuser.value(altered), before);
    let bob = wallet.login("bob");
    bob.run("SET enable_seqscan = off");
    for (table, shape) in
        [("orgs", "BitmapOr"), ("notes", "wallet.has_key"), ("projects", "wallet.has_key")]
    {
        let plan = bob.rows(&format!("EXPLAIN SELECT *, ctid FROM {table}")).join("\n");
        wallet_tests::assert_contains(&plan, shape);
    }
    assert_eq!(bob.rows("SELECT id FROM orgs"), ["2"]);
}

#[test]
fn an_updated_wallet_goes_on_keeping_nothing_of_what_is_destroyed() {
    let wallet = sample::in_the_first_version();
    let superuser = wallet.superuser();
    superuser.run("ALTER EXTENSION wallet_ext UPDATE");
    superuser.run("SELECT wallet_object_destroy('file', 'db')");
    superuser.fails("SELECT wallet_object_restore('file', 'db')", "42704", "cannot find");
    assert_eq!(superuser.value("SELECT count(*) FROM wallet.object_versions WHERE ov_object NOT IN (SELECT ob_id FROM wallet.objects)"), "0");

    superuser.run(
        "SELECT wallet_policy_set('keep_destroyed', '1d'), wallet_object_destroy('pin', 'door')",
    );
    superuser.run("SELECT wallet_object_restore('pin', 'door')");
    assert_eq!(wallet.login("alice").value("SELECT wallet_object_get_text('pin', 'door')"), "4711");
}

#[test]
fn a_new_function_does_not_undo_what_a_dba_revoked() {
    let wallet = sample::in_the_first_version();
    wallet.superuser().run(
        "REVOKE EXECUTE ON FUNCTION wallet_object_get(text, text, integer), wallet_protect_by_acl FROM PUBLIC;
         GRANT EXECUTE ON FUNCTION wallet_object_get(text, text, integer) TO alice;
         ALTER EXTENSION wallet_ext UPDATE",
    );
    let (batch, bob) = ("SELECT FROM wallet_object_get_all('none/')", wallet.login("bob"));
    wallet.login("alice").run(batch);
    for sql in [batch, "SELECT wallet_protect_by_acl('public.notes', 'id', also => true)"] {
        wallet.refuses(&bob, sql, "42501", "permission denied for function");
    }
    let dump = wallet.pg_dump(&["--schema-only"]);
    assert!(dump.contains("REVOKE ALL ON FUNCTION public.wallet_object_get_all("), "{dump}");
}
