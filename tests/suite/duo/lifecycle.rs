//! Create, get, show and destroy, and what Duo sees of them.

use wallet_tests::{BOB, Database, assert_contains, literal, wait_until};

use super::api::{failure, secret_of};
use super::{CREATE, DESTROY, DOCTOR, GET, Site};

#[test]
fn each_type_gives_its_applications_configuration() {
    let site = Site::new();
    site.wallet.superuser().run("SELECT wallet_type_register_duo('duo-shibboleth')");
    let admin = site.wallet.admin();
    let plain = "Integration key: IKEY\nSecret key:      SKEY\nHost:            HOST\n";
    let proxy = "ikey     = IKEY\nskey     = SKEY\napi_host = HOST\n";
    let radius = format!("[radius_server_challenge]\n{proxy}client   = radius_client\n");
    let name = r#"-a "b" \ c'&type=adminapi é"#;
    for (object_type, application, layout) in [
        ("duo", "unix", plain),
        ("duo-rdp", "rdp", plain),
        ("duo-pam", "unix", "[duo]\nikey = IKEY\nskey = SKEY\nhost = HOST\n"),
        ("duo-ldap", "ldapproxy", &format!("[ldap_server_auto]\n{proxy}")),
        ("duo-radius", "radius", &radius),
        ("duo-shibboleth", "shibboleth", plain),
    ] {
        let object = format!("'{object_type}', {}", literal(name));
        admin.run(&format!("SELECT wallet_object_create({object}, 'ADMIN')"));
        let [key] = &site.keys()[..] else { panic!("not one integration: {:?}", site.keys()) };
        let integration = site.api.state().integrations[key].clone();
        assert_eq!(integration["name"], format!("{name} ({application})"));
        assert_eq!(integration["type"], application);
        assert_eq!(integration["user_access"], "ALL_USERS");

        let host = format!("127.0.0.1:{}", site.api.port());
        assert_eq!(
            admin.value(&format!("SELECT wallet_object_get_text({object})")),
            layout.replace("IKEY", key).replace("SKEY", &secret_of(key)).replace("HOST", &host)
        );
        let shown = admin.value(&format!("SELECT wallet_object_show({object})"));
        assert_contains(&shown, &format!("\n        Duo key: {key}\n     Created by: "));
        assert_contains(&shown, "Downloaded by: admin@EXAMPLE.COM");

        admin.run(&format!("SELECT wallet_object_destroy({object})"));
        site.wait_for_deletions();
        assert!(site.keys().is_empty());
    }
    assert_contains(&admin.rows(DOCTOR)[0], "ok|127.0.0.1:");
}

#[test]
fn a_masked_secret_is_asked_for_separately() {
    let site = Site::new();
    site.api.state().masks_secrets = true;
    let admin = site.wallet.admin();
    admin.run(CREATE);
    assert_contains(&admin.value(GET), &secret_of(&site.keys()[0]));
}

#[test]
fn a_refused_call_never_reaches_duo() {
    let site = Site::new();
    let (wallet, admin, bob) = (&site.wallet, site.wallet.admin(), site.wallet.login(BOB));
    admin.run(CREATE);
    for sql in [GET, DESTROY, "SELECT wallet_object_create('duo', 'mine')"] {
        wallet.refuses(&bob, sql, "42501", "not authorized");
    }
    for (sql, sqlstate, fragment) in [
        (CREATE, "42710", "already exists"),
        ("SELECT wallet_object_store('duo-pam', 'host', 'x'::bytea)", "22023", "immutable"),
        ("SELECT wallet_object_update('duo-pam', 'host')", "22023", "not supported"),
        ("SELECT wallet_object_rename('duo-pam', 'host', 'b')", "22023", "cannot be renamed"),
        ("UPDATE wallet.duo SET du_key = 'DIADMIN0000000000000'", "42501", "permission denied"),
    ] {
        wallet.refuses(&admin, sql, sqlstate, fragment);
    }
    assert_eq!(site.api.state().requests, ["POST /admin/v3/integrations"]);
}

#[test]
fn a_create_that_rolls_back_leaves_no_integration() {
    let site = Site::new();
    let admin = site.wallet.admin();
    for ending in ["ROLLBACK", "ROLLBACK TO early; COMMIT"] {
        admin.run(&format!("BEGIN; SAVEPOINT early; {CREATE}"));
        assert_eq!(site.keys().len(), 1);
        admin.run(ending);
        site.wait_for_deletions();
        assert!(site.keys().is_empty(), "{ending}");
    }
}

#[test]
fn a_destroy_that_rolls_back_deletes_nothing() {
    let site = Site::new();
    let admin = site.wallet.admin();
    admin.run(CREATE);
    let before = admin.value(GET);
    admin.run(&format!("BEGIN; {DESTROY}; ROLLBACK"));
    admin.run(&format!("BEGIN; SAVEPOINT early; {DESTROY}; ROLLBACK TO early; COMMIT"));
    assert_eq!(admin.value("SELECT wallet_cleanup()"), "0");
    assert_eq!(admin.value(GET), before);
}

#[test]
fn a_deletion_that_fails_is_kept_for_later() {
    let site = Site::new();
    let admin = site.wallet.admin();
    admin.run(CREATE);
    site.api.state().script.extend(vec![failure(500, "Out of order"); 20]);
    admin.run(DESTROY);
    wait_until("the failure is noted", || {
        admin
            .is("SELECT count(*) = 1 FROM wallet.pending_deletions WHERE pd_error ~ 'Out of order'")
    });
    assert_eq!(site.keys().len(), 1);
    site.api.state().script.clear();
    admin.run("SELECT wallet_cleanup()");
    site.wait_for_deletions();
    assert!(site.keys().is_empty());
}

#[test]
fn an_integration_that_is_gone_can_still_be_destroyed() {
    let site = Site::new();
    let admin = site.wallet.admin();
    admin.run(CREATE);
    site.api.state().integrations.clear();
    admin.fails(GET, "38000", "Resource not found (HTTP 404)");
    admin.run(DESTROY);
    site.wait_for_deletions();
}

#[test]
fn dump_and_restore_call_nothing() {
    let site = Site::new();
    let admin = site.wallet.admin();
    admin.run(CREATE);
    let (before, calls) = (admin.value(GET), site.api.connections());
    let (copy, file) = (Database::new(), site.dir.join("dump"));
    site.configure(&copy);
    let file = file.to_str().unwrap();
    site.wallet.pg_dump(&["--format=custom", "--file", file]);
    copy.pg_restore(&[file]);
    assert_eq!(site.api.connections(), calls);
    assert_eq!(copy.login(wallet_tests::ADMIN).value(GET), before);
}
