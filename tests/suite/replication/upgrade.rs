//! A wallet moves whole, while it is in use.

use std::fs;

use wallet_tests::{Database, Wallet, assert_contains, repo_path};

use super::{Move, server, steps};
use crate::releases::sample;

const GET: &str = "SELECT wallet_object_get_text('file', 'db')";

#[test]
fn a_wallet_in_use_moves_with_a_publication_of_all_tables() {
    let moving = Move::prepare(sample::fill(&server()));
    let Move { old, new } = &moving;
    assert_contains(&moving.run(&steps("Subscribing")), "ok|it opens every data key");
    sample_has_arrived(new, &["members", "orgs", "projects", "teammates"]);

    old.login("alice").run(&format!("{GET}; BEGIN; {GET}; ROLLBACK"));
    old.login("bob").fails(GET, "42501", "not authorized");
    old.login("admin").run(
        "SELECT wallet_object_store('file', 'db', 'moved'), wallet_acl_create('brief');
         SELECT wallet_acl_destroy('brief')",
    );
    old.login("app").run("DELETE FROM members WHERE who = 'bob'");
    let alice = new.login("alice");
    alice.fails(GET, "25006", "on a subscriber");

    moving.run(&steps("Cutting over"));
    assert_eq!(new.state(), old.state());
    for sql in [
        "SELECT * FROM wallet.denials ORDER BY dn_id",
        "SELECT sequencename, last_value FROM pg_sequences ORDER BY 1",
    ] {
        assert_eq!(new.superuser().rows(sql), old.superuser().rows(sql));
    }
    assert_eq!(alice.value(GET), "moved");
    assert!(new.login("bob").rows("TABLE projects").is_empty());
    assert_eq!(new.login("admin").value("SELECT wallet_acl_create('next')"), "6");
}

fn sample_has_arrived(wallet: &Wallet, linked_tables: &[&str]) {
    assert_eq!(wallet.login("bob").rows("SELECT id FROM projects"), ["20"]);
    let linked = "SELECT DISTINCT li_table::text FROM wallet.links ORDER BY 1";
    assert_eq!(wallet.superuser().rows(linked), linked_tables);
}

const IDENTITIES: &str = "ALTER TABLE public.members REPLICA IDENTITY FULL;
    ALTER TABLE public.notes REPLICA IDENTITY FULL;
    ALTER TABLE public.zone_1 REPLICA IDENTITY FULL; ALTER TABLE public.zone_2 REPLICA IDENTITY FULL";

/// The publisher has the schema of 0.1.0. Rows that its library would write are written by hand.
#[test]
fn a_wallet_of_0_1_0_moves_with_a_publication_of_schemas() {
    let cluster = server();
    sample::create_roles(&cluster);
    let read = |file: &str| fs::read(repo_path("tests/releases/0.1.0").join(file)).unwrap();
    cluster.write_file(cluster.data_dir().join(sample::KEY_FILE), read("test-only.key"));
    cluster.write_file("dump.sql", read("dump.sql"));
    let old = Wallet::existing(Database::on(&cluster));
    old.superuser().run("CREATE EXTENSION wallet_ext VERSION '0.1.0'");
    // This library lets only a restore alter a linked table of the old schema.
    old.psql(&["--file=dump.sql", "--command", IDENTITIES]);

    let moving = Move::prepare(old);
    let Move { old, new } = &moving;
    let subscribe =
        steps("Subscribing").replace("FOR ALL TABLES", "FOR TABLES IN SCHEMA wallet, public");
    assert_contains(&moving.run(&subscribe), "ok|it opens every data key");
    sample_has_arrived(new, &["members", "orgs", "projects"]);

    // A get that the first copy saw before it committed, and a refusal that was never published.
    let get = "INSERT INTO wallet.object_history (oh_id, oh_type, oh_name, oh_action, oh_by, oh_from, oh_on, oh_object)
               VALUES (28, 'file', 'db', 'get', 'admin', 'localhost', '2020-01-01', 1)";
    let load = "SET session_replication_role = replica";
    new.superuser().run(&format!("{load}; {get}; DELETE FROM wallet.denials"));
    old.superuser().run(&format!(
        "{load}; {get};
         INSERT INTO wallet.pending_deletions VALUES ('keytab', 'host/gone', 999999, now())"
    ));
    moving.catch_up();
    assert!(new.superuser().rows("TABLE wallet.pending_deletions").is_empty());
    old.superuser().run(&format!("{load}; DELETE FROM wallet.pending_deletions"));

    // This library asks for an update before it runs a function of the old schema.
    moving.run(&steps("Cutting over").replace("SELECT wallet_cleanup();", ""));
    sample::assert_works(new);
}
