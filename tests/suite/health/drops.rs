//! Every way of dropping the extension says how many secrets go with it.

use wallet_tests::{ALICE, Cluster, Wallet};

use super::NONE;
use crate::object::fixture::{GET, SECRET, stock, store};

#[test]
fn a_drop_that_takes_secrets_warns_with_or_without_preloading() {
    for libraries in ["", "wallet_ext"] {
        let cluster =
            Cluster::builder().config(&format!("shared_preload_libraries = '{libraries}'")).start();
        let wallet = stock(Wallet::on(&cluster));
        wallet.login(ALICE).run(&store(&"large".repeat(9000)));
        wallet.login(ALICE).run(&store(SECRET));
        wallet.superuser().run(
            "SELECT wallet_object_create('password', 'p'), wallet_object_create('file', 'empty');
             CREATE ROLE landlord LOGIN; ALTER SCHEMA public OWNER TO landlord",
        );
        for (conn, sql) in [
            (wallet.superuser(), "DROP EXTENSION wallet_ext"),
            (
                wallet.superuser(),
                "SET session_replication_role = replica; DROP EXTENSION wallet_ext CASCADE",
            ),
            (wallet.superuser(), "DO $$ BEGIN DROP OWNED BY landlord CASCADE; END $$"),
            (wallet.superuser(), "DROP SCHEMA public CASCADE"),
        ] {
            conn.warns(&format!("BEGIN; {sql}; ROLLBACK"), "destroys 2 secrets, in 4 versions");
        }
        assert_eq!(wallet.login(ALICE).value(GET), SECRET);
    }
}

#[test]
fn the_owner_of_the_extensions_schema_cannot_drop_the_wallet() {
    for libraries in ["", "wallet_ext"] {
        let cluster =
            Cluster::builder().config(&format!("shared_preload_libraries = '{libraries}'")).start();
        let wallet = stock(Wallet::on(&cluster));
        let superuser = wallet.superuser();
        superuser.run(
            "CREATE ROLE landlord LOGIN; ALTER SCHEMA public OWNER TO landlord;
             CREATE SCHEMA spare AUTHORIZATION landlord",
        );
        let drops = ["DROP SCHEMA spare, public CASCADE", "DROP OWNED BY CURRENT_USER CASCADE"];
        for sql in drops {
            wallet.refuses(&wallet.login("landlord"), sql, "42501", "only a superuser may drop");
        }

        // With the library loaded, the refusal is on record, and comes before any lock is asked for.
        let (landlord, reader) = (wallet.login("landlord"), wallet.login(ALICE));
        landlord.run("SELECT wallet_whoami(); SET lock_timeout = '5s'");
        reader.run(&format!("BEGIN; {GET}"));
        let count =
            "SELECT count(*) FROM wallet.denials WHERE dn_action = 'drop' AND dn_by = 'landlord'";
        let before = superuser.value(count);
        for sql in drops {
            wallet.refuses(&landlord, sql, "42501", "only a superuser may drop");
        }
        assert_eq!(superuser.value(&format!("SELECT ({count}) - {before}")), "2");
        landlord.run("DROP SCHEMA spare CASCADE");
    }
}

#[test]
fn a_drop_that_takes_none_is_quiet() {
    let wallet = Wallet::new();
    let superuser = wallet.superuser();
    superuser.run(
        "CREATE SCHEMA other; CREATE TABLE other.object_versions AS SELECT 1 AS ov_object;
         SET client_min_messages = warning; DROP SCHEMA other CASCADE; DROP EXTENSION wallet_ext",
    );
    assert_eq!(superuser.notices(), NONE);
}
