//! Rows are recorded at the end of their statement, which may have changed the caller by then.

use wallet_tests::{Conn, Wallet, literal};

/// Ways for a statement to stop being the user of its token.
const LEAVINGS: [&str; 5] = [
    "wallet_session_close()",
    "wallet_act_as('app:1')",
    "wallet_token_login(current_setting('test.token'))",
    "close_in_savepoint()",
    "close_and_write()",
];

/// A wallet with a linked table, and a connection of the manager of `app:` that has no user yet.
fn pooled() -> (Wallet, Conn) {
    let wallet = Wallet::new();
    wallet.superuser().run("GRANT CREATE ON SCHEMA public TO PUBLIC");
    wallet.admin().run(
        "SELECT wallet_acl_create('web'), wallet_acl_add('web', 'krb5', 'web'), wallet_namespace_create('app:', 'web');
         SELECT wallet_user_create(name) FROM unnest('{ann,bea,app:1,app:2}'::text[]) name;
         CREATE TABLE teammate (team text, who text); CREATE TABLE note (body text); GRANT ALL ON teammate, note TO PUBLIC;
         SELECT wallet_link_groups('teammate', 'team', 'who');
         CREATE FUNCTION close_in_savepoint() RETURNS void LANGUAGE plpgsql AS
         'BEGIN PERFORM wallet_session_close(); RAISE division_by_zero; EXCEPTION WHEN division_by_zero THEN END';
         CREATE FUNCTION close_and_write() RETURNS void LANGUAGE plpgsql AS
         'BEGIN PERFORM wallet_session_close(); INSERT INTO note VALUES (NULL); END'",
    );
    let web = wallet.login("web");
    web.run(&format!("SET test.token = {}", token(&wallet, "bea")));
    (wallet, web)
}

fn token(wallet: &Wallet, user: &str) -> String {
    literal(&wallet.admin().value(&format!("SELECT token FROM wallet_token_create('{user}')")))
}

fn last_refused(wallet: &Wallet) -> String {
    wallet.admin().value("SELECT dn_by FROM wallet.denials ORDER BY dn_id DESC LIMIT 1")
}

#[test]
fn a_change_to_the_wallet_cannot_be_blamed_on_someone_else() {
    let (wallet, web) = pooled();
    wallet.admin().run("SELECT wallet_acl_add('ADMIN', 'krb5', 'ann'), wallet_acl_create('spare')");
    let login = format!("SELECT wallet_token_login({})", token(&wallet, "ann"));
    for leaving in LEAVINGS {
        for change in [
            "INSERT INTO wallet.acls (ac_name) VALUES ('new')",
            "UPDATE wallet.acls SET ac_name = 'renamed' WHERE ac_name = 'spare'",
            "DELETE FROM wallet.acls WHERE ac_name = 'spare'",
        ] {
            let sql = format!("{login}; {change} RETURNING {leaving}");
            wallet.refuses(&web, &sql, "42501", "in one statement");
            assert_eq!(last_refused(&wallet), "ann");
        }
    }
}

#[test]
fn a_namespaces_user_cannot_write_a_linked_row_as_someone_else() {
    let (wallet, web) = pooled();
    let token = token(&wallet, "app:2");
    for local in [true, false] {
        for leaving in LEAVINGS {
            web.run(&format!("BEGIN; SELECT wallet_token_login({token}, {local})"));
            let sql = format!("INSERT INTO teammate VALUES ('red', 'ann') RETURNING {leaving}");
            wallet.refuses(&web, &sql, "42501", "in one statement");
            web.run("ROLLBACK");
            assert_eq!(last_refused(&wallet), "app:2");
        }
    }
}

#[test]
fn a_manager_stays_confined_in_a_statement_that_logs_in_as_an_outsider() {
    let (wallet, web) = pooled();
    let sql = format!("INSERT INTO teammate VALUES ('red', 'ann') RETURNING {}", LEAVINGS[2]);
    wallet.refuses(&web, &sql, "42501", "in a linked row");
    assert_eq!(last_refused(&wallet), "web");
}

#[test]
fn users_may_take_turns_between_statements_and_log_in_within_one() {
    let (wallet, web) = pooled();
    let [one, two, bea] = ["app:1", "app:2", "bea"]
        .map(|user| format!("wallet_token_login({})", token(&wallet, user)));
    let join = |team: &str| format!("INSERT INTO teammate SELECT '{team}', 'app:1'");
    for level in ["READ COMMITTED", "REPEATABLE READ"] {
        web.run(&format!(
            "BEGIN ISOLATION LEVEL {level}; {} FROM {one}; SELECT {two}; {};
             DO $$ BEGIN PERFORM {bea}; {}; PERFORM wallet_session_close(); {}; END $$;
             SELECT {one}; INSERT INTO note VALUES (NULL) RETURNING wallet_session_close(); COMMIT",
            join("app:a"),
            join("app:b"),
            join("c"),
            join("app:d"),
        ));
        let admin = wallet.admin();
        let writers = admin.rows(
            "SELECT ad_by FROM wallet.admin_history
             WHERE ad_subject = 'linked_members' AND ad_action = 'insert' ORDER BY ad_id DESC LIMIT 4",
        );
        assert_eq!(writers, ["web", "bea", "app:2", "app:1"], "{level}");
        admin.run("DELETE FROM teammate");
    }
}
