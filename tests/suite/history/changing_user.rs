//! Rows are recorded at the end of their statement, which may have changed the caller by then.

use wallet_tests::{Conn, Wallet, literal};

/// Ways for a statement to stop being its caller.
const LEAVINGS: [&str; 5] = [
    "wallet_session_close()",
    "wallet_act_as('app:1')",
    "wallet_token_login(current_setting('test.token'))",
    "close_in_savepoint()",
    "close_and_write()",
];

/// A wallet with a linked table in which people write their own rows, and a connection of the manager
/// of `app:` that has no user yet.
fn pooled() -> (Wallet, Conn) {
    let wallet = Wallet::new();
    wallet.superuser().run("GRANT CREATE ON SCHEMA public TO PUBLIC");
    wallet.admin().run(
        "SELECT wallet_acl_create('web'), wallet_acl_add('web', 'krb5', 'web'), wallet_namespace_create('app:', 'web');
         SELECT wallet_user_create(name) FROM unnest('{ann,bea,app:1,app:2}'::text[]) name;
         CREATE TABLE teammate (team text, who text, writer text DEFAULT wallet_whoami());
         CREATE TABLE note (body text); GRANT ALL ON teammate, note TO PUBLIC;
         SELECT wallet_link_groups('teammate', 'team', 'who'), wallet_protect_by_user('teammate', 'writer');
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

fn login(wallet: &Wallet, user: &str) -> String {
    format!("wallet_token_login({})", token(wallet, user))
}

fn last_refused(wallet: &Wallet) -> String {
    wallet.admin().value("SELECT dn_by FROM wallet.denials ORDER BY dn_id DESC LIMIT 1")
}

fn recorded(wallet: &Wallet, subject: &str, action: &str) -> Vec<String> {
    wallet.admin().rows(&format!(
        "SELECT ad_by FROM wallet.admin_history WHERE ad_subject = '{subject}' AND ad_action = '{action}' ORDER BY ad_id"
    ))
}

#[test]
fn a_change_to_the_wallet_cannot_be_blamed_on_someone_else() {
    let (wallet, web) = pooled();
    wallet.admin().run("SELECT wallet_acl_add('ADMIN', 'krb5', 'ann'), wallet_acl_create('spare')");
    let (login, bea) = (login(&wallet, "ann"), login(&wallet, "bea"));
    for change in [
        "INSERT INTO wallet.acls (ac_name) VALUES ('new')",
        "UPDATE wallet.acls SET ac_name = 'renamed' WHERE ac_name = 'spare'",
        "DELETE FROM wallet.acls WHERE ac_name = 'spare'",
    ] {
        for leaving in LEAVINGS {
            let sql = format!("SELECT {login}; {change} RETURNING {leaving}");
            wallet.refuses(&web, &sql, "42501", "in one statement");
            assert_eq!(last_refused(&wallet), "ann");
        }
        // On a new connection, where it is the statement that loads the library.
        let sql = format!("{change} RETURNING {bea}");
        wallet.refuses(&wallet.login("ann"), &sql, "42501", "in one statement");
    }
}

#[test]
fn a_namespace_cannot_write_a_linked_row_as_someone_else() {
    let (wallet, web) = pooled();
    let (token, insert) = (token(&wallet, "app:2"), "INSERT INTO teammate VALUES ('red', 'ann')");
    for start in [
        format!("wallet_token_login({token})"),
        format!("wallet_token_login({token}, local => false)"),
        "wallet_session_close(), wallet_act_as('app:2')".to_owned(),
    ] {
        for leaving in LEAVINGS {
            web.run(&format!("BEGIN; SELECT {start}"));
            wallet.refuses(
                &web,
                &format!("{insert} RETURNING {leaving}"),
                "42501",
                "in one statement",
            );
            web.run("ROLLBACK");
            assert_eq!(last_refused(&wallet), "app:2");
        }
    }
    wallet.refuses(
        &web,
        &format!("{insert} RETURNING {}", LEAVINGS[2]),
        "42501",
        "in one statement",
    );
    assert_eq!(last_refused(&wallet), "web");
}

#[test]
fn a_hand_written_policy_keeps_a_statement_to_its_caller_too() {
    let (wallet, web) = pooled();
    wallet.admin().run(
        "CREATE TABLE crew (team text, who text); GRANT ALL ON crew TO PUBLIC;
         SELECT wallet_link_groups('crew', 'team', 'who'); ALTER TABLE crew ENABLE ROW LEVEL SECURITY;
         CREATE POLICY own ON crew USING (who = wallet_whoami())",
    );
    let join = "SELECT wallet_act_as('app:1'); INSERT INTO crew VALUES ('app:red', 'app:1')";
    let sql = format!("{join} RETURNING wallet_session_close()");
    wallet.refuses(&web, &sql, "42501", "in one statement");
    web.run(join);
}

#[test]
fn an_applications_trigger_is_no_way_out_of_a_namespace() {
    let (wallet, _) = pooled();
    let (admin, pool, user) = (wallet.admin(), wallet.login("pool"), login(&wallet, "app:1"));
    admin.run(
        "CREATE TABLE invite (host text, who text); GRANT ALL ON invite TO PUBLIC;
         SELECT wallet_protect_by_user('invite', 'host');
         CREATE FUNCTION enrol() RETURNS trigger LANGUAGE plpgsql AS
         $$ BEGIN INSERT INTO teammate VALUES ('app:red', NEW.who); RETURN NULL; END $$;
         CREATE CONSTRAINT TRIGGER enrol AFTER INSERT ON invite DEFERRABLE FOR EACH ROW EXECUTE FUNCTION enrol()",
    );
    let invite = |who: &str| format!("SELECT {user}; INSERT INTO invite VALUES ('app:1', '{who}')");
    let closing = format!("{} RETURNING wallet_session_close()", invite("ann"));
    wallet.refuses(&pool, &closing, "42501", "in one statement");
    let deferred = |who| {
        format!("SET CONSTRAINTS ALL DEFERRED; {}; SELECT wallet_session_close()", invite(who))
    };
    wallet.refuses(&pool, &deferred("ann"), "42501", "app:1 not authorized to name ann");
    pool.run(&invite("app:2"));
    pool.run(&deferred("app:1"));
    assert_eq!(admin.rows("SELECT members FROM wallet_group_search()"), ["{app:1,app:2}"]);
}

#[test]
fn users_may_take_turns_between_statements_and_log_in_before_a_statement_writes() {
    for level in ["READ COMMITTED", "REPEATABLE READ"] {
        let (wallet, web) = pooled();
        let [one, two, bea] = ["app:1", "app:2", "bea"].map(|user| login(&wallet, user));
        let join = |team: &str| format!("INSERT INTO teammate SELECT '{team}', 'app:1'");
        web.run(&format!(
            "BEGIN ISOLATION LEVEL {level}; SELECT {two}; TABLE teammate; {} FROM {one}; SELECT {two}; {} RETURNING {two};
             DO $$ BEGIN PERFORM {bea}; {}; PERFORM wallet_session_close(); {}; END $$;
             SELECT {one}; INSERT INTO note VALUES (wallet_whoami()) RETURNING wallet_session_close(); COMMIT",
            join("app:a"),
            join("app:b"),
            join("c"),
            join("app:d"),
        ));
        let writers = recorded(&wallet, "linked_members", "insert");
        assert_eq!(writers, ["app:1", "app:2", "bea", "web"], "{level}");
    }
}

#[test]
fn an_applications_trigger_may_act_as_others_and_return() {
    let (wallet, web) = pooled();
    wallet.admin().run(
        "CREATE FUNCTION greet() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
             PERFORM wallet_act_as(NEW.who); PERFORM FROM teammate; INSERT INTO note VALUES (wallet_whoami());
             PERFORM wallet_session_close(); RETURN NULL; END $$;
         CREATE TRIGGER greet AFTER INSERT ON teammate FOR EACH ROW EXECUTE FUNCTION greet()",
    );
    web.run("INSERT INTO teammate VALUES ('app:red', 'app:1'), ('app:red', 'app:2')");
    assert_eq!(web.rows("TABLE note"), ["app:1", "app:2"]);
    assert_eq!(recorded(&wallet, "linked_members", "insert"), ["web", "web"]);
}

#[test]
fn what_a_link_does_at_the_commit_is_not_blamed_on_a_later_user() {
    let (wallet, web) = pooled();
    let [one, two, bea] = ["app:1", "app:2", "bea"].map(|user| login(&wallet, user));
    let join = |user: &str, team: &str| {
        web.run(&format!("SELECT {user}; INSERT INTO teammate VALUES ('{team}', 'app:1')"));
    };
    join(&one, "app:a");
    web.run(&format!("SELECT {one}; DELETE FROM teammate; SELECT {bea}"));
    join(&one, "app:b");
    join(&two, "app:c");
    web.run(&format!("SELECT {one}; DELETE FROM teammate; SELECT {two}; DELETE FROM teammate"));
    assert_eq!(recorded(&wallet, "groups", "delete"), ["app:1", "web", "web"]);
}
