//! Passwords, and hashes loaded from other systems.

use wallet_tests::{Conn, Wallet};

use super::{assert_rejected, staffed};
use crate::acls::{AUDITOR, assert_denied, holder_of};

/// Openwall's test vector for the password `U*U`, after its version.
const BCRYPT: &str = "$05$CCCCCCCCCCCCCCCCCCCCC.E5YPO9kmyuRGyh0XouQYb4YMJKvyOeW";
/// The reference implementation's test vector for the password `password`.
const ARGON2: &str =
    "$argon2id$v=19$m=256,t=2,p=1$c29tZXNhbHQ$nf65EOgLrQMR/uIPnA4rEsF5h7TKyQwu9U1bMCHGi/4";

#[track_caller]
fn opens(conn: &Conn, username: &str, password: &str) -> bool {
    conn.get("SELECT wallet_user_check_password($1, $2)", &[&username, &password])
}

fn load(hash: &str) -> String {
    format!("SELECT wallet_user_set_password_hash('amy', '{hash}')")
}

#[test]
fn a_password_is_kept_as_a_salted_argon2id_hash() {
    let wallet = staffed(Wallet::new());
    let admin = wallet.admin();
    admin.run("SELECT wallet_user_create('cy', 'pâté'), wallet_user_set_password('amy', 'pâté')");
    let hashes = wallet.superuser().rows("SELECT DISTINCT pw_hash FROM wallet.passwords");
    assert_eq!(hashes.len(), 2);
    assert!(hashes.iter().all(|hash| hash.starts_with("$argon2id$v=19$m=19456,t=2,p=1$")));
    assert!(opens(&admin, "cy", "pâté") && !opens(&admin, "cy", "pate"));
    assert!(!opens(&admin, "ben", "") && !opens(&admin, "nobody", "pâté"));
    assert!(!admin.is("SELECT wallet_user_check_password('cy', NULL)"));

    admin.run("SELECT wallet_user_set_password('cy', NULL)");
    assert!(!opens(&admin, "cy", "pâté"));
    assert_eq!(admin.rows("SELECT username FROM wallet_user_search() WHERE has_password"), ["amy"]);
}

#[test]
fn loaded_hashes_verify() {
    let wallet = staffed(Wallet::new());
    let (admin, superuser) = (wallet.admin(), wallet.superuser());
    superuser.run("CREATE EXTENSION pgcrypto");
    let long = "long".repeat(25);
    let made = |password: &str| superuser.get("SELECT crypt($1, gen_salt('bf', 4))", &[&password]);
    for (hash, password) in [
        (format!("$2a{BCRYPT}"), "U*U"),
        (format!("$2b{BCRYPT}"), "U*U"),
        (format!("$2y{BCRYPT}"), "U*U"),
        (made("smörgås"), "smörgås"),
        (made(&long), &long),
        (ARGON2.to_owned(), "password"),
    ] {
        admin.run(&load(&hash));
        assert!(opens(&admin, "amy", password), "{hash}");
        assert!(!opens(&admin, "amy", &password[1..]), "{hash}");
    }
}

#[test]
fn a_hash_that_could_never_verify_is_refused_and_the_old_one_stays() {
    let wallet = staffed(Wallet::new());
    let admin = wallet.admin();
    admin.run(&load(ARGON2));
    let bcrypt = format!("$2a{BCRYPT}");
    wallet.unchanged_by(|| {
        for (hash, sqlstate) in [
            (String::new(), "22023"),
            ("plain text".to_owned(), "22023"),
            (format!("$2x{BCRYPT}"), "22023"),
            (bcrypt[..59].to_owned(), "22023"),
            (bcrypt.replace("C.E", "éE"), "22023"),
            (bcrypt.replace("C.E", "!.E"), "22023"),
            (bcrypt.replace("yOeW", "y!eW"), "22023"),
            (bcrypt.replace("$05$", "$03$"), "22023"),
            (bcrypt.replace("$05$", "$31$"), "54000"),
            (ARGON2.replace("argon2id", "argon2x"), "22023"),
            (ARGON2.replace("v=19", "v=99"), "22023"),
            (ARGON2.replace("c29tZXNhbHQ", "c29tZQ"), "22023"),
            (ARGON2[..40].to_owned(), "22023"),
            (ARGON2.replace("m=256", "m=4000000"), "54000"),
            (ARGON2.replace("t=2", "t=1000"), "54000"),
        ] {
            let error = admin.fails(&load(&hash), sqlstate, "the hash is");
            assert!(hash.is_empty() || !format!("{error:?}").contains(&hash));
        }
    });
    assert_rejected(
        &wallet,
        &[
            ("wallet_user_set_password_hash('amy', NULL)", "22023", "may not be NULL"),
            ("wallet_user_set_password('amy', '')", "22023", "may not be empty"),
            ("wallet_user_create('cy', repeat('x', 1025))", "54000", "too long"),
            ("wallet_user_set_password('nobody', 'x')", "42704", "user nobody not found"),
        ],
    );
    assert!(opens(&admin, "amy", "password"));
}

#[test]
fn a_user_changes_their_own_password_only_with_the_old_one() {
    let wallet = staffed(Wallet::new());
    let (admin, amy, ben) = (wallet.admin(), wallet.login("amy"), wallet.login("ben"));
    admin.run(&load(ARGON2));
    let set = |arguments: &str| format!("SELECT wallet_user_set_password({arguments})");
    wallet.refuses(&amy, &set("'amy', 'new', 'guess'"), "28000", "wrong password");
    wallet.refuses(&ben, &set("'ben', 'new', ''"), "28000", "wrong password");
    assert!(!opens(&amy, "amy", "guess"));
    assert_eq!(
        admin.rows("SELECT dn_by, dn_action FROM wallet.denials ORDER BY dn_id"),
        ["amy|login", "ben|login", "amy|login"]
    );
    let auditor = holder_of(&wallet, "audit", AUDITOR);
    for (conn, sql) in [
        (&amy, set("'amy', 'new'")),
        (&amy, set("'amy', NULL, 'password'")),
        (&amy, load(ARGON2)),
        (&ben, set("'amy', 'new', 'password'")),
        (&ben, "SELECT wallet_user_check_password('amy', 'password')".to_owned()),
        (&auditor, "SELECT wallet_user_check_password('amy', 'password')".to_owned()),
    ] {
        assert_denied(&wallet, conn, &sql, "not authorized");
    }
    amy.run(&set("'amy', 'new', 'password'"));
    assert!(opens(&amy, "amy", "new") && !opens(&amy, "amy", "password"));
}

#[test]
fn no_password_or_hash_can_be_read_back() {
    let wallet = staffed(Wallet::new());
    let admin = wallet.admin();
    admin.run(&load(&format!("$2a{BCRYPT}")));
    admin.run(
        "SELECT wallet_user_create('cy', 'hunter2'), wallet_user_check_password('amy', 'hunter3');
         SELECT wallet_user_set_password('amy', NULL), wallet_user_delete('cy')",
    );
    assert_eq!(
        admin.rows(
            "SELECT ad_action, ad_new->>'user' FROM wallet.admin_history
             WHERE ad_subject = 'passwords' ORDER BY ad_id"
        ),
        ["set password|amy", "set password|cy", "clear password|amy"]
    );
    let records =
        ["admin_history", "denials"].map(|log| admin.rows(&format!("TABLE wallet.{log}")));
    let records = records.concat().concat();
    for secret in ["hunter", "argon2", "CCCCC"] {
        assert!(!records.contains(secret), "{secret} in {records}");
    }
    for sql in ["TABLE", "DELETE FROM"] {
        admin.fails(&format!("{sql} wallet.passwords"), "42501", "permission denied");
    }
}

/// Of `ma\u{f1}ana`, by Django 5.2's six hashers, node's `argon2` and `bcryptjs`, and PHP 8.2.
const FOREIGN: [&str; 13] = [
    "pbkdf2_sha256$20000$MY7UKJruhtno7Y9xfvTSgp$W1lDj5v1K0l38TJYI/3Vlv+J+kD5cSa4agStD/AG5Rk=",
    "pbkdf2_sha1$20000$XxK5bwxvEvfqWNZRM2JQEx$Jy9/Q3xOC5+ZJ+j16NONLkeo4fk=",
    "argon2$argon2id$v=19$m=8192,t=2,p=8$ZGNoejRqVWNzN0tDcVdmcExKWWptcQ$HzgpbekCTQW1I9f+XQ0PySY7x6nzsjnTVe7+KCZ1MzM",
    "bcrypt_sha256$$2b$05$Lw9xXM3P15pjt6Xb04Vmfu.wnfRucvhEZOlWfVNeOFfR44Slda8uG",
    "bcrypt$$2b$05$TzIQ5LdyOpZpJFTnY5emseoGWdTuRbnQoRdp9S/RbpyPmOcjvWwCi",
    "scrypt$1024$daYCJluwPMHAMf9Gnq8UuU$8$5$+5p+GIQIv93ofpvPj41zzQ/iybPPNkYirEup3S3ReOm/zkwCV18km5MEpK6eZJerMNwSMomvfgvfLKVov3s5Kg==",
    "$argon2id$v=19$m=8192,t=3,p=4$clZNkPSPfyYEzmPLb+kMUQ$f6IT3R/XZoQQpCZoohuYOXcplyajliNekLx9pS6eSkw",
    "$argon2i$v=19$m=8192,t=3,p=4$g7/NDCtimOBuCnr/fHoD2A$SaOvaZsrBMH/AHWmgIfIQqKNVxVG1NARjTko6ctV7QM",
    "$argon2d$v=19$m=8192,t=3,p=4$Uiwkzx4MzbfVfYw5aIIx3w$D1XkrRkv4F58lxTPxLFe2awhDwpGg3IHXYEC0YG72Hg",
    "$2b$05$ORvzAdI5MJHuPpioZIaBKuTCKiV4PFZPAg8vkX0loStBK4qjHXPTa",
    "$2y$05$C9.Jo//Uh6Yb6UeILmTdbexZxcymR/GaQzs2cBLsrdpD/HUDfbWjO",
    "$argon2i$v=19$m=8192,t=4,p=1$Y1hHU3YubnJ5QmhvbzljSA$05DSsRjmFYnyQX8LkSZ2pa4WMPDi2eUTzrvnAEiSr54",
    "$argon2id$v=19$m=8192,t=4,p=1$S0h6elpsL1BGVmtsL1Yyeg$chT2d+sO/VaPosUx+IId9t7yGgAUY6m76uZt4m+wYRc",
];
const COMPOSED: &str = "ma\u{f1}ana";
const DECOMPOSED: &str = "man\u{303}ana";

#[test]
fn other_systems_hashes_log_in_and_are_then_replaced() {
    let wallet = Wallet::new();
    let (admin, app, superuser) = (wallet.admin(), wallet.login("app"), wallet.superuser());
    for (number, hash) in FOREIGN.into_iter().enumerate() {
        let name = format!("user{number}");
        admin.run(&format!(
            "SELECT wallet_user_create('{name}'), wallet_user_set_password_hash('{name}', '{hash}')"
        ));
        let token = admin.value(&format!("SELECT token FROM wallet_token_create('{name}')"));
        let stored = || {
            superuser.value("SELECT pw_hash FROM wallet.passwords ORDER BY pw_user DESC LIMIT 1")
        };
        let login = |password: &str| format!("SELECT wallet_login('{name}', '{password}')");
        app.fails(&login("manana"), "28000", "");
        app.run(&format!("BEGIN READ ONLY; {}; COMMIT", login(COMPOSED)));
        assert_eq!(stored(), hash);
        assert_eq!(app.value(&format!("{}; SELECT wallet_whoami()", login(DECOMPOSED))), name);
        assert!(stored().starts_with("$argon2id$v=19$m=19456,t=2,p=1$"), "{hash}");
        app.run(&format!("{}; SELECT wallet_token_login('{token}')", login(COMPOSED)));
    }
}

#[test]
fn a_foreign_hash_that_is_damaged_or_too_costly_is_refused() {
    let wallet = Wallet::new();
    let admin = wallet.admin();
    admin.run("SELECT wallet_user_create('amy')");
    let cut_short = FOREIGN[..6].iter().map(|hash| hash[..hash.len() - 2].to_owned());
    let others = ["!unusable", "md5$salt$0123456789abcdef0123456789abcdef"].map(str::to_owned);
    let altered = [
        FOREIGN[0].replace("20000", "0"),
        FOREIGN[5].replace("1024", "1000"),
        FOREIGN[6].replace("p=4", "p=4,keyid=AAAA"),
    ];
    for hash in cut_short.chain(others).chain(altered) {
        wallet.refuses(&admin, &load(&hash), "22023", "the hash is");
    }
    for hash in [FOREIGN[0].replace("20000", "2000000000"), FOREIGN[5].replace("1024", "1048576")] {
        wallet.refuses(&admin, &load(&hash), "54000", "too costly");
    }
}

#[test]
fn the_same_password_from_another_keyboard_logs_in() {
    let wallet = Wallet::new();
    let (admin, superuser) = (wallet.admin(), wallet.superuser());
    admin.run("SELECT wallet_user_create('amy')");
    superuser.run("CREATE EXTENSION pgcrypto");
    // SASLprep forbids the last two, which are then taken as they are.
    for (set, typed) in [
        (DECOMPOSED, COMPOSED),
        (COMPOSED, DECOMPOSED),
        ("a\u{a0}\u{ff42}", "a b"),
        ("\u{7}", "\u{7}"),
        ("\u{ad}", "\u{ad}"),
    ] {
        admin.run(&format!("SELECT wallet_user_set_password('amy', '{set}')"));
        assert!(opens(&admin, "amy", typed) && opens(&admin, "amy", set), "{set:?}");
        // As 0.1.0 stored it: a hash of the bytes that were sent.
        admin.run(&load(&superuser.value(&format!("SELECT crypt('{set}', gen_salt('bf', 4))"))));
        assert!(
            opens(&admin, "amy", if set == DECOMPOSED { typed } else { set })
                && opens(&admin, "amy", typed),
            "{set:?}"
        );
    }
    assert!(!opens(&admin, "amy", ""));
}
