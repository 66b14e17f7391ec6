//! Keytabs that Wallet served and this wallet would not.

use wallet_tests::{ALICE, Cluster, Kdc, Wallet, assert_contains};

use super::Site;
use crate::keytab::site::{KADMIN_PRINCIPAL, call};

const LISTED: &str = "SELECT detail, hint FROM wallet_doctor() WHERE \"check\" = 'unusable keytabs' AND status = 'warning'";

#[test]
fn each_is_listed_with_a_remedy_that_works() {
    let grant = |names| format!("{KADMIN_PRINCIPAL}@EXAMPLE.COM adcie {names}@EXAMPLE.COM\n");
    let kdc = Kdc::with("EXAMPLE.COM", &(grant("*") + &grant("*/*")));
    let wallet = Wallet::on(
        &Cluster::builder()
            .env("KRB5_CONFIG", kdc.config())
            .config("wallet.realm = 'EXAMPLE.COM'\nwallet.remote_timeout = 1min")
            .config(&format!("wallet.kadmin_principal = '{KADMIN_PRINCIPAL}'"))
            .config(&format!("wallet.kadmin_keytab = '{}'", kdc.keytab(KADMIN_PRINCIPAL).display()))
            .start(),
    );
    let allowable = ["backup", "host/short", "postgres/db2.example.com"];
    let objects = allowable.into_iter().chain([KADMIN_PRINCIPAL, "-odd", "host/b.example"]);
    let objects: Vec<_> = objects.map(|name| format!("('keytab', '{name}', 4)")).collect();
    let report = Site::with(&format!(
        "INSERT INTO objects (ob_type, ob_name, ob_owner) VALUES {};
         INSERT INTO keytab_enctypes VALUES ('host/b.example', 'rot13')",
        objects.join(", ")
    ))
    .import(&wallet);

    let listed = wallet.admin().rows(LISTED);
    let expected = [
        ("-odd: it is not a plain principal name", "No setting allows it"),
        ("backup: it does not match", "widen the pattern"),
        ("host/b.example: rot13 is not", "attribute enctypes"),
        ("host/short: it does not match", "wallet.keytab_allowed_names"),
        ("postgres/db2.example.com: it is reserved for PostgreSQL", "wallet.keytab_allowed_names"),
        ("service/keeper: it is reserved for the wallet", "No setting allows"),
    ];
    let noted: Vec<_> =
        report.lines().filter(|line| line.starts_with("unusable keytab: ")).collect();
    assert_eq!((noted.len(), listed.len()), (expected.len(), expected.len()), "{report}");
    for ((note, finding), (reason, remedy)) in noted.iter().zip(&listed).zip(expected) {
        for text in [note, finding.as_str()] {
            assert_contains(text, reason);
            assert_contains(text, remedy);
        }
    }

    for name in allowable.into_iter().chain(["host/b.example"]) {
        kdc.add_principal(name);
        wallet.login(ALICE).fails(&call("get", name), "22023", name);
    }
    let (database, names) = (wallet.name(), allowable.join(", "));
    wallet.superuser().run(&format!(
        "ALTER DATABASE {database} SET wallet.keytab_allowed_names = '{names}, -odd, {KADMIN_PRINCIPAL}'"
    ));
    // The import has turned admin_data_access off.
    let (admin, alice) = (wallet.admin(), wallet.login(ALICE));
    admin.run("SELECT wallet_object_set_attr('keytab', 'host/b.example', 'enctypes', '{}')");
    admin.run("INSERT INTO wallet.keytab_sync VALUES ('host/b.example', 'kaserver')");
    wallet.refuses(&admin, &call("get", "host/b.example"), "42501", "not authorized");
    for name in allowable.into_iter().chain(["host/b.example"]) {
        kdc.kinit_with(name, &alice.bytes(&call("get", name))).expect(name);
    }
    wallet.refuses(&alice, &call("get", KADMIN_PRINCIPAL), "22023", "reserved for the wallet");
    assert_eq!(admin.rows(LISTED).len(), 2);
}

#[test]
fn the_doctor_lists_a_hundred_and_verify_lists_all() {
    let wallet = Wallet::new();
    Site::with(
        "WITH RECURSIVE n (i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM n WHERE i < 130)
         INSERT INTO objects (ob_type, ob_name) SELECT 'keytab', 'user' || i FROM n",
    )
    .import(&wallet);
    let admin = wallet.admin();
    let listed = admin.rows(LISTED);
    assert_eq!(
        listed[100..],
        ["30 more keytabs cannot be fetched|wallet_verify() lists them all."]
    );
    assert_eq!(admin.rows(&LISTED.replace("doctor", "verify")).len(), 130);
}
