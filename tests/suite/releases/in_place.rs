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
