//! Whom each scheme admits.

use wallet_tests::{ALICE, BOB, assert_contains, literal};

use super::slapd::person;
use super::{BASE, Site, Slapd, check, fails, grants, refuses};

#[test]
fn an_attribute_opens_an_object() {
    let slapd = Slapd::new();
    let site = Site::new(&slapd);
    let admin = site.wallet.admin();
    admin.run("SELECT wallet_object_create('file', 'db', 'gate')");
    let (alice, bob) = (site.wallet.login(ALICE), site.wallet.login(BOB));
    alice.run("SELECT wallet_object_store('file', 'db', 'secret')");
    let get = "SELECT wallet_object_get('file', 'db')";
    assert_eq!(alice.bytes(get), b"secret");
    site.wallet.refuses(&bob, get, "42501", "not authorized");
    bob.fails("SET wallet.ldap_filter_attr = 'title'", "42501", "permission denied");
    for principal in [BOB, "carol@EXAMPLE.COM", "nobody@EXAMPLE.COM"] {
        refuses(&admin, principal, "gate");
    }
    site.acl("odd", "ldap-attr", r"title=a=(b)*\");
    grants(&admin, ALICE, "odd");
    site.acl("star", "ldap-attr", "title=*");
    refuses(&admin, ALICE, "star");
    site.acl("slip", "ldap-attr", "titel=key holder");
    fails(&admin, ALICE, "slip", "undefinedAttributeType");
}

#[test]
fn the_root_scheme_admits_only_the_root_instance() {
    let slapd = Slapd::new();
    let site = Site::new(&slapd);
    site.acl("root", "ldap-attr-root", "title=key holder");
    let admin = site.wallet.admin();
    grants(&admin, "alice/root@EXAMPLE.COM", "root");
    refuses(&admin, "alice/root@EXAMPLE.COM", "gate");
    for other in [ALICE, "bob/root@EXAMPLE.COM", "alice/admin@EXAMPLE.COM", "alice/root@OTHER.ORG"]
    {
        refuses(&admin, other, "root");
    }
}

#[test]
fn a_group_admits_its_members() {
    let slapd = Slapd::new();
    let site = Site::new(&slapd);
    for name in ["key staff", "unix", "gone"] {
        site.acl(name, "ldap-group", &format!("cn={name},{BASE}"));
    }
    let admin = site.wallet.admin();
    grants(&admin, ALICE, "key staff");
    refuses(&admin, BOB, "key staff");
    refuses(&admin, "alice@OTHER.ORG", "key staff");
    fails(&admin, ALICE, "gone", "noSuchObject");
    let admin = site.set(&[
        ("ldap_member_attr", "memberUid"),
        ("ldap_filter_attr", "uid"),
        ("ldap_strip_realm", "on"),
        ("realm", "EXAMPLE.COM"),
    ]);
    grants(&admin, BOB, "unix");
    refuses(&admin, ALICE, "unix");
    refuses(&admin, "bob@OTHER.ORG", "unix");
}

#[test]
fn malformed_identifiers_are_refused() {
    let wallet = wallet_tests::Wallet::new();
    let admin = wallet.admin();
    admin.run("SELECT wallet_acl_create('gate')");
    for scheme in ["ldap-attr", "ldap-attr-root", "ldap-group"] {
        for identifier in ["title", "title=", "=x", "(title=x)", "a b=c", "-a=b"] {
            let sql = format!("SELECT wallet_acl_add('gate', '{scheme}', {})", literal(identifier));
            wallet.refuses(&admin, &sql, "22023", "invalid ACL identifier");
        }
    }
}

#[test]
fn lookalikes_and_foreigners_are_not_the_local_user() {
    let slapd = Slapd::new();
    let site = Site::new(&slapd);
    let by_principal = site.wallet.admin();
    let by_uid = site.set(&[
        ("ldap_filter_attr", "userid"),
        ("ldap_strip_realm", "on"),
        ("realm", "EXAMPLE.COM"),
    ]);
    for admin in [by_principal, by_uid] {
        grants(&admin, ALICE, "gate");
        fails(&admin, "Alice@EXAMPLE.COM", "gate", "differs only in case");
        assert!(!check(&admin, "alice@example.com", "gate").0);
        for other in [
            "alice @EXAMPLE.COM",
            "\u{ff41}lice@EXAMPLE.COM",
            "alice@OTHER.ORG",
            "alice@OTHER.ORG@EXAMPLE.COM",
            "alice",
        ] {
            refuses(&admin, other, "gate");
        }
    }
}

#[test]
fn a_setting_ignores_case_and_nothing_else() {
    let slapd = Slapd::new();
    slapd.add(
        &[("kim", "kim@EXAMPLE.COM"), ("robert", "Bob@EXAMPLE.COM")]
            .map(|(cn, name)| person(cn, name, "title: key holder"))
            .concat(),
    );
    let site = Site::new(&slapd);
    let admin = site.set(&[("ldap_ignore_case", "on")]);
    grants(&admin, "KIM@EXAMPLE.COM", "gate");
    for other in ["\u{212a}im@EXAMPLE.COM", "\u{ff4b}im@EXAMPLE.COM", "kim@EXAMPLE.COM ", BOB] {
        refuses(&admin, other, "gate");
    }
    fails(&admin, "BOB@EXAMPLE.COM", "gate", "more than one entry");
}

#[test]
fn a_setting_follows_nested_groups_through_a_circle() {
    let slapd = Slapd::new();
    let group = |name: &str, members: &[&str]| {
        let members: String =
            members.iter().map(|cn| format!("member: cn={cn},{BASE}\n")).collect();
        format!("dn: cn={name},{BASE}\nobjectClass: groupOfNames\n{members}\n")
    };
    slapd.add(
        &[
            group("a (1)", &["key staff", "b"]),
            group("b", &["a (1)"]),
            group("top", &["b"]),
            group("apart", &["bob"]),
        ]
        .concat(),
    );
    let site = Site::new(&slapd);
    for name in ["top", "apart", "gone"] {
        site.acl(name, "ldap-group", &format!("CN={}, {BASE}", name.to_uppercase()));
    }
    refuses(&site.wallet.admin(), ALICE, "top");
    let admin = site.set(&[("ldap_nested_groups", "on"), ("ldap_primary_group", "on")]);
    grants(&admin, ALICE, "top");
    refuses(&admin, BOB, "top");
    refuses(&admin, ALICE, "apart");
    fails(&admin, ALICE, "gone", "noSuchObject");
}

#[test]
fn a_bind_that_may_only_compare_members_is_enough() {
    let rules =
        "access to attrs=member by * compare\ndatabase frontend\naccess to dn.base=\"\" by * none";
    let slapd = Slapd::with(rules, None);
    let site = Site::new(&slapd);
    site.acl("staff", "ldap-group", &format!("cn=key staff,{BASE}"));
    let admin = site.wallet.admin();
    grants(&admin, ALICE, "staff");
    refuses(&admin, BOB, "staff");
}

#[test]
fn a_locked_account_gets_nothing() {
    let slapd = Slapd::new();
    let entry =
        |(name, lock)| person(name, name, &format!("title: key holder\nnsAccountLock: {lock}"));
    slapd.add(&[("locked", "true"), ("unlocked", "FALSE")].map(entry).concat());
    let site = Site::new(&slapd);
    let admin = site.wallet.admin();
    refuses(&admin, "locked", "gate");
    grants(&admin, "unlocked", "gate");
}

#[test]
fn odd_principals_stay_text() {
    let slapd = Slapd::new();
    let site = Site::new(&slapd);
    let admin = site.wallet.admin();
    let odd = ["*", "al*@EXAMPLE.COM", "x)(uid=alice", r"\61lice@EXAMPLE.COM", "'a\" b", "-x", "("];
    for principal in odd {
        refuses(&admin, principal, "gate");
    }
    let entry = |(n, principal)| person(&format!("odd{n}"), principal, "title: key holder");
    slapd.add(&odd.into_iter().enumerate().map(entry).collect::<String>());
    for principal in odd {
        grants(&admin, principal, "gate");
    }
}

#[test]
fn two_entries_for_one_principal_are_an_error() {
    let slapd = Slapd::new();
    slapd.add(
        &(person("twin", ALICE, "title: key holder")
            + &person("robert", "Bob@EXAMPLE.COM", "title: key holder")),
    );
    let site = Site::new(&slapd);
    let admin = site.wallet.admin();
    fails(&admin, ALICE, "gate", "more than one entry");
    grants(&admin, "Bob@EXAMPLE.COM", "gate");
    refuses(&admin, BOB, "gate");
}

#[test]
fn a_name_that_cannot_be_read_back_is_an_error() {
    let slapd = Slapd::with("access to attrs=krb5PrincipalName by * search", None);
    let site = Site::new(&slapd);
    fails(&site.wallet.admin(), ALICE, "gate", "not allowed to read krb5PrincipalName");
    assert_contains(&site.doctor(), "not allowed to read");
}

#[test]
fn the_hook_chooses_the_name_and_fails_closed() {
    let slapd = Slapd::new();
    let site = Site::new(&slapd);
    site.wallet.superuser().run(
        "CREATE FUNCTION public.map(p text) RETURNS text LANGUAGE plpgsql AS $$ BEGIN
             IF p = 'broken' THEN RAISE 'no such luck'; END IF;
             RETURN CASE p WHEN 'boss' THEN 'alice' WHEN 'star' THEN 'a*' WHEN 'none' THEN '' END;
         END $$;
         SELECT wallet_hook_set('ldap_map_principal', 'public.map(text)')",
    );
    let admin = site.set(&[("ldap_filter_attr", "uid")]);
    grants(&admin, "boss", "gate");
    for principal in ["alice", ALICE, "star", "none"] {
        refuses(&admin, principal, "gate");
    }
    fails(&admin, "broken", "gate", "no such luck");
}
