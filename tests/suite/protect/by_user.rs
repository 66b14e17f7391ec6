//! People see their own rows, and nobody's that merely look like theirs.

use wallet_tests::{ALICE, BOB, assert_contains, literal};

use super::{NONE, OWNER, VIOLATES, bare};

#[test]
fn each_type_matches_exactly_and_by_its_index() {
    let wallet = bare();
    wallet.superuser().run("CREATE EXTENSION citext; CREATE DOMAIN email AS citext");
    let owner = wallet.login(OWNER);
    let uuid = "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11";
    let texts = ["text", "varchar(9)", "char(9)", "citext", "email", "name"];
    // The types, a value, another, and texts that are not the first one's.
    let cases: [(&[&str], &str, &str, &[&str]); 3] = [
        (&["smallint", "integer", "bigint"], "42", "-42", &["042", "+42", "42 ", "4294967338", ""]),
        (&["uuid"], uuid, &uuid.replace('a', "b"), &[&uuid.to_uppercase(), &uuid.replace('-', "")]),
        (&texts, "Ann", "ANN", &["ann", "Ann ", "An", "login:Ann"]),
    ];
    for (types, own, other, near) in cases {
        let person = wallet.login(&format!("login:{own}"));
        let others = near.iter().map(|text| format!("login:{text}")).chain([own.to_owned()]);
        let others: Vec<_> = others.map(|principal| wallet.login(&principal)).collect();
        for sql_type in types {
            owner.run(&format!(
                "DROP TABLE IF EXISTS t; CREATE TABLE t (who {sql_type}); CREATE INDEX ON t (who);
                 INSERT INTO t VALUES ({}), ({}), (NULL);
                 SELECT wallet_protect_by_user('t', 'who', prefix => 'login:')",
                literal(own),
                literal(other)
            ));
            let select = "SELECT who::text FROM t";
            for (scans, indexes, node) in [("on", "off", "Seq Scan"), ("off", "on", "Index Cond")] {
                person.run(&format!(
                    "SET enable_seqscan = {scans}; SET enable_indexscan = {indexes}; SET enable_bitmapscan = {indexes}"
                ));
                assert_contains(&person.rows(&format!("EXPLAIN {select}")).join("\n"), node);
                assert_eq!(person.rows(select), [own], "{sql_type} by {node}");
            }
            others.iter().for_each(|conn| assert_eq!(conn.rows(select), NONE, "{sql_type}"));
            person.fails(&format!("INSERT INTO t VALUES ({})", literal(other)), "42501", VIOLATES);
        }
    }
}

#[test]
fn people_write_only_their_own_rows_and_only_if_writable() {
    let wallet = bare();
    let (owner, alice, bob) = (wallet.login(OWNER), wallet.login(ALICE), wallet.login(BOB));
    owner.run("CREATE TABLE t (who text, n integer); SELECT wallet_protect_by_user('t', 'who')");
    alice.run("INSERT INTO t VALUES (wallet_whoami(), 1), (wallet_whoami(), 2)");
    alice.fails(&format!("UPDATE t SET who = '{BOB}'"), "42501", VIOLATES);
    assert_eq!(bob.execute("DELETE FROM t", &[]), 0);
    assert_eq!(alice.execute("DELETE FROM t WHERE n = 2", &[]), 1);

    owner.run("SELECT wallet_protect_by_user('t', 'who', writable => false)");
    alice.fails("INSERT INTO t VALUES (wallet_whoami(), 3)", "42501", VIOLATES);
    assert_eq!(alice.execute("UPDATE t SET n = 0", &[]), 0);
    assert_eq!(alice.rows("SELECT n FROM t"), ["1"]);
}

#[test]
fn a_prepared_plan_follows_the_connections_user_and_becoming_someone_gains_no_rows() {
    let wallet = bare();
    wallet.login(OWNER).run(&format!(
        "CREATE TABLE t AS SELECT unnest('{{{ALICE},{BOB}}}'::text[]) AS who;
         SELECT wallet_protect_by_user('t', 'who')"
    ));
    wallet.admin().run(&format!(
        "SELECT wallet_user_set_password(name, 'correct horse') FROM unnest('{{{ALICE},{BOB}}}'::text[]) name;
         SELECT wallet_role_assign('{ALICE}', 'superuser')"
    ));
    let pool = wallet.login("pool");
    pool.run("PREPARE mine AS TABLE t");
    for user in [BOB, ALICE] {
        pool.run(&format!("SELECT wallet_login('{user}', 'correct horse', false)"));
        assert_eq!(pool.rows("EXECUTE mine"), [user]);
    }
    pool.run(&format!("BEGIN; SELECT wallet_become_user('{BOB}')"));
    assert_eq!(pool.rows("EXECUTE mine"), NONE);
}
