//! A restore over an initialized wallet loads nothing.

use wallet_tests::{ALICE, Cluster, Database, Wallet, assert_contains, repo_path};

use super::{REFUSAL, attempt, dump};
use crate::object::fixture::{GET, SECRET, stocked};
use crate::releases::sample;

/// A wallet with rows that would collide with nothing in a [`stocked`] one.
fn another() -> Wallet {
    let wallet = Wallet::new();
    wallet.superuser().run(
        "CREATE FUNCTION same(text, text, text, text) RETURNS boolean RETURN $1 = $2;
         SELECT wallet_scheme_register('same', 'same(text, text, text, text)');
         SELECT wallet_user_create('mallory'), wallet_grant('default', NULL, 'wiki', 'edit');
         SELECT wallet_acl_add('ADMIN', 'krb5', 'mallory')",
    );
    wallet
}

#[test]
fn no_table_takes_a_row() {
    let (wallet, other) = (stocked(), another());
    let (script, inserts) = (dump(&other, "plain", &[]), dump(&other, "inserts", &["--inserts"]));
    let archive = dump(&other, "custom", &["--format=custom"]);
    for (program, arguments) in [
        ("psql", &["--file", &script][..]),
        ("psql", &["--file", &inserts]),
        ("pg_restore", &["--data-only", &archive]),
        ("pg_restore", &["--data-only", "--disable-triggers", &archive]),
        ("pg_restore", &["--jobs=4", &archive]),
    ] {
        assert_contains(&wallet.unchanged_by(|| attempt(&wallet, program, arguments)), REFUSAL);
        assert_eq!(wallet.login(ALICE).value(GET), SECRET);
    }
}

#[test]
fn a_restored_wallet_takes_no_second_restore() {
    let (original, other) = (stocked(), another());
    let (first, second) = (dump(&original, "first", &[]), dump(&other, "second", &[]));
    let from_another_connection = format!("\\! {} --file {second}", {
        original.command("psql").get_program().to_string_lossy().into_owned()
    });
    // In the first one's session, beside it, and then after it.
    for next in [["--file", &second], ["--command", &from_another_connection]] {
        let copy = Wallet::existing(Database::new());
        assert_contains(
            &attempt(&copy, "psql", &[&["--file", &first][..], &next].concat()),
            REFUSAL,
        );
        assert_contains(&attempt(&copy, "psql", &["--file", &second]), REFUSAL);
        assert_eq!(copy.state(), original.state());
    }
}

#[test]
fn a_restore_that_was_rolled_back_can_be_run_again() {
    let (original, copy) = (stocked(), Wallet::existing(Database::new()));
    copy.superuser().run("CREATE EXTENSION wallet_ext");
    let file = dump(&original, "plain", &[]);
    copy.psql(&["--command=BEGIN", "--file", &file, "--command=ROLLBACK", "--file", &file]);
    assert_eq!(copy.state(), original.state());
}

#[test]
fn an_updated_wallet_refuses_the_dump_that_it_came_from() {
    let cluster = Cluster::new();
    sample::create_roles(&cluster);
    let read = |file: &str| std::fs::read(repo_path("tests/releases/0.1.0").join(file)).unwrap();
    cluster.write_file(cluster.data_dir().join(sample::KEY_FILE), read("test-only.key"));
    cluster.write_file("dump.sql", read("dump.sql"));
    let wallet = Wallet::existing(Database::on(&cluster));
    wallet.superuser().run("CREATE EXTENSION wallet_ext VERSION '0.1.0'");
    wallet.psql(&["--file=dump.sql"]);
    wallet.superuser().run(
        "SELECT nextval('wallet.acl_ids'); ALTER EXTENSION wallet_ext UPDATE;
         DROP TABLE members, projects, orgs; DELETE FROM wallet.rules",
    );
    assert_contains(
        &wallet.unchanged_by(|| attempt(&wallet, "psql", &["--file=dump.sql"])),
        REFUSAL,
    );
    assert_eq!(wallet.superuser().value("SELECT wallet_acl_create('new')"), "6");
}
