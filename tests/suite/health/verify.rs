//! Each kind of damage is found and named, and none where there is none.

use wallet_tests::{ALICE, BOB, Wallet, assert_contains};

use super::{DOCTOR, FAULTS, NONE, VERIFY, finding, finding_after};
use crate::object::fixture::{SECRET, acl, stock, stocked, store};

/// Something of every kind, most of it renamed since it was first named.
fn furnished() -> Wallet {
    let wallet = stocked();
    wallet.admin().run(
        "SELECT wallet_key_rotate(), wallet_object_create('password', 'old');
         SELECT wallet_object_rename('password', 'old', 'new');
         SELECT wallet_user_create('ann'), wallet_group_create('crew'), wallet_role_create('seer');
         SELECT wallet_scope_type_create('org');
         SELECT wallet_scope_create('org', 'a'); SELECT wallet_scope_create('org', 'b', 'org', 'a');
         SELECT wallet_acl_create('all');
         SELECT wallet_acl_add('all', 'nested', 'web'), wallet_acl_add('all', 'group', 'crew'),
                wallet_acl_add('all', 'role', 'seer'), wallet_acl_add('all', 'role', 'seer@org:b'),
                wallet_acl_add('all', 'role', 'seer@personal:ann');
         SELECT wallet_acl_rename('web', 'www'), wallet_user_update('ann', 'anne'), wallet_group_update('crew', 'staff');
         UPDATE wallet.roles SET ro_name = 'viewer' WHERE ro_name = 'seer';
         UPDATE wallet.scopes SET sc_key = 'c' WHERE sc_key = 'b'",
    );
    wallet.login(ALICE).run(&store("second"));
    wallet
}

#[test]
fn each_fault_is_named() {
    let wallet = furnished();
    assert_eq!(wallet.admin().rows(FAULTS), NONE);
    let cheap = [
        ("references", "DELETE FROM wallet.acls WHERE ac_id = 2", "wallet.objects (ob_owner)=(2)"),
        (
            "references",
            "INSERT INTO wallet.flags VALUES ('password', 'db', 'locked')",
            "(fl_name, fl_type)=(db,password)",
        ),
        ("references", "DELETE FROM wallet.data_keys WHERE dk_id = 1", "(ov_key)=(1)"),
        (
            "references",
            "CREATE TABLE wallet.later (who integer REFERENCES wallet.users); INSERT INTO wallet.later VALUES (9), (NULL)",
            "exist: wallet.later (who)=(9)",
        ),
        ("secrets", "DELETE FROM wallet.data_keys WHERE dk_id = 1", "1 of 3"),
        ("secrets", "UPDATE wallet.object_versions SET ov_key = 2", "decrypt: file:db version 1"),
        (
            "secrets",
            "UPDATE wallet.object_versions SET ov_data = '' WHERE ov_version = 2",
            "decrypt: file:db version 2",
        ),
        ("sequences", "ALTER SEQUENCE wallet.user_ids RESTART", "wallet.user_ids (used up to 1)"),
        (
            "sequences",
            "ALTER SEQUENCE wallet.object_history_ids RESTART",
            "wallet.object_history_ids",
        ),
        ("administrators", "UPDATE wallet.acl_entries SET ae_expires = 'tomorrow'", "ADMIN"),
        (
            "policies",
            "UPDATE wallet.policies SET po_value = '0' WHERE po_name = 'versions_kept'",
            "versions_kept = 0",
        ),
        (
            "policies",
            "UPDATE wallet.policies SET po_value = 'x' WHERE po_value = 'global'",
            "mapping_scope_type = x",
        ),
    ];
    let thorough = [
        (
            "entries",
            "UPDATE wallet.acl_entries SET ae_nested = 1 WHERE ae_nested = 2",
            "none: nested www on",
        ),
        ("entries", "UPDATE wallet.groups SET gr_name = 'other'", "none: group staff on"),
        ("entries", "UPDATE wallet.acl_entries SET ae_scope = NULL", "role viewer@org:c on"),
        (
            "current versions",
            "DELETE FROM wallet.object_versions WHERE ov_version = 2",
            "newest: file:db",
        ),
        ("current versions", "UPDATE wallet.objects SET ob_version = 1", "newest: file:db"),
        ("personal scopes", "UPDATE wallet.users SET us_name = 'eve'", "name: eve"),
        (
            "scope circles",
            "INSERT INTO wallet.scope_parents SELECT sp_parent, sp_scope FROM wallet.scope_parents",
            "org:a, org:c",
        ),
        (
            "history",
            "UPDATE wallet.objects SET ob_name = 'x' WHERE ob_name = 'db'",
            "file:x has that of file:db",
        ),
    ];
    for (call, faults) in [(DOCTOR, &cheap[..]), (VERIFY, &cheap), (VERIFY, &thorough)] {
        for (check, fault, expected) in faults {
            let found = finding_after(&wallet, fault, call, check);
            assert!(found.starts_with("error") && found.contains(expected), "{fault}: {found}");
        }
    }
}

#[test]
fn it_reads_past_the_doctors_sample_and_names_only_a_few() {
    let wallet = Wallet::new();
    let admin = wallet.admin();
    admin.run("SELECT wallet_object_create('password', 'p' || n) FROM generate_series(1, 1020) n");
    assert_eq!(finding(&admin, VERIFY, "secrets"), "ok: 1020 of 1020 kept versions decrypt");
    let fault = "UPDATE wallet.object_versions SET ov_data = set_byte(ov_data, 30, get_byte(ov_data, 30) # 1)
                 FROM wallet.objects WHERE ob_id = ov_object AND substr(ob_name, 2)::integer BETWEEN 991 AND 1005";
    let found = finding_after(&wallet, fault, VERIFY, "secrets");
    assert_contains(
        &found,
        "error: 15 of 1020 kept versions do not decrypt: password:p991 version 1",
    );
    assert!(found.ends_with("password:p1000 version 1, and more"), "{found}");
    let fault = "UPDATE wallet.objects SET ob_owner = 99 WHERE ob_name = 'p1020'";
    assert_contains(&finding_after(&wallet, fault, VERIFY, "references"), "(ob_owner)=(99)");
}

#[test]
fn the_doctor_finds_another_wallets_rows_loaded_over_this_one() {
    let (source, target) = (stocked(), Wallet::new());
    let dump = source.pg_dump(&["--data-only", "--inserts", "--on-conflict-do-nothing"]);
    let rows = dump.lines().filter(|line| line.starts_with("INSERT") || line.contains("setval"));
    let rows: String = rows.collect();
    target.superuser().run(&format!("SET session_replication_role = replica; {rows}"));
    let admin = target.admin();
    assert!(finding(&admin, DOCTOR, "master key").starts_with("ok"));
    assert_eq!(
        finding(&admin, DOCTOR, "secrets"),
        "error: 1 of 1 sampled versions do not decrypt: file:db version 1"
    );
}

#[test]
fn it_is_for_auditors_and_leaves_no_trace_on_a_primary_or_a_standby() {
    let wallet = stock(Wallet::private());
    let (all, bob) = ("SELECT * FROM wallet_verify()", wallet.login(BOB));
    wallet.refuses(&bob, all, "42501", "not authorized");
    acl(&wallet.admin(), "auditors", BOB);
    wallet.admin().run("SELECT wallet_global_acl_set('audit', 'auditors')");
    let findings = wallet.unchanged_by(|| bob.rows(all));
    assert!(!findings.concat().contains(SECRET));
    assert_contains(&findings.concat(), "secrets|ok|1 of 1 kept");

    let standby = wallet.cluster().standby();
    let replica = wallet.on_standby(&standby).login(BOB);
    assert_eq!(replica.rows(all), findings);
    assert!(!standby.log().contains("wallet get"));

    // The connection still has the data key in memory.
    std::fs::remove_file(standby.data_dir().join("wallet_ext.key")).unwrap();
    assert_contains(&finding(&replica, VERIFY, "master key"), "error: cannot read");
}
