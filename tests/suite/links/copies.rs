//! Rows that come by a subscription, and tables that come by a dump.

use wallet_tests::{Cluster, Database, SUPERUSER, Wallet, assert_contains, wait_until};

use super::{LINK_MEMBER, LINK_ORG, LINK_PROJECT, TABLES};
use super::{assert_in_step, assignments, bare_on, doctor, linked, readable};

#[test]
fn rows_that_a_subscription_changes_are_followed() {
    let settings = "wal_level = logical\nwal_retrieve_retry_interval = 20ms";
    let cluster = Cluster::builder().config(settings).start();
    let (source, wallet) = (Database::on(&cluster), bare_on(Wallet::on(&cluster)));
    let (publisher, admin, ann) = (source.superuser(), wallet.admin(), wallet.login("ann"));
    publisher.run(&format!(
        "{TABLES}; ALTER TABLE member REPLICA IDENTITY FULL; CREATE PUBLICATION app FOR ALL TABLES;
         INSERT INTO org VALUES (1), (2); INSERT INTO project VALUES (10, 1), (20, 2);
         INSERT INTO member VALUES ('ann', 1, 'viewer')"
    ));
    publisher.run("SELECT pg_create_logical_replication_slot('app', 'pgoutput')");
    admin.run(&format!("{TABLES}; {LINK_ORG}; {LINK_PROJECT}; {LINK_MEMBER}"));
    let (host, port, name) = (cluster.dir().display(), cluster.port(), source.name());
    wallet.superuser().run(&format!(
        "CREATE SUBSCRIPTION app CONNECTION 'host={host} port={port} user={SUPERUSER} dbname={name}'
         PUBLICATION app WITH (create_slot = false)"
    ));
    let is_copied = "SELECT bool_and(srsubstate = 'r') FROM pg_subscription_rel";
    wait_until("the tables are copied", || admin.is(is_copied));
    assert_eq!(readable(&ann, "project"), ["10"]);

    let rows = "SELECT o::text FROM org o UNION ALL SELECT p::text FROM project p
                UNION ALL SELECT m::text FROM member m ORDER BY 1";
    for (change, projects) in [
        ("UPDATE member SET org = 2", &["20"][..]),
        ("UPDATE project SET id = id + 1, org = 2", &["11", "21"]),
        ("DELETE FROM member", &[]),
        // A row that names what is not there must not stop the subscription.
        ("INSERT INTO member VALUES ('nobody', 1, 'viewer'), ('ann', 3, 'viewer')", &[]),
        ("INSERT INTO project VALUES (30, 3); INSERT INTO org VALUES (3)", &["30"]),
        ("TRUNCATE member", &[]),
    ] {
        publisher.run(change);
        wait_until(change, || admin.rows(rows) == publisher.rows(rows));
        assert_eq!(readable(&ann, "project"), projects, "{change}");
    }
    assert_contains(&doctor(&admin), "ok");
    assert_in_step(&admin);
}

#[test]
fn a_schema_only_copy_says_that_it_has_no_links_and_can_be_linked() {
    let wallet = linked();
    let file = format!("{}.schema", wallet.name());
    wallet.pg_dump(&["--schema-only", "--format=custom", "--file", &file]);
    let copy = Wallet::existing(Database::new());
    copy.pg_restore(&[&file]);
    copy.superuser().run(&format!("SELECT wallet_init('{}')", wallet_tests::ADMIN));
    let copy = bare_on(copy);
    let admin = copy.admin();
    assert_contains(&doctor(&admin), "warning");
    assert_contains(&doctor(&admin), "public.member, public.org, public.project");
    copy.unchanged_by(|| {
        admin.warns("INSERT INTO org VALUES (1)", "no link");
        admin.warns("INSERT INTO member VALUES ('ann', 1, 'viewer')", "no link");
    });
    admin.run(&format!("{LINK_ORG}; {LINK_MEMBER}; SELECT wallet_unlink('project')"));
    admin.run("INSERT INTO member VALUES ('bea', 1, 'viewer')");
    assert_eq!(assignments(&admin), ["ann viewer 1", "bea viewer 1"]);
    assert_contains(&doctor(&admin), "ok");
}

#[test]
fn a_restored_copy_remembers_which_rows_wait_and_whose_user_is_gone() {
    let wallet = linked();
    wallet.admin().run("DELETE FROM org WHERE id = 1; SELECT wallet_user_delete('bea')");
    let file = format!("{}.dump", wallet.name());
    wallet.pg_dump(&["--format=custom", "--file", &file]);
    let copy = Wallet::existing(Database::new());
    copy.pg_restore(&[&file]);
    let admin = copy.admin();
    admin.run("INSERT INTO org VALUES (1); SELECT wallet_user_create('bea')");
    assert_in_step(&admin);
    assert_eq!(assignments(&admin), ["ann viewer 1"]);
    assert_eq!(readable(&copy.login("ann"), "project"), ["10"]);
}
