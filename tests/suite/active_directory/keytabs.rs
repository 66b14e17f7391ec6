//! Creating, re-keying and destroying accounts.

use wallet_tests::{ALICE, BOB, assert_contains};

use super::site::Site;
use crate::keytab::site::{WEB, call, call_with, finding};

const HOST: &str = "host/web.example.com";

fn findings(site: &Site) -> String {
    site.admin().rows("SELECT detail FROM wallet_doctor() WHERE status <> 'ok'").concat()
}

pub fn each_get_replaces_the_keys(site: &Site) {
    let alice = site.login(ALICE);
    for (name, class, unit) in [(WEB, "Person", "OU=Services"), (HOST, "Computer", "OU=Hosts")] {
        assert_contains(&site.dn(name).unwrap(), unit);
        assert_contains(&site.attribute(name, "objectCategory").unwrap(), class);
        let first = alice.bytes(&call("get", name));
        assert!(site.accepts(name, &first));
        site.assert_serves(name, &first);
        site.refuses(&site.login(BOB), &call("get", name), "42501", "not authorized");
        assert!(site.accepts(name, &first));

        let second = alice.bytes(&call("get", name));
        assert!(site.accepts(name, &second) && !site.accepts(name, &first));
        site.assert_serves(name, &second);
        let version = site.key_version(name);
        assert!(site.keys_in(&second).iter().all(|key| key.starts_with(&format!("{version} "))));
    }
    let account = site.attribute(HOST, "sAMAccountName").unwrap();
    assert!(site.accepts(&account, &alice.bytes(&call("get", HOST))));

    let (admin, before) = (site.admin(), alice.bytes(&call("get", WEB)));
    admin.run(&call_with("set_flag", "'unchanging'"));
    alice.fails(&call("get", WEB), "0A000", "does not give out an account's current keys");
    assert_contains(&findings(site), "does not give out an account's current keys");
    assert!(site.accepts(WEB, &before));
    assert!(site.accepts(WEB, &alice.bytes(&call("update", WEB))) && !site.accepts(WEB, &before));
    admin.run(&call_with("clear_flag", "'unchanging'"));
}

pub fn enctypes_choose_the_keys(site: &Site) {
    let admin = site.admin();
    let choose =
        |list: &str| admin.run(&call_with("set_attr", &format!("'enctypes', '{{{list}}}'")));
    let (strong, weak) = ("aes256-cts-hmac-sha1-96", "aes128-cts-hmac-sha1-96");
    choose(strong);
    let (keytab, version) = (admin.bytes(&call("get", WEB)), site.key_version(WEB));
    assert_eq!(site.keys_in(&keytab), [format!("{version} {WEB}@EXAMPLE.COM ({strong})")]);
    site.assert_serves(WEB, &keytab);
    for (list, complaint) in
        [(weak, "need a key of type"), ("aes256-cts-hmac-sha384-192", "cannot have keys of type")]
    {
        choose(list);
        admin.fails(&call("get", WEB), "38000", complaint);
        assert_contains(&findings(site), complaint);
        assert!(site.accepts(WEB, &keytab));
    }

    // With this the KDC's tickets prove the other key.
    choose(&format!("{strong},{weak}"));
    let keytab = admin.bytes(&call("get", WEB));
    site.modify(&site.dn(WEB).unwrap(), "replace", "msDS-SupportedEncryptionTypes", "8");
    site.assert_serves(WEB, &keytab);
    choose("");
}

pub fn long_and_similar_names_get_accounts_of_their_own(site: &Site) {
    let admin = site.admin_with(&[("ad_service_prefix", "svc-")]);
    let names = [
        "host/a-rather-long-name-indeed.one.example.com",
        "host/a-rather-long-name-indeed.two.example.com",
        "imap/Mail.example.com",
        "smtp/Mail.example.com",
    ];
    let keytabs = names.map(|name| {
        admin.run(&call("create", name));
        admin.bytes(&call("get", name))
    });
    for (name, keytab) in names.iter().zip(&keytabs) {
        assert!(site.accepts(name, keytab), "{name}");
        let account = site.attribute(name, "sAMAccountName").unwrap();
        assert!(
            account.len() <= 20 && account.starts_with("svc-") != name.starts_with("host/"),
            "{account}"
        );
    }
    let admin = site.admin_with(&[("keytab_pattern", ".*")]);
    for name in ["carol", "a/b/c"] {
        site.refuses(&admin, &call("create", name), "22023", "must be service/instance");
    }
}

pub fn accounts_go_with_a_destroy_or_a_rollback(site: &Site) {
    let admin = site.admin();
    for name in ["service/brief", "host/brief.example.com"] {
        admin.run(&format!("BEGIN; {}", call("create", name)));
        assert!(site.dn(name).is_some());
        admin.run("ROLLBACK");
        assert_eq!((site.settle(), site.dn(name)), (vec![], None));

        admin.run(&call("create", name));
        let keytab = admin.bytes(&call("get", name));
        admin.run(&format!("BEGIN; {}; ROLLBACK", call("destroy", name)));
        assert!(site.settle().is_empty() && site.accepts(name, &keytab));
        admin.run(&call("destroy", name));
        assert_eq!((site.settle(), site.dn(name)), (vec![], None));
        assert!(!site.accepts(name, &keytab));
    }
}

pub fn wrong_settings_and_rights_are_reported(site: &Site) {
    for (name, value, complaint) in [
        ("ad_base_dn", "", "wallet.ad_base_dn is not set"),
        ("ad_user_rdn", "Services", "wallet.ad_user_rdn must be a DN"),
        ("ad_computer_rdn", "OU=Nowhere", "noSuchObject"),
        ("ad_service_prefix", "a,b", "wallet.ad_service_prefix must be"),
        ("kadmin_server", "dc.example.com:1", "cannot connect"),
        ("kadmin_principal", "nobody", "cannot get a ticket for nobody@EXAMPLE.COM"),
    ] {
        assert_contains(&finding(&site.admin_with(&[(name, value)]), "kadmin"), complaint);
    }
    let (reader, version) =
        (site.admin_with(&[("kadmin_principal", "wallet-reader")]), site.key_version(WEB));
    site.refuses(&reader, &call("create", "service/denied"), "38000", "insufficientAccessRights");
    reader.fails(&call("get", WEB), "38000", "cannot get keytab");
    assert_eq!((site.dn("service/denied"), site.key_version(WEB)), (None, version));
}
