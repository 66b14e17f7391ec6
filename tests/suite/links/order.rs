//! Order within a transaction does not matter.

use super::{NONE, assert_in_step, assignments, linked, readable};

#[test]
fn children_may_come_before_their_parents() {
    let wallet = linked();
    wallet.admin().run(
        "ALTER TABLE project ADD FOREIGN KEY (org) REFERENCES org DEFERRABLE INITIALLY DEFERRED;
         ALTER TABLE member ADD FOREIGN KEY (org) REFERENCES org DEFERRABLE INITIALLY DEFERRED",
    );
    let ann = wallet.login("ann");
    ann.run(
        "BEGIN; INSERT INTO project VALUES (30, 3); INSERT INTO member VALUES ('ann', 3, 'viewer')",
    );
    assert_eq!(readable(&ann, "project"), ["10"]);
    ann.run("SAVEPOINT s; INSERT INTO org VALUES (3)");
    assert_eq!(readable(&ann, "project"), ["10", "30"]);
    ann.run("ROLLBACK TO s");
    assert_eq!(readable(&ann, "project"), ["10"]);
    ann.run("INSERT INTO org VALUES (3); COMMIT");
    assert_eq!(readable(&ann, "project"), ["10", "30"]);
}

#[test]
fn a_row_may_come_before_its_user_and_its_roles_alias() {
    let wallet = linked();
    let admin = wallet.admin();
    admin.run(
        "BEGIN; INSERT INTO member VALUES ('cy', 1, 'guest');
         SELECT wallet_user_create('cy'), wallet_role_alias('viewer', 'guest', 'org', '1'); COMMIT",
    );
    assert_eq!(readable(&wallet.login("cy"), "project"), ["10"]);
}

#[test]
fn what_is_still_missing_fails_the_commit() {
    let wallet = linked();
    let ann = wallet.login("ann");
    for (sql, missing) in [
        ("INSERT INTO project VALUES (30, 3)", "org:3"),
        ("INSERT INTO member VALUES ('cy', 1, 'viewer')", "cy"),
        (
            "INSERT INTO member VALUES ('ann', 3, 'viewer'); SAVEPOINT s; INSERT INTO org VALUES (3); ROLLBACK TO s",
            "org:3",
        ),
        ("UPDATE member SET org = 3; SAVEPOINT s; DELETE FROM member; ROLLBACK TO s", "org:3"),
    ] {
        ann.run(&format!("BEGIN; {sql}"));
        wallet.refuses(&ann, "COMMIT", "42704", missing);
    }
    ann.run("BEGIN; INSERT INTO project VALUES (30, 3); DELETE FROM project WHERE id = 30; COMMIT");
    ann.run("BEGIN; SAVEPOINT s; INSERT INTO project VALUES (30, 3); ROLLBACK TO s; COMMIT");
}

#[test]
fn an_applications_trigger_may_add_the_creator_whatever_its_name() {
    let wallet = linked();
    let (admin, bea) = (wallet.admin(), wallet.login("bea"));
    admin.run(
        "CREATE FUNCTION add_creator() RETURNS trigger LANGUAGE plpgsql AS
             $$ BEGIN INSERT INTO member VALUES (wallet_whoami(), NEW.id, 'editor'); RETURN NEW; END $$",
    );
    for (name, time) in
        [("\" \"", "AFTER"), ("on_org_created", "AFTER"), ("zz", "AFTER"), ("early", "BEFORE")]
    {
        admin.run(&format!(
            "CREATE TRIGGER {name} {time} INSERT ON org FOR EACH ROW EXECUTE FUNCTION add_creator()"
        ));
        bea.run("BEGIN; INSERT INTO org VALUES (3), (4)");
        assert_eq!(readable(&bea, "org"), ["2", "3", "4"], "{name}");
        bea.run("COMMIT");
        assert_eq!(readable(&bea, "org"), ["2", "3", "4"], "{name}");
        admin.run(&format!("DROP TRIGGER {name} ON org; DELETE FROM org WHERE id > 2; DELETE FROM member WHERE org > 2"));
    }
}

#[test]
fn an_applications_trigger_may_change_the_row_that_fired_it() {
    let wallet = linked();
    let admin = wallet.admin();
    admin.run(
        "CREATE FUNCTION demote() RETURNS trigger LANGUAGE plpgsql AS
             $$ BEGIN UPDATE member SET role = 'viewer' WHERE (who, org) = (NEW.who, NEW.org); RETURN NULL; END $$;
         CREATE TRIGGER \" \" AFTER INSERT OR UPDATE ON member FOR EACH ROW WHEN (NEW.role = 'editor')
             EXECUTE FUNCTION demote()",
    );
    admin.run("INSERT INTO member VALUES ('bea', 1, 'editor'); UPDATE member SET role = 'editor', org = 2 WHERE who = 'ann'");
    assert_eq!(assignments(&admin), ["ann viewer 2", "bea editor 2", "bea viewer 1"]);
    assert_in_step(&admin);
}

#[test]
fn a_deferred_trigger_may_add_rows_during_the_commit() {
    let wallet = linked();
    wallet.admin().run(
        "CREATE FUNCTION add_org() RETURNS trigger LANGUAGE plpgsql AS
             $$ BEGIN INSERT INTO org VALUES (NEW.org); RETURN NULL; END $$;
         CREATE CONSTRAINT TRIGGER late AFTER INSERT ON member INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION add_org()",
    );
    let ann = wallet.login("ann");
    ann.run("BEGIN; INSERT INTO member VALUES ('ann', 3, 'viewer'); COMMIT");
    assert_eq!(readable(&ann, "org"), ["1", "3"]);
}

#[test]
fn a_transaction_has_the_access_that_its_own_rows_give_and_nobody_else_does() {
    let wallet = linked();
    wallet.admin().run(
        "CREATE TABLE note (project integer, body text);
         SELECT wallet_protect_by_scope('note', 'project', 'project', 'read', 'read')",
    );
    let (ann, elsewhere) = (wallet.login("ann"), wallet.login("ann"));
    ann.run(
        "BEGIN ISOLATION LEVEL REPEATABLE READ; INSERT INTO member VALUES ('ann', 3, 'editor');
         INSERT INTO project VALUES (30, 3); INSERT INTO org VALUES (3); INSERT INTO note VALUES (30, 'mine')",
    );
    assert_eq!(ann.rows("SELECT body FROM note"), ["mine"]);
    assert_eq!(readable(&elsewhere, "project"), ["10"]);
    ann.run("DELETE FROM member WHERE org = 3");
    assert_eq!(ann.rows("SELECT body FROM note"), NONE);
}

#[test]
fn lastval_is_the_applications_id() {
    let wallet = linked();
    wallet.admin().run(
        "ALTER TABLE org ALTER id ADD GENERATED BY DEFAULT AS IDENTITY (START 700);
         GRANT USAGE ON org_id_seq TO PUBLIC",
    );
    for (conn, id) in [(wallet.superuser(), "700"), (wallet.login("ann"), "701")] {
        conn.run("INSERT INTO member VALUES ('ann', 2, 'viewer')");
        conn.fails("SELECT lastval()", "55000", "not yet defined");
        conn.run("BEGIN; INSERT INTO org DEFAULT VALUES");
        assert_eq!(conn.value("SELECT lastval()"), id);
        conn.run("INSERT INTO project VALUES (lastval(), lastval()); COMMIT");
        assert_eq!(conn.value("SELECT lastval()"), id);
    }
}
