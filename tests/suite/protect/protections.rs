//! Several protections, a check without inheritance, and a table that is held globally.

use wallet_tests::{ALICE, BOB, Wallet};

use super::{CAROL, NONE, OWNER, VIOLATES, bare, linked};

/// Alice edits org 1, with its projects 10 and 11. Bob edits org 2, and Carol only project 10.
fn company() -> Wallet {
    let wallet = linked();
    wallet.login(OWNER).run("INSERT INTO projects VALUES (11, 1)");
    wallet.admin().run(&format!("SELECT wallet_role_assign('{CAROL}', 'editor', 'project', '10')"));
    wallet
}

#[test]
fn a_row_is_reached_by_either_of_two_scopes_or_by_its_own_person() {
    let wallet = company();
    let owner = wallet.login(OWNER);
    owner.run(
        "CREATE TABLE invoices (id integer, project integer, customer integer, contact text);
         INSERT INTO invoices VALUES (1, 10, 2, 'guest'), (2, 11, NULL, NULL), (3, 20, 2, NULL);
         SELECT wallet_protect_by_scope('invoices', 'project', 'project', 'read', 'write', also => true);
         SELECT wallet_protect_by_scope('invoices', 'org', 'customer', 'read', also => true);
         SELECT wallet_protect_by_user('invoices', 'contact', false, also => true) FROM generate_series(1, 2)",
    );
    assert_eq!(
        owner.rows("SELECT pt_by FROM wallet.protections ORDER BY pt_number"),
        ["scope", "scope", "user"]
    );
    let ids = "SELECT id FROM invoices ORDER BY id";
    let cases: [(&str, &[&str], u64); 4] =
        [(ALICE, &["1", "2"], 2), (BOB, &["1", "3"], 1), (CAROL, &["1"], 1), ("guest", &["1"], 0)];
    for (who, seen, written) in cases {
        let conn = wallet.login(who);
        assert_eq!(conn.rows(ids), seen, "{who}");
        assert_eq!(conn.execute("UPDATE invoices SET id = id", &[]), written, "{who}");
    }
    owner.run("ALTER TABLE invoices ADD acl integer DEFAULT 1; SELECT wallet_protect_by_acl('invoices', 'acl', also => true)");
    assert_eq!((wallet.admin().rows(ids).len(), wallet.login("guest").rows(ids).len()), (3, 1));

    owner.run("SELECT wallet_protect_by_user('invoices', 'contact')");
    assert_eq!(wallet.login(ALICE).rows(ids), NONE);
}

#[test]
fn without_inheritance_only_a_privilege_in_the_scope_itself_counts() {
    let wallet = company();
    let (alice, carol) = (wallet.login(ALICE), wallet.login(CAROL));
    wallet.admin().run(&format!("SELECT wallet_role_assign('{BOB}', 'superuser')"));
    wallet.login(OWNER).run(
        "CREATE TABLE chat AS SELECT id FROM projects;
         SELECT wallet_protect_by_scope(t, 'project', 'id', 'read', 'write', inherit => false)
         FROM unnest('{chat,projects}'::regclass[]) t",
    );
    for table in ["chat", "projects"] {
        let ids = format!("SELECT id FROM {table}");
        assert_eq!((alice.rows(&ids), wallet.login(BOB).rows(&ids)), (vec![], vec![]));
        assert_eq!(carol.rows(&ids), ["10"]);
        alice.fails(&format!("INSERT INTO {table} VALUES (11)"), "42501", VIOLATES);
    }
    assert_eq!(carol.execute("UPDATE projects SET name = 'x'", &[]), 1);
    carol.fails("UPDATE projects SET org = 2", "42501", VIOLATES);
    // The same connection keeps the two sets of keys apart.
    assert_eq!(alice.value("SELECT wallet_my_scopes('read', 'project')"), "{10,11}");
    carol.run("BEGIN ISOLATION LEVEL REPEATABLE READ; PREPARE mine AS TABLE chat; EXECUTE mine");
    wallet
        .admin()
        .run(&format!("SELECT wallet_role_unassign('{CAROL}', 'editor', 'project', '10')"));
    assert_eq!(carol.rows("EXECUTE mine"), NONE);
}

#[test]
fn a_global_table_needs_the_privilege_globally() {
    let wallet = company();
    let (owner, carol) = (wallet.login(OWNER), wallet.login(CAROL));
    owner.run("CREATE TABLE rates AS SELECT 1 AS n");
    wallet.admin().run(&format!(
        "SELECT wallet_role_assign('{CAROL}', 'viewer'), wallet_role_assign('{BOB}', 'editor')"
    ));
    for arguments in
        ["NULL, 'read', 'write'", "read_privilege => 'read', write_privilege => 'write'"]
    {
        owner.run(&format!("SELECT wallet_protect_by_scope('rates', 'global', {arguments})"));
        assert_eq!(wallet.login(ALICE).rows("TABLE rates"), NONE);
        assert_eq!(carol.rows("TABLE rates"), ["1"]);
        carol.fails("INSERT INTO rates VALUES (2)", "42501", VIOLATES);
        assert_eq!(wallet.login(BOB).execute("UPDATE rates SET n = 1", &[]), 1);
    }
    wallet.refuses(
        &owner,
        "SELECT wallet_protect_by_scope('rates', 'org', NULL, 'read')",
        "22023",
        "column",
    );
}

#[test]
fn every_way_gives_the_same_rows_in_a_parallel_plan() {
    let wallet = company();
    wallet.login(OWNER).run(&format!(
        "CREATE TABLE big AS SELECT n % 100 AS project, CASE WHEN n <= 5 THEN '{CAROL}' END AS who
             FROM generate_series(1, 10000) n; ANALYZE big;
         SELECT wallet_protect_by_scope('big', 'project', 'project', 'read', inherit => false);
         SELECT wallet_protect_by_user('big', 'who', also => true);
         SELECT wallet_protect_by_scope('big', 'global', NULL, 'read', also => true);
         SELECT wallet_protect_by_scope('projects', 'project', 'id', 'read');
         CREATE TABLE child AS SELECT 10 + n % 2 AS project FROM generate_series(1, 10000) n;
         ALTER TABLE child ADD FOREIGN KEY (project) REFERENCES projects (id) NOT VALID; ANALYZE child;
         SELECT wallet_protect_by_parent('child', 'project')"
    ));
    let carol = wallet.login(CAROL);
    super::plans::assert_parallel(&carol, "SELECT count(*) FROM big", &["105"]);
    super::plans::assert_parallel(
        &carol,
        "SELECT count(*) FROM big JOIN child USING (project)",
        &["500000"],
    );
}

#[test]
fn a_scope_goes_only_under_parents_that_its_writer_may_write() {
    let wallet = bare();
    let (alice, bob, carol) = (wallet.login(ALICE), wallet.login(BOB), wallet.login(CAROL));
    wallet
        .login(OWNER)
        .run("CREATE TABLE joint (id integer, lead integer, partner integer, name text)");
    wallet.superuser().run(&format!(
        "SELECT wallet_scope_create('org', n::text) FROM generate_series(1, 3) n;
         SELECT wallet_role_assign('{ALICE}', 'editor', 'org', '1'), wallet_role_assign('{BOB}', 'editor', 'org', '2');
         SELECT wallet_protect_by_scope('joint', 'project', 'id', 'read', 'write');
         SELECT wallet_link_scopes('joint', 'project', 'id', 'org', 'lead');
         SELECT wallet_link_scopes('joint', 'project', 'id', 'org', 'partner');
         INSERT INTO joint VALUES (12, 1, 2), (10, 1, NULL);
         SELECT wallet_role_assign('{CAROL}', 'editor', 'project', key) FROM unnest('{{10,12}}'::text[]) key"
    ));
    assert_eq!(bob.rows("INSERT INTO joint VALUES (20, NULL, 2) RETURNING id"), ["20"]);
    assert_eq!(bob.rows("SELECT id FROM joint ORDER BY id"), ["12", "20"]);
    for conn in [&alice, &bob, &carol] {
        assert_eq!(conn.execute("UPDATE joint SET name = 'x'", &[]), 2);
        for sql in [
            "INSERT INTO joint VALUES (13, 1, 2)",
            "INSERT INTO joint VALUES (13)",
            "UPDATE joint SET partner = 3 WHERE id = 12",
            "UPDATE joint SET lead = NULL, partner = NULL WHERE id = 12",
        ] {
            conn.fails(sql, "42501", VIOLATES);
        }
    }
    for partner in ["NULL", "1"] {
        carol.fails(
            &format!("UPDATE joint SET partner = {partner} WHERE id = 12"),
            "42501",
            VIOLATES,
        );
    }
    assert_eq!(alice.execute("UPDATE joint SET partner = NULL WHERE id = 12", &[]), 1);
    assert_eq!(bob.rows("SELECT id FROM joint"), ["20"]);
}
