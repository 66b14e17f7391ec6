//! Whom the LDAP schemes admit.

use wallet_tests::{ALICE, BOB};

use super::site::{BASE, Site};
use crate::acls::create_acl;
use crate::ldap::{fails, grants, refuses};

const TEAM: &str = "CN=Web Team,CN=Users";

/// Makes a group, and an ACL of the same name.
fn group(site: &Site, name: &str, member: &str) {
    let dn = format!("CN={name},CN=Users");
    site.add(&dn, &format!("objectClass: group\nmember: {member},{BASE}"));
    create_acl(&site.admin(), name, &[("ldap-group", &format!("{dn},{BASE}"))]);
}

pub fn any_dn_can_be_a_member(site: &Site) {
    let admin = site.admin_with(&[("ldap_nested_groups", "off")]);
    let (nesting, member) = (site.admin(), |dn| format!("{dn},{BASE}"));
    group(site, "outer", TEAM);
    for (name, dn) in [
        ("carol", r"CN=Smith\, Carol,CN=Users"),
        ("dave", "CN=Dave (IT),CN=Users"),
        ("erin", "CN=Erin :),CN=Users"),
        ("star", "CN=ali*,CN=Users"),
    ] {
        let principal = format!("{name}@EXAMPLE.COM");
        site.add_user(dn, name, "title: Head (acting)");
        refuses(&admin, &principal, "web");
        refuses(&nesting, &principal, "outer");
        site.modify(TEAM, "add", "member", &member(dn));
        grants(&admin, &principal, "web");
        grants(&nesting, &principal, "outer");
    }
    create_acl(&admin, "heads", &[("ldap-attr", "title=Head (acting)")]);
    create_acl(&admin, "stars", &[("ldap-attr", "title=*")]);
    grants(&admin, "dave@EXAMPLE.COM", "heads");
    refuses(&admin, ALICE, "heads");
    refuses(&admin, "dave@EXAMPLE.COM", "stars");
    create_acl(&admin, "gone", &[("ldap-group", &member("CN=Gone,CN=Users"))]);
    fails(&admin, ALICE, "gone", "noSuchObject");
}

pub fn settings_count_nested_and_primary_groups(site: &Site) {
    let users = "CN=Domain Users,CN=Users";
    site.add_user("CN=bob,CN=Users", "bob", "");
    group(site, "outermost", "CN=outer,CN=Users");
    group(site, "everybody", users);
    create_acl(&site.admin(), "users", &[("ldap-group", &format!("{users},{BASE}"))]);
    for (is_nested, is_primary) in [(false, false), (true, false), (false, true), (true, true)] {
        let admin = site.admin_with(&[
            ("ldap_nested_groups", &is_nested.to_string()),
            ("ldap_primary_group", &is_primary.to_string()),
        ]);
        for (acl, is_member) in [
            ("web", true),
            ("outermost", is_nested),
            ("users", is_primary),
            ("everybody", is_nested && is_primary),
        ] {
            (if is_member { grants } else { refuses })(&admin, ALICE, acl);
        }
        refuses(&admin, BOB, "outermost");
    }
}

pub fn a_setting_ignores_case(site: &Site) {
    fails(&site.admin(), "ALICE@EXAMPLE.COM", "web", "differs only in case");
    let admin = site.admin_with(&[("ldap_ignore_case", "on")]);
    grants(&admin, "ALICE@EXAMPLE.COM", "web");
    for other in ["BOB@EXAMPLE.COM", "alice@example.com", "alice @EXAMPLE.COM"] {
        refuses(&admin, other, "web");
    }
}

pub fn a_disabled_or_expired_account_gets_nothing(site: &Site) {
    let (admin, dave) = (site.admin(), "dave@EXAMPLE.COM");
    // In tenths of a microsecond from 1601: the years 2001 and 2234.
    let (past, future) = ("126227808000000000", "200000000000000000");
    for (attribute, closed, open) in
        [("userAccountControl", "546", "544"), ("accountExpires", past, future)]
    {
        for (value, is_open) in [(closed, false), (open, true)] {
            site.modify("CN=Dave (IT),CN=Users", "replace", attribute, value);
            for acl in ["web", "outer", "heads"] {
                (if is_open { grants } else { refuses })(&admin, dave, acl);
            }
        }
    }
}

pub fn an_account_whose_status_is_hidden_gets_nothing(site: &Site) {
    for (name, attribute, guid) in [
        ("gil", "userAccountControl", "bf967a68-0de6-11d0-a285-00aa003049e2"),
        ("hal", "accountExpires", "bf967915-0de6-11d0-a285-00aa003049e2"),
    ] {
        let (dn, acl) = (format!("CN={name},CN=Users"), format!("{name}-alone"));
        let principal = format!("{name}@EXAMPLE.COM");
        site.add_user(&dn, name, "");
        group(site, &acl, &dn);
        grants(&site.admin(), &principal, &acl);
        site.hide(&dn, guid);
        fails(&site.admin(), &principal, &acl, &format!("not allowed to read {attribute}"));
    }
}

pub fn a_setting_picks_the_principal(site: &Site) {
    site.modify("CN=wallet-reader,CN=Users", "replace", "userAccountControl", "514");
    for first in ["", "wallet-reader"] {
        fails(&site.admin_with(&[("client_principal", first)]), ALICE, "web", "revoked");
    }
    grants(&site.admin_with(&[("client_principal", "wallet-keys")]), ALICE, "web");
}
