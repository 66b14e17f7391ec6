//! Linked rows that name groups, times, and principals in a namespace.

use wallet_tests::{Conn, Wallet};

use super::{LINK_ORG, NONE, assert_in_step, bare, doctor, readable};

/// Teams, and what is shared with them or with one user. Every name has that prefix.
fn teams(prefix: &str) -> Wallet {
    let wallet = bare();
    wallet.admin().run(&format!(
        "SELECT wallet_acl_create('web'), wallet_acl_add('web', 'krb5', 'web'), wallet_namespace_create('app:', 'web');
         CREATE TABLE org (id integer PRIMARY KEY); CREATE TABLE teammate (team text, who text);
         CREATE TABLE share (org integer, who text, team text, until timestamptz); INSERT INTO org VALUES (1), (2); {LINK_ORG};
         SELECT wallet_link_groups('teammate', 'team', 'who', '{prefix}');
         SELECT wallet_link_roles('share', 'who', '{{viewer}}', 'org', 'org', prefix => '{prefix}', group_column => 'team', expires_column => 'until')"
    ));
    wallet
}

fn groups(admin: &Conn) -> Vec<String> {
    admin.rows("SELECT name, members FROM wallet_group_search()")
}

#[test]
fn rows_become_groups_whose_members_hold_what_is_shared_with_them() {
    let wallet = teams("");
    let (admin, ann) = (wallet.admin(), wallet.login("ann"));
    for (change, orgs, names) in [
        (
            "INSERT INTO share VALUES (1, NULL, 'red', NULL), (2, 'ann', NULL, '2001-01-01')",
            "",
            "red|{}",
        ),
        (
            "INSERT INTO teammate VALUES ('red', 'ann'), ('red', 'ann'), ('blue', 'bea')",
            "1",
            "blue|{bea} red|{ann}",
        ),
        ("DELETE FROM teammate WHERE ctid = '(0,1)' OR team = 'blue'", "1", "red|{ann}"),
        ("UPDATE share SET until = '2999-01-01'", "1 2", "red|{ann}"),
        ("UPDATE teammate SET team = 'blue'", "2", "blue|{ann} red|{}"),
        (
            "BEGIN; INSERT INTO share VALUES (3, 'bea', 'blue'); INSERT INTO org VALUES (3); COMMIT",
            "2 3",
            "blue|{ann} red|{}",
        ),
        ("DELETE FROM org WHERE id = 3", "2", "blue|{ann} red|{}"),
        ("INSERT INTO org VALUES (3)", "2 3", "blue|{ann} red|{}"),
        (
            "ALTER TABLE share RENAME until TO ends; UPDATE share SET ends = now() WHERE org = 2",
            "3",
            "blue|{ann} red|{}",
        ),
        ("TRUNCATE teammate", "", "blue|{} red|{}"),
        ("DELETE FROM share", "", ""),
    ] {
        admin.run(change);
        assert_eq!(
            [readable(&ann, "org").join(" "), groups(&admin).join(" ")],
            [orgs, names],
            "{change}"
        );
        assert_in_step(&admin);
    }
}

#[test]
fn existing_rows_are_linked_and_a_date_ends_as_its_day_begins_in_utc() {
    let wallet = teams("");
    let admin = wallet.admin();
    admin.run(
        "SET TimeZone = 'Asia/Tokyo'; CREATE TABLE pass (team text, day date, moment timestamp, note text);
         INSERT INTO pass VALUES ('red', '2999-01-02', '2999-01-02 03:00'), ('blue', 'infinity', NULL);
         SELECT wallet_link_roles('pass', NULL, '{viewer}', 'global', NULL, group_column => 'team', expires_column => c)
         FROM unnest('{day,moment}'::text[]) c",
    );
    let ends =
        admin.rows("SELECT ag_expires AT TIME ZONE 'UTC' FROM wallet.assignments ORDER BY 1");
    assert_eq!(ends, ["2999-01-02 00:00:00", "2999-01-02 03:00:00", "infinity", ""]);
    let link = |more: &str| {
        format!("SELECT wallet_link_roles('pass', NULL, '{{editor}}', 'global', NULL{more})")
    };
    wallet.refuses(
        &admin,
        &link(", group_column => 'team', expires_column => 'note'"),
        "22023",
        "must be timestamptz",
    );
    wallet.refuses(&admin, &link(""), "22023", "username_column");
    admin.warns("SELECT wallet_unlink('pass')", "4 assignments");
    assert_eq!(groups(&admin), NONE);
}

#[test]
fn a_membership_never_passes_to_a_namesake() {
    let wallet = teams("");
    let admin = wallet.admin();
    admin.run("INSERT INTO teammate VALUES ('red', 'ann'), ('red', 'bea'); INSERT INTO share VALUES (1, NULL, 'red')");
    admin.run("SELECT wallet_user_update('ann', 'anna'), wallet_user_delete('bea'); SELECT wallet_user_create('ann'), wallet_user_create('bea')");
    assert_in_step(&admin);
    assert_eq!(groups(&admin), ["red|{anna}"]);
    assert!(doctor(&admin).starts_with("warning"));
    admin.run("SELECT wallet_unlink('teammate')");
    admin.run("SELECT wallet_link_groups('teammate', 'team', 'who')");
    assert_eq!(groups(&admin), ["red|{anna}"]);
    for call in
        ["group_update('red', 'green')", "group_delete('red')", "group_remove_user('red', 'anna')"]
    {
        wallet.refuses(&admin, &format!("SELECT wallet_{call}"), "55000", "row");
    }
    wallet.refuses(&admin, "DELETE FROM wallet.linked_members", "42501", "");
    wallet.refuses(&admin, "INSERT INTO teammate VALUES ('red', 'nobody')", "42704", "user nobody");
}

#[test]
fn a_writer_cannot_join_a_group_that_was_made_by_hand() {
    let wallet = teams("");
    let (admin, ann) = (wallet.admin(), wallet.login("ann"));
    admin.run("SELECT wallet_group_create('staff'), wallet_acl_add('ADMIN', 'group', 'staff')");
    ann.run("INSERT INTO share VALUES (1, NULL, 'staff')");
    wallet.refuses(&ann, "INSERT INTO teammate VALUES ('staff', 'ann')", "42501", "made by hand");
    wallet.superuser().run(
        "SET session_replication_role = replica; INSERT INTO teammate VALUES ('staff', 'ann')",
    );
    admin.run("SELECT wallet_link_sync('teammate'); DELETE FROM teammate");
    assert_eq!(groups(&admin), ["staff|{}"]);
    admin.run("INSERT INTO teammate VALUES ('staff', 'bea')");
    assert_eq!(groups(&admin), ["staff|{bea}"]);
    admin.run("DELETE FROM teammate; DELETE FROM share");
    assert_eq!(groups(&admin), ["staff|{}"]);
}

#[test]
fn a_row_that_names_a_new_principal_in_a_namespace_creates_the_user() {
    let wallet = teams("app:");
    let web = wallet.login("web");
    web.run("INSERT INTO teammate VALUES ('red', '42'); INSERT INTO share VALUES (1, '43', 'red')");
    assert_eq!(web.rows("SELECT wallet_privilege_holders('read', 'org', 1)"), ["app:42", "app:43"]);
    web.run("SELECT wallet_user_delete('app:43')");
    assert_in_step(&wallet.admin());
    assert_eq!(web.rows("SELECT username FROM wallet_user_search()"), ["app:42"]);
}

#[test]
fn a_namespace_cannot_name_outsiders_in_its_rows() {
    let wallet = teams("");
    let web = wallet.login("web");
    web.run("INSERT INTO teammate VALUES ('app:red', 'app:1'); INSERT INTO share VALUES (1, 'app:1', 'app:red')");
    for caller in ["", "SELECT wallet_act_as('app:1');"] {
        for change in [
            "INSERT INTO teammate VALUES ('app:red', 'ann')",
            "INSERT INTO teammate VALUES ('red', 'app:1')",
            "UPDATE share SET who = 'ann'",
            "UPDATE share SET team = 'red'",
        ] {
            wallet.refuses(&web, &format!("{caller} {change}"), "42501", "in a linked row");
        }
    }
}

#[test]
fn a_prefix_opens_no_group_that_is_not_the_tables_own() {
    let wallet = teams("app:");
    let (admin, web) = (wallet.admin(), wallet.login("web"));
    admin.run(
        "CREATE TABLE hr AS SELECT 'payroll' AS team, '1' AS who; SELECT wallet_link_groups('hr', 'team', 'who', 'app:');
         SELECT wallet_group_create('app:staff'), wallet_acl_create('pay'), wallet_acl_add('pay', 'group', 'app:payroll')",
    );
    let join = |team: &str| {
        format!("SELECT wallet_act_as('app:2'); INSERT INTO teammate VALUES ('{team}', '2')")
    };
    for change in ["SELECT", "DELETE FROM hr", "DROP TABLE hr"] {
        admin.run(change);
        ["staff", "payroll"].into_iter().for_each(|team| {
            drop(wallet.refuses(&web, &join(team), "42501", "cannot add members"))
        });
    }
    web.run("INSERT INTO teammate VALUES ('staff', '1')");
    web.run(&join("staff"));
    assert_eq!(groups(&admin), ["app:payroll|{}", "app:staff|{app:1,app:2}"]);
}
