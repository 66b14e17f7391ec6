//! The recipes of docs/guides/pg-password.md, run as they are written and then put to use.

use std::fs;

use postgres::{Config, NoTls};
use wallet_tests::{Wallet, repo_path};

use super::{WATCHFUL, logs_in, server, traces};

/// The `sql` blocks under a heading.
fn blocks(heading: &str) -> Vec<String> {
    let page = fs::read_to_string(repo_path("docs/guides/pg-password.md")).unwrap();
    let section = page.split("\n## ").find(|text| text.starts_with(heading)).expect(heading);
    section
        .split("```sql\n")
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap().to_owned())
        .collect()
}

fn run(wallet: &Wallet, sql: &str) -> String {
    wallet.cluster().write_file("recipe.sql", sql);
    wallet.psql(&["--quiet", "--no-align", "--tuples-only", "--file=recipe.sql"]).trim().to_owned()
}

#[test]
fn two_roles_in_turn_rotate_with_no_failed_login() {
    let wallet = server("");
    let [set_up, fetch, rotate] = blocks("Rotating without downtime").try_into().unwrap();
    run(&wallet, &set_up);
    let login = || {
        let line = run(&wallet, &fetch);
        line.split_once('|').map(|(role, password)| (role.to_owned(), password.to_owned())).unwrap()
    };
    let mut logins = vec![login()];
    for round in 0..3 {
        run(&wallet, &rotate);
        logins.push(login());
        let works: Vec<bool> =
            logins.iter().map(|(role, password)| logs_in(&wallet, role, password)).collect();
        assert_eq!(works, [vec![false; round], vec![true; 2]].concat());
    }
    for (role, password) in &logins[2..] {
        let mut config = Config::new();
        config.host("127.0.0.1").port(wallet.cluster().port()).dbname(wallet.name());
        let mut client = config.user(role).password(password).connect(NoTls).unwrap();
        assert_eq!(
            client.query_one("SELECT current_user::text", &[]).unwrap().get::<_, &str>(0),
            "shop"
        );
    }
}

#[test]
fn postgres_fdw_gets_a_password_that_is_never_logged() {
    let wallet = server(WATCHFUL);
    let superuser = wallet.superuser();
    let [set_up, hand_over] = blocks("Handing a secret to postgres_fdw").try_into().unwrap();
    run(&wallet, &set_up);
    superuser.run(&format!(
        "ALTER SERVER warehouse OPTIONS (SET host '127.0.0.1', ADD port '{}', SET dbname '{}');
         CREATE VIEW who AS SELECT session_user::text AS name;
         CREATE FOREIGN TABLE remote_who (name text) SERVER warehouse OPTIONS (table_name 'who');
         GRANT SELECT ON who, remote_who TO PUBLIC",
        wallet.cluster().port(),
        wallet.name()
    ));
    let mut passwords = Vec::new();
    for _ in 0..2 {
        passwords.push(
            superuser
                .value("SELECT encode(wallet_object_update('pg-password', 'reporter'), 'escape')"),
        );
        run(&wallet, &hand_over);
        assert_eq!(wallet.login("analyst").value("TABLE remote_who"), "reporter");
    }
    superuser.run("DROP USER MAPPING FOR analyst SERVER warehouse");
    superuser.fails(&hand_over, "P0001", "SQLSTATE 42704");
    assert!(passwords.iter().all(|password| !traces(&wallet).contains(password)));

    // Without the recipe's care, this server does keep it.
    superuser.run(
        "DO $$ BEGIN EXECUTE format('CREATE USER MAPPING FOR analyst SERVER warehouse OPTIONS (password %L)',
                                    wallet_object_get_text('pg-password', 'reporter')); END $$",
    );
    assert!(traces(&wallet).contains(&passwords[1]));
}
