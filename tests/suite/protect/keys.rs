//! Every type of key, and odd names.

use wallet_tests::{ALICE, BOB, Wallet, assert_contains, identifier, literal};

use super::{BODIES, By, NONE, OWNER, VIOLATES, bare, readable, tenants};

fn give(wallet: &Wallet, user: &str, keys: &[&str]) {
    let admin = wallet.admin();
    for key in keys.iter().map(|key| literal(key)) {
        admin.run(&format!(
            "SELECT wallet_scope_create('org', {key});
             SELECT wallet_role_assign('{user}', 'editor', 'org', {key})"
        ));
    }
}

/// Alice holds `mine`, and the keys `near`, which look like `others` but match no row.
fn assert_keys(types: &[&str], mine: &[&str], near: &[&str], others: &[&str]) {
    let wallet = bare();
    give(&wallet, ALICE, &[mine, near].concat());
    let (owner, alice) = (wallet.login(OWNER), wallet.login(ALICE));
    wallet.superuser().run("CREATE EXTENSION citext");
    owner.run(&format!("CREATE DOMAIN base AS {}; CREATE DOMAIN derived AS base", types[0]));
    let values: Vec<_> =
        mine.iter().chain(others).map(|key| format!("({})", literal(key))).collect();
    for sql_type in types.iter().chain(&["derived"]) {
        owner.run(&format!(
            "DROP TABLE IF EXISTS t; CREATE TABLE t (tenant {sql_type}, n serial);
             INSERT INTO t VALUES {}, (NULL); CREATE INDEX ON t (tenant); {}",
            values.join(", "),
            By::Scope.protect("t")
        ));
        let select = "SELECT tenant::text FROM t ORDER BY n";
        for (scans, node) in [("on", "Seq Scan"), ("off", "Index Cond")] {
            let indexes = if scans == "on" { "off" } else { "on" };
            alice.run(&format!(
                "SET enable_seqscan = {scans}; SET enable_indexscan = {indexes}; SET enable_bitmapscan = {indexes}"
            ));
            assert_contains(&alice.rows(&format!("EXPLAIN {select}")).join("\n"), node);
            assert_eq!(alice.rows(select), mine, "{sql_type} by {node}");
        }
        for other in others {
            alice.fails(
                &format!("INSERT INTO t VALUES ({}, 0)", literal(other)),
                "42501",
                VIOLATES,
            );
        }
        assert_eq!(wallet.login(BOB).rows(select), NONE);
    }
}

#[test]
fn integers_that_are_close_together() {
    let near = ["07", "+8", "9.0", "4294967306", "x"];
    let others = ["-2", "1", "7", "8", "9", "10", "65", "127", "-2147483648", "2147483647"];
    assert_keys(&["integer", "bigint"], &["-1", "0", "63", "64"], &near, &others);
}

#[test]
fn extreme_integers() {
    assert_keys(&["integer"], &["-2147483648", "2147483647"], &["-0", "2147483648"], &["0", "-1"]);
}

#[test]
fn smallints() {
    assert_keys(&["smallint"], &["-32768", "-1", "32767"], &["65538", "03"], &["2", "3", "0"]);
}

#[test]
fn padding_is_no_part_of_a_char_key() {
    assert_keys(&["char(8)", "bpchar"], &["acme", "a b", "12345678"], &[], &["ACME", " acme", ""]);
}

#[test]
fn a_citext_key_matches_in_its_own_case_only() {
    assert_keys(
        &["citext"],
        &["Acme", "acme", "é"],
        &["globex"],
        &["ACME", "Globex", "É", "acme "],
    );
}

#[test]
fn extreme_bigints() {
    let (min, max) = ("-9223372036854775808", "9223372036854775807");
    assert_keys(&["bigint"], &[min, "4294967296", max], &["9223372036854775808"], &["0", "-1"]);
    assert_keys(&["bigint"], &[max], &[], &[min, "0", "-9223372036854775807"]);
    assert_keys(&["bigint"], &[min], &[], &[max, "0"]);
}

#[test]
fn uuids() {
    let mine = ["00000000-0000-0000-0000-000000000000", "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"];
    let other = "b0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11";
    assert_keys(&["uuid"], &mine, &[&other.to_uppercase(), &other.replace('-', ""), "7"], &[other]);
}

#[test]
fn text() {
    let mine = ["acme", "o'brien \\ \"x\"", "{a,b}", "NULL", "é"];
    let others = ["ACME", "acme ", "acm", "", "a", &"long".repeat(2000)];
    assert_keys(&["text", "varchar(9000)", "text COLLATE \"POSIX\""], &mine, &[], &others);
}

#[test]
fn null_and_unknown_keys_are_hidden_even_from_a_global_holder() {
    let wallet = tenants(By::Scope);
    wallet.admin().run(&format!("SELECT wallet_role_assign('{ALICE}', 'superuser')"));
    let alice = wallet.login(ALICE);
    assert_eq!(alice.rows(BODIES), ["a1", "a2", "b1", "b2"]);
    wallet.admin().run("SELECT wallet_scope_create('org', '99'), wallet_scope_delete('org', '3')");
    assert_eq!(alice.rows(BODIES), ["a1", "a2", "unknown"]);
}

#[test]
fn the_personal_scope_shows_each_their_own_rows() {
    let wallet = bare();
    wallet.admin().run(
        "SELECT wallet_role_create('self', implicit => true); SELECT wallet_role_add_privilege('self', 'read')",
    );
    wallet.login(OWNER).run(&format!(
        "CREATE TABLE t AS SELECT unnest('{{{ALICE},{BOB},guest}}'::text[]) AS who;
         SELECT wallet_protect_by_scope('t', 'personal', 'who', 'read')"
    ));
    for who in [ALICE, BOB, "guest"] {
        assert_eq!(wallet.login(who).rows("TABLE t"), [who]);
    }
}

#[test]
fn odd_names_stay_names() {
    let (wallet, odd) = (bare(), "It's \"Odd\"; \\ $1 %s --");
    let (owner, superuser, alice) = (wallet.login(OWNER), wallet.superuser(), wallet.login(ALICE));
    let (name, text) = (identifier(odd), literal(odd));
    let table = format!("{name}.{name}");
    let target = literal(&table);
    superuser.run(&format!(
        "CREATE SCHEMA {name} AUTHORIZATION {OWNER}; GRANT USAGE ON SCHEMA {name} TO PUBLIC;
         SELECT wallet_scope_type_create('It''s \\ odd'), wallet_privilege_create({text});
         SELECT wallet_role_add_privilege('editor', {text})"
    ));
    owner.run(&format!(
        "CREATE TABLE {table} ({name} integer, \"select\" text, \"ACL\" integer) PARTITION BY LIST ({name});
         CREATE TABLE \"Later Part\" ({name} integer, \"select\" text, \"ACL\" integer);
         INSERT INTO \"Later Part\" VALUES (1, '{ALICE}', NULL), (2, '{BOB}', 1);
         SELECT wallet_protect_by_scope({target}, 'It''s \\ odd', {text}, {text}, {text})"
    ));
    superuser.run(&format!(
        "SELECT wallet_link_scopes({target}, 'It''s \\ odd', {text});
         SELECT wallet_link_roles({target}, 'select', '{{editor}}', 'It''s \\ odd', {text})"
    ));
    owner.run(&format!("ALTER TABLE {table} ATTACH PARTITION \"Later Part\" DEFAULT"));
    assert_eq!(readable(&alice, "It''s \\ odd"), ["1"]);
    for table in [&table, "\"Later Part\""] {
        assert_eq!(alice.rows(&format!("SELECT {name} FROM {table}")), ["1"]);
    }
    owner.run(&format!("SELECT wallet_protect_by_acl({target}, 'ACL')"));
    assert_eq!(wallet.admin().rows(&format!("SELECT {name} FROM {table}")), ["2"]);
    owner.run(&format!("SELECT wallet_unlink({target}), wallet_unprotect({target})"));
    assert_eq!(alice.rows(&format!("TABLE {table}")).len(), 2);
}
