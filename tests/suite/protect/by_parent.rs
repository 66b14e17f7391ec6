//! A row is read and written like the row that its foreign key names.

use wallet_tests::{ALICE, BOB, Wallet};

use super::{By, CAROL, NONE, OWNER, VIOLATES, tenants};

const NOTES: &str = "SELECT id FROM notes ORDER BY id";
const MARKS: &str = "SELECT note FROM marks ORDER BY note";

/// Note 10 is on one of Alice's docs, which Carol may read, and 30 on one of Bob's. Each has a mark.
fn family() -> Wallet {
    let wallet = tenants(By::Scope);
    wallet.admin().run(&format!("SELECT wallet_role_assign('{CAROL}', 'viewer', 'org', '2')"));
    wallet.login(OWNER).run(
        "CREATE TABLE notes (id integer PRIMARY KEY, doc bigint REFERENCES docs ON DELETE CASCADE, who text);
         CREATE TABLE marks (note integer REFERENCES notes ON DELETE CASCADE) PARTITION BY LIST (note);
         INSERT INTO notes VALUES (10, 1, NULL), (30, 3, NULL), (50, NULL, 'guest');
         SELECT wallet_protect_by_parent('notes', 'doc'), wallet_protect_by_parent('marks', 'note');
         CREATE TABLE all_marks PARTITION OF marks DEFAULT",
    );
    wallet.superuser().run("INSERT INTO marks VALUES (10), (30)");
    wallet
}

#[test]
fn writing_a_child_needs_the_right_to_write_its_parent() {
    let wallet = family();
    let (alice, carol) = (wallet.login(ALICE), wallet.login(CAROL));
    for query in [NOTES, MARKS, "TABLE all_marks"] {
        assert_eq!(carol.rows(query), ["10"]);
        assert_eq!(wallet.login(BOB).rows(query), ["30"]);
        assert_eq!(wallet.login(OWNER).rows(query), NONE);
    }
    for sql in ["INSERT INTO notes VALUES (11, 1)", "INSERT INTO marks VALUES (10)"] {
        carol.fails(sql, "42501", VIOLATES);
        alice.run(sql);
    }
    for sql in ["UPDATE notes SET who = ''", "DELETE FROM marks", "DELETE FROM notes"] {
        assert_eq!(carol.execute(sql, &[]), 0, "{sql}");
    }
    for sql in
        ["UPDATE notes SET doc = 3", "UPDATE notes SET doc = NULL", "UPDATE marks SET note = 30"]
    {
        alice.fails(sql, "42501", VIOLATES);
    }
    assert_eq!(alice.execute("UPDATE notes SET doc = 2", &[]), 2);
    assert_eq!(alice.execute("DELETE FROM docs", &[]), 2);
    assert_eq!(wallet.superuser().rows(MARKS), ["30"]);
}

#[test]
fn a_child_follows_every_later_change_to_its_parents_policies() {
    let wallet = family();
    let (owner, alice) = (wallet.login(OWNER), wallet.login(ALICE));
    alice.run(&format!("PREPARE seen AS {MARKS}; PREPARE mark AS INSERT INTO marks VALUES (10)"));
    alice.run("BEGIN; EXECUTE seen; EXECUTE mark; ROLLBACK");
    for (change, undo) in [
        (
            "CREATE POLICY frozen ON docs AS RESTRICTIVE FOR UPDATE USING (false)",
            "DROP POLICY frozen ON docs",
        ),
        (
            "SELECT wallet_protect_by_scope('docs', 'org', 'tenant', 'read')",
            &By::Scope.protect("docs"),
        ),
    ] {
        owner.run(change);
        alice.fails("EXECUTE mark", "42501", VIOLATES);
        assert_eq!(alice.rows("EXECUTE seen"), ["10"]);
        owner.run(undo);
    }
    alice.run("BEGIN ISOLATION LEVEL REPEATABLE READ; EXECUTE mark");
    wallet.admin().run(&By::Scope.revoke_alice());
    assert_eq!(alice.rows("EXECUTE seen"), NONE);
}

#[test]
fn writing_a_child_locks_no_parent_row() {
    let wallet = family();
    let (first, second) = (wallet.login(ALICE), wallet.login(ALICE));
    assert_eq!(first.rows("BEGIN; UPDATE notes SET who = '' RETURNING id"), ["10"]);
    assert_eq!(second.rows("SELECT id FROM docs WHERE id = 1 FOR UPDATE NOWAIT"), ["1"]);
}

#[test]
fn a_child_is_closed_while_its_parent_is_unprotected_or_its_foreign_key_is_gone() {
    let wallet = family();
    let (owner, alice) = (wallet.login(OWNER), wallet.login(ALICE));
    alice.run(&format!("PREPARE seen AS {MARKS}"));
    let add_key = "ALTER TABLE notes ADD FOREIGN KEY (doc) REFERENCES docs NOT VALID";
    for (change, undo) in [
        ("SELECT wallet_unprotect('docs')", &*By::Scope.protect("docs")),
        (
            "ALTER TABLE docs DISABLE ROW LEVEL SECURITY",
            "ALTER TABLE docs ENABLE ROW LEVEL SECURITY",
        ),
        ("ALTER TABLE notes DROP CONSTRAINT notes_doc_fkey", add_key),
        (
            "ALTER TABLE notes DROP CONSTRAINT notes_doc_fkey, ADD CHECK (true); ALTER TABLE notes RENAME doc TO d",
            &add_key.replace("(doc)", "(d)"),
        ),
    ] {
        owner.run(change);
        assert_eq!((alice.rows(NOTES), alice.rows("EXECUTE seen")), (vec![], vec![]), "{change}");
        alice.fails("INSERT INTO notes VALUES (11, 1)", "42501", VIOLATES);
        owner.run(undo);
        assert_eq!(alice.rows("EXECUTE seen"), ["10"], "{undo}");
    }
    owner.warns("SELECT wallet_unprotect('notes')", "public.marks is protected by public.notes");
}

#[test]
fn a_foreign_key_that_comes_back_to_another_table_is_followed_there() {
    let wallet = family();
    wallet.login(OWNER).run(&format!(
        "CREATE TABLE drafts (id integer PRIMARY KEY, tenant integer); INSERT INTO drafts VALUES (1, 3), (3, 2); {};
         ALTER TABLE notes DROP CONSTRAINT notes_doc_fkey, ADD FOREIGN KEY (doc) REFERENCES drafts NOT VALID;
         DROP TABLE docs",
        By::Scope.protect("drafts")
    ));
    assert_eq!(wallet.login(ALICE).rows(MARKS), ["30"]);
}

#[test]
fn dropping_the_parent_leaves_the_other_ways_in() {
    let wallet = family();
    wallet.login(OWNER).run(
        "SELECT wallet_protect_by_user('notes', 'who', also => true);
         ALTER TABLE docs RENAME id TO key; ALTER TABLE docs RENAME TO papers",
    );
    assert_eq!(wallet.login(ALICE).rows(NOTES), ["10"]);
    wallet.login(OWNER).run("DROP TABLE papers CASCADE");
    assert_eq!(wallet.login(ALICE).rows(NOTES), NONE);
    assert_eq!(wallet.login("guest").rows(NOTES), ["50"]);
}

#[test]
fn a_key_of_several_columns_to_a_partitioned_parent_is_followed_whole() {
    let wallet = tenants(By::Scope);
    wallet.login(OWNER).run(&format!(
        "CREATE TABLE orders (tenant integer, code varchar(5), PRIMARY KEY (tenant, code)) PARTITION BY LIST (tenant);
         CREATE TABLE all_orders PARTITION OF orders DEFAULT;
         CREATE TABLE lines (tenant integer, code text COLLATE \"C\", FOREIGN KEY (tenant, code) REFERENCES orders);
         INSERT INTO orders VALUES (2, 'a'), (3, 'a'); INSERT INTO lines TABLE orders;
         {}; SELECT wallet_protect_by_parent('lines', 'code')",
        By::Scope.protect("orders")
    ));
    let alice = wallet.login(ALICE);
    alice.run("INSERT INTO lines VALUES (2, 'a')");
    alice.fails("INSERT INTO lines VALUES (3, 'a')", "42501", VIOLATES);
    assert_eq!(alice.rows("TABLE lines"), ["2|a", "2|a"]);
}

#[test]
fn circles_and_unprotected_parents_are_refused() {
    let wallet = family();
    let owner = wallet.login(OWNER);
    owner.run(
        "CREATE TABLE open (id integer PRIMARY KEY);
         ALTER TABLE docs ADD note integer REFERENCES notes, ADD up integer REFERENCES docs,
             ADD open integer REFERENCES open, ADD two integer REFERENCES open REFERENCES notes",
    );
    for (column, sqlstate, fragment) in [
        ("note", "22023", "circle"),
        ("up", "22023", "circle"),
        ("open", "55000", "public.open is not protected"),
        ("two", "22023", "more than one foreign key"),
        ("body", "22023", "no foreign key"),
        ("none", "42704", "does not exist"),
    ] {
        let sql = format!("SELECT wallet_protect_by_parent('docs', '{column}', also => true)");
        wallet.refuses(&owner, &sql, sqlstate, fragment);
    }
    assert_eq!(wallet.login(ALICE).rows(MARKS), ["10"]);
}
