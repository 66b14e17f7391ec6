//! Between installing a new library and updating the extension, everything works or says to update.

use wallet_tests::assert_contains;

use super::GET;
use crate::releases::sample;

const UPDATE: &str = "ALTER EXTENSION wallet_ext UPDATE";

/// A call of each function that a client can name.
const CALLS: &str = "SELECT format('SELECT %I(%s)', proname, (
        SELECT string_agg(format('%L::%s', CASE WHEN typcategory = 'A' THEN '{}'
                                                WHEN typname = 'timestamptz' THEN 'now' ELSE '1' END, oid::regtype),
                          ', ' ORDER BY n)
        FROM unnest(proargtypes) WITH ORDINALITY a (oid, n) JOIN pg_type USING (oid)))
    FROM pg_proc WHERE pronamespace = 'public'::regnamespace AND starts_with(proname, 'wallet_')";

#[test]
fn an_outdated_wallet_says_to_update_and_then_works() {
    let wallet = sample::in_the_first_version();
    let [admin, alice, app] = ["admin", "alice", "app"].map(|role| wallet.login(role));
    let superuser = wallet.superuser();
    let calls = superuser.rows(CALLS);
    assert!(calls.len() > 100);
    wallet.unchanged_by(|| {
        for conn in [&admin, &superuser] {
            for sql in calls.iter().map(String::as_str).chain([
                "INSERT INTO wallet.acls (ac_name) VALUES ('new')",
                "DELETE FROM wallet.acl_entries",
            ]) {
                assert_contains(conn.fails(sql, "55000", UPDATE).hint().unwrap(), UPDATE);
            }
        }
        for sql in ["TABLE wallet.objects", "TABLE notes", "TABLE projects"] {
            alice.fails(sql, "55000", UPDATE);
        }
        for sql in [
            "DELETE FROM members",
            "TRUNCATE members",
            "DROP TABLE members",
            "DROP OWNED BY app",
            "ALTER TABLE members DROP COLUMN who CASCADE",
            "ALTER TABLE members RENAME who TO whom",
            "ALTER TABLE projects DETACH PARTITION zone_2",
            "CREATE TABLE zone_3 PARTITION OF projects DEFAULT",
        ] {
            app.fails(sql, "55000", UPDATE);
        }
        app.run(
            "CREATE TABLE other (n integer); ALTER TABLE other RENAME n TO m; DROP TABLE other",
        );
        assert_contains(&wallet.pg_dump(&[]), "COPY wallet.object_versions");
    });

    superuser.run(&format!("BEGIN; {UPDATE}; SELECT wallet_whoami(); ROLLBACK"));
    superuser.fails("SELECT wallet_whoami()", "55000", UPDATE);
    superuser.run("BEGIN; DROP EXTENSION wallet_ext CASCADE; ROLLBACK");

    alice.run("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");
    superuser.run(UPDATE);
    assert_eq!(alice.value("SELECT wallet_whoami()"), "alice");
    alice.run("COMMIT");
    sample::assert_works(&wallet);
    assert_eq!(alice.value(GET), "four");
    admin.run("INSERT INTO wallet.acls (ac_name) VALUES ('newer')");
}
