//! Every way to run a restore enters load mode by itself, with linked and protected tables too.

use wallet_tests::{Cluster, Database, Wallet};

use super::dump;
use crate::releases::sample;

const TRIGGERS: &str = "SELECT tgrelid::regclass::text, tgname, tgenabled FROM pg_trigger WHERE NOT tgisinternal ORDER BY 1, 2";

#[test]
fn each_way_of_restoring_brings_back_the_same_wallet() {
    let cluster = Cluster::new();
    let original = sample::fill(&cluster);
    cluster.superuser().run("CREATE ROLE dba SUPERUSER; CREATE ROLE deputy LOGIN IN ROLE dba");
    let archive = dump(&original, "custom", &["--format=custom"]);
    let inserts = dump(&original, "inserts", &["--format=custom", "--column-inserts"]);
    let ways: [(&str, &[&[&str]]); 7] = [
        (&archive, &[&["--use-set-session-authorization"]]),
        (&archive, &[&["--jobs=4", "--role=dba"]]),
        (&archive, &[&["--username=deputy", "--role=dba"]]),
        (&archive, &[&["--section=pre-data"], &["--section=data"], &["--section=post-data"]]),
        (&archive, &[&["--schema-only"], &["--data-only", "--disable-triggers"]]),
        (&inserts, &[&["--jobs=4"]]),
        (&inserts, &[&["--single-transaction"]]),
    ];
    for (file, runs) in ways {
        println!("restoring {file} with {runs:?}");
        let copy = Wallet::existing(Database::on(&cluster));
        // A table's owner may be the one who creates it.
        copy.superuser().run("GRANT CREATE ON SCHEMA public TO app");
        for options in runs {
            copy.pg_restore(&[options, &[file][..]].concat());
        }
        assert_eq!(copy.state(), original.state());
        assert_eq!(copy.superuser().rows(TRIGGERS), original.superuser().rows(TRIGGERS));
    }

    let replaced = Wallet::on(&cluster);
    for _ in 0..2 {
        replaced.pg_restore(&["--clean", "--if-exists", &archive]);
        assert_eq!(replaced.state(), original.state());
    }
    sample::assert_works(&replaced);
}

#[test]
fn rows_restored_under_their_triggers_give_nothing_twice() {
    let (original, copy) = (Wallet::new(), Wallet::existing(Database::new()));
    // One table is restored before the wallet's, and one after.
    original.superuser().run(
        "SELECT wallet_role_create('ops'), wallet_user_create('amy');
         CREATE SCHEMA zoo; CREATE TABLE early (who text); CREATE TABLE zoo.late (who text);
         SELECT wallet_link_roles(t, 'who', '{ops}', 'global', NULL) FROM unnest('{early,zoo.late}'::regclass[]) t;
         INSERT INTO early VALUES ('amy'); INSERT INTO zoo.late VALUES ('amy')",
    );
    for part in ["--schema-only", "--data-only"] {
        copy.psql(&["--file", &dump(&original, part, &[part])]);
    }
    assert_eq!(copy.state(), original.state());
}

#[test]
fn the_dump_of_an_uninitialized_wallet_restores() {
    let (original, copy) = (Database::new(), Wallet::existing(Database::new()));
    original.superuser().run("CREATE EXTENSION wallet_ext");
    let file = dump(&original, "empty", &[]);
    copy.psql(&["--file", &file, "--file", &file]);
    copy.superuser().run("SELECT wallet_init()");
    assert_eq!(copy.superuser().value("SELECT wallet_acl_create('first')"), "2");
}

#[test]
fn other_jobs_go_on_after_one_has_loaded_the_data_keys() {
    let (original, copy) = (Wallet::new(), Wallet::existing(Database::new()));
    copy.superuser().run("CREATE EXTENSION wallet_ext");
    let (first, second) = (copy.superuser(), copy.superuser());
    let rows = |table: &str| {
        let json = original.superuser().value(&format!("SELECT json_agg(t) FROM wallet.{table} t"));
        format!(
            "INSERT INTO wallet.{table} SELECT * FROM json_populate_recordset(NULL::wallet.{table}, '{json}')"
        )
    };
    for job in [&first, &second] {
        job.run(super::DUMP_SETTINGS);
    }
    first.run(&rows("data_keys"));
    second.run(&rows("acl_entries"));
    second.run(&rows("acls"));
    assert_eq!(second.value("SELECT count(*) FROM wallet.acl_history"), "0");

    let pid = first.value("SELECT pg_backend_pid()");
    assert!(second.is(&format!("SELECT pg_terminate_backend({pid}, 60000)")));
    copy.refuses(&second, &rows("policies"), "55000", super::REFUSAL);
}
