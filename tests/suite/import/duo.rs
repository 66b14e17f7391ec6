//! Every type of Wallet's Duo class arrives as a Duo type.

use wallet_tests::{ALICE, Wallet, assert_contains};

use super::Site;
use crate::duo::{self, api::secret_of};

#[test]
fn its_objects_are_fetched_from_duo_and_deleted_there() {
    let (site, duo) = (Site::with(
        "INSERT INTO types VALUES ('duo-openvpn', 'Wallet::Object::Duo'), ('duo-jira', 'Wallet::Object::Duo'),
             ('mfa', 'Site::Duo'), ('duo-notes', 'Wallet::Object::File');
         INSERT INTO objects (ob_type, ob_name, ob_owner) VALUES ('duo-openvpn', 'vpn', 4), ('mfa', 'vpn', 4),
             ('duo-notes', 'vpn', 4);
         INSERT INTO duo VALUES ('vpn', 'duo-openvpn', 'DIVPN'), ('vpn', 'mfa', 'DIMFA')",
    ), duo::Site::new());
    let wallet: &Wallet = &duo.wallet;
    let report = site.import(wallet);
    for note in
        ["unknown class: type mfa", "unknown type: duo-notes", "--folder duo-notes", "above: 3."]
    {
        assert_contains(&report, note);
    }

    let alice = wallet.login(ALICE);
    for (object_type, key) in [("duo-openvpn", "DIVPN"), ("mfa", "DIMFA")] {
        duo.add_integration(key);
        let text = alice.value(&format!("SELECT wallet_object_get_text('{object_type}', 'vpn')"));
        assert_contains(&text, &format!("Secret key:      {}\n", secret_of(key)));
        alice.run(&format!("SELECT wallet_object_destroy('{object_type}', 'vpn')"));
        duo.wait_for_deletions();
        assert!(duo.keys().is_empty());
    }
    alice.run("SELECT wallet_object_store('duo-notes', 'vpn', 'only the name is like Duo''s')");
    wallet.admin().run("SELECT wallet_object_create('duo-jira', 'tickets')");
    assert_eq!(duo.api.state().integrations.values().next().unwrap()["type"], "jira");
}
