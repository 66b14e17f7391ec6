//! The dumps and restores that migration tools run.

use wallet_tests::{ALICE, BOB, Cluster, Database, Wallet};

use super::{OWNER, app, app_on, counts};

#[test]
fn the_tables_owner_dumps_the_schema() {
    let preloaded = Cluster::builder().config("shared_preload_libraries = 'wallet_ext'").start();
    let lines = |dump: String| -> Vec<String> {
        dump.lines().filter(|line| !line.starts_with('\\')).map(str::to_owned).collect()
    };
    for wallet in [app(), app_on(Wallet::on(&preloaded))] {
        for options in [&["--schema-only"][..], &["--schema-only", "--no-privileges", "--no-owner"]]
        {
            let owners = wallet.pg_dump(&[options, &["--username", OWNER]].concat());
            assert!(owners.contains("CREATE POLICY wallet_select ON public.tasks"));
            assert_eq!(lines(owners), lines(wallet.pg_dump(options)));
        }
        assert_eq!(wallet.admin().value("SELECT count(*) FROM wallet.denials"), "0");
        let setval = "SELECT setval('wallet.acl_ids', 1)";
        wallet.refuses(&wallet.login(OWNER), setval, "42501", "permission denied");
    }
}

#[test]
fn a_data_only_restore_without_triggers_leaves_the_guards_as_they_were() {
    let triggers = "SELECT tgrelid::regclass::text, tgname, tgenabled FROM pg_trigger WHERE NOT tgisinternal
                    UNION ALL SELECT tgrelid::regclass::text, tgfoid::regproc::text, tgenabled FROM pg_trigger WHERE tgisinternal
                    ORDER BY 1, 2, 3";
    let original = app();
    original.login(OWNER).run(
        "CREATE TABLE guests (who text, org integer) PARTITION BY LIST (org);
         CREATE TABLE guests_rest PARTITION OF guests DEFAULT",
    );
    original.superuser().run("SELECT wallet_link_roles('guests', 'who', '{editor}', 'org', 'org')");
    let archive = format!("{}.dump", original.name());
    original.pg_dump(&["--format=custom", "--no-sync", "--file", &archive]);
    for options in [&[][..], &["--single-transaction"], &["--jobs=2"]] {
        let copy = Wallet::existing(Database::new());
        copy.pg_restore(&["--schema-only", &archive]);
        copy.pg_restore(&[options, &["--data-only", "--disable-triggers", &archive]].concat());
        assert_eq!(copy.superuser().rows(triggers), original.superuser().rows(triggers));
        assert_eq!(copy.state(), original.state());

        copy.refuses(&copy.superuser(), "DELETE FROM wallet.admin_history", "42501", "");
        copy.superuser().run(&format!(
            "SET session_replication_role = replica; DELETE FROM members WHERE who = '{ALICE}';
             INSERT INTO guests VALUES ('{BOB}', 1)"
        ));
        assert_eq!(counts(&copy), ["0", "3", "0"]);
    }
}

#[test]
fn restoring_only_the_applications_rows_keeps_the_links() {
    let wallet = app();
    let file = format!("{}.sql", wallet.name());
    wallet.pg_dump(&[
        "--data-only",
        "--disable-triggers",
        "--table=orgs",
        "--table=members",
        "--file",
        &file,
    ]);
    wallet.superuser().run("TRUNCATE orgs, members");
    assert_eq!(counts(&wallet), ["0", "0", "0"]);
    wallet.psql(&["--file", &file]);
    assert_eq!(counts(&wallet), ["2", "1", "0"]);
    wallet.superuser().run(&format!(
        "SET session_replication_role = replica; DELETE FROM members WHERE who = '{ALICE}'"
    ));
    assert_eq!(counts(&wallet), ["0", "1", "0"]);
}
