//! No principal in a namespace has a say over the wallet.

use wallet_tests::{ADMIN, Wallet, assert_contains};

use super::{NONE, WEB, as_ann, hosted};

#[test]
fn no_scheme_makes_one_an_administrator_auditor_delegate_or_manager() {
    let wallet = hosted(Wallet::new());
    let (admin, web) = (wallet.admin(), wallet.login(WEB));
    admin.run(
        "SELECT wallet_acl_create(name), wallet_global_acl_set(name, name) FROM unnest('{audit,delegate}'::text[]) name;
         SELECT wallet_role_assign_everyone('viewer'), wallet_grant('default', NULL, 't', 'p');
         SELECT wallet_acl_create('outer'), wallet_acl_add('outer', 'nested', 'ADMIN'), wallet_object_create('file', 'root', 'outer')",
    );
    let entries = [
        "'krb5', 'app:ann'",
        "'krb5-regex', '^app:.*\\z'",
        "'group', 'app:team'",
        "'nested', 'team'",
        "'role', 'viewer'",
        "'rule', 'p@t'",
    ];
    for entry in entries {
        let change = |verb: &str| {
            admin.run(&format!("SELECT wallet_acl_{verb}(acl, {entry}) FROM unnest('{{ADMIN,audit,delegate,web}}'::text[]) acl"))
        };
        change("add");
        // Often enough for the connection to merge nested ACLs.
        let granted = "SELECT DISTINCT acl FROM unnest('{ADMIN,audit,delegate,web,outer,team}'::text[]) acl, generate_series(1, 9)";
        admin.run(&format!("{granted} WHERE wallet_acl_check('{ADMIN}', acl)"));
        assert_eq!(
            admin.rows(&format!("{granted} WHERE wallet_acl_check('app:ann', acl)")),
            ["team"],
            "{entry}"
        );
        assert_eq!(web.value(&as_ann("SELECT cardinality(wallet_my_acls())")), "1");
        assert_eq!(web.rows(&as_ann("SELECT us_name FROM wallet.users")), ["app:ann"]);
        for call in [
            "acl_create('mine')",
            "user_get('sam')",
            "user_create('app:new')",
            "object_show('file', 'root')",
        ] {
            wallet.refuses(
                &web,
                &as_ann(&format!("SELECT wallet_{call}")),
                "42501",
                "not authorized",
            );
        }
        wallet.refuses(&wallet.superuser(), "BEGIN; CREATE ROLE \"app:ann\"; SET LOCAL SESSION AUTHORIZATION \"app:ann\"; SELECT wallet_act_as('sam')", "42501", "not authorized");
        assert_eq!(
            admin.rows(
                "SELECT 1 FROM wallet_report_access('file', 'root') WHERE principal = 'app:ann'"
            ),
            NONE
        );
        change("remove");
    }
    assert_contains(
        &admin.value("SELECT error FROM wallet_acl_explain('app:ann', 'ADMIN')"),
        "namespace",
    );
}

#[test]
fn a_pattern_for_kerberos_principals_does_not_cover_a_name_that_a_manager_chose() {
    let wallet = hosted(Wallet::new());
    let admin = wallet.admin();
    for (number, (pattern, is_granted)) in [
        (r"^[^/]+@EXAMPLE\.COM\z", false),
        ("root", false),
        (r"^(app:robot|.*@EXAMPLE\.COM)\z", false),
        (r"^app:\w+@.*\z", true),
        (r"^.*\z", true),
    ]
    .into_iter()
    .enumerate()
    {
        admin.run(&format!("SELECT wallet_acl_create('a{number}'), wallet_acl_add('a{number}', 'krb5-regex', '{pattern}')"));
        assert_eq!(
            admin.is(&format!("SELECT wallet_acl_check('app:root@EXAMPLE.COM', 'a{number}')")),
            is_granted,
            "{pattern}"
        );
    }
}

#[test]
fn the_access_report_names_the_managers_who_can_act_as_a_reader() {
    let wallet = hosted(Wallet::new());
    let readers = "SELECT source, principal FROM wallet_report_access('file', 'plan') WHERE action = 'get' AND source <> 'ADMIN' ORDER BY 1";
    assert_eq!(wallet.admin().rows(readers), ["manager|web", "owner|app:ann"]);
}
