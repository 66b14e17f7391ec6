//! Getting keys, and the attributes that shape them.

use std::thread;

use wallet_tests::{ALICE, BOB, Cluster, assert_contains};

use super::site::{Flavor, Site, WEB, call, call_with};

with_each_kdc!(
    a_get_makes_new_keys_unless_unchanging_and_an_update_always_does,
    the_keys_are_of_exactly_the_requested_types
);

const GETS: &str = "SELECT count(*) FROM wallet.object_history WHERE oh_action = 'get'";

fn a_get_makes_new_keys_unless_unchanging_and_an_update_always_does(flavor: Flavor) {
    let site = Site::with_keytab(flavor);
    assert!(site.has_principal(WEB));
    let (alice, get) = (site.login(ALICE), call("get", WEB));
    let first = alice.bytes(&get);
    assert!(site.accepts(&first));
    let second = alice.bytes(&get);
    assert!(site.accepts(&second) && !site.accepts(&first));

    site.admin().run(&call_with("set_flag", "'unchanging'"));
    let same = alice.bytes(&get);
    assert!(site.accepts(&same) && site.accepts(&second));
    assert_eq!(site.keys_in(&same), site.keys_in(&second));

    let third = alice.bytes(&call("update", WEB));
    assert!(site.accepts(&third) && !site.accepts(&second));
    assert_eq!(site.admin().value(GETS), "4");
    assert!(site.temporary_files().is_empty());
}

fn the_keys_are_of_exactly_the_requested_types(flavor: Flavor) {
    let site = Site::with_keytab(flavor);
    site.admin()
        .run("INSERT INTO wallet.enctypes VALUES ('aes256-cts'), ('aes256-sha2'), ('-e rot13')");
    let alice = site.login(ALICE);
    let mut keytab = Vec::new();
    for (version, (requested, expected)) in (2..).zip([
        ("aes256-cts,aes256-cts-hmac-sha1-96", &["aes256-cts-hmac-sha1-96"][..]),
        (
            "aes128-cts-hmac-sha1-96,aes256-sha2",
            &["aes128-cts-hmac-sha1-96", "aes256-cts-hmac-sha384-192"],
        ),
    ]) {
        alice.run(&call_with("set_attr", &format!("'enctypes', '{{{requested}}}'")));
        keytab = alice.bytes(&call("get", WEB));
        let lines = expected.iter().map(|name| format!("{version} {WEB}@EXAMPLE.COM ({name})"));
        assert_eq!(site.keys_in(&keytab), lines.collect::<Vec<_>>());
        assert!(site.accepts(&keytab));
    }
    alice.run(&call_with("set_attr", "'enctypes', ARRAY['-e rot13']"));
    alice.fails(&call("get", WEB), "22023", "-e rot13 is not a Kerberos encryption type");
    assert!(site.accepts(&keytab));
}

#[test]
fn attributes_have_wallets_messages_and_layouts() {
    let site = Site::with_keytab(Flavor::Mit);
    site.admin().run(
        "INSERT INTO wallet.enctypes VALUES ('aes128-cts'), ('aes256-cts');
         INSERT INTO wallet.sync_targets VALUES ('ad'), ('kaserver')",
    );
    let (alice, bob) = (site.login(ALICE), site.login(BOB));
    let set = |arguments| call_with("set_attr", arguments);
    alice.run(&set("'enctypes', '{aes256-cts,aes128-cts}'"));
    alice.run(&set("'sync', '{kaserver,ad}'"));
    assert_eq!(alice.value(&call_with("attr", "'enctypes'")), "{aes128-cts,aes256-cts}");
    assert_contains(
        &alice.value(&call("show", WEB)),
        "           Type: keytab
           Name: HTTP/web.example.com
          Owner: web
    Synced with: ad kaserver
       Enctypes: aes128-cts
                 aes256-cts
     Created by: admin@EXAMPLE.COM\n",
    );
    for (arguments, message) in [
        ("'enctypes', '{aes128-cts,rot13}'", "unknown encryption type rot13"),
        ("'sync', '{nis}'", "unsupported synchronization target nis"),
        ("'colour', '{red}'", "unknown attribute colour"),
    ] {
        site.refuses(&alice, &set(arguments), "22023", message);
    }
    site.refuses(&bob, &set("'sync', '{}'"), "42501", "not authorized to set attributes");
    let insert = format!("INSERT INTO wallet.keytab_sync VALUES ('{WEB}', 'ad')");
    site.refuses(&bob, &insert, "42501", "not authorized to set attributes");
    site.refuses(&alice, "INSERT INTO wallet.enctypes VALUES ('des')", "42501", "");

    alice.run(&set("'enctypes', '{aes256-cts}'"));
    let history = alice.value(&call("history", WEB));
    assert_contains(&history, "add kaserver to attribute sync");
    assert_contains(&history, "remove aes128-cts from attribute enctypes");

    site.admin().run(&call("destroy", WEB));
    let left =
        "SELECT ke_name FROM wallet.keytab_enctypes UNION SELECT ks_name FROM wallet.keytab_sync";
    assert!(site.superuser().rows(left).is_empty());
}

#[test]
fn a_refused_call_leaves_the_keys_alone() {
    let site = Site::with_keytab(Flavor::Mit);
    let (alice, get) = (site.login(ALICE), call("get", WEB));
    let keytab = alice.bytes(&get);
    for sql in [&get, &call("update", WEB), &call("destroy", WEB)] {
        site.refuses(&site.login(BOB), sql, "42501", "not authorized");
    }
    site.refuses(&alice, &call("get_text", WEB), "22023", "this type is binary");
    site.refuses(&alice, &call_with("get", "1"), "22023", "this type keeps none");
    site.refuses(&alice, &call_with("store", "'x'"), "22023", "object type is immutable");
    site.refuses(&site.login(ALICE), &format!("BEGIN READ ONLY; {get}"), "25006", "read-only");
    site.admin().run(&call_with("set_flag", "'locked'"));
    for sql in [&get, &call("update", WEB), &call("destroy", WEB)] {
        site.refuses(&site.admin(), sql, "55000", "object is locked");
    }
    assert!(site.accepts(&keytab));
}

#[test]
fn a_get_that_rolls_back_keeps_its_keys_and_its_record_through_a_crash() {
    let site = Site::with_keytab(Flavor::Mit);
    let alice = site.login(ALICE);
    alice.run("BEGIN");
    let keytab = alice.bytes(&call("get", WEB));
    alice.run("ROLLBACK");
    site.cluster().crash_and_recover();
    assert!(site.accepts(&keytab));
    assert_eq!(site.admin().value(GETS), "1");
}

#[test]
fn gets_that_make_keys_take_turns_and_others_block_nobody() {
    let site = Site::with_keytab(Flavor::Mit);
    let (first, second, get) = (site.login(ALICE), site.login(ALICE), &call("get", WEB));
    first.run("BEGIN");
    let earlier = first.bytes(get);
    let later = thread::scope(|scope| {
        let waiting = scope.spawn(move || second.bytes(get));
        site.wait_for_a_waiter();
        assert!(site.accepts(&earlier));
        first.run("COMMIT");
        waiting.join().unwrap()
    });
    assert!(site.accepts(&later) && !site.accepts(&earlier));

    let admin = site.admin();
    admin.run(&call_with("set_flag", "'unchanging'"));
    first.run(&format!("BEGIN READ ONLY; {get}"));
    admin.run(&format!("SET lock_timeout = '1s'; {}", call("update", WEB)));
    assert!(!site.accepts(&later));
}

#[test]
fn a_standby_serves_only_keys_that_exist() {
    let site = Site::with_keytab(Flavor::Mit);
    site.superuser().run("SELECT wallet_policy_set('standby_get', 'log')");
    let keytab = site.login(ALICE).bytes(&call("get", WEB));
    let standby =
        Cluster::builder().env("KRB5_CONFIG", site.mit().config()).start_standby_of(site.cluster());
    let alice = site.on_standby(&standby).login(ALICE);
    alice.fails(&call("get", WEB), "25006", "a get makes new keys");

    site.admin().run(&call_with("set_flag", "'unchanging'"));
    standby.catch_up_with(site.cluster());
    alice.fails(&call("update", WEB), "25006", "on a standby");
    assert!(site.accepts(&alice.bytes(&call("get", WEB))) && site.accepts(&keytab));
    assert_contains(&standby.log(), &format!("wallet get: keytab:{WEB}"));
}

#[test]
fn a_locked_down_principal_keeps_its_keys() {
    let site = Site::with_keytab(Flavor::Mit);
    let admin = site.admin();
    let keytab = admin.bytes(&call("get", WEB));
    site.mit().admin(&["modprinc", "+lockdown_keys", WEB]);
    for function in ["get", "update"] {
        admin.fails(&call(function, WEB), "38000", "+lockdown_keys");
        assert!(site.accepts(&keytab));
    }
}

#[test]
fn keytab_flags_shape_new_principals() {
    let site = Site::new(Flavor::Mit);
    let entry = |name: &str| {
        site.admin().run(&call("create", name));
        site.mit().admin(&["getprinc", name])
    };
    assert!(!entry(WEB).contains("OK_AS_DELEGATE"));
    site.set("keytab_flags", r#"+ok_as_delegate  -maxlife "2 hours""#);
    let flagged = entry("HTTP/flagged.example.com");
    for line in ["OK_AS_DELEGATE", "Maximum ticket life: 0 days 02:00:00"] {
        assert_contains(&flagged, line);
    }
    let name = "HTTP/never.example.com";
    for (flags, sqlstate, complaint) in
        [("+nonsense", "38000", "usage"), ("-maxlife \"2", "F0000", "quotes")]
    {
        site.set("keytab_flags", flags);
        site.admin().fails(&call("create", name), sqlstate, complaint);
        assert!(!site.has_principal(name));
    }
}
