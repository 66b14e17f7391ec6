//! Rows that change while triggers are off.

use wallet_tests::assert_contains;

use super::{NONE, assert_in_step, assignments, bare, doctor, linked, readable};

#[test]
fn a_member_who_is_deleted_as_a_replica_loses_the_secret() {
    let wallet = bare();
    let (admin, ann) = (wallet.admin(), wallet.login("ann"));
    admin.run(
        "SELECT wallet_acl_create('ops'), wallet_acl_add('ops', 'role', 'viewer');
         SELECT wallet_object_create('file', 'db', 'ops');
         CREATE TABLE staff (who text PRIMARY KEY); INSERT INTO staff VALUES ('ann');
         SELECT wallet_link_roles('staff', 'who', '{viewer}', 'global', NULL)",
    );
    let get = "SELECT wallet_object_get('file', 'db')";
    ann.run(&format!("SELECT wallet_object_store('file', 'db', 'sesame'); {get}"));
    wallet.superuser().run("SET session_replication_role = replica; DELETE FROM staff");
    wallet.refuses(&ann, get, "42501", "not authorized");
    assert_contains(&doctor(&admin), "ok");
}

#[test]
fn rows_are_followed_however_triggers_are_switched_off() {
    let wallet = linked();
    let (superuser, ann) = (wallet.superuser(), wallet.login("ann"));
    let on_each = |action: &str| {
        ["org", "project", "member"].map(|table| format!("ALTER TABLE {table} {action};")).concat()
    };
    for off in [
        "SET session_replication_role = replica".to_owned(),
        on_each("DISABLE TRIGGER ALL"),
        on_each("DISABLE TRIGGER USER"),
        format!("SET session_replication_role = replica; {}", on_each("DISABLE TRIGGER ALL")),
    ] {
        superuser.run(&off);
        for (change, projects) in [
            ("UPDATE project SET org = 1", &["10", "20"][..]),
            ("DELETE FROM project WHERE id = 10", &["20"]),
            ("DELETE FROM org WHERE id = 1", &[]),
            ("INSERT INTO org VALUES (1)", &["20"]),
            ("TRUNCATE member, project", &[]),
            // As a fixture loader does, one table at a time in no order.
            ("INSERT INTO member VALUES ('ann', 1, 'viewer'), ('ann', 3, 'viewer')", &[]),
            ("INSERT INTO project VALUES (10, 1), (20, 3)", &["10"]),
            ("INSERT INTO org VALUES (3)", &["10", "20"]),
            (
                "DELETE FROM org WHERE id = 3; DELETE FROM member WHERE org = 3; UPDATE project SET org = 2 WHERE id = 20",
                &["10"],
            ),
        ] {
            superuser.run(change);
            assert_eq!(readable(&ann, "project"), projects, "{off}\n{change}");
        }
        superuser
            .run(&format!("RESET session_replication_role; {}", on_each("ENABLE TRIGGER ALL")));
        assert_contains(&doctor(&superuser), "ok");
        assert_in_step(&superuser);
    }
}

#[test]
fn what_a_replica_changes_is_on_record() {
    let wallet = linked();
    let superuser = wallet.superuser();
    superuser.run("SET session_replication_role = replica; DELETE FROM member WHERE who = 'ann'");
    assert_eq!(superuser.value("SHOW session_replication_role"), "replica");
    let last = "SELECT ad_subject, ad_by, ad_new IS NULL FROM wallet.admin_history ORDER BY ad_id DESC LIMIT 1";
    assert_eq!(superuser.rows(last), ["assignments|postgres|t"]);
}

#[test]
fn a_row_that_gives_nothing_is_reported_until_it_is_mended() {
    let wallet = linked();
    let (admin, superuser) = (wallet.admin(), wallet.superuser());
    let before = assignments(&admin);
    superuser.run(
        "SET session_replication_role = replica;
         INSERT INTO member VALUES ('cy', 1, 'viewer'), ('ann', 2, 'superuser'), ('ann', 2, 'nonsense'), (E'\\n', 1, 'viewer')",
    );
    assert_eq!(assignments(&admin), before);
    assert_contains(&doctor(&admin), "warning");
    assert_contains(&doctor(&admin), "public.member");
    admin.run("SELECT wallet_user_create('cy'); DELETE FROM member WHERE org = 2 OR who = E'\\n'");
    assert_eq!(assignments(&admin), ["ann viewer 1", "cy viewer 1"]);
    assert_contains(&doctor(&admin), "ok");
}

#[test]
fn a_parent_that_would_close_a_circle_comes_once_the_circle_is_broken() {
    let wallet = bare();
    let (admin, ann) = (wallet.admin(), wallet.login("ann"));
    admin.run(
        "CREATE TABLE team (id integer, up integer); INSERT INTO team VALUES (1, NULL), (2, 1);
         SELECT wallet_link_scopes('team', 'team', 'id', 'team', 'up'), wallet_role_assign('ann', 'viewer', 'team', '2');
         ALTER TABLE team DISABLE TRIGGER USER; UPDATE team SET up = 2 WHERE id = 1",
    );
    assert_eq!(readable(&ann, "team"), ["2"]);
    admin.run("UPDATE team SET up = NULL WHERE id = 2");
    assert_eq!(readable(&ann, "team"), ["1", "2"]);
}

#[test]
fn a_trigger_that_is_altered_dropped_renamed_or_replaced_comes_back() {
    let wallet = linked();
    let (admin, ann) = (wallet.admin(), wallet.login("ann"));
    admin
        .run("CREATE FUNCTION idle() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END'");
    for ddl in [
        "ALTER TABLE member ENABLE REPLICA TRIGGER wallet_follow_rows",
        "DROP TRIGGER wallet_follow_rows ON member",
        "ALTER TRIGGER wallet_follow_rows ON member RENAME TO other",
        "CREATE OR REPLACE TRIGGER wallet_follow_rows AFTER DELETE ON member FOR EACH ROW EXECUTE FUNCTION idle()",
    ] {
        admin.run(&format!("{ddl}; DELETE FROM member WHERE who = 'ann'"));
        assert_eq!(readable(&ann, "org"), NONE, "{ddl}");
        admin.run("INSERT INTO member VALUES ('ann', 1, 'viewer')");
        assert_eq!(assignments(&admin), ["ann viewer 1", "bea editor 2"], "{ddl}");
    }
}

#[test]
fn sync_mends_what_was_changed_behind_the_event_triggers() {
    let wallet = linked();
    let (admin, ann) = (wallet.admin(), wallet.login("ann"));
    wallet.superuser().run(
        "UPDATE pg_trigger SET tgenabled = 'D' WHERE tgrelid = 'member'::regclass;
         UPDATE pg_class SET relhastriggers = true WHERE oid = 'member'::regclass",
    );
    ann.run("UPDATE member SET org = 2 WHERE who = 'ann'");
    assert_contains(&doctor(&admin), "error");
    let sync = "SELECT wallet_link_sync('member')";
    wallet.refuses(&ann, sync, "42501", "not authorized");
    assert_eq!(admin.value(sync), "2");
    assert_eq!(readable(&ann, "org"), ["2"]);
    ann.run("DELETE FROM member");
    assert_eq!(readable(&ann, "org"), NONE);
}
