//! Further Duo types: registered now, or imported by version 0.1.0 as if they were files.

use wallet_tests::{Cluster, Database, Wallet, assert_contains};

use super::api::{Api, secret_of};
use super::{CREATE, Site, set};
use crate::releases::sample::{self, KEY_FILE};

#[test]
fn only_a_superuser_registers_one() {
    let site = Site::new();
    let (wallet, admin, superuser) = (&site.wallet, site.wallet.admin(), site.wallet.superuser());
    let register = |name| format!("SELECT wallet_type_register_duo('{name}')");
    wallet.refuses(&admin, &register("duo-adminapi"), "42501", "not authorized");
    wallet.refuses(
        &admin,
        "SELECT wallet_object_create('duo-adminapi', 'x')",
        "42704",
        "duo-adminapi",
    );
    wallet.refuses(&superuser, &register("openvpn"), "22023", "invalid Duo type name");
    wallet.refuses(&superuser, &register("duo-a&b"), "22023", "invalid object type name");
    wallet.refuses(&superuser, &register("duo-pam"), "42710", "built in");

    superuser.run(&register("duo-adminapi"));
    superuser.run("CREATE FUNCTION maker() RETURNS text RETURN 'x'");
    let generator = "SELECT wallet_type_register('duo-adminapi', 'maker()')";
    wallet.refuses(&superuser, generator, "22023", "cannot have a generator");
    admin.run("SELECT wallet_object_create('duo-adminapi', 'x')");
    assert_eq!(site.api.state().integrations.values().next().unwrap().get("user_access"), None);
}

#[test]
fn a_setting_keeps_users_out_of_new_integrations() {
    let site = Site::new();
    set(&site.wallet, "duo_user_access", "some");
    site.wallet.refuses(&site.wallet.admin(), CREATE, "F0000", "must be all or none");
    set(&site.wallet, "duo_user_access", "none");
    site.wallet.admin().run(CREATE);
    let state = site.api.state();
    let access: Vec<_> = state.integrations.values().map(|it| &it["user_access"]).collect();
    assert_eq!(access, ["NO_USERS"]);
}

/// The dump of 0.1.0, as if its import had brought three more types. Someone has stored data in
/// `duo-okta:db`, and `duo-notes` is the site's own.
fn dump_with_imported_types() -> String {
    let mut dump = include_str!("../../releases/0.1.0/dump.sql").to_owned();
    let line_of = |dump: &str, start: &str| {
        format!("{}\n", dump.lines().find(|line| line.starts_with(start)).expect(start))
    };
    let mut add = |table: &str, rows: &str| {
        let head = line_of(&dump, &format!("COPY wallet.{table} ("));
        dump = dump.replace(&head, &format!("{head}{rows}"));
    };
    let types = ["duo-openvpn", "duo-okta", "duo-notes"];
    add("types", &types.map(|name| format!("{name}\tregistered\t\\N\t\\N\n")).concat());
    add("duo", "db\tduo-okta\tDIOKTA\n");
    let retyped = [
        ("duo\tvpn\t", "duo-openvpn\tvpn\t"),
        ("file\tdb\t", "duo-okta\tdb\t"),
        ("vpn\tduo\t", "vpn\tduo-openvpn\t"),
    ];
    retyped.iter().fold(dump, |dump, (old, new)| dump.replace(old, new))
}

fn assert_become_duo_objects(version: &str) {
    let cluster = Cluster::new();
    sample::create_roles(&cluster);
    let key = include_str!("../../releases/0.1.0/test-only.key");
    cluster.write_file(cluster.data_dir().join(KEY_FILE), key);
    cluster.write_file("dump.sql", dump_with_imported_types());
    let wallet = Wallet::existing(Database::on(&cluster));
    wallet.superuser().run(&format!("CREATE EXTENSION wallet_ext VERSION '{version}'"));
    wallet.psql(&["--file=dump.sql"]);
    wallet.superuser().run("ALTER EXTENSION wallet_ext UPDATE");

    let site = Site::with(wallet, Api::new("127.0.0.1"));
    let (admin, key) = (site.wallet.login("admin"), "DIXXXXXXXXXXXXXXXXXX");
    site.add_integration(key);
    site.add_integration("DIOKTA");
    let fetched = admin.value("SELECT wallet_object_get_text('duo-openvpn', 'vpn')");
    assert_contains(&fetched, &secret_of(key));
    admin.fails("SELECT wallet_object_store('duo-openvpn', 'vpn', 'x')", "22023", "immutable");

    // What was stored is not lost, and the doctor points it out.
    let stored = "SELECT wallet_object_get_text('duo-okta', 'db')";
    assert_eq!(admin.value(stored), "three");
    let finding = "SELECT detail FROM wallet_doctor() WHERE \"check\" = 'duo objects'";
    assert_contains(&admin.value(finding), ": duo-okta:db");

    admin.run("SELECT wallet_object_destroy('duo-openvpn', 'vpn'), wallet_object_destroy('duo-okta', 'db')");
    site.wait_for_deletions();
    assert!(site.keys().is_empty());
    admin.run(
        "SELECT wallet_object_create('duo-notes', 'a'), wallet_object_store('duo-notes', 'a', 'x')",
    );
    admin.run("SELECT wallet_object_create('duo-openvpn', 'next')");
    let state = site.api.state();
    assert_eq!(state.integrations.values().map(|it| &it["type"]).collect::<Vec<_>>(), ["openvpn"]);
}

#[test]
fn those_that_the_first_version_imported_work_after_the_update() {
    assert_become_duo_objects("0.1.0");
}

#[test]
fn those_that_the_first_version_imported_work_from_its_dump() {
    assert_become_duo_objects(env!("CARGO_PKG_VERSION"));
}
