//! The columns that a link reads: their types, their names, a prefix, and a second parent.

use super::{NONE, assert_in_step, assignments, bare, linked, readable};

#[test]
fn keys_and_usernames_may_have_each_type() {
    let wallet = bare();
    let admin = wallet.admin();
    admin.run(
        "CREATE DOMAIN code AS char(6); CREATE DOMAIN subcode AS code; CREATE DOMAIN big AS bigint",
    );
    let uuid = "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11";
    let cases = [
        ("smallint", "-7"),
        ("integer", "42"),
        ("bigint", "9000000000"),
        ("big", "9000000001"),
        ("uuid", uuid),
        ("text", "it is"),
        ("varchar(9)", "v"),
        ("char(6)", "ab"),
        ("subcode", "cd"),
        ("citext", "mixed"),
    ];
    wallet.superuser().run("CREATE EXTENSION citext");
    for (sql_type, value) in cases {
        admin.run(&format!(
            "CREATE TABLE org (id {sql_type}); CREATE TABLE project (id integer, org {sql_type});
             CREATE TABLE member (who {sql_type}, org {sql_type}); SELECT wallet_user_create('login:{value}');
             INSERT INTO org VALUES ('{value}'); INSERT INTO member VALUES ('{value}', '{value}');
             SELECT wallet_link_scopes('org', 'org', 'id'), wallet_link_scopes('project', 'project', 'id', 'org', 'org'),
                    wallet_link_roles('member', 'who', '{{viewer}}', 'org', 'org', prefix => 'login:');
             INSERT INTO project VALUES (10, '{value}')"
        ));
        assert_eq!(assignments(&admin), [format!("login:{value} viewer {value}")], "{sql_type}");
        assert_eq!(
            readable(&wallet.login(&format!("login:{value}")), "project"),
            ["10"],
            "{sql_type}"
        );
        assert_in_step(&admin);
        admin.run("UPDATE member SET who = NULL");
        assert_eq!(assignments(&admin), NONE, "{sql_type}");
        admin.run("DROP TABLE org, project, member");
    }
}

#[test]
fn a_prefix_keeps_rows_from_naming_anyone_outside_it() {
    let wallet = bare();
    let admin = wallet.admin();
    admin.run(
        "SELECT wallet_user_create('login:bea'); CREATE TABLE staff (who text);
         SELECT wallet_link_roles('staff', 'who', '{viewer}', 'global', NULL, prefix => 'login:');
         INSERT INTO staff VALUES ('bea')",
    );
    assert_eq!(assignments(&admin), ["login:bea viewer"]);
    wallet.refuses(&admin, "INSERT INTO staff VALUES ('ann')", "42704", "login:ann");
}

#[test]
fn a_column_is_followed_through_each_form_of_rename() {
    let wallet = linked();
    let (admin, ann) = (wallet.admin(), wallet.login("ann"));
    let superuser = wallet.superuser();
    superuser.run("SET session_replication_role = replica");
    let mut name = "org".to_owned();
    for (conn, command) in [
        (&admin, "TABLE member RENAME"),
        (&admin, "VIEW member RENAME COLUMN"),
        (&admin, "MATERIALIZED VIEW member RENAME COLUMN"),
        (&admin, "FOREIGN TABLE member RENAME COLUMN"),
        (&admin, "TYPE member RENAME ATTRIBUTE"),
        (&superuser, "TABLE member RENAME"),
    ] {
        // The old name must not mislead the link when another column takes it.
        conn.run(&format!(
            "ALTER {command} {name} TO {name}s; ALTER TABLE member ADD {name} integer DEFAULT 1"
        ));
        name.push('s');
        for org in ["2", "1"] {
            ann.run(&format!("UPDATE member SET {name} = {org} WHERE who = 'ann'"));
            assert_eq!(readable(&ann, "org"), [org], "{command}");
        }
    }
    assert_in_step(&admin);
}

#[test]
fn linking_again_adds_a_second_parent() {
    let wallet = linked();
    let (admin, bea) = (wallet.admin(), wallet.login("bea"));
    let second = "SELECT wallet_link_scopes('project', 'project', 'id', 'org', 'partner')";
    admin.run(&format!(
        "ALTER TABLE project ADD partner integer; UPDATE project SET partner = 2; {second}"
    ));
    wallet.refuses(&admin, second, "42710", "already linked");
    for (change, projects) in [
        ("", &["10", "20"][..]),
        // Both columns of project 20 named org 2, and one still does.
        ("UPDATE project SET org = 1", &["10", "20"]),
        ("UPDATE project SET partner = NULL WHERE id = 10", &["20"]),
        ("UPDATE project SET org = partner, partner = org", &["20"]),
        ("INSERT INTO project VALUES (30, 1, 2)", &["20", "30"]),
    ] {
        admin.run(change);
        assert_eq!(readable(&bea, "project"), projects, "{change}");
    }
    admin.warns("ALTER TABLE project DROP partner CASCADE", "a parent of 3 scopes");
    assert_eq!(readable(&bea, "project"), ["20"]);
    assert_eq!(readable(&wallet.login("ann"), "project"), ["30"]);
    assert_in_step(&admin);
}
