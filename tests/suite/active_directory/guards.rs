//! Whoever gets a keytab becomes its account, so most accounts are out of the wallet's reach.

use wallet_tests::assert_contains;

use super::site::{BASE, Site};
use crate::keytab::site::{WEB, call};

fn names(principal: &str) -> String {
    format!("userPrincipalName: {principal}@example.com\nservicePrincipalName: {principal}")
}

pub fn other_accounts_and_controllers_are_out_of_reach(site: &Site) {
    site.add_user("CN=outside,CN=Users", "outside", &names("service/outside"));
    site.add_user("CN=other,OU=Services", "other", "servicePrincipalName: service/other");
    site.add(
        "CN=joined,CN=Computers",
        "objectClass: computer\nsAMAccountName: joined$\ndNSHostName: joined.example.com\n\
         servicePrincipalName: HOST/joined.example.com",
    );
    let (unmanaged, controller) = ("the wallet does not manage", "its host is a domain controller");
    let superuser = site.superuser();
    superuser.run("SET wallet.keytab_pattern = '.*'");
    for (name, reason) in [
        ("service/outside", unmanaged),
        ("service/other", unmanaged),
        ("host/joined.example.com", unmanaged),
        ("http/WEB.example.com", unmanaged),
        ("ldap/dc.example.com", controller),
        ("HTTP/DC.example.com.", controller),
        ("cifs/dc", controller),
    ] {
        site.refuses(&superuser, &call("create", name), "42501", reason);
    }

    // The domain itself guards the services that a computer's HOST name stands for.
    site.refuses(
        &superuser,
        &call("create", "cifs/joined.example.com"),
        "38000",
        "would cause a conflict",
    );

    // An account that is moved out of the wallet's unit stops being the wallet's.
    let (moved, version) = (site.admin_with(&[("ad_user_rdn", "OU=Hosts")]), site.key_version(WEB));
    moved.fails(&call("get", WEB), "42501", unmanaged);
    assert_eq!(site.key_version(WEB), version);
    let (admin, name) = (site.admin(), "service/handed-over");
    admin.run(&call("create", name));
    site.modify(&site.dn(name).unwrap(), "replace", "userPrincipalName", "someone@example.com");
    admin.run(&call("destroy", name));
    assert!(site.settle().is_empty() && site.dn(name).is_some());
}

/// These are named as Wallet names them.
pub fn an_existing_account_is_only_adopted(site: &Site) {
    let (service, host) = ("service/old", "host/old.example.com");
    site.add_user("CN=old,OU=Services", "old", &names(service));
    let computer =
        "objectClass: computer\nsAMAccountName: OLD.example.com$\nuserAccountControl: 4128";
    site.add("CN=old.example.com,OU=Hosts", &format!("{computer}\n{}", names(host)));
    let (admin, superuser) = (site.admin(), site.superuser());
    for name in [service, host] {
        let version = site.key_version(name);
        site.refuses(&admin, &call("create", name), "42501", "the principal already exists");
        superuser.run(&format!("BEGIN; {}; ROLLBACK", call("create", name)));
        superuser.run(&call("create", name));
        assert_eq!((site.settle(), site.key_version(name)), (vec![], version));
        assert!(site.accepts(name, &admin.bytes(&call("get", name))));
    }
}

pub fn an_account_that_gains_power_is_left_alone(site: &Site) {
    let (admin, name, dn) = (site.admin(), "service/rising", "CN=rising,OU=Services");
    let (member, helpers) = (format!("{dn},{BASE}"), "CN=Helpers,CN=Users");
    site.add_user(dn, "rising", &names(name));
    site.add(helpers, "objectClass: group");
    site.modify("CN=Backup Operators,CN=Builtin", "add", "member", &format!("{helpers},{BASE}"));
    let admins = "CN=Domain Admins,CN=Users";
    site.modify(admins, "add", "member", &member);
    site.refuses(&site.superuser(), &call("create", name), "42501", "in a privileged group");
    site.modify(admins, "delete", "member", &member);
    site.superuser().run(&call("create", name));

    let keytab = admin.bytes(&call("get", name));
    for (entry, attribute, value, reason) in [
        (admins, "member", &*member, "in a privileged group"),
        (helpers, "member", &*member, "in a privileged group"),
        (dn, "adminCount", "1", "marked as an administrator's"),
        (dn, "servicePrincipalName", "postgres/db.example.com", "reserved for PostgreSQL"),
    ] {
        site.modify(entry, "add", attribute, value);
        admin.fails(&call("get", name), "42501", reason);
        site.modify(entry, "delete", attribute, value);
    }
    for delegation in [0x8_0000, 0x100_0000] {
        site.modify(dn, "replace", "userAccountControl", &(0x200 | delegation).to_string());
        admin.fails(&call("get", name), "42501", "trusted to act as other users");
    }
    admin.run(&call("destroy", name));
    assert_contains(&site.settle().concat(), "trusted to act as other users");
    assert!(site.accepts(name, &keytab));
    site.modify(dn, "replace", "userAccountControl", "512");
    admin.run("SELECT wallet_cleanup()");
    assert_eq!((site.settle(), site.dn(name)), (vec![], None));
}

pub fn no_keytab_logs_in_under_a_chosen_name(site: &Site) {
    let admin = site.admin();
    for name in ["service/postgres", "host/postgres.example.com"] {
        admin.run(&call("create", name));
        let account = site.attribute(name, "sAMAccountName").unwrap();
        assert!(account.starts_with("postgres-"), "{account}");
    }
}
