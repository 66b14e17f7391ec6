//! A foreign key is checked against every row. Each statement here is its connection's first, so
//! nothing has loaded the library, or else follows the start of a migration.

use wallet_tests::{BOB, Wallet};

use super::{BEGIN, OWNER, app, protect};

const OTHER: &str = "other_owner";

/// Asserts that `sql` is refused for the key, and is accepted after `mend`, in a migration or not.
#[track_caller]
fn needs(wallet: &Wallet, role: &str, sql: &str, mend: &str) {
    let starts = ["SELECT", BEGIN, "SET row_security = off"];
    let starts = if sql.contains("DETACH") { &starts[..2] } else { &starts };
    for start in starts {
        wallet.login(role).fails(&format!("{start}; {sql}"), "23503", "violates foreign key");
    }
    wallet.superuser().run(mend);
    for start in starts {
        wallet.login(role).run(&format!("BEGIN; {start}; {sql}; ROLLBACK"));
    }
}

const LABELS: &str = "CREATE TABLE labels (id integer PRIMARY KEY); INSERT INTO labels VALUES (7)";
const ADD: &str = "ALTER TABLE tasks ADD CONSTRAINT labelled FOREIGN KEY (label) REFERENCES labels";
const MEND: &str = "INSERT INTO labels VALUES (999)";
const BREAK: &str = "SET session_replication_role = replica; DELETE FROM labels WHERE id = 999";

#[test]
fn hidden_rows_are_checked() {
    let wallet = app();
    let (owner, superuser) = (wallet.login(OWNER), wallet.superuser());
    owner.run(LABELS);
    needs(&wallet, OWNER, ADD, MEND);
    superuser.run(BREAK);
    owner.run(&format!("{ADD} NOT VALID"));
    let validate = "ALTER TABLE tasks VALIDATE CONSTRAINT labelled";
    needs(&wallet, OWNER, validate, MEND);
    owner.run(validate);
    let shift = "ALTER TABLE tasks ALTER label TYPE bigint USING label + 1";
    needs(&wallet, OWNER, shift, "INSERT INTO labels VALUES (8), (1000)");
    let column = "ALTER TABLE tasks ADD kind integer DEFAULT 5 REFERENCES labels";
    needs(&wallet, OWNER, column, "INSERT INTO labels VALUES (5)");
}

#[test]
fn a_restrictive_policy_or_another_owner_hides_nothing_either() {
    let wallet = app();
    wallet.login(OTHER).run(&format!("{LABELS}; GRANT SELECT, REFERENCES ON labels TO PUBLIC"));
    wallet.login(OWNER).run("CREATE POLICY few ON tasks AS RESTRICTIVE USING (id < 3)");
    needs(&wallet, OWNER, ADD, MEND);
    wallet.superuser().run(BREAK);
    wallet.login(OTHER).run(&protect("labels", "id"));
    needs(&wallet, OWNER, ADD, MEND);
}

#[test]
fn hidden_parents_count() {
    let wallet = app();
    for (role, table) in [(OWNER, "bills"), (BOB, "fees")] {
        wallet.login(role).run(&format!(
            "CREATE TABLE {table} (org integer); INSERT INTO {table} VALUES (1), (3)"
        ));
        let add = format!("ALTER TABLE {table} ADD FOREIGN KEY (org) REFERENCES orgs");
        needs(&wallet, role, &add, &format!("DELETE FROM {table} WHERE org = 3"));
    }
}

#[test]
fn a_partition_is_checked_as_it_is_attached() {
    let wallet = app();
    wallet.login(OWNER).run(&format!(
        "CREATE TABLE logs (org integer REFERENCES orgs) PARTITION BY LIST (org);
         CREATE TABLE old_logs (org integer); INSERT INTO old_logs VALUES (1), (3); {}; {}",
        protect("logs", "org"),
        protect("old_logs", "org")
    ));
    let attach = "ALTER TABLE logs ATTACH PARTITION old_logs DEFAULT";
    needs(&wallet, OWNER, attach, "DELETE FROM old_logs WHERE org = 3");
}

#[test]
fn a_partition_that_hidden_rows_refer_to_stays() {
    for (user, protected) in [(OWNER, "uses"), (OTHER, "uses"), (OTHER, "codes")] {
        let wallet = app();
        wallet.login(OWNER).run(
            r#"CREATE TYPE kind AS ENUM ('a');
               CREATE TABLE codes (org bigint, "The code" char(3) COLLATE "C", kind kind, PRIMARY KEY (org, "The code", kind))
                   PARTITION BY LIST (org);
               CREATE TABLE codes_1 PARTITION OF codes FOR VALUES IN (1);
               CREATE TABLE codes_2 PARTITION OF codes FOR VALUES IN (2);
               INSERT INTO codes VALUES (1, 'abc', 'a'), (2, 'abc', 'a')"#,
        );
        wallet.login(user).run(
            r#"CREATE TABLE uses (org integer, code char(3) COLLATE "POSIX", kind kind, FOREIGN KEY (org, code, kind) REFERENCES codes)
                   PARTITION BY LIST (kind);
               CREATE TABLE uses_a PARTITION OF uses DEFAULT; GRANT SELECT ON uses TO PUBLIC;
               INSERT INTO uses VALUES (1, 'abc', 'a'), (2, 'abc', 'a')"#,
        );
        wallet.superuser().run(&protect(protected, "org"));
        let detach = "ALTER TABLE codes DETACH PARTITION codes_1";
        wallet.login(OWNER).fails(
            &format!("{detach} CONCURRENTLY"),
            "23503",
            "violates foreign key",
        );
        wallet.login(BOB).fails(detach, "42501", "must be owner");
        needs(&wallet, OWNER, detach, "DELETE FROM uses WHERE org = 1");
        wallet.login(OWNER).run(&format!("{detach} CONCURRENTLY"));
    }
}
